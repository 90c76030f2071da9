// A practice problem: the student picks a move, and clicks where it goes. Each move is checked.

import { bothEquations } from "../equation/equation.js";
import { html } from "../shared/dom.js";
import { keepMoves, keptMoves } from "../shared/moves.js";
import { Stage } from "../shared/stage.js";
import { questionForm } from "../stepper/quiz.js";

export default class Practice {
  constructor(send) {
    this.send = send;
    this.stage = new Stage({ onClick: (key) => this.tryMove(key), keepReadable: true });
    this.sources = [0, 1, 2].map(() => new Stage({ keepReadable: true }));
    this.network = new Stage({});
    this.goal = html("p", { class: "caption", "aria-live": "polite" });
    this.tools = html("div", { class: "moves", role: "group", "aria-label": "Moves" });
    this.reply = html("div", { class: "reply", role: "status" });
    this.equations = html("div", { class: "equations" });
    this.element = html("div", { class: "practice" },
      html("div", { class: "work" }, this.goal, this.tools, this.reply, this.stage.element, this.equations),
      html("div", { class: "given" }, [this.network, ...this.sources].map((stage) => stage.element)));
  }

  update(data) {
    if (data.id === this.data?.id) return;
    this.data = data;
    this.equations.replaceChildren(...bothEquations(data.equations));
    const kept = this.send && keptMoves(`reversal ${data.id}`);
    const holds = data.tasks[kept?.index]?.scenes[kept.made.toSorted().join(",")];
    if (!holds || !(kept.index || kept.made.length)) return this.restart();
    this.slips = kept.slips;
    this.shown = kept.shown ?? 0;
    this.begin(kept.index, "You are back where you left off.", kept.made);
  }

  keep() {
    if (this.send) keepMoves(`reversal ${this.data.id}`, { index: this.index, made: this.made, slips: this.slips, shown: this.shown });
  }

  restart() {
    this.slips = this.shown = 0;
    this.begin(0, "Pick a move, then click the place in the tree where it goes.");
  }

  get task() {
    return this.data.tasks[this.index];
  }

  begin(index, remark, made = [], look = index ? "right" : "") {
    Object.assign(this, { index, made, tool: null });
    this.element.dataset.task = index;
    const { goal, places, question, owner } = this.task;
    const last = index === this.data.tasks.length - 1;
    this.goal.replaceChildren(html("b", {}, `Reverse ${this.data.parent} → ${this.data.child} yourself, step ${index + 1} of ${this.data.tasks.length}. `), goal);
    this.draw();
    this.showSources(owner === this.data.parent);
    this.network.show(this.data.networks[Number(last)]);
    this.say(remark, look);
    if (places.length) this.offerTools();
    else if (question) this.ask(question);
    else if (!last) this.offer("Continue", () => this.begin(index + 1, ""));
    else {
      const slips = this.slips === 1 ? "1 slip" : `${this.slips || "no"} slips`;
      const shown = `You were shown ${this.shown === 1 ? "1 sum" : `${this.shown} sums`}${this.slips ? `, after ${slips}` : ""}`;
      this.goal.append(` ${this.shown ? shown : `Solved, with ${slips}`}. ${this.data.summary}`);
      if (this.send && this.data.numbered) this.offer("Next problem", () => this.send({ solved: this.data.id }));
      else return this.offer("Start again", () => this.restart());
    }
    if (index) this.tools.append(html("button", { type: "button", onclick: () => this.restart() }, "Start again"));
  }

  draw() {
    this.stage.show(this.task.scenes[this.made.toSorted().join(",")], this.data.legend);
    for (const name of ["lit", "picked"]) this.stage.light([], name);
  }

  /** The two old trees, and the one that is made on the way: first the merged, then the child's. */
  showSources(onParent) {
    const [parent, child, merged, fresh] = this.data.sources;
    [parent, child, onParent ? fresh : merged].forEach((scene, index) => this.sources[index].show(scene));
    this.sources[2].element.hidden = !this.index; // nothing is cut off yet
  }

  offerTools() {
    const buttons = Object.entries(this.data.tools).map(([tool, label]) =>
      html("button", { type: "button", "data-tool": tool, "aria-pressed": "false", onclick: () => this.choose(tool) }, label));
    this.tools.replaceChildren(...buttons, html("button", { type: "button", class: "hint", onclick: () => this.hint() }, "Hint"));
  }

  offer(label, onclick) {
    const button = html("button", { type: "button", class: "primary", onclick }, label);
    this.tools.replaceChildren(button);
    button.focus({ preventScroll: true });
  }

  ask(question) {
    const answered = (right) => {
      this.shown += !right;
      const opening = right ? "Right. " : right === false ? "Not quite. " : "";
      this.begin(this.index + 1, `${opening}${question.why}`, [], right ? "right" : right === false ? "wrong" : "");
    };
    const missed = () => {
      this.slips += 1;
      this.keep();
    };
    this.tools.replaceChildren(questionForm(question, () => {}, answered, missed));
    this.stage.light([question.about], "picked");
    this.stage.finish?.();
    this.stage.reveal(question.about);
    this.tools.querySelector("input").focus({ preventScroll: true });
  }

  choose(tool) {
    this.tool = tool;
    for (const button of this.tools.querySelectorAll("[data-tool]")) button.setAttribute("aria-pressed", button.dataset.tool === tool);
    this.say("Now click where it goes.");
  }

  /** The first hint gives the move, and the second a place. */
  hint() {
    if (this.tool !== this.task.tool) return this.choose(this.task.tool);
    const place = this.task.places.find((_, index) => !this.made.includes(index));
    this.stage.light([place]);
    this.stage.reveal(place);
    this.say(this.task.where);
  }

  tryMove(key) {
    const { places, needed, tool, where } = this.task;
    const move = places.indexOf(key);
    if (!places.length) return;
    if (!this.tool) return this.say("Pick a move first.");
    if (this.tool !== tool) return this.slip(`“${this.data.tools[this.tool]}” is not the move that is due. Read the goal again, or take a hint.`);
    if (move < 0 && tool === "reduce" && this.task.redundant.includes(key)) {
      return this.say("That split is redundant too. Start with the topmost ones, and see if it is left.");
    }
    if (move < 0 || this.made.includes(move)) return this.slip(`Not there. ${where}`);
    this.made.push(move);
    const left = needed - this.made.length;
    if (!left) return this.begin(this.index + 1, needed < places.length ? `That was right. The other ${places.length - needed} are done alike.` : "That was right.");
    this.draw();
    this.say(`Right. ${left} more to go.`, "right");
  }

  slip(text) {
    this.slips += 1;
    this.say(text, "wrong");
  }

  say(text, kind = "") {
    this.keep(); // every move is answered
    this.reply.className = `reply ${kind}`;
    this.reply.textContent = text;
  }
}

// Solving by Shachter's moves: watching the automatic order, or making the moves oneself.

import { driveByKeys, onKeys } from "../player/keys.js";
import { Player } from "../player/player.js";
import ReversalStepper from "../reversal/reversal.js";
import { html, iconButton } from "../shared/dom.js";
import { keepMoves, keptMoves } from "../shared/moves.js";
import { Course } from "./course.js";
import { MoveList, button, costOf, rulesOf } from "./panels.js";
import { Screen } from "./screen.js";

/** @import { Data } from "./types.js" */

// In milliseconds.
const BEAT = 4000;
const TELL_AT_ONCE = 20;
const TELL_AT_LEISURE = 250;

export default class Solving {
  /** @param {(event: object) => void} [send] An exported page has none. */
  constructor(send) {
    this.send = send;
    // Both are set by the first `update`, before anything can be clicked.
    this.data = /** @type {Data} */ ({});
    this.course = /** @type {Course} */ ({});
    /** @type {{ key: string, name: string } | null} A move that the server is making. */
    this.awaited = null;
    /** @type {Record<string, boolean>} Of the current frame's trees. */
    this.folds = {};
    /** @type {number | undefined} */
    this.telling = undefined;
    this.resuming = false; // the server has been asked for the moves that this tab kept
    /** @type {Player} */
    this.player = new Player({
      count: () => this.course.places,
      draw: () => this.moved(),
      place: (index) => (index < this.course.line.length ? `Move ${index} of ${this.course.line.length - 1}` : "The answer"),
      beat: () => BEAT,
      warmUp: 200,
    });
    /** @type {HTMLElement} */
    this.body = html("div", { class: "solve", tabindex: -1 });
    this.screen = new Screen(this.body, { onPart: (key) => this.attempt(key), onFold: (key, folded) => this.fold(key, folded) });
    this.list = new MoveList((index) => this.player.seek(index));
    this.headline = html("p", { class: "solve-headline" });
    this.notes = html("details", { class: "solve-notes" });
    this.modes = [button("Watch", () => this.switchTo(false)), button("Do it yourself", () => this.switchTo(true))];
    this.next = button("Next", () => this.player.nudge(1), { class: "solve-next" });
    this.watching = html("span", {},
      iconButton("first", "The start", () => this.player.seek(0)), iconButton("back", "Previous move", () => this.player.nudge(-1)),
      this.next, this.player.playButton, iconButton("last", "The answer", () => this.player.seek(Infinity)), this.player.position);
    this.undo = [button("Take back", () => this.keep(this.course.own.length - 1)), button("Start again", () => this.keep(1))];
    this.hinter = button("Hint", () => this.hint());
    this.tally = html("p", { class: "solve-quiet" });
    this.doing = html("span", {}, this.hinter, this.undo);
    this.opener = button("Step through this reversal", () => this.openReversal(), { class: "primary" });
    this.choices = html("span", { class: "solve-more" }, this.opener, html("span", { class: "solve-modes" }, this.modes),
      button("The rules", () => this.screen.open(rulesOf(this.data))));
    this.transport = html("span", {}, this.watching, this.doing);
    this.body.append(html("div", { class: "solve-controls solve-top" }, this.headline, this.choices), this.notes,
      html("div", { class: "solve-controls" }, this.transport, this.screen.caption),
      html("div", { class: "solve-panels" }, this.list.element,
        html("div", { class: "solve-network" }, this.screen.network.element, this.screen.drawer), this.screen.side));
    this.screen.side.append(this.tally);
    this.element = html("div", { class: "solve-whole" }, this.body);
    this.keys = this.listen();
  }

  /** The keys work for as long as the element that this returns is on the page. */
  listen() {
    /** @type {HTMLElement} */
    const token = this.element.appendChild(html("span", { hidden: "" }));
    driveByKeys(token, this.player);
    onKeys(token, ({ key }) => key === "Escape" && this.screen.open(null));
    return token;
  }

  get frame() {
    return this.course.frames.get(this.course.nameAt(this.player.index));
  }

  /** @param {Data} data */
  update(data) {
    const fresh = data.id !== this.data.id;
    this.data = data;
    if (fresh) this.begin(data);
    for (const [name, frame] of Object.entries(data.frames)) this.course.frames.set(name, frame);
    this.render();
    const failure = this.awaited && data.failures[this.awaited.name];
    if (this.awaited && failure) this.refuse(this.awaited.key, "That move is too large.", failure);
    else if (this.awaited && this.course.frames.has(this.awaited.name)) this.attempt(this.awaited.key);
    if (this.wanted().length) this.tellAfter(TELL_AT_ONCE);
  }

  /** @param {Data} data */
  begin(data) {
    this.course = new Course(data);
    this.player.play(false);
    this.player.index = data.index;
    [this.awaited, this.folds] = [null, {}];
    this.screen.open(null);
    const [first, ...rest] = data.notes;
    this.notes.hidden = !first || !this.course.hasMoves;
    this.notes.replaceChildren(html("summary", {}, rest.length ? `${data.notes.length} notes. ${first}` : first), ...rest.map((note) => html("p", {}, note)));
    this.choices.hidden = this.transport.hidden = !this.course.hasMoves;
    const kept = this.send && keptMoves(this.problem);
    this.resuming = !this.resuming && typeof kept === "string" && kept !== this.course.ownName;
    if (this.resuming) this.tell({ resume: kept });
  }

  /** Names the question by what it asks and by its answer, which a reload does not change. */
  get problem() {
    const { task, headline, automatic } = this.data;
    return JSON.stringify([task, headline, automatic.map(({ title }) => title)]);
  }

  moved() {
    [this.awaited, this.folds] = [null, {}];
    this.screen.open(null);
    if (this.send && this.course.byHand) keepMoves(this.problem, this.course.ownName);
    this.render();
    this.tellAfter(this.frame ? TELL_AT_LEISURE : TELL_AT_ONCE);
  }

  render() {
    const { course, data, frame, player: { index } } = this;
    const { byHand, line, solved } = course;
    this.player.showPlace();
    this.headline.textContent = solved ? data.headline : data.task;
    this.modes.forEach((mode, place) => mode.setAttribute("aria-pressed", String(byHand === Boolean(place))));
    [this.watching.hidden, this.doing.hidden] = [byHand, !byHand];
    for (const each of this.undo) each.disabled = line.length === 1;
    this.next.setAttribute("aria-disabled", String(index === this.player.last));
    this.hinter.disabled = !frame?.hint;
    this.tally.textContent = byHand && !solved ? `Your work so far: ${costOf(line)}.` : "";
    this.opener.hidden = !line[index]?.why;
    // Until watching begins, the moves are not named: the person may want to find them.
    const [start, ...moves] = line.map(({ title }) => title);
    this.list.element.hidden = !byHand && !index;
    const listed = moves.map((title, place) => `${place + 1}. ${title}`);
    this.list.show([start, ...listed, ...(solved ? ["The answer"] : [])], index);
    this.body.classList.toggle("solve-waiting", !frame || Boolean(this.awaited));
    if (!frame) return;
    this.screen.show(frame, index, course, data);
    this.body.dataset.place = `${byHand ? "own" : "automatic"}:${index}`;
  }

  /** @param {boolean} byHand */
  switchTo(byHand) {
    if (byHand === this.course.byHand) return;
    this.course.byHand = byHand;
    this.player.seek(byHand ? Infinity : 0);
  }

  /** @param {number} entries How many of the person's own stay, the start included. */
  keep(entries) {
    this.course.own.length = Math.max(1, entries);
    this.player.seek(Infinity);
  }

  /**
   * A click on a node or an arc. While watching, it takes over from the move in view.
   * @param {string} key
   */
  attempt(key) {
    const { course, frame } = this;
    if (!frame) return;
    this.player.play(false);
    const [refusal, name] = [frame.refusals[key], frame.next[key]];
    if (refusal) return this.refuse(key, "Not allowed.", refusal);
    if (!name) return this.refuse(key, "That move is allowed, but this page does not hold it.", this.data.offline?.limit ?? "");
    const next = course.frames.get(name);
    if (next) {
      course.branch(this.player.index, next);
      this.player.seek(Infinity);
      if (!this.body.matches(":focus-within")) this.screen.network.canvas.focus({ preventScroll: true });
    } else {
      this.awaited = { key, name };
      this.body.classList.add("solve-waiting");
      this.tell();
    }
  }

  /**
   * @param {string} key
   * @param {string} verdict
   * @param {string} why
   */
  refuse(key, verdict, why) {
    this.awaited = null;
    this.body.classList.remove("solve-waiting");
    this.screen.remark(key, [html("p", {}, html("b", {}, verdict), ` ${why}`)], "refusal");
  }

  hint() {
    const hint = this.frame?.hint;
    if (!hint) return;
    const advice = html("p", {}, html("b", {}, `Hint: ${hint.title[0].toLowerCase()}${hint.title.slice(1)}.`), ` ${hint.reason}`);
    this.screen.remark(hint.key, [advice, html("p", {}, button("Make this move", () => this.attempt(hint.key)))], "hint");
  }

  /**
   * @param {string} key
   * @param {boolean} folded
   */
  fold(key, folded) {
    this.folds = { ...this.folds, [key]: folded };
    this.tell();
  }

  /** The app shows its own stepper. An exported page holds one for each reversal that fitted. */
  openReversal() {
    const { offline } = this.data;
    this.player.play(false);
    if (!offline) return this.tell({ reversal: true });
    const data = offline.reversals[offline.opens[this.course.nameAt(this.player.index)] ?? -1];
    if (!data) return this.screen.open([html("p", {}, "The steps of this reversal did not fit in this page. The app shows them.")]);
    const stepper = new ReversalStepper();
    const back = () => {
      detour.remove();
      this.body.hidden = false;
      this.keys = this.listen();
      this.opener.focus();
    };
    const detour = html("div", { class: "solve-detour" },
      html("p", {}, button(`Back to move ${this.player.index}`, back), html("b", {}, this.frame?.title)), stepper.element);
    this.keys.remove();
    this.body.hidden = true;
    this.element.append(detour);
    stepper.update(data);
  }

  wanted() {
    return [...(this.awaited ? [this.awaited.name] : []), ...this.course.wanted(this.player.index)];
  }

  /** @param {number} delay in milliseconds */
  tellAfter(delay) {
    clearTimeout(this.telling);
    this.telling = setTimeout(() => this.tell(), delay);
  }

  /** @param {object} [more] */
  tell(more) {
    clearTimeout(this.telling);
    if (!this.element.isConnected) return;
    const { byHand, ownName } = this.course;
    this.send?.({ id: this.data.id, byHand, own: ownName, index: this.player.index, folds: this.folds, want: this.wanted(), ...more });
  }
}

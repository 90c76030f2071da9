// What is on screen for one move: its reason, the network after it, and its trees before and after.

import { html, iconButton } from "../shared/dom.js";
import { TreeRow, WholeStage, arithmeticOf, comparison, widthOf } from "./panels.js";

/** @import { Course } from "./course.js" */
/** @import { Answer, Data, Frame, Shown } from "./types.js" */

const MORPH = 600; // milliseconds
const WIDE = 600; // a network that is wider gets more of the room
const ANSWER_SCALE = 2.2;
const REVERSALS_RECALLED = 3;
const TO_WATCH = "Press Next to watch the network shrink to that answer, one move at a time, or Do it yourself to find the moves.";
const TO_DO = "Click an arc to reverse it, or a node to make the move that applies to it. If that is not allowed yet, you are told why.";

export class Screen {
  /**
   * @param {HTMLElement} whole What goes full screen.
   * @param {{ onPart(key: string): void, onFold(key: string, folded: boolean): void }} listeners
   */
  constructor(whole, { onPart, onFold }) {
    /** @type {Frame | null} */
    this.frame = null;
    const onTree = (/** @type {string} */ key, /** @type {DOMTokenList} */ classes) =>
      (classes.contains("test") ? onFold(key, !classes.contains("folded")) : this.explain(key));
    this.network = new WholeStage({ onClick: onPart, onSave: undefined, fullScreenOf: whole, largest: 1.7 });
    Object.assign(this.network, { duration: MORPH });
    this.before = new TreeRow(onTree);
    this.after = new TreeRow(onTree);
    this.caption = html("p", { class: "solve-caption", "aria-live": "polite" });
    this.prose = html("div", { class: "solve-prose", tabindex: 0, role: "note" });
    this.cost = html("p", { class: "solve-quiet" });
    this.drawer = html("div", { class: "solve-drawer", hidden: "", tabindex: 0, role: "status" });
    this.side = html("div", { class: "solve-side" }, this.before.element, this.after.element, this.cost, this.prose);
  }

  /**
   * @param {Frame} frame
   * @param {number} index
   * @param {Course} course
   * @param {Data} data
   */
  show(frame, index, course, data) {
    const sceneOf = (/** @type {Shown} */ shown) => (typeof shown === "number" ? /** @type {any} */ (data.offline).pictures[shown] : shown);
    const answer = index === course.line.length || !course.hasMoves ? frame.answer : null;
    this.frame = frame;
    this.cost.textContent = answer ? "" : frame.cost;
    if (answer) this.conclude(answer, course, data);
    else if (index) this.say(`${frame.title}.`, frame.reason, []);
    else this.say("", course.byHand ? TO_DO : TO_WATCH, course.byHand ? [html("p", {}, data.about)] : []);
    this.before.show(answer ? [] : frame.before.map(sceneOf));
    if (answer) this.after.show(answer.trees, ANSWER_SCALE);
    else this.after.show(frame.after.map(sceneOf));
    this.side.hidden = answer ? !answer.trees.length : !index && !course.byHand;
    const start = course.frames.get(course.nameAt(0)) ?? frame;
    this.network.element.classList.toggle("solve-large", widthOf(start.network) > WIDE);
    this.network.show(frame.network);
  }

  /**
   * @param {Answer} answer
   * @param {Course} course
   * @param {Data} data
   */
  conclude({ text, remarks }, { byHand, hasMoves, line, automatic }, { notes }) {
    const reversals = line.filter(({ why }) => why);
    const recalled = reversals.length > REVERSALS_RECALLED ? [] : reversals;
    const lines = [byHand && comparison(line, automatic), ...remarks].filter(Boolean);
    this.say(hasMoves ? "Solved." : "", hasMoves ? text : [...notes, text].join(" "), [
      ...lines.map((each) => html("p", {}, each)),
      ...recalled.map(({ title, why }) => html("p", {}, html("b", {}, `Why ${title[0].toLowerCase()}${title.slice(1)}?`), ` ${why}`)),
    ]);
  }

  /**
   * @param {string} title
   * @param {string} text
   * @param {Element[]} prose
   */
  say(title, text, prose) {
    if (this.caption.textContent.trim() !== `${title} ${text}`.trim()) this.caption.replaceChildren(html("b", {}, title), title && " ", text);
    this.prose.replaceChildren(...prose);
    this.prose.hidden = !prose.length;
  }

  /** @param {string} key Of a new leaf. */
  explain(key) {
    const card = this.frame?.cards[key];
    if (!card) return;
    const point = (/** @type {string | null} */ leaf) => this.before.light(leaf ? [leaf] : card.lit, "lit");
    this.open(arithmeticOf(card, point), "arithmetic");
    this.after.light([key], "picked");
    this.before.light(card.lit, "lit");
  }

  /**
   * Fills the drawer, or with null closes it.
   * @param {Element[] | null} content
   * @param {string} [look]
   */
  open(content, look = "") {
    this.drawer.hidden = !content;
    this.drawer.dataset.look = look;
    this.drawer.replaceChildren(...(content ? [iconButton("close", "Close", () => this.open(null)), ...content] : []));
    this.network.light([], "lit");
    this.before.light([], "lit");
    this.after.light([], "picked");
  }

  /**
   * Says something about one node or arc, and marks it.
   * @param {string} key
   * @param {Element[]} content
   * @param {string} look
   */
  remark(key, content, look) {
    this.open(content, look);
    this.network.light([key], "lit");
    this.network.reveal(key);
  }
}

// The lesson: a row of parts, a few words on the left, and a live picture on the right.

import { putExhibit } from "../exhibits/exhibit-view.js";
import { textButton } from "../exhibits/exhibits.js";
import { onArrows } from "../player/keys.js";
import { html, iconButton } from "../shared/dom.js";
import { storedProgress, storeProgress } from "./offline-progress.js";
import { paperContents } from "./paper-contents.js";
import { wordsOf } from "./words.js";

/** @typedef {import("./types.js").Listed} Listed */
/** @typedef {import("./types.js").Part} Part */

const RETELL_AFTER = 1000; // milliseconds
const PAUSE_TO_TURN = 500; // milliseconds

export default class Lesson {
  /** @type {Part[]} */ parts = [];
  /** @type {Listed[]} */ screens = [];
  /** @type {Record<number, import("./types.js").Chapter | undefined>} */ chapters = {};
  /** @type {Set<string>} */ seen = new Set();
  /** @type {Set<string>} */ solved = new Set();
  /** @type {number | undefined} */ retelling;
  /** @type {number[]} For the dials of the screen that is being turned to. */ setting = [];
  index = 0;
  /** Once the reader has turned a screen we lead, since a reply may be older than the turn. */
  leading = false;
  pressedAt = -Infinity;

  /** @param {((event: object) => void) | undefined} send */
  constructor(send) {
    this.send = send;
    this.contents = html("nav", { "aria-label": "Parts of the lesson" });
    this.words = html("div", { class: "words", tabindex: 0, role: "group", "aria-label": "The text" });
    this.turns = html("div", { class: "turns" });
    this.picture = html("div", { class: "showing" });
    const ways = send && html("span", { class: "ways" },
      iconButton("save", "Download the lesson as one page", () => this.tell({ download: Date.now() })),
      textButton("Leave the lesson", () => this.tell({ leave: "" })));
    this.element = html("div", { class: "lesson" }, html("header", {}, this.contents, ways),
      html("article", {}, this.words, this.turns), this.picture);
    onArrows(this.element, (by) => this.press(by));
    addEventListener("popstate", () => {
      this.leading = false; // the app follows Back and Forward, and says where to go
      clearTimeout(this.retelling);
    });
  }

  get at() {
    return this.screens[this.index];
  }

  /** @param {import("./types.js").LessonData} data */
  update({ outline, chapters, progress, nearest }) {
    this.parts = outline;
    this.screens = outline.flatMap((part) => part.screens);
    Object.assign(this.chapters, chapters);
    const { at = "", seen, solved } = progress ?? storedProgress();
    for (const id of seen) this.seen.add(id);
    for (const id of solved) this.solved.add(id);
    clearTimeout(this.retelling);
    const wanted = Object.hasOwn(nearest, at) ? nearest[at] : at;
    if (!this.leading) this.index = Math.max(0, this.screens.findIndex(({ id }) => id === wanted));
    else if (wanted !== this.at.id) this.retelling = setTimeout(() => this.tell(), RETELL_AFTER);
    this.draw();
  }

  /** @param {object} [more] */
  tell(more) {
    clearTimeout(this.retelling);
    if (!this.element.isConnected) return;
    const progress = { at: this.at.id, seen: [...this.seen], solved: [...this.solved] };
    if (this.send) this.send({ ...progress, ...more });
    else storeProgress(progress);
  }

  /**
   * Steps the picture, or else turns the screen. A run of quick presses stops at the picture's end.
   * @param {number} by
   */
  press(by) {
    const hurried = performance.now() - this.pressedAt < PAUSE_TO_TURN;
    const stepped = this.exhibit?.transport?.nudge(by);
    if (stepped || hurried) this.pressedAt = performance.now();
    else this.go(this.screens[this.index + by]);
  }

  /**
   * @param {Listed | undefined} screen
   * @param {number[]} [setting]
   */
  go(screen, setting = []) {
    if (!screen) return;
    this.setting = setting;
    this.leading = true;
    this.index = this.screens.indexOf(screen);
    this.draw();
    this.tell();
  }

  draw() {
    const { id, chapter } = this.at;
    const held = this.chapters[chapter];
    const screen = held?.screens.find((each) => each.id === id);
    if (screen) this.seen.add(id);
    this.drawContents();
    this.element.classList.toggle("awaiting", !screen);
    if (!held || !screen || this.element.dataset.screen === id) return;
    const number = this.parts.findIndex((part) => part.screens.includes(this.at));
    const { title, screens } = this.parts[number];
    const solved = () => {
      this.solved.add(id);
      this.drawContents();
      this.tell();
    };
    const leave = this.send && ((/** @type {string} */ label) => this.tell({ leave: label }));
    const place = `${title} · ${screens.indexOf(this.at) + 1} of ${screens.length}`;
    const turning = this.turns.matches(":focus-within");
    this.words.replaceChildren(wordsOf(screen, place, { solved, leave }));
    this.words.scrollTop = this.element.scrollTop = 0;
    this.drawTurns(screens.at(-1) === this.at ? this.parts[number + 1] : undefined);
    // On a question, the next Tab reaches its first answer.
    const focus = this.at.asks ? this.words.querySelector("h2") : turning && this.turns.lastElementChild;
    if (focus) focus.focus({ preventScroll: true });
    if (screen.exhibit.kind === "Contents") {
      const open = (/** @type {import("./types.js").Entry} */ entry) =>
        this.go(this.screens.find((each) => each.id === entry.screen), entry.setting);
      this.picture.replaceChildren(paperContents(screen.exhibit.sections, open, leave));
      this.exhibit = undefined;
    } else this.exhibit = putExhibit(this.picture, screen.exhibit, held.scenes, this.setting);
    this.setting = [];
    Object.assign(this.element.dataset, { screen: id, ready: "" });
  }

  /** @param {Part | undefined} nextPart If this screen ends a part. */
  drawTurns(nextPart) {
    const turn = (/** @type {number} */ by) => () => this.go(this.screens[this.index + by]);
    const time = nextPart?.minutes ? ` (${nextPart.minutes} min)` : "";
    const onward = nextPart ? `Next: ${nextPart.title}${time}` : "Next";
    this.turns.replaceChildren(
      this.index ? textButton("Back", turn(-1)) : html("span", {}),
      this.index + 1 < this.screens.length ? textButton(onward, turn(1), { class: "next" }) : "");
  }

  /** The dots are no Tab stops: the keyboard has the parts' names, Back and Next. */
  drawContents() {
    const dot = (/** @type {Listed} */ screen) => {
      const { id, title, asks } = screen;
      const done = (asks ? this.solved : this.seen).has(id);
      const looks = { class: `${asks ? "asks" : ""} ${done ? "done" : ""}`, "aria-current": screen === this.at && "step" };
      return textButton("", () => this.go(screen), { ...looks, title, "aria-label": title, tabindex: -1 });
    };
    const focused = [...this.contents.children].findIndex((each) => each.matches(":focus-within"));
    this.contents.replaceChildren(...this.parts.map(({ title, minutes, screens }, number) =>
      html("div", { class: screens.includes(this.at) && "here" },
        textButton([number ? title : `The core: ${title}`, minutes > 0 && html("small", {}, `${minutes} min`)], () => this.go(screens[0])),
        html("div", {}, screens.map(dot)))));
    this.contents.children[focused]?.firstElementChild.focus({ preventScroll: true });
  }
}

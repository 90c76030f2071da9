// Steps through any algorithm that rewrites a network. It draws stepper/walkthrough.py.
// An algorithm that needs more extends this class: see `draw`, `clicked` and `insetClicked`.

import { driveByKeys, onKeys } from "../player/keys.js";
import { Player } from "../player/player.js";
import { html, iconButton } from "../shared/dom.js";
import { Stage } from "../shared/stage.js";
import { leafCard } from "./card.js";
import { Controls } from "./controls.js";
import { Listing } from "./listing.js";
import { Predicting } from "./predicting.js";
import { Reel } from "./frame-store.js";
import { Sources } from "./sources.js";

/** @import { Data, Frame, Shown } from "./types.js" */

// In milliseconds, at normal speed.
const BEAT = 2400;
const WARM_UP = 200;
const MORPH = 600;
const TELL_AT_ONCE = 20;
const TELL_AT_LEISURE = 250;
const PHONE = "(max-width: 760px)";

export default class Stepper {
  /** @param {(event: object) => void} [send] Tells the server what is shown and wanted. An exported page has none. */
  constructor(send) {
    this.send = send;
    /** @type {Data | null} */
    this.data = null;
    /** @type {Frame | null} */
    this.shown = null;
    /** @type {number | undefined} */
    this.telling = undefined;
    this.reel = new Reel({ grains: { none: { label: "", runs: [] } }, grain: "none", folds: {}, edition: 0 });
    /** @type {Player} */
    this.player = new Player({
      count: () => this.reel.count,
      draw: (index) => this.moved(index),
      place: (index) => `${index} / ${this.player.last}`,
      beat: () => BEAT / this.controls.speed,
      warmUp: WARM_UP,
      advance: () => this.advance(),
    });
    /** @type {Predicting} */
    this.quiz = new Predicting(this);
    /** @type {Controls} */
    this.controls = new Controls(this.player, this.quiz.element, { onSpeed: () => this.tell(), onGrain: (grain) => this.regrain(grain) });
    this.listing = new Listing((line) => this.player.seek(this.reel.startOf(line)));
    this.element = html("div", { class: "stepper", tabindex: -1 });
    this.stage = this.stageFor(null);
    this.stage.title.after(this.controls.counters);
    this.sources = new Sources((source) => this.stageFor(source));
    this.inset = new Stage({ onClick: (/** @type {string} */ key) => this.insetClicked(key), onSave: undefined, fullScreenOf: undefined, largest: 1.1 });
    this.caption = html("p", { class: "caption", "aria-live": "polite" });
    this.equations = html("div", { class: "equations", tabindex: 0, role: "group", "aria-label": "Equations" });
    // The drawer takes the guide's place, so that opening it never moves or crops the tree.
    this.drawer = html("div", { class: "drawer", hidden: "" });
    this.guide = html("div", { class: "guide" }, this.listing.element, html("div", { class: "family" }, this.inset.element));
    // The drawer comes first, so that Tab leads from the controls straight to a question.
    this.side = html("div", { class: "side" }, this.drawer, this.guide, this.sources.element);
    this.element.append(this.controls.element, this.side,
      html("div", { class: "work" }, this.caption, this.stage.element, this.equations));
    driveByKeys(this.element, this.player);
    onKeys(this.element, ({ key }) => key === "Escape" && this.open(null));
  }

  /** @param {number | null} source The place of a small tree, or null for the main picture. */
  stageFor(source) {
    const save = (/** @type {string} */ kind, /** @type {number} */ layout) => this.tell({ save: { kind, layout, source, at: Date.now() } });
    return new Stage({
      onClick: (/** @type {string} */ key, /** @type {DOMTokenList} */ classes) => this.clicked(key, classes, source),
      onSave: this.send && save,
      keepReadable: source === null,
      fullScreenOf: source === null ? this.element : undefined,
    });
  }

  /**
   * Data with a new `id` is another walkthrough, or another place in it.
   * @param {Data} data
   */
  update(data) {
    const fresh = data.id !== this.data?.id;
    this.data = data;
    if (fresh) this.begin(data);
    this.reel.take(data);
    this.render();
    if (this.reel.at(this.player.index + 1)) this.quiz.owed?.();
    if (this.reel.wanted(this.player.index).length) this.tellAfter(TELL_AT_ONCE);
  }

  /** @param {Data} data */
  begin(data) {
    this.reel = new Reel(data);
    this.shown = null;
    this.player.play(false);
    this.player.index = data.index;
    this.quiz.box.checked = data.quiz;
    this.controls.begin(data);
    this.listing.begin(data.lines);
    this.open(null);
    this.takeFocus();
  }

  /** So that the arrow keys work at once. */
  takeFocus() {
    this.element.focus({ preventScroll: true });
  }

  /** @param {string} _key */
  insetClicked(_key) {}

  /**
   * Lights the leaf that a term of an equation comes from, wherever it is drawn.
   * @param {string | null} key
   */
  point(key) {
    const here = key !== null && Boolean(this.shown?.cards[key]);
    this.stage.light(here ? [key] : [], "pointed");
    this.sources.point(here ? null : key);
  }

  /**
   * @param {string} key
   * @param {DOMTokenList} classes
   * @param {number | null} source
   */
  clicked(key, classes, source) {
    const card = source === null && this.shown?.cards[key];
    if (card) {
      this.player.play(false);
      this.open(leafCard(card, (/** @type {string | null} */ leaf) => this.point(leaf)));
      this.stage.light([key], "picked");
      this.sources.light(card.lit);
    } else if (classes.contains("test") && this.send) {
      this.reel.fold(key, !classes.contains("folded"));
      this.tell();
    }
  }

  /** Playing waits for a frame that has not arrived, so that none goes by unseen. */
  advance() {
    if (!this.player.playing || this.reel.at(this.player.index)) this.quiz.advance();
  }

  /** @param {string} grain */
  regrain(grain) {
    if (grain !== this.reel.grain) this.player.seek(this.reel.regrain(grain, this.player.index));
  }

  /** @param {number} index */
  moved(index) {
    this.quiz.owed = null;
    this.open(null);
    if (this.reel.at(index)) this.shown = null; // a move to the frame in view starts it afresh too
    this.render();
    if (matchMedia(PHONE).matches) this.element.scrollIntoView(); // the page's own rows give way to the tree
    this.tellAfter(this.reel.at(index) && this.reel.at(index + 3) ? TELL_AT_LEISURE : TELL_AT_ONCE);
  }

  render() {
    const frame = this.reel.at(this.player.index);
    this.player.showPlace();
    this.controls.showGrain(this.reel.grain);
    this.element.classList.toggle("waiting", !frame);
    if (frame && frame !== this.shown && this.data) this.draw(frame, this.data);
  }

  /**
   * @param {Frame} frame
   * @param {Data} data
   */
  draw(frame, { pictures, legend, sideways }) {
    const sceneOf = (/** @type {Shown} */ shown) => (typeof shown === "string" ? pictures[shown] : shown);
    this.shown = frame;
    this.element.dataset.frame = this.reel.nameOf(this.player.index);
    this.caption.textContent = frame.caption;
    this.controls.showCounters(frame.counters);
    this.listing.openAt(frame.line);
    for (const part of this.element.querySelectorAll("[data-line]")) {
      part.setAttribute("aria-current", part.dataset.line === frame.line ? "step" : "false");
    }
    for (const stage of [this.stage, this.inset]) Object.assign(stage, { duration: Math.min(MORPH, MORPH / this.controls.speed) });
    this.sources.show(frame.before.map(sceneOf), frame.after.map(sceneOf), sideways);
    this.inset.element.hidden = !frame.inset;
    if (frame.inset) this.inset.show(sceneOf(frame.inset));
    this.stage.show(frame.scene, legend);
  }

  /**
   * Fills the drawer beside the picture, or with null closes it.
   * @param {Element | null} content
   */
  open(content) {
    this.drawer.hidden = !content;
    this.guide.hidden = Boolean(content);
    this.element.classList.remove("asking");
    this.drawer.replaceChildren(...(content ? [content, iconButton("close", "Close", () => this.open(null))] : []));
    for (const name of ["lit", "picked"]) this.stage.light([], name);
    this.sources.light([]);
    this.point(null);
  }

  /** @param {number} delay in milliseconds */
  tellAfter(delay) {
    clearTimeout(this.telling);
    this.telling = setTimeout(() => this.tell(), delay);
  }

  /** @param {object} [more] Keys for the server to hear, beside the playhead's own. */
  tell(more) {
    if (!this.element.isConnected) return;
    const [{ grain, folds, edition }, { index }, { speed }] = [this.reel, this.player, this.controls];
    this.send?.({ id: this.data?.id, grain, index, folds, edition, speed, quiz: this.quiz.box.checked, want: this.reel.wanted(index), ...more });
  }
}

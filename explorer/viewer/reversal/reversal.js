// The stepper for one reversal, with its equations under the tree, and a switch for tables.

import { bothEquations, briefly, equationOf } from "../equation/equation.js";
import { html } from "../shared/dom.js";
import Stepper from "../stepper/stepper.js";
import { NEW_CHILD, NEW_PARENT, covers } from "./rows.js";
import { TablesPanel } from "./tables.js";

/** @import { Card, Data, Frame } from "../stepper/types.js" */
/** @import { Row, Span, Tables } from "./rows.js" */
/** @typedef {{ equations: import("../equation/equation.js").General, tables: Tables | null }} Extra */
/** @typedef {{ arc: string, key: string | null, verdict: string, case: string }} Omission */

const SLACK = 6; // pixels

export default class ReversalStepper extends Stepper {
  /** @param {(event: object) => void} [send] */
  constructor(send) {
    super(send);
    this.tables = new TablesPanel((table, row) => this.lightLeaf(table, row));
    /** @type {HTMLInputElement} */
    this.tablesBox = html("input", { type: "checkbox", onchange: () => this.switched() });
    const title = "The same reversal on conditional probability tables, as in section 3.1 of the paper";
    this.quiz.element.after(html("label", { title }, this.tablesBox, "Show tables"));
    this.drawer.after(this.tables.element);
    /** @type {string | null} The inherited arc that is left out: its name, or its key in the picture. */
    this.leftOut = null;
    /** @type {Extra["equations"]} */
    this.general = { both: [], letters: "" };
  }

  /** @param {Data} data */
  begin(data) {
    this.general = /** @type {Extra} */ (data.extra).equations;
    this.tablesBox.checked = data.tables;
    this.element.classList.toggle("on-tables", data.tables);
    this.tables.begin(/** @type {Extra} */ (data.extra).tables);
    super.begin(data);
  }

  switched() {
    this.element.classList.toggle("on-tables", this.tablesBox.checked);
    this.open(null);
    this.showTables();
    this.tell();
  }

  /**
   * @param {Frame} frame
   * @param {Data} data
   */
  draw(frame, data) {
    super.draw(frame, data);
    if (!frame.extra) this.leftOut = null;
    this.showEquations(this.justComputed(frame));
    this.showTables();
  }

  /**
   * The first leaf that a computing step has filled.
   * @param {Frame} frame
   */
  justComputed({ cards, line }) {
    const { both } = this.general;
    const number = both.find((each) => each.line === line)?.number;
    const changed = [...this.stage.layer.querySelectorAll(".node.changed:not(.unreachable)")].map((node) => node.dataset.key);
    return Object.keys(cards).find((key) => number && changed.includes(key) && cards[key]?.equation?.number === number);
  }

  /**
   * Under the tree: a computed leaf's equation below its general form, or else both general forms.
   * @param {string} [key] of a leaf
   */
  showEquations(key) {
    const lines = bothEquations(this.general);
    const equation = key && this.shown?.cards[key]?.equation;
    const omissions = /** @type {Omission[] | null} */ (this.shown?.extra);
    this.stage.light(equation ? [key] : [], "worked");
    if (equation) this.leftOut = null;
    const offered = omissions?.length ? this.offerOmissions(omissions) : null;
    if (!offered) this.caption.classList.remove("failing");
    if (!offered) this.inset.light([], "left-out");
    if (!equation) return this.equations.replaceChildren(...(offered ?? lines));
    const form = lines[equation.number - 1];
    form.setAttribute("aria-current", "step");
    const point = (/** @type {string | null} */ leaf) => this.point(leaf);
    this.equations.replaceChildren(form, html("p", { class: "worked-out" }, equationOf(equation, point)));
    this.equations.scrollTop = 0;
    // With long names the numbers would be out of sight, so they come first.
    if (this.equations.scrollHeight > this.equations.clientHeight + SLACK) form.after(html("p", {}, equationOf(briefly(equation), point)));
  }

  /**
   * At the check, any inherited arc can be left out. The caption then gives the new verdict.
   * @param {Omission[]} omissions
   */
  offerOmissions(omissions) {
    const chosen = omissions.find(({ arc, key }) => this.leftOut !== null && [arc, key].includes(this.leftOut));
    const toggle = (/** @type {Omission} */ omission, /** @type {number} */ place) => {
      this.leftOut = omission === chosen ? null : omission.arc;
      this.showEquations();
      this.equations.querySelectorAll("button")[place].focus({ preventScroll: true });
    };
    this.caption.textContent = chosen?.verdict ?? this.shown?.caption;
    this.caption.classList.toggle("failing", Boolean(chosen));
    this.inset.light(chosen?.key ? [chosen.key] : [], "left-out");
    const buttons = omissions.map((each, place) =>
      html("button", { type: "button", "aria-pressed": String(each === chosen), onclick: () => toggle(each, place) }, each.arc));
    return [
      html("p", { class: "omissions" }, html("b", {}, "Leave out an inherited arc:"), buttons),
      html("p", { class: chosen && "equation" }, chosen?.case ?? "Is each one needed? Leave one out, and the check is made again. Or click a leaf, to see why it needs no further split."),
    ];
  }

  /** @param {string} key of an inherited arc */
  insetClicked(key) {
    this.player.seek(Infinity);
    this.leftOut = key;
    if (this.shown?.extra) this.showEquations();
  }

  /** The drawn leaves, each with the rows that it stands for. */
  leaves() {
    const cards = /** @type {[string, Card & { span: Span | null }][]} */ (Object.entries(this.shown?.cards ?? {}));
    return cards.flatMap(([key, { span, equation }]) => (span ? [{ key, span, computed: Boolean(equation) }] : []));
  }

  /** Opens on a leaf of the new tree that is in view, and if it can, on one that is computed. */
  showTables() {
    if (!this.tablesBox.checked || !this.shown) return;
    const worth = (/** @type {{ key: string, span: Span, computed: boolean }} */ { key, span, computed }) =>
      2 * Number(computed && span.finished) + Number(this.stage.layer.querySelector(`.changed[data-key="${key}"]`) !== null);
    const [leaf] = this.leaves().filter(({ span }) => span.table >= NEW_CHILD).sort((one, other) => worth(other) - worth(one));
    this.tables.show(leaf?.span.table ?? (this.shown?.line.startsWith("child") ? NEW_CHILD : NEW_PARENT), leaf?.span ?? null);
    if (leaf && this.tables.rows) this.pick(leaf.key);
  }

  /** @param {string} key */
  pick(key) {
    this.stage.light([key], "picked");
    this.showEquations(key);
    if (!this.stage.finish) this.stage.reveal(key); // a picture that is moving is on its way there
  }

  /**
   * @param {number} table
   * @param {Row} row
   */
  lightLeaf(table, row) {
    const leaf = this.leaves().find(({ span }) => span.table === table && covers(span.open, row));
    if (leaf) this.pick(leaf.key);
    else this.stage.light([], "picked");
    return leaf?.span;
  }

  /**
   * @param {string} key
   * @param {DOMTokenList} classes
   * @param {number | null} source
   */
  clicked(key, classes, source) {
    const leaf = source === null && this.tablesBox.checked && this.tables.rows && this.leaves().find((own) => own.key === key);
    if (source === null && this.shown?.cards[key]) this.showEquations(key);
    if (!leaf) return super.clicked(key, classes, source);
    this.player.play(false);
    this.open(null);
    this.pick(key);
    this.tables.show(leaf.span.table, leaf.span);
  }

  /** @param {object} [more] */
  tell(more) {
    super.tell({ tables: this.tablesBox.checked, ...more });
  }
}

// Numbers that are typed for leaves that the server has not drawn yet.

import { Remark, textBox } from "../editing/editing.js";
import { html } from "../shared/dom.js";
import { LeafForm } from "./leaf-form.js";
import { endAfter, firstEndWithin } from "./tree-nodes.js";

/**
 * @typedef {import("./tree-nodes.js").DrawnTree} DrawnTree
 * @typedef {import("./tree-nodes.js").Spot} Spot
 * @typedef {import("./tree-nodes.js").Subject} Subject
 */

/**
 * @param {Subject} subject
 * @param {number[]} numbers
 * @param {Remark} remark
 * @param {() => void} onEnter
 */
export function leafForm({ values, kind }, numbers, remark, onEnter = () => {}) {
  return new LeafForm({ values: values ?? ["reward"], kind }, numbers, remark, onEnter);
}

/**
 * As if the text were typed into the form's first box.
 * @param {any} form
 * @param {string} text
 */
export function typeInto(form, text) {
  if (!text.trim()) return;
  form.boxes[0].value = text;
  form.type(0);
}

/** Each line is one leaf's. They are stored when the tree comes, wherever the person is by then. */
export class TypingAhead {
  /**
   * @param {Subject} subject
   * @param {(tree: DrawnTree) => Spot | undefined} find Where the first line goes.
   */
  constructor(subject, find) {
    this.subject = subject;
    this.find = find;
    /** @type {string[]} */
    this.lines = [];
    const typed = html("span", { class: "quiet" });
    /** @type {HTMLInputElement} */
    this.box = textBox("Numbers for the leaf", { inputmode: "decimal" });
    this.box.addEventListener("keydown", (event) => {
      if (event.key === "Enter") {
        this.endLine();
        typed.textContent = `Typed so far: ${this.lines.join("; ")}`;
      } else if (event.key === "Tab" && !event.shiftKey && this.box.value.trim()) {
        event.preventDefault(); // it means the leaf's next box
        this.box.value = `${this.box.value.trim()} `;
      }
    });
    this.parts = [html("b", {}, "The tree is being redrawn. You can type on."), this.box, typed];
  }

  endLine() {
    this.lines.push(this.box.value.trim());
    this.box.value = "";
  }

  /**
   * Stores lines until they run out, or one cannot be stored. Returns the node that comes next.
   * @param {DrawnTree} tree
   * @param {(spot: Spot, numbers: number[]) => void} store
   */
  storeIn(tree, store) {
    let spot = this.find(tree);
    while (spot?.numbers && this.lines.length) {
      const form = leafForm(this.subject, spot.numbers, new Remark());
      typeInto(form, this.lines[0]);
      if (!form.check()) break;
      if (form.changed) store(spot, form.numbers);
      this.lines.shift();
      spot = endAfter(tree, spot.path);
    }
    const next = spot;
    if (next?.folded) this.find = (/** @type {DrawnTree} */ unfolded) => firstEndWithin(unfolded, next.path);
    return next;
  }
}

// Probe: the way that given values take through the picked tree.

import { html } from "../shared/dom.js";
import { isWithin } from "../tree-editor/tree-nodes.js";
import { Rows } from "./fields.js";
import { baseOf } from "./pending-edits.js";

export class Probe {
  /** @param {() => void} onChange */
  constructor(onChange) {
    /** @type {Map<string, string>} The value of each parent. */
    this.given = new Map();
    this.heading = html("b");
    this.boxes = new Rows(html("section"), (parent) => {
      const box = html("select", { "aria-label": parent, onchange: () => {
        this.given.set(parent, box.value);
        onChange();
      } });
      return { element: html("label", { class: "line" }, html("span", {}, parent), box), box };
    });
    this.result = html("p", { class: "result", role: "status" });
    this.statements = html("ul");
    /** @type {HTMLElement} */
    this.element = html("div", { class: "side probe", role: "group", "aria-label": "Probe", tabindex: 0 },
      this.heading, this.boxes.element, this.result,
      html("h4", { title: "Context-specific independence: a parent that does not matter once others have certain values" }, "What this tree says"), this.statements);
  }

  /**
   * Returns the node at which the way ends.
   * @param {import("./pending-edits.js").Sketch} sketch
   * @param {import("./pending-edits.js").Item} item
   * @param {import("./types.js").SentTree} tree
   */
  show(sketch, item, tree) {
    const spots = Object.values(tree.spots);
    const parents = [...new Set(spots.flatMap(({ splitsOn }) => splitsOn ?? []))];
    this.heading.textContent = parents.length ? `Give values, and follow them through the tree of ${item.name}.` : `The tree of ${item.name} has no splits.`;
    this.boxes.show(parents).forEach(({ box }, index) => {
      const values = sketch.get(baseOf(parents[index]))?.values ?? [];
      if (box.dataset.values !== JSON.stringify(values)) {
        box.replaceChildren(html("option", { value: "" }, "any"), ...values.map((value) => html("option", { value }, value)));
        box.dataset.values = JSON.stringify(values);
      }
      if (!values.includes(this.given.get(parents[index]) ?? "")) this.given.delete(parents[index]);
      box.value = this.given.get(parents[index]) ?? "";
    });
    const end = spots.findLast(({ context }) => context.every(([name, values]) => values.includes(this.given.get(name) ?? ""))) ?? spots[0];
    const numbers = end.numbers?.map((number, index) => `${item.values?.[index] ?? ""} ${Number(number.toPrecision(6))}`.trim());
    const what = item.values ? `P(${item.name})` : item.name;
    this.result.textContent = numbers ? `${what}: ${numbers.join(", ")}` : `The path stops at the split on ${end.splitsOn}. Give it a value.`;
    const lines = tree.statements.map(({ path, text }) => html("li", { "aria-current": isWithin(end.path, path) && "true" }, text));
    this.statements.replaceChildren(...(lines.length ? lines : [html("li", {}, item.values ? "Every parent matters in every context." : "A reward has no independences to list.")]));
    return end;
  }
}

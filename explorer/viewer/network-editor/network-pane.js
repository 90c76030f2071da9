// The network's picture as an editor: add variables, pick them, and draw and remove arcs.

import { Remark, action, textBox } from "../editing/editing.js";
import { html } from "../shared/dom.js";
import { endsOf } from "../shared/framing.js";
import { Stage } from "../shared/stage.js";
import { ArcDrawing } from "./arc-drawing.js";
import { Sketch, baseOf } from "./pending-edits.js";

const BUILDING_HINTS = [
  "Type the name of the first variable, and press Enter.",
  "Add another variable. The tree beside this holds the numbers of the one that is picked.",
  "To draw an arc, drag from the → beside a node to the variable that depends on it.",
];
const WHOLE_UP_TO = 20; // nodes
const SMALLEST_WHOLE = 0.6; // the scale at which a name is still some 8 px high

/** An arc is drawn between two nodes in sight, so a small network is shrunk and not cut off. */
class WholeStage extends Stage {
  get whole() {
    return this.layer.querySelectorAll(".node").length <= WHOLE_UP_TO && this.framing(true).scale >= SMALLEST_WHOLE;
  }
}

export class NetworkPane {
  /**
   * @param {import("./types.js").Order} order
   * @param {(name: string, parent?: string) => void} onPick An arc is picked as its child, with its `parent`.
   * @param {(kind: string, layout: number) => void} onSave
   */
  constructor(order, onPick, onSave) {
    this.order = order;
    this.onPick = onPick;
    this.sketch = new Sketch(null, []);
    /** @type {import("./types.js").Graph | null} */
    this.graph = null;
    this.marked = "";
    this.hint = "";
    /** @type {any} */
    this.stage = new WholeStage({ onClick: (/** @type {string} */ key) => this.clicked(key), onSave, fullScreenOf: undefined });
    this.remark = new Remark();
    this.remark.tellKeys("Enter picks, A starts an arc, Delete removes. Go to: N new, P panel, T tree.");
    /** @type {any} */
    this.drawing = new ArcDrawing(this.stage,
      (/** @type {string} */ parent, /** @type {string} */ child) => order("add_arc", { parent, child }),
      (/** @type {string | null} */ text) => this.remark.hint(text ?? this.hint));
    this.stage.element.append(this.remark.element);
    this.stage.area.append(html("p", { class: "empty" }, "This network has no variables yet."));
    this.stage.canvas.addEventListener("keydown", (/** @type {KeyboardEvent} */ event) => this.shortcut(event));
    /** @type {HTMLInputElement} */
    this.name = textBox("New variable", { placeholder: "New variable" });
    /** @type {HTMLInputElement} */
    this.values = textBox("Its values", { value: "true, false", title: "Its values, with commas between" });
    for (const box of [this.name, this.values]) box.addEventListener("keydown", ({ key, isComposing }) => key === "Enter" && !isComposing && this.add());
    const kinds = [["chance", "Chance"], ["decision", "Decision"], ["reward", "Reward"]];
    /** @type {HTMLSelectElement} */
    this.kind = html("select", { "aria-label": "Its kind", onchange: () => (this.values.disabled = this.kind.value === "reward") },
      kinds.map(([value, label]) => html("option", { value }, label)));
    this.adder = html("div", { class: "adder" },
      this.name, html("span", { class: "quiet" }, "with values"), this.values, this.kind, action("Add", () => this.add(), { class: "primary" }));
  }

  add() {
    const [name, values] = [this.name.value.trim(), this.values.value.split(",").map((value) => value.trim()).filter(Boolean)];
    this.name.value = "";
    this.name.focus();
    if (name) this.order("add", { name, values, kind: this.kind.value });
    else this.remark.refuse("The new variable needs a name.");
  }

  clearAdder() {
    [this.name.value, this.values.value, this.kind.value] = ["", this.values.defaultValue, "chance"];
    this.values.disabled = false;
  }

  /**
   * A refused name comes back, to mend or to type over.
   * @param {string} name
   */
  giveBack(name) {
    if (this.name.value) return;
    this.name.value = name;
    this.name.setSelectionRange(0, name.length);
  }

  /** @param {string} key */
  nameAt(key) {
    return this.sketch.nameFor(this.graph?.nodes[key]);
  }

  /**
   * @param {import("./types.js").Graph | null} graph
   * @param {Sketch} sketch
   * @param {string} picked
   * @param {string | null} parent Of the picked arc.
   */
  show(graph, sketch, picked, parent) {
    const [fresh, hint] = [graph !== this.graph, BUILDING_HINTS[Math.min(sketch.items.length, 2)]];
    [this.graph, this.sketch] = [graph, sketch];
    if (hint !== this.hint) this.remark.moveOn(hint);
    this.hint = hint;
    const names = new Map(Object.keys(graph?.nodes ?? {}).map((key) => [key, this.nameAt(key)]));
    /** @param {string | null} name */
    const keyFor = (name) => [...names.keys()].find((key) => names.get(key) === name);
    const [node, arc] = [keyFor(picked), `a${keyFor(parent)}${keyFor(picked)}`];
    if (graph && (fresh || this.marked !== `${node} ${arc}`)) {
      const { scene } = graph;
      const arcs = Object.keys(scene.tips).filter((key) => endsOf(key).length);
      const marks = { ...scene.marks, [arc]: [...(scene.marks[arc] ?? []), "lit"], ...(node && { [node]: [...(scene.marks[node] ?? []), "picked"] }) };
      const focused = this.stage.canvas.matches(":focus-within");
      this.stage.show({ ...scene, marks, clickable: [...names.keys(), ...arcs] });
      if (focused && !this.stage.canvas.matches(":focus-within")) this.stage.canvas.focus({ preventScroll: true });
    }
    this.marked = `${node} ${arc}`;
    const nodes = [...names].flatMap(([key, name]) => (name ? [[key, { name: baseOf(name), source: Boolean(sketch.get(baseOf(name))?.values) }]] : []));
    this.drawing.update(Object.fromEntries(nodes), picked, sketch.whole.dynamic);
  }

  /** @param {string} key */
  clicked(key) {
    const [name, [parent, child]] = [this.nameAt(key), this.endsAt(key)];
    if (this.drawing.from) this.drawing.finish(key);
    else if (name) this.onPick(baseOf(name));
    else if (parent && child) this.onPick(child, parent);
  }

  /**
   * @param {string} key
   * @returns {(string | undefined)[]}
   */
  endsAt(key) {
    return endsOf(key).map((/** @type {string} */ end) => this.nameAt(end));
  }

  /** @param {KeyboardEvent} event */
  shortcut(event) {
    const key = /** @type {any} */ (event.target).dataset?.key;
    if (!key || event.ctrlKey || event.metaKey || event.altKey) return;
    const [name, [parent, child]] = [this.nameAt(key), this.endsAt(key)];
    if (event.key === "Delete" && parent && child) this.order("remove_arc", { parent, child });
    else if (event.key === "Delete" && this.sketch.get(name)) this.order("remove", { name });
    else if (event.key.toLowerCase() === "a" && this.drawing.nodes[key]?.source) {
      this.drawing.attach(key);
      this.drawing.start(this.drawing.isPrevious(key) || (event.shiftKey && this.drawing.dynamic));
    }
  }
}

// The panel beside the network's picture: all that the picked variable or reward declares.

import { action, textBox } from "../editing/editing.js";
import { html, icon, iconButton } from "../shared/dom.js";
import { Field, Rows, tick } from "./fields.js";
import { Finder } from "./name-search.js";
import { Settings } from "./settings.js";

/**
 * @typedef {import("./pending-edits.js").Item} Item
 * @typedef {import("./pending-edits.js").Sketch} Sketch
 */

const ROLE_NAMES = { sensors: "Sensor", interest: "Of interest", decisions: "Decision" };

export class Inspector {
  /** @param {import("./types.js").Order} order */
  constructor(order) {
    this.order = order;
    this.name = "";
    /** @type {() => string[]} */
    this.freeParents = () => [];
    /** @type {import("./types.js").Order} */
    const change = (command, given) => order(command, { name: this.name, ...given });
    this.title = new Field("Name", (text) => change("rename", { new: text }), { class: "title" });
    this.remove = action("Remove", () => change("remove"));
    this.label = new Field("Label", (label) => change("set_label", { label }), { title: "Its label" });
    this.roles = Object.entries(ROLE_NAMES).map(([role, label]) => ({ role, ...tick(label, (holds) => change("set_role", { role, holds })) }));
    this.ticks = html("div", { class: "chips" }, this.roles.map(({ element }) => element));
    this.timing = html("select", { onchange: () => change("set_timing", { timing: this.timing.value }) });
    this.verb = html("span");
    this.when = html("label", { class: "line" }, this.verb, this.timing);
    this.criterion = new Field("Criterion", (text) => change("set_criterion", { text }), { placeholder: "such as cost" });
    this.measures = html("label", { class: "line", title: "What this reward measures. Unlike criteria are added up only at rates" }, "Criterion", this.criterion.element);
    /** @type {HTMLInputElement} */
    this.newValue = textBox("Add a value", { placeholder: "Add a value…" });
    const addValue = () => {
      const value = this.newValue.value.trim();
      this.newValue.value = "";
      if (value) change("add_value", { value });
    };
    this.newValue.addEventListener("blur", addValue);
    this.newValue.addEventListener("keydown", ({ key, isComposing }) => {
      if (key === "Escape") this.newValue.value = "";
      if (key === "Enter" && !isComposing) addValue();
    });
    this.values = new Rows(html("div", { class: "values" }), (place) => valueRow(place, change), () => this.newValue.focus());
    this.valueSection = html("section", {}, html("h4", {}, "Values"), this.values.element, this.newValue);
    this.newParent = new Finder("Add an arc from", () => this.freeParents(), (parent) => order("add_arc", { parent, child: this.name }), { placeholder: "Add an arc from…" });
    this.parents = new Rows(html("div", { class: "chips" }), (parent) => this.parentChip(parent), () => this.newParent.box.focus());
    this.parentHeading = html("h4");
    this.note = new Field("Note", (text) => change("set_note", { text }), { rows: "1", placeholder: "Add a note…" });
    this.settings = new Settings(order);
    /** @type {HTMLElement} */
    this.element = html("div", { class: "side inspector", role: "group", "aria-label": "The picked variable" },
      html("div", { class: "line" }, this.title.element, this.remove), this.label.element, this.ticks, this.when, this.measures,
      this.valueSection, html("section", {}, this.parentHeading, this.parents.element, this.newParent.element),
      this.note.element, this.settings.element);
  }

  /** @returns {HTMLInputElement[]} */
  boxes() {
    return [.../** @type {NodeListOf<HTMLInputElement>} */ (this.element.querySelectorAll("input[type=text], textarea"))];
  }

  get isTyping() {
    return this.boxes().some((box) => box.value !== box.defaultValue);
  }

  /** Before another variable is shown: what was typed goes to this one. */
  putAway() {
    for (const box of this.boxes()) if (box.value !== box.defaultValue) box.dispatchEvent(new Event("blur"));
  }

  /**
   * @param {Sketch} sketch
   * @param {Item} item
   * @param {string | null} pickedParent
   */
  show(sketch, item, pickedParent) {
    const { name, values, kind } = item;
    this.name = name;
    this.freeParents = () => sketch.testable(item, false).filter((other) => !item.parents.includes(other));
    this.title.show(name);
    this.remove.setAttribute("aria-label", `Remove ${name}`);
    this.remove.title = values ? `Each split on ${name} gives way to its branch for ${values[0]}` : "";
    this.label.show(item.label);
    this.label.element.hidden = !item.label && !this.label.element.matches(":focus");
    this.ticks.hidden = this.valueSection.hidden = !values;
    for (const { role, box } of this.roles) box.checked = item.roles.includes(role);
    this.showTiming(sketch, item);
    this.criterion.show(item.criterion);
    this.measures.hidden = kind !== "reward" || (!item.criterion && sketch.items.filter((each) => !each.values).length < 2);
    const [notes, listed] = [new Map(item.valueNotes), values ?? []];
    this.values.show(listed.map((_, index) => String(index + 1))).forEach((row, index) => row.show(listed[index], notes.get(listed[index]) ?? "", listed.length > 1));
    this.parentHeading.textContent = kind === "decision" ? "Known when it is decided" : "Parents";
    this.parents.show(item.parents).forEach(({ element, remark }, index) => {
      element.classList.toggle("primary", item.parents[index] === pickedParent);
      remark.hidden = !item.unused.includes(item.parents[index]);
    });
    this.note.show(item.note);
    this.settings.show(sketch);
  }

  /** @type {(sketch: Sketch, item: Item) => void} */
  showTiming({ whole }, { kind, timing }) {
    this.when.hidden = !whole.dynamic || kind === "chance";
    this.verb.textContent = kind === "reward" ? "Earned" : "Decided";
    if (this.timing.dataset.kind !== kind && whole.timings.length) {
      const offered = whole.timings.filter(([key]) => kind === "reward" || key === "every" || key === "once");
      this.timing.replaceChildren(...offered.map(([value, words]) => html("option", { value }, words)));
      this.timing.dataset.kind = kind;
    }
    if (this.timing.value !== timing) this.timing.value = timing;
  }

  /** @param {string} parent */
  parentChip(parent) {
    const remark = html("span", { class: "quiet", title: "The tree never splits on it" }, "unused");
    const element = action([parent, remark, icon("close")], () => this.order("remove_arc", { parent, child: this.name }), {
      "aria-label": `Remove the arc from ${parent}`,
      title: `Remove the arc. Each split on ${parent} gives way to its first branch`,
      class: "parent",
    });
    return { element, remark };
  }
}

/**
 * A value's note shows only where it has one.
 * @param {string} place
 * @param {import("./types.js").Order} change
 */
function valueRow(place, change) {
  const field = new Field(`Value ${place}`, (text, value) => change("rename_value", { value, new: text }));
  const note = new Field(`Note on value ${place}`, (text) => change("set_note", { value: field.element.defaultValue, text }), { rows: "1" });
  const remove = iconButton("close", "", () => change("remove_value", { value: field.element.defaultValue }));
  /** @type {(value: string, text: string, removable: boolean) => void} */
  const show = (value, text, removable) => {
    field.show(value);
    note.show(text);
    note.element.hidden = !text && !note.element.matches(":focus");
    remove.hidden = !removable;
    remove.setAttribute("aria-label", (remove.title = `Remove the value ${value}`));
  };
  return { element: html("div", {}, html("div", { class: "line" }, field.element, remove), note.element), show };
}

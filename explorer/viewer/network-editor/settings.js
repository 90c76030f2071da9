// The foot of the panel: what holds for the whole network.

import { html } from "../shared/dom.js";
import { Field, Rows, tick } from "./fields.js";

export class Settings {
  /** @param {import("./types.js").Order} order */
  constructor(order) {
    /** @type {(setting: string, label: string, title: string) => Labelled} */
    const number = (setting, label, title) => new Labelled(label, new Field(setting, (text) => order("set_number", { setting, text })), title);
    this.dynamic = tick("Dynamic network", (dynamic) => order("set_dynamic", { dynamic }));
    this.meaning = html("span", { class: "quiet" });
    this.discount = number("discount", "Discount", "What a reward is multiplied by for each slice that it is put off");
    this.horizon = number("horizon", "Horizon", "How many slices count");
    this.rates = new Rows(html("section"), (criterion) =>
      new Labelled(criterion, new Field(`Rate of ${criterion}`, (text) => order("set_rate", { criterion, text }), { placeholder: "rate" })));
    this.aboutRates = html("span", { class: "quiet" });
    this.rateSection = html("section", {}, this.aboutRates, this.rates.element);
    this.note = new Field("Note on the network", (text) => order("set_note", { name: null, text }), { rows: "1", placeholder: "Add a note on the network…" });
    this.element = html("section", { class: "whole" }, html("h4", {}, "The whole network"),
      this.dynamic.element, this.meaning, this.discount.element, this.horizon.element, this.rateSection, this.note.element);
  }

  /** @param {import("./pending-edits.js").Sketch} sketch */
  show({ whole, items }) {
    this.dynamic.box.checked = whole.dynamic;
    this.meaning.textContent = whole.dynamic ? "X' is X in the previous slice. Unticking keeps only slice 0." : "It then repeats in slices, and arcs can come from the previous one.";
    this.discount.field.show(whole.discount);
    this.horizon.field.show(whole.horizon);
    this.discount.element.hidden = this.horizon.element.hidden = !whole.dynamic || items.every((item) => item.values);
    const [criteria, rates] = [[...new Set(items.map((item) => item.criterion).filter(Boolean))], new Map(whole.rates)];
    this.rates.show(criteria).forEach(({ field }, index) => field.show(rates.get(criteria[index]) ?? ""));
    this.rateSection.hidden = criteria.length < 2 && !rates.size;
    const lacking = criteria.every((criterion) => rates.get(criterion)) ? "" : " Until each has one, they are not added up.";
    this.aboutRates.textContent = `A rate is what one unit of a criterion is worth. A cost's is negative.${lacking}`;
    this.note.show(whole.note);
  }
}

class Labelled {
  /**
   * @param {string} label
   * @param {Field} field
   * @param {string} [title]
   */
  constructor(label, field, title) {
    this.field = field;
    /** @type {HTMLElement} */
    this.element = html("label", { class: "line", title }, html("span", {}, label), field.element);
  }
}

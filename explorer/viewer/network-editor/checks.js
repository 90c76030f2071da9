// Checks: the list of what looks unintended. Each entry leads to its place in a tree.

import { action } from "../editing/editing.js";
import { html } from "../shared/dom.js";
import { Rows } from "./fields.js";

/** @typedef {import("./types.js").Finding} Finding */

export class Checks {
  /**
   * @param {import("./types.js").Order} order
   * @param {(finding: Finding) => void} onChoice
   */
  constructor(order, onChoice) {
    this.order = order;
    this.onChoice = onChoice;
    /** @type {Map<string, Finding>} */
    this.findings = new Map();
    /** @type {string | null} */
    this.chosenKey = null;
    this.headline = html("b", { tabindex: -1, role: "status" });
    this.about = html("p", { class: "quiet" });
    this.hint = html("p");
    this.list = new Rows(html("ol"), (key) => this.row(key), () => this.headline.focus());
    /** @type {HTMLElement} */
    this.element = html("div", { class: "side checks", role: "group", "aria-label": "Checks" },
      this.headline, this.about, this.list.element, this.hint,
      action("No data? Say what you expect of it", () => order("open_expectations")),
      action("Check it against cases", () => order("open_cases")));
  }

  get chosen() {
    return this.findings.get(this.chosenKey ?? "");
  }

  /**
   * @param {import("./types.js").Checks} checks
   * @param {import("../editing/commands.js").Command[]} pending
   */
  show({ headline, about, hint, findings }, pending) {
    this.headline.textContent = headline;
    this.about.textContent = about;
    this.hint.textContent = hint;
    this.hint.hidden = !hint;
    this.findings = new Map(findings.map((finding) => [JSON.stringify(finding), finding]));
    const keys = [...this.findings.keys()];
    const removals = pending.filter(({ name }) => name === "remove_arc").map(({ given }) => given);
    this.list.show(keys).forEach(({ choose, remove, finding }, index) => {
      choose.setAttribute("aria-pressed", String(keys[index] === this.chosenKey));
      const going = removals.some(({ parent, child, initial }) => parent === finding.parent && child === finding.name && initial === finding.initial);
      remove?.setAttribute("aria-disabled", String(going));
    });
  }

  /** @param {string} key */
  row(key) {
    const finding = /** @type {Finding} */ (this.findings.get(key));
    const { cause, remedy, name, parent, initial } = finding;
    const choose = action([cause, " ", html("span", { class: "quiet" }, remedy)], () => {
      this.chosenKey = key;
      this.onChoice(finding);
    });
    /** @type {HTMLElement | null} */
    const remove = parent === null ? null : action(`Remove the arc ${parent} → ${name}`, () => {
      if (remove?.getAttribute("aria-disabled") !== "true") this.order("remove_arc", { parent, child: name, initial });
    });
    return { element: html("li", {}, choose, remove), choose, remove, finding };
  }
}

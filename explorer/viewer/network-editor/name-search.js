// A box that lists names as it is typed in.

import { textBox } from "../editing/editing.js";
import { html } from "../shared/dom.js";

const LISTED = 200;

export class Finder {
  /**
   * @param {string} label
   * @param {() => string[]} names
   * @param {(name: string) => void} onPick
   * @param {Record<string, string>} [attributes]
   */
  constructor(label, names, onPick, attributes = {}) {
    this.names = names;
    this.onPick = onPick;
    this.id = label.replaceAll(" ", "-");
    /** @type {string[]} */
    this.found = [];
    this.active = 0;
    /** @type {HTMLElement} */
    this.list = html("div", { role: "listbox", id: this.id, "aria-label": label, hidden: "", onmousedown: (/** @type {Event} */ event) => event.preventDefault() });
    /** @type {HTMLInputElement} */
    this.box = textBox(label, { role: "combobox", "aria-controls": this.id, "aria-expanded": "false", "aria-autocomplete": "list", ...attributes });
    this.box.addEventListener("input", () => this.offer(this.box.value));
    this.box.addEventListener("click", () => {
      if (!this.list.hidden) return;
      this.box.select();
      this.offer("");
    });
    this.box.addEventListener("blur", () => this.close());
    this.box.addEventListener("keydown", (event) => this.key(event));
    this.element = html("div", { class: "finder" }, this.box, this.list);
  }

  /** @param {string} name What the box reads while nobody is choosing. */
  show(name) {
    if (this.box.defaultValue === name) return;
    this.box.defaultValue = name;
    if (this.list.hidden) this.box.value = name;
  }

  /** @param {string} text */
  offer(text) {
    const typed = text.trim().replace(/[’′]/g, "'");
    const lower = typed.toLowerCase();
    /** @param {string} name */
    const rank = (name) => (name === typed ? -2 : name.toLowerCase() === lower ? -1 : name.toLowerCase().indexOf(lower));
    this.found = this.names().filter((name) => name.toLowerCase().includes(lower)).sort((a, b) => rank(a) - rank(b)).slice(0, LISTED);
    const options = this.found.map((name, index) => html("div", { role: "option", id: `${this.id}-${index}`, onclick: () => this.take(name) }, name));
    this.list.replaceChildren(...(options.length ? options : [html("div", { role: "option", "aria-disabled": "true" }, "No such name can be used here")]));
    this.list.hidden = false;
    this.box.setAttribute("aria-expanded", "true");
    this.activate(typed ? 0 : this.found.indexOf(this.box.defaultValue));
  }

  /** @param {number} index */
  activate(index) {
    this.active = Math.max(0, Math.min(index, this.found.length - 1));
    [...this.list.children].forEach((option, other) => option.setAttribute("aria-selected", String(other === this.active)));
    this.box.setAttribute("aria-activedescendant", this.list.children[this.active].id);
    this.list.children[this.active].scrollIntoView({ block: "nearest" });
  }

  /** @param {KeyboardEvent} event */
  key(event) {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step) event.preventDefault();
    if (step && this.list.hidden) this.offer("");
    else if (step) this.activate(this.active + step);
    else if (event.key === "Escape") this.close();
    else if (event.key === "Enter" && !this.list.hidden && this.found.length) this.take(this.found[this.active]);
  }

  /** @param {string} name */
  take(name) {
    this.close();
    this.onPick(name);
    this.box.select();
  }

  close() {
    this.list.hidden = true;
    this.box.setAttribute("aria-expanded", "false");
    this.box.removeAttribute("aria-activedescendant");
    this.box.value = this.box.defaultValue;
  }
}

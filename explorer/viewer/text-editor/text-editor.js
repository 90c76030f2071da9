// The network's text, with line numbers and a mark on each line that has an error.

import { Commands } from "../editing/commands.js";
import { action } from "../editing/editing.js";
import { guardLeaving } from "../editing/leaving.js";
import { html } from "../shared/dom.js";

const PAUSE_IN_TYPING = 700; // ms, after which the text is kept as a draft and checked
const INDENT = "  ";

export default class TextEditor {
  constructor(send) {
    this.commands = new Commands(send);
    this.numbers = html("pre", { class: "line-numbers", "aria-hidden": "true" });
    this.marks = html("div", { class: "line-marks" });
    this.box = html("textarea", { "aria-label": "The text", spellcheck: "false", wrap: "off", autocapitalize: "off" });
    this.errors = html("div", { class: "errors" });
    this.status = html("span", { class: "quiet" });
    this.discard = action("Discard this text", () => this.order("discard"));
    this.apply = action("Apply", () => this.order("apply"), { class: "primary", title: "Ctrl+Enter" });
    // A press on these must not count as leaving the text, which would apply it.
    const tools = html("div", { class: "line", onmousedown: (event) => event.preventDefault() },
      this.apply, this.discard, this.status);
    this.element = html("div", { class: "editor text-editor", "data-ready": "" },
      html("div", { class: "paper" }, this.marks, this.numbers, this.box), this.errors, tools);
    this.box.addEventListener("input", () => this.typed());
    this.box.addEventListener("scroll", () => this.align());
    this.box.addEventListener("blur", () => {
      // Only a deliberate Apply may take back what was changed since this text was begun.
      if (this.timer || (this.unapplied && !this.outdated)) this.order(this.outdated ? "keep" : "apply");
    });
    this.box.addEventListener("keydown", (event) => this.key(event));
    guardLeaving(this.element, this.commands, () => Boolean(this.timer));
  }

  update(data) {
    const elsewhere = this.commands.document !== data.document;
    const confirmed = this.commands.hear(data).at(-1);
    this.commands.proceed();
    if (elsewhere) this.timer = clearTimeout(this.timer);
    this.element.toggleAttribute("data-busy", Boolean(this.commands.pending.length || this.timer));
    this.outdated = data.editor.outdated;
    this.apply.textContent = this.outdated ? "Apply anyway" : "Apply";
    const [unconfirmed] = this.commands.pending;
    if (unconfirmed && elsewhere) this.box.value = unconfirmed.given.text;
    if (unconfirmed || this.timer) return this.number(); // what is in the box is newer
    const { text, problems, draft, example } = data.editor;
    if (this.box.value !== text) this.box.value = text;
    this.box.placeholder = example;
    this.unapplied = draft && !problems.length;
    this.discard.hidden = !draft;
    this.status.textContent = this.outdated ? "The network has changed since this text was typed. Applying it takes those changes back."
      : problems.length ? "The pictures and the other pages keep the last network without errors."
      : draft ? "This text has no errors. Ctrl+Enter applies it." : "Ctrl+Enter applies a change.";
    this.number();
    this.showProblems(problems);
    if ((elsewhere || confirmed?.name === "apply") && problems[0]?.line) this.scrollTo(problems[0].line);
  }

  order(name) {
    this.timer = clearTimeout(this.timer);
    this.unapplied = name === "keep";
    this.commands.replace(name, { text: this.box.value });
    this.element.toggleAttribute("data-busy", true);
  }

  typed() {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.order("keep"), PAUSE_IN_TYPING);
    this.element.toggleAttribute("data-busy", true);
    this.number();
  }

  key(event) {
    event.stopPropagation(); // Streamlit would take these keys for its own shortcuts
    if (event.key !== "Enter" || event.isComposing) return;
    event.preventDefault();
    if (event.ctrlKey || event.metaKey) return this.order("apply");
    const line = this.box.value.slice(0, this.box.selectionStart).split("\n").at(-1);
    const indent = line.match(/^ */)[0] + (line.trimEnd().endsWith(":") ? INDENT : "");
    document.execCommand("insertText", false, `\n${indent}`); // the one way that keeps the box's own undo
  }

  number() {
    const count = this.box.value.split("\n").length;
    if (count !== this.count) this.numbers.textContent = Array.from({ length: count }, (_, index) => index + 1).join("\n");
    this.count = count;
    this.align();
  }

  align() {
    for (const each of [this.numbers, this.marks]) each.style.translate = `0 ${-this.box.scrollTop}px`;
  }

  showProblems(problems) {
    const text = JSON.stringify(problems);
    if (text === this.problems) return;
    this.problems = text;
    const lines = new Set(problems.map(({ line }) => line).filter(Boolean));
    this.marks.replaceChildren(...[...lines].map((line) => html("div", { "data-line": line, style: `--line: ${Math.min(line, this.count)}` })));
    this.errors.replaceChildren(...problems.map(({ line, message }) => (line ? action(message, () => this.goTo(line)) : html("p", {}, message))));
    if (problems.length) this.errors.setAttribute("role", "alert");
    else this.errors.removeAttribute("role");
  }

  goTo(line) {
    const before = this.box.value.split("\n", line - 1).reduce((length, each) => length + each.length + 1, 0);
    this.box.focus({ preventScroll: true });
    this.box.setSelectionRange(before, before);
    this.scrollTo(line);
  }

  scrollTo(line) {
    const [top, { scrollTop, clientHeight }] = [line * parseFloat(getComputedStyle(this.box).lineHeight), this.box];
    if (top < scrollTop + 20 || top > scrollTop + clientHeight - 20) this.box.scrollTop = top - clientHeight / 2;
  }
}

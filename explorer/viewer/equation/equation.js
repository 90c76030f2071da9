// Draws an equation from stepper/equation_data.py. Each term has the colour of the leaf that holds it.

import { html } from "../shared/dom.js";

/** @typedef {string | [text: string, look: string, leaf: string | null]} Token A sign, or a term. */
/** @typedef {{ tokens: Token[], latex: string | null }} Equation */
/** @typedef {{ both: (Equation & { number: number, line: string })[], letters: string }} General */

const COPIED_FOR = 1500; // milliseconds

/**
 * @param {Equation} equation
 * @param {(leaf: string | null) => void} [onPoint] Hears the key of a term's leaf while it is pointed at, and then null.
 * @returns {HTMLElement}
 */
export function equationOf({ tokens, latex }, onPoint) {
  const parts = tokens.map((token) => [typeof token === "string" ? signOf(token) : termOf(token, onPoint), " "]);
  return html("span", { class: "equation" }, html("span", { class: "formula" }, parts), latex && copyButton(latex));
}

/**
 * The left side, and then straight to the numbers.
 * @param {Equation} equation
 * @returns {Equation}
 */
export function briefly({ tokens, latex }) {
  const numbers = tokens.findIndex((token, place) => place > 1 && (token === "=" || token === "≈"));
  return { tokens: [tokens[0], ...tokens.slice(numbers)], latex };
}

/**
 * The general forms, each tagged with the numbered step that uses it, and what their letters mean.
 * @param {General} general
 * @returns {HTMLElement[]}
 */
export function bothEquations({ both, letters }) {
  const lines = both.map((each) => html("p", { "data-line": each.line }, html("b", {}, `Equation ${each.number}`), " ", equationOf(each)));
  return [...lines, html("p", { class: "letters" }, letters)];
}

/** @param {string} text */
function signOf(text) {
  const [sign, below] = text.split("_");
  return below ? html("span", {}, sign, html("sub", {}, below)) : sign;
}

/**
 * The keyboard reaches the symbols, and passes over the numbers, which point at the same leaves.
 * @param {[string, string, string | null]} token
 * @param {((leaf: string | null) => void) | undefined} onPoint
 */
function termOf([text, look, leaf], onPoint) {
  if (!leaf || !onPoint) return html("span", { class: `term ${look}` }, text);
  const [point, leave] = [() => onPoint(leaf), () => onPoint(null)];
  const events = { onpointerenter: point, onfocus: point, onpointerleave: leave, onblur: leave };
  return html("span", { class: `term ${look}`, "data-leaf": leaf, tabindex: text.startsWith("P(") ? 0 : -1, ...events }, text);
}

/**
 * Where the browser allows no copying, as on a server without HTTPS, the text is shown selected.
 * @param {string} latex
 */
function copyButton(latex) {
  const copy = async () => {
    try {
      await navigator.clipboard.writeText(latex);
      button.textContent = "Copied";
      setTimeout(() => (button.textContent = "Copy LaTeX"), COPIED_FOR);
    } catch {
      const box = html("input", { type: "text", readonly: "", value: latex, "aria-label": "LaTeX, to copy" });
      button.replaceWith(box);
      box.focus();
      box.select();
    }
  };
  /** @type {HTMLElement} */
  const button = html("button", { type: "button", onclick: copy }, "Copy LaTeX");
  return button;
}

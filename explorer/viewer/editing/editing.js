// The small forms that the editors share.

import { html } from "../shared/dom.js";

const NAMES_OFFERED = 8;
const TIME_TO_READ = 5000; // ms

export const action = (label, onclick, more = {}) => html("button", { type: "button", onclick, ...more }, label);

/** Streamlit would take keys that are typed in here for its own shortcuts. */
export function textBox(label, attributes = {}, onEnter = null) {
  const box = html("input", { type: "text", "aria-label": label, autocomplete: "off", spellcheck: "false", ...attributes });
  box.addEventListener("keydown", (event) => {
    const untouched = box.value === box.defaultValue;
    const undoing = (event.ctrlKey || event.metaKey) && event.key.toLowerCase() === "z";
    if (event.key !== "Escape" && !(undoing && untouched)) event.stopPropagation();
    if (event.key === "Enter" && !event.isComposing) onEnter?.(box.value.trim(), box);
  });
  return box;
}

/** A box that narrows a row of names as it is typed in. Enter takes the first. */
export function namePicker(label, names, onPick, attributes = {}) {
  const offered = html("div", { class: "chips" });
  const matches = () => {
    const typed = box.value.trim().toLowerCase().replace(/[’′]/g, "'");
    const rank = (name) => (name === box.value.trim() ? -2 : name.toLowerCase() === typed ? -1 : name.toLowerCase().indexOf(typed));
    return names.filter((name) => name.toLowerCase().includes(typed)).sort((a, b) => rank(a) - rank(b));
  };
  const take = (name) => {
    box.value = "";
    onPick(name);
  };
  const offer = () => {
    const found = matches();
    const more = found.length - NAMES_OFFERED;
    const rest = more > 0 ? `${more} more: type to find` : found.length ? "" : "No such name can be used here";
    offered.replaceChildren(
      ...found.slice(0, NAMES_OFFERED).map((name) => action(name, () => take(name), { "aria-label": `${label} ${name}`, tabindex: -1 })),
      html("span", { class: "quiet" }, rest));
  };
  const box = textBox(label, { placeholder: `${label}…`, oninput: offer, onfocus: offer, ...attributes }, (typed) => typed && matches().length && take(matches()[0]));
  if (names.length <= NAMES_OFFERED) offer(); // the first few of many would only be in the way
  return html("div", { class: "picker" }, box, offered);
}

/** A line for what the server refused, or for a hint. */
export class Remark {
  constructor() {
    this.element = html("p", { class: "remark" });
  }

  /** While the keyboard is in a picture, its keys stand in for the hint. */
  tellKeys(keys) {
    this.element.dataset.keys = keys;
  }

  hint(text) {
    this.element.removeAttribute("role");
    this.element.replaceChildren(...(text ? [html("span", {}, text)] : []));
  }

  refuse(text) {
    this.element.setAttribute("role", "alert");
    this.element.textContent = text;
    this.refusedAt = performance.now();
  }

  /** A refusal gives way to a hint only once there has been time to read it. */
  moveOn(text) {
    if (!(performance.now() < this.refusedAt + TIME_TO_READ)) this.hint(text);
  }
}

/** A letter pressed in either editor's picture moves the focus to `targets[letter]()`, in whichever has it. */
export function listenForJumps(canvas, targets) {
  canvas.addEventListener("keydown", (event) => {
    const plain = !event.ctrlKey && !event.metaKey && !event.altKey;
    if (plain && !dispatchEvent(new CustomEvent("editor-jump", { detail: event.key, cancelable: true }))) event.preventDefault();
  });
  const jump = (event) => {
    if (!canvas.isConnected) return removeEventListener("editor-jump", jump);
    const target = targets[event.detail]?.();
    target?.focus({ preventScroll: true });
    if (target) event.preventDefault();
  };
  addEventListener("editor-jump", jump);
}

/** Whether a comma in it may mark either thousands or decimals, as in 12,000. */
export const hasDoubtfulComma = (text) => /(^|[^\d.,])[1-9]\d{0,2},\d{3}(?!\d)/.test(text);

/** 0.25, 0,25, 25% or 1/4. Anything else is NaN. */
export function typedNumber(text) {
  if (hasDoubtfulComma(text)) return NaN;
  const decimal = (word) => (/^[+-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+)?$/i.test(word) ? Number(word.replace(",", ".")) : NaN);
  const plain = text.replace("−", "-").replace(/\s*([%/])\s*/g, "$1").trim();
  const [top, bottom = "1", extra] = plain.replace(/%$/, "/100").split("/");
  const number = extra === undefined ? decimal(top) / decimal(bottom) : NaN;
  return Number.isFinite(number) ? number : NaN;
}

export const rounded = (number) => Number(number.toPrecision(12));

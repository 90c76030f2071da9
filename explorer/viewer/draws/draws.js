// Where a trial's draws go: one bar for them all, and one for each variable. A click picks a variable.

import { html, iconButton } from "../shared/dom.js";

const PARTS = ["drawn", "skipped", "irrelevant"];
const FEWEST_FOLDED = 3;
const ROOM = 12; // rows that fit at their full size, so that none need be folded
// With more rows than fit a projector, and names that leave room, the rows take two columns.
const TWO_COLUMNS = { rows: 22, letters: 16 };

/**
 * @typedef {{ name: string, remark: string, group: string, shares: number[] }} Bar
 * @typedef {object} Data
 * @property {{ part: string, text: string, share: number }[]} totals
 * @property {string} scale
 * @property {Bar[]} bars
 * @property {string} picked
 */

/**
 * The rows to draw. The variables of a large group share one, which opens them.
 * @param {Bar[]} bars
 * @param {Set<string>} opened
 * @param {string} picked
 * @returns {(Bar & { folds: boolean })[]}
 */
export function rowsOf(bars, opened, picked) {
  return [...new Set(bars.map((bar) => bar.group))].flatMap((group) => {
    const members = bars.filter((bar) => bar.group === group);
    const rows = members.map((bar) => ({ ...bar, folds: false }));
    if (!group || bars.length <= ROOM || members.length < FEWEST_FOLDED) return rows;
    const shares = PARTS.map((_, part) => members.reduce((sum, bar) => sum + bar.shares[part], 0) / members.length);
    const heading = { name: `${members.length} variables`, remark: group, group, shares, folds: true };
    return [heading, ...rows.filter((row) => opened.has(group) || row.name === picked)];
  });
}

/** @param {number[]} shares */
function track(shares) {
  const parts = shares.map((share, index) => share > 0 && html("i", { class: PARTS[index], style: `width: ${100 * share}%` }));
  return html("span", { class: "track" }, parts);
}

export default class DrawsChart {
  /** @param {(event: object) => void} send */
  constructor(send) {
    this.send = send;
    /** @type {Set<string>} */
    this.opened = new Set();
    this.picked = "";
    this.totals = html("div", { class: "totals" });
    this.rows = html("div", { class: "rows", role: "group", "aria-label": "Variables" });
    this.rows.addEventListener("keydown", (/** @type {KeyboardEvent} */ event) => this.moveFocus(event));
    this.element = html("div", { class: "draws", "data-ready": "" }, this.totals, this.rows);
    this.fullScreen = iconButton("full", "Full screen", () =>
      document.fullscreenElement ? document.exitFullscreen() : this.element.requestFullscreen());
  }

  /** @param {Data} data */
  update(data) {
    const key = data.totals.map(({ part, text }) => html("span", {}, html("i", { class: part }), text));
    this.totals.replaceChildren(
      track(data.totals.map((total) => total.share)),
      html("div", { class: "key" }, key, html("span", { class: "scale" }, `below, ${data.scale}`), this.fullScreen));
    this.drawRows(data);
    if (data.picked !== this.picked) this.rows.querySelector('[aria-pressed="true"]')?.scrollIntoView({ block: "nearest" });
    this.picked = data.picked;
  }

  /** @param {Data} data */
  drawRows(data) {
    const focused = [...this.rows.children].findIndex((row) => row.matches(":focus"));
    const rows = rowsOf(data.bars, this.opened, data.picked);
    const buttons = rows.map((row) => {
      const picked = !row.folds && row.name === data.picked;
      const state = row.folds ? { "aria-expanded": String(this.opened.has(row.group)) } : { "aria-pressed": String(picked) };
      const onclick = () => {
        if (!row.folds) this.send({ pick: row.name });
        else if (!this.opened.delete(row.group)) this.opened.add(row.group);
        this.drawRows(row.folds ? data : { ...data, picked: row.name });
      };
      return html("button", { type: "button", title: `${row.name}: ${row.remark}`, tabindex: picked ? 0 : -1, onclick, ...state },
        html("span", { class: "variable" }, row.name), track(row.shares), html("span", { class: "why" }, row.remark));
    });
    const two = rows.length > TWO_COLUMNS.rows && rows.every((row) => row.name.length <= TWO_COLUMNS.letters);
    this.rows.classList.toggle("two", two);
    this.rows.classList.toggle("many", rows.length > ROOM);
    this.rows.style.setProperty("--half", String(Math.ceil(rows.length / 2)));
    this.rows.replaceChildren(...buttons);
    buttons[focused]?.focus({ preventScroll: true });
  }

  /** @param {KeyboardEvent} event */
  moveFocus(event) {
    const row = /** @type {HTMLElement} */ (event.target);
    const next = { ArrowDown: row.nextElementSibling, ArrowUp: row.previousElementSibling }[event.key];
    if (!(next instanceof HTMLElement)) return;
    event.preventDefault();
    next.focus();
  }
}

// Beside the paper: a row for each part of the paper, which leads to it in the lesson and in the app.

import { textButton } from "../exhibits/exhibits.js";
import { html } from "../shared/dom.js";

/** @typedef {import("./types.js").Entry} Entry */

/**
 * @param {Entry[][]} sections
 * @param {(entry: Entry) => void} open Turns to the entry's screen.
 * @param {((label: string) => void) | undefined} leave Offline, there is no app to leave for.
 * @returns {HTMLElement}
 */
export function paperContents(sections, open, leave) {
  const row = (/** @type {Entry} */ entry) => html("tr", {},
    html("th", { scope: "row" }, textButton(entry.name, () => open(entry))),
    html("td", {}, entry.about),
    leave && html("td", {}, textButton("in the app →", () => leave(entry.link.label), { "aria-label": entry.link.label })));
  return html("div", { class: "contents" },
    html("table", { "aria-label": "The parts of the paper" }, sections.map((entries) => html("tbody", {}, entries.map(row)))));
}

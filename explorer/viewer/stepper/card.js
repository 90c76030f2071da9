// A leaf's card: its context, its arithmetic, why it is right, and the table rows that it stands for.

import { equationOf } from "../equation/equation.js";
import { html } from "../shared/dom.js";

const ROWS_SHOWN = 64;

export function leafCard({ context, text, sums, why, rows }, onPoint) {
  return html("div", { class: "card" },
    html("p", {}, html("b", {}, "Context c: "), context),
    text && html("p", {}, text),
    sums.length > 0 && html("div", { class: "worked" }, sums.map((sum) => equationOf(sum, onPoint))),
    why.map(([name, reason]) => html("p", { class: "why" }, html("b", {}, `${name}.`), ` ${reason}`)),
    rows && tableRows(rows));
}

function tableRows({ text, names, columns, heading, numbers }) {
  let rows = [[]];
  for (const values of columns) {
    rows = rows.flatMap((row) => values.map((value) => [...row, value])).slice(0, ROWS_SHOWN + 1);
  }
  const line = (tag, cells) => html("tr", {}, cells.map((cell) => html(tag, {}, cell)));
  const table = html("table", {}, line("th", [...names, heading]), rows.slice(0, ROWS_SHOWN).map((row) => line("td", [...row, numbers])));
  const ending = rows.length > ROWS_SHOWN ? `. The first ${ROWS_SHOWN}:` : ":";
  return html("div", { class: "rows" }, html("p", {}, text + ending), html("div", { tabindex: 0 }, table));
}

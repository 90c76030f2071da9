// A leaf's card: its context, its arithmetic, why it is right, and the table rows that it stands for.

import { equationOf } from "../equation/equation.js";
import { MATHML, build, html, math } from "../shared/dom.js";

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

const LETTERS_OF_BOTH_NAMES = 32;
const sign = (text) => math("mo", text);
const chanceOf = (text) => math("mrow", math("mi", "P"), math("mtext", `(${text})`));

function formula(...parts) {
  return build(MATHML, "math", { displaystyle: "true" }, parts);
}

function generalForm({ number, parent, child }) {
  const joint = [chanceOf(`${child} | ${parent}`), sign("×"), chanceOf(parent)];
  if (number === 2) {
    return formula(chanceOf(`${parent} | ${child}`), sign("="), joint, sign("/"), chanceOf(child));
  }
  return formula(chanceOf(child), sign("="), math("msub", math("mtext", "Σ"), math("mtext", parent)), joint);
}

/** Each is tagged with the numbered step that uses it. Long names give way to the paper's letters. */
export function bothEquations({ parent, child }) {
  const fit = parent.length + child.length <= LETTERS_OF_BOTH_NAMES;
  const names = fit ? { parent, child } : { parent: "A", child: "O" };
  const equations = [[1, "child 3c"], [2, "parent 2e"]].map(([number, line]) =>
    html("span", { "data-line": line }, html("b", {}, `Equation ${number}`), generalForm({ number, ...names })));
  return fit ? equations : [...equations, html("small", {}, `A is ${parent}, and O is ${child}.`)];
}

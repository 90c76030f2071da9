// The sampling stepper: one trial, a variable at a time. It draws lessons/trial.py.

import { html } from "../shared/dom.js";
import { EXHIBITS, GraphPanel, textButton } from "./exhibits.js";
import { Transport } from "./play-buttons.js";

const RUN_NAMES = { unscheduled: "Without the schedule", scheduled: "With the schedule" };
// What a cell's look means, and whether a trial has any cell with it.
const CELL_KEY = [
  ["drawn", "drawn", () => true],
  ["given", "given, so not drawn", (step) => step.given],
  ["read", "read now", () => true],
  ["skipped", "skipped", (step, scheduled) => scheduled && step.skip],
  ["passed", "skipped, and this walk avoids it", (step, scheduled) => scheduled && step.passed.length],
];
const STACKED_UP_TO = 8; // variables. A longer table stands beside the tree, and not above it

EXHIBITS.Trial = class {
  constructor(data, scenes) {
    Object.assign(this, { data, scenes, runs: data.runs, readers: [] });
    const { steps } = data;
    const place = (index) => (steps[index] ? `slice ${steps[index].t}` : "end");
    this.transport = new Transport(steps.length + 1, (index) => this.draw(index), data.slices > 1 ? { place } : {});
    const compare = html("input", { type: "checkbox", onchange: () => this.compare(compare.checked) });
    const extras = [
      data.out_of > data.slices && html("span", { class: "place" }, `(the first ${data.slices} of ${data.out_of} slices are played)`),
      data.slices > 1 && textButton("Next slice", () => this.nextSlice()),
      data.can_compare && html("label", {}, compare, "Beside the same trial without the schedule"),
    ];
    this.transport.element.append(...extras.filter(Boolean));
    this.caption = html("p", { class: "says", "aria-live": "polite" });
    this.ledger = html("div", { class: data.rows.length <= 3 ? "ledger short" : "ledger", tabindex: 0 });
    this.tree = new GraphPanel(scenes);
    this.dice = html("div", { class: "dice" });
    this.reasons = html("div", { class: "reasons" });
    const shape = data.rows.length <= STACKED_UP_TO ? "stacked" : "beside";
    this.element = html("div", { class: "exhibit trial" }, this.transport.element, this.caption,
      html("div", { class: `trial-parts ${shape}` }, this.ledger, this.tree.element, this.dice, this.reasons), this.key());
    this.lay();
  }

  begin() {
    this.transport.go(this.data.start);
  }

  key() {
    const { rows, steps, runs } = this.data;
    const used = CELL_KEY.filter(([, , has]) => steps.some((step) => has(step, runs.includes("scheduled"))));
    return html("div", { class: "key" }, used.map(([look, meaning]) => html("span", {}, html("i", { class: `like-${look}` }), meaning)),
      rows.some((row) => row.role) && html("span", {}, html("b", {}, "blue name"), ": of interest"));
  }

  compare(both) {
    this.runs = both ? ["unscheduled", "scheduled"] : ["scheduled"];
    this.lay();
    this.draw(this.transport.index);
  }

  nextSlice() {
    const { steps } = this.data;
    const later = steps.findIndex((step) => step.t > (steps[this.transport.index]?.t ?? Infinity));
    this.transport.seek(later < 0 ? steps.length : later);
  }

  /** A row per variable and a column per slice, once for each run. */
  lay() {
    const { rows, slices, steps, weights } = this.data;
    const times = Array.from({ length: slices }, (_, t) => t);
    const across = (make) => this.runs.map((run) => [html("td", { class: "gap" }), times.map((t) => make(run, t))]);
    const order = new Map(steps.map((step, index) => [`${step.t} ${step.row}`, index]));
    const ruled = this.runs.length === 1 && this.runs[0] === "scheduled" && rows.some((row) => row.rules.some(Boolean));
    Object.assign(this, { cells: [], weightCells: [], titles: {} });
    this.ruleHeading = html("td", { class: "rule" });
    this.ruleCells = rows.map(() => html("td", { class: "rule" }));
    const cell = (run, t, row) => {
      const index = order.get(`${t} ${row}`);
      const element = html("td", { "data-run": run, "data-t": t, "data-name": rows[row].name, onclick: () => this.transport.seek(index) });
      this.cells.push({ element, run, index });
      return element;
    };
    const weightCell = (run, t) => {
      this.weightCells.push({ element: html("td", { class: "weight", "data-run": run }), run, t });
      return this.weightCells.at(-1).element;
    };
    const title = (run) => [html("td", {}), (this.titles[run] = html("th", { colspan: slices, class: "run" }))];
    this.ledger.replaceChildren(html("table", {},
      html("thead", {},
        html("tr", {}, html("td", {}), this.runs.map(title), ruled && html("td", {})),
        slices > 1 && html("tr", {}, html("td", {}), across((_, t) => html("th", {}, `slice ${t}`)), ruled && this.ruleHeading)),
      html("tbody", {}, rows.map(({ name, role }, row) => html("tr", {},
        html("th", { class: role, scope: "row" }, name), across((run, t) => cell(run, t, row)), ruled && this.ruleCells[row]))),
      weights && html("tfoot", {}, html("tr", {}, html("th", { scope: "row" }, "weight"), across(weightCell), ruled && html("td", {})))));
  }

  draw(now) {
    const { steps, endings } = this.data;
    const step = steps[now];
    const [scheduled, unscheduled] = ["scheduled", "unscheduled"].map((run) => this.runs.includes(run));
    this.element.dataset.step = now;
    this.fillLedger(now, step);
    const idle = !step || (step.skip && !unscheduled);
    this.tree.element.classList.toggle("idle", idle);
    this.element.classList.toggle("skipping", Boolean(step && idle));
    if (step && idle) this.showReaders(step.readers);
    const { graph } = step ?? steps.at(-1);
    this.tree.element.classList.toggle("undrawn", !graph);
    if (graph) this.tree.show({ ...graph, marks: idle ? {} : { ...graph.marks, "blank-passed": scheduled ? graph.marks["blank-passed"] : [] } });
    else this.tree.remark.textContent = "This network has too many trees to draw them all here. The Network page shows each.";
    this.dice.replaceChildren(...(idle ? [] : drawDice(step)));
    let words = [endings[this.runs.join(" ")]];
    if (step?.skip && scheduled) words = [step.skip, unscheduled && `Without the schedule, ${this.data.rows[step.row].name} is drawn and comes out “${step.values.unscheduled}”.`];
    else if (step) words = [step.says, scheduled && step.kept, scheduled && step.passes];
    this.caption.textContent = words.filter(Boolean).join(" ");
  }

  /** In place of the tree of a skipped variable, which is not walked. */
  showReaders(graphs) {
    this.readers = graphs.map((_, index) => this.readers[index] ?? new GraphPanel(this.scenes));
    this.reasons.replaceChildren(...this.readers.map((panel) => panel.element));
    graphs.forEach((graph, index) => this.readers[index].show(graph));
  }

  fillLedger(now, step) {
    const { rows, steps, weights } = this.data;
    const { t: current } = step ?? steps.at(-1);
    this.ruleHeading.textContent = `the schedule in slice ${current}`;
    this.ruleCells.forEach((cell, row) => (cell.textContent = rows[row].rules[Math.min(current, 1)]));
    const among = (places, { t, row }) => places?.some(([s, r]) => s === t && r === row);
    const draws = { scheduled: 0, unscheduled: 0 };
    for (const { element, run, index } of this.cells) {
      const own = steps[index];
      const value = own.values[run];
      const skipping = run === "scheduled" && step?.skip;
      if (index <= now && value !== null && !own.given) draws[run] += 1;
      element.textContent = element.title = index <= now || own.given ? value ?? "" : "";
      element.className = "cell";
      const looks = {
        given: own.given,
        skipped: index <= now && value === null,
        current: index === now,
        read: among(skipping ? step.decided_by : step?.reads, own),
        passed: value === null && !skipping && among(step?.passed, own),
      };
      for (const [look, on] of Object.entries(looks)) element.classList.toggle(look, Boolean(on));
      if (index === now) this.reveal(element);
    }
    for (const { element, run, t } of this.weightCells) {
      element.textContent = !step || t < step.t ? weights[run][t] : t === step.t ? step.weight : "";
    }
    for (const run of this.runs) {
      const name = this.data.runs.includes("scheduled") ? RUN_NAMES[run] : "One trial";
      this.titles[run].replaceChildren(name, html("span", {}, `${draws[run]} ${draws[run] === 1 ? "draw" : "draws"}`));
    }
  }

  /** Scrolls the table alone, and never the page. */
  reveal(cell) {
    const [inner, outer] = [cell, this.ledger].map((element) => element.getBoundingClientRect());
    if (inner.top < outer.top + 70 || inner.bottom > outer.bottom - 40) this.ledger.scrollTop += inner.top - outer.top - outer.height / 2;
    if (inner.left < outer.left || inner.right > outer.right) this.ledger.scrollLeft += inner.left - outer.left - outer.width / 2;
  }
};

/** The leaf as a strip from 0 to 1, with the random number on it, or else the sum for the weight. */
function drawDice({ chances, picked, number, sum, dice_title }) {
  const parts = chances.map(({ label, length, text }, index) =>
    html("span", { class: index === picked && "taken", style: `width: ${100 * length}%`, title: `${label} ${text}` },
      length >= 0.12 && `${label}\n${text}`));
  // An observed value may be too unlikely to hold its own label, so the needle names it.
  const { label, length, text } = chances[picked];
  const before = chances.slice(0, picked).reduce((total, chance) => total + chance.length, 0);
  const [at, says] = number === null ? [before + length / 2, `${label} ${text}`] : [number, sum];
  const needle = html("div", { class: "needle", style: `--at: ${100 * at}%` }, html("b", {}, says));
  return [
    html("h3", {}, dice_title),
    html("div", { class: number === null ? "strip weighed" : "strip" }, html("div", {}, parts), needle),
    html("div", { class: "ends" }, html("span", {}, "0"), html("span", {}, "1")),
    number === null ? html("p", { class: "sum" }, sum) : "",
  ];
}

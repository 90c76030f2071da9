// Draws lessons/exhibits.py: dials, and for each setting of them a caption and some panels.

import { equationOf } from "../equation/equation.js";
import { html } from "../shared/dom.js";
import { Stage } from "../shared/stage.js";
import { PLAY_BEAT, Transport } from "./play-buttons.js";

export const EXHIBITS = {}; // by kind: a class with constructor(data, scenes), element, begin() and perhaps a transport
const LARGEST_EXHIBIT = 3.2; // the scale of a tiny picture
const CROWD = { sides: 24, gaps: 46, widest: 96, closest: 8 }; // pixels

export const textButton = (label, onclick, more = {}) => html("button", { type: "button", onclick, ...more }, label);

export class GraphPanel {
  constructor(scenes) {
    this.scenes = scenes;
    this.stage = new Stage({ largest: LARGEST_EXHIBIT });
    this.remark = html("p", { class: "remark" });
    this.element = html("div", { class: "panel graph-panel" }, this.stage.element, this.remark);
  }

  show({ picture, marks, remark, look, whole }) {
    this.stage.whole = whole;
    this.remark.textContent = remark;
    this.remark.className = `remark ${look}`;
    const scene = this.scenes[picture];
    const looks = { ...scene.marks };
    for (const [look, keys] of Object.entries(marks)) for (const key of keys) looks[key] = [...(looks[key] ?? []), look];
    this.stage.show({ ...scene, marks: looks });
  }
}

/** A panel that is simply drawn afresh. */
class PlainPanel {
  constructor() {
    this.element = html("div", { class: "panel plain-panel", tabindex: 0 });
    new ResizeObserver(() => this.sizeDots()).observe(this.element);
  }

  /** A crowd's dots are as large as they can be, if the panel is to hold its capacity. */
  sizeDots() {
    if (!this.capacity) return;
    const words = [...this.element.querySelectorAll("h3, p")].reduce((sum, each) => sum + each.offsetHeight, 0);
    const [width, height] = [this.element.clientWidth - CROWD.sides, this.element.clientHeight - CROWD.gaps - words];
    let spacing = CROWD.widest; // a second group may leave one row part empty
    while (spacing > CROWD.closest && Math.floor(width / spacing) * (Math.floor(height / spacing) - 1) < this.capacity) spacing -= 1;
    this.element.style.setProperty("--dot", `${spacing - 2}px`);
  }

  show(panel) {
    const draw = { Bars: drawBars, Crowd: drawCrowd, Table: drawTable }[panel.kind];
    this.element.replaceChildren(html("h3", {}, panel.title), draw(panel));
    this.capacity = panel.kind === "Crowd" && panel.capacity;
    this.sizeDots();
  }
}

function drawBars({ bars, full, key }) {
  const part = ([length, look]) => html("i", { class: look, style: `width: ${(100 * length) / full}%` });
  const drawn = bars.map(({ label, length, text, look, further }) =>
    html("div", { class: "amount" },
      html("span", {}, label), html("b", {}, text),
      html("div", {}, [[length, look], ...further].map(part))));
  return html("div", { class: bars.length > 5 ? "amounts many" : "amounts" }, drawn,
    key.length > 0 && html("p", { class: "key" }, key.map(([look, meaning]) => html("span", {}, html("i", { class: look }), meaning))));
}

function drawCrowd({ groups }) {
  const dots = ({ count, area }) => Array.from({ length: count }, () => html("i", { style: `scale: ${Math.sqrt(area)}` }));
  return html("div", { class: "crowd" }, groups.map((group) =>
    html("div", { class: group.look }, html("p", {}, html("b", {}, group.count), " ", group.label), html("div", {}, dots(group)))));
}

function drawTable({ headings, rows, lit }) {
  const cells = (tag, texts) => texts.map((text) => html(tag, {}, text));
  return html("table", { class: "listing", style: `--rows: ${rows.length}` }, html("tr", {}, cells("th", headings)),
    rows.map((row, index) => html("tr", { class: lit.includes(index) && "chosen" }, cells("td", row))));
}

/** Each style returns its element, and a function that shows the dial's position. */
const DIALS = {
  buttons({ label, options }, turn) {
    const buttons = options.map((option, index) => textButton(option, () => turn(index)));
    const point = (at) => buttons.forEach((button, index) => button.setAttribute("aria-pressed", index === at));
    return [html("div", { class: "dial", role: "group", "aria-label": label }, html("span", {}, label), buttons), point];
  },

  slider({ label, options }, turn) {
    const input = html("input", { type: "range", min: 0, max: options.length - 1, "aria-label": label, oninput: () => turn(+input.value) });
    const value = html("b", {});
    const point = (at) => {
      input.value = at;
      input.setAttribute("aria-valuetext", (value.textContent = options[at]));
    };
    return [html("label", { class: "dial" }, html("span", {}, label), input, value), point];
  },

  rows({ label, options, headings }, turn) {
    const rows = options.map(([first, ...rest], index) => html("tr", { onclick: () => turn(index) },
      html("td", {}, textButton(first)), rest.map((cell) => html("td", { "data-says": cell }, cell))));
    const point = (at) => rows.forEach((row, index) => row.classList.toggle("chosen", index === at));
    const head = html("tr", {}, headings.map((heading) => html("th", {}, heading)));
    return [html("div", { class: "cases" }, html("table", { class: "listing", "aria-label": label }, head, rows)), point];
  },
};

EXHIBITS.Explorable = class {
  constructor(data, scenes) {
    Object.assign(this, { data, scenes, panels: [], setting: data.dials.map((dial) => dial.start), pointers: [] });
    this.caption = html("p", { class: "says", "aria-live": "polite" });
    this.below = html("div", { class: "below" });
    this.row = html("div", { class: "panels", tabindex: 0 });
    const dials = data.dials.map((dial, which) => {
      const turn = (index) => {
        this.setting[which] = index;
        this.draw();
      };
      if (dial.style === "steps") return (this.transport = new Transport(dial.options.length, turn, { beat: 2 * PLAY_BEAT })).element;
      const [element, point] = DIALS[dial.style](dial, turn);
      this.pointers.push(() => point(this.setting[which]));
      return element;
    });
    this.element = html("div", { class: "exhibit" }, html("div", { class: "dials" }, dials), this.caption, this.row, this.below);
  }

  /** Graphs are measured as they are drawn, so this waits until the element is on the page. */
  begin(setting = []) {
    Object.assign(this.setting, setting);
    if (this.transport) this.transport.go(this.setting[0]);
    else this.draw();
  }

  /** Lights the leaf that holds a term of an equation, or none. */
  pointAt(leaf) {
    const [holder, key] = leaf?.split(" ") ?? [];
    this.panels.forEach((panel, index) => panel.stage?.light(index === +holder ? [key] : []));
  }

  draw() {
    const { dials, views, columns } = this.data;
    const view = views[dials.reduce((index, dial, which) => index * dial.options.length + this.setting[which], 0)];
    for (const point of this.pointers) point();
    this.caption.textContent = view.caption;
    const line = (equation) => equationOf(equation, (leaf) => this.pointAt(leaf));
    this.below.replaceChildren(...view.below.map((each) =>
      html("p", {}, html("b", {}, `${each.name}. `), each.kind === "Formula" ? each.lines.map(line) : each.text)));
    const kinds = view.panels.map((panel) => (panel.kind === "Graph" ? GraphPanel : PlainPanel));
    const panels = kinds.map((Kind, index) => (this.panels[index] instanceof Kind ? this.panels[index] : new Kind(this.scenes)));
    if (panels.length !== this.panels.length || panels.some((panel, index) => panel !== this.panels[index])) {
      this.row.replaceChildren(...panels.map((panel) => panel.element));
    }
    this.panels = panels;
    const across = view.columns || columns || panels.length;
    const leads = panels.length % across === 1;
    this.row.classList.toggle("led", leads);
    const widths = view.panels.slice(+leads, +leads + across).map((panel) => `minmax(0, ${panel.share}fr)`);
    this.row.style.setProperty("--columns", widths.join(" "));
    this.row.style.setProperty("--heights", view.heights.map((height) => `minmax(150px, ${height}fr)`).join(" "));
    panels.forEach((panel, index) => panel.show(view.panels[index]));
  }
};

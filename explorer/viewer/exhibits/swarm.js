// A few dozen trials as rows of dots, each with an area in proportion to its weight. It draws lessons/particles.py.

import { html, svg } from "../shared/dom.js";
import { EXHIBITS } from "./exhibits.js";
import { Transport } from "./play-buttons.js";

const SWARM = { left: 14, top: 44, foot: 74, dot: 4.6, least: 0.7, beat: 700 };

EXHIBITS.Swarm = class {
  constructor(data) {
    this.data = data;
    const count = data.observed.length;
    this.transport = new Transport(count, () => this.draw(), { beat: SWARM.beat, place: (t) => `slice ${t}` });
    this.caption = html("p", { class: "says", "aria-live": "polite" });
    this.canvases = data.runs.map((run) => svg("svg", { role: "img", "aria-label": run.title }));
    this.counts = data.runs.map(() => html("b", {}));
    const panels = data.runs.map((run, index) => html("div", { class: "panel swarm" },
      html("h3", {}, run.title, html("span", {}, "effective sample size ", this.counts[index], ` of ${run.shares[0].length}`)),
      html("div", {}, this.canvases[index])));
    const key = data.legend.map((meaning, value) => html("span", { class: `hue${value}` }, html("i", {}), meaning));
    this.element = html("div", { class: "exhibit" }, count > 1 ? [this.transport.element] : [], this.caption,
      html("div", { class: "panels", style: `--columns: repeat(${panels.length}, minmax(0, 1fr))` }, panels),
      html("div", { class: "key" }, key, html("span", {}, "a row is a trial; a dot's area is its share of the weight")));
    new ResizeObserver(() => this.draw()).observe(this.canvases[0].parentNode);
  }

  begin() {
    this.transport.go(this.data.start);
  }

  draw() {
    const now = this.transport.index;
    this.element.dataset.step = now;
    this.caption.textContent = this.data.captions[now];
    this.data.runs.forEach((run, index) => {
      this.counts[index].textContent = Math.round(run.counting[now]);
      this.canvases[index].replaceChildren(...this.marks(run, now, this.canvases[index].parentNode));
    });
  }

  marks({ shares, values, ancestors, counting }, now, { clientWidth, clientHeight }) {
    const { observed } = this.data;
    const trials = shares[0].length;
    const [column, floor] = [(clientWidth - 2 * SWARM.left) / observed.length, clientHeight - 18];
    const line = (clientHeight - SWARM.top - SWARM.foot) / trials;
    if (column <= 0 || line <= 0) return [];
    const x = (t) => SWARM.left + (t + 0.5) * column;
    const y = (trial) => SWARM.top + (trial + 0.5) * line;
    const label = (text, at, height, more) => svg("text", { x: at, y: height, ...more }, text);
    const ahead = shares[0].map((_, trial) => `M${x(now)} ${y(trial)}H${x(observed.length - 1)}`).join("");
    const [threads, dots, labels] = [[svg("path", { class: "ahead", d: ahead })], [], []];
    observed.forEach((seen, t) => {
      if (observed.length > 1) labels.push(label(t, x(t), 12, { class: t === now && "now" }));
      if (seen.length * 6 <= column + 2) labels.push(label(seen, x(t), 28, { class: "seen" }));
      if (t > now) return;
      shares[t].forEach((share, trial) => {
        const from = ancestors[t][trial];
        if (t) threads.push(svg("path", { class: from === trial ? "thread" : "thread copy", d: `M${x(t - 1)} ${y(from)}L${x(t)} ${y(trial)}` }));
        const r = Math.max(SWARM.least, SWARM.dot * Math.sqrt(share * trials));
        const tip = svg("title", {}, `Trial ${trial} holds ${(100 * share).toPrecision(2)}% of the weight`);
        dots.push(svg("circle", { cx: x(t), cy: y(trial), r, class: `hue${values[t][trial]}` }, tip));
      });
      const height = (32 * counting[t]) / trials;
      labels.push(svg("rect", { x: x(t) - 7, y: floor - height, width: 14, height }), label(Math.round(counting[t]), x(t), floor - height - 4));
    });
    return [...threads, ...dots, ...labels, label("effective sample size", clientWidth / 2, clientHeight - 3)];
  }
};

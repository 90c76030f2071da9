// The evidence bar: what is observed and how likely it was, and for a dynamic network a timeline.

import { html, icon, iconButton, svg } from "../shared/dom.js";

class Timeline {
  constructor(send) {
    this.label = html("span", { class: "slice" });
    this.columns = svg("svg", { preserveAspectRatio: "none", "aria-hidden": "true" });
    this.follows = html("span", { class: "follows" });
    // An unseen slider lies over the columns, so that they can be dragged and have keys.
    this.slider = html("input", {
      type: "range", min: 0, "aria-label": "Slice",
      oninput: () => this.mark(this.slider.valueAsNumber),
      onchange: () => this.pick(this.slider.valueAsNumber),
    });
    const mode = (label, smooth, title) =>
      html("button", { type: "button", title, onclick: () => send({ smooth }) }, label);
    this.modes = [
      mode("Filtered", false, "Each slice uses the observations up to it: what could be known at the time."),
      mode("Smoothed", true, "Each slice uses all the observations, later ones too: what is known with hindsight."),
    ];
    const step = (by) => () => this.pick(this.slider.valueAsNumber + by);
    this.send = send;
    this.element = html("div", { class: "timeline" },
      iconButton("back", "Previous slice", step(-1)), this.label, iconButton("next", "Next slice", step(1)),
      html("div", { class: "strip" }, this.columns, this.follows, this.slider),
      html("div", { class: "modes" }, this.modes));
  }

  update({ t, slices, stride, heights, others, observed, follows, smooth }) {
    const count = Math.ceil(slices / stride);
    const gap = count > 80 ? 0 : 0.08;
    const column = (kind, index, y, height) =>
      svg("rect", { class: kind, x: index + gap, width: 1 - 2 * gap, y, height });
    this.cursor = svg("rect", { class: "cursor", width: 1, y: 0, height: 1.2 });
    this.columns.setAttribute("viewBox", `0 0 ${count} 1.2`);
    this.columns.replaceChildren(
      ...Array.from({ length: count }, (_, index) => column("track", index, 0, 1)),
      ...heights.map((p, index) => column("chance", index, 1 - p, p)),
      svg("path", { class: "other", d: others.map((p, index) => `M${index + gap} ${1 - p}h${1 - 2 * gap}`).join("") }),
      ...observed.map((index) => column("seen", index, 1.08, 0.12)),
      this.cursor);
    this.follows.textContent = `${follows}, ${smooth ? "with hindsight" : "as known at the time"}`;
    const lines = others.length ? ` Columns are ${smooth ? "smoothed, and lines filtered" : "filtered, and lines smoothed"}.` : "";
    this.element.classList.toggle("both", others.length > 0);
    this.slider.title = `${follows} in each slice.${lines} A mark below a slice means that it has observations.`;
    this.slider.max = slices - 1;
    this.slider.style.setProperty("--slices", slices);
    this.stride = stride;
    // A reply to an earlier key must not pull the slider back.
    if (this.awaited === t || performance.now() > (this.awaitedUntil ?? 0)) this.mark(t);
    else this.mark(this.slider.valueAsNumber);
    this.modes[0].parentElement.style.display = smooth === null ? "none" : "";
    this.modes.forEach((button, index) => button.setAttribute("aria-pressed", smooth === (index === 1)));
  }

  mark(t) {
    this.slider.value = t;
    this.label.textContent = `Slice ${t.toLocaleString("en")}`;
    this.cursor.setAttribute("x", Math.floor(t / this.stride));
  }

  pick(t) {
    if (t < 0 || t > this.slider.max) return;
    [this.awaited, this.awaitedUntil] = [t, performance.now() + 1000];
    this.mark(t);
    this.send({ slice: t });
  }
}

export default class EvidenceBar {
  constructor(send) {
    this.send = send;
    this.chips = html("div", { class: "chips" });
    this.likelihood = html("span", { class: "likelihood" });
    this.timeline = new Timeline(send);
    this.element = html("div", { class: "evidence", role: "group", "aria-label": "Evidence", "data-ready": "" },
      this.timeline.element, this.chips, this.likelihood);
  }

  update({ chips, hint, likelihood, timeline }) {
    const outer = document.querySelector(".st-key-observations button");
    const focused = [...this.chips.children].indexOf(this.chips.querySelector(":focus"));
    this.chips.replaceChildren(...chips.map((chip) => this.chip(chip)));
    if (focused >= 0) (this.chips.children[focused] ?? this.chips.lastChild ?? outer)?.focus({ preventScroll: true });
    if (!chips.length) this.chips.append(html("span", { class: "hint", title: hint }, hint));
    this.likelihood.textContent = likelihood?.text ?? "";
    this.likelihood.title = likelihood?.tip ?? "";
    this.timeline.element.hidden = !timeline;
    if (timeline) this.timeline.update(timeline);
  }

  chip({ text, clear, conflicts }) {
    return html("button", {
      type: "button", class: conflicts ? "chip conflicts" : "chip", title: conflicts ? `Clear ${text}, which conflicts with other evidence` : `Clear ${text}`,
      "aria-label": `Clear ${text}`, onclick: () => this.send({ clear }),
    }, text, icon("close"));
  }
}

// The Network page: the graph, with a tree and its table beside it. Each can be resized or put away.

import { html, iconButton } from "../shared/dom.js";
import { Stage } from "../shared/stage.js";
import { Sheets } from "../sheets/sheets.js";
import { InView } from "./in-view.js";

const PANEL_NAMES = { inView: "In view", graph: "Network", tree: "Tree", sheets: "Table and arcs" };
const USUAL_SHARES = { across: 0.62, down: 0.64 };
const LEAST_SHARE = 0.15;

export default class Desk {
  constructor(send) {
    this.send = send;
    const stageFor = (source) => new Stage({
      onClick: (click) => send({ click, source }),
      onSave: (kind, layout) => send({ save: { kind, layout, source, at: Date.now() } }),
    });
    this.panels = { inView: new InView(send), graph: stageFor("graph"), tree: stageFor("tree"), sheets: new Sheets(send) };
    const { inView, graph, tree, sheets } = this.panels;
    this.about = html("span", { class: "remark about", onclick: () => this.about.classList.toggle("open") });
    this.keeper = html("button", { type: "button", class: "link", onclick: () => this.keepInView() });
    this.keeper.title = "Make it a variable of interest, whose values stay ranked beside the graph";
    graph.badge.after(this.about, this.keeper);
    this.note = html("p", { class: "note", tabindex: 0, role: "note" });
    tree.bar.after(this.note);
    const link = (label, open, title) => html("button", { type: "button", class: "link", title, onclick: () => send({ open }) }, label);
    this.why = link("Why?", "why", "Rank the leaves that move this variable's bars most, under Sensitivity");
    this.expect = link("Expect…", "expect", "Say what this variable's bars should be under the present evidence");
    this.effects = html("button", { type: "button", class: "link", onclick: () => this.toggleEffects() });
    this.effects.title = "How far each observation moved this variable's bars";
    this.keeper.after(this.effects);
    tree.badge.after(link("Edit", "edit", "Change this tree or its picked leaf, under Build and debug"), this.why, this.expect);
    this.meaning = html("div", { class: "meaning", role: "status" });
    this.callout = html("div", { class: "callout", role: "status" });
    graph.area.after(this.meaning, this.callout);
    for (const [name, panel] of Object.entries(this.panels)) {
      panel.tools.append(iconButton("close", `Put away ${PANEL_NAMES[name].toLowerCase()}`, () => this.putAway(name, true)));
    }
    this.grips = { across: this.grip("across", "Resize the network"), down: this.grip("down", "Resize the tree") };
    this.side = html("div", { class: "beside" }, tree.element, this.grips.down, sheets.element);
    this.rail = html("div", { class: "rail" });
    this.element = html("div", { class: "desk" }, inView.element, graph.element, this.grips.across, this.side, this.rail);
  }

  update(data) {
    this.nothingInView = !data.inView.length;
    if (!this.rearranged) this.adopt(data.panels ?? {}); // what was kept may arrive after the first picture
    this.panels.inView.element.hidden = this.nothingInView || this.away.has("inView");
    this.panels.inView.update(data.inView);
    this.keepable = data.keepable;
    this.keeper.textContent = `Keep ${data.keepable} in view`;
    this.keeper.hidden = data.keepable === null;
    this.note.textContent = data.note;
    this.note.hidden = !data.note;
    this.about.textContent = this.about.title = data.about;
    this.why.hidden = !data.hasSensitivity;
    this.expect.hidden = data.expectable === null;
    this.listsEffects = data.listsEffects;
    this.effects.hidden = data.listsEffects === null;
    this.effects.textContent = data.listsEffects ? "Hide what moved it" : `What moved ${data.expectable}?`;
    this.showMeaning(data.meaning);
    this.showArc(data.arc);
    this.panels.graph.show(data.graph);
    this.panels.tree.show(data.tree);
    this.panels.sheets.update(data);
  }

  toggleEffects() {
    const effects = !this.listsEffects;
    if (!effects || !this.away.delete("inView")) return this.send({ effects });
    this.arrange();
    this.keep({ effects });
  }

  showMeaning(meaning) {
    this.meaning.hidden = !meaning;
    if (!meaning || meaning.text === this.meaningText) return;
    this.meaningText = meaning.text;
    const expect = html("button", { type: "button", onclick: () => this.send({ expectSign: true }) }, meaning.expect);
    this.meaning.replaceChildren(html("span", { tabindex: 0 }, meaning.text), meaning.expect ? expect : "");
  }

  keepInView() {
    this.panels.graph.canvas.focus({ preventScroll: true });
    if (!this.away.delete("inView")) return this.send({ keep: this.keepable });
    this.arrange();
    this.keep({ keep: this.keepable });
  }

  /** What was kept comes back from the browser's storage, so it may be anything. */
  adopt(kept) {
    this.shares = { ...USUAL_SHARES };
    for (const way of Object.keys(USUAL_SHARES)) if (Number.isFinite(kept[way])) this.share(way, kept[way]);
    this.away = new Set(Object.keys(PANEL_NAMES).filter((name) => Array.isArray(kept.away) && kept.away.includes(name)));
    this.arrange();
  }

  showArc(arc) {
    this.callout.hidden = !arc;
    if (!arc || arc.text === this.arcText) return;
    this.arcText = arc.text;
    this.callout.classList.toggle("refused", !arc.reversible);
    const step = html("button", { type: "button", class: "primary", onclick: () => this.send({ stepThrough: true }) }, "Step through its reversal");
    this.callout.replaceChildren(html("span", {}, arc.text), arc.reversible ? step : "",
      iconButton("close", "Close this note on the arc", () => this.send({ dropArc: true })));
  }

  grip(way, label) {
    const grip = html("div", { class: `grip ${way}`, role: "separator", tabindex: 0, "aria-label": label, title: "Drag to resize, or double-click to reset" });
    const settle = (share) => {
      this.share(way, share);
      this.arrange();
      this.keep();
    };
    grip.addEventListener("pointerdown", (event) => {
      this.rearranged = true;
      grip.setPointerCapture(event.pointerId);
    });
    grip.addEventListener("pointermove", (event) => {
      if (!grip.hasPointerCapture(event.pointerId)) return;
      const box = grip.parentElement.getBoundingClientRect();
      this.share(way, way === "across" ? (event.clientX - box.left) / box.width : (event.clientY - box.top) / box.height);
      this.arrange();
    });
    grip.addEventListener("pointerup", () => this.keep());
    grip.addEventListener("dblclick", () => settle(USUAL_SHARES[way]));
    grip.addEventListener("keydown", (event) => {
      const step = { ArrowLeft: -1, ArrowUp: -1, ArrowRight: 1, ArrowDown: 1 }[event.key];
      if (!step) return;
      event.preventDefault();
      settle(this.shares[way] + 0.04 * step);
    });
    return grip;
  }

  share(way, share) {
    this.shares[way] = Math.min(1 - LEAST_SHARE, Math.max(LEAST_SHARE, share));
  }

  putAway(name, away) {
    this.away[away ? "add" : "delete"](name);
    this.arrange();
    this.keep();
    (away ? this.rail : this.panels[name].tools).lastElementChild.focus({ preventScroll: true });
  }

  arrange() {
    const { away } = this;
    for (const [name, panel] of Object.entries(this.panels)) panel.element.hidden = away.has(name);
    this.panels.inView.element.hidden ||= this.nothingInView;
    this.side.hidden = away.has("tree") && away.has("sheets");
    this.grips.across.hidden = away.has("graph") || this.side.hidden;
    this.grips.down.hidden = away.has("tree") || away.has("sheets");
    for (const [way, share] of Object.entries(this.shares)) {
      this.element.style.setProperty(`--${way}`, share);
      this.grips[way].setAttribute("aria-valuenow", Math.round(100 * share));
    }
    this.rail.replaceChildren(...[...away].map((name) =>
      html("button", { type: "button", title: "Bring it back", onclick: () => this.putAway(name, false) }, PANEL_NAMES[name])));
  }

  keep(also = {}) {
    this.rearranged = true;
    this.send({ ...also, panels: { ...this.shares, away: [...this.away] } });
  }
}

// What each reversal of an integration costs: the leaves of its two new trees, against table rows.

import { html } from "../shared/dom.js";

/** @typedef {{ owner: string, leaves: string, computed: string, rows: string, share: number }} NewTree */
/** @typedef {{ arc: string, trees: NewTree[] }} Cost */

export default class Costs {
  /** @param {(event: object) => void} send */
  constructor(send) {
    this.send = send;
    this.element = html("div", { class: "costs", tabindex: 0, role: "group", "aria-label": "The reversals, in order", "data-ready": "" });
  }

  /** @param {{ reversals: Cost[] }} data */
  update({ reversals }) {
    const headings = ["new tree of", "leaves", "computed", "table rows", "share"];
    this.element.replaceChildren(html("table", {},
      html("thead", {}, html("tr", {}, headings.map((heading) => html("th", { scope: "col" }, heading)))),
      reversals.map((reversal, index) => this.rowsOf(reversal, index))));
  }

  /**
   * @param {Cost} reversal
   * @param {number} index
   */
  rowsOf({ arc, trees }, index) {
    const open = html("button", { type: "button", onclick: () => this.send({ stepThrough: index }) }, "Step through");
    const heading = html("th", { scope: "rowgroup", colspan: 5 }, html("div", {}, `${index + 1}. ${arc}`, open));
    return html("tbody", {}, html("tr", {}, heading), trees.map(({ owner, leaves, computed, rows, share }) =>
      html("tr", {}, html("td", {}, owner), html("td", { class: "leaves" }, leaves), html("td", {}, computed), html("td", {}, rows),
        html("td", { class: "share", style: `--share: ${100 * share}%`, title: `${Math.round(100 * share)}% of the rows` }))));
  }
}

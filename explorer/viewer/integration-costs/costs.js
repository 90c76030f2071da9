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
    const headings = ["reversal", "new tree of", "leaves", "computed", "table rows"];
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
    const first = html("th", { scope: "rowgroup", rowspan: trees.length }, html("p", {}, `${index + 1}. ${arc}`), open);
    return html("tbody", {}, trees.map(({ owner, leaves, computed, rows, share }, place) =>
      html("tr", {}, !place && first, html("td", {}, owner),
        html("td", { class: "share", style: `--share: ${100 * share}%` }, leaves), html("td", {}, computed), html("td", {}, rows))));
  }
}

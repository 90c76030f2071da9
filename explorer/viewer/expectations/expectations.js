// The expectations, each with its verdict. Under the picked one stand the leaves that could mend it.

import { html } from "../shared/dom.js";

/**
 * @typedef {{ status: string, text: string, found: string, note: string, picked: boolean }} Row
 * @typedef {{ leaf: string, change: string, mends: string, picked: boolean }} Repair
 */

export default class Expectations {
  /** @param {(event: object) => void} send */
  constructor(send) {
    this.send = send;
    this.picked = -1;
    this.element = html("div", { class: "expectations", "data-ready": "" });
  }

  /** @param {{ rows: Row[], advice: string, repairs: Repair[] }} data */
  update({ rows, advice, repairs }) {
    const focused = this.element.querySelector(":focus")?.dataset.key;
    const sections = rows.map((row, index) => html("section", { class: row.status.toLowerCase() },
      this.row(row, index),
      row.picked && advice && html("div", { class: "repairs" },
        html("p", {}, advice), repairs.map((repair, place) => this.repair(repair, place)))));
    this.element.replaceChildren(...sections);
    this.element.querySelector(`[data-key="${focused}"]`)?.focus({ preventScroll: true });
    const picked = rows.findIndex((row) => row.picked);
    if (picked !== this.picked) sections[picked]?.scrollIntoView({ block: "nearest" });
    this.picked = picked;
  }

  /**
   * @param {Row} row
   * @param {number} index
   */
  row({ status, text, found, note, picked }, index) {
    return this.button({ pick: index }, picked,
      html("span", { class: "place" }, String(index + 1)),
      html("span", { class: "status" }, status),
      html("span", { class: "claim" }, html("b", {}, text), html("span", {}, found), note && html("i", {}, note)));
  }

  /**
   * @param {Repair} repair
   * @param {number} index
   */
  repair({ leaf, change, mends, picked }, index) {
    return this.button({ repair: index }, picked,
      html("span", { class: "claim" }, leaf), html("span", { class: "change" }, change), html("span", { class: "mends" }, mends));
  }

  /**
   * @param {Record<string, number>} event
   * @param {boolean} picked
   * @param {Element[]} parts
   */
  button(event, picked, ...parts) {
    const key = Object.entries(event).flat().join("-");
    return html("button", { type: "button", "data-key": key, "aria-pressed": String(picked), onclick: () => this.send(event) }, parts);
  }
}

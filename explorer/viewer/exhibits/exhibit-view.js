// Puts an exhibit of any kind on the page. Each kind's module adds itself to EXHIBITS.

import { onArrows } from "../player/keys.js";
import { html } from "../shared/dom.js";
import { EXHIBITS } from "./exhibits.js";
import "./swarm.js";
import "./trial.js";

/**
 * @typedef {object} Exhibit
 * @property {Element} element
 * @property {(setting?: number[]) => void} begin Draws it, once its element is on the page.
 * @property {{ nudge(by: number): boolean }} [transport]
 */

/**
 * @param {Element} into
 * @param {{ kind: string }} exhibit
 * @param {object[]} scenes The pictures, which the exhibit names by their place in this list.
 * @param {number[]} [setting] Of its dials, if not as they start.
 */
export function putExhibit(into, exhibit, scenes, setting) {
  const kinds = /** @type {Record<string, new (data: object, scenes: object[]) => Exhibit>} */ (EXHIBITS);
  const drawn = new kinds[exhibit.kind](exhibit, scenes);
  into.replaceChildren(drawn.element);
  drawn.begin(setting);
  return drawn;
}

/** One exhibit alone, on a page of the app. */
export default class ExhibitView {
  constructor() {
    this.id = "";
    this.element = html("div", { class: "showing", "data-ready": "" });
    onArrows(this.element, (by) => this.exhibit?.transport?.nudge(by));
  }

  /** @param {{ id: string, exhibit: { kind: string }, scenes: object[] }} data */
  update({ id, exhibit, scenes }) {
    if (id !== this.id) this.exhibit = putExhibit(this.element, exhibit, scenes);
    this.id = id;
  }
}

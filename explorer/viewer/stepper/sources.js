// The small trees beside a stepper: those from before a move, and those from after it.

import { html } from "../shared/dom.js";

/** @import { Stage } from "../shared/stage.js" */
/** @import { Scene } from "./types.js" */

export class Sources {
  /** @param {(index: number) => Stage} makeStage */
  constructor(makeStage) {
    this.makeStage = makeStage;
    /** @type {{ tab: HTMLElement, stage: Stage }[]} */
    this.panels = [];
    /** @type {Scene[]} */
    this.scenes = [];
    /** @type {string[]} */
    this.lit = [];
    this.chosen = this.lastBefore = 0;
    this.pinned = false;
    this.tabs = html("div", { class: "source-tabs" });
    this.trees = html("div", { class: "source-trees" });
    this.element = html("div", { class: "sources" }, this.tabs, this.trees);
  }

  /**
   * A sideways tree needs the whole width. Of upright ones, the first always stays in view.
   * @param {Scene[]} before
   * @param {Scene[]} after
   * @param {boolean} sideways
   */
  show(before, after, sideways) {
    this.scenes = [...before, ...after];
    this.pinned = !sideways && this.scenes.length > 1;
    this.lastBefore = Math.max(before.length - 1, this.pinned ? 1 : 0);
    if (this.scenes.length !== this.panels.length) this.lay();
    this.panels.forEach(({ tab }, index) => (tab.textContent = tab.title = this.scenes[index].name));
    this.choose(this.chosen);
  }

  lay() {
    this.panels = this.scenes.map((_, index) => this.panels[index] ?? {
      tab: html("button", { type: "button", onclick: () => this.choose(index) }),
      stage: this.makeStage(index),
    });
    this.tabs.replaceChildren(...this.panels.map(({ tab }) => tab));
    this.trees.replaceChildren(...this.panels.map(({ stage }) => stage.element));
    this.chosen = this.lastBefore;
  }

  /** @param {number} chosen */
  choose(chosen) {
    this.chosen = this.pinned ? chosen || this.chosen || 1 : chosen;
    this.panels.forEach(({ tab, stage }, index) => {
      const shown = index === this.chosen || (index === 0 && this.pinned);
      stage.element.hidden = !shown;
      tab.setAttribute("aria-pressed", String(shown));
      if (!shown) return;
      stage.show(this.scenes[index], []);
      stage.light(this.lit);
      stage.reveal(stage.layer.querySelector(".node.lit")?.dataset.key);
    });
  }

  /**
   * Singles out one leaf, and shows the tree that has it. A tree's keys all begin with its root's.
   * @param {string | null} key
   */
  point(key) {
    const has = (/** @type {string} */ id) => this.scenes.findIndex(({ svg }) => svg.includes(`id="${id}"`));
    const index = key === null ? -1 : [key, key.split("_")[0]].map(has).find((found) => found >= 0) ?? -1;
    if (index >= 0) this.choose(index);
    this.panels.forEach(({ stage }, own) => stage.light(own === index ? [key] : [], "pointed"));
    const { stage } = this.panels[index] ?? {};
    stage?.reveal(stage.layer.querySelector(".node.pointed")?.dataset.key);
  }

  /**
   * Lights the old leaves that a new leaf comes from. A tree from after the move gives way to them.
   * @param {string[]} keys
   */
  light(keys) {
    if (!keys.length && !this.lit.length) return;
    this.lit = keys;
    this.choose(keys.length ? Math.min(this.chosen, this.lastBefore) : this.chosen);
  }
}

// The row above a stepper: the player's buttons, the speed, the grain, the quiz and the counters.

import { html, icon, iconButton } from "../shared/dom.js";

/** @import { Data, Frame } from "./types.js" */

const SPEEDS = [0.5, 1, 2, 4];

export class Controls {
  /**
   * @param {import("../player/player.js").Player} player
   * @param {Element} quizSwitch
   * @param {{ onSpeed(): void, onGrain(grain: string): void }} listeners
   */
  constructor(player, quizSwitch, { onSpeed, onGrain }) {
    this.onGrain = onGrain;
    this.speeds = html("select", { "aria-label": "Speed", onchange: onSpeed }, SPEEDS.map((value) => html("option", { value }, `${value}×`)));
    this.grains = html("span", { class: "segments" });
    this.counters = html("span", { class: "counters" });
    // Home and End reach the two ends, so their buttons are no Tab stops on the way to a question.
    const [first, last] = [iconButton("first", "First step", () => player.seek(0)), iconButton("last", "Last step", () => player.seek(Infinity))];
    for (const end of [first, last]) end.tabIndex = -1;
    const next = html("button", { type: "button", class: "next", "aria-label": "Next step", onclick: () => player.nudge(1) }, "Next", icon("next"));
    this.more = html("button", { type: "button", class: "more", "aria-expanded": "false", onclick: () => this.showMore() }, "More");
    for (const minor of [first, last, player.playButton]) minor.classList.add("minor");
    this.settings = html("span", { class: "settings" }, quizSwitch, this.grains, this.speeds);
    this.element = html("div", { class: "controls" },
      first, iconButton("back", "Previous step", () => player.nudge(-1)), next, last, player.playButton,
      player.slider, player.position, this.more, this.settings);
  }

  /** On a phone, all but the buttons that step wait behind this one. */
  showMore() {
    this.more.setAttribute("aria-expanded", String(this.element.classList.toggle("expanded")));
  }

  get speed() {
    return Number(this.speeds.value) || 1;
  }

  /** @param {Data} data */
  begin({ speed, grains }) {
    this.speeds.value = speed;
    this.grains.replaceChildren(...Object.entries(grains).map(([grain, { label }]) =>
      html("button", { type: "button", "data-grain": grain, onclick: () => this.onGrain(grain) }, label)));
  }

  /** @param {string} grain */
  showGrain(grain) {
    for (const button of this.grains.children) button.setAttribute("aria-pressed", button.dataset.grain === grain);
  }

  /** @param {Frame["counters"]} counters */
  showCounters(counters) {
    this.counters.replaceChildren(...counters.flatMap(([count, label]) => [" ", html("b", {}, count), ` ${label}`]).slice(1));
  }
}

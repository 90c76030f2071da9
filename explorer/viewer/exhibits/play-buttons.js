// The player as an exhibit shows it: Back, Step, Play and a slider, in one row.

import { Player } from "../player/player.js";
import { html, icon, iconButton } from "../shared/dom.js";

export const PLAY_BEAT = 1900; // milliseconds

export class Transport extends Player {
  /**
   * @param {number} count
   * @param {(index: number) => void} draw
   * @param {{ beat?: number, place?: (index: number) => string }} options
   */
  constructor(count, draw, { beat = PLAY_BEAT, place = (index) => `${index + 1} / ${count}` } = {}) {
    super({ count: () => count, draw, place, beat: () => beat });
    this.position.className = "place";
    this.back = iconButton("back", "Step back", () => this.nudge(-1));
    this.forward = html("button",
      { type: "button", class: "primary worded", "aria-label": "Step forward", onclick: () => this.nudge(1) }, "Step", icon("next"));
    this.element = html("div", { class: "transport" }, this.back, this.forward, this.playButton, this.slider, this.position);
  }

  showPlace() {
    super.showPlace();
    this.back.setAttribute("aria-disabled", this.index === 0);
    this.forward.setAttribute("aria-disabled", this.index === this.last);
  }
}

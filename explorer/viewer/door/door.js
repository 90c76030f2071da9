// The front door's reversal, which plays by itself unless the visitor has asked for less motion.

import ExhibitView from "../exhibits/exhibit-view.js";
import { reducedMotion } from "../shared/dom.js";

export default class Door extends ExhibitView {
  /** @param {{ id: string, exhibit: { kind: string }, scenes: object[] }} data */
  update(data) {
    const arriving = data.id !== this.id;
    super.update(data);
    if (!arriving || reducedMotion()) return;
    const player = /** @type {import("../player/player.js").Player} */ (this.exhibit?.transport);
    player.show.warmUp = player.show.beat();
    player.play(true);
    player.show.warmUp = undefined;
  }
}

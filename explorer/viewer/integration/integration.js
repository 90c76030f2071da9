// Plays the reversals of an evidence integration on the network. It draws stepper/integration.py.

import { reducedMotion } from "../shared/dom.js";
import Stepper from "../stepper/stepper.js";

/** @import { Data, Frame } from "../stepper/types.js" */

const TIME_TO_READ = 3500; // milliseconds, before the first arc turns
const ARC = /^a(n\d+)(n\d+)$/;

export default class IntegrationPlayer extends Stepper {
  /** @param {(event: object) => void} [send] */
  constructor(send) {
    super(send);
    this.element.classList.add("integration");
    this.controls.element.append(this.caption);
    for (const unused of [this.controls.more, this.controls.settings, this.side, this.equations]) unused.remove();
  }

  /** @param {Data} data */
  begin(data) {
    super.begin(data);
    if (data.index || reducedMotion()) return;
    this.player.play(true);
    clearTimeout(this.player.timer);
    this.player.stepAfter(TIME_TO_READ);
  }

  /** The sensors may still be being picked. */
  takeFocus() {}

  /** There is no drawer, and closing one would take the marks off the arcs. */
  open() {}

  /**
   * A turned arc has a new key. Given its old shape under that key, its head is seen to change ends.
   * @param {Frame} frame
   * @param {Data} data
   */
  draw(frame, data) {
    const parts = /** @type {Map<string, object | undefined>} */ (Reflect.get(this.stage, "parts"));
    for (const [key, part] of [...parts]) {
      const turned = key.replace(ARC, "a$2$1");
      if (turned === key || !frame.scene.svg.includes(`id="${turned}"`)) continue;
      parts.delete(key);
      parts.set(turned, part);
    }
    super.draw(frame, data);
    this.element.dataset.frame = `reversals:${this.player.index}`;
  }
}

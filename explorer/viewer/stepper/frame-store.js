// The frames that the browser holds. They are laid out ahead, so a step does not wait for the server.

/** @import { Data, Frame } from "./types.js" */

const ALL_AHEAD_UP_TO = 160; // frames. Of a longer walkthrough, only those nearby are fetched
const NEARBY = 12;
const MOST_WANTED = 24;

export class Reel {
  /** @param {Pick<Data, "grains" | "grain" | "folds" | "edition">} data */
  constructor({ grains, grain, folds, edition }) {
    this.grains = grains;
    this.grain = grain;
    this.folds = folds;
    this.edition = edition;
    /** @type {Map<string, Frame>} */
    this.frames = new Map();
  }

  get count() {
    return this.grains[this.grain].runs.reduce((sum, [, frames]) => sum + frames, 0);
  }

  /** @param {number} index */
  nameOf(index) {
    return `${this.grain}:${index}`;
  }

  /** @param {number} index */
  at(index) {
    return this.frames.get(this.nameOf(index));
  }

  /**
   * Frames that were laid out before the latest fold are dropped. One that is held already stays,
   * since a copy would be drawn afresh, over the leaf that the person has picked.
   * @param {Data} data
   */
  take({ edition, frames }) {
    if (edition !== this.edition) return;
    for (const [name, frame] of Object.entries(frames)) {
      if (!this.frames.has(name)) this.frames.set(name, frame);
    }
  }

  /**
   * @param {string} key
   * @param {boolean} folded
   */
  fold(key, folded) {
    this.folds = { ...this.folds, [key]: folded };
    this.edition += 1;
    this.frames.clear();
  }

  /**
   * The first frame of a line. Frame 0 is the starting point, and belongs to none.
   * @param {string | undefined} line
   */
  startOf(line) {
    let start = 0;
    for (const [name, frames] of this.grains[this.grain].runs) {
      if (name === line) break;
      start += frames;
    }
    return Math.max(1, start);
  }

  /**
   * Changes to another grain, and returns where the line of frame `index` starts in it.
   * @param {string} grain
   * @param {number} index
   */
  regrain(grain, index) {
    let left = index;
    const run = this.grains[this.grain].runs.find(([, frames]) => (left -= frames) < 0);
    this.grain = grain;
    return index && this.startOf(run?.[0]);
  }

  /**
   * The names of the missing frames that are worth having, the nearest to `index` first.
   * @param {number} index
   */
  wanted(index) {
    const { count } = this;
    const reach = count <= ALL_AHEAD_UP_TO ? count : NEARBY;
    const near = new Set(Array.from({ length: reach }, (_, away) => [index + away, index - away]).flat());
    const missing = [...near].filter((each) => each >= 0 && each < count && !this.at(each));
    return missing.slice(0, MOST_WANTED).map((each) => this.nameOf(each));
  }
}

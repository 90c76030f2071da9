// Where a person is: watching the automatic moves or making their own, and the frames that are held.

/** @import { Data, Entry, Frame } from "./types.js" */

const AHEAD = 4; // frames that are fetched before they are needed
const ALL_AHEAD_UP_TO = 30;

export class Course {
  /** @param {Data} data */
  constructor({ automatic, own, byHand }) {
    this.automatic = automatic;
    /** @type {Entry[]} */
    this.own = [...own];
    this.byHand = byHand;
    /** @type {Map<string, Frame>} */
    this.frames = new Map();
  }

  get hasMoves() {
    return this.automatic.length > 1;
  }

  /** The start, and then each move. */
  get line() {
    return this.byHand ? this.own : this.automatic;
  }

  /** What the server calls the person's own line of moves. */
  get ownName() {
    return this.own[this.own.length - 1].name;
  }

  get solved() {
    return !this.byHand || Boolean(this.frames.get(this.ownName)?.answer);
  }

  /** A solved line has one more place than it has entries: the answer. */
  get places() {
    return this.line.length + Number(this.solved && this.hasMoves);
  }

  /** @param {number} index */
  nameAt(index) {
    return this.line[Math.min(index, this.line.length - 1)].name;
  }

  /**
   * A move of the person's own, in place of whatever followed `index`.
   * @param {number} index
   * @param {Frame} frame
   */
  branch(index, frame) {
    this.own = [...this.line.slice(0, index + 1), frame];
    this.byHand = true;
  }

  /**
   * The missing frames that are worth having, the nearest to `index` first.
   * @param {number} index
   */
  wanted(index) {
    const { line } = this;
    const reach = line.length <= ALL_AHEAD_UP_TO ? line.length + 1 : AHEAD;
    const near = Array.from({ length: reach }, (_, away) => [index + away, index - away]).flat();
    const names = [this.nameAt(index), ...near.flatMap((each) => line[each]?.name ?? []), this.nameAt(0), this.nameAt(Infinity)];
    return [...new Set(names)].filter((name) => !this.frames.has(name));
  }
}

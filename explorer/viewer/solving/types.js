// What viewer/solving.py sends of a question that is being solved.

/** @typedef {{ name: string, svg: string }} Scene A picture, from picture_data.py. */
/** @typedef {Scene | number} Shown A picture, or its place in `Offline.pictures`. */
/** @typedef {{ title: string, formula: string, lines: string[], equations: import("../equation/equation.js").Equation[], remark: string, lit: string[] }} Card */
/** @typedef {{ key: string, title: string, reason: string }} Hint */
/** @typedef {{ text: string, remarks: string[], trees: Scene[] }} Answer */

/**
 * @typedef {object} Entry A move in the list, or the start.
 * @property {string} name Of its frame.
 * @property {string} title
 * @property {number} leaves
 * @property {string | null} why The reason, if it is a reversal.
 */

/**
 * @typedef {object} Outcome
 * @property {string} reason
 * @property {string} cost
 * @property {Scene} network As the move leaves it.
 * @property {Shown[]} before
 * @property {Shown[]} after
 * @property {Record<string, Card | undefined>} cards By new leaf.
 * @property {Record<string, string | undefined>} refusals By node or arc: why a click on it is not allowed.
 * @property {Record<string, string | null | undefined>} next By node or arc: the frame that a click leads to.
 * @property {Hint | null} hint
 * @property {Answer | null} answer Once nothing is left to do.
 */

/** @typedef {Entry & Outcome} Frame */

/**
 * @typedef {object} Offline What an exported page has in place of a server.
 * @property {string} limit Says which moves it holds.
 * @property {Scene[]} pictures
 * @property {import("../stepper/types.js").Data[]} reversals
 * @property {Record<string, number | null | undefined>} opens By frame: its place in `reversals`.
 */

/**
 * @typedef {object} Data
 * @property {string} id A new one makes the script adopt `byHand`, `own` and `index`.
 * @property {string} task
 * @property {string} headline
 * @property {string[]} notes
 * @property {string} about
 * @property {[name: string, rule: string][]} rules
 * @property {Entry[]} automatic
 * @property {Entry[]} own
 * @property {boolean} byHand
 * @property {number} index
 * @property {Record<string, Frame>} frames
 * @property {Record<string, string | undefined>} failures By frame: why it could not be made.
 * @property {Offline | null} offline
 */

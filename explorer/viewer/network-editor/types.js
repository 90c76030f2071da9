// What views/debug/editor.py sends.

/**
 * @typedef {object} Item A variable or a reward.
 * @property {string} name
 * @property {string} kind Chance, decision or reward.
 * @property {string} label
 * @property {string[] | null} values
 * @property {string[]} roles
 * @property {string[]} parents For a decision, what is known when it is made.
 * @property {string[]} unused The parents that no split tests.
 * @property {string[]} assumed The parents of a decision that were never declared, which give way to a new arc.
 * @property {string[] | null} known All that a decision's policy may fairly split on.
 * @property {string} note
 * @property {[string, string][]} valueNotes
 * @property {string} timing
 * @property {string} criterion
 *
 * @typedef {object} Declared
 * @property {Item[]} items
 * @property {boolean} dynamic
 * @property {string} discount
 * @property {string} horizon
 * @property {[string, string][]} rates
 * @property {string} note
 * @property {[string, string][]} timings Each with its words.
 *
 * @typedef {{name: string, initial: boolean}} Pick With `initial`, its tree for slice 0.
 * @typedef {{scene: any, nodes: Record<string, string>}} Graph
 * @typedef {import("../tree-editor/tree-nodes.js").DrawnTree & {id: string, statements: {path: number[], text: string}[]}} SentTree
 * @typedef {{cause: string, remedy: string, name: string | null, initial: boolean, path: number[], parent: string | null}} Finding
 * @typedef {{headline: string, about: string, hint: string, findings: Finding[]}} Checks
 *
 * @typedef {object} Page
 * @property {string} side Panel, checks or probe.
 * @property {Pick | null} pick
 * @property {Graph | null} graph
 * @property {Declared | null} declared
 * @property {Checks | null} checks
 * @property {number | null} copied
 * @property {[string, boolean, string][]} index Each drawn tree's owner, whether it is slice 0's, and its id.
 * @property {SentTree[]} trees Those that the browser did not hold.
 * @property {boolean} complete Whether `index` has every tree that is worth having ready.
 *
 * @typedef {Page & import("../editing/commands.js").Answer} Data
 * @typedef {(command: string, given?: Record<string, any>) => void} Order
 */

/** @type {Declared} */
export const BLANK = { items: [], dynamic: false, discount: "1", horizon: "", rates: [], note: "", timings: [] };

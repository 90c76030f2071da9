// What viewer/stepper_data.py sends of a walkthrough. stepper/walkthrough.py explains each field.

/** @import { Equation } from "../equation/equation.js" */
/** @typedef {{ name: string, svg: string }} Scene A picture, from picture_data.py. */
/** @typedef {Scene | string} Shown A picture, or the name of one in `Data.pictures`. */
/** @typedef {{ id: string, number: string, text: string, section: string }} Line */
/** @typedef {{ label: string, runs: [line: string, frames: number][] }} Grain */
/** @typedef {{ context: string, text: string, equation: Equation & { number: number } | null, sums: Equation[], why: string[][], rows: unknown, lit: string[] }} Card */
/** @typedef {{ about?: string, options?: object[] }} Question */

/**
 * @typedef {object} Frame
 * @property {Scene} scene
 * @property {string} line
 * @property {string} caption
 * @property {[count: number, label: string][]} counters
 * @property {Shown | null} inset
 * @property {Shown[]} before
 * @property {Shown[]} after
 * @property {Record<string, Card | undefined>} cards
 * @property {Question | null} question
 * @property {unknown} extra
 */

/**
 * @typedef {object} Playhead
 * @property {string} id
 * @property {string} grain
 * @property {number} index
 * @property {boolean} quiz
 * @property {boolean} tables
 * @property {number} speed
 * @property {Record<string, boolean>} folds
 * @property {number} edition
 */

/**
 * @typedef {object} Outline
 * @property {Line[]} lines
 * @property {Record<string, Grain>} grains
 * @property {Record<string, Scene>} pictures
 * @property {[look: string, meaning: string][]} legend
 * @property {boolean} sideways
 * @property {unknown} extra
 */

/** @typedef {Playhead & Outline & { frames: Record<string, Frame> }} Data */

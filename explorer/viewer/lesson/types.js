// What viewer/lesson.py sends.

/** @typedef {{ id: string, title: string, asks: boolean, chapter: number }} Listed */
/** @typedef {{ title: string, minutes: number, screens: Listed[] }} Part */
/** @typedef {{ text: string, right: boolean, why: string }} Answer */
/** @typedef {{ at?: string, seen: string[], solved: string[] }} Progress */
/** @typedef {{ name: string, about: string, screen: string, setting: number[], link: { label: string } }} Entry */

/**
 * @typedef {object} Screen
 * @property {string} id
 * @property {string} title
 * @property {string[]} text Paragraphs. A term that is being taught stands between double stars.
 * @property {string} task
 * @property {Answer[]} answers
 * @property {{ label: string }[]} links
 * @property {{ kind: string, sections: Entry[][] }} exhibit Only the kind Contents has sections.
 */

/** @typedef {{ screens: Screen[], scenes: object[] }} Chapter */

/**
 * @typedef {object} LessonData
 * @property {Part[]} outline
 * @property {Record<number, Chapter>} chapters In the app, only the one that is being read.
 * @property {Progress | null} progress Null in the offline page, which keeps its own.
 * @property {Record<string, string | undefined>} nearest For screens of an earlier release.
 */

export const NO_PROGRESS = /** @type {Progress} */ ({ seen: [], solved: [] });

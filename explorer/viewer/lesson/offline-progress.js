// The offline page has no app to keep its progress, so it keeps that itself.

import { NO_PROGRESS } from "./types.js";

const STORED_AS = "tsar-lesson-1";

/** @returns {import("./types.js").Progress} */
export function storedProgress() {
  try {
    const { at, seen, solved } = JSON.parse(localStorage.getItem(STORED_AS) ?? "");
    return { at, seen: [...seen], solved: [...solved] };
  } catch {
    return NO_PROGRESS; // a first visit, or a browser that keeps nothing
  }
}

/**
 * Adds to what is stored, since the page may be open in another tab too.
 * @param {import("./types.js").Progress} progress
 */
export function storeProgress(progress) {
  const held = storedProgress();
  const both = (/** @type {"seen" | "solved"} */ name) => [...new Set([...held[name], ...progress[name]])];
  try {
    localStorage.setItem(STORED_AS, JSON.stringify({ ...progress, seen: both("seen"), solved: both("solved") }));
  } catch {
    // The lesson works without it.
  }
}

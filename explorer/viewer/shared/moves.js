// Keeps a student's moves for as long as the browser's tab is open, through reloads too.

const PREFIX = "tsar-moves-1 ";

/**
 * @param {string} problem
 * @returns {any} What `keepMoves` was last given for it, or null.
 */
export function keptMoves(problem) {
  try {
    return JSON.parse(sessionStorage.getItem(PREFIX + problem) ?? "null");
  } catch {
    return null;
  }
}

/**
 * @param {string} problem
 * @param {unknown} moves
 */
export function keepMoves(problem, moves) {
  try {
    sessionStorage.setItem(PREFIX + problem, JSON.stringify(moves));
  } catch {
    // A browser that stores nothing has a banner that says so.
  }
}

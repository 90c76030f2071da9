// The nodes of a drawn tree, and how to find one again once the tree has changed.

/**
 * @typedef {import("../editing/commands.js").Command} Command
 * @typedef {[string, string[]][]} Context The values that each variable can have on the way to a node.
 *
 * @typedef {object} Spot
 * @property {number[]} path
 * @property {string} title
 * @property {Context} context
 * @property {number[] | null} numbers A leaf's.
 * @property {string | null} splitsOn
 * @property {boolean} folded
 * @property {boolean} shared Whether several values lead to it.
 * @property {{branch: number, label: string}[]} siblings
 *
 * @typedef {object} DrawnTree
 * @property {any} scene
 * @property {Record<string, Spot>} spots By key, from the root down and from first to last.
 *
 * @typedef {object} Subject The tree that is being edited, and what its cards offer.
 * @property {string} name
 * @property {boolean} initial Whether it is slice 0's.
 * @property {string} kind Chance, decision or reward.
 * @property {string[] | null} values
 * @property {string[]} testable
 * @property {string[] | null} known To a decision.
 * @property {DrawnTree | null} tree Null until the server has drawn it.
 */

export const RESHAPING = new Set(["split", "join", "prune", "separate", "paste", "typed"]);

/** @param {number[]} path */
export const keyOf = (path) => ["t", ...path].join("_");

/**
 * @param {number[]} path
 * @param {number[]} above
 */
export const isWithin = (path, above) => above.every((branch, depth) => path[depth] === branch);

/**
 * The leaves and folded subtrees, in order.
 * @param {DrawnTree} tree
 */
export const endsOfTree = (tree) => Object.values(tree.spots).filter((spot) => spot.numbers || spot.folded);

/**
 * @param {DrawnTree} tree
 * @param {number[]} path
 */
export const firstEndWithin = (tree, path) => endsOfTree(tree).find((spot) => isWithin(spot.path, path) || isWithin(path, spot.path));

/**
 * @param {DrawnTree} tree
 * @param {number[]} path
 */
export function endAfter(tree, path) {
  return endsOfTree(tree).find((spot) => {
    const depth = spot.path.findIndex((branch, index) => branch !== path[index]);
    return depth >= 0 && spot.path[depth] > path[depth];
  });
}

/**
 * The node that the same values lead to.
 * @param {DrawnTree} tree
 * @param {Context} context
 */
export function spotWith(tree, context) {
  /** @param {Context} each */
  const text = (each) => JSON.stringify(each.toSorted(([a], [b]) => (a < b ? -1 : 1)));
  return Object.values(tree.spots).find((spot) => text(spot.context) === text(context));
}

/**
 * A context in the tree of `owner`, as it will read once these commands have been made.
 * @param {Context} context
 * @param {string} owner
 * @param {Command[]} commands
 */
export function contextAfter(context, owner, commands) {
  for (const { name: command, given } of commands) {
    context = context.flatMap(/** @returns {Context} */ ([name, values]) => {
      const [base, prime] = name.endsWith("'") ? [name.slice(0, -1), "'"] : [name, ""];
      if (command === "remove_arc" && given.parent === name && given.child === owner) return [];
      if (given.name !== base) return [[name, values]];
      if (command === "remove") return [];
      if (command === "rename") return [[given.new + prime, values]];
      if (command === "rename_value") return [[name, values.map((value) => (value === given.value ? given.new : value))]];
      return [[name, values.filter((value) => command !== "remove_value" || value !== given.value)]];
    });
  }
  return context;
}

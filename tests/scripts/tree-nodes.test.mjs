import assert from "node:assert/strict";
import { test } from "node:test";

import { contextAfter, endAfter, firstEndWithin, keyOf } from "../../explorer/viewer/tree-editor/tree-nodes.js";

const leaf = (...path) => ({ path, numbers: [0.5, 0.5] });
const spots = [{ path: [] }, { path: [0] }, leaf(0, 0), leaf(0, 1), { path: [1], folded: true }, leaf(2)];
const tree = { spots: Object.fromEntries(spots.map((spot) => [keyOf(spot.path), spot])) };

test("the next end is the next leaf or folded subtree, and the last has none", () => {
  assert.deepEqual([[0, 0], [0, 1], [0], [1], [2]].map((path) => endAfter(tree, path)?.path), [[0, 1], [1], [1], [2], undefined]);
});

test("a path leads to the first leaf under it, or to the fold that hides it", () => {
  assert.deepEqual([[0], [1, 3]].map((path) => firstEndWithin(tree, path).path), [[0, 0], [1]]);
});

test("a context follows the edits that are on their way", () => {
  const [past, wet] = [["Rain'", ["yes", "no"]], ["Wet", ["yes"]]];
  const after = (name, given) => contextAfter([past, wet], "Slip", [{ name, given }]);
  assert.deepEqual(after("rename", { name: "Rain", new: "Storm" }), [["Storm'", ["yes", "no"]], wet]);
  assert.deepEqual(after("rename_value", { name: "Rain", value: "yes", new: "heavy" }), [["Rain'", ["heavy", "no"]], wet]);
  assert.deepEqual(after("remove_value", { name: "Rain", value: "yes" }), [["Rain'", ["no"]], wet]);
  assert.deepEqual(after("remove", { name: "Rain" }), [wet]);
  assert.deepEqual(after("remove_arc", { parent: "Wet", child: "Slip" }), [past]);
  assert.deepEqual(after("remove_arc", { parent: "Wet", child: "Other" }), [past, wet]);
});

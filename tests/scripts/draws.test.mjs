import assert from "node:assert/strict";
import { test } from "node:test";

import { rowsOf } from "../../explorer/viewer/draws/draws.js";

const bar = (name, group = "") => ({ name, group, remark: group, shares: group ? [0, 0, 1] : [1, 0, 0] });
const BARS = [bar("A"), bar("O", "given"), ...["X", "Y", "Z"].map((name) => bar(name, "irrelevant"))];
const names = (opened, picked) => rowsOf(BARS, new Set(opened), picked).map(({ name }) => name);

test("a large group shares one row until it is opened, and never hides the picked variable", () => {
  assert.deepEqual(names([], "A"), ["A", "O", "3 variables"]);
  assert.deepEqual(names([], "Y"), ["A", "O", "3 variables", "Y"]);
  assert.deepEqual(names(["irrelevant"], "A"), ["A", "O", "3 variables", "X", "Y", "Z"]);
});

import assert from "node:assert/strict";
import { test } from "node:test";

import { rowsOf } from "../../explorer/viewer/draws/draws.js";

const bar = (name, group = "") => ({ name, group, remark: group, shares: group ? [0, 0, 1] : [1, 0, 0] });
const IDLE = [..."PQRSTUVWXYZ"];
const BARS = [bar("A"), bar("O", "given"), ...IDLE.map((name) => bar(name, "irrelevant"))];
const names = (bars, opened, picked) => rowsOf(bars, new Set(opened), picked).map(({ name }) => name);

test("a large group shares one row until it is opened, and never hides the picked variable", () => {
  assert.deepEqual(names(BARS, [], "A"), ["A", "O", "11 variables"]);
  assert.deepEqual(names(BARS, [], "Y"), ["A", "O", "11 variables", "Y"]);
  assert.deepEqual(names(BARS, ["irrelevant"], "A"), ["A", "O", "11 variables", ...IDLE]);
});

test("nothing is folded where every variable fits", () => {
  assert.deepEqual(names(BARS.slice(0, 5), [], "A"), ["A", "O", "P", "Q", "R"]);
});

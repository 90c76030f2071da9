import assert from "node:assert/strict";
import { test } from "node:test";

import { Reel } from "../../explorer/viewer/stepper/frame-store.js";

function reel(reductions = 4) {
  const grains = {
    steps: { runs: [["start", 1], ["graft", 1], ["reduce", 1]] },
    operations: { runs: [["start", 1], ["graft", 3], ["reduce", reductions]] },
  };
  return new Reel({ grains, grain: "operations", folds: { t_0: true }, edition: 0 });
}

test("a line starts after the frames of those before it, and never at the starting point", () => {
  assert.equal(reel().count, 8);
  assert.deepEqual(["start", "graft", "reduce"].map((line) => reel().startOf(line)), [1, 1, 4]);
});

test("a change of grain keeps the line", () => {
  assert.deepEqual([0, 1, 3, 4, 7].map((index) => reel().regrain("steps", index)), [0, 1, 1, 2, 2]);
  const held = reel();
  held.regrain("steps", 5);
  assert.deepEqual([held.count, held.nameOf(2)], [3, "steps:2"]);
  assert.equal(held.regrain("operations", 2), 4);
});

test("a fold drops the frames that are held, and those that were on their way", () => {
  const held = reel();
  held.take({ edition: 0, frames: { "operations:1": "before" } });
  assert.equal(held.at(1), "before");
  held.fold("t_1", false);
  held.take({ edition: 0, frames: { "operations:2": "late" } });
  held.take({ edition: 1, frames: { "operations:3": "after" } });
  assert.deepEqual([1, 2, 3].map((index) => held.at(index)), [undefined, undefined, "after"]);
  assert.deepEqual(held.folds, { t_0: true, t_1: false });
});

test("a frame that is sent again stays the one that is held", () => {
  const [held, first] = [reel(), {}];
  held.take({ edition: 0, frames: { "operations:1": first } });
  held.take({ edition: 0, frames: { "operations:1": {} } });
  assert.equal(held.at(1), first);
});

test("the missing frames are wanted, the nearest first", () => {
  const held = reel();
  held.take({ edition: 0, frames: { "operations:5": {} } });
  assert.deepEqual(held.wanted(6), [6, 7, 4, 3, 2, 1, 0].map((index) => `operations:${index}`));
});

test("a long walkthrough is fetched only nearby, and a short one a batch at a time", () => {
  assert.equal(reel(157).wanted(0).length, 12);
  assert.equal(reel(156).wanted(0).length, 24);
});

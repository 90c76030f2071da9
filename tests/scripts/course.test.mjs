import assert from "node:assert/strict";
import { test } from "node:test";

import { Course } from "../../explorer/viewer/solving/course.js";

const entries = (count) => Array.from({ length: count }, (_, index) => ({ name: `m${index}` }));
const names = (line) => line.map(({ name }) => name);
const watching = (count) => new Course({ automatic: entries(count), own: entries(1), byHand: false });

test("the automatic order has a place for the start, each move and the answer", () => {
  const course = watching(4);
  assert.equal(course.places, 5);
  assert.deepEqual([0, 3, 4].map((index) => course.nameAt(index)), ["m0", "m3", "m3"]);
});

test("the answer has a place of its own only after a move", () => {
  assert.deepEqual([watching(1).places, watching(2).places], [1, 3]);
});

test("a person's move replaces whatever followed, and leaves the automatic order alone", () => {
  const course = watching(4);
  course.branch(1, { name: "mine" });
  assert.deepEqual(names(course.line), ["m0", "m1", "mine"]);
  course.branch(2, { name: "next" });
  assert.deepEqual(names(course.line), ["m0", "m1", "mine", "next"]);
  course.branch(0, { name: "again" });
  assert.deepEqual(names(course.line), ["m0", "again"]);
  assert.deepEqual(course.automatic, entries(4));
});

test("a person's own moves have solved it only when the last of them has the answer", () => {
  const course = watching(4);
  course.branch(1, { name: "mine" });
  course.frames.set("m1", { answer: {} }).set("mine", { answer: null });
  assert.deepEqual([course.solved, course.places], [false, 3]);
  course.frames.set("mine", { answer: {} });
  assert.deepEqual([course.solved, course.places], [true, 4]);
});

test("all the missing frames of a short line are wanted, the nearest first", () => {
  const course = watching(5);
  course.frames.set("m3", {});
  assert.deepEqual(course.wanted(2), ["m2", "m1", "m4", "m0"]);
  assert.deepEqual(course.wanted(5), ["m4", "m2", "m1", "m0"]);
  assert.equal(watching(30).wanted(0).length, 30);
});

test("of a long line, only the nearby frames and the two ends are wanted", () => {
  assert.deepEqual(watching(31).wanted(10), [10, 11, 9, 12, 8, 13, 7, 0, 30].map((index) => `m${index}`));
});

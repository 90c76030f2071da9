import assert from "node:assert/strict";
import { test } from "node:test";

import { Sketch } from "../../explorer/viewer/network-editor/pending-edits.js";

const item = (name, parents) => ({
  name, parents, kind: "chance", values: ["yes", "no"], roles: [], known: null, unused: [], assumed: [], valueNotes: [], timing: "every",
});
const declared = () => ({ dynamic: true, rates: [], items: [item("Rain", ["Rain'"]), item("Wet", ["Rain"]), item("Slip", ["Wet"])] });
const commands = (edits) => edits.map(([name, given]) => ({ name, given }));
const after = (...edits) => new Sketch(declared(), commands(edits));
const stale = (sketch) => sketch.items.filter((each) => each.stale).map(({ name }) => name);

test("a new name reaches every arc, with its prime, and later edits can use it", () => {
  const sketch = after(["rename", { name: "Rain", new: "Storm" }], ["add_value", { name: "Storm", value: "hail" }]);
  assert.deepEqual(sketch.items.map(({ parents }) => parents), [["Storm'"], ["Storm"], ["Wet"]]);
  assert.deepEqual(sketch.get("Storm").values, ["yes", "no", "hail"]);
  assert.equal(sketch.nameFor("Rain'"), "Storm'");
  assert.deepEqual(stale(sketch), ["Storm", "Wet"]);
});

test("a removed variable takes its arcs with it, and its children are redrawn", () => {
  const sketch = after(["remove", { name: "Wet" }]);
  assert.deepEqual([sketch.nameFor("Wet"), sketch.get("Slip").parents, stale(sketch)], [undefined, [], ["Slip"]]);
});

test("a tree may test its parents first, and the past, but no descendant", () => {
  const sketch = after(["add", { name: "Cost", kind: "reward" }]);
  assert.deepEqual(sketch.testable(sketch.get("Wet"), false), ["Rain", "Wet'", "Rain'", "Slip'"]);
  assert.deepEqual(sketch.testable(sketch.get("Wet"), true), ["Rain"]);
});

test("an arc that would close a cycle is not drawn", () => {
  const sketch = after(["add_arc", { parent: "Slip", child: "Rain" }], ["add_arc", { parent: "Rain", child: "Slip" }]);
  assert.deepEqual([sketch.get("Rain").parents, sketch.get("Slip").parents], [["Rain'"], ["Wet", "Rain"]]);
});

test("the server's last answer is left as it was", () => {
  const answer = declared();
  new Sketch(answer, commands([["rename", { name: "Rain", new: "Storm" }], ["remove_arc", { parent: "Wet", child: "Slip" }], ["set_rate", {}]]));
  assert.deepEqual(answer, declared());
});

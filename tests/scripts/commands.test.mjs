import assert from "node:assert/strict";
import { test } from "node:test";

import { Commands } from "../../explorer/viewer/editing/commands.js";

/** An editor that has heard from the server once. Editors with one channel replace each other. */
function editor(channel, first = {}) {
  const sent = [];
  const queue = new Commands(({ commands }) => sent.push(commands.map(({ name }) => name)));
  const hear = (answer) => {
    const confirmed = queue.hear({ channel, document: "d", untouched: null, version: "1", done: null, refusal: null, ...answer });
    queue.proceed();
    return confirmed;
  };
  hear(first);
  return { queue, sent, hear };
}

test("edits wait for the answer to those before them, and go again until they are confirmed", (t) => {
  const { queue, sent, hear } = editor(t.name);
  for (const name of ["split", "join", "rename"]) queue.add(name);
  assert.deepEqual(sent, [["split"]]);
  hear({ done: queue.pending[0].id });
  hear({ done: "another editor's" });
  assert.deepEqual(sent, [["split"], ["join", "rename"], ["join", "rename"]]);
  const confirmed = hear({ done: queue.pending[1].id, refusal: "taken" });
  assert.deepEqual(confirmed.map(({ name, refusal }) => [name, refusal]), [["join", undefined], ["rename", "taken"]]);
  assert.deepEqual([queue.pending, sent.length], [[], 3]);
});

test("only looking leaves nothing unsaved", (t) => {
  const { queue } = editor(t.name);
  queue.add("pick");
  assert.equal(queue.unsaved, false);
  queue.add("split");
  assert.equal(queue.unsaved, true);
});

test("a job runs in its turn, and its own edits take its place", (t) => {
  const { queue, sent, hear } = editor(t.name);
  queue.add("split");
  queue.add("typed", {}, () => ["first leaf", "second leaf"].forEach((name) => queue.add(name)));
  queue.add("rename");
  hear({});
  hear({ done: queue.pending[0].id });
  assert.deepEqual(sent, [["split"], ["split"], ["first leaf", "second leaf", "rename"]]);
});

test("an edit that replaces the others goes at once, and alone", (t) => {
  const { queue, sent } = editor(t.name);
  queue.add("split");
  queue.replace("text", {});
  assert.deepEqual(sent, [["split"], ["text"]]);
});

test("an edit outlasts its editor, but never reaches another document", (t) => {
  const { queue } = editor(t.name);
  queue.add("split");
  queue.add("typed", {}, () => assert.fail("a job belongs to the editor that has gone"));
  assert.deepEqual(editor(t.name).queue.pending.map(({ name }) => name), ["split"]);
  assert.deepEqual(editor(t.name, { document: "other" }).sent, []);
});

test("an edit follows an untouched sample into a new session", (t) => {
  editor(t.name, { untouched: "paper" }).queue.add("split");
  assert.deepEqual(editor(t.name, { document: "fresh", untouched: "paper" }).sent, [["split"]]);
});

test("an edit is dropped if the document changed while its editor was away", (t) => {
  editor(t.name).queue.add("split");
  assert.deepEqual(editor(t.name, { version: "2", done: "another editor's" }).sent, []);
});

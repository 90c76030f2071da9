// The network's editor. It holds the pick, and shows each edit in the panel before the server has made it.
// An answer from the server brings pictures. It changes the pick only for Undo, or for a link.

import { Commands } from "../editing/commands.js";
import { listenForJumps } from "../editing/editing.js";
import { betweenClicks, guardLeaving } from "../editing/leaving.js";
import { html } from "../shared/dom.js";
import { keyOf } from "../tree-editor/tree-nodes.js";
import { TreePane } from "../tree-editor/tree-pane.js";
import { Checks } from "./checks.js";
import { tick } from "./fields.js";
import { Finder } from "./name-search.js";
import { takeOverHistory } from "./history.js";
import { Inspector } from "./inspector.js";
import { NetworkPane } from "./network-pane.js";
import { Probe } from "./probe.js";
import { Sketch, renamed } from "./pending-edits.js";

/**
 * @typedef {import("./types.js").Data} Data
 * @typedef {import("./types.js").Pick} Pick
 * @typedef {import("../editing/commands.js").Command} Command
 */

const TREES_KEPT = 150;
/** @type {Map<string, import("./types.js").SentTree>} By id, oldest first. They outlast the editor. */
const TREES = new Map();

export default class NetworkEditor {
  /** @param {(event: object) => void} send */
  constructor(send) {
    this.commands = new Commands(send, () => [...TREES.keys()]);
    /** @type {Data} */
    this.data = /** @type {any} */ (null);
    this.sketch = new Sketch(null, []);
    /** @type {Pick} */
    this.pick = { name: "", initial: false };
    /** @type {string | null} Of the picked arc. */
    this.parent = null;
    this.undoing = false; // until the person next acts, the server may pick what it changed
    /** @type {(name: string, given?: Record<string, any>, job?: () => void) => void} */
    const order = (name, given, job) => this.order(name, given, job);
    /** @param {string} source */
    const saving = (source) => (/** @type {string} */ kind, /** @type {number} */ layout) => send({ save: { kind, layout, source, at: Date.now() } });
    this.network = new NetworkPane(order, (name, parent) => this.choose({ name }, parent), saving("graph"));
    /** @type {TreePane} */
    this.tree = new TreePane({ commands: this.commands, order, served: (name, initial) => this.served(name, initial), save: saving("tree") }, "Go to: G graph, N new variable.");
    this.inspector = new Inspector(order);
    this.probe = new Probe(() => this.draw());
    this.checks = new Checks(order, ({ name, initial, path, parent }) => {
      if (name === null) return this.draw();
      this.choose({ name, initial }, parent);
      this.tree.order("look", path);
    });
    this.finder = new Finder("Variable", () => this.sketch.items.map(({ name }) => name), (name) => this.choose({ name }), { placeholder: "Find a variable" });
    this.atStart = tick("Slice 0's tree", (initial) => this.choose({ initial }));
    /** @type {HTMLElement} */
    this.element = html("div", { class: "editor network-editor", "data-ready": "" },
      html("div", { class: "pane" }, this.network.adder,
        html("div", { class: "body" }, this.network.stage.element, this.inspector.element, this.checks.element, this.probe.element)),
      html("div", { class: "pane tree" }, html("div", { class: "line" }, html("span", { class: "quiet" }, "Picked"), this.finder.element, this.atStart.element), this.tree.element));
    listenForJumps(this.network.stage.canvas, {
      n: () => this.network.name,
      p: () => this.element.querySelector(".side:not([hidden]) :is(input, button, select)"),
      g: () => this.network.stage.layer.querySelector(".node.picked"),
    });
    for (const type of ["pointerdown", "keydown"]) this.element.addEventListener(type, () => (this.undoing = false), true);
    takeOverHistory(this.element, (steps) => {
      this.putAway();
      this.order("travel", { steps });
      this.undoing = true;
    });
    guardLeaving(this.element, this.commands, () => this.inspector.isTyping || this.tree.isTyping || Boolean(this.network.name.value));
    this.update = betweenClicks(this.element, (/** @type {Data} */ data) => this.hear(data), keepTrees);
  }

  /** @type {(name: string | null, initial: boolean) => import("./types.js").SentTree | null} */
  served(name, initial) {
    return TREES.get(this.data.index.find(([owner, atStart]) => owner === name && atStart === initial)?.[2] ?? "") ?? null;
  }

  /** What was typed goes to the variable that it was typed for. */
  putAway() {
    this.inspector.putAway();
    const lost = this.tree.putAway();
    if (lost) this.network.remark.refuse(lost);
  }

  /** @type {(pick: Partial<Pick>, parent?: string | null) => void} */
  choose(pick, parent = null) {
    this.putAway();
    const before = this.pick;
    [this.pick, this.parent] = [{ ...before, ...pick }, parent];
    const another = before.name !== this.pick.name || before.initial !== this.pick.initial;
    if (another) this.commands.add("pick", { ...this.pick });
    this.draw(another);
  }

  /** @type {(name: string, given?: Record<string, any>, job?: () => void) => void} */
  order(name, given = {}, job = undefined) {
    const { network, pick } = this;
    const fresh = name === "add" ? given.name : name === "rename" ? given.new : null;
    if (fresh !== null && (!fresh || this.sketch.get(fresh) || fresh.endsWith("'"))) {
      // What follows would go to the other variable, so this cannot wait for the server.
      const cause = !fresh ? "A name cannot be empty." : this.sketch.get(fresh) ? `The name ${fresh} is taken.` : "A prime at the end of a name means the previous slice.";
      network.remark.refuse(`${cause} Pick another name.`);
      if (name === "add") network.giveBack(fresh);
      return this.draw();
    }
    const child = this.sketch.get(given.child);
    const closesCycle = name === "add_arc" && child && !this.sketch.testable(child, false).includes(given.parent);
    const goal = name === "add" ? fresh : !closesCycle && child?.name;
    if (goal || name === "remove") this.putAway();
    network.remark.moveOn(network.hint);
    this.commands.add(name, given, job);
    if (name === "rename" && pick.name === given.name) this.pick = { ...pick, name: fresh };
    if (name === "remove" && pick.name === given.name) {
      const [parent] = this.sketch.get(given.name)?.parents.filter((each) => this.sketch.get(each)) ?? [];
      return this.choose({ name: parent ?? this.sketch.items.find((item) => item.name !== given.name)?.name ?? "" });
    }
    if (goal) this.choose({ name: goal });
    else this.draw();
  }

  /** @param {Data} data */
  hear(data) {
    const [{ commands }, before] = [this, this.data];
    const elsewhere = commands.document !== data.document;
    const confirmed = commands.hear(data);
    this.data = data;
    if (elsewhere) {
      this.network.clearAdder();
      this.network.remark.hint("");
      this.network.hint = "";
    }
    if (before && before.side !== data.side && !this.tree.isTyping) this.tree.leave();
    const last = confirmed.at(-1);
    if (last?.refusal) this.refused(last, last.refusal);
    this.sketch = new Sketch(data.declared, commands.pending);
    const changedElsewhere = !confirmed.length && (before?.version !== data.version || JSON.stringify(before.pick) !== JSON.stringify(data.pick));
    const follows = elsewhere || !this.sketch.get(this.pick.name)
      || (!commands.pending.length && (this.undoing || (changedElsewhere && !this.inspector.isTyping && !this.tree.isTyping)));
    const another = elsewhere || (follows && JSON.stringify(data.pick) !== JSON.stringify(this.pick));
    if (follows) this.pick = { name: this.sketch.nameFor(data.pick?.name) ?? this.sketch.items[0]?.name ?? "", initial: data.pick?.initial ?? false };
    if (follows && (another || changedElsewhere)) {
      this.tree.close();
      for (const box of this.inspector.boxes()) box.value = box.defaultValue;
    }
    if (!commands.pending.length) [this.tree.copied, this.undoing] = [data.copied, false];
    this.draw(another);
    if (!commands.pending.length) this.askForMore(data);
    commands.proceed();
    this.draw();
    if (elsewhere && !data.declared) this.network.name.focus();
  }

  /** @param {Data} data */
  askForMore({ pick, complete, index, declared }) {
    if (!pick) return;
    if (pick.name !== this.pick.name || pick.initial !== (this.pick.initial && declared?.dynamic)) this.commands.add("pick", { ...this.pick });
    else if (!complete || index.some(([, , id]) => !TREES.has(id))) this.commands.add("fetch");
  }

  /** @type {(command: Command, refusal: string) => void} */
  refused({ name, given }, refusal) {
    (given.path ? this.tree : this.network).remark.refuse(refusal);
    if (name === "add") this.network.giveBack(given.name);
    if (name !== "rename") return;
    // What was done under the refused name was meant for the variable that keeps its old one.
    for (const each of [this.pick, ...this.commands.pending.map((command) => command.given)]) {
      for (const [key, value] of Object.entries(each)) {
        if (["name", "parent", "child", "argument"].includes(key) && typeof value === "string") Object.assign(each, { [key]: renamed(value, given.new, given.name) });
      }
    }
  }

  /** @param {boolean} [another] Whether the pick has just moved to another tree. */
  draw(another = false) {
    const { data, commands } = this;
    const sketch = (this.sketch = new Sketch(data.declared, commands.pending));
    const item = sketch.get(this.pick.name);
    const initial = this.pick.initial && sketch.whole.dynamic;
    this.element.classList.toggle("blank", !item);
    this.element.classList.toggle("undrawn", !data.graph);
    this.element.toggleAttribute("data-busy", commands.pending.length > 0);
    for (const [side, { element }] of Object.entries({ panel: this.inspector, checks: this.checks, probe: this.probe })) element.hidden = !item || side !== data.side;
    this.network.show(data.graph, sketch, this.pick.name, this.parent);
    if (!item) return;
    this.inspector.show(sketch, item, this.parent);
    this.finder.show(item.name);
    this.atStart.box.checked = initial;
    this.atStart.element.hidden = !sketch.whole.dynamic || item.timing === "once";
    const [{ name, kind, values, known }, tree] = [item, this.served(item.was, initial)];
    this.tree.show({ name, kind, values, known, initial, tree, testable: sketch.testable(item, initial) }, item.stale || item.edited.has(!initial), another);
    if (data.checks) this.checks.show(data.checks, commands.pending);
    const finding = data.checks ? this.checks.chosen : undefined;
    const end = data.side === "probe" && tree ? this.probe.show(sketch, item, tree) : undefined;
    if (end?.folded && !commands.pending.length) this.tree.fold(end, false);
    const path = end?.path ?? (finding?.name === item.was && finding.initial === initial ? finding.path : null);
    const keys = path ? [[], ...path.map((_, depth) => path.slice(0, depth + 1))].map(keyOf) : [];
    this.tree.stage.light([...keys, ...keys.slice(1).map((key) => `e${key}`)]);
    if (path && this.revealed !== `${name} ${keys.at(-1)}`) this.tree.stage.reveal(keys.at(-1));
    this.revealed = `${name} ${keys.at(-1)}`;
  }
}

/** @param {Data} data */
function keepTrees({ trees, index }) {
  for (const tree of trees) TREES.set(tree.id, tree);
  const needed = new Set(index.map(([, , id]) => id));
  for (const id of TREES.keys()) if (TREES.size > TREES_KEPT && !needed.has(id)) TREES.delete(id);
}

// The network as it will be once the server has made the edits that are on their way.

import { RESHAPING } from "../tree-editor/tree-nodes.js";
import { BLANK } from "./types.js";

/**
 * @typedef {import("./types.js").Item & {was: string | null, stale: boolean, edited: Set<boolean>}} Item
 *   `was` is its name in the server's last answer. It is `stale` if its trees are changing shape.
 *   `edited` holds true if a leaf of slice 0 is changing, and false if a leaf of the later slices is.
 */

/** @param {string} name */
export const baseOf = (name) => name.replace(/'$/, "");

/** @type {(name: string, old: string, fresh: string) => string} */
export const renamed = (name, old, fresh) => (baseOf(name) === old ? fresh + name.slice(old.length) : name);

export class Sketch {
  /**
   * @param {import("./types.js").Declared | null} declared
   * @param {import("../editing/commands.js").Command[]} commands
   */
  constructor(declared, commands) {
    const { items, ...whole } = declared ?? BLANK;
    /** @type {Omit<import("./types.js").Declared, "items">} */
    this.whole = whole;
    /** @type {Item[]} */
    this.items = items.map((item) => ({ ...item, was: item.name, stale: false, edited: new Set() }));
    for (const { name, given } of commands) {
      const item = this.get(given.child ?? given.name);
      if (item) this.changeItem(item, name, given);
      this.changeWhole(name, given);
    }
  }

  /** @param {string | undefined} name */
  get(name) {
    return this.items.find((item) => item.name === name);
  }

  /**
   * What a name in the server's last answer has become, with its prime. Undefined if it has gone.
   * @param {string | undefined} was
   */
  nameFor(was) {
    const item = was && this.items.find((each) => each.was === baseOf(was));
    return was && item ? renamed(was, baseOf(was), item.name) : undefined;
  }

  /**
   * What the item's tree could split on without making a cycle. Its parents come first.
   * @param {Item} item
   * @param {boolean} initial
   */
  testable(item, initial) {
    /** @type {Map<string, string[]>} */
    const children = new Map();
    for (const { name, parents, assumed } of this.items) {
      for (const parent of parents) if (!assumed.includes(parent)) children.set(parent, [...(children.get(parent) ?? []), name]);
    }
    const barred = new Set([item.name]);
    for (const name of barred) for (const child of children.get(name) ?? []) barred.add(child);
    const names = this.items.filter((each) => each.values).map((each) => each.name);
    const hasPast = this.whole.dynamic && !initial && item.timing !== "once";
    const every = [...item.parents, ...(item.values ? [`${item.name}'`] : []), ...names, ...names.map((name) => `${name}'`)];
    return [...new Set(every)].filter((name) => !barred.has(name) && (hasPast || !name.endsWith("'")));
  }

  /** @type {(item: Item, command: string, given: Record<string, any>) => void} */
  changeItem(item, command, given) {
    const [{ name }, values] = [item, item.values ?? []];
    const children = this.items.filter((each) => each.kind === "decision" || each.parents.some((parent) => baseOf(parent) === name));
    /** @param {Item[]} items */
    const reshape = (...items) => items.forEach((each) => (each.stale = true));
    /** @param {(names: string[]) => string[]} change */
    const everywhere = (change) => this.items.forEach((each) =>
      Object.assign(each, { parents: change(each.parents), unused: change(each.unused), assumed: change(each.assumed), known: each.known && change(each.known) }));
    /** @type {(list: string[], entry: string, holds: boolean) => string[]} */
    const having = (list, entry, holds) => (holds ? [...new Set([...list, entry])] : list.filter((each) => each !== entry));
    if (RESHAPING.has(command)) reshape(item);
    switch (command) {
      case "set_leaf":
        return void item.edited.add(given.initial);
      case "split":
        if (item.kind !== "decision" && !given.initial) item.parents = having(item.parents, given.argument, true);
        return;
      case "rename":
        item.name = given.new;
        return everywhere((names) => names.map((each) => renamed(each, name, given.new)));
      case "remove":
        reshape(...children);
        this.items = this.items.filter((each) => each !== item);
        return everywhere((names) => names.filter((each) => baseOf(each) !== name));
      case "add_value":
      case "remove_value":
        item.values = having(values, given.value, command === "add_value");
        return reshape(item, ...children);
      case "rename_value":
        item.values = values.map((value) => (value === given.value ? given.new : value));
        item.valueNotes = item.valueNotes.map(([value, note]) => [value === given.value ? given.new : value, note]);
        return;
      case "add_arc":
      case "remove_arc":
        if (command === "add_arc" && !this.testable(item, false).includes(given.parent)) return; // it will be refused
        if (!given.initial) item.parents = having(item.parents, given.parent, command === "add_arc");
        item.assumed = [];
        item.known &&= having(item.known, given.parent, command === "add_arc");
        return reshape(item);
      case "set_role":
        item.roles = having(item.roles, given.role, given.holds);
        if (given.role === "decisions") Object.assign(item, given.holds ? { kind: "decision", known: item.parents } : { kind: "chance", known: null });
        return reshape(...(item.timing === "once" ? [item] : []));
      case "set_timing":
        item.timing = given.timing;
        return reshape(item);
      case "set_label":
        return void (item.label = given.label);
      case "set_criterion":
        return void (item.criterion = given.text);
      case "set_note":
        if (given.value) item.valueNotes = item.valueNotes.map(([value, note]) => [value, value === given.value ? given.text : note]);
        else item.note = given.text;
    }
  }

  /** @type {(command: string, given: Record<string, any>) => void} */
  changeWhole(command, given) {
    const { whole } = this;
    if (command === "add" && !this.get(given.name)) this.items.push(newItem(given.name, given.values, given.kind));
    if (command === "set_dynamic") whole.dynamic = given.dynamic;
    if (command === "set_number") Object.assign(whole, { [given.setting]: given.text });
    if (command === "set_rate") whole.rates = [...whole.rates, [given.criterion, given.text]];
    if (command === "set_note" && given.name === null) whole.note = given.text;
    if (command === "travel" || command === "set_dynamic") for (const item of this.items) item.stale = true;
  }
}

/** @type {(name: string, values: string[], kind: string) => Item} */
function newItem(name, values, kind) {
  const decides = kind === "decision";
  return {
    name, kind, values: kind === "reward" ? null : values, roles: decides ? ["decisions"] : [], known: decides ? [] : null,
    parents: [], unused: [], assumed: [], label: "", note: "", valueNotes: [], timing: "every", criterion: "",
    was: null, stale: false, edited: new Set(),
  };
}

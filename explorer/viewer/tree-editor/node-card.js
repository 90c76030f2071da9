// What stands on the card of a tree's node, and where the card goes.

import { action, namePicker } from "../editing/editing.js";
import { html } from "../shared/dom.js";

/**
 * @typedef {import("./tree-nodes.js").Spot} Spot
 * @typedef {import("./tree-nodes.js").Subject} Subject
 * @typedef {{x: number, y: number, width: number, height: number}} Box
 * @typedef {(command: string, argument?: unknown, at?: number[]) => void} Act
 */

/** The frame, which floats over a tree's picture beside one node. */
export class Card {
  /** @param {any} stage */
  constructor(stage) {
    this.stage = stage;
    this.near = ""; // the key of that node
    /** @type {HTMLElement} */
    this.element = html("div", { class: "node-card", role: "dialog", "aria-label": "Edit this node", hidden: "" });
    stage.area.append(this.element);
    stage.onLook = () => this.place();
    new ResizeObserver(() => this.keepInside()).observe(this.element);
  }

  /** @type {(near: string, parts: (Node | string)[], focused: HTMLElement) => void} */
  open(near, parts, focused) {
    this.near = near;
    this.element.replaceChildren(...parts);
    this.element.hidden = false;
    this.stage.reveal(near);
    this.place();
    focused.focus({ preventScroll: true });
  }

  close() {
    this.element.hidden = true;
    this.element.replaceChildren();
  }

  keepInside() {
    const { element } = this;
    const lowest = this.stage.room.height - element.offsetHeight - 2;
    if (!element.hidden && element.offsetTop > lowest) element.style.top = `${lowest}px`;
  }

  place() {
    const { element, stage } = this;
    const box = !element.hidden && stage.boxOf(this.near);
    if (!box) return;
    const nodes = [...stage.parts].filter(([, { group }]) => group.matches(".node")).map(([key]) => stage.boxOf(key));
    const { x, y } = placeBeside(box, { width: element.offsetWidth, height: element.offsetHeight }, stage.room, nodes);
    Object.assign(element.style, { left: `${x}px`, top: `${y}px` });
  }
}

/**
 * The variables to split on. A policy is first offered what its decision knows.
 * @param {Subject} subject
 * @param {Spot} spot
 * @param {Act} act
 */
export function splitChoices({ testable, known }, spot, act) {
  const decided = new Set([spot.splitsOn, ...spot.context.filter(([, values]) => values.length < 2).map(([name]) => name)]);
  const free = testable.filter((name) => !decided.has(name));
  const fair = known ? known.filter((name) => free.includes(name)) : free;
  const hidden = known ? free.filter((name) => !known.includes(name)) : [];
  const names = new Map([...fair.map((name) => [name, name]), ...hidden.map((name) => [`${name} (hidden)`, name])].map(([label, name]) => [label, name]));
  if (!names.size) return [];
  const earlier = free.find((name) => name.endsWith("'"));
  const legend = [
    earlier && `${earlier} is ${earlier.slice(0, -1)} in the slice before.`,
    hidden.length && "A hidden variable is not known when this is decided, so no real policy could split on it.",
  ];
  return [
    namePicker(spot.numbers ? "Split on" : "Above it, split on", [...names.keys()], (/** @type {string} */ label) => act("split", names.get(label))),
    html("span", { class: "quiet" }, legend.filter(Boolean).join(" ")),
  ];
}

/**
 * @param {Spot} spot
 * @param {boolean} pastes
 * @param {Act} act
 */
export function otherActions(spot, pastes, act) {
  const above = spot.path.slice(0, -1);
  /** @param {string} label */
  const join = (label) => act("join", spot.siblings.find((each) => each.label === label)?.branch, above);
  const labels = spot.siblings.map(({ label }) => label);
  return html("div", { class: "chips" },
    action("Copy", () => act("copy")),
    pastes && action("Paste", () => act("paste")),
    !spot.numbers && action("Fold", () => act("fold")),
    !spot.numbers && action("Prune to the mean of its leaves", () => act("prune")),
    spot.shared && action("Give each value its own branch", () => act("separate", null, above)),
    labels.length > 3
      ? namePicker("Join to this branch", labels, join)
      : labels.map((label) => action(`Join ${label} to this branch`, () => join(label))));
}

/**
 * Near its node, but a little further off where that leaves other nodes in sight.
 * @param {Box} box
 * @param {{width: number, height: number}} card
 * @param {{width: number, height: number}} room
 * @param {Box[]} nodes
 */
function placeBeside(box, { width, height }, room, nodes) {
  const GAP = 8, WORTH_OF_A_NODE = 90; // pixels
  /** @type {(from: number, length: number, size: number, limit: number) => number[]} */
  const starts = (from, length, size, limit) =>
    [from + (length - size) / 2, from + length + GAP, from - size - GAP, from, from + length - size, 0, limit]
      .map((start) => Math.max(2, Math.min(limit - size - 2, start)));
  const places = starts(box.x, box.width, width, room.width).flatMap((x) => starts(box.y, box.height, height, room.height).map((y) => ({ x, y })));
  /** @type {(place: {x: number, y: number}, other: Box) => number} */
  const apart = ({ x, y }, other) =>
    Math.max(other.x - x - width, x - other.x - other.width, other.y - y - height, y - other.y - other.height);
  /** @param {{x: number, y: number}} place */
  const cost = (place) => (apart(place, box) < 0 ? 1e4 - apart(place, box) : apart(place, box))
    + WORTH_OF_A_NODE * nodes.filter((node) => apart(place, node) < -GAP).length;
  return places.reduce((best, place) => (cost(place) < cost(best) ? place : best));
}

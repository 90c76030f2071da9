// The parts around the network: rows of trees, the list of moves, the rules and a leaf's arithmetic.

import { equationOf } from "../equation/equation.js";
import { html } from "../shared/dom.js";
import { Stage } from "../shared/stage.js";

/** @import { Card, Data, Entry, Scene } from "./types.js" */

const WHOLE_DOWN_TO = 0.72; // the least scale
const WIDEST_SHARE = 380; // a tree that is wider is cut off, or turned sideways, whatever it gets

/**
 * @param {string} label
 * @param {() => unknown} onclick
 * @param {object} [attributes]
 * @returns {HTMLButtonElement}
 */
export const button = (label, onclick, attributes = {}) => html("button", { type: "button", onclick, ...attributes }, label);

/** @param {Scene} scene */
export const widthOf = ({ svg }) => Number(svg.match(/viewBox="\S+ \S+ (\S+)/)?.[1]);

/** A picture that nearly fits is shown whole, and a little small: a node is only seen to stay in its place then. */
export class WholeStage extends Stage {
  get whole() {
    const { bounds, room } = this;
    return bounds !== undefined && Math.min(room.width / bounds.width, room.height / bounds.height) >= WHOLE_DOWN_TO;
  }
}

export class TreeRow {
  /** @param {(key: string, classes: DOMTokenList) => void} onClick */
  constructor(onClick) {
    this.onClick = onClick;
    /** @type {Stage[]} */
    this.stages = [];
    this.element = html("div", { class: "solve-row" });
  }

  /**
   * @param {Scene[]} scenes
   * @param {number} [largest] The scale that a small tree may grow to.
   */
  show(scenes, largest = 1.35) {
    this.element.hidden = !scenes.length;
    for (const stage of this.stages.splice(scenes.length)) stage.element.remove();
    while (this.stages.length < scenes.length) {
      const stage = new WholeStage({ onClick: this.onClick, onSave: undefined, fullScreenOf: undefined });
      this.stages.push(Object.assign(stage, { duration: 0 }));
      this.element.append(stage.element);
    }
    // A wider tree gets more of the row.
    scenes.forEach((scene, index) => (this.stages[index].element.style.flexGrow = Math.min(widthOf(scene), WIDEST_SHARE)));
    scenes.forEach((scene, index) => Object.assign(this.stages[index], { largest }).show(scene));
  }

  /**
   * @param {string[]} keys
   * @param {string} look
   */
  light(keys, look) {
    for (const stage of this.stages) {
      stage.light(keys, look);
      stage.reveal(stage.layer.querySelector(`.node.${look}`)?.dataset.key);
    }
  }
}

export class MoveList {
  /** @param {(index: number) => void} onPick */
  constructor(onPick) {
    this.onPick = onPick;
    this.listed = "";
    /** @type {HTMLElement} */
    this.element = html("nav", { class: "solve-list", "aria-label": "Moves" });
  }

  /**
   * Only the current line is a stop for the Tab key. The arrow keys reach the others.
   * @param {string[]} titles
   * @param {number} current
   */
  show(titles, current) {
    const hadFocus = this.element.matches(":focus-within");
    if (titles.join("\n") !== this.listed) {
      this.listed = titles.join("\n");
      this.element.replaceChildren(...titles.map((title, index) => button(title, () => this.onPick(index))));
    }
    [...this.element.querySelectorAll("button")].forEach((row, index) => {
      row.setAttribute("aria-current", index === current ? "step" : "false");
      row.tabIndex = index === current ? 0 : -1;
      if (index !== current) return;
      this.element.scrollTop = row.offsetTop - this.element.clientHeight / 2;
      if (hadFocus) row.focus({ preventScroll: true });
    });
  }
}

/** @param {Data} data */
export function rulesOf({ about, rules, offline }) {
  return [
    html("p", {}, about),
    html("ul", {}, rules.map(([name, rule]) => html("li", {}, html("b", {}, name), ` ${rule}`))),
    html("p", { class: "solve-quiet" }, "These are the moves of Shachter's algorithm. Click an arc to reverse it, or a node to make the move that applies to it. ", offline?.limit),
    html("p", { class: "solve-quiet" }, "The automatic order is the one that Watch shows. Work is counted in the leaves of the trees that the moves build: the fewer, the less arithmetic."),
  ];
}

/**
 * @param {Card} card
 * @param {(leaf: string | null) => void} onPoint
 */
export function arithmeticOf({ title, formula, lines, equations, remark }, onPoint) {
  return [
    html("p", {}, html("b", {}, title)),
    html("div", { class: "solve-sums" }, formula && html("p", { class: "solve-quiet" }, formula),
      [...lines, ...equations.map((each) => equationOf(each, onPoint))].map((line) => html("p", {}, line))),
    html("p", { class: "solve-quiet" }, remark, remark && " ", "The old leaves that it comes from have a thick outline."),
  ];
}

/**
 * @param {number} number
 * @param {string} one
 * @param {string} many
 */
const counted = (number, one, many) => `${number.toLocaleString("en")} ${number === 1 ? one : many}`;

/** @param {Entry[]} line */
const leavesOf = (line) => line.reduce((sum, { leaves }) => sum + leaves, 0);

/** @param {Entry[]} line */
export const costOf = (line) => `${counted(line.length - 1, "move", "moves")} and ${counted(leavesOf(line), "leaf", "leaves")} of new trees`;

/**
 * @param {Entry[]} own
 * @param {Entry[]} automatic
 */
export function comparison(own, automatic) {
  const more = leavesOf(own) - leavesOf(automatic);
  const verdict = more ? `So yours took ${more > 0 ? "more" : "less"} arithmetic` : "So both took the same amount of arithmetic";
  return `You took ${costOf(own)}. The automatic order, which Watch shows, takes ${costOf(automatic)}. ${verdict}. Every order gives the same answer.`;
}

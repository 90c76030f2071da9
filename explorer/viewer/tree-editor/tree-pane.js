// A tree that is edited where it is drawn. A click on a node, or Enter, opens its card.

import { Remark, listenForJumps } from "../editing/editing.js";
import { html, iconButton } from "../shared/dom.js";
import { Stage } from "../shared/stage.js";
import { Card, otherActions, splitChoices } from "./node-card.js";
import { RESHAPING, contextAfter, endAfter, firstEndWithin, keyOf, spotWith } from "./tree-nodes.js";
import { TypingAhead, leafForm, typeInto } from "./typing-ahead.js";

/**
 * @typedef {import("./tree-nodes.js").DrawnTree} DrawnTree
 * @typedef {import("./tree-nodes.js").Spot} Spot
 * @typedef {import("./tree-nodes.js").Subject} Subject
 *
 * @typedef {object} Host
 * @property {import("../editing/commands.js").Commands} commands
 * @property {(name: string, given: Record<string, any>, job?: () => void) => void} order
 * @property {(name: string, initial: boolean) => DrawnTree | null} served As the server last drew it.
 * @property {(kind: string, layout: number) => void} save
 */

/** @type {Record<string, string>} */
const HINTS = {
  chance: "Click a leaf to type its probabilities or to split it. Enter moves to the next.",
  decision: "Click a leaf to choose the action there, or to split it on what is known.",
  reward: "Click a leaf to type its reward or to split it. Enter moves to the next.",
};

export class TreePane {
  /**
   * @param {Host} host
   * @param {string} [moreKeys] Ends the hint for the keyboard.
   */
  constructor(host, moreKeys = "") {
    this.host = host;
    /** @type {any} */
    this.stage = new Stage({ onClick: (/** @type {string} */ key) => this.clicked(key), onSave: host.save, fullScreenOf: undefined });
    /** @type {Subject} */
    this.subject = { name: "", initial: false, kind: "chance", values: null, testable: [], known: null, tree: null };
    this.stale = false;
    /** @type {number | null} How many probabilities each copied leaf holds. */
    this.copied = null;
    /** @type {Spot | null} The node whose card is open. */
    this.spot = null;
    /** @type {any} */
    this.form = null;
    /** @type {TypingAhead | null} */
    this.ahead = null;
    this.remark = new Remark();
    this.remark.tellKeys(`Enter edits, Ctrl+C and Ctrl+V copy a subtree, Delete prunes. ${moreKeys}`);
    this.card = new Card(this.stage);
    this.element = this.stage.element;
    this.element.append(this.remark.element);
    this.card.element.addEventListener("keydown", (event) => event.key === "Escape" && this.close(true));
    // Numbers that are typed and then left behind are taken, as in a spreadsheet.
    this.card.element.addEventListener("focusout", ({ relatedTarget }) => {
      if (this.card.element.contains(/** @type {Node} */ (relatedTarget)) || !document.hasFocus()) return;
      if (this.ahead) this.leave();
      else this.commit();
    });
    const { canvas } = this.stage;
    // The second half of a double click leaves the card open and focused, wherever it lands.
    let beganOnTree = false;
    this.stage.area.addEventListener("mousedown", (/** @type {MouseEvent} */ event) => {
      if (event.detail < 2) beganOnTree = canvas.contains(event.target);
      else if (beganOnTree) event.preventDefault();
    });
    canvas.addEventListener("click", (/** @type {any} */ { target, detail }) => detail > 1 || target.closest("[data-clickable]") || this.leave());
    canvas.addEventListener("keydown", (/** @type {KeyboardEvent} */ event) => this.shortcut(event));
    listenForJumps(canvas, { t: () => this.stage.layer.querySelector(".node.picked, .node.numbers") ?? canvas });
  }

  get isTyping() {
    return Boolean(this.form?.changed || this.ahead?.box.value);
  }

  /**
   * An open card is left as it is, unless its tree is about to change shape.
   * @param {Subject} subject
   * @param {boolean} stale Whether an edit on its way changes the tree's shape.
   * @param {boolean} [another] Whether it is not the tree that was shown.
   */
  show(subject, stale, another = false) {
    const { stage } = this;
    if (this.spot && (stale || another)) this.close();
    if (another || subject.kind !== this.subject.kind || !this.subject.name) this.remark.moveOn(HINTS[subject.kind]);
    const fresh = another || !this.subject.tree;
    this.subject = subject;
    this.stale = stale || this.host.commands.pending.some(({ name, given }) => RESHAPING.has(name) && given.name === subject.name);
    this.element.classList.toggle("stale", this.stale);
    this.element.classList.toggle("undrawn", !subject.tree);
    if (!subject.tree) return void (stage.title.textContent = `Drawing the tree of ${subject.name}…`);
    if (subject.tree.scene === stage.scene && !fresh) return;
    const [focused, duration] = [stage.canvas.matches(":focus-within"), stage.duration];
    if (fresh) Object.assign(stage, { duration: 0, moved: false, pressed: null }); // it may be clicked at once
    stage.show(subject.tree.scene);
    stage.duration = duration;
    stage.light(this.spot ? [keyOf(this.spot.path)] : [], "editing");
    if (focused && !stage.canvas.matches(":focus-within")) stage.canvas.focus({ preventScroll: true });
  }

  /** Before another tree is shown. Numbers that cannot be taken are reported. */
  putAway() {
    if (this.leave()) return "";
    const lost = `The numbers typed in the tree of ${this.subject.name} were not stored. ${this.form.remark.element.textContent}`;
    this.close();
    return lost;
  }

  /** @param {string} key */
  clicked(key) {
    const spot = this.subject.tree?.spots[key];
    if (!spot || !this.leave()) return;
    if (this.stale) {
      const context = contextAfter(spot.context, this.subject.name, this.host.commands.pending);
      this.typeAhead(spot.path, (tree) => {
        const found = spotWith(tree, context);
        return found && spot.numbers ? firstEndWithin(tree, found.path) : found;
      });
    } else if (spot.folded) this.fold(spot, false);
    else this.open(spot);
  }

  /**
   * @param {string} command
   * @param {number[]} path
   * @param {unknown} [argument]
   * @param {number[]} [focus] The part to keep unfolded and in view afterwards.
   * @param {Subject} [subject]
   */
  order(command, path, argument = null, focus = path, { name, initial } = this.subject) {
    this.remark.moveOn(HINTS[this.subject.kind]);
    this.host.order(command, { name, initial, path, argument, focus });
  }

  /** @type {(spot: Spot, folded: boolean, subject?: Subject) => void} */
  fold(spot, folded, { name, initial } = this.subject) {
    this.host.order("fold", { name, initial, key: keyOf(spot.path), folded });
  }

  /** @type {(spot: Spot, command: string, argument?: unknown, at?: number[]) => void} */
  act(spot, command, argument = null, at = spot.path) {
    if (!this.leave()) return;
    this.focusNode(keyOf(at));
    if (command === "copy") this.copied = this.subject.values?.length ?? 0;
    if (command === "fold") this.fold(spot, true);
    else this.order(command, spot.path, argument, at);
    if (command === "split" && spot.numbers) this.typeAhead(at, (tree) => firstEndWithin(tree, at));
  }

  /**
   * Opens a card for a node that is not drawn yet.
   * @param {number[]} near
   * @param {(tree: DrawnTree) => Spot | undefined} find
   */
  typeAhead(near, find) {
    const ahead = new TypingAhead(this.subject, find);
    this.awaitTree(ahead);
    this.ahead = ahead;
    this.card.open(keyOf(near), ahead.parts, ahead.box);
  }

  /** @param {TypingAhead} ahead */
  awaitTree(ahead) {
    const { name, initial } = ahead.subject;
    this.host.order("typed", { name, initial }, () => this.catchUp(ahead));
  }

  /** @param {TypingAhead} ahead */
  catchUp(ahead) {
    const [{ subject }, attended] = [ahead, ahead === this.ahead];
    const tree = this.host.served(subject.name, subject.initial);
    const next = tree && ahead.storeIn(tree, ({ path }, numbers) => this.order("set_leaf", path, numbers, path, subject));
    if (next?.folded && (attended || ahead.lines.length)) {
      this.fold(next, false, subject);
      return this.awaitTree(ahead);
    }
    const left = [...ahead.lines, ahead.box.value].filter(Boolean);
    if (attended) this.close(!next);
    if (attended && next) {
      this.open(next);
      const text = next.numbers && left.shift();
      if (text) {
        this.form.boxes[0].setSelectionRange(0, 0);
        typeInto(this.form, text);
        if (ahead.lines.length) this.form.check();
      }
    }
    if (left.length) this.remark.refuse(`What was typed for the tree of ${subject.name} fits no leaf, and was not stored: ${left.join("; ")}`);
  }

  /**
   * Sends the typed numbers, if there are any. False if they are not sound.
   * @param {number[]} [focus]
   */
  commit(focus) {
    if (!this.spot || !this.form?.changed) return true;
    if (!this.form.check()) return false;
    this.form.start = this.form.numbers;
    this.order("set_leaf", this.spot.path, this.form.start, focus);
    return true;
  }

  leave() {
    if (this.ahead?.box.value.trim()) this.ahead.endLine();
    const sound = this.commit();
    if (sound) this.close();
    return sound;
  }

  /** Enter takes the numbers and moves on, so that a whole tree can be typed in one go. */
  nextLeaf() {
    const next = this.subject.tree && this.spot && endAfter(this.subject.tree, this.spot.path);
    this.commit(next?.path);
    this.close(!next);
    if (!next) return;
    if (!next.folded) return this.open(next);
    this.order("look", next.path);
    this.typeAhead(next.path, (tree) => firstEndWithin(tree, next.path));
  }

  /**
   * A leaf's numbers, with any that are still on their way.
   * @param {Spot} spot
   */
  numbersAt({ path, numbers }) {
    const { name, initial } = this.subject;
    const typed = this.host.commands.pending.findLast(({ name: command, given }) =>
      command === "set_leaf" && given.name === name && given.initial === initial && keyOf(given.path) === keyOf(path));
    return /** @type {number[] | null} */ (typed?.given.argument ?? numbers);
  }

  /** @param {Spot} spot */
  open(spot) {
    const [remark, numbers] = [new Remark(), this.numbersAt(spot)];
    /** @type {import("./node-card.js").Act} */
    const act = (...what) => this.act(spot, ...what);
    const form = numbers && leafForm(this.subject, numbers, remark, () => this.nextLeaf());
    const actions = otherActions(spot, this.copied === (this.subject.values?.length ?? 0), act);
    const heading = html("div", { class: "heading" }, html("b", {}, spot.title), iconButton("close", "Close", () => this.leave() || this.close(true)));
    this.card.open(keyOf(spot.path), [heading, form?.element ?? "", remark.element, ...splitChoices(this.subject, spot, act), actions],
      form?.boxes[0] ?? actions.querySelector("button"));
    [this.spot, this.form] = [spot, form];
    this.stage.light([keyOf(spot.path)], "editing");
  }

  /** @param {KeyboardEvent} event */
  shortcut(event) {
    const spot = this.subject.tree?.spots[/** @type {any} */ (event.target).dataset?.key];
    const withControl = (event.ctrlKey || event.metaKey) && { c: "copy", v: "paste" }[event.key];
    const command = withControl || (event.key === "Delete" && !spot?.numbers && "prune");
    if (!spot || !command) return;
    event.preventDefault();
    event.stopPropagation();
    if (this.stale) this.remark.refuse("The tree is being redrawn. Press that again in a moment.");
    else this.act(spot, command);
  }

  close(refocus = false) {
    this.spot = this.form = this.ahead = null;
    if (refocus) this.focusNode(this.card.near);
    this.card.close();
    this.stage.light([], "editing");
  }

  /** @param {string} key */
  focusNode(key) {
    (this.stage.parts.get(key)?.group ?? this.stage.canvas).focus({ preventScroll: true });
  }
}

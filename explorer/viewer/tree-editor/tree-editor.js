// One tree's editor on its own, as the Policies page has it.

import { Commands } from "../editing/commands.js";
import { betweenClicks, guardLeaving } from "../editing/leaving.js";
import { TreePane } from "./tree-pane.js";

/** @typedef {import("../editing/commands.js").Answer & {subject: import("./tree-nodes.js").Subject, copied: number | null}} Data */

export default class TreeEditor {
  /** @param {(event: object) => void} send */
  constructor(send) {
    this.commands = new Commands(send);
    /** @type {TreePane} */
    this.pane = new TreePane({
      commands: this.commands,
      order: (name, given, job) => {
        this.commands.add(name, given, job);
        this.draw(this.pane.subject);
      },
      served: (name, initial) => (name === this.pane.subject.name && initial === this.pane.subject.initial ? this.pane.subject.tree : null),
      save: (kind, layout) => send({ save: { kind, layout, at: Date.now() } }),
    });
    this.element = this.pane.element;
    this.element.classList.add("editor");
    guardLeaving(this.element, this.commands, () => this.pane.isTyping);
    this.update = betweenClicks(this.element, (/** @type {Data} */ data) => this.hear(data));
  }

  /** @param {Data} data */
  hear(data) {
    const [{ pane, commands }, { subject }] = [this, data];
    /** @param {import("./tree-nodes.js").Subject} each */
    const content = ({ name, initial, tree }) => JSON.stringify([name, initial, tree?.spots]);
    const elsewhere = commands.document !== data.document || subject.name !== pane.subject.name || subject.initial !== pane.subject.initial;
    const confirmed = commands.hear(data);
    if (!confirmed.length && content(subject) !== content(pane.subject) && !pane.ahead) pane.close(); // Undo, or another policy
    if (!commands.pending.length) pane.copied = data.copied;
    this.draw(subject, elsewhere);
    const refusal = confirmed.at(-1)?.refusal;
    if (refusal) pane.remark.refuse(refusal);
    commands.proceed();
    this.draw(subject);
  }

  /** @type {(subject: import("./tree-nodes.js").Subject, another?: boolean) => void} */
  draw(subject, another = false) {
    this.pane.show(subject, false, another);
    this.element.toggleAttribute("data-busy", this.commands.pending.length > 0);
  }
}

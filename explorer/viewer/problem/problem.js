// A problem with answers to type. The server judges each one, as it does when it marks homework.

import { html } from "../shared/dom.js";
import { keepMoves, keptMoves } from "../shared/moves.js";
import { answersIn, fillIn, respond } from "./fields.js";

/**
 * @typedef {object} Data
 * @property {string} id
 * @property {string} given HTML that Python has escaped, as are `questions` and `working`.
 * @property {string} questions Empty for a preview, whose `given` is a whole sheet.
 * @property {string} working Empty until the student has asked to be shown.
 * @property {Record<string, { text: string, look: "" | "right" | "wrong" }>} responses
 * @property {boolean} finished
 * @property {boolean} touched Whether the server knows of any attempt.
 */

export default class ProblemView {
  /** @param {(event: object) => void} send */
  constructor(send) {
    this.send = send;
    this.id = "";
    this.given = html("div", { class: "given-part", tabindex: 0, role: "group", "aria-label": "What is given" });
    this.working = html("div", { class: "working" });
    this.fields = html("div", {});
    this.check = html("button", { type: "submit", class: "primary" }, "Check");
    this.show = html("button", { type: "button", onclick: () => this.tell("show") }, "Show me");
    this.next = html("button", { type: "button", class: "primary", onclick: () => this.moveOn() }, "Next problem");
    const onsubmit = (/** @type {Event} */ event) => {
      event.preventDefault();
      this.tell("check");
    };
    const onkeydown = (/** @type {KeyboardEvent} */ event) => event.key.length === 1 && event.stopPropagation(); // no page shortcuts
    this.form = html("form", { onsubmit, onkeydown, oninput: () => this.keep() },
      this.fields, html("div", { class: "buttons" }, this.check, this.show, this.next), this.working);
    this.element = html("div", { class: "problem on-stage", "data-ready": "" }, this.given, this.form);
    /** @type {{ action: string, answers: object }[]} What was tried, so that a reload forgives no slip. */
    this.attempts = [];
  }

  /** @param {Data} data */
  update({ id, given, questions, working, responses, finished, touched }) {
    if (id !== this.id) {
      this.id = id;
      this.given.innerHTML = given;
      this.fields.innerHTML = questions;
      this.form.hidden = !questions;
      for (const input of this.given.querySelectorAll("input")) input.disabled = true;
      const kept = keptMoves(id);
      fillIn(this.form, kept?.answers);
      this.attempts = kept?.attempts ?? [];
      if (this.attempts.length && !touched) this.send({ id, attempts: this.attempts });
    }
    this.working.innerHTML = working;
    for (const asked of this.fields.querySelectorAll("[data-question]")) {
      const { text, look } = responses[asked.dataset.question];
      respond(asked, text, look);
    }
    this.check.hidden = this.show.hidden = finished;
    this.next.hidden = !finished;
  }

  /** @param {"check" | "show"} action */
  tell(action) {
    this.attempts.push({ action, answers: answersIn(this.form) });
    this.keep();
    this.send({ id: this.id, attempts: this.attempts });
  }

  /** A finished problem is forgotten, so that it can be done again. */
  moveOn() {
    keepMoves(this.id, null);
    this.send({ id: this.id, next: true });
  }

  keep() {
    keepMoves(this.id, { answers: answersIn(this.form), attempts: this.attempts });
  }
}

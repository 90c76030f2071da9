// The numbers of one leaf, as boxes. Those that have not been typed in share what is left.

import { action, hasDoubtfulComma, rounded, textBox, typedNumber } from "../editing/editing.js";
import { html } from "../shared/dom.js";

export class LeafForm {
  /** `kind` is chance, decision or reward. `onEnter` is called once the numbers are sound. */
  constructor({ values, kind }, numbers, remark, onEnter) {
    Object.assign(this, { kind, remark, start: numbers, weights: numbers, typed: new Set(), shares: new Map() });
    const enter = () => this.check() && onEnter();
    this.boxes = values.map((value, index) => textBox(kind === "reward" ? "Reward" : `Probability of ${value}`,
      { value: String(rounded(numbers[index])), inputmode: "decimal", oninput: () => this.type(index), onfocus: (event) => event.target.select() }, enter));
    const always = (index) => {
      this.boxes.forEach((box, other) => this.set(other, other === index ? "1" : "0"));
      enter();
    };
    this.normaliser = action("Normalise", () => this.normalise(), { hidden: "", title: "Scale them all, so that they add up to 1" });
    this.element = html("div", { class: "leaf-form" }, html("div", { class: `numbers ${kind}` }, values.map((value, index) => [
      html("span", { title: value }, value),
      this.boxes[index],
      kind === "decision" && action("Always", () => always(index), { "aria-label": `Always ${value}` }),
    ])), this.normaliser);
  }

  get numbers() {
    return this.boxes.map((box, index) =>
      (this.typed.has(index) ? typedNumber(box.value) : this.shares.get(index) ?? this.start[index]));
  }

  get changed() {
    return this.numbers.some((number, index) => number !== this.start[index]);
  }

  set(index, text) {
    this.boxes[index].value = text;
    this.typed.add(index);
  }

  type(index) {
    const words = this.boxes[index].value.trim().replace(/^\[|\]$/g, "").split(/[,;]?\s+|;/);
    const list = words.length > 1 && index + words.length <= this.boxes.length && words.every((word) => !Number.isNaN(typedNumber(word)));
    if (list) {
      // Several numbers, pasted or typed, flow on into the boxes below.
      words.forEach((word, offset) => this.set(index + offset, word));
      const last = this.boxes[index + words.length - 1];
      last.focus();
      last.setSelectionRange(last.value.length, last.value.length);
    }
    this.typed.add(index);
    this.remark.hint("");
    if (this.kind !== "reward") this.fillRest();
  }

  /** In the proportions that they had, or evenly if all were 0. */
  fillRest() {
    const rest = [...this.boxes.keys()].filter((index) => !this.typed.has(index));
    this.boxes.forEach((box, index) => box.classList.toggle("filled", rest.includes(index)));
    const given = sumOf(this.numbers.filter((_, index) => this.typed.has(index)));
    const left = Math.max(0, Number((1 - given).toFixed(14)));
    const before = sumOf(rest.map((index) => this.weights[index]));
    if (!Number.isNaN(left)) rest.forEach((index) => this.fill(index, left * (before ? this.weights[index] / before : 1 / rest.length)));
    if (rest.length > 1) this.remark.hint("The others share what is left, in proportion.");
    const total = sumOf(this.numbers);
    this.normaliser.hidden = !(total > 0 && Number.isFinite(total) && !isOne(total) && this.numbers.every((number) => number >= 0));
  }

  fill(index, share) {
    this.shares.set(index, Number(share.toPrecision(14)));
    this.boxes[index].value = String(rounded(share));
  }

  normalise() {
    const [numbers, total] = [this.numbers, sumOf(this.numbers)];
    this.typed.clear();
    this.weights = numbers;
    numbers.forEach((number, index) => this.fill(index, number / total));
    this.boxes[0].focus();
    this.normaliser.hidden = true;
    this.remark.hint("They add up to 1. Enter takes them.");
  }

  check() {
    const numbers = this.numbers;
    const bad = numbers.findIndex((number) => Number.isNaN(number) || (this.kind !== "reward" && !(number >= 0 && number <= 1)));
    let fault = "";
    if (bad >= 0) {
      const text = this.boxes[bad].value.trim().slice(0, 30) || "An empty box";
      fault = this.kind === "reward" ? `${text} is not a number.` : `${text} is not a probability. Write 0.25, 25% or 1/4.`;
      if (hasDoubtfulComma(text)) fault = `The comma in ${text} could mark thousands or decimals. Leave it out for thousands, or write a point for decimals.`;
    } else if (this.kind !== "reward" && !isOne(sumOf(numbers))) {
      fault = `These add up to ${rounded(sumOf(numbers))}, not 1.${this.normaliser.hidden ? "" : " Change one, or press Normalise."}`;
    }
    if (fault) this.remark.refuse(fault);
    return !fault;
  }
}

const isOne = (total) => Math.abs(total - 1) <= 1e-5;
const sumOf = (numbers) => numbers.reduce((sum, number) => sum + number, 0);

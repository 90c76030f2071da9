// "Predict the next step": one question, and then why the answer is what it is.

import { html } from "../shared/dom.js";

const CLOSE_ENOUGH = 0.0051; // two decimals
const TRIES = 2;

export function questionForm(question, onPoint, onAnswer, onMiss = () => {}) {
  const { prompt, options, many } = question;
  const inputs = options
    ? options.map(() => html("input", { type: many ? "checkbox" : "radio", name: "option" }))
    : [html("input", { type: "text", inputmode: "decimal", "aria-label": "Your answer", placeholder: "0.00", size: 8 })];
  const choices = options?.map((option, index) => {
    const point = () => onPoint(option.about);
    return html("label", { onmousemove: point, onfocusin: point, onmouseleave: () => onPoint(null) }, inputs[index], option.text);
  });
  const hint = html("span", { role: "status" });
  let tries = 0;
  const judge = (right) => {
    tries += 1;
    if (!right) onMiss();
    if (right || tries === TRIES) return onAnswer(right);
    hint.textContent = "Not quite. Try once more.";
    if (!options) inputs[0].select();
  };
  const onsubmit = (event) => {
    event.preventDefault();
    if (options && !many && !inputs.some((input) => input.checked)) hint.textContent = "Pick one.";
    else if (options) judge(options.every((option, index) => option.right === inputs[index].checked));
    else if (Number.isNaN(parseGuess(inputs[0].value))) hint.textContent = "Type a number, such as 0.25, 25% or 1/4.";
    else judge(Math.abs(parseGuess(inputs[0].value) - question.answer) <= CLOSE_ENOUGH);
  };
  const onkeydown = (event) => event.key.length === 1 && event.stopPropagation(); // no page shortcuts
  return html("form", { class: "question", tabindex: -1, onsubmit, onkeydown },
    html("p", {}, html("b", {}, "Predict: "), prompt),
    choices && html("div", { class: "options" }, choices),
    html("div", { class: "actions" }, !choices && inputs,
      html("button", { type: "submit", class: "primary" }, "Check"),
      html("button", { type: "button", onclick: () => onAnswer(null) }, "Show me"), hint));
}

function parseGuess(text) {
  const parts = text.split("/");
  if (parts.length === 2) return parseGuess(parts[0]) / parseGuess(parts[1]);
  const [, digits, percent] = text.trim().replace(",", ".").match(/^(\d*\.?\d+)\s*(%?)$/) ?? [];
  return Number(digits) / (percent ? 100 : 1);
}

/** `right` is null if the student only asked to be shown. */
export function verdict(question, right, onContinue) {
  const answers = question.options?.filter((option) => option.right).map((option) => option.text);
  const opening = right === null ? "The answer: " : right ? "Right. " : "Not quite. ";
  return html("div", { class: `verdict ${right ? "right" : right === null ? "" : "wrong"}`, role: "status" },
    html("p", {}, html("b", {}, opening), question.why),
    answers && !right && html("p", {}, answers.length ? `So: ${answers.join("; ")}.` : "So: none of them."),
    onContinue && html("div", {}, html("button", { type: "button", class: "primary", onclick: onContinue }, "Continue")));
}

// "Predict the next step": one question, and then why the answer is what it is.

const CLOSE_ENOUGH = 0.0051; // two decimals

function questionForm(question, onPoint, onAnswer) {
  const { prompt, options, many } = question;
  const inputs = options
    ? options.map(() => html("input", { type: many ? "checkbox" : "radio", name: "option" }))
    : [html("input", { type: "text", inputmode: "decimal", "aria-label": "Your answer", placeholder: "0.00", size: 8 })];
  const choices = options?.map((option, index) => {
    const point = () => onPoint(option.about);
    return html("label", { onmouseenter: point, onfocusin: point }, inputs[index], option.text);
  });
  const hint = html("span", { role: "status" });
  const onsubmit = (event) => {
    event.preventDefault();
    if (options) return onAnswer(options.every((option, index) => option.right === inputs[index].checked));
    const typed = parseGuess(inputs[0].value);
    if (Number.isNaN(typed)) hint.textContent = "Type a number, such as 0.25 or 25%.";
    else onAnswer(Math.abs(typed - question.answer) <= CLOSE_ENOUGH);
  };
  return html("form", { class: "question", onsubmit },
    html("p", {}, html("b", {}, "Predict: "), prompt),
    choices && html("div", { class: "options" }, choices),
    html("div", { class: "actions" }, !choices && inputs,
      html("button", { type: "submit", class: "primary" }, "Check"),
      html("button", { type: "button", onclick: () => onAnswer(null) }, "Show me"), hint));
}

function parseGuess(text) {
  const [, digits, percent] = text.trim().replace(",", ".").match(/^(\d*\.?\d+)\s*(%?)$/) ?? [];
  return Number(digits) / (percent ? 100 : 1);
}

/** `right` is null if the student only asked to be shown. */
function verdict(question, right) {
  const answers = question.options?.filter((option) => option.right).map((option) => option.text);
  const opening = right === null ? "The answer: " : right ? "Right. " : "Not quite. ";
  return html("div", { class: `verdict ${right ? "right" : right === null ? "" : "wrong"}`, role: "status" },
    html("p", {}, html("b", {}, opening), question.why),
    answers && !right && html("p", {}, answers.length ? `So: ${answers.join("; ")}.` : "So: none of them."));
}

// The answer fields that problem_html.py writes: reading them, filling them in, and replying.

/** @typedef {Record<string, string | string[]>} Answers By question: its text, or what is ticked. */

/**
 * @param {ParentNode} form
 * @returns {Answers}
 */
export function answersIn(form) {
  const inputs = [...form.querySelectorAll("input")];
  const ticked = (/** @type {string} */ name) => inputs.filter((box) => box.name === name && box.checked).map((box) => box.value);
  return Object.fromEntries(inputs.map(({ name, type, value }) => [name, type === "checkbox" ? ticked(name) : value.trim()]));
}

/**
 * @param {ParentNode} form
 * @param {Answers | null | undefined} answers
 */
export function fillIn(form, answers) {
  for (const input of form.querySelectorAll("input")) {
    const answer = answers?.[input.name];
    if (input.type === "checkbox") input.checked = Array.isArray(answer) && answer.includes(input.value);
    else input.value = typeof answer === "string" ? answer : "";
  }
}

/**
 * Whether marking will be able to read a text.
 * @param {string} text
 * @param {string} pattern The question's own, from Python.
 */
export function isReadable(text, pattern) {
  let depth = 0;
  const balanced = [...text].every((letter) => (depth += Number(letter === "(") - Number(letter === ")")) >= 0) && !depth;
  return balanced && new RegExp(`^(?:${pattern})$`, "i").test(text.trim().replace(/\s+/g, " "));
}

/**
 * @param {Element} asked A question's element.
 * @param {string} text
 * @param {"" | "right" | "wrong"} look
 */
export function respond(asked, text, look) {
  const line = /** @type {HTMLElement} */ (asked.querySelector(".response"));
  line.textContent = text;
  line.className = `response ${look}`;
}

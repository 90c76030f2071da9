// A homework sheet: it keeps the answers in this browser, and saves them as a file to hand in.

import { answersIn, fillIn, isReadable, respond } from "../problem/fields.js";

const form = /** @type {HTMLFormElement} */ (document.querySelector("form"));
const status = /** @type {HTMLElement} */ (form.querySelector("footer [role=status]"));
/** @type {{ version: number, student: string, sheet: string }} */
const about = JSON.parse(form.dataset.about ?? "");
const place = `tsar-homework-${about.version} ${about.sheet} ${about.student}`;
const NOT_KEPT = " This browser cannot keep your answers, so save them before you leave.";
let isKept = true;

/** @param {HTMLInputElement} input */
function isUnreadable({ value, dataset }) {
  return Boolean(dataset.pattern && value.trim() && !isReadable(value, dataset.pattern));
}

/** @param {HTMLInputElement} input */
function warn(input) {
  const remedy = input.matches(".number") ? "Write one number, such as 0.25, 1/4 or 25%." : "Check its names, values and brackets.";
  const asked = /** @type {Element} */ (input.closest("[data-question]"));
  if (isUnreadable(input)) respond(asked, `This cannot be read, so it would earn no mark. ${remedy}`, "wrong");
  else respond(asked, "", "");
}

function report(opening = "") {
  const answers = Object.values(answersIn(form));
  const unreadable = [...form.querySelectorAll("input")].filter(isUnreadable).length;
  const given = answers.filter((answer) => answer.length).length;
  const doubt = unreadable && opening ? `, and ${unreadable} cannot be read` : "";
  status.textContent = `${opening}${given} of ${answers.length} answered${doubt}.${isKept ? "" : NOT_KEPT}`;
}

function restore() {
  try {
    fillIn(form, JSON.parse(localStorage.getItem(place) ?? "null"));
  } catch {
    isKept = false;
  }
  form.querySelectorAll("input").forEach(warn);
  report();
}

function keep() {
  try {
    localStorage.setItem(place, JSON.stringify(answersIn(form)));
    isKept = true;
  } catch {
    isKept = false;
  }
  report();
}

function save() {
  const contents = JSON.stringify({ ...about, saved: new Date().toISOString(), answers: answersIn(form) }, null, 1);
  const href = URL.createObjectURL(new Blob([contents], { type: "application/json" }));
  Object.assign(document.createElement("a"), { href, download: form.dataset.file }).click();
  report(`Hand in ${form.dataset.file}, from your downloads: `);
}

form.addEventListener("input", keep);
form.addEventListener("change", ({ target }) => warn(/** @type {HTMLInputElement} */ (target)));
form.addEventListener("submit", (event) => event.preventDefault());
form.querySelector(".save")?.addEventListener("click", save);
form.querySelector(".print")?.addEventListener("click", () => print());
addEventListener("storage", ({ key }) => key === place && restore()); // the same sheet in another tab
restore();

// Makes a click on the page do what was seen. controls/clicks.py is the other half.
//
// Streamlit's buttons act on what the server last drew. So a click waits its turn while the server
// has yet to hear of something, such as a number that was typed with no Enter.

const ACTS = ".stButton button, .stDownloadButton button";
const REPEATS = '.st-key-undo, .st-key-redo, [class*="st-key-again-"]'; // each click of a run counts
const STOP = '[class*="st-key-stop-"]';
const LOOK_EVERY = 15; // ms
const LOOKS_TO_DRAW = 2; // Streamlit draws a moment after it says that it has finished
const ASK_AGAIN_AFTER = 3000; // ms, since a lost connection loses the question
// Parameters of the address: the place within a view, and its settings.
const WITHIN_A_VIEW = [
  ...["step", "grain", "tables", "simplify", "turned"],
  ...["method", "slices", "trials", "seconds", "seed", "sensors", "order", "first", "budget", "simplified"],
];

/**
 * @typedef {object} Click
 * @property {HTMLElement} button
 * @property {string} name
 * @property {string | null} turn What the server must echo before the click is made.
 * @property {number} askedAt
 * @property {number} calm How many looks in a row have found the page ready.
 */

/** @type {Click[]} */
const waiting = [];
/** @type {(event: object) => void} */
let speak = () => {};
/** @type {string | null} */
let echoed = null;
/** @type {Element | null} A box with text that the server has not been sent. */
let typedIn = null;
/** @type {{ button: HTMLElement | undefined, name: string, acts: boolean, repeats: boolean } | null} The last click that counted. */
let last = null;
let [replaying, entered, awaitsAnswer] = [false, false, false];

/** @param {{ data: { turn: string | null }, setTriggerValue: (name: string, value: object) => void }} parts */
export default function mount({ data, setTriggerValue }) {
  speak = (event) => setTriggerValue("event", event);
  echoed = data.turn;
}

const isUnheard = () => Boolean(typedIn) || document.body.hasAttribute("data-unanswered");
const isDrawing = () => !document.querySelector('[data-test-script-state="notRunning"]');

/** @param {Element | undefined} button */
const nameOf = (button) => button?.getAttribute("aria-label") || (button?.querySelector("p") ?? button)?.textContent || "";

/**
 * The second half of a double click, or a click again on a button whose first is not yet drawn.
 * @param {MouseEvent} event
 * @param {HTMLElement | undefined} button
 */
function isRepeat(event, button) {
  if (!last?.button) return false;
  if (button?.closest(REPEATS)) return event.detail > 1 && !last.repeats; // it has come up under the pointer
  if (event.detail > 1) return last.acts || nameOf(button) !== last.name;
  const isUndrawn = waiting.length > 0 || isUnheard() || Boolean(button?.closest('[data-stale="true"]'));
  return last.acts && button === last.button && !typedIn && isUndrawn;
}

/** @param {MouseEvent} event */
function hearClick(event) {
  if (replaying) return;
  const button = event.composedPath().find((node) => node instanceof HTMLButtonElement);
  if (event.isTrusted && isRepeat(event, button)) return swallow(event);
  last = { button, name: nameOf(button), acts: Boolean(button?.matches(ACTS)), repeats: Boolean(button?.closest(REPEATS)) };
  if (!button || button !== /** @type {Element} */ (event.target).closest("button") || button.closest(STOP)) return;
  // Tabs and menus need nothing from the server, but must not overtake a click that waits.
  const mustWait = waiting.length ? !button.closest(".stFileUploader") : button.matches(ACTS) && (isUnheard() || !isReadyFor(button));
  if (!mustWait) return expectAnswerTo(button);
  swallow(event);
  if (waiting.push({ button, name: last.name, turn: null, askedAt: 0, calm: 0 }) === 1) setTimeout(proceed);
  document.body.toggleAttribute("data-clicks-waiting", true);
}

/**
 * Ctrl+Z is a click on Undo, so that each press takes its turn.
 * @param {KeyboardEvent} event
 */
function hearUndo(event) {
  const [target] = event.composedPath();
  const isTyping = target instanceof Element && target.matches("input, textarea, canvas");
  if (!(event.ctrlKey || event.metaKey) || event.key.toLowerCase() !== "z" || isTyping) return;
  const button = [...document.querySelectorAll(`.st-key-${event.shiftKey ? "redo" : "undo"} button`)].find((each) => each.checkVisibility());
  if (!(button instanceof HTMLElement)) return;
  swallow(event);
  button.click();
}

/**
 * Streamlit sends a click a moment after it, and the next must not slip into that moment.
 * @param {HTMLElement} button
 */
function expectAnswerTo(button) {
  if (button.matches(".stButton button:enabled")) document.body.toggleAttribute("data-unanswered", true);
}

/** @param {Event} event */
function swallow(event) {
  event.preventDefault();
  event.stopImmediatePropagation();
}

/** The server echoes a turn only after it has acted on all that was sent before. */
function proceed() {
  const [click] = waiting;
  const isLost = click.turn && click.turn !== echoed && !isDrawing() && performance.now() > click.askedAt + ASK_AGAIN_AFTER;
  if (isLost || (!click.turn && isUnheard())) {
    [click.turn, click.askedAt, typedIn] = [click.turn ?? String(Math.random()), performance.now(), null];
    speak({ turn: click.turn });
  }
  click.calm = (!click.turn || click.turn === echoed) && isReadyFor(click.button) ? click.calm + 1 : 0;
  if (click.calm > LOOKS_TO_DRAW) {
    waiting.shift();
    replay(click);
  }
  if (waiting.length) setTimeout(proceed, LOOK_EVERY);
  else document.body.toggleAttribute("data-clicks-waiting", false);
}

/**
 * The header is drawn first. A long run holds back only a download, which needs its result.
 * @param {HTMLElement} button
 */
function isReadyFor(button) {
  if (!isDrawing() || button.closest(".st-key-header")) return true;
  return Boolean(document.querySelector(STOP)) && !button.closest(".stDownloadButton");
}

/**
 * The page may have drawn the button afresh meanwhile.
 * @param {Click} click
 */
function replay({ button, name }) {
  const namesakes = [...document.querySelectorAll(ACTS)].filter((each) => nameOf(each) === name && each.checkVisibility());
  const found = button.isConnected && nameOf(button) === name ? button : namesakes.length === 1 && namesakes[0];
  if (!(found instanceof HTMLElement)) return speak({ missed: name });
  expectAnswerTo(found);
  replaying = true;
  found.click();
  replaying = false;
}

/**
 * The address without the place within its view, such as a stepper's frame.
 * @param {string | URL} address
 */
function viewOf(address) {
  const query = new URL(address, location.href).searchParams;
  for (const name of WITHIN_A_VIEW) query.delete(name);
  query.set("view", (query.get("view") ?? "").replace(/-move-\d+|-hand/g, ""));
  query.sort();
  return String(query);
}

document.addEventListener("click", hearClick, true); // after the editors, which listen on the window
document.addEventListener("keydown", hearUndo, true);
addEventListener("input", ({ target }) => {
  if (target instanceof Element && target.matches(".stTextInput input, .stNumberInput input, .stTextArea textarea")) [typedIn, entered] = [target, false];
}, true);
addEventListener("keydown", ({ key }) => (entered ||= key === "Enter"), true);

const { send } = WebSocket.prototype;
const answered = () => (awaitsAnswer = document.body.toggleAttribute("data-unanswered", false));
WebSocket.prototype.send = function (/** @type {string | Blob} */ message) {
  // Only on a quiet line is the next answer sure to be the one to this message.
  if ((entered || typedIn !== document.activeElement) && !awaitsAnswer && !isDrawing()) typedIn = null;
  awaitsAnswer = document.body.toggleAttribute("data-unanswered", true);
  this.addEventListener("message", answered, { once: true });
  send.call(this, message);
};

// A step replaces the address, so that one press of Back leaves the stepper.
const { pushState } = history;
history.pushState = (state, unused, address) =>
  (address && viewOf(address) === viewOf(location.href) ? history.replaceState : pushState).call(history, state, unused, address);

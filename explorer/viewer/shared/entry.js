// Where a view begins, in the app and in an offline page.

import { mount } from "./main.js";

const MOST_RESENT = 50;
/** @type {WeakMap<ParentNode, { sender: string, count: number, events: object[] }>} */
const OUTBOXES = new WeakMap();

/**
 * @typedef {object} Parts What Streamlit gives a component, each time that its data changes.
 * @property {ParentNode} parentElement
 * @property {object} data
 * @property {(name: string, value: object) => void} [setTriggerValue]
 */

/**
 * In the app a view brings its own style sheet, `css`, so that it is never seen without it.
 * @param {unknown} View
 * @param {Parts} parts
 * @param {string} [css]
 */
export function start(View, parts, css) {
  const { parentElement } = parts;
  if (css && !parentElement.querySelector("style[data-view]")) {
    const style = Object.assign(document.createElement("style"), { textContent: css });
    style.dataset.view = "";
    parentElement.prepend(style);
  }
  dispatchEvent(new CustomEvent("viewer-data", { detail: parts.data })); // the tests watch how it is read
  const { setTriggerValue } = parts;
  mount(View, { ...parts, setTriggerValue: setTriggerValue && inOrder(parentElement, setTriggerValue) });
}

/**
 * Streamlit keeps only a view's latest event while the server is busy. So each goes with those
 * before it that may not have been heard, and the server tells them apart by their numbers.
 * @param {ParentNode} view
 * @param {(name: string, value: object) => void} setTriggerValue
 * @returns {(name: string, event: object) => void}
 */
function inOrder(view, setTriggerValue) {
  const outbox = OUTBOXES.get(view) ?? { sender: Math.random().toString(36).slice(2), count: 0, events: [] };
  OUTBOXES.set(view, outbox);
  return (name, event) => {
    const allHeard = !document.body.hasAttribute("data-unanswered") && document.querySelector('[data-test-script-state="notRunning"]');
    outbox.events = [...(allHeard ? [] : outbox.events.slice(-MOST_RESENT)), event];
    outbox.count += 1;
    document.body.toggleAttribute("data-unanswered", true); // clicks/clicks.js takes it away
    setTriggerValue(name, { ...outbox });
  };
}

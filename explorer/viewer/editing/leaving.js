// Keeps what a person does outside an editor from overtaking the edits that are still on their way.

const STORING = 1000; // ms after the server's answer, in which the browser stores the document

/**
 * Calls `listener` before the page hears the event, for as long as `element` is in the page.
 * @param {Element} element
 * @param {string} type
 * @param {(event: any) => void} listener
 */
export function overhear(element, type, listener) {
  /** @param {Event} event */
  const heard = (event) => (element.isConnected ? listener(event) : removeEventListener(type, heard, true));
  addEventListener(type, heard, true);
}

/**
 * A button outside `element` waits for the edits before it, one inside acts once on a double click,
 * and a reload asks first.
 * @param {Element} element
 * @param {import("./commands.js").Commands} commands
 * @param {() => boolean} isTyping Whether a box holds text that no command carries yet.
 */
export function guardLeaving(element, commands, isTyping) {
  /** @type {HTMLElement | null} */
  let waiting = null;
  let replaying = false;
  /** @param {Event} event */
  const isOutside = (event) => !event.composedPath().includes(element);
  const replay = () => {
    replaying = true;
    waiting?.click();
    [waiting, replaying] = [null, false];
  };
  overhear(element, "click", (event) => {
    const isDouble = event.detail > 1 && event.composedPath().some((/** @type {EventTarget} */ node) => node instanceof HTMLButtonElement);
    if (isDouble && !isOutside(event)) return event.stopImmediatePropagation();
    if (replaying || !commands.unsaved || !isOutside(event)) return;
    const button = event.target.closest?.("button");
    if (!button) return commands.flush();
    event.preventDefault();
    event.stopImmediatePropagation();
    if (!commands.pending.some(({ name }) => name === "leave")) commands.add("leave", {}, () => setTimeout(replay));
    waiting = button;
  });
  overhear(element, "beforeunload", (event) => {
    if (commands.unsaved || isTyping() || performance.now() < commands.savedAt + STORING) event.preventDefault();
  });
}

/**
 * Returns a function that calls `draw` at once or, while a button of the mouse is down in `element`,
 * after its click. A part that was redrawn in between would never get the click.
 * @template T
 * @param {Element} element
 * @param {(data: T) => void} draw
 * @param {(data: T) => void} [onArrival] Called at once, in either case.
 */
export function betweenClicks(element, draw, onArrival) {
  const LONGEST_CLICK = 600; // ms. A longer press is a drag
  let [pressed, timer] = [false, 0];
  /** @type {T | null} */
  let latest = null;
  const release = () => {
    const data = latest;
    [pressed, latest] = [false, null];
    if (data) draw(data);
  };
  /** @param {boolean} down */
  const press = (down) => {
    clearTimeout(timer);
    pressed ||= down;
    timer = setTimeout(release, down ? LONGEST_CLICK : 0);
  };
  element.addEventListener("pointerdown", () => press(true), true);
  element.addEventListener("click", () => press(false), true);
  return (/** @type {T} */ data) => {
    onArrival?.(data);
    latest = data;
    if (!pressed) release();
  };
}

// Runs before the page's own scripts. It finds the controls that restless.py may use.

const CONTROLS = `button, input[type=number], input[type=text], textarea, [role=combobox], g[data-clickable],
  [data-testid=stCheckbox] label, [data-testid=stRadioOption]`;
// These open another network or another window, as the main menu's Print does.
const NEVER = ".st-key-header :not(.st-key-undo *, .st-key-redo *), .stFileUploader *, .lesson .ways *, .lesson .words *";
const NEVER_NAMED = /full ?screen|^Main menu|^Open|^Try|^New network|^Delete|^Action$|^Network$/i;
// What may edit a network: Streamlit's buttons and boxes of text, and the editors.
const MAY_EDIT = ".stButton *, .stFormSubmitButton *, .stTextInput *, .editor *, .st-key-page-debug .st-key-stage *";
const ONLY_LOOKS = /Step through|^Observations|^Back to/;

/** @type {Element | null} While only looking, a click that lands on anything else is kept from the page. */
let only = null;

/** @type {(root: ParentNode) => Element[]} */
const within = (root) => [...root.querySelectorAll("*")].flatMap((each) => [each, ...(each.shadowRoot ? within(each.shadowRoot) : [])]);

/** @type {(element: Element, selector: string) => boolean} */
function isIn(element, selector) {
  const root = element.getRootNode();
  return element.matches(selector) || (root instanceof ShadowRoot && isIn(root.host, selector));
}

/** @param {Element} element */
const nameOf = (element) => (element.getAttribute("aria-label") || (element.querySelector("p, title") ?? element).textContent || "").slice(0, 50);

/** @param {Element} element */
function middleIfUncovered(element) {
  const { left, top, width, height } = element.getBoundingClientRect();
  const [x, y] = [left + width / 2, top + height / 2];
  const hit = document.elementFromPoint(x, y);
  return width && element.contains(hit?.shadowRoot?.elementFromPoint(x, y) ?? hit) ? { x, y } : null;
}

/**
 * Picks a kind of control and then one of that kind, so that a large picture does not crowd out a tab.
 * @param {[number, number]} dice Each from 0 to 1.
 * @param {boolean} mayEdit
 */
function pickControl([forKind, forControl], mayEdit) {
  /** @type {Record<string, Element[]>} */
  const byKind = {};
  for (const each of within(document).filter((element) => element.matches(CONTROLS) && !element.matches(":disabled"))) {
    const name = nameOf(each);
    if (isIn(each, NEVER) || NEVER_NAMED.test(name) || !middleIfUncovered(each)) continue;
    if (!mayEdit && isIn(each, MAY_EDIT) && !(each.matches(".stButton *") && ONLY_LOOKS.test(name))) continue;
    const kind = each.getAttribute("role") ?? (each.matches("input, textarea") ? "box" : each.matches(".stButton *") ? "action" : each.tagName);
    (byKind[kind] ??= []).push(each);
  }
  const kinds = Object.keys(byKind).sort();
  if (!kinds.length) return null;
  const kind = kinds[Math.floor(forKind * kinds.length)];
  const picked = byKind[kind][Math.floor(forControl * byKind[kind].length)];
  only = mayEdit ? null : picked;
  return { kind, name: nameOf(picked), ...middleIfUncovered(picked) };
}

addEventListener("click", (event) => {
  if (only && event.isTrusted && !event.composedPath().includes(only)) event.stopImmediatePropagation();
}, true);

new MutationObserver(() => {
  const shown = document.querySelector('[data-testid="stException"]');
  if (shown) console.debug(`exception ${shown.textContent}`);
}).observe(document, { childList: true, subtree: true });

Object.assign(window, { pickControl, allowEveryClick: () => (only = null) });

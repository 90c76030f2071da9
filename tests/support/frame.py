"""Whether a page keeps to the frame: its stage begins high, and nothing is out of reach."""

import re

LOWEST_STAGE, MOST_WORDS = 200, 60
_MACHINE_NUMBER = re.compile(r"\de-(?:1[3-9]|[2-9]\d)\b|^[-−]?[\d.]+[mµnp]$")  # 5.55e-17, or 841m

# Text is clipped if a box hides some, and no scroll bar, tooltip or disclosure shows the rest.
# A picture pans and has a map, which readability.py measures.
_MEASURE = """() => {
  const main = document.querySelector('[data-testid="stMain"]');
  const stage = document.querySelector(".st-key-stage");
  const up = (node) => node.parentElement ?? node.getRootNode().host;
  const around = (node) => (node ? [node, ...around(up(node))] : []);
  const texts = (node) => node.nodeType === Node.TEXT_NODE ? (node.data.trim() ? [node] : [])
    : node.matches?.("style, svg.canvas, svg.overview") ? []
    : [...(node.shadowRoot ?? node).childNodes].flatMap(texts);
  const sides = [["overflowX", "left", "right"], ["overflowY", "top", "bottom"]];
  const isClipped = (place, boxes) => sides.some(([overflow, from, to]) => {
    for (const box of boxes) {
      const way = getComputedStyle(box)[overflow];
      if (way === "visible") continue;
      if (way === "auto" || way === "scroll") return false;
      const room = box.getBoundingClientRect();
      if (place[from] < room[from] - 3 || place[to] > room[to] + 3) return true;
    }
    return false;
  });
  const [clipped, prose] = [[], []];
  for (const text of texts(main)) {
    const boxes = around(up(text)), range = document.createRange();
    range.selectNodeContents(text);
    const place = range.getBoundingClientRect();
    const within = (selector) => boxes.some((box) => box.matches(selector));
    const folded = text.parentElement?.matches("details:not([open])");
    if (!place.width || folded || !boxes[0].checkVisibility({ visibilityProperty: true })) continue;
    if (boxes.some((box) => getComputedStyle(box).clipPath === "inset(50%)")) continue;
    const shownElsewhere = within("summary") || boxes.some((box) => box.title?.includes(text.data));
    if (!shownElsewhere && isClipped(place, boxes)) clipped.push(text.data.slice(0, 60));
    if (!boxes.includes(stage) && !within("button, label, svg, [data-tag]")) prose.push(text.data);
  }
  const box = stage?.getBoundingClientRect();
  return {
    all: texts(main).map((text) => text.data),
    top: box?.top, below: box && innerHeight - box.bottom, clipped, prose: prose.join(" "),
    scrolls: Math.max(main.scrollHeight - main.clientHeight, main.scrollWidth - main.clientWidth),
  };
}"""


def frame_faults(tab):
    """What keeps the view from fitting its window. It should be nothing."""
    seen = tab.page.evaluate(_MEASURE)
    if seen["top"] is None:
        return ["no stage"]
    words = sum(any(map(str.isalpha, word)) for word in seen["prose"].split())
    unreadable = [text for text in seen["all"] if _MACHINE_NUMBER.search(text)]
    checks = {
        f"a machine's numbers: {unreadable}": unreadable,
        f"the stage begins at {seen['top']:.0f} px": seen["top"] > LOWEST_STAGE,
        f"the stage ends {seen['below']:.0f} px from the bottom": not 0 <= seen["below"] <= 16,
        f"the page scrolls by {seen['scrolls']} px": seen["scrolls"] > 1,
        f"clipped: {seen['clipped']}": seen["clipped"],
        f"{words} words outside the stage: {seen['prose']}": words > MOST_WORDS,
    }
    return [fault for fault, holds in checks.items() if holds]

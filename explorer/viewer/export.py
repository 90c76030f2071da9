"""A whole reversal as one HTML file that steps offline."""

import json
from html import escape

from engine.reversal.arcs import Reversal
from explorer.stepper.frames import Storyboard
from explorer.viewer import payload
from explorer.viewer.assets import SCRIPT, STYLE

MAX_EXPORTED_FRAMES = 600  # about 15 MB. Past this, only the numbered steps are exported
_PAGE_STYLE = """
:root { color-scheme: light dark; --st-background-color: #fff; --st-text-color: #31333f; }
@media (prefers-color-scheme: dark) {
  :root { --st-background-color: #0e1117; --st-text-color: #fafafa; }
}
body { margin: 8px 16px 0; font-family: system-ui, sans-serif;
  background: var(--st-background-color); color: var(--st-text-color); }
h1 { font-size: 18px; margin: 0 0 6px; }
h1 small { font-weight: normal; opacity: .7; }
"""


def standalone_page(reversal: Reversal) -> str:
    board = Storyboard.of(reversal)
    data = payload.outline(board, {})
    remark = reversal.before.name
    if len(board.frames["operations"]) > MAX_EXPORTED_FRAMES:
        del data["runs"]["operations"]
        remark += " (numbered steps only: there are too many single operations for one file)"
    data |= {"kind": "stepper", "id": "export", "grain": "steps", "index": 0, "height": "fill"}
    data["frames"] = {
        f"{grain}:{index}": payload.frame_data(board, frame, {})
        for grain in data["runs"]
        for index, frame in enumerate(board.frames[grain])
    }
    # Folding needs a new layout, and so a server.
    for frame in data["frames"].values():
        frame["scene"]["clickable"] = list(frame["cards"])
    for source in data["sources"]:
        source["clickable"] = []
    # No "<" survives, so no name can end the script element.
    embedded = json.dumps(data, separators=(",", ":")).replace("<", "\\u003c")
    title = escape(f"Reversing {reversal.parent} → {reversal.child}")
    return f"""<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>{title}</title>
<style>{_PAGE_STYLE}{STYLE}</style>
<h1>{title} <small>{escape(remark)}</small></h1>
<main></main>
<script type="application/json" id="data">{embedded}</script>
<script type="module">
{SCRIPT}
mount({{
  parentElement: document.querySelector("main"),
  data: JSON.parse(document.getElementById("data").textContent),
}});
</script>
</html>
"""

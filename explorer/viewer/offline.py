"""A view as one HTML file that needs no server."""

import json
from html import escape
from typing import Any

from explorer.viewer.bridge.assets import Bundle

_PAGE_STYLE = """
:root { color-scheme: light dark; --st-background-color: #fff; --st-text-color: #31333f; }
@media (prefers-color-scheme: dark) {
  :root { --st-background-color: #0e1117; --st-text-color: #fafafa; }
}
body { margin: 8px 16px 0; font-family: system-ui, sans-serif;
  background: var(--st-background-color); color: var(--st-text-color); }
body > h1 { font-size: 18px; margin: 0 0 6px; }
body > h1 small { font-weight: normal; opacity: .7; }
"""


def offline_page(bundle: Bundle, data: dict[str, Any], title: str, remark: str = "") -> str:
    # No "<" survives, so no name can end the script element.
    embedded = json.dumps(data, separators=(",", ":")).replace("<", "\\u003c")
    return f"""<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>{escape(title)}</title>
<style>{_PAGE_STYLE}{bundle.style}</style>
<h1>{escape(title)} <small>{escape(remark)}</small></h1>
<main></main>
<script type="application/json" id="data">{embedded}</script>
<script type="module">
{bundle.script}
mount({{
  parentElement: document.querySelector("main"),
  data: JSON.parse(document.getElementById("data").textContent),
}});
</script>
</html>
"""

"""The pieces of HTML that a result's display is made of. Whatever they are given stays text."""

from collections.abc import Iterable
from html import escape

import pandas as pd

from engine import words
from explorer.drawing.picture import RED, Picture

MOST_ROWS = 8
_MOST_NOTES = 6
# Pictures are drawn for a white page, so they bring their own to a dark notebook.
_STYLE = f"""<style>
.tsar p, .tsar li {{ margin: .3em 0; max-width: 60em; }}
.tsar .note {{ opacity: .75; font-size: .92em; }}
.tsar .warning {{ border-left: 4px solid {RED}; padding-left: .6em; }}
.tsar .row {{ display: flex; flex-wrap: wrap; gap: 8px 24px; align-items: flex-start; }}
.tsar figure {{ margin: .3em 0; max-width: 100%; overflow: auto; }}
.tsar figcaption {{ font-weight: 600; }}
.tsar figure > svg {{ display: block; max-width: 100%; height: auto; }}
.tsar figure > svg {{ background: #fff; zoom: .8; }}
.tsar table {{ margin: .5em 0; table-layout: auto; }}
.tsar table.words :is(td, th) {{ text-align: left; }}
.tsar td small {{ display: block; opacity: .75; }}
.tsar .methods td:first-child {{ border-left: 6px solid var(--method); text-align: left; }}
.tsar .methods th:first-child {{ text-align: left; }}
.tsar .methods .best {{ font-weight: 600; }}
</style>"""


def block(parts: Iterable[str]) -> str:
    """The other classes keep Jupyter from reading a name between dollar signs as TeX."""
    return f'<div class="tsar tex2jax_ignore mathjax_ignore">{_STYLE}{"".join(parts)}</div>'


def headline(text: str) -> str:
    return f"<p><b>{escape(text)}</b></p>"


def paragraph(text: str, look: str = "") -> str:
    return f'<p class="{look}">{escape(text)}</p>' if text else ""


def notes(texts: Iterable[object], look: str = "note") -> str:
    shown = words.capped(map(str, texts), _MOST_NOTES, "There are {:,} more notes.")
    return "".join(paragraph(text, look) for text in shown)


def listed(texts: Iterable[str], most: int = MOST_ROWS, tag: str = "ul") -> str:
    every = list(texts)
    items = "".join(f"<li>{escape(text)}</li>" for text in every[:most])
    return f"<{tag}>{items}</{tag}>{_more(len(every) - most, 'line')}" if every else ""


def table(rows: pd.DataFrame, index: bool = True, most: int = MOST_ROWS) -> str:
    if rows.empty:
        return ""
    html = rows.head(most).to_html(
        index=index, border=0, na_rep="", float_format=words.figure, classes="words"
    )
    return html + _more(len(rows) - most, "row")


def pictures(*shown: Picture) -> str:
    """Side by side where they fit, each under its name."""
    return f'<div class="row">{"".join(map(_figure, shown))}</div>'


def _figure(picture: Picture) -> str:
    svg = picture.render("svg").decode()
    name = f"<figcaption>{escape(picture.name)}</figcaption>" if picture.name else ""
    return f"<figure>{name}{svg[svg.index('<svg') :]}{notes(picture.notes)}</figure>"


def _more(number: int, noun: str) -> str:
    return paragraph(f"And {words.count(number, f'more {noun}')}.", "note") if number > 0 else ""

"""Showing charts, each to download as a slide or as its data."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import partial
from html import escape
from importlib.resources import files
from typing import Any, Literal

import pandas as pd
import streamlit as st

from explorer.controls import session
from explorer.controls.widgets import chosen_so_far, row
from explorer.csv_export import to_csv
from explorer.drawing.charts import Chart, plain
from explorer.viewer.bridge.component import file_name

_UNUSED_TOOLS = ["zoom2d", "pan2d", "zoomIn2d", "zoomOut2d", "autoScale2d", "resetScale2d"]
_SCRIPT = (files("explorer.viewer") / "slide" / "slide.js").read_text("utf-8")
_MEDIA_TYPES = {"csv": "text/csv", "svg": "image/svg+xml"}
_LOWEST_SLIDE, _SLIDE_SCALE = 450, 1.6  # laid out small and then enlarged, so its text is large


def show_charts(charts: Sequence[Chart], height: int | Literal["fill"] | None = None) -> None:
    """Side by side. "fill" takes the room that is left on the stage."""
    work = session.workspace()
    for column, (title, figure, table) in zip(st.columns(len(charts)), charts, strict=True):
        with column.container(gap=None):
            show_title(title, table)
            figure.layout.meta = f"{plain(title)}<br><sup>{plain(work.name)}</sup>"  # for slide.js
            key = f"fill {title}" if height == "fill" else title  # frame.css looks for it
            size: Any = "stretch" if height == "fill" else height or figure.layout.height
            st.plotly_chart(figure, key=key, height=size, config=_toolbar(title, figure))


@contextmanager
def loading_plotly() -> Iterator[None]:
    """An empty chart stands in during slow work, so that the browser fetches Plotly meanwhile."""
    place, unseen = st.empty(), {"visible": False}
    blank = {"data": [{"type": "bar"}], "layout": {"xaxis": unseen, "yaxis": unseen}}
    place.plotly_chart(blank, height=10, config={"staticPlot": True})
    yield
    place.empty()


def show_title(title: str, table: pd.DataFrame, svg: Callable[[], str] | None = None) -> None:
    """A chart's title and its downloads. `svg` is for a chart that Plotly does not draw."""
    observed = int(session.workspace().observations.count().sum())
    files: dict[str, Any] = {"csv": partial(_with_its_run, table, chosen_so_far(), observed)}
    with row(wrap=False, key=f"{'view' if svg else 'chart'}-title {title}"):
        heading = f'<p class="said heading">{escape(title)}</p><script>{_SCRIPT}</script>'
        st.html(heading, unsafe_allow_javascript=True)
        for kind, contents in (files | ({"svg": svg} if svg else {})).items():
            st.download_button(
                kind.upper(),
                contents,
                file_name(title, kind),
                _MEDIA_TYPES[kind],
                key=f"{kind} {title}",
                on_click="ignore",
                type="tertiary",
                icon=":material/download:",
            )


def _with_its_run(table: pd.DataFrame, chosen: Mapping[str, str], observed: int) -> bytes:
    """As a last column, which any reader of CSV takes."""
    parts = [f"{label}: {value}" for label, value in chosen.items() if value]
    run = "; ".join([*parts, f"Observations: {observed}"])
    labelled = table.copy()
    labelled.insert(len(table.columns), "run", run, allow_duplicates=True)
    return to_csv(labelled)


def _toolbar(title: str, figure: Any) -> dict[str, Any]:
    """SVG and full screen. page.css lifts them into the title's row, clear of the legend."""
    ninth = -(-max(_LOWEST_SLIDE, figure.layout.height or 0) // 9)
    return {
        "displaylogo": False,
        "displayModeBar": True,
        "modeBarButtonsToRemove": _UNUSED_TOOLS,
        "toImageButtonOptions": {
            "format": "svg",
            "filename": file_name(title, "svg").removesuffix(".svg"),
            "width": 16 * ninth,
            "height": 9 * ninth,
            "scale": _SLIDE_SCALE,
        },
    }

"""Showing charts, each to download as a picture or as its data."""

from collections.abc import Sequence
from functools import partial
from typing import Any, Literal

import streamlit as st

from explorer.controls.widgets import row, say
from explorer.csv_export import to_csv
from explorer.drawing.charts import Chart
from explorer.viewer.bridge.component import file_name

_UNUSED_TOOLS = ["zoom2d", "pan2d", "zoomIn2d", "zoomOut2d", "autoScale2d", "resetScale2d"]


def show_charts(charts: Sequence[Chart], height: int | Literal["fill"] | None = None) -> None:
    """Side by side. "fill" takes the room that is left on the stage."""
    for column, (title, figure, table) in zip(st.columns(len(charts)), charts, strict=True):
        with column.container(gap=None):
            with row(wrap=False, key=f"chart-title {title}"):
                say(title, "heading")
                st.download_button(
                    "CSV",
                    partial(to_csv, table),
                    file_name(title, "csv"),
                    "text/csv",
                    key=f"csv {title}",
                    on_click="ignore",
                    type="tertiary",
                    icon=":material/download:",
                )
            key = f"fill {title}" if height == "fill" else title  # frame.css looks for it
            size: Any = "stretch" if height == "fill" else height or figure.layout.height
            st.plotly_chart(figure, key=key, height=size, config=_toolbar(title))


def _toolbar(title: str) -> dict[str, Any]:
    """SVG and full screen. page.css lifts them into the title's row, clear of the legend."""
    name = file_name(title, "svg").removesuffix(".svg")
    return {
        "displaylogo": False,
        "displayModeBar": True,
        "modeBarButtonsToRemove": _UNUSED_TOOLS,
        "toImageButtonOptions": {"format": "svg", "filename": name, "width": None, "height": None},
    }

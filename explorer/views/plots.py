"""Showing a chart, with its data to download."""

import streamlit as st

from explorer.csv_export import to_csv
from explorer.drawing.charts import Chart
from explorer.viewer.component import file_name
from explorer.views.widgets import row, say


def show_chart(chart: Chart, key: str, height: int | None = None) -> None:
    with row():
        say(chart.title, "heading")
        st.download_button(
            "CSV",
            lambda: to_csv(chart.table),
            file_name(chart.title, "csv"),
            "text/csv",
            key=f"csv-{key}",
            on_click="ignore",
            type="tertiary",
            icon=":material/download:",
        )
    height = height or chart.figure.layout.height
    st.plotly_chart(
        chart.figure, key=key, height=height, config={"displaylogo": False}, alt=chart.title
    )


def show_charts(charts: dict[str, Chart], height: int | None = None) -> None:
    """Side by side."""
    for column, (key, chart) in zip(st.columns(len(charts)), charts.items(), strict=True):
        with column:
            show_chart(chart, key, height)

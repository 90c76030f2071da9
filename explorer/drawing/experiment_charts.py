"""The two charts of the paper's experiment."""

from collections.abc import Mapping, Sequence

import pandas as pd

from engine.simulation.draw_parts import DrawParts
from explorer.drawing import charts
from explorer.drawing.charts import Chart
from explorer.drawing.draw_charts import PARTS

_DRAWS = "draws per trial"


def by_variable(mean: Mapping[str, DrawParts]) -> Chart:
    return _stacked("Draws per variable, over all sets", "variable", mean)


def by_set(sets: Sequence[Mapping[str, DrawParts]], variable: str) -> Chart:
    rows = {str(number): each[variable] for number, each in enumerate(sets, 1)}
    return _stacked(f"Draws of {variable}, by set of observations", "set", rows)


def _stacked(title: str, x: str, rows: Mapping[str, DrawParts]) -> Chart:
    table = pd.DataFrame([{x: name, **parts._asdict()} for name, parts in rows.items()])
    figure = charts.blank_figure(x, _DRAWS)
    for part, (name, colour) in PARTS.items():
        labels = "%{y:.0f}" if part == "drawn" else None
        figure.add_bar(
            x=table[x], y=table[part], name=name, marker_color=colour, texttemplate=labels
        )
    figure.update_xaxes(type="category", dtick=1)
    return Chart(title, figure.update_layout(barmode="stack", showlegend=True), table)

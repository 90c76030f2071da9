"""Plotly figures. Each is drawn from one table, which is also what its download holds."""

from collections.abc import Mapping, Sequence
from html import escape
from math import ceil, floor
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from engine import words
from explorer.drawing.picture import BLUE, GREEN, GREY, ORANGE, PURPLE, RED, SKY

_VIOLET = "#8257E6"
_COLOURS = (ORANGE, BLUE, GREEN, PURPLE, RED, SKY, GREY, _VIOLET)
VALUE_COLOURS = (
    BLUE,
    ORANGE,
    GREEN,
    PURPLE,
    RED,
    GREY,
    SKY,
    _VIOLET,
)  # as the trials' dots have them
_DASHES = ("dash", "solid", "dot", "dashdot", "longdash")
_PATTERNS = ("/", "", ".", "x")
_MAX_SERIES = 12
_EXACT = "#767B85"  # shows on a light page and on a dark one
_UPRIGHT_NAMES = 20  # past this many bars, their names are turned and smaller


class Chart(NamedTuple):
    title: str
    figure: Any
    table: pd.DataFrame


def plain(text: object) -> str:
    """Plotly reads a little HTML in labels, and $…$ as TeX."""
    return escape(str(text), quote=False).replace("$", "&#36;")


def long(columns: Mapping[str, Any] | pd.DataFrame, x: str, series: str, y: str) -> pd.DataFrame:
    """A column per series, as the one table that a chart is drawn from."""
    wide = pd.DataFrame(columns).rename_axis(index=x, columns=None)
    return wide.reset_index().melt(x, var_name=series, value_name=y).dropna()


def bars(
    title: str,
    table: pd.DataFrame,
    x: str,
    y: str,
    series: str | None = None,
    *,
    log: bool = False,
    labels: str = ",.4~r",
) -> Chart:
    figure = blank_figure(x, y, log_y=log)
    for index, name, rows in _series(table, series):
        figure.add_bar(
            x=[plain(value) for value in rows[x]],
            y=rows[y],
            name=name,
            marker={
                "color": _colour(index),
                "pattern": {
                    "shape": _PATTERNS[index % len(_PATTERNS)],
                    "fillmode": "overlay",
                    "solidity": 0.15,
                },
            },
            texttemplate=f"%{{y:{labels}}}" if len(table) <= 32 else None,
            textposition="outside",
            cliponaxis=False,
        )
    figure.update_xaxes(type="category", title=None, dtick=1)
    if table[x].nunique() > _UPRIGHT_NAMES:
        figure.update_xaxes(tickangle=-45, tickfont_size=11)
    return Chart(title, figure.update_layout(showlegend=series is not None), table)


def lines(
    title: str,
    table: pd.DataFrame,
    x: str,
    y: str,
    series: str,
    *,
    log_x: bool = False,
    log_y: bool = False,
    colours: Sequence[str] = _COLOURS,
) -> Chart:
    """Columns `low` and `high` add a band, and a column `exact` adds the true curve."""
    figure = blank_figure(x, y, log_x, log_y)
    for index, name, rows in _series(table, series):
        shared = {"x": rows[x], "legendgroup": str(index)}
        colour = colours[index % len(colours)]
        line = {"color": colour, "dash": _DASHES[index % len(_DASHES)], "width": 2}
        mode = "lines+markers" if len(rows) <= 12 else "lines"
        if "low" in table and len(rows) > 1:
            edge = shared | {
                "mode": "lines",
                "line_width": 0,
                "showlegend": False,
                "hoverinfo": "skip",
            }
            figure.add_scatter(y=rows["low"], **edge)
            figure.add_scatter(y=rows["high"], fill="tonexty", fillcolor=_faint(colour), **edge)
            line["dash"] = "solid" if index < len(colours) else "dash"
        elif "low" in table:
            shared["error_y"] = {
                "array": rows["high"] - rows[y],
                "arrayminus": rows[y] - rows["low"],
            }
        figure.add_scatter(y=rows[y], name=name, mode=mode, line=line, **shared)
        if "exact" in table:
            dotted = {"color": _EXACT, "dash": "dot", "width": 2}
            first = not any(trace.name == "exact" for trace in figure.data)
            figure.add_scatter(
                x=rows[x],
                y=rows["exact"],
                name="exact",
                mode=mode,
                line=dotted,
                legendgroup="exact",
                legendrank=2000,  # after the estimates
                showlegend=first,
            )
    if log_x:
        figure.update_xaxes(tickvals=table[x].unique())
    if "low" in table:
        figure.update_yaxes(range=[-0.03, 1.03])
    elif log_y:
        figure.update_yaxes(log_scale(table[y]))
    else:
        figure.update_yaxes(rangemode="tozero")
    return Chart(title, figure.update_layout(showlegend=True), table)


def log_scale(numbers: "pd.Series[float]") -> dict[str, Any]:
    """A few round ticks. Plotly's own are so many that they overlap in a low chart."""
    powers = np.log10(numbers[numbers > 0])
    if not len(powers):
        return {}
    low, high = powers.min() - 0.15, powers.max() + 0.15
    steps = (1, 2, 5) if high - low < 1.7 else (1,)
    ticks = [step * 10.0**power for power in range(floor(low), ceil(high) + 1) for step in steps]
    return {"range": [low, high], "tickvals": ticks, "ticktext": [words.figure(t) for t in ticks]}


def intervals(title: str, table: pd.DataFrame, label: str) -> Chart:
    """A bar per row, to `probability`, with its band from `low` to `high`, and perhaps `exact`."""
    figure = blank_figure("probability", "")
    names, estimates = [plain(name) for name in table[label]], table["probability"]
    band = {"array": table["high"] - estimates, "arrayminus": estimates - table["low"]}
    figure.add_bar(
        orientation="h",
        y=names,
        x=estimates,
        name="estimate",
        marker_color=SKY,
        error_x=band | {"color": BLUE, "thickness": 2, "width": 5},
    )
    texts = [_in_words(*row) for row in table[["probability", "low", "high"]].to_numpy()]
    if "exact" in table:
        marker = {"color": RED, "symbol": "diamond", "size": 10}
        figure.add_scatter(x=table["exact"], y=names, name="exact", mode="markers", marker=marker)
        texts = [f"{text}; exact {p:.3f}" for text, p in zip(texts, table["exact"], strict=True)]
    for place, text in enumerate(texts):
        figure.add_annotation(x=1.03, y=place, text=text, xanchor="left", showarrow=False)
    figure.update_xaxes(range=[-0.01, 1.03], tickvals=[0, 0.25, 0.5, 0.75, 1])
    figure.update_yaxes(type="category", autorange="reversed", dtick=1, ticklabelstandoff=6)
    room = 10 + 7 * max(map(len, texts))
    figure.update_layout(showlegend=True, height=100 + 34 * len(names), margin_r=room)
    return Chart(title, figure, table)


def _in_words(estimate: float, low: float, high: float) -> str:
    """Never a bare 0 or 1 for what is not certain."""
    if estimate < 0.0005 <= high:
        return f"0 to {high:.3f}"
    if low < 0.9995 <= estimate:
        return f"{low:.3f} to 1"
    return f"{estimate:.3f}"


def blank_figure(x: str, y: str, log_x: bool = False, log_y: bool = False) -> Any:
    axis: dict[str, Any] = {"automargin": True, "minorloglabels": "complete", "title_standoff": 6}
    # Plotly's own way to shorten a number is a prefix, as in "20µ".
    axis |= {"exponentformat": "power", "minexponent": 7, "separatethousands": True}
    return go.Figure(
        layout={
            "template": "none",
            "height": 250,
            "margin": {"l": 10, "r": 10, "t": 30, "b": 10},
            "legend": {
                "orientation": "h",
                "yanchor": "bottom",
                "y": 1.02,
                "x": 0,
                "traceorder": "normal",
            },
            "xaxis": {"title": x, "type": "log" if log_x else "-", **axis},
            "yaxis": {"title": y, "type": "log" if log_y else "-", **axis},
        }
    )


def _series(table: pd.DataFrame, column: str | None) -> list[tuple[int, str, pd.DataFrame]]:
    """A categorical column gives each series the same look in every chart."""
    if column is None:
        return [(1, "", table)]
    is_fixed = isinstance(table[column].dtype, pd.CategoricalDtype)
    order = list(table[column].cat.categories if is_fixed else table[column].unique())
    groups = table.groupby(column, sort=False, observed=True)
    return [(order.index(name), plain(name), rows) for name, rows in groups][:_MAX_SERIES]


def _colour(index: int) -> str:
    return _COLOURS[index % len(_COLOURS)]


def _faint(colour: str) -> str:
    red, green, blue = bytes.fromhex(colour[1:])
    return f"rgba({red},{green},{blue},0.25)"

"""The sampling methods side by side: their errors against time, their speed-ups and weights."""

from collections.abc import Mapping, Sequence
from html import escape
from math import log10
from typing import Any

import pandas as pd

from engine import words
from engine.simulation.savings.comparison import Comparison
from engine.simulation.savings.error_race import ErrorRace
from engine.simulation.savings.methods import EXACT
from engine.simulation.savings.speedups import MethodResult, Point
from explorer.drawing import charts
from explorer.drawing.charts import Chart, long, plain
from explorer.wording import method_words

# None is a value's colour, since the trials' dots stand beside them. Each has its own dash too.
COLOURS = {
    "weighting": "#9A9A2E",
    "integration": "#B0489B",
    "resampling": "#A0715A",
    "integration+resampling": "#2BA6A0",
    "schedule": "#6672D9",
    EXACT: "#8A8F98",
}
_MARKS = {
    "weighting": ("dot", "x"),
    "integration": ("dashdot", "diamond"),
    "resampling": ("dash", "square"),
    "integration+resampling": ("solid", "circle"),
    "schedule": ("longdash", "triangle-up"),
}
_SECONDS, _ERROR = "processor time, in seconds", "error"
_MOST_MARKERS = 30
_LONG_ARROW = 4  # a speed-up whose words fit under its arrow


def label(title: str) -> str:
    """A method's name where it stands alone."""
    return title.removeprefix("the ").capitalize()


def error_against_time(found: Comparison) -> Chart:
    """The curves are measured. An arrow shows the best method's lead over the baseline."""
    sampled = {name: m for name, m in found.methods.items() if name != EXACT and m.curve}
    curves = {name: (method.title, method.curve) for name, method in sampled.items()}
    chart = _curves("Error against processor time: lower and further left is better", curves)
    figure, times = chart.figure, list(chart.table[_SECONDS])
    if "integration+resampling" in found.methods:
        alone = label(found.methods["integration"].title)
        figure.update_traces(name=f"{alone} alone", selector={"name": alone})
    best, plain_filter = found.methods[found.best], found.methods[found.baseline]
    errors = list(chart.table[_ERROR])
    if best is not plain_filter and best.error and (best.speedup or 0) > 1 and plain_filter.curve:
        times += _mark_the_gap(figure, best, plain_filter, COLOURS[found.baseline])
    if exact := found.methods.get(EXACT):
        times.append(exact.seconds)
        errors = errors or [1.0]
        figure.add_scatter(
            x=[exact.seconds] * 2,
            y=[min(errors) / 2, max(errors) * 2],
            name="Exact inference: no error",
            mode="lines",
            line={"color": COLOURS[EXACT], "width": 2},
        )
        row = pd.DataFrame([[label(exact.title), exact.seconds, 0.0]], columns=chart.table.columns)
        chart = chart._replace(table=pd.concat([chart.table, row]))
    figure.update_xaxes(charts.log_scale(pd.Series(times)))
    return chart


def _mark_the_gap(figure: Any, best: MethodResult, slow: MethodResult, colour: str) -> list[float]:
    """An arrow as long as the speed-up, from the end of one run. Returns where it ends."""
    assert best.speedup and best.error
    start, end = best.seconds, best.seconds * best.speedup
    last, shared = (
        slow.curve[-1],
        {"name": f"{label(slow.title)}, extrapolated", "hoverinfo": "skip", "mode": "lines"},
    )
    guessed = ""
    if end > last.seconds:
        guessed = ", extrapolated"
        line = {"color": colour, "width": 1, "dash": "dot"}
        figure.add_scatter(x=[last.seconds, end], y=[last.error, best.error], line=line, **shared)
    height, ends = log10(best.error), {"xref": "x", "yref": "y", "axref": "x", "ayref": "y"}
    arrow = {"arrowhead": 2, "startarrowhead": 2, "arrowside": "end+start", "arrowwidth": 1.5}
    figure.add_annotation(
        x=log10(start),
        y=height,
        ax=log10(end),
        ay=height,
        arrowcolor=COLOURS[EXACT],
        **ends | arrow,
    )
    figure.add_annotation(
        x=log10(end),
        y=height,
        text=f"<b>{method_words.speedup(best, False)[0]} times sooner</b>{guessed}",
        showarrow=False,
        xanchor="right" if best.speedup > _LONG_ARROW else "left",
        yanchor="top" if best.speedup > _LONG_ARROW else "bottom",
        font_size=16,
    )
    return [end]


def race_errors(race: ErrorRace) -> Chart:
    curves = {lane.method: (lane.title, lane.points) for lane in race.lanes if lane.points}
    chart = _curves("The error as the race went on", curves)
    chart.figure.add_hline(y=race.target, line={"color": COLOURS[EXACT], "width": 1})
    errors = pd.Series([*chart.table[_ERROR], race.target])
    chart.figure.update_yaxes(charts.log_scale(errors))
    return chart


def _curves(title: str, curves: Mapping[str, tuple[str, Sequence[Point]]]) -> Chart:
    figure, rows = charts.blank_figure(_SECONDS, _ERROR, log_x=True, log_y=True), []
    for name, (own_title, points) in curves.items():
        dash, symbol = _MARKS[name]
        figure.add_scatter(
            x=[point.seconds for point in points],
            y=[point.error for point in points],
            name=plain(label(own_title)),
            mode="lines+markers" if len(points) <= _MOST_MARKERS else "lines",
            line={"color": COLOURS[name], "dash": dash, "width": 2.5},
            marker={"symbol": symbol, "size": 10},
            hovertemplate="error %{y:.2r} after %{x:.2r} s",
        )
        rows += [(label(own_title), *point) for point in points]
    table = pd.DataFrame(rows, columns=["method", _SECONDS, _ERROR])
    figure.update_xaxes(charts.log_scale(table[_SECONDS]))
    figure.update_yaxes(charts.log_scale(table[_ERROR].where(table[_ERROR] > words.ROUNDING)))
    return Chart(title, figure.update_layout(showlegend=True, legend_font_size=14), table)


def method_table(found: Comparison) -> str:
    """HTML: each method's speed-up and its planning, in the colours of the chart."""

    def cell(first: str, second: str, tag: str = "td") -> str:
        return f"<{tag}>{escape(first)}<small>{escape(second)}</small></{tag}>"

    rows = []
    for name, method in found.methods.items():
        if name == EXACT:
            took = f"no error, after {method_words.duration(method.seconds)}"
            cells = cell(label(method.title), took) + "<td></td><td></td>"
        else:
            cells = cell(label(method_words.row_title(found, name)), method_words.trouble(method))
            cells += cell(*method_words.speedup(method, name == found.baseline))
            cells += cell(method_words.duration(method.planning), method_words.repayment(method))
        best = ' class="best"' if name == found.best else ""
        rows.append(f'<tr{best} style="--method:{COLOURS[name]}">{cells}</tr>')
    return (
        '<table class="methods"><thead><tr><th>Method</th><th>Times sooner</th><th>Planning</th>'
        f"</tr></thead><tbody>{''.join(rows)}</tbody></table>"
    )


def by_slice(
    title: str,
    quantity: str,
    series: Mapping[str, "pd.Series[float]"],
    titles: Mapping[str, str],
    log: bool = False,
) -> Chart:
    """A line for each method, or a bar where there is only one slice. Both are keyed by method."""
    table = long({label(titles[n]): own for n, own in series.items()}, "slice", "method", quantity)
    if len(table) == len(series):
        chart = charts.bars(title, table.drop(columns="slice"), "method", quantity, labels=",.0f")
        chart.figure.update_traces(marker_color=[COLOURS[name] for name in series])
        return chart
    chart = charts.lines(title, table, "slice", quantity, "method", log_y=log)
    for trace, name in zip(chart.figure.data, series, strict=True):
        trace.update(line_color=COLOURS[name], line_dash=_MARKS[name][0])
    return chart

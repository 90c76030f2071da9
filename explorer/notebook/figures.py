"""The charts of each kind of result, as the app draws them."""

from collections.abc import Iterable
from typing import Any, TypeAlias

import pandas as pd

from engine.arguments import name_list, wrong_type
from engine.errors import Problem, TsarError, suggestion
from engine.inference.exact import Exact
from engine.simulation import result_details
from engine.simulation.evaluation import Evaluation
from engine.simulation.savings.comparison import Comparison
from engine.simulation.simulate import Simulation
from explorer.drawing import charts, draw_charts, estimate_charts, method_charts, policy_charts
from explorer.drawing.charts import Chart

WithCharts: TypeAlias = Simulation | Exact | Evaluation | Comparison
_MOST_OVER_TIME, _MOST_AT_ONCE = 3, 6  # variables that are charted, unless others are asked for
_LEGEND_BESIDE = {"orientation": "v", "x": 1.01, "y": 1, "yanchor": "top", "font_size": 12}
_TITLE_HEIGHT = 40


def figures_of(result: object, variables: Iterable[str] | None = None) -> list[Any]:
    return [_titled(chart) for chart in _charts(result, variables)]


def charted_variables(result: Simulation | Exact, asked: Iterable[str] | None = None) -> list[str]:
    known = list(result.estimates.columns.unique("variable"))
    if asked is None:
        return known[: _MOST_OVER_TIME if len(result.estimates) > 1 else _MOST_AT_ONCE]
    names = list(name_list(asked, "variables"))
    for name in names:
        if name not in known:
            cause = f"{name} is not among this result's variables of interest."
            raise TsarError(Problem(cause, suggestion(name, known)))
    return names


def _charts(result: object, variables: Iterable[str] | None) -> list[Chart]:
    if isinstance(result, Exact):
        return _exact(result, charted_variables(result, variables))
    if isinstance(result, Simulation):
        names = charted_variables(result, variables)
        draws = draw_charts.stacked(result_details.draw_parts(result), len(result.estimates))
        if len(result.estimates) > 1 or not names:
            return [*(estimate_charts.over_time(result, name, None) for name in names), draws]
        return [estimate_charts.at_once(result, names, None), draws]
    if not isinstance(result, Comparison | Evaluation):
        raise wrong_type(result, "result", "the result of simulate, exact, evaluate or compare")
    if variables is not None:
        cause = "Only the result of simulate or exact has a chart for each variable."
        raise TsarError(Problem(cause, "Leave out the variables."))
    if isinstance(result, Comparison):
        chart = method_charts.error_against_time(result)
        chart.figure.update_layout(height=400, legend=_LEGEND_BESIDE, margin_t=10)
        return [chart]
    draw = policy_charts.rewards if len(result.by_reward) > 1 else policy_charts.parts
    chart = draw(result.by_criterion or {"this policy": result})
    chart.figure.update_layout(showlegend=bool(result.by_criterion))
    return [chart]


def _exact(result: Exact, names: list[str]) -> list[Chart]:
    if len(result.estimates) > 1 or not names:
        tables = {
            n: charts.long(pd.DataFrame(result.estimates[n]), "slice", "value", "probability")
            for n in names
        }
        axes = "slice", "probability", "value"
        return [
            charts.lines(f"P({name})", table, *axes, colours=charts.VALUE_COLOURS)
            for name, table in tables.items()
        ]
    numbers = result.estimates[names].iloc[0]
    events = numbers.index.map(" = ".join)
    table = pd.DataFrame(dict.fromkeys(("probability", "low", "high"), numbers.to_numpy()))
    chart = charts.intervals("Exact posteriors", table.assign(event=events), "event")
    chart.figure.update_traces(error_x=None, name="exact").update_layout(showlegend=False)
    return [chart]


def _titled(chart: Chart) -> Any:
    """The app writes a chart's title above it. Here the figure stands alone."""
    layout = chart.figure.layout
    title = {"text": charts.plain(chart.title), "x": 0.01, "y": 1, "yanchor": "top", "pad_t": 10}
    return chart.figure.update_layout(
        title=title | {"font_size": 15},
        height=layout.height + _TITLE_HEIGHT,
        margin_t=layout.margin.t + _TITLE_HEIGHT,
    )

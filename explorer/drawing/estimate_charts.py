"""A simulation's estimates, their bands and the exact answer, as charts."""

from collections.abc import Mapping, Sequence
from typing import TypeAlias

import pandas as pd

from engine.simulation.savings.experiments import METHODS
from engine.simulation.simulate import Simulation
from explorer.drawing import charts
from explorer.drawing.charts import Chart, long

Runs: TypeAlias = Mapping[str, Simulation]
Event: TypeAlias = tuple[str, str]  # a variable, and one of its values
Truth: TypeAlias = pd.DataFrame | None
_EFFECTIVE = "effective sample size"


def over_time(run: Simulation, variable: str, truth: Truth) -> Chart:
    values = run.estimates[variable].columns
    # Of two values, the second's curve is only the first's upside down.
    shown = values[:1] if len(values) == 2 else values
    tables = {value: _banded(run, (variable, value), truth).assign(value=value) for value in values}
    event = f"{variable} = {shown[0]}" if len(shown) == 1 else variable
    table = pd.concat(tables[value] for value in shown)
    title = f"P({event}), with its 95% band"
    chart = charts.lines(
        title, table, "slice", "probability", "value", colours=charts.VALUE_COLOURS
    )
    if len(shown) == 1:
        chart.figure.update_traces(name="estimate", selector={"name": charts.plain(shown[0])})
    return chart._replace(table=pd.concat(tables.values()))


def at_once(run: Simulation, variables: Sequence[str], truth: Truth) -> Chart:
    """Of a run of one slice."""
    events = [(name, value) for name in variables for value in run.estimates[name].columns]
    table = pd.concat(
        _banded(run, event, truth).assign(event=" = ".join(event)) for event in events
    )
    return charts.intervals("Estimates, with their 95% bands", table.drop(columns="slice"), "event")


def by_method(runs: Runs, event: Event, truth: Truth) -> Chart:
    table = pd.concat(_banded(run, event, truth).assign(method=name) for name, run in runs.items())
    title = f"P({' = '.join(event)})"
    if len(table) > len(runs):  # several bands would hide each other
        table = _in_order(table.drop(columns=["low", "high"]))
        return charts.lines(title, table, "slice", "probability", "method")
    return charts.intervals(f"{title}, with its 95% band", table.drop(columns="slice"), "method")


def effective_sizes(runs: Runs) -> Chart:
    title = "Effective sample size"
    table = _in_order(long({n: run.ess for n, run in runs.items()}, "slice", "method", _EFFECTIVE))
    if len(table) == len(runs):
        return charts.bars(title, table.drop(columns="slice"), "method", _EFFECTIVE, labels=",.0f")
    return charts.lines(title, table, "slice", _EFFECTIVE, "method", log_y=True)


def error_over_time(errors: pd.DataFrame) -> Chart:
    table = _in_order(long(errors, "slice", "method", "error"))
    return charts.lines("Distance from the exact answer", table, "slice", "error", "method")


def _banded(run: Simulation, event: Event, truth: Truth) -> pd.DataFrame:
    parts = {"probability": run.estimates, "low": run.low, "high": run.high, "exact": truth}
    columns = {name: part[event] for name, part in parts.items() if part is not None}
    return pd.DataFrame(columns).rename_axis("slice").reset_index()


def _in_order(table: pd.DataFrame) -> pd.DataFrame:
    """So that a method has the same colour in every chart."""
    table = table.assign(method=pd.Categorical(table["method"], list(METHODS)))
    return table.sort_values("method", kind="stable")

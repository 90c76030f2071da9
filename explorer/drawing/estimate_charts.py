"""A simulation's estimates, their bands and the exact answer, as charts."""

from collections.abc import Mapping, Sequence
from typing import TypeAlias

import pandas as pd

from engine.simulation.simulate import Simulation
from explorer.drawing import charts
from explorer.drawing.charts import Chart

Runs: TypeAlias = Mapping[str, Simulation]
Event: TypeAlias = tuple[str, str]  # a variable, and one of its values
Truth: TypeAlias = pd.DataFrame | None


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
    """Of runs of one slice."""
    table = pd.concat(_banded(run, event, truth).assign(method=name) for name, run in runs.items())
    title = f"P({' = '.join(event)}), with its 95% band"
    return charts.intervals(title, table.drop(columns="slice"), "method")


def _banded(run: Simulation, event: Event, truth: Truth) -> pd.DataFrame:
    parts = {"probability": run.estimates, "low": run.low, "high": run.high, "exact": truth}
    columns = {name: part[event] for name, part in parts.items() if part is not None}
    return pd.DataFrame(columns).rename_axis("slice").reset_index()

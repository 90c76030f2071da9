"""What a simulation drew and skipped, as charts."""

from collections.abc import Mapping
from typing import TypeAlias

import pandas as pd

from engine.simulation import details
from engine.simulation.savings.experiments import SCHEDULING
from engine.simulation.simulate import Simulation
from explorer.drawing import charts
from explorer.drawing.charts import Chart, long

Runs: TypeAlias = Mapping[str, Simulation]
MODES = {
    "none": "no skipping",
    "structure": "relevant variables",
    "schedule": "schedule",
    "lazy": "lazy sampling",
}
_DRAWS, _SHARE = "draws per trial", "share of trials"
_MOST_VARIABLES = 70  # whose names fit across a page
_PAGE, _PAIR_OF_BARS, _LETTER, _SHORT_NAME = 1260, 50, 7, 50  # in pixels


def _width(names: pd.Index) -> int:
    return len(names) * max(_PAIR_OF_BARS, _LETTER * (max(map(len, names)) + 1))


def per_variable(runs: Runs, height: int = 250) -> Chart:
    """It grows taller than `height` by what its longest name needs."""
    draws = pd.DataFrame({name: run.draws for name, run in runs.items()})
    once = len(next(iter(runs.values())).draws_by_slice) == 1
    title = "How often each variable is drawn" if once else "Draws per variable"
    unit = _SHARE if once else _DRAWS
    # With one slice, an observed variable would be only a gap.
    shown = draws[draws.any(axis=1)] if once and draws.any(axis=None) else draws
    if len(shown) > _MOST_VARIABLES:
        fewest, most = shown.min(axis=1), shown.max(axis=1)
        # Those that are only sometimes skipped say most about the schedule.
        interest = (most - fewest).where(fewest > 0, 1e-9 * most)
        shown = draws[draws.index.isin(interest.nlargest(_MOST_VARIABLES).index)]
        title += f": {len(shown)} of {len(draws):,}, and the CSV has all"
    table = long(shown, "variable", "sampling", unit)
    chart = charts.bars(
        title, table, "variable", unit, "sampling", labels=".0%" if once else ",.4~r"
    )
    if _width(shown.index) > _PAGE:
        longest = _LETTER * max(map(len, shown.index))
        # A long name on a slant would run off the left edge.
        angle = -45 if longest <= 2 * _SHORT_NAME else -90
        chart.figure.update_xaxes(tickangle=angle, tickfont_size=11)
        height += max(0, longest - _SHORT_NAME) // (2 if angle == -45 else 1)
    chart.figure.update_layout(height=height).update_traces(textfont_size=10)
    if once:
        chart.figure.update_yaxes(tickformat=".0%")
    return chart._replace(table=long(draws, "variable", "sampling", unit))


def spread(runs: Runs, variable: str) -> Chart:
    counts = {
        name: details.draw_counts(run, variable) / details.trial_count(run)
        for name, run in runs.items()
    }
    table = long(counts, "draws", "sampling", _SHARE)
    title = f"Draws of {variable}, across trials"
    return charts.histogram(title, table, "draws", _SHARE, "sampling")


def paper_variables(table: pd.DataFrame) -> Chart:
    means = {name: table.loc[changes["skip"]].mean() for name, changes in SCHEDULING.items()}
    draws = long(means, "variable", "sampling", _DRAWS)
    return charts.bars("Draws per variable, over all sets", draws, "variable", _DRAWS, "sampling")


def paper_sets(table: pd.DataFrame) -> Chart:
    sets = table.loc["schedule"]["F"].rename(_DRAWS).reset_index()
    return charts.bars("Draws of F, by set of observations", sets, "set", _DRAWS, labels=".0f")

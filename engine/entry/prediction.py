"""Posteriors for each row of a table of cases."""

import warnings
from collections.abc import Iterable

import numpy as np
import pandas as pd

from engine import words
from engine.arguments import Progress, progress_function, silent, switch
from engine.cases.cases import MISSING, Cases
from engine.cases.sources import Source, read_cases
from engine.evidence import result_columns
from engine.formats import NetworkOrPath, open_network
from engine.learning.missing_cells.row_posteriors import value_posteriors
from engine.relevance.variables import variables_of_interest


def predict(
    network: NetworkOrPath,
    cases: Source,
    interest: Iterable[str] | None = None,
    *,
    smooth: bool = False,
    progress: Progress | None = None,
) -> pd.DataFrame:
    """Computes the posterior of each variable of interest in each case, as `exact` would.

    `network` and `cases` are as for `check`. The result has (variable, value) columns, and a
    DataFrame's own index or a file's line numbers. An impossible case has NaN, and a warning counts
    those. In a dynamic network a row is a slice, which is given the slices of its case up to it
    or, with `smooth`, all of them.

    >>> import engine, pandas as pd
    >>> wet = engine.split("Rain", [engine.Leaf([0.9, 0.1]), engine.Leaf([0.1, 0.9])])
    >>> values = dict.fromkeys(["Rain", "Wet"], ["yes", "no"])
    >>> network = engine.Network(values, {"Rain": engine.Leaf([0.2, 0.8]), "Wet": wet})
    >>> days = pd.DataFrame({"Wet": ["yes", "no", None]})
    >>> predict(network, days, "Rain")["Rain", "yes"].round(2).tolist()
    [0.69, 0.03, 0.2]
    """
    opened, report = open_network(network), progress_function(progress) or silent
    smooth, read = switch(smooth, "smooth option"), read_cases(cases, opened)
    shown = [name for name, column in read.values.items() if (column != MISSING).all()]
    wanted = variables_of_interest(opened, interest, shown)
    if isinstance(cases, pd.DataFrame):
        read = _with_blank_rows(read, cases, opened.dynamic)
    is_given = read.lines > 0  # and not a slice that the table skips
    index = _index(read)[is_given]
    numbers = value_posteriors(opened, read, wanted, smooth, report)[is_given]
    result = pd.DataFrame(numbers, index, result_columns(opened, wanted)).sort_index()
    notes = list(map(str, read.notes))
    if known := [name for name in wanted if name in shown]:
        notes.append(
            f"Every case shows {words.some(known, 6)}, so the posteriors only repeat that. "
            "Leave a column out to predict it."
        )
    if impossible := int(np.isnan(numbers[:, 0]).sum()):
        notes.append(
            f"The posteriors are NaN in {words.count(impossible, 'row')}, whose observations the "
            "network calls impossible. Check the network against the cases to find the zeros."
        )
    for note in notes:
        warnings.warn(note, stacklevel=2)
    if not isinstance(cases, pd.DataFrame):
        return result
    if index.nlevels == 1:
        return result.reindex(range(2, len(cases) + 2)).set_axis(cases.index)
    labels = cases.index.to_flat_index()[result.index.get_level_values("line") - 2]
    return result.set_axis(pd.MultiIndex.from_arrays([labels, result.index.get_level_values("t")]))


def _index(cases: Cases) -> pd.Index:
    """The lines, and the slices too where a line holds a whole sequence."""
    lines = pd.Index(cases.lines, name="line")
    if lines[lines > 0].is_unique:
        return lines
    t = np.arange(len(cases)) - np.flatnonzero(cases.starts)[np.cumsum(cases.starts) - 1]
    return pd.MultiIndex.from_arrays([lines, pd.Index(t, name="t")])


def _with_blank_rows(cases: Cases, table: pd.DataFrame, dynamic: bool) -> Cases:
    """A row that shows nothing is no case, but has a prior. At a series' end it is a forecast."""
    lines = np.setdiff1d(np.arange(2, len(table) + 2), cases.lines)
    if dynamic:
        is_blank = table.iloc[lines - 2].isna().all(axis=1).to_numpy()
        lines = lines[is_blank & (lines > cases.lines.max()) & (_index(cases).nlevels == 1)]
    values = {
        name: np.pad(column, (0, len(lines)), constant_values=MISSING)
        for name, column in cases.values.items()
    }
    starts = np.append(cases.starts, np.full(len(lines), not dynamic))
    return Cases(values, starts, np.append(cases.lines, lines), cases.notes)

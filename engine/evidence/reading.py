"""From observations, in any form that people have them, to evidence."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace
from math import inf
from os import PathLike
from typing import Any, TypeAlias

import pandas as pd

from engine import limits
from engine.arguments import instance, is_whole, whole_number
from engine.errors import LimitError, Problem, TsarError
from engine.evidence.columns import (
    SLICE,
    STARTS_LATER,
    Column,
    column_for,
    not_a_likelihood,
    soft_fault,
    unknown_heading,
)
from engine.evidence.ranges import ValueMatcher
from engine.evidence.value import Evidence, Seen
from engine.names import number
from engine.network import Network
from engine.notes import Note, Option

# A table, one column or row of it, or a mapping of columns or of values. The public functions take
# the path of a CSV file too, which `engine.entry.estimates` loads.
Observations: TypeAlias = (
    "pd.DataFrame | pd.Series[Any] | Mapping[str, Any] | str | PathLike[str] | None"
)
DEFAULT_SLICES = 100


def read_evidence(
    network: Network, observations: Observations, slices: int | None = None
) -> Evidence:
    """The evidence within the horizon, with a note of anything that was left out."""
    instance(network, Network, "network")
    if slices is not None:
        slices = whole_number(slices, "number of slices")
    table = _indexed_by_slice(network, _as_table(network, observations))
    notes = list(table.attrs.get("notes", ()))
    every = _seen_by_slice(network, table)
    slices = _horizon(network, int(table.index.max()) + 1 if len(table) else 0, slices)
    if network.observed_from and 0 in every and (every[0].hard or every[0].soft):
        every[0] = Seen(decided=every[0].decided)
        notes.append(
            "This model observes only after an action, so what was observed at slice 0 is left out."
        )
    last = max(every, default=0)
    if last >= slices:
        notes.append(
            f"The run ends at slice {slices - 1:,}, so the observations after it, up to slice "
            f"{last:,}, are not used. Ask for {last + 1:,} slices to use them all."
        )
    kept = {t: every[t] for t in sorted(every) if t < slices and every[t] != Seen()}
    return Evidence(network, kept, slices, tuple(notes))


def _as_table(network: Network, observations: object) -> pd.DataFrame:
    """Its index is named `t` wherever the observations say which slice each row is."""
    if observations is None or (isinstance(observations, list | tuple) and not observations):
        return pd.DataFrame()
    if isinstance(observations, pd.DataFrame):
        return observations
    if isinstance(observations, pd.Series):
        is_row = all(isinstance(label, str) for label in observations.index)
        if is_row:
            return pd.DataFrame([observations.to_numpy(object)], columns=observations.index)
        if observations.name is None:
            cause = "The Series of observations has no name."
            raise TsarError(Problem(cause, "Name it after the variable that it observes."))
        return observations.to_frame()
    if isinstance(observations, Mapping):
        columns = {name: _as_column(name, cells) for name, cells in observations.items()}
        numbered = any(column.index.name == SLICE for column in columns.values())
        return pd.DataFrame(columns).rename_axis(SLICE if numbered else None)
    cause = f"The observations cannot be of the type {type(observations).__name__}."
    raise TsarError(Problem(cause, 'Give a DataFrame, a path or a mapping such as {"O": "true"}.'))


def _as_column(name: object, cells: Any) -> "pd.Series[Any]":
    try:
        column = pd.Series(cells, dtype=object)
    except (TypeError, ValueError):
        cause = f"The observations of {name} cannot be this {type(cells).__name__}."
        raise TsarError(Problem(cause, "Give one value, or a list with one per slice.")) from None
    column = column.set_axis(_slice_numbers(column.index))
    return column.rename_axis(SLICE) if isinstance(cells, Mapping) else column


def _indexed_by_slice(network: Network, table: pd.DataFrame) -> pd.DataFrame:
    headings = [str(heading) for heading in table.columns]
    # A variable may be called t too. Then only the first of two such columns numbers the slices.
    if headings.count(SLICE) > int(SLICE in network.variables):
        clock = headings.index(SLICE)
        others = [place for place in range(len(headings)) if place != clock]
        table = table.iloc[:, others].set_axis(pd.Index(table.iloc[:, clock], name=SLICE))
    table = table.set_axis(_slice_numbers(table.index))
    counts_rows = table.index.name != SLICE and list(table.index) == list(range(len(table)))
    if network.observed_from and counts_rows and len(table):
        table.index += network.observed_from
        table.attrs["notes"] = (STARTS_LATER,)
    return table


def _slice_numbers(index: "pd.Index[Any]") -> "pd.Index[int]":
    if not index.is_unique or not all(is_whole(t) and t >= 0 for t in index):
        cause = "The observations are not indexed by slice."
        remedy = "Use distinct whole numbers from 0, as the index or in a column t."
        raise TsarError(Problem(cause, remedy))
    if any(t >= 2**62 for t in index):
        cause = f"The observations pass the limit of {limits.MAX_SLICES:,} slices."
        raise LimitError(Problem(cause, "Number the slices from 0."))
    return index.astype(int)


def _seen_by_slice(network: Network, table: pd.DataFrame) -> dict[int, Seen]:
    columns = _columns(network, table)
    every: dict[int, Seen] = defaultdict(Seen)
    for name, values in network.variables.items():
        if Column(name) in columns:
            for t, value in _values(name, ValueMatcher(values), columns[Column(name)]):
                known = every[t].decided if name in network.decisions else every[t].hard
                known[name] = value
        soft = [columns.get(Column(name, value)) for value in range(len(values))]
        for t, likelihoods in _likelihoods(soft).items():
            if fault := soft_fault(network, name, likelihoods, name in every[t].hard):
                raise _at_slice(t, fault)
            every[t].soft[name] = tuple(likelihood or 0.0 for likelihood in likelihoods)
    return dict(every)


def _columns(network: Network, table: pd.DataFrame) -> "dict[Column, pd.Series[Any]]":
    columns, problems = {}, []
    for heading, cells in table.items():
        column = column_for(network, str(heading))
        if column is None:
            problems.append(unknown_heading(network, str(heading), "observed variable"))
        elif column in columns:
            problems.append(Problem(f"The column {heading} stands twice.", "Keep one."))
        else:
            columns[column] = cells
    if problems:
        raise TsarError(*problems)
    return columns


def _filled(cells: "pd.Series[Any]") -> Iterator[tuple[int, str]]:
    present = cells.dropna()
    texts = zip(present.index.tolist(), map(str, present), strict=True)
    return ((t, text) for t, text in texts if text)


def _values(name: str, values: ValueMatcher, cells: "pd.Series[Any]") -> Iterator[tuple[int, int]]:
    for t, text in _filled(cells):
        value = values.observed(name, text)
        if isinstance(value, Problem):
            raise TsarError(replace(value, cause=f"At slice {t}, {value.cause}"))
        yield t, value


def _likelihoods(columns: "list[pd.Series[Any] | None]") -> dict[int, list[float | None]]:
    """For each slice with soft evidence on a variable, the cell under each of its values."""
    rows: dict[int, list[float | None]] = defaultdict(lambda: [None] * len(columns))
    for value, cells in enumerate(columns):
        if cells is None:
            continue
        for t, text in _filled(cells):
            likelihood = number(text.strip())
            if likelihood is None or not 0 <= likelihood < inf:
                raise _at_slice(t, not_a_likelihood(str(cells.name), text))
            rows[t][value] = likelihood
    return rows


def _at_slice(t: int, problem: Problem) -> TsarError:
    return TsarError(replace(problem, cause=f"At slice {t}: {problem.cause}"))


def _horizon(network: Network, observed: int, slices: int | None) -> int:
    if not network.dynamic:
        if observed > 1 or slices not in (None, 1):
            cause = "The network is static, so it has one slice."
            remedy = Note(
                "Give one row of observations, and no number of slices", Option.SLICES, "."
            )
            raise TsarError(Problem(cause, remedy))
        return 1
    if slices is None:
        slices = max(observed, network.horizon or 0) or DEFAULT_SLICES
    if slices < 1:
        raise TsarError(Problem(f"There cannot be {slices} slices.", "Ask for at least 1."))
    if slices > limits.MAX_SLICES:
        cause = f"{slices:,} slices pass the limit of {limits.MAX_SLICES:,}."
        raise LimitError(Problem(cause, "Ask for fewer."))
    return slices

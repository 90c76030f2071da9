"""The rows of a file of cases, put in sequences by the optional columns `case` and `t`."""

import re
from collections.abc import Mapping
from contextlib import suppress
from typing import NamedTuple, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from engine import limits, words
from engine.cases.times import Slices, read_slices
from engine.errors import LimitError, Problem, TsarError
from engine.names import fold

Index: TypeAlias = NDArray[np.intp]
CASE = "case"
_TIMES = re.compile(r"date|date ?time|time ?(?:stamp|step)?|year|quarter|month|week|day|hour|slice")
_OWNERS = re.compile(
    r"(?:case|subject|patient|person|participant|sequence|series|run|episode|unit)?[ _]?(?:id)?"
)


class Sequences(NamedTuple):
    """For each slice of each sequence in turn."""

    rows: Index  # its row of the table, or -1 if the table skips it
    starts: NDArray[np.bool_]  # whether it is a slice 0
    notes: tuple[Problem, ...] = ()


class Order(NamedTuple):
    """The places of the columns that name each row's sequence and give its time."""

    case: int | None = None
    time: int | None = None


def check_cells(rows: int, variables: int) -> None:
    most = limits.MAX_CASES_CELLS // variables
    if rows > most:
        cause = (
            f"There are {rows:,} rows of cases. With {variables:,} variables the "
            f"limit is {most:,}, which makes {limits.MAX_CASES_CELLS:,} cells."
        )
        raise LimitError(Problem(cause, "Use a random part of them."))


def time_columns(headings: Mapping[int, str]) -> list[int]:
    """Those whose names, such as Date, suggest that they may order the rows."""
    return [place for place, heading in headings.items() if _TIMES.fullmatch(fold(heading))]


def with_owner(cells: pd.DataFrame, order: Order, spare: Mapping[int, str]) -> Order:
    """Where times repeat and no column is named case, one such as Patient may part the rows."""
    if order.case is None and order.time is not None and cells[order.time].duplicated().any():
        for place, heading in spare.items():
            is_owner = heading and _OWNERS.fullmatch(fold(heading))
            if is_owner and not cells.duplicated([place, order.time]).any():
                return order._replace(case=place)
    return order


def by_any_time(
    cells: pd.DataFrame,
    headings: list[str],
    order: Order,
    spare: Mapping[int, str],
    variables: int,
    first: int = 0,
) -> tuple[Order, Sequences] | None:
    """By the first spare column, such as Date, that puts the rows in even steps."""
    for place in time_columns(spare):
        with suppress(TsarError):
            tried = with_owner(cells, order._replace(time=place), spare)
            return tried, in_sequences(cells, headings, tried, variables, first, own_step=True)
    return None


def in_sequences(
    cells: pd.DataFrame,
    headings: list[str],
    order: Order,
    variables: int,
    first: int = 0,
    own_step: bool = False,
) -> Sequences:
    """`first` and `own_step` are as for `read_slices`. `variables` counts towards the limit."""
    lines, said = cells.index.to_numpy(), []
    if order.case is None:
        sequence = np.zeros(len(lines), np.intp)
        said.append(
            "All the rows are read as the slices of one sequence. If a column tells several "
            "apart, such as one per patient, change its heading to “case”."
        )
    else:
        sequence = sequence_numbers(cells[order.case])
        if fold(headings[order.case]) != CASE:
            said.append(f"{headings[order.case]} is read as the name of each row's sequence.")
    if order.time is None:
        slices = Slices(np.asarray(pd.Series(sequence).groupby(sequence).cumcount() + first))
    else:
        slices = read_slices(cells[order.time], headings[order.time], sequence, first, own_step)
        if not slices.how and fold(headings[order.time]) != "t":
            said.append(f"{headings[order.time]} numbers the slices.")
    lengths = np.zeros(sequence.max() + 1, np.intp)
    np.maximum.at(lengths, sequence, slices.t + 1)
    check_cells(int(lengths.sum()), variables)
    firsts = np.cumsum(lengths) - lengths
    places = firsts[sequence] + slices.t
    _check_distinct(places, slices.t, lines)
    rows, starts = np.full(lengths.sum(), -1), np.zeros(lengths.sum(), bool)
    rows[places], starts[firsts] = np.arange(len(lines)), True
    if slices.how:
        said.append(slices.how)
    if said and (skipped := len(rows) - len(lines) - first * len(firsts)) > 0:
        said.append(f"The table skips {words.count(skipped, 'slice')}, taken as missing.")
    notes = (Problem(" ".join(said), slices.remedy, kind="series"),) if said else ()
    return Sequences(rows, starts, notes)


def sequence_numbers(names: "pd.Series[str]") -> Index:
    """An empty cell continues the sequence above it, as under a spreadsheet's merged cell."""
    plain = pd.Series([text.strip() or None for text in names.cat.categories], dtype=object)
    named = plain.take(names.cat.codes.to_numpy()).ffill()
    return np.asarray(pd.factorize(named, use_na_sentinel=False)[0])


def _check_distinct(places: Index, t: Index, lines: Index) -> None:
    again = pd.Index(places).duplicated()
    if again.any():
        row = again.argmax()
        cause = (
            f"Slice {t[row]} is already given on line {lines[np.argmax(places == places[row])]}."
        )
        remedy = "Keep one row per slice, and tell the sequences apart in a column named case."
        raise TsarError(Problem(cause, remedy, line=int(lines[row])))

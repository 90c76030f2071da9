"""The rows of a file of cases, put in sequences by the optional columns `case` and `t`."""

import re
from typing import TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from engine import limits
from engine.errors import LimitError, Problem, TsarError
from engine.names import number
from engine.network import Network

Index: TypeAlias = NDArray[np.intp]
CASE = "case"


def check_cells(rows: int, network: Network) -> None:
    most = limits.MAX_CASES_CELLS // len(network.variables)
    if rows > most:
        cause = (
            f"There are {rows:,} rows of cases. With {len(network.variables):,} variables the "
            f"limit is {most:,}, which makes {limits.MAX_CASES_CELLS:,} cells."
        )
        raise LimitError(Problem(cause, "Use a random part of them."))


def in_sequences(
    lines: Index,
    names: "pd.Series[str] | None",
    times: "pd.Series[str] | None",
    network: Network,
    notes: list[Problem],
) -> tuple[Index, NDArray[np.bool_]]:
    """For each slice of each sequence in turn: its row, or -1, and whether it is a slice 0."""
    if names is None:
        sequence = np.zeros(len(lines), np.intp)
        cause = "No column is named case, so the rows are read as the slices of one sequence."
        notes.append(Problem(cause))
    else:
        sequence = _sequences(names)
    if times is None:
        counted = pd.Series(sequence).groupby(sequence).cumcount() + network.observed_from
        t: Index = np.asarray(counted, np.intp)
    else:
        t = _slices(times, lines)
    if t.min() > network.observed_from:
        cause = f"The earliest slice is {t.min():,}, so those before it are taken as not shown."
        notes.append(Problem(cause, "If it is the very first, number the slices from 0."))
    lengths = np.zeros(sequence.max() + 1, np.intp)
    np.maximum.at(lengths, sequence, t + 1)
    check_cells(int(lengths.sum()), network)
    firsts = np.cumsum(lengths) - lengths
    places = firsts[sequence] + t
    _check_distinct(places, t, lines)
    rows, starts = np.full(lengths.sum(), -1), np.zeros(lengths.sum(), bool)
    rows[places], starts[firsts] = np.arange(len(lines)), True
    return rows, starts


def _sequences(names: "pd.Series[str]") -> Index:
    """An empty cell continues the sequence above it, as under a spreadsheet's merged cell."""
    plain = pd.Series([text.strip() or None for text in names.cat.categories], dtype=object)
    named = plain.take(names.cat.codes.to_numpy()).ffill()
    return np.asarray(pd.factorize(named, use_na_sentinel=False)[0])


def _slices(times: "pd.Series[str]", lines: Index) -> Index:
    codes = times.cat.codes.to_numpy()
    meanings = np.zeros(len(times.cat.categories), np.intp)
    texts = times.cat.categories.tolist()
    for code in pd.unique(codes):
        text = texts[code].strip()
        t = number(re.sub(r",0{1,2}$", "", text))
        if t is None or not 0 <= t <= limits.MAX_CASES_CELLS or not t.is_integer():
            cause = f"The slice is '{text[:40]}', not a whole number counted from 0."
            line = int(lines[np.argmax(codes == code)])
            raise TsarError(Problem(cause, "Correct it, or rename the column t.", line=line))
        meanings[code] = t
    return meanings[codes]


def _check_distinct(places: Index, t: Index, lines: Index) -> None:
    again = pd.Index(places).duplicated()
    if again.any():
        row = again.argmax()
        cause = (
            f"Slice {t[row]} is already given on line {lines[np.argmax(places == places[row])]}."
        )
        remedy = "Keep one row per slice, and tell the sequences apart in a column named case."
        raise TsarError(Problem(cause, remedy, line=int(lines[row])))

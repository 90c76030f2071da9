"""A column that says how many cases each row stands for."""

import re
from collections.abc import Iterator, Mapping

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from engine import words
from engine.cases.cells import numbers_of
from engine.errors import LimitError, Problem, TsarError
from engine.names import fold
from engine.notes import Note, Option

MAX_TOTAL = 2_000_000_000  # the binomial tests count in 32 bits
_COUNTING = re.compile(r"_?(?:counts?|freq|frequency|n|cases|numcases)")
_WEIGHING = ("weight", "weights", "wt")  # in the last column. Elsewhere these are mostly kilograms


def read_weights(cells: "pd.Series[str]", name: str) -> NDArray[np.float64]:
    weights = numbers_of(cells)
    if (bad := np.flatnonzero(~(weights >= 0))).size:
        text = cells.iloc[bad[0]].strip()[:40]
        cause = f"The weight in {name} is {repr(text) if text else 'empty'}, not a number from 0."
        if len(bad) > 1:
            cause += f" {len(bad):,} rows have such a weight."
        remedy = "Give the number of cases that the row stands for, or 0 to leave it out."
        raise TsarError(Problem(cause, remedy, line=int(cells.index[bad[0]])))
    if not weights.any():
        raise TsarError(Problem(f"Every weight in {name} is 0.", "Choose another column."))
    if weights.sum() > MAX_TOTAL:
        cause = f"The weights in {name} add up to more than the limit of {MAX_TOTAL:,}."
        raise LimitError(Problem(cause, "Divide them all by one number."))
    return weights


def of_sequences(
    weights: NDArray[np.float64], lines: NDArray[np.intp], starts: NDArray[np.bool_]
) -> NDArray[np.float64]:
    """Each slice takes its sequence's weight, even one that the file skips, whose weight is NaN."""
    whole = pd.Series(weights).groupby(np.cumsum(starts)).transform("first").to_numpy()
    if (other := np.flatnonzero((whole != weights) & ~np.isnan(weights))).size:
        row = other[0]
        cause = f"This row's weight is {weights[row]:g}, and its sequence's first {whole[row]:g}."
        remedy = "Give all the rows of a sequence the same weight."
        raise TsarError(Problem(cause, remedy, line=int(lines[row])))
    return np.asarray(whole)


def note_on(name: str, weights: NDArray[np.float64], unit: str) -> Problem:
    """`weights` has one number for each row, or each sequence, as `unit` says."""
    total = f"{weights.sum():,.2f}".removesuffix(".00")
    cause = f"With {name} as the weight, {words.count(len(weights), unit)} count as {total} in all."
    if zeros := int((weights == 0).sum()):
        cause += f" A weight of 0 leaves out {words.count(zeros, unit)}."
    remedy = "Smoothing and tests take weights as numbers of cases, so their scale matters."
    return Problem(cause, remedy if (weights % 1).any() else "", kind="weights")


def hints(columns: Mapping[str, "pd.Series[str]"]) -> Iterator[Problem]:
    """For a column that looks like counts, where no weight was named."""
    for name, cells in columns.items():
        is_last_weight = fold(name) in _WEIGHING and name == next(reversed(list(columns)))
        if (_COUNTING.fullmatch(fold(name)) or is_last_weight) and (numbers_of(cells) >= 0).all():
            cause = f"Each row counts as one case, whatever {name} says."
            remedy = Note("If it counts the row's cases, name it as the weight", Option.WEIGHT, ".")
            yield Problem(cause, remedy, kind="weights")

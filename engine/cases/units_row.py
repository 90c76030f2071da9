"""The row under a header that gives the columns' units, as data loggers write it."""

import re
from collections.abc import Collection, Mapping

import numpy as np
import pandas as pd

from engine import words
from engine.cases.cells import numbers_of
from engine.cases.numbers import numbers_in
from engine.cases.spellings import may_mark_missing
from engine.errors import Problem
from engine.names import Matcher

_BRACKETED = re.compile(r"\[\D*\]|\(\D*\)")
_BOUNDS = ("<", ">", "≤", "≥")  # "<5" is a reading
_FEWEST_BELOW = 3  # rows


def without_units_row(
    cells: pd.DataFrame, values: Mapping[int, Collection[str]], notes: list[Problem]
) -> pd.DataFrame:
    """Drops a first row whose words stand nowhere else, where they head columns of numbers.

    `values` are those that a network gives the columns. A row that holds one is a case.
    """
    if len(cells) <= _FEWEST_BELOW:
        return cells
    texts = {}
    for place in range(cells.shape[1]):
        text = cells[place].iloc[0]
        if may_mark_missing(text):
            continue
        is_number = text.strip().startswith(_BOUNDS) or not np.isnan(numbers_in([text])[0])
        if is_number or (cells[place].iloc[1:] == text).any():
            return cells
        if Matcher(values.get(place, ())).candidates(text):
            return cells
        texts[place] = text.strip()
    units = [text for at, text in texts.items() if np.isnan(numbers_of(cells[at])).mean() < 0.5]
    if len(units) < 2 and not any(map(_BRACKETED.fullmatch, units)):  # one word may be a slip
        return cells
    listed = words.some([f"“{unit[:30]}”" for unit in units], 3)
    cause = f"Line {cells.index[0]} holds units or labels ({listed}), and is left out."
    notes.append(Problem(cause, "If it is a case, move it down.", kind="units-row"))
    return cells.iloc[1:]

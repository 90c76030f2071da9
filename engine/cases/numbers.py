"""The numbers in a column of cells, as people write them: 1,200.50, 1.200,50 or $3."""

import re
from collections.abc import Iterable, Sequence

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from engine.errors import Problem
from engine.words import count

_DIGITS = str.maketrans("−０１２３４５６７８９．", "-0123456789.")
GROUPED_BY_COMMAS = r"[-+]?[1-9]\d{0,2}(?:,\d{3})+"
_GROUPED_BY_POINTS = r"[-+]?[1-9]\d{0,2}(?:\.\d{3})+"


def numbers_in(texts: "pd.Index[str] | Sequence[str]") -> NDArray[np.float64]:
    """NaN for a cell that is no number. A column's commas all mark thousands, or else decimals.

    Beside decimal commas, 2.500 is 2500, unless another cell has a decimal point.
    """
    cells = pd.Series(texts, dtype=object)
    numbers = pd.to_numeric(cells, errors="coerce").to_numpy(float, copy=True)
    others = cells[np.isnan(numbers)]
    if len(others):
        plain = _without_units(others)
        if _all_fit(plain, ",", rf"{GROUPED_BY_COMMAS}(?:\.\d*)?"):
            plain = plain.str.replace(",", "")
        else:
            plain = _without_units(cells)
            are_grouped = _all_fit(plain, ".", rf"{_GROUPED_BY_POINTS}(?:,\d*)?")
            thousands = r"\." if are_grouped else r"\.(?=.*,)"
            plain = plain.str.replace(thousands, "", regex=True).str.replace(",", ".")
        numbers[plain.index] = pd.to_numeric(plain, errors="coerce").to_numpy(float)
    return np.where(np.isinf(numbers), np.nan, numbers)


def without_thousands_points(
    text: str, delimiter: str, notes: list[Problem], values: Iterable[Iterable[str]] = ()
) -> str:
    """Writes 2.500 as 2500 in a table whose decimals all have commas, unless it names a value.

    A column of whole numbers cannot show this by itself.
    """
    if delimiter == "," or "," not in text or "." not in text:
        return text

    def cells(number: str) -> re.Pattern[str]:
        edge, units = rf"[^\n{re.escape(delimiter)}]", r'[ "$€£¥%]*'
        return re.compile(rf"(?<!{edge}){units}({number}){units}(?!{edge})")

    decimal_comma = cells(rf"(?!{GROUPED_BY_COMMAS}(?!\d))[-+]?[\d.]+,\d+")
    decimal_point = cells(rf"(?!{_GROUPED_BY_POINTS}(?!\d))[-+]?[\d,]*\.\d+")
    if not decimal_comma.search(text) or decimal_point.search(text):
        return text
    names, changed = {name for own in values for name in own}, list[str]()

    def whole(cell: re.Match[str]) -> str:
        if cell[1] in names:
            return cell[0]
        changed.append(cell[1])
        return cell[0].replace(".", "")

    text = cells(_GROUPED_BY_POINTS).sub(whole, text)
    if changed:
        cause = (
            "This table's decimals have commas, so a point marks thousands in "
            f"{count(len(changed), 'cell')}: {changed[0]} is {changed[0].replace('.', '')}."
        )
        remedy = "If they are decimals, write them with commas too."
        notes.append(Problem(cause, remedy, kind="spellings"))
    return text


def _without_units(cells: "pd.Series[str]") -> "pd.Series[str]":
    """The cells that look like numbers, with no spaces and no signs for money or per cent."""
    plain = cells.str.replace(r"[\s$€£¥%']", "", regex=True).str.translate(_DIGITS)
    return plain[plain.str.fullmatch(r"[-+]?[\d.,]+(?:[eE][-+]?\d+)?").astype(bool)]


def _all_fit(cells: "pd.Series[str]", mark: str, pattern: str) -> bool:
    """Whether every cell that holds the mark fits the pattern."""
    marked = cells[cells.str.contains(mark, regex=False).astype(bool)]
    return bool(marked.str.fullmatch(pattern).all())

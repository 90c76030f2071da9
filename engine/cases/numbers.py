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
_MILLIONS = r"[-+]?[1-9]\d{0,2}\.\d{3}\.\d{3}"  # with a fourth group it may be an IP address


def numbers_in(texts: "pd.Index[str] | Sequence[str]") -> NDArray[np.float64]:
    """NaN for a cell that is no number. A column's commas all mark thousands, or else decimals.

    Beside decimal commas or 1.000.000, 2.500 is 2500, unless another cell has a decimal point.
    """
    cells = pd.Series(texts, dtype=object)
    numbers = pd.to_numeric(cells, errors="coerce").to_numpy(float, copy=True)
    others = cells[np.isnan(numbers)]
    if len(others):
        plain = _without_units(others)
        has_millions = plain.str.fullmatch(_MILLIONS).any()
        if not has_millions and _all_fit(plain, ",", rf"{GROUPED_BY_COMMAS}(?:\.\d*)?"):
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
    """Writes 2.500 as 2500 in a table with decimal commas or 1.000.000, unless it names a value.

    A column of whole numbers cannot show this by itself. Where no cell shows it, a note says so.
    """
    if delimiter == "," or not re.search(r"[.,]\d{3}(?!\d)", text):
        return text

    def cells(number: str) -> re.Pattern[str]:
        edge, units = rf"[^\n{re.escape(delimiter)}]", r'[ "$€£¥%]*'
        return re.compile(rf"(?<!{edge}){units}({number}){units}(?!{edge})")

    if cells(rf"(?!{_GROUPED_BY_POINTS}(?!\d))[-+]?[\d,]*\.\d+").search(text):
        return text  # it has decimal points
    names, changed = {name for own in values for name in own}, list[str]()
    if not cells(rf"(?!{GROUPED_BY_COMMAS}(?!\d))[-+]?[\d.]+,\d+|{_MILLIONS}").search(text):
        marked = cells(rf"[-+]?[1-9]\d{{0,2}}\.\d{{3}}|{GROUPED_BY_COMMAS}").findall(text)
        notes += _either_way([cell for cell in marked if cell not in names])
        return text

    def whole(cell: re.Match[str]) -> str:
        if cell[1] in names:
            return cell[0]
        changed.append(cell[1])
        return cell[0].replace(".", "")

    text = cells(_GROUPED_BY_POINTS).sub(whole, text)
    if changed:
        cause = (
            "Judging by this table's other numbers, a point marks thousands in "
            f"{count(len(changed), 'cell')}: {changed[0]} is {changed[0].replace('.', '')}."
        )
        remedy = "If they are decimals, write them with commas."
        notes.append(Problem(cause, remedy, kind="spellings"))
    return text


def _either_way(marked: list[str]) -> list[Problem]:
    """The note on cells such as 2.500 and 2,500, unless one such as 1,000,000 settles them."""
    if not marked or any(cell.count(",") > 1 for cell in marked):
        return []
    cause = (
        f"{count(len(marked), 'number')}, such as {marked[0]}, could have decimals or thousands. "
        "A point is taken to mark decimals, and a comma thousands."
    )
    remedy = "If that is wrong, write the numbers with no thousands mark, and a decimal point."
    return [Problem(cause, remedy, kind="spellings")]


def _without_units(cells: "pd.Series[str]") -> "pd.Series[str]":
    """The cells that look like numbers, with no spaces and no signs for money or per cent."""
    plain = cells.str.replace(r"[\s$€£¥%']", "", regex=True).str.translate(_DIGITS)
    return plain[plain.str.fullmatch(r"[-+]?[\d.,]+(?:[eE][-+]?\d+)?").astype(bool)]


def _all_fit(cells: "pd.Series[str]", mark: str, pattern: str) -> bool:
    """Whether every cell that holds the mark fits the pattern."""
    marked = cells[cells.str.contains(mark, regex=False).astype(bool)]
    return bool(marked.str.fullmatch(pattern).all())

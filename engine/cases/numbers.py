"""The numbers in a column of cells, as people write them: 1,200.50, 1.200,50 or $3."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from numpy.typing import NDArray

_DIGITS = str.maketrans("−０１２３４５６７８９．", "-0123456789.")
_COMMAS_MARK_THOUSANDS = r"[-+]?[1-9]\d{0,2}(?:,\d{3})+(?:\.\d*)?"
_POINTS_MARK_THOUSANDS = r"[-+]?[1-9]\d{0,2}(?:\.\d{3})+(?:,\d*)?"


def numbers_in(texts: "pd.Index[str] | Sequence[str]") -> NDArray[np.float64]:
    """NaN for a cell that is no number. A column's commas all mark thousands, or else decimals.

    Beside decimal commas, 2.500 is 2500, unless another cell has a decimal point.
    """
    cells = pd.Series(texts, dtype=object)
    numbers = pd.to_numeric(cells, errors="coerce").to_numpy(float, copy=True)
    others = cells[np.isnan(numbers)]
    if len(others):
        plain = _without_units(others)
        if _all_fit(plain, ",", _COMMAS_MARK_THOUSANDS):
            plain = plain.str.replace(",", "")
        else:
            plain = _without_units(cells)
            thousands = r"\." if _all_fit(plain, ".", _POINTS_MARK_THOUSANDS) else r"\.(?=.*,)"
            plain = plain.str.replace(thousands, "", regex=True).str.replace(",", ".")
        numbers[plain.index] = pd.to_numeric(plain, errors="coerce").to_numpy(float)
    return np.where(np.isinf(numbers), np.nan, numbers)


def _without_units(cells: "pd.Series[str]") -> "pd.Series[str]":
    """The cells that look like numbers, with no spaces and no signs for money or per cent."""
    plain = cells.str.replace(r"[\s$€£¥%']", "", regex=True).str.translate(_DIGITS)
    return plain[plain.str.fullmatch(r"[-+]?[\d.,]+(?:[eE][-+]?\d+)?").astype(bool)]


def _all_fit(cells: "pd.Series[str]", mark: str, pattern: str) -> bool:
    """Whether every cell that holds the mark fits the pattern."""
    marked = cells[cells.str.contains(mark, regex=False).astype(bool)]
    return bool(marked.str.fullmatch(pattern).all())

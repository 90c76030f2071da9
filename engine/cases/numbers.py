"""The numbers in a column of cells, as people write them: 1,200.50, 1.200,50 or $3."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from numpy.typing import NDArray

_DIGITS = str.maketrans("−０１２３４５６７８９．", "-0123456789.")


def numbers_in(texts: "pd.Index[str] | Sequence[str]") -> NDArray[np.float64]:
    """NaN for a cell that is no number. A column's commas all mark thousands, or else decimals."""
    cells = pd.Series(texts, dtype=object)
    numbers = pd.to_numeric(cells, errors="coerce").to_numpy(float, copy=True)
    others = cells[np.isnan(numbers)]
    if len(others):
        plain = others.str.replace(r"[\s$€£¥%']", "", regex=True).str.translate(_DIGITS)
        plain = plain[plain.str.fullmatch(r"[-+]?[\d.,]+(?:[eE][-+]?\d+)?").astype(bool)]
        with_commas = plain[plain.str.contains(",").astype(bool)]
        if with_commas.str.fullmatch(r"[-+]?[1-9]\d{0,2}(?:,\d{3})+(?:\.\d*)?").all():
            plain = plain.str.replace(",", "")
        else:
            plain = plain.str.replace(r"\.(?=.*,)", "", regex=True).str.replace(",", ".")
        numbers[plain.index] = pd.to_numeric(plain, errors="coerce").to_numpy(float)
    return np.where(np.isinf(numbers), np.nan, numbers)

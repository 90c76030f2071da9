"""CSV that a spreadsheet shows as it is, and never runs."""

import csv

import pandas as pd

from engine.cases.sheets import FORMULA_STARTS
from engine.names import number


def to_csv(table: pd.DataFrame) -> bytes:
    """With a byte-order mark, without which Excel misreads names beyond ASCII."""
    safe = table.map(_as_text).rename(columns=_as_text)
    # Quoting every text keeps a cell whole where the spreadsheet would split on ; instead.
    return safe.to_csv(index=False, quoting=csv.QUOTE_NONNUMERIC).encode("utf-8-sig")


def _as_text(cell: object) -> object:
    if not isinstance(cell, str):
        return cell
    risky = cell.lstrip().startswith(FORMULA_STARTS) and number(cell) is None
    return f"'{cell}" if risky else cell

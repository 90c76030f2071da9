"""Cases as a Python program gives them: a path, or a DataFrame with a column per variable."""

from os import PathLike
from pathlib import Path
from typing import TypeAlias

import pandas as pd

from engine import limits
from engine.arguments import wrong_type
from engine.cases.cases import Cases, parse_cases
from engine.cases.choices import GUESSED, Choices
from engine.cases.sequences import CASE
from engine.evidence.columns import SLICE
from engine.formats.text import read_bytes
from engine.network import Network

Source: TypeAlias = str | PathLike[str] | pd.DataFrame


def read_cases(source: Source | Cases, network: Network, choices: Choices = GUESSED) -> Cases:
    """A DataFrame's rows have the lines that they would have in a CSV file: 2, 3 and so on."""
    if isinstance(source, Cases):
        return source
    data, name = as_csv(source)
    return parse_cases(data, network, name, choices)


def as_csv(source: Source) -> tuple[bytes | str, str]:
    """The text, and the name of its file. An index of cases or times counts as a column."""
    if isinstance(source, str | PathLike):
        return read_bytes(Path(source), limits.MAX_CASES_BYTES), str(source)
    if not isinstance(source, pd.DataFrame) or source.columns.nlevels > 1:
        raise wrong_type(source, "cases", "a path, or a DataFrame with a column per variable")
    if isinstance(source.index, pd.DatetimeIndex | pd.PeriodIndex):
        source = source.reset_index(names=source.index.name or "date", allow_duplicates=True)
    if levels := [name for name in source.index.names if name in (CASE, SLICE)]:
        source = source.reset_index(levels, allow_duplicates=True)
    return source.to_csv(index=False, lineterminator="\n"), ""

"""The cells of a file of cases. There may be millions, so pandas splits them."""

import io
from collections.abc import Collection

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from engine.cases.numbers import numbers_in
from engine.cases.sheets import Row, read_rows
from engine.errors import Problem, TsarError


def no_cases(header: Row) -> TsarError:
    cause = "There are no cases: no row below the header holds a value."
    return TsarError(Problem(cause, "Give one row per case.", line=header.line))


def read_cells(
    text: str,
    delimiter: str,
    header: Row,
    first_values: Collection[str] = (),
    is_dynamic: bool = False,
) -> pd.DataFrame:
    """The columns, as categories of text, indexed by line.

    A line that starts with "# " is a comment, unless it starts with one of `first_values`.
    """
    body = "".join(text.split("\n", header.line)[header.line :]).rstrip(" \n")
    width = len(header.cells)
    # A first row of full width, so that pandas guesses nothing from a short one.
    data = (delimiter.join(['""'] * width) + "\n" + body).encode()
    try:
        cells = pd.read_csv(
            io.BytesIO(data),
            sep=delimiter,
            header=0,
            names=range(width),
            usecols=list(range(width)),
            index_col=False,
            dtype=object,  # as categories, 01 and TRUE would be read as a number and a truth value
            na_filter=False,
            skip_blank_lines=False,
            skipinitialspace=" " in body,
        )
    except pd.errors.ParserError:
        ends = [0, *(row.line for row in read_rows(body, delimiter))]
        line = header.line + ends[-2] + 1
        raise TsarError(Problem("A quote is never closed.", "Close it.", line=line)) from None
    cells = pd.DataFrame({place: _as_categories(column) for place, column in cells.items()})
    delimiters = {line.count(ord(delimiter)) for line in io.BytesIO(data)}
    is_regular = width > 1 and delimiters == {width - 1} and "# " not in body
    if is_regular and len(cells) == body.count("\n") + 1:
        cells.index = pd.RangeIndex(len(cells)) + header.line + 1
    else:
        cells.index = _row_lines(body, delimiter, header, first_values, is_dynamic)
        cells = cells[cells.index > 0]
    return cells


def _as_categories(cells: "pd.Series[str]") -> pd.Categorical:
    codes, texts = pd.factorize(cells.to_numpy())
    return pd.Categorical.from_codes(codes, pd.Index(texts, dtype=object), validate=False)


def _blank(cells: "pd.Series[str]") -> NDArray[np.bool_]:
    is_blank = np.array([not text.strip() for text in cells.cat.categories.tolist()], bool)
    return np.asarray(is_blank.take(cells.cat.codes.to_numpy()))


def numbers_of(cells: "pd.Series[str]") -> NDArray[np.float64]:
    """NaN for a cell that is no number."""
    return np.asarray(numbers_in(cells.cat.categories)[cells.cat.codes.to_numpy()])


def without_rows(cells: pd.DataFrame, unwanted: NDArray[np.bool_], header: Row) -> pd.DataFrame:
    if unwanted.all():
        raise no_cases(header)
    return cells[~unwanted] if unwanted.any() else cells


def all_blank(cells: pd.DataFrame, places: Collection[int]) -> NDArray[np.bool_]:
    """The rows that hold nothing in these columns."""
    return np.asarray(np.logical_and.reduce([_blank(cells[place]) for place in places]))


def _row_lines(
    body: str, delimiter: str, header: Row, first_values: Collection[str], is_dynamic: bool
) -> "pd.Index[int]":
    """The line of each row of an irregular file, or 0 for a blank line or a comment."""
    width, lines = len(header.cells), []
    for row in read_rows(body, delimiter):
        line = header.line + row.line
        if not row.cells and width == 1 and is_dynamic:
            cause = "In a file with one column, a blank line may be a missing slice or nothing."
            raise TsarError(Problem(cause, "Write NA there, or remove the line.", line=line))
        first = row.cell(0).strip()
        if not row.cells or (first.startswith("# ") and first not in first_values):
            line = 0
        elif any(cell.strip() for cell in row.cells[width:]):
            cause = f"This row has {len(row.cells)} cells, and the header {width}."
            raise TsarError(Problem(cause, "Quote values that hold the delimiter.", line=line))
        lines.append(line)
    return pd.Index(lines, dtype=int)

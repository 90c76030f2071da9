"""CSV as people save it: its delimiter, its header, and what its cells name."""

import csv
import io
import re
from collections.abc import Iterator
from functools import cache
from itertools import islice
from typing import NamedTuple

from engine.errors import Problem, TsarError, suggestion
from engine.evidence.columns import SLICE, Column, halves, unknown_heading
from engine.names import Matcher, fold
from engine.network import Network

_MISSING = {"", "na", "n/a", "#n/a", "<na>", "nan", "null", "none", "?", "-", ".", "*"}
FORMULA_STARTS = ("=", "+", "-", "@", "＝", "＋", "－", "＠")
_HEADER_WITHIN = 50  # rows


class Row(NamedTuple):
    line: int
    cells: list[str]

    @property
    def blank(self) -> bool:
        return not any(cell.strip() for cell in self.cells)

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""


def read_rows(text: str, delimiter: str) -> Iterator[Row]:
    lines = (line if line.strip(" \n") else "\n" for line in io.StringIO(text))
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    try:
        for cells in reader:
            yield Row(reader.line_num, cells)
    except csv.Error as error:
        cause = f"This is not valid CSV: {error}."
        raise TsarError(Problem(cause, "Check the quotes.", line=reader.line_num)) from None


def find_name(matcher: Matcher, cell: str) -> int | None:
    """A leading apostrophe is how spreadsheets, and our own export, mark a cell as text."""
    found = matcher.find(cell)
    return matcher.find(cell[1:]) if found is None and cell.startswith("'") else found


def tidied(cell: str) -> str:
    """Without stray spaces, or the apostrophe that keeps a spreadsheet from running +x."""
    text = " ".join(cell.split())
    return (
        text[1:].lstrip()
        if text.startswith("'") and text[1:].lstrip()[:1] in FORMULA_STARTS
        else text
    )


class Headings:
    """Finds what a heading stands for, however loosely it is written."""

    def __init__(self, network: Network) -> None:
        self.network = network
        self._variables = Matcher(network.variables)

    def find(self, heading: str) -> Column | None:
        names = self._variables.names
        if (found := find_name(self._variables, heading)) is not None:
            return Column(names[found])
        for name, value in halves(heading):
            if (found := find_name(self._variables, name)) is not None:
                position = Matcher(self.network.variables[names[found]]).find(value)
                if position is not None:
                    return Column(names[found], position)
        return None


def find_header(text: str, headings: Headings) -> tuple[str, int]:
    """The delimiter and the row that name the most variables. Rows above it are a title."""
    best, score = (",", 0), (0, 0)
    opening = text[:200_000]
    find = cache(headings.find)  # the rows below a header repeat a few values
    for delimiter in ",;\t| ":
        for index, row in enumerate(islice(read_rows(opening, delimiter), _HEADER_WITHIN)):
            cells = [cell for cell in row.cells if cell.strip()]
            known = sum(find(cell) is not None or fold(cell) == SLICE for cell in cells)
            # Any title has spaces, so they count as the delimiter only if every word is a name.
            if (known, known == len(cells)) > score and (delimiter != " " or known == len(cells)):
                best, score = (delimiter, index), (known, known == len(cells))
    if not score[0]:
        delimiter = max(",;\t|", key=opening.count)
        rows = (row for row in read_rows(opening, delimiter) if not row.blank)
        row = next(rows, Row(1, ["nothing"]))
        first = next(cell.strip() for cell in row.cells if cell.strip())[:60]
        cause = f"No header names a variable of the network: the file starts with {first}."
        remedy = unknown_heading(headings.network, first).remedy
        raise TsarError(Problem(cause, remedy, line=row.line))
    return best


def is_comment(row: Row, network: Network, first_variable: str | None) -> bool:
    first = row.cell(0).strip()
    return first.startswith("# ") and first not in network.variables.get(first_variable or "", ())


def is_missing(cell: str) -> bool:
    return fold(cell) in _MISSING


def read_value(cell: str, name: str, values: Matcher) -> int | Problem | None:
    """The position of the value that a cell names, or None if the cell marks it as missing."""
    found = find_name(values, cell)
    if found is None and re.fullmatch(r"\s*-?\d+,\d{1,2}\s*", cell):  # a decimal comma
        found = values.find(cell.replace(",", "."))
    if found is not None:
        return found
    if rivals := [values.names[index] for index in values.candidates(cell)]:
        cause = f"For {name}, {cell.strip()} could mean {' or '.join(rivals)}."
        return Problem(cause, "Write it exactly.")
    if is_missing(cell):
        return None
    cause = f"{name} has no value {cell.strip()[:60]}."
    return Problem(cause, suggestion(cell.strip(), values.names))

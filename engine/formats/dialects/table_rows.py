"""Collects a table that is given row by row, as in BIF and its relatives."""

from math import prod
from typing import NamedTuple

import numpy as np

from engine.formats.table_draft import TableDraft
from engine.tables import Table

NUMERIC_KINDS = ("continuous", "gaussian", "normal", "real", "numeric")


class Entry(NamedTuple):
    line: int
    kind: str  # row, table or default
    values: list[str]
    numbers: list[float]


def own_value_slowest(table: Table) -> Table:
    """Lays out again a table whose numbers came with the variable's own value slowest."""
    return np.moveaxis(table.reshape(table.shape[-1], *table.shape[:-1]), 0, -1)


def fill_rows(
    draft: TableDraft, line: int, variable: str, parents: tuple[str, ...], entries: list[Entry]
) -> None:
    shape = draft.shape(variable, parents)
    table = np.full(shape, np.nan)
    row_lines: dict[tuple[int, ...], int] = {}
    whole: set[str] = set()
    sound = True
    for entry in sorted(entries, key=lambda entry: ("default", "table", "row").index(entry.kind)):
        expected = prod(shape) if entry.kind == "table" else shape[-1]
        index = _row_index(draft, variable, parents, entry) if entry.kind == "row" else None
        if index in row_lines or entry.kind in whole:
            draft.error(entry.line, f"This {entry.kind} of {variable} is given twice.", "Keep one.")
        elif not draft.fits(entry.line, variable, len(entry.numbers), expected):
            sound = False
        elif entry.kind != "row":
            numbers = np.array(entry.numbers)
            if entry.kind == "table":
                numbers = own_value_slowest(numbers.reshape(shape))
            table[...], line = numbers, entry.line
            whole.add(entry.kind)
        elif index is None:
            sound = False
        else:
            table[index], row_lines[index] = entry.numbers, entry.line
    missing = np.flatnonzero(np.isnan(table[..., 0]))
    if sound and len(missing):
        first = np.unravel_index(missing[0], shape[:-1])
        row = ", ".join(
            f"{p} = {draft.variables[p][v]}" for p, v in zip(parents, first, strict=True)
        )
        more = f", nor for {len(missing) - 1:,} more" if len(missing) > 1 else ""
        cause = f"The table of {variable} has no row{row and ' for '}{row}{more}."
        draft.error(line, cause, "Add what is missing, or a 'default'.")
    elif sound:
        draft.table(line, variable, parents, table, row_lines)


def _row_index(
    draft: TableDraft, variable: str, parents: tuple[str, ...], entry: Entry
) -> tuple[int, ...] | None:
    values = [" ".join(entry.values)] if len(parents) == 1 else entry.values
    if len(values) != len(parents):
        cause = f"This row of {variable} names {len(values)} values for {len(parents)} parents."
        draft.error(entry.line, cause, "Name one value per parent.")
        return None
    place = f"in a row of {variable}"
    found = [draft.value(entry.line, p, v, place) for p, v in zip(parents, values, strict=True)]
    index = tuple(value for value in found if value is not None)
    return index if len(index) == len(found) else None

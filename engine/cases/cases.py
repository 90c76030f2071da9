"""Files of cases: CSV as people save it, with a row per case, or per slice of a sequence."""

from dataclasses import dataclass, replace
from itertools import islice
from os import PathLike
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from engine import limits
from engine.cases.cells import blank, no_cases, read_cells
from engine.cases.meanings import MISSING, Column, read_column
from engine.cases.sequences import CASE, Index, check_cells, in_sequences
from engine.cases.sheets import (
    Headings,
    Row,
    find_header,
    read_rows,
)
from engine.errors import MAX_PROBLEMS, Problem, TsarError, nearest, suggestion
from engine.evidence.columns import SLICE
from engine.formats.text import decode, read_bytes
from engine.names import PRIME, fold
from engine.network import Network
from engine.notes import Kind
from engine.words import some

__all__ = ["LEFT_OUT", "MISSING", "Cases", "Column", "load_cases", "parse_cases"]

LEFT_OUT: Kind = "columns-left-out"  # the kind of the note that names them
_OPENING = 400_000  # characters, within which the header ends
_NAMED = 8  # columns, in a note


@dataclass(frozen=True, eq=False)
class Cases:
    """One row per case of a static network, or per slice of each sequence in turn."""

    values: dict[str, Column]  # by position, for the variables that any row shows
    starts: NDArray[np.bool_]  # the rows that are slice 0, as all are in a static network
    lines: Index  # in the file; 0 for a slice that the file skips
    notes: tuple[Problem, ...] = ()
    # How many cases each row counts for: above 0, and one number in a sequence. None is all 1.
    weights: NDArray[np.float64] | None = None

    def __len__(self) -> int:
        return len(self.starts)

    @property
    def row_weights(self) -> NDArray[np.float64]:
        return np.ones(len(self)) if self.weights is None else self.weights

    @property
    def count(self) -> int:
        """The cases, or sequences, that the rows stand for, to the nearest whole one."""
        return round(float(self.row_weights[self.starts].sum()))

    def column(self, name: str) -> Column:
        """A primed name gives the values of the row before."""
        if name in self.values:
            return self.values[name]
        if (base := name.removesuffix(PRIME)) in self.values:
            return np.where(self.starts, MISSING, np.roll(self.values[base], 1))
        return np.full(len(self), MISSING, np.int8)

    def taken(self, rows: Index) -> "Cases":
        """Just these rows, which must make whole sequences."""
        values = {name: column[rows] for name, column in self.values.items()}
        weights = None if self.weights is None else self.weights[rows]
        return Cases(values, self.starts[rows], self.lines[rows], self.notes, weights)


class _Places(NamedTuple):
    """Of the columns that matter, counted from 0."""

    variables: dict[str, int]
    order: dict[str, int]  # `case` and `t`
    extra: list[str]


def load_cases(path: str | PathLike[str], network: Network) -> Cases:
    return parse_cases(read_bytes(Path(path), limits.MAX_CASES_BYTES), network, str(path))


def parse_cases(data: bytes | str, network: Network, name: str = "") -> Cases:
    try:
        return _parse(*decode(data, limits.MAX_CASES_BYTES, network.variables), network)
    except TsarError as error:
        raise error.in_file(name) from None


def _parse(text: str, notes: list[Problem], network: Network) -> Cases:
    check_cells(text.count("\n") - 1, network)
    headings = Headings(network)
    delimiter, skipped = find_header(text, headings)
    header = next(islice(read_rows(text[:_OPENING], delimiter), skipped, None))
    places = _places(header, headings)
    cells = _cells(text, delimiter, header, places, network)
    values = _values(cells, places, network)
    lines = cells.index.to_numpy()
    if network.dynamic:
        order = {role: cells[place] for role, place in places.order.items()}
        rows, starts = in_sequences(lines, order.get(CASE), order.get(SLICE), network, notes)
        values = {name: _spread(column, rows) for name, column in values.items()}
        lines = np.where(rows < 0, 0, lines[rows])
        _drop_early_readings(values, starts, network, notes)
    else:
        starts = np.ones(len(lines), bool)
    values = {name: column for name, column in values.items() if column.max() != MISSING}
    if not values:
        raise no_cases(header)
    return Cases(values, starts, lines, (*notes, *_left_out(places, network)))


def _places(header: Row, headings: Headings) -> _Places:
    places, network = _Places({}, {}, []), headings.network
    for place, cell in enumerate(header.cells):
        heading, found = cell.strip(), headings.find(cell)
        # If a variable has that very name, the first of two such columns gives the order.
        is_variable = heading in network.variables and cell not in header.cells[place + 1 :]
        role = fold(heading)
        is_free = role in (CASE, SLICE) and role not in places.order
        if is_free and not is_variable and (heading == role or found is None):
            places.order[role] = place
        elif found is None or found.value is not None:
            places.extra.append(heading[:60])
        elif found.variable in places.variables:
            cause = f"The column {heading} stands twice."
            raise TsarError(Problem(cause, "Keep one.", line=header.line))
        else:
            places.variables[found.variable] = place
    if not places.variables:
        cause = "No column names a variable of the network."
        remedy = suggestion(next(iter(places.extra), ""), network.variables)
        raise TsarError(Problem(cause, remedy, line=header.line))
    return places


def _cells(
    text: str, delimiter: str, header: Row, places: _Places, network: Network
) -> pd.DataFrame:
    """The columns that matter, without the rows that hold nothing."""
    first = next((network.variables[n] for n, place in places.variables.items() if not place), ())
    wanted = [*places.variables.values(), *places.order.values()]
    cells = read_cells(text, delimiter, header, wanted, first, network.dynamic)
    empty = np.logical_and.reduce([blank(cells[place]) for place in cells])
    if network.dynamic and SLICE not in places.order:
        # A row of empty cells is a slice that shows nothing, unless it only pads the sheet.
        empty = np.logical_and.accumulate(empty[::-1])[::-1]
    if empty.all():
        raise no_cases(header)
    return cells[~empty] if empty.any() else cells


def _values(cells: pd.DataFrame, places: _Places, network: Network) -> dict[str, Column]:
    values, problems = {}, list[Problem]()
    for name, place in places.variables.items():
        found = read_column(cells[place], name, network.variables[name])
        if isinstance(found, Problem):
            problems.append(replace(found, cause=f"In column {place + 1}: {found.cause}"))
        else:
            values[name] = found
    if problems:
        raise TsarError(*sorted(problems, key=lambda problem: problem.line or 0)[:MAX_PROBLEMS])
    return values


def _spread(column: Column, rows: Index) -> Column:
    return np.where(rows < 0, MISSING, column[rows])


def _drop_early_readings(
    values: dict[str, Column], starts: NDArray[np.bool_], network: Network, notes: list[Problem]
) -> None:
    sensors = [name for name in network.sensors if name in values and network.observed_from]
    if any((values[name][starts] != MISSING).any() for name in sensors):
        cause = "This model observes only after an action, so its sensors at slice 0 are left out."
        notes.append(Problem(cause))
        for name in sensors:
            values[name][starts] = MISSING


def _left_out(places: _Places, network: Network) -> list[Problem]:
    extra = [heading for heading in places.extra if heading]
    if not extra:
        return []
    unseen = [name for name in network.variables if name not in places.variables]
    hints = ((heading, nearest(heading, unseen)) for heading in extra[:_NAMED])
    remedy = " ".join(f"{heading}: Did you mean {meant}?" for heading, meant in hints if meant)
    cause = f"These columns name no variable, and are left out: {some(extra, _NAMED)}."
    return [Problem(cause, remedy, kind=LEFT_OUT)]

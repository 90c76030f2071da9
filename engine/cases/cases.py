"""Files of cases: CSV as people save it, with a row per case, or per slice of a sequence."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from itertools import islice
from os import PathLike
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from engine import limits
from engine.cases import weights as weighting
from engine.cases.cells import all_blank, no_cases, read_cells, without_rows
from engine.cases.choices import GUESSED, Choices, column_named
from engine.cases.meanings import MISSING, Column, read_column
from engine.cases.numbers import without_thousands_points
from engine.cases.sequences import (
    CASE,
    Index,
    Order,
    Sequences,
    by_any_time,
    check_cells,
    in_sequences,
    time_columns,
    with_owner,
)
from engine.cases.sheets import Headings, Row, find_header, read_rows, tidied
from engine.cases.spellings import notes_on
from engine.cases.summary_rows import without_summary_rows
from engine.cases.units_row import without_units_row
from engine.cases.wide import Wide, find_wide, split_heading
from engine.errors import MAX_PROBLEMS, Problem, TsarError, nearest, suggestion
from engine.evidence.columns import SLICE
from engine.evidence.columns import Column as Heading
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
    """Of the columns, counted from 0."""

    variables: dict[str, int]
    order: Order
    extra: dict[int, str]  # the headings of all the others


class _SlicedHeadings(Headings):
    """Also finds Level in Level_1, so that a header with a column per slice is known for one."""

    def find(self, heading: str) -> Heading | None:
        found, part = super().find(heading), split_heading(heading[:200])
        return super().find(part.stem) if found is None and part else found


def load_cases(path: str | PathLike[str], network: Network, choices: Choices = GUESSED) -> Cases:
    return parse_cases(read_bytes(Path(path), limits.MAX_CASES_BYTES), network, str(path), choices)


def parse_cases(
    data: bytes | str, network: Network, name: str = "", choices: Choices = GUESSED
) -> Cases:
    try:
        return _parse(*decode(data, limits.MAX_CASES_BYTES, network.variables), network, choices)
    except TsarError as error:
        raise error.in_file(name) from None


def _parse(text: str, notes: list[Problem], network: Network, choices: Choices) -> Cases:
    check_cells(text.count("\n") - 1, len(network.variables))
    _check_series(network, choices)
    finder = _SlicedHeadings if network.dynamic else Headings
    delimiter, skipped = find_header(text, finder(network))
    header = next(islice(read_rows(text[:_OPENING], delimiter), skipped, None))
    headings = list(map(tidied, header.cells))
    weight = None if choices.weight is None else column_named(choices.weight, headings)
    places, wide = _places(header, headings, network, weight, choices.time)
    known = {place: network.variables[name] for name, place in places.variables.items()}
    if wide:
        known = {at: network.variables[n] for n, own in wide.places.items() for at in own.values()}
    text = without_thousands_points(text, delimiter, notes, known.values())
    cells = read_cells(text, delimiter, header, known.get(0, ()), network.dynamic and not wide)
    cells = without_summary_rows(cells, known, notes)
    cells = without_units_row(cells, known, notes)
    if network.dynamic and not wide:
        cells, sequences = _in_sequences(cells, header, headings, places, network, choices)
    else:
        cells = without_rows(cells, all_blank(cells, known), header)
        sequences = wide.sequences(len(cells), headings) if wide else _apart(len(cells))
    if wide:
        columns = {name: wide.stacked(cells, name) for name in wide.places}
    else:
        columns = {name: cells[place] for name, place in places.variables.items()}
    rows, starts, _ = sequences
    notes += sequences.notes
    values = _values(columns, {} if wide else places.variables, headings, network, choices, notes)
    slices = wide.slices if wide else 1
    lines = cells.index.to_numpy().repeat(slices)
    if network.dynamic:
        values = {name: _spread(column, rows) for name, column in values.items()}
        lines = np.where(rows < 0, 0, lines[rows])
        _drop_early_readings(values, starts, network, notes)
    cases = Cases(values, starts, lines)
    if weight is None:
        notes += weighting.hints({name: cells[place] for place, name in places.extra.items()})
    else:
        weights = weighting.read_weights(cells[weight], headings[weight]).repeat(slices)
        weights = weighting.of_sequences(np.where(rows < 0, np.nan, weights[rows]), lines, starts)
        unit = "sequence" if network.dynamic else "row"
        notes.append(weighting.note_on(headings[weight], weights[starts], unit))
        cases = replace(cases, weights=weights).taken(np.flatnonzero(weights))
    values = {name: column for name, column in cases.values.items() if column.max() != MISSING}
    if not values:
        raise no_cases(header)
    return replace(cases, values=values, notes=(*notes, *_left_out(places, columns, network)))


def _check_series(network: Network, choices: Choices) -> None:
    if choices.series is False and network.dynamic:
        cause = "The network is dynamic, so its cases can only be read as a time series."
        raise TsarError(Problem(cause, "Leave that choice out."))
    if (choices.series or choices.time) and not network.dynamic:
        cause = "The network is static, so its cases cannot be read as a time series."
        raise TsarError(Problem(cause, "Leave that choice out, or the network."))


def _places(
    header: Row, headings: list[str], network: Network, weight: int | None, time: str | None
) -> tuple[_Places, Wide | None]:
    known, variables, extra = Headings(network), dict[str, int](), dict[int, str]()
    order = {} if time is None else {SLICE: column_named(time, headings)}
    for place, cell in enumerate(header.cells):
        heading, found = cell.strip(), known.find(cell)
        if place == weight and found is not None:
            cause = f"{heading} is a variable of the network, so it cannot be the weight."
            raise TsarError(Problem(cause, "Name another column.", line=header.line))
        if place == weight or place in order.values():
            continue
        # If a variable has that very name, the first of two such columns gives the order.
        is_variable = heading in network.variables and cell not in header.cells[place + 1 :]
        role = fold(heading)
        is_free = role in (CASE, SLICE) and role not in order
        if is_free and not is_variable and (heading == role or found is None):
            order[role] = place
        elif found is None or found.value is not None:
            extra[place] = headings[place]
        elif found.variable in variables:
            cause = f"The column {heading} stands twice."
            raise TsarError(Problem(cause, "Keep one.", line=header.line))
        else:
            variables[found.variable] = place
    wide = None
    if network.dynamic and SLICE not in order:
        wide = _wide({**extra, **{at: name for name, at in variables.items()}}, known)
    if wide:
        wide = wide.with_traits(variables)
        extra = {place: heading for place, heading in extra.items() if place not in wide.columns}
    elif not variables:
        cause = "No column names a variable of the network."
        remedy = suggestion(next(iter(extra.values()), ""), network.variables)
        raise TsarError(Problem(cause, remedy, line=header.line))
    return _Places(variables, Order(order.get(CASE), order.get(SLICE)), extra), wide


def _wide(headings: dict[int, str], known: Headings) -> Wide | None:
    def variable(heading: str) -> str | None:
        found = known.find(heading)
        return found.variable if found and found.value is None else None

    return find_wide(headings, variable)


def _apart(rows: int) -> Sequences:
    return Sequences(np.arange(rows), np.ones(rows, bool))


def _in_sequences(
    cells: pd.DataFrame,
    header: Row,
    headings: list[str],
    places: _Places,
    network: Network,
    choices: Choices,
) -> tuple[pd.DataFrame, Sequences]:
    """Also the cells without their empty rows. A column that orders them is no longer extra."""
    order, sizes = places.order, (len(network.variables), network.observed_from)
    used = [*places.variables.values(), *(place for place in order if place is not None)]
    empty = all_blank(cells, used)
    if order.time is not None:
        cells = without_rows(cells, empty, header)
        order = with_owner(cells, order, places.extra)
        found = in_sequences(cells, headings, order, *sizes, own_step=choices.time is not None)
    elif timed := by_any_time(
        filled := without_rows(cells, all_blank(cells, range(len(headings))), header),
        headings,
        order,
        places.extra,
        *sizes,
    ):
        cells, (order, found) = filled, timed
    else:
        # A row of empty cells is a slice that shows nothing, unless it only pads the sheet.
        cells = without_rows(cells, np.logical_and.accumulate(empty[::-1])[::-1], header)
        found = in_sequences(cells, headings, order, *sizes)
        if unused := [headings[place] for place in time_columns(places.extra)]:
            cause = f"{unused[0]} does not go in even steps, so the rows are taken as they stand."
            remedy = "Check that they are in order of time, or number them in a column named t."
            found = found._replace(notes=(*found.notes, Problem(cause, remedy, kind="series")))
    for place in places.extra.keys() & order:
        del places.extra[place]
    return cells, found


def _values(
    columns: "dict[str, pd.Series[str]]",
    places: dict[str, int],
    headings: list[str],
    network: Network,
    choices: Choices,
    notes: list[Problem],
) -> dict[str, Column]:
    values, assumed, problems = {}, {}, list[Problem]()
    others = (own for at, own in enumerate(headings) if at not in places.values())
    missing = choices.missing_words(list(dict.fromkeys([*columns, *others])))
    for name, cells in columns.items():
        found = read_column(cells, name, network.variables[name], missing.get(name), choices.merge)
        if isinstance(found, Problem):
            place = f"In column {places[name] + 1}: " if name in places else ""
            problems.append(replace(found, cause=place + found.cause))
        else:
            values[name], assumed[name] = found
    if problems:
        raise TsarError(*sorted(problems, key=lambda problem: problem.line or 0)[:MAX_PROBLEMS])
    notes += notes_on(assumed)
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


def _left_out(places: _Places, shown: Collection[str], network: Network) -> list[Problem]:
    extra = [heading[:60] for heading in places.extra.values() if heading]
    if not extra:
        return []
    unseen = [name for name in network.variables if name not in shown]
    hints = ((heading, nearest(heading, unseen)) for heading in extra[:_NAMED])
    remedy = " ".join(f"{heading}: Did you mean {meant}?" for heading, meant in hints if meant)
    cause = f"These columns name no variable, and are left out: {some(extra, _NAMED)}."
    return [Problem(cause, remedy, kind=LEFT_OUT)]

"""Observation files: CSV as people save it. One column per variable, and one row per slice."""

import re
from dataclasses import replace
from itertools import islice
from math import inf
from os import PathLike
from pathlib import Path
from typing import Any

import pandas as pd

from engine import limits
from engine.arguments import file_path
from engine.cases.numbers import numbers_in, without_thousands_points
from engine.cases.saved import is_network_file, saved_in_file
from engine.cases.sheets import (
    Headings,
    Row,
    find_header,
    is_comment,
    is_missing,
    read_rows,
    read_value,
)
from engine.errors import MAX_PROBLEMS, LimitError, Problem, TsarError
from engine.evidence.columns import (
    SLICE,
    STARTS_LATER,
    Column,
    not_a_likelihood,
    soft_fault,
    soft_headings,
    unknown_heading,
)
from engine.evidence.ranges import ValueMatcher
from engine.formats import NetworkOrPath, open_network
from engine.formats.text import check_items, decode, read_bytes
from engine.names import fold, number
from engine.network import Network
from engine.words import capped

_INDEX_HEADINGS = re.compile(r"|unnamed: \d+(\.\d+)?|index")
_REMARK_HEADINGS = re.compile(r"(remark|note|comment)s?")
_LINES_NAMED = 5
_Faults = dict[Problem, list[int]]  # the lines on which each stands


def load_observations(path: str | PathLike[str], network: NetworkOrPath) -> pd.DataFrame:
    """Reads a CSV file of observations of `network`, or the findings saved in a network's file.

    Returns a table indexed by slice, of value names or likelihoods, with None where there is
    neither.

    >>> import engine, sample_networks
    >>> umbrella = engine.load(sample_networks.path("umbrella"))
    >>> list(load_observations(sample_networks.observations_path("umbrella"), umbrella))
    ['Umbrella']
    """
    return parse_observations(read_bytes(Path(file_path(path))), open_network(network), str(path))


def parse_observations(data: bytes | str, network: Network, name: str = "") -> pd.DataFrame:
    try:
        text = decode(data, variables=network.variables)[0]
        try:
            table = _parse(text, network)
        except TsarError:
            if not is_network_file(text, name):
                raise
            return saved_in_file(data, name, network)
    except TsarError as error:
        raise error.in_file(name) from None
    return table


def _parse(text: str, network: Network) -> pd.DataFrame:
    headings = Headings(network)
    delimiter, skipped = find_header(text, headings)
    check_items(text.count(delimiter) + text.count("\n"), None)
    assumed: list[Problem] = []
    text = without_thousands_points(text, delimiter, assumed, network.variables.values())
    header, *rows = islice(read_rows(text, delimiter), skipped, None)
    places, clock, counters = _columns(header, rows, headings)
    first = next((column.variable for column, place in places.items() if place == 0), None)
    rows = [row for row in rows if not is_comment(row, network, first)]
    if clock is None:
        slices = dict(enumerate(_rows_in_order(header, rows, counters), network.observed_from))
    else:
        slices = _slices_from(clock, rows)
    if not network.dynamic and slices and max(slices) > 0:
        cause = "The network is static, so it takes one row of observations, for slice 0."
        raise TsarError(Problem(cause, "Keep one row.", line=slices[max(slices)].line))
    if slices and max(slices) >= limits.MAX_SLICES:
        cause = f"The observations pass the limit of {limits.MAX_SLICES:,} slices."
        raise LimitError(Problem(cause, "Use fewer.", line=slices[max(slices)].line))
    check_items(len(slices) * len(places), None)
    cells = _cells(network, places, list(slices.values()))
    index = pd.Index(list(slices), dtype=int, name=SLICE)
    table = pd.DataFrame(cells, index, dtype=object).sort_index()
    notes = [str(note) for note in assumed]
    if clock is None and network.observed_from:
        notes.append(STARTS_LATER)
    if notes:
        table.attrs["notes"] = tuple(notes)
    return table


def _columns(
    header: Row, rows: list[Row], known: Headings
) -> tuple[dict[Column, int], int | None, list[int]]:
    """The variables' columns, the column of slices, and unnamed columns that count the rows."""
    columns: dict[Column, int] = {}
    clock, counters, problems = None, [], []
    headings = [cell.strip() for cell in header.cells]
    for column, heading in enumerate(headings):
        found = known.find(header.cells[column])
        is_variable = heading in known.network.variables and heading not in headings[column + 1 :]
        if (
            fold(heading) == SLICE
            and not is_variable
            and clock is None
            and (heading == SLICE or found is None)
        ):
            clock = column
        elif found in columns:
            problems.append(Problem(f"The column {heading} stands twice.", "Keep one."))
        elif found is not None:
            columns[found] = column
        elif _REMARK_HEADINGS.fullmatch(fold(heading)):
            continue
        elif not _INDEX_HEADINGS.fullmatch(fold(heading)):
            problems.append(unknown_heading(known.network, heading))
        elif any(row.cell(column).strip() for row in rows):
            if columns or not all(
                number(row.cell(column).strip() or "0") is not None for row in rows
            ):
                problems.append(
                    Problem(f"Column {column + 1} has values but no variable.", "Name it.")
                )
            counters.append(column)
        if len(problems) >= MAX_PROBLEMS:
            break
    if problems:
        raise TsarError(*(replace(problem, line=header.line) for problem in problems))
    for row in rows:
        if any(cell.strip() for cell in row.cells[len(headings) :]):
            cause = f"This row has {len(row.cells)} cells, and the header {len(headings)}."
            raise TsarError(Problem(cause, "Quote values that hold the delimiter.", line=row.line))
    return columns, clock, counters


def _slices_from(column: int, rows: list[Row]) -> dict[int, Row]:
    slices: dict[int, Row] = {}
    for row in (row for row in rows if not row.blank):
        text = row.cell(column).strip()
        t = number(re.sub(r",0{1,2}$", "", text))
        if t is None or t < 0 or not t.is_integer():
            cause = f"The slice is '{text[:40]}', not a whole number from 0."
            raise TsarError(Problem(cause, "Correct it.", line=row.line))
        if int(t) in slices:
            cause = f"Slice {int(t)} is already given on line {slices[int(t)].line}."
            raise TsarError(Problem(cause, "Keep one row per slice.", line=row.line))
        slices[int(t)] = row
    return slices


def _rows_in_order(header: Row, rows: list[Row], counters: list[int]) -> list[Row]:
    """Without `t`, a row of empty cells is a slice with no observation, and a blank line is not."""
    if counters:
        numbered = _slices_from(counters[0], rows)
        if list(numbered) not in ([*range(len(numbered))], [*range(1, len(numbered) + 1)]):
            cause = (
                "The unnamed first column is not a plain row count, so it may or may not be slices."
            )
            raise TsarError(Problem(cause, "Name it t, or remove it.", line=header.line))
        return list(numbered.values())
    lines = [row for row in rows if len(row.cells) > 1 or not row.blank or row.cells == [""]]
    while lines and lines[-1].blank:  # spreadsheets pad a sheet with rows of delimiters
        lines.pop()
    if len(header.cells) == 1 and lines:
        kept = {row.line for row in lines}
        for row in (row for row in rows if row.line not in kept and row.line < lines[-1].line):
            cause = (
                "In a file with one column, a blank line may be a missing observation or nothing."
            )
            remedy = "Write NA for a missing one, remove the line, or add a column t."
            raise TsarError(Problem(cause, remedy, line=row.line))
    return lines


def _cells(network: Network, places: dict[Column, int], rows: list[Row]) -> dict[str, list[Any]]:
    """Each heading's cells, with the variables as they are declared."""
    faults: _Faults = {}
    table: dict[str, list[Any]] = {}
    for name, values in network.variables.items():
        if Column(name) in places:
            table[name] = _values(rows, places[Column(name)], name, ValueMatcher(values), faults)
        soft = [places.get(Column(name, value)) for value in range(len(values))]
        if any(place is not None for place in soft):
            observed = table.get(name, [None] * len(rows))
            by_row = [
                _likelihoods(network, name, row, soft, value is not None, faults)
                for row, value in zip(rows, observed, strict=True)
            ]
            for value, heading in enumerate(soft_headings(network, name)):
                table[heading] = [likelihoods[value] for likelihoods in by_row]
    if faults:
        problems = (_on_lines(fault, sorted(lines)) for fault, lines in faults.items())
        raise TsarError(*sorted(problems, key=lambda problem: problem.line or 0))
    return table


def _likelihoods(
    network: Network,
    name: str,
    row: Row,
    places: list[int | None],
    observed: bool,
    faults: _Faults,
) -> list[float | None]:
    texts = ["" if place is None else row.cell(place).strip() for place in places]
    likelihoods = [number(text.replace(",", ".")) for text in texts]
    if all(is_missing(text) for text in texts):
        return likelihoods
    cells = zip(soft_headings(network, name), texts, likelihoods, strict=True)
    unreadable = (
        not_a_likelihood(heading, text)
        for heading, text, likelihood in cells
        if not is_missing(text) and (likelihood is None or not 0 <= likelihood < inf)
    )
    if fault := next(unreadable, None) or soft_fault(network, name, likelihoods, observed):
        _note(faults, fault, row)
    return likelihoods


def _values(
    rows: list[Row], place: int, name: str, values: ValueMatcher, faults: _Faults
) -> list[str | None]:
    read: dict[str, int | Problem | None] = {}
    ranged = _in_ranges([row.cell(place) for row in rows], values)
    column = []
    for row in rows:
        cell = row.cell(place)
        if cell not in read and len(faults) < MAX_PROBLEMS:
            read[cell] = ranged[cell] if cell in ranged else read_value(cell, name, values)
        if isinstance(found := read.get(cell), Problem):
            _note(faults, found, row)
        column.append(values.names[found] if isinstance(found, int) else None)
    return column


def _in_ranges(cells: list[str], values: ValueMatcher) -> dict[str, int]:
    """The value of each cell that names none, but holds a number in the range of one."""
    if not values.ranges.ranges:
        return {}
    texts = [cell for cell in dict.fromkeys(cells) if not values.candidates(cell)]
    places = values.ranges.place(numbers_in(texts)).tolist()
    return {text: place for text, place in zip(texts, places, strict=True) if place >= 0}


def _note(faults: _Faults, fault: Problem, row: Row) -> None:
    if fault in faults or len(faults) < MAX_PROBLEMS:
        faults.setdefault(fault, []).append(row.line)


def _on_lines(fault: Problem, lines: list[int]) -> Problem:
    """One message for a fault, however often it stands."""
    if len(lines) > 1:
        named = ", ".join(capped(map(str, lines), _LINES_NAMED, "…"))
        fault = replace(fault, remedy=f"{fault.remedy} ({len(lines):,} lines: {named})")
    return replace(fault, line=lines[0])

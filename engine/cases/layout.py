"""Whether a table is a time series, where no network says so."""

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from engine import words
from engine.cases.cells import numbers_of
from engine.cases.choices import Choices, column_named
from engine.cases.sequences import (
    CASE,
    Order,
    Sequences,
    by_any_time,
    in_sequences,
    sequence_numbers,
    with_owner,
)
from engine.cases.times import NotTimesError
from engine.cases.wide import Wide, find_wide
from engine.errors import Problem, TsarError
from engine.evidence.columns import SLICE
from engine.names import fold
from engine.notes import Note, Option

_FEWEST_ROWS = 3  # of a series that no column named case announces
_TO_A_SERIES = Note("For a dynamic network, read the table as a time series", Option.SERIES, ".")
_TO_CASES = Note(
    "If the rows do not follow one another in time, read them as separate cases",
    Option.NO_SERIES,
    ".",
)


class Layout(NamedTuple):
    """A static table has neither an order nor a column per slice."""

    order: Order | None = None
    wide: Wide | None = None
    notes: tuple[Problem, ...] = ()


def find_layout(
    cells: pd.DataFrame, headings: list[str], spare: Mapping[int, str], choices: Choices
) -> Layout:
    """`spare` has the headings of the columns that have no other job, by place."""
    if choices.series is False:
        return Layout()
    is_asked = bool(choices.series or choices.time)
    time = column_named(choices.time, headings) if choices.time else _named(SLICE, spare)
    order, doubts = with_owner(cells, Order(_named(CASE, spare), time), spare), []
    if time is not None and (is_asked or _may_be_series(cells, order)):
        try:
            found = in_sequences(cells, headings, order, len(spare), own_step=True)
            if is_asked or headings[time] == SLICE or _counts_off(cells[time], found):
                return Layout(order, notes=_notes(found, headings[time]))
        except TsarError as error:
            is_announced = order.case is not None and headings[time] == SLICE
            has_words = (
                isinstance(error, NotTimesError) and np.isnan(numbers_of(cells[time])).mean() > 0.5
            )
            if is_asked or (is_announced and not has_words):
                raise
            if headings[time] == SLICE:
                why = error.problems[0]
                cause = (
                    f"The rows are read as separate cases, since t cannot order them. {why.cause}"
                )
                doubts.append(replace(why, cause=cause, kind="series"))
    if (wide := find_wide(spare)) and (is_asked or _are_alike(cells, wide)):
        sliced = wide.columns
        if is_asked or (wide.is_sure and 2 * len(sliced) >= len(spare)):
            traits = {spare[place]: place for place in spare.keys() - sliced - {order.case}}
            wide = wide.with_traits(traits)
            found = wide.sequences(len(cells), headings)
            return Layout(wide=wide, notes=_notes(found))
        listed = words.some([headings[place] for place in sorted(sliced)], 4)
        cause = f"{listed} are read as different variables, though they may be slices."
        doubts.append(Problem(cause, _TO_A_SERIES, kind="series"))
    order = order._replace(time=None)
    timed = by_any_time(cells, headings, order, spare, len(spare))
    if is_asked:
        order, found = timed or (order, in_sequences(cells, headings, order, len(spare)))
        clock = "" if order.time is None else headings[order.time]
        return Layout(order, notes=_notes(found, clock))
    if timed and timed[0].time is not None and _may_be_series(cells, timed[0]):
        name = headings[timed[0].time]
        cause = f"The rows are read as separate cases, though {name} goes in even steps."
        doubts.append(Problem(cause, _TO_A_SERIES, kind="series"))
    return Layout(notes=tuple(doubts))


def _named(role: str, headings: Mapping[int, str]) -> int | None:
    """Of t and T, the first is the time."""
    places = [place for place, heading in headings.items() if fold(heading) == role]
    return min(places, key=lambda place: headings[place] != role, default=None)


def _notes(found: Sequences, time: str = "") -> tuple[Problem, ...]:
    sequences, slices = int(found.starts.sum()), len(found.rows)
    size = f"{words.count(sequences, 'sequence')} and {words.count(slices, 'slice')} in all"
    size += f", with the column {time} as the time" if time else ""
    cause = f"The table is read as a time series of {size}, so the network is dynamic."
    return (Problem(cause, _TO_CASES, kind="series"), *found.notes)


def _may_be_series(cells: pd.DataFrame, order: Order) -> bool:
    """A column named Case that gives each row a name of its own makes no sequences."""
    if order.case is None:
        return len(cells) >= _FEWEST_ROWS
    return bool(sequence_numbers(cells[order.case]).max() + 1 < len(cells))


def _counts_off(times: "pd.Series[str]", found: Sequences) -> bool:
    """A capital T may be a stage or a temperature, so it must run through the rows in order."""
    numbers = numbers_of(times)
    is_usual_start = not 1 < numbers[0] < 1000
    follows = (np.diff(found.rows) > 0) & (found.rows[:-1] >= 0) & ~found.starts[1:]
    return is_usual_start and bool(follows.sum() >= len(found.rows) / 2)


def _are_alike(cells: pd.DataFrame, wide: Wide) -> bool:
    """Whether each variable's columns hold the same sort of thing."""
    for own in wide.places.values():
        first, *others = (cells[place] for place in own.values())
        for other in others:
            are_numbers = not any(np.isnan(numbers_of(each)).all() for each in (first, other))
            one, two = ({*each.cat.categories} - {""} for each in (first, other))
            if one and two and not are_numbers and one.isdisjoint(two):
                return False
    return True

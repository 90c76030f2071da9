"""A table with a row per sequence and a column per slice, as in Level, Level_1, Level_2."""

import re
from collections.abc import Callable, Mapping
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import pandas as pd

from engine import words
from engine.cases.sequences import Sequences, check_cells
from engine.errors import Problem, TsarError

_TAG = r"(?P<tag>t|time|slice|step|wave|w|visit|day|week|month|year|period|lag)"
_NUMBER = r"(?P<number>\d{1,4})"
_FORMS = [
    re.compile(form, re.IGNORECASE)
    for form in (
        r"(?P<stem>.+?)[ _.(\[]+(?P<tag>t) ?(?P<number>[-+] ?\d{1,4})?[)\]]?",
        rf"(?P<stem>.+?)[ _.@(\[-]+{_TAG}[ _=]?{_NUMBER}[)\]]?",
        rf"(?P<stem>.+?)(?P<mark>[ _.@(\[-]+){_NUMBER}[)\]]?",
        rf"{_TAG}_?{_NUMBER}[ _.:-]+(?P<stem>.+)",
        rf"(?P<stem>.*\D){_NUMBER}",
    )
]
_YEARS = range(1900, 2100)


class _Heading(NamedTuple):
    stem: str
    number: int
    is_timed: bool  # its wording says that the number is a time
    is_marked: bool  # something stands between the stem and the number


class Wide(NamedTuple):
    places: dict[str, dict[int, int]]  # of each variable's column in each slice
    slices: int
    is_sure: bool  # False for headings such as Q1, Q2, which may as well be different questions

    @property
    def columns(self) -> set[int]:
        return {place for own in self.places.values() for place in own.values()}

    @property
    def traits(self) -> list[str]:
        return [name for name, own in self.places.items() if len(set(own.values())) < len(own)]

    def stacked(self, cells: pd.DataFrame, name: str) -> "pd.Series[str]":
        """The variable's cells, for each slice of each row in turn."""
        own = {t: cells[place].cat for t, place in self.places[name].items()}
        texts = pd.Index(["", *(text for c in own.values() for text in c.categories)]).unique()
        codes = np.zeros((len(cells), self.slices), np.intp)
        for t, column in own.items():
            codes[:, t] = texts.get_indexer(column.categories)[column.codes.to_numpy()]
        stacked = pd.Categorical.from_codes(codes.ravel(), texts.astype(object))
        return pd.Series(stacked, cells.index.repeat(self.slices))

    def with_traits(self, traits: Mapping[str, int]) -> "Wide":
        """A variable with a single column has that value in every slice."""
        steady = {name: dict.fromkeys(range(self.slices), at) for name, at in traits.items()}
        every = (steady | self.places).items()
        return self._replace(places=dict(sorted(every, key=lambda own: min(own[1].values()))))

    def sequences(self, rows: int, headings: list[str]) -> Sequences:
        """Of the stacked cells."""
        check_cells(rows * self.slices, len(self.places))
        every = np.arange(rows * self.slices)
        return Sequences(every, every % self.slices == 0, (self.note(headings),))

    def note(self, headings: list[str]) -> Problem:
        example = max(self.places.values(), key=lambda own: len(set(own.values())))
        listed = words.some([f"{headings[example[t]]} is slice {t}" for t in sorted(example)], 4)
        cause = f"Each row is read as a sequence of {self.slices:,} slices: {listed}."
        if self.traits:
            cause += f" A single column holds for every slice: {words.some(self.traits, 8)}."
        return Problem(cause, kind="series")


def split_heading(heading: str) -> _Heading | None:
    for form in _FORMS:
        if found := form.fullmatch(heading.strip()):
            parts = found.groupdict()
            tag = (parts.get("tag") or "").lower()
            number = int((parts["number"] or "0").replace(" ", "")) * (-1 if tag == "lag" else 1)
            is_timed = bool(tag) or number in _YEARS
            return _Heading(parts["stem"], number, is_timed, is_timed or "mark" in parts)
    return None


def find_wide(
    headings: Mapping[int, str], variable: Callable[[str], str | None] | None = None
) -> Wide | None:
    """`variable` gives the network's name for a heading, if it has one."""
    named = variable or (lambda stem: stem)
    numbered: dict[str, dict[int, int]] = {}
    parts = {}
    for place, heading in headings.items():
        is_own = variable is not None and variable(heading)
        if not is_own and (part := split_heading(heading)) and (name := named(part.stem)):
            if numbered.setdefault(name, {}).setdefault(part.number, place) != place:
                return None
            parts[place] = part
    bare = {named(own): place for place, own in headings.items() if place not in parts}
    if variable is None:
        numbered = {name: own for name, own in numbered.items() if len(own) + (name in bare) > 1}
    if not any(len(own) + (name in bare) > 1 for name, own in numbered.items()):
        return None
    used = [parts[place] for own in numbered.values() for place in own.values()]
    least = min(part.number for part in used)
    for name in numbered.keys() & bare.keys():
        if 0 in numbered[name] or least in _YEARS:
            if variable is None:
                return None
            cause = f"{name} stands beside columns that number its slices, and has no slice itself."
            raise TsarError(Problem(cause, "Number that column too, or remove it."))
        numbered[name][int(least == 2 and 3 in numbered[name])] = bare[name]
    numbers = sorted({number for own in numbered.values() for number in own})
    step = int(np.gcd.reduce([b - a for a, b in pairwise(numbers)]))
    places = {
        name: {(number - numbers[0]) // step: place for number, place in own.items()}
        for name, own in numbered.items()
    }
    slices = (numbers[-1] - numbers[0]) // step + 1
    is_whole = all(len(own) == slices for own in places.values())
    is_telling = numbers[0] == 0 or len(places) > 1 or not bare.keys().isdisjoint(places)
    is_sure = all(part.is_timed for part in used) or (
        is_whole and is_telling and all(part.is_marked for part in used)
    )
    return Wide(places, slices, is_sure)

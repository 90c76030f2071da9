"""Which of a variable's values each cell of a column means. Each spelling is read only once."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from engine.cases.numbers import numbers_in
from engine.cases.sheets import read_value, tidied
from engine.cases.spellings import Assumed, among, may_mark_missing
from engine.errors import Problem
from engine.evidence.ranges import NOWHERE, SEVERAL, Ranges
from engine.names import Matcher, fold, number
from engine.notes import Note, Option
from engine.words import capped, listing, some

Column: TypeAlias = NDArray[np.signedinteger]
MISSING = -1
_EXAMPLES = 4
_LOOKED_AT = 200  # unknown spellings, after which the rest are not looked at


def read_column(
    cells: "pd.Series[str]",
    name: str,
    values: Sequence[str],
    missing: Sequence[str] | None = None,
    merge: bool | None = None,
) -> tuple[Column, Assumed] | Problem:
    """A number falls into the value whose range holds it. All unknown cells get one message.

    `missing` and `merge` are as in `Choices`.
    """
    texts, codes = cells.cat.categories, cells.cat.codes.to_numpy()
    matcher, ranges = Matcher(values), Ranges(values)
    places = np.full(len(texts), NOWHERE)
    if ranges.ranges:
        numbers = numbers_in(texts)
        places = ranges.place(numbers)
        own = [exact for value in values if (exact := number(fold(value))) is not None]
        marks = numbers_in(missing or [])
        places[np.isin(numbers, [*own, *marks])] = NOWHERE  # such a number means just itself
    meanings = np.maximum(places, MISSING).astype(np.min_scalar_type(-len(values)))
    counts = np.bincount(codes, minlength=len(texts))
    unknown: dict[int, Problem] = {}
    spellings: dict[int | None, Counter[str]] = {}  # of each value, and of a missing cell
    for code in np.flatnonzero((counts > 0) & (places < 0)).tolist():
        found = _meaning(texts[code], name, matcher, missing, merge)
        if isinstance(found, Problem):
            unknown[code] = found
            if len(unknown) == _LOOKED_AT:
                break
        elif plain := tidied(texts[code]):
            meanings[code] = MISSING if found is None else found
            spellings.setdefault(found, Counter())[plain] += int(counts[code])
    if not unknown:
        return np.asarray(meanings.take(codes)), _assumed(spellings, values)
    first, *others = unknown
    cause, remedy = unknown[first].cause, unknown[first].remedy
    if not np.isnan(numbers_in(texts[[first]])[0]):
        cause, remedy = _unplaced(name, texts[first], values, ranges, places[first], len(others))
    if others:
        more = "many more" if len(unknown) == _LOOKED_AT else "{:,} more"
        examples = capped((texts[code].strip()[:30] for code in others), _EXAMPLES, more)
        cause += f" The same goes for {listing(examples)}."
    if (lines := int(counts[list(unknown)].sum())) > 1 and len(unknown) < _LOOKED_AT:
        cause += f" {'They stand' if others else 'It stands'} on {lines:,} lines."
    line = int(cells.index[int(np.argmax(codes == first))])
    return Problem(cause, remedy, line=line, variable=name)


def _meaning(
    text: str, name: str, values: Matcher, missing: Sequence[str] | None, merge: bool | None
) -> int | Problem | None:
    if missing is not None and among([text], missing):
        return None
    found = read_value(text, name, values)
    if isinstance(found, int):
        if merge is False and tidied(text) != tidied(values.names[found]):
            cause = f"{name} has no value {text.strip()[:60]}, and spellings are not to be merged."
            return Problem(cause, f"Write it as {values.names[found]}.")
        return found
    if missing is None and may_mark_missing(text) and not values.candidates(text):
        return None
    found = found or Problem(f"{name} has no value {text.strip()}.")
    if values.candidates(text):
        return found
    other = Note("If it marks a missing cell, list it as a missing word", Option.MISSING, ".")
    return replace(found, remedy=Note(found.remedy, found.remedy and " ", other))


def _assumed(spellings: dict[int | None, Counter[str]], values: Sequence[str]) -> Assumed:
    """A value that is always spelt one other way, as TRUE for true, merges nothing."""
    merged = {
        (text, values[value]): count
        for value, own in spellings.items()
        if value is not None and len(own) > 1
        for text, count in own.items()
        if text != tidied(values[value])
    }
    return Assumed(dict(spellings.get(None, {})), merged=merged)


def _unplaced(
    name: str, text: str, values: Sequence[str], ranges: Ranges, place: int, others: int
) -> tuple[str, str]:
    text = text.strip()[:60]
    listed = f"{some(values, 12)}."
    if place == SEVERAL:
        return f"{text} falls into more than one range of {name}.", f"Make them disjoint: {listed}"
    if ranges.ranges:
        return f"{text} falls into no range of {name}.", f"Widen one of them: {listed}"
    remedy = f"Choose from {listed}"
    if others:
        remedy += " To read numbers, name the values as ranges, such as <5, 5-10 and 10+."
    return f"{name} has no value {text}.", remedy

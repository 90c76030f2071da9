"""Which words mark a missing cell, which spellings are one value, and the notes that count both."""

import re
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from engine import words
from engine.cases.sheets import is_missing, tidied
from engine.errors import Problem
from engine.names import Matcher, fold
from engine.notes import Note, Option

_ERRORS = {"n.a.", "n.a", "nat", "\\n", "#div/0!", "#value!", "#ref!", "#num!", "#null!", "#name?"}
# Beside numbers these mark a missing cell. Beside other words they may well be an answer.
_ANSWERS = {"none", "unknown", "missing", "not recorded", "not available", "no data", "n/d"}
_PLUS = r"\+.*|[1-4]\+|-/?\+|±"
_SIGNS = {"-": _PLUS, "--": _PLUS, "*": r"\*\*+"}  # values, beside a word of this form
_SHORT_WORDS = {"no", "ok", "on", "up", "ja", "si", "hi", "lo"}
_INITIALS = ({"y", "n"}, {"m", "f"}, {"t", "f"})
_NO_CODES = {"YES", "NO", "TRUE", "FALSE", "LOW", "HIGH", "POS", "NEG", "ON", "OFF", "MALE", "OK"}
_COLUMNS_LISTED, _WORDS_LISTED = 30, 4


@dataclass(frozen=True)
class Assumed:
    """What was assumed about one column's cells, with the number of cells for each word."""

    missing: dict[str, int] = field(default_factory=dict)
    kept: dict[str, int] = field(default_factory=dict)  # as values, though they may mean missing
    merged: dict[tuple[str, str], int] = field(default_factory=dict)  # a spelling, and its value
    apart: list[str] = field(default_factory=list)  # values that differ only in their capitals


def may_mark_missing(text: str) -> bool:
    return is_missing(text) or fold(text) in {*_ERRORS, *_ANSWERS, *_SIGNS}


def among(texts: Iterable[str], given: Sequence[str]) -> set[str]:
    """The texts that are empty, or are one of the given words however it is spelt."""
    matcher = Matcher(["", *given])
    return {text for text in texts if matcher.candidates(text)}


def missing_marks(texts: Collection[str], has_numbers: bool) -> set[str]:
    """Those of a column's words that mark a missing cell, where no network names its values."""
    marks = {text for text in texts if may_mark_missing(text)}
    others = [tidied(text) for text in texts if text not in marks]
    if has_numbers and not others:
        return marks
    values = {fold(mark) for mark in marks if _is_value(mark.strip(), others, has_numbers)}
    return {mark for mark in marks if fold(mark) not in values}


def _is_value(mark: str, others: list[str], has_numbers: bool) -> bool:
    if fold(mark) in _SIGNS:
        return any(re.fullmatch(_SIGNS[fold(mark)], other) for other in others)
    if mark == "NA":  # North America, beside EU and APAC
        are_codes = all(re.fullmatch(r"[A-Z]{2,5}", other) for other in others)
        return bool(others) and are_codes and _NO_CODES.isdisjoint(others)
    return not has_numbers and (fold(mark) in _ANSWERS or mark in ("Na", "Nan", "Nat"))


def capitals_matter(folded: str, column: Collection[str]) -> bool:
    """In short codes, such as the genotypes Rr and AaBb. `column` has all its words, folded."""
    if folded in _SHORT_WORDS or any(set(column) == pair for pair in _INITIALS):
        return False
    return len(folded) <= 2 or bool(re.fullmatch(r"(?:([a-z])/?\1 ?)+", folded))


def notes_on(columns: Mapping[str, Assumed]) -> Iterator[Problem]:
    def by_column(parts: Mapping[str, list[str]]) -> str:
        each = [f"{name}: {words.some(own, _WORDS_LISTED)}" for name, own in parts.items() if own]
        more = [f"{len(each) - _COLUMNS_LISTED:,} more columns"] if each[_COLUMNS_LISTED:] else []
        return "; ".join([*each[:_COLUMNS_LISTED], *more])

    def counted(cells: Mapping[str, int]) -> list[str]:
        return [f"“{text}” in {words.count(count, 'cell')}" for text, count in cells.items()]

    if listed := by_column({name: counted(own.missing) for name, own in columns.items()}):
        remedy = Note(
            "To keep one as a value, list the missing words without it", Option.MISSING, "."
        )
        yield Problem(f"Some cells are taken as missing ({listed}).", remedy, kind="missing-cells")
    if listed := by_column({name: counted(own.kept) for name, own in columns.items()}):
        cause = f"Some cells are kept as values, though they may mean missing ({listed})."
        remedy = Note("If they do, list them as missing words", Option.MISSING, ".")
        yield Problem(cause, remedy, kind="missing-cells")
    merged = {
        name: counted({f"{text}” as “{value}": n for (text, value), n in own.merged.items()})
        for name, own in columns.items()
    }
    if listed := by_column(merged):
        cause = f"Some spellings are read as one value ({listed})."
        remedy = Note("If they differ in meaning, turn merging off", Option.NO_MERGE, ".")
        yield Problem(cause, remedy, kind="spellings")
    if listed := by_column({name: own.apart for name, own in columns.items()}):
        cause = f"Some values differ only in their capitals, and are kept apart ({listed})."
        remedy = Note("If they mean the same, turn merging on", Option.MERGE, ".")
        yield Problem(cause, remedy, kind="spellings")

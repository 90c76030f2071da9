"""A question, and whether an answer to it is right."""

import re
from dataclasses import dataclass
from enum import StrEnum
from typing import Literal, TypeAlias

from engine import words
from explorer.homework import conditions

Answer: TypeAlias = float | str | list[str]
LONGEST_ANSWER = 400  # characters
_DECIMAL = r"[-+−–]?\s?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:e[-+]?\d{1,2})?"
_NUMBER = rf"({_DECIMAL})(?:\s*/\s*({_DECIMAL}))?\s*(%?)"  # a sheet's script reads it too
_AS_PYTHON = str.maketrans({",": ".", "−": "-", "–": "-", " ": None})
_SLACK = 1e-9  # so that an answer on the very edge of the tolerance is right


class Verdict(StrEnum):
    RIGHT = "right"
    WRONG = "wrong"
    BLANK = "blank"
    UNREADABLE = "unreadable"


@dataclass(frozen=True)
class Question:
    """It is worth one mark."""

    id: str  # its name in the key, in a handed-in file, and in the table of marks
    prompt: str
    form: Literal["number", "ticks", "condition"]
    answer: Answer
    why: str
    tolerance: float = 0
    names: tuple[str, ...] = ()  # what may be ticked, or the variables that a condition may use

    @property
    def hint(self) -> str:
        """How to write the answer."""
        if self.form == "ticks":
            return "Tick all that apply."
        if self.form == "condition":
            return (
                f"Use {words.listing(self.names)}, with and, or, not and brackets, as in "
                "“X = yes or (Y = no and Z = yes)”."
            )
        return f"To within {self.tolerance:g}." if self.tolerance else "A whole number."

    @property
    def pattern(self) -> str:
        """A regular expression for typed text that can be read, whatever its case."""
        return conditions.pattern(self.names) if self.form == "condition" else _NUMBER

    def judge(self, given: object) -> Verdict:
        """`given` is whatever a handed-in file holds."""
        if given is None or given == [] or (isinstance(given, str) and not given.strip()):
            return Verdict.BLANK
        try:
            return Verdict.RIGHT if self._agrees(given) else Verdict.WRONG
        except (ValueError, ArithmeticError):
            return Verdict.UNREADABLE

    def _agrees(self, given: object) -> bool:
        if self.form == "ticks":
            return _ticked(given) == _ticked(self.answer)
        if self.form == "condition":
            ours, theirs = (
                conditions.truth_table(_text(each), self.names) for each in (self.answer, given)
            )
            return ours == theirs
        return abs(read_number(given) - read_number(self.answer)) <= self.tolerance + _SLACK


def read_number(given: object) -> float:
    """Raises `ValueError` for what is no number.

    >>> [read_number(text) for text in ("0.25", "0,25", "1/4", "25 %", "−3")]
    [0.25, 0.25, 0.25, 0.25, -3.0]
    """
    found = re.fullmatch(_NUMBER, " ".join(_text(given).lower().split()))
    if not found:
        raise ValueError(given)
    above, below = (float(part.translate(_AS_PYTHON)) for part in (found[1], found[2] or "1"))
    return above / below / (100 if found[3] else 1)


def in_words(answer: object) -> str:
    """A right answer or a handed-in one, short enough for a page."""
    if isinstance(answer, float):
        return words.figure(answer, 4).replace("-", "−")
    parts = answer if isinstance(answer, list) else [answer]
    return printable(", ".join(str(p) if isinstance(p, str | int | float) else "…" for p in parts))


def printable(text: str) -> str:
    """Handed-in text, cut short, and without control characters or halves of a character."""
    cut = text if len(text) <= LONGEST_ANSWER else f"{text[:LONGEST_ANSWER]}…"
    return re.sub(r"[\x00-\x1f\x7f-\x9f\ud800-\udfff]", "?", cut)


def _text(given: object) -> str:
    if isinstance(given, bool) or not isinstance(given, str | int | float):
        raise ValueError("neither text nor a number")
    if len(text := str(given)) > LONGEST_ANSWER:
        raise ValueError("too long")
    return text


def _ticked(given: object) -> set[str]:
    ticks = given if isinstance(given, list) else _text(given).split(",")
    return {"".join(_text(tick).casefold().replace("->", "→").split()) for tick in ticks}

"""Setting homework: a sheet for each student, from one seed.

The seed picks the shape of each problem for the whole class, so the sheets are equally hard. With a
student's name it picks their numbers and letters, so a late addition changes nobody else's sheet.
"""

import secrets
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from hashlib import sha256
from random import Random
from string import ascii_lowercase
from typing import NamedTuple

from engine.arguments import Progress, silent
from engine.errors import Problem, TsarError, suggestion
from explorer.homework.answers import Question
from explorer.homework.exercise import Exercise
from explorer.homework.key import Key, KeyedSheet
from explorer.homework.kinds import KINDS

TITLE = "Homework"
LARGEST_SEED = 10**12
_SHAPES = 10**6
_MOST_TURNS = 200  # tries at a sheet that nobody else has


class Sheet(NamedTuple):
    student: str
    exercises: tuple[Exercise, ...]

    @property
    def id(self) -> str:
        """It is made from what the sheet shows, and so tells nothing more."""
        return sha256("".join(each.given for each in self.exercises).encode()).hexdigest()[:12]


@dataclass(frozen=True)
class Homework:
    title: str
    seed: int
    sheets: tuple[Sheet, ...]

    @property
    def key(self) -> Key:
        labels = {
            question.id: f"{label}. {exercise.title}"
            for number, exercise in enumerate(self.sheets[0].exercises, 1)
            for label, question in labelled(exercise, number)
        }
        sheets = {
            s.student: KeyedSheet(s.id, tuple(q for each in s.exercises for q in each.questions))
            for s in self.sheets
        }
        return Key(self.title, self.seed, labels, sheets)


def labelled(exercise: Exercise, number: int | str) -> Iterator[tuple[str, Question]]:
    """Problem 2 has the questions 2a, 2b and so on."""
    for letter, question in zip(ascii_lowercase, exercise.questions, strict=False):
        yield f"{number}{letter}", question


def secret_seed() -> int:
    """A usual default would let any student make the key."""
    return secrets.randbelow(LARGEST_SEED)


def set_homework(
    students: Sequence[str],
    seed: int,
    parts: Iterable[str] = KINDS,
    title: str = TITLE,
    progress: Progress = silent,
) -> Homework:
    """`parts` are names in `KINDS`. Raises `TsarError` if there is none, or one is unknown."""
    chosen = list(parts)
    for part in chosen or [""]:
        if part not in KINDS:
            cause = f"There is no part called {part}." if part else "The homework has no parts."
            raise TsarError(Problem(cause, suggestion(part, list(KINDS))))
    shapes = {
        part: kind.draw(Random(f"{seed} {part}").randrange(2, _SHAPES))
        for part, kind in KINDS.items()
        if part in chosen
    }

    def attempt(student: str, turn: int) -> Sheet:
        exercises = (
            KINDS[part].pose(KINDS[part].vary(shape, Random(f"{seed} {part} {turn} {student}")))
            for part, shape in shapes.items()
        )
        return Sheet(student, tuple(exercises))

    sheets: dict[str, Sheet] = {}
    for student in students:
        progress(len(sheets) / len(students))
        attempts = (attempt(student, turn) for turn in range(_MOST_TURNS))
        if not (sheet := next((each for each in attempts if each.id not in sheets), None)):
            cause = f"These parts give only about {len(sheets):,} different sheets."
            raise TsarError(Problem(cause, "Add another part."))
        sheets[sheet.id] = sheet
    return Homework(" ".join(title.split()) or TITLE, seed, tuple(sheets.values()))

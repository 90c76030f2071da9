"""Marking: the key and the handed-in files give a mark for each question, and what to report."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import NamedTuple

import pandas as pd

from engine import words
from engine.names import fold
from explorer.homework.answers import Question, Verdict, in_words
from explorer.homework.handed_in import HandedIn, Report
from explorer.homework.key import Key


class Marked(NamedTuple):
    question: Question
    given: object
    verdict: Verdict


class Tally(NamedTuple):
    """How the students who handed in did on one question."""

    question: str
    label: str
    right: int
    wrong: int  # with the answers that cannot be read
    blank: int


@dataclass(frozen=True)
class Marks:
    key: Key
    marked: Mapping[str, tuple[Marked, ...]]  # by student, for those who handed in
    reports: tuple[Report, ...]

    def total(self, student: str) -> int:
        return sum(each.verdict == Verdict.RIGHT for each in self.marked.get(student, ()))

    def table(self) -> pd.DataFrame:
        """A student who handed in nothing has empty cells, and a total of 0."""
        ids, rows = list(self.key.labels), []
        for student in self.key.sheets:
            marks = [int(each.verdict == Verdict.RIGHT) for each in self.marked.get(student, ())]
            cells = marks if student in self.marked else [""] * len(ids)  # None would give 1.0
            rows.append([student, *cells, self.total(student), len(ids)])
        return pd.DataFrame(rows, columns=["student", *ids, "total", "out_of"], dtype=object)

    def tallies(self) -> list[Tally]:
        """The most wrong answers come first, and then the most blanks, which say less."""
        counts = Counter((m.question.id, m.verdict) for each in self.marked.values() for m in each)
        found = []
        for id, label in self.key.labels.items():
            right, blank = counts[id, Verdict.RIGHT], counts[id, Verdict.BLANK]
            found.append(Tally(id, label, right, len(self.marked) - right - blank, blank))
        return sorted(found, key=lambda tally: (-tally.wrong, -tally.blank))

    @property
    def headline(self) -> str:
        of_class = f"{len(self.marked):,} of {words.count(len(self.key.sheets), 'student')}"
        said = f"{of_class} handed in"
        if self.marked:
            mean = words.figure(sum(map(self.total, self.marked)) / len(self.marked))
            said += f", with a mean mark of {mean} out of {len(self.key.labels)}"
        kinds = Counter(report.kind for report in self.reports)
        if damaged := kinds["damaged"]:
            said += f", but {words.count(damaged, 'file is', 'files are')} damaged"
        if foreign := kinds["foreign"]:
            others = words.count(foreign, "other file is", "other files are")
            said += f". {others} not from this homework"
        return f"{said}."


def mark(key: Key, files: Iterable[HandedIn | Report]) -> Marks:
    reports: list[Report] = []
    by_student: dict[str, list[HandedIn]] = defaultdict(list)
    students = {fold(name): name for name in key.sheets}
    for file in files:
        if isinstance(file, Report):
            reports.append(file)
            continue
        student = file.student if file.student in key.sheets else students.get(fold(file.student))
        if student is None:
            reports.append(Report("foreign", file.file, f"“{file.student}” is not in this class."))
        elif file.sheet not in ("", key.sheets[student].id) or not _asks_alike(key, file):
            text = f"These answers are not to the sheet that {student} was set in this homework."
            reports.append(Report("foreign", file.file, text))
        else:
            by_student[student].append(file)
    marked = {}
    for student, sheet in key.sheets.items():
        if not (own := by_student[student]):
            reports.append(Report("missing", student, "No file was handed in that can be marked."))
            continue
        latest = max(reversed(own), key=lambda file: file.saved)
        if len(own) > 1:
            reports.append(Report("repeated", student, _repeats(own, latest)))
        given = latest.answers
        marked[student] = tuple(
            Marked(q, given.get(q.id), q.judge(given.get(q.id))) for q in sheet.questions
        )
        reports += [
            Report("unreadable", student, _unreadable(each))
            for each in marked[student]
            if each.verdict == Verdict.UNREADABLE
        ]
    return Marks(key, marked, tuple(reports))


def _asks_alike(key: Key, file: HandedIn) -> bool:
    return not file.answers or any(id in key.labels for id in file.answers)


def _repeats(files: list[HandedIn], used: HandedIn) -> str:
    found = f"There are {len(files):,} files ({words.some([file.file for file in files], 3)})"
    if all(file.answers == used.answers for file in files):
        return f"{found}, with the same answers."
    which = "saved" if len({file.saved for file in files}) > 1 else "read"
    return f"{found}, whose answers differ. The one that was {which} last counts: {used.file}."


def _unreadable(marked: Marked) -> str:
    shown = f"“{in_words(marked.given)[:60]}”"
    return f"The answer {shown} to {marked.question.id} cannot be read, so it earns no mark."

"""The students' names, from a number or from a class list as a learning platform exports it."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from engine import words
from engine.cases.sheets import Row, read_rows, tidied
from engine.errors import Problem, TsarError
from engine.formats.text import decode
from engine.names import fold

MOST_STUDENTS = 2000
LARGEST_LIST = 2 * 2**20  # bytes
_LONGEST_NAME = 200
_HEADINGS_WITHIN = 20  # rows; those above the headings are a title
# What a heading may be, once it has lost its case and all but its letters.
_HEADINGS = {
    "name": ("name", "names", "fullname", "studentname", "student", "students", "displayname"),
    "first": ("firstname", "first", "givenname", "forename", "vorname", "prénom"),
    "last": ("lastname", "last", "surname", "familyname", "nachname", "nom"),
    "id": ("id", "studentid", "idnumber", "studentnumber", "number", "username", "userid", "login"),
    "email": ("email", "emailaddress", "mail"),
}
_NO_STUDENTS = ("points possible", "student, test", "total")  # rows that platforms and people add


class ClassList(NamedTuple):
    names: tuple[str, ...]  # no two are alike
    notes: tuple[str, ...] = ()


def numbered_class(size: int) -> ClassList:
    _check_size(size)
    return ClassList(tuple(f"Student {n:0{len(str(size))}}" for n in range(1, size + 1)))


def read_class_list(data: bytes, file: str) -> ClassList:
    """Raises `TsarError` if it names nobody."""
    try:
        text, assumed = decode(data, LARGEST_LIST)
        found = _read(text)
    except TsarError as error:
        raise error.in_file(file) from None
    return found._replace(notes=(*map(str, assumed), *found.notes))


def _read(text: str) -> ClassList:
    text = re.sub(r"\A\"?sep=.\"?\n", "\n", text)  # Excel's hint
    delimiter = max("\t;,|", key=text.count)
    rows = [row for row in read_rows(text, delimiter) if not row.blank]
    comments = [row for row in rows if row.cell(0).startswith("#") and not _columns(row)]
    rows = [row for row in rows if row not in comments] if comments else rows
    # A title such as "Students" may look like a heading too, so the fullest such row wins.
    counts = [len(_columns(row)) for row in rows[:_HEADINGS_WITHIN]]
    notes = []
    if any(counts):
        start = counts.index(max(counts))
        headings, columns = rows[start], _columns(rows[start])
        if start:
            notes.append(f"The {words.count(start, 'line')} above the headings counted as a title.")
        people = [
            (row, *_by_heading(row, columns, len(headings.cells))) for row in rows[start + 1 :]
        ]
        people = [each for each in people if each[0].cells != headings.cells]
    else:
        people = [(row, *_by_look(row)) for row in rows]
        if people:
            notes.append(
                "No line has a heading such as Name, so every line is a student. The first is "
                f"“{people[0][1]}”."
            )
    unnamed = {row.line for row, name, _ in people if not _is_a_name(name)}
    if left_out := sorted(unnamed | {row.line for row in comments}):
        notes.append(
            f"These lines name no student, and are left out: {words.some(map(str, left_out))}."
        )
    people = [each for each in people if each[0].line not in unnamed]
    _check_size(len(people))
    for row, name, _ in people:
        if len(name) > _LONGEST_NAME:
            cause = f"This name has over {_LONGEST_NAME} characters."
            raise TsarError(Problem(cause, "Check the quotes.", line=row.line))
    names, renamed = _told_apart([(name, mark) for _, name, mark in people])
    if renamed:
        notes.append(f"Students who share a name are told apart: {words.some(renamed)}.")
    return ClassList(names, tuple(notes))


def _is_a_name(text: str) -> bool:
    return any(map(str.isalnum, text)) and fold(text) not in _NO_STUDENTS


def _columns(row: Row) -> dict[str, int]:
    found: dict[str, int] = {}
    for role, headings in _HEADINGS.items():
        plain = ["".join(filter(str.isalpha, fold(cell))) for cell in row.cells]
        if heading := next((each for each in headings if each in plain), None):
            found[role] = plain.index(heading)
    return found


def _by_heading(row: Row, columns: dict[str, int], width: int) -> tuple[str, str]:
    """The name, and what would tell it from a namesake's."""
    cells = {role: tidied(row.cell(column)) for role, column in columns.items()}
    mark = cells.get("id") or cells.get("email", "")
    if width == 1:  # "Lovelace, Ada" may have lost its quotes
        return ", ".join(filter(None, map(tidied, row.cells))), ""
    if "first" in cells and "last" not in cells:  # beside a first name, Name is the surname
        cells["last"] = cells.pop("name", "") if cells["first"] not in cells.get("name", "") else ""
    if "last" in cells and "first" not in cells and cells["last"] not in cells.get("name", ""):
        cells["first"] = cells.pop("name", "")
    parts = " ".join(filter(None, (cells.get("first"), cells.get("last"))))
    named = columns.keys() & {"name", "first", "last"}
    return cells.get("name") or parts or ("" if named else mark), mark


def _by_look(row: Row) -> tuple[str, str]:
    """Without headings, a cell with a digit or an @ is taken for an id."""
    cells = [cell for cell in map(tidied, row.cells) if cell]
    marks = [cell for cell in cells if re.search(r"[@\d]", cell) and " " not in cell]
    name = " ".join(cell for cell in cells if cell not in marks)
    return name or " ".join(marks), marks[0] if marks else ""


def _told_apart(people: Sequence[tuple[str, str]]) -> tuple[tuple[str, ...], list[str]]:
    shared = Counter(fold(name) for name, _ in people)
    taken, names, renamed = set(shared), [], []
    for name, mark in people:
        if shared[fold(name)] > 1:
            marks = (mark, *map(str, range(1, len(people) + 2)))
            name = next(n for m in marks if m and fold(n := f"{name} ({m})") not in taken)
            taken.add(fold(name))
            renamed.append(name)
        names.append(name)
    return tuple(names), renamed


def _check_size(size: int) -> None:
    if not 1 <= size <= MOST_STUDENTS:
        cause = f"A class has from 1 to {MOST_STUDENTS:,} students, and this one has {size:,}."
        raise TsarError(Problem(cause, "Give a number, or a CSV file with a name on each line."))

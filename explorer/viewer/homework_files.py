"""The files that are handed out: sheets, solutions and feedback, and their names."""

import io
import json
import re
import unicodedata
import zipfile
from collections.abc import Iterable, Iterator
from functools import cache
from html import escape
from itertools import count

from explorer.csv_export import to_csv
from explorer.homework.answers import Verdict, in_words
from explorer.homework.exercise import Exercise
from explorer.homework.key import KEY_FILE, VERSION
from explorer.homework.marking import Marked, Marks
from explorer.homework.setting import Homework, Sheet
from explorer.viewer.bridge.assets import FOLDER, joined, modules_of
from explorer.viewer.problem_html import (
    READING_TREES,
    answer_html,
    given_html,
    questions_html,
    solution_html,
)

SHEETS, SOLUTIONS, FEEDBACK = "sheets", "solutions.html", "feedback"
_SCRIPT = "homework/sheet.js"
_LONGEST_STEM = 60  # bytes, for a title or a name
_LONGEST_FOOT = 90  # characters
_NUMBERS = (
    "Write a number as a decimal (0.25 or 0,25), a fraction (1/4) or a percentage (25%). Each "
    "question is worth one mark."
)
_HANDING_IN = (
    "This browser keeps your answers as you type. When you have finished, save them and hand in "
    "the file that you get."
)
_VERDICTS = {
    Verdict.RIGHT: "Right.",
    Verdict.WRONG: "Wrong.",
    Verdict.BLANK: "Not answered.",
    Verdict.UNREADABLE: "This answer could not be read.",
}


def homework_files(homework: Homework) -> Iterator[tuple[str, bytes]]:
    """Each file's path and contents. Only those under `SHEETS` are for the students."""
    yield KEY_FILE, homework.key.as_json()
    stems = _stems(homework.title, (sheet.student for sheet in homework.sheets))
    for sheet, stem in zip(homework.sheets, stems, strict=True):
        yield f"{SHEETS}/{stem}.html", sheet_page(homework.title, sheet, stem).encode()
    yield SOLUTIONS, _solutions_page(homework).encode()


def feedback_files(marks: Marks) -> Iterator[tuple[str, bytes]]:
    stems = _stems(marks.key.title, marks.key.sheets)
    for student, stem in zip(marks.key.sheets, stems, strict=True):
        yield f"{FEEDBACK}/{stem}-feedback.html", _feedback_page(marks, student).encode()


def marks_csv(marks: Marks) -> bytes:
    return to_csv(marks.table())


def zipped(files: Iterable[tuple[str, bytes]]) -> bytes:
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for path, contents in files:
            archive.writestr(path, contents)
    return buffer.getvalue()


def sheet_page(title: str, sheet: Sheet, stem: str) -> str:
    """`stem` begins the name of the file that the sheet saves."""
    about = {"version": VERSION, "student": sheet.student, "sheet": sheet.id}
    body = (
        f'<p>{READING_TREES} {_NUMBERS} <span class="on-screen">{_HANDING_IN}</span></p>'
        f'<form data-about="{escape(json.dumps(about))}" data-file="{escape(stem)}-answers.json">'
        f"{sheet_html(sheet)}"
        '<footer class="on-screen"><button type="button" class="save">Save my answers</button> '
        '<button type="button" class="print">Print</button> <span role="status"></span></footer>'
        f'</form><script type="module">{_script()}</script>'
    )
    return _page(f"{title}: {sheet.student}", body)


def sheet_html(sheet: Sheet) -> str:
    return _sections(dict(enumerate(sheet.exercises, 1)), solved=False)


def printed_page(title: str, exercises: dict[int, Exercise], solved: bool) -> str:
    """Practice problems by their numbers, or their solutions."""
    body = f"<p>{READING_TREES}</p>{_sections(exercises, solved)}"
    return _page(f"{title}: {'solutions' if solved else 'questions'}", body)


def _solutions_page(homework: Homework) -> str:
    contents = ", ".join(
        f'<a href="#s{index}">{escape(sheet.student)}</a>'
        for index, sheet in enumerate(homework.sheets)
    )
    students = "".join(
        f'<article id="s{index}"><h2>Solutions for {escape(sheet.student)}</h2>'
        f"{_sections(dict(enumerate(sheet.exercises, 1)), solved=True, heading='h3')}</article>"
        for index, sheet in enumerate(homework.sheets)
    )
    body = f'<nav class="on-screen"><p>Keep this file from the class.</p><p>{contents}</p></nav>'
    return _page(f"{homework.title}: solutions", body + students)


def _sections(exercises: dict[int, Exercise], solved: bool, heading: str = "h2") -> str:
    return "".join(
        f"<section><{heading}>{number}. {escape(exercise.title)}</{heading}>{given_html(exercise)}"
        f"{(solution_html if solved else questions_html)(exercise, number)}</section>"
        for number, exercise in exercises.items()
    )


def _feedback_page(marks: Marks, student: str) -> str:
    def item(marked: Marked) -> str:
        question, given, verdict = marked
        yours = "" if verdict == Verdict.BLANK else f" You gave: {escape(in_words(given))}"
        why = "" if verdict == Verdict.RIGHT else f"<br>{answer_html(question)}"
        look = "right" if verdict == Verdict.RIGHT else "wrong"
        return (
            f'<div class="asked"><p><b>{escape(marks.key.labels[question.id])}.</b> '
            f'{escape(question.prompt)}</p><p class="response {look}"><b>{_VERDICTS[verdict]}</b>'
            f"{yours}{why}</p></div>"
        )

    body = "<p>No file of yours was handed in that could be marked.</p>"
    if student in marks.marked:
        body = f"<p>Your mark is <b>{marks.total(student)} of {len(marks.key.labels)}</b>.</p>"
        body += "".join(map(item, marks.marked[student]))
    return _page(f"{marks.key.title}: feedback for {student}", body)


def _page(title: str, body: str) -> str:
    """The title is at the foot of each printed page too, since loose pages get mixed up."""
    quoted = "".join(f"\\{ord(letter):06x}" for letter in title[:_LONGEST_FOOT])
    foot = f'@page {{ @bottom-left {{ content: "{quoted}"; font: 9pt sans-serif; }} }}'
    return (
        '<!doctype html>\n<html lang="en">\n<meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f'<link rel="icon" href="data:,">\n<title>{escape(title)}</title>\n'
        f"<style>{_style()}{foot}</style>\n"
        f'<main class="problem"><h1>{escape(title)}</h1>{body}</main>\n'
        "</html>\n"
    )


@cache
def _style() -> str:
    return "".join(
        (FOLDER / f).read_text("utf-8") for f in ("problem/problem.css", "homework/page.css")
    )


@cache
def _script() -> str:
    return joined(modules_of(_SCRIPT))


def _stems(title: str, students: Iterable[str]) -> Iterator[str]:
    """Names for files that are safe on any system, and differ even where case does not count."""

    def plain(text: str) -> str:
        letters = re.sub(r"[\W_]+", "-", unicodedata.normalize("NFKC", text).casefold())
        return letters.encode()[:_LONGEST_STEM].decode(errors="ignore").strip("-")

    taken: set[str] = set()
    for student in students:
        stem = f"{plain(title) or 'homework'}-{plain(student) or 'student'}"
        free = next(s for n in count(1) if (s := stem if n == 1 else f"{stem}-{n}") not in taken)
        taken.add(free)
        yield free

"""Set homework: from a class list to one zip, with the first student's sheet in view."""

from dataclasses import dataclass, field
from functools import partial

import streamlit as st

from engine import words
from engine.arguments import Progress
from engine.errors import TsarError
from explorer.controls.frame import Frame
from explorer.controls.stopping import stoppable
from explorer.controls.widgets import bound, row, say, setting, show_error
from explorer.homework.class_list import (
    LARGEST_LIST,
    MOST_STUDENTS,
    ClassList,
    numbered_class,
    read_class_list,
)
from explorer.homework.key import KEY_FILE, Key
from explorer.homework.kinds import KINDS
from explorer.homework.setting import LARGEST_SEED, TITLE, secret_seed, set_homework
from explorer.viewer.bridge import component
from explorer.viewer.homework_files import SHEETS, SOLUTIONS, homework_files, sheet_html, zipped
from explorer.viewer.problem_html import PROBLEM, preview_data
from explorer.views.reverse.practice.problems import last_worksheet
from explorer.views.reverse.practice.uploads import kept_uploads
from explorer.workspace import Workspace
from explorer.workspace.slots import VisitorSlot

_TITLE = VisitorSlot("homework-title", str)
_SIZE = VisitorSlot("homework-size", int)
_PARTS = VisitorSlot("homework-parts", list[str])
_USUAL_SIZE = 30


@dataclass
class Choices:
    """They give the answers away, so they last for one visit and are never stored."""

    seed: int = field(default_factory=secret_seed)
    key: Key | None = None  # of the homework that was last set


def choices() -> Choices:
    found: Choices = st.session_state.setdefault("homework", Choices())
    return found


def render(work: Workspace, frame: Frame) -> None:
    chosen = choices()
    frame.explain(
        "Sheets",
        "Every student gets the same shapes of problem, with other numbers or letters. A sheet "
        "works offline, and saves a file to hand in. It holds no answers, but a student can still "
        "type its network into this app.",
    )
    frame.explain("Seed", "The same seed gives the same set, so keep it from the class.")
    with frame.controls, st.popover("Practice solutions", icon=":material/download:"):
        worksheet = last_worksheet(work)
        say(f"{worksheet.title}. To print others, first open them under Problems.", "quiet")
        worksheet.button("The solutions, to print", solved=True)
    with frame.side(420):
        students = _students(work)
        parts, title = _form(work, chosen)
        say(
            "The class list, the seed and the sheets are not kept: a reload clears them. The zip "
            "that you download is your record.",
            "quiet",
        )
    if not students or not parts:
        frame.answer("Choose a class, and at least one part.", "note")
        return
    frame.notes(students.notes)
    options = chosen.seed, tuple(parts), title
    [first] = work.remember(
        ("first sheet", students.names[0], options),
        partial(set_homework, students.names[:1], *options),
    ).sheets
    component.mount(PROBLEM, "preview", preview_data(first.id, sheet_html(first)), lambda _: None)

    def make(progress: Progress) -> tuple[Key, bytes]:
        homework = set_homework(students.names, *options, progress)
        return homework.key, zipped(homework_files(homework))

    sheets = words.count(len(students.names), "sheet")
    questions = words.count(sum(len(each.questions) for each in first.exercises), "question")
    frame.answer(f"There will be {sheets} of {questions}. Below is the one for {first.student}.")
    with frame.answer_row:
        key = "homework", students.names, options
        if made := stoppable(work, key, make, label="Make the sheets", large=True):
            chosen.key, archive = made
            frame.answer(
                f"The zip holds {sheets}. Hand out only its folder “{SHEETS}”, and keep "
                f"{SOLUTIONS} and {KEY_FILE}."
            )
            name = component.file_name(chosen.key.title, "zip")
            st.download_button("Download the zip", archive, name, type="primary", on_click="ignore")


def _students(work: Workspace) -> ClassList | None:
    """Returns the class, unless its list was refused."""
    students = None
    if lists := kept_uploads("Class list, as CSV", LARGEST_LIST):
        [(name, data)] = lists
        try:
            students = read_class_list(data, name)
        except TsarError as error:
            show_error(error)
        else:
            say(
                f"{words.count(len(students.names), 'student')}: {words.some(students.names, 3)}.",
                "quiet",
            )
    else:
        size = min(max(_SIZE.get(work, _USUAL_SIZE), 1), MOST_STUDENTS)
        label, keep = "Or a number of students", partial(_SIZE.set, work)
        bound(st.number_input, label, size, keep, min_value=1, max_value=MOST_STUDENTS)
        students = numbered_class(size)
    return students


def _form(work: Workspace, chosen: Choices) -> tuple[list[str], str]:
    """Returns the parts and the title."""
    titles = {part: kind.title for part, kind in KINDS.items()}
    parts = setting(
        work,
        _PARTS,
        st.pills,
        "Parts",
        list(KINDS),
        options=list(titles),
        format_func=titles.get,
        selection_mode="multi",
    )
    with row():
        title = setting(work, _TITLE, st.text_input, "Title", TITLE, max_chars=80)
        keep = partial(setattr, chosen, "seed")
        bound(st.number_input, "Seed", chosen.seed, keep, min_value=0, max_value=LARGEST_SEED)
    return parts, title

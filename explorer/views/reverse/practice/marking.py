"""Mark homework: from what was handed in to marks, feedback, and what the class got wrong."""

from html import escape
from io import BytesIO

import streamlit as st

from engine.errors import TsarError
from explorer.controls.frame import Frame
from explorer.controls.widgets import say, show_error, table
from explorer.homework.handed_in import from_file, key_in
from explorer.homework.key import KEY_FILE, Key
from explorer.homework.marking import Marks, mark
from explorer.viewer.bridge.component import file_name
from explorer.viewer.homework_files import feedback_files, marks_csv, zipped
from explorer.views.reverse.practice.setting import choices
from explorer.views.reverse.practice.uploads import kept_uploads
from explorer.workspace import Workspace

_LARGEST_UPLOAD = 64 * 2**20
_TABLE_HEIGHT = "400px"  # so that the files to look at begin in view


def render(work: Workspace, frame: Frame) -> None:
    frame.explain(
        "Marks",
        "Each question is worth one mark. A number is right within the tolerance that its sheet "
        "states, and a condition if it is logically equal to the key's.",
    )
    with frame.side(360):
        key = _key()
        uploads = kept_uploads("Handed-in files, or a zip of them", _LARGEST_UPLOAD, many=True)
        say(
            "The uploads and the marks are not kept: a reload clears them. The marks and the "
            "feedback that you download are your record.",
            "quiet",
        )
    if not key or not uploads:
        wanted = "what the students handed in" if key else "the homework, and what was handed in"
        frame.answer(f"Upload {wanted}.")
        say(
            "You get a table of marks, a page of feedback for each student, and the questions "
            "that the class got wrong. Missing, repeated, damaged and foreign files are listed.",
            "quiet",
        )
        return
    marks = mark(key, (each for name, data in uploads for each in from_file(name, BytesIO(data))))
    frame.answer(marks.headline)
    with frame.answer_row:
        name = file_name(f"{key.title} marks", "csv")
        st.download_button(
            "Marks",
            marks_csv(marks),
            name,
            "text/csv",
            type="primary",
            icon=":material/download:",
            on_click="ignore",
        )
        name = file_name(f"{key.title} feedback", "zip")
        st.download_button(
            "Feedback",
            lambda: zipped(feedback_files(marks)),
            name,
            icon=":material/download:",
            on_click="ignore",
        )
    if marks.marked:
        questions, students = st.columns([74, 26])
        with questions:
            say("The questions, with the most wrong answers first", "heading")
            _questions(marks)
        with students:
            say("Each student's mark", "heading")
            _students(marks)
    if marks.reports:
        say("Files and students to look at", "heading")
        table(["kind", "what was found"], [(r.kind, str(r)) for r in marks.reports], prose=True)


def _key() -> Key | None:
    """An uploaded one, or else that of the homework which was set in this visit."""
    given = kept_uploads(f"The homework's zip, or its {KEY_FILE}", _LARGEST_UPLOAD)
    if not given:
        if key := choices().key:
            say(f"Without one, “{key.title}” is marked, which you have just set.", "quiet")
        return key
    [(name, data)] = given
    try:
        return key_in(name, BytesIO(data))
    except TsarError as error:
        show_error(error)
        return None


def _students(marks: Marks) -> None:
    totals = {student: str(marks.total(student)) for student in marks.marked}
    rows = [(totals.get(student, "no file"), student) for student in marks.key.sheets]
    table([f"out of {len(marks.key.labels)}", "student"], rows, _TABLE_HEIGHT, prose=True)


def _questions(marks: Marks) -> None:
    """A table with a bar for the share of students who got each question wrong."""
    rows = "".join(
        f'<tr><td style="white-space:normal">{escape(tally.label)}</td>'
        f"<td>{escape(tally.question)}</td>"
        f'<td style="width:16%"><div style="height:10px;background:#d55e00;'
        f'width:{tally.wrong / len(marks.marked):.0%}"></div></td>'
        + "".join(f'<td class="number">{n:,}</td>' for n in (tally.wrong, tally.blank, tally.right))
        + "</tr>"
        for tally in marks.tallies()
    )
    counts = "".join(f'<th class="number">{word}</th>' for word in ("wrong", "blank", "right"))
    st.html(
        f'<div class="sheet" style="max-height:{_TABLE_HEIGHT}" tabindex="0"><table><thead><tr>'
        f"<th>question</th><th>name in the CSV</th><th>share wrong</th>{counts}</tr></thead>"
        f"<tbody>{rows}</tbody></table></div>"
    )

"""tsar mark"""

import sys
from pathlib import Path
from typing import Annotated

import typer

from engine.formats.text import read_bytes, write_atomically
from explorer.cli import common
from explorer.cli.common import Json
from explorer.homework import marking
from explorer.homework.handed_in import from_paths
from explorer.homework.key import KEY_FILE, LARGEST_KEY, read_key
from explorer.viewer.homework_files import FEEDBACK, feedback_files, marks_csv


def mark(
    folder: Annotated[Path, typer.Argument(metavar="FOLDER", help=f"It holds {KEY_FILE}.")],
    answers: Annotated[
        list[Path], typer.Argument(metavar="ANSWERS...", help="Files, folders or zips.")
    ],
    output: Annotated[Path, typer.Option("--output", "-o", help="The marks, as CSV.")],
    json: Json = False,
) -> None:
    """Mark what was handed in, and write each student's feedback beside the key."""
    common.check_destinations(output)
    path = folder if folder.is_file() else folder / KEY_FILE
    key = read_key(read_bytes(path, LARGEST_KEY), str(path))
    marks = marking.mark(key, from_paths(answers))
    common.write_folder(path.parent, dict(feedback_files(marks)))
    write_atomically(output, marks_csv(marks))
    for report in marks.reports:  # every one, since each may cost a student their marks
        print(f"{report.kind}: {report}", file=sys.stderr)
    feedback = path.parent / FEEDBACK
    if json:
        common.print_json(
            {
                "output": str(output),
                "feedback": str(feedback),
                "totals": {student: marks.total(student) for student in marks.marked},
                "questions": [tally._asdict() for tally in marks.tallies()],
                "reports": [report._asdict() for report in marks.reports],
            }
        )
        return
    print(marks.headline)
    if marks.marked:
        headings = ["name in the CSV", "question", "right", "wrong", "blank"]
        common.print_table(headings, marks.tallies())
    print(f"Wrote the marks to {output}, and the feedback to {feedback}.")

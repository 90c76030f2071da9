"""tsar homework"""

import re
from pathlib import Path
from typing import Annotated

import typer

from engine import words
from engine.arguments import silent
from engine.errors import Problem, TsarError
from engine.formats.text import read_bytes
from explorer.cli import common
from explorer.cli.common import Json
from explorer.cli.progress_bar import progress_bar
from explorer.homework.class_list import LARGEST_LIST, numbered_class, read_class_list
from explorer.homework.key import KEY_FILE, LARGEST_KEY, Key, read_key
from explorer.homework.kinds import KINDS
from explorer.homework.setting import TITLE, secret_seed, set_homework
from explorer.viewer.homework_files import SHEETS, SOLUTIONS, homework_files

_STUDENTS = "How many there are, or a class list as CSV."
_SEED = "The same seed gives the same set. By default it is drawn at random; keep it secret."
_PARTS = f"Any of {', '.join(KINDS)}, comma-separated. By default all."


def homework(
    students: Annotated[str, typer.Option(metavar="N|CSV", help=_STUDENTS)],
    output: Annotated[Path, typer.Option("--output", "-o", help="A folder.")],
    seed: Annotated[int | None, typer.Option(help=_SEED)] = None,
    parts: Annotated[str | None, typer.Option(help=_PARTS)] = None,
    title: Annotated[str, typer.Option(help="It heads each page, and names the files.")] = TITLE,
    json: Json = False,
) -> None:
    """Write a sheet for each student, with the solutions and the key."""
    if re.fullmatch(r"-?\d{1,18}", students):
        names, notes = numbered_class(int(students))
    else:
        names, notes = read_class_list(read_bytes(Path(students), LARGEST_LIST), students)
    chosen = KINDS if parts is None else re.findall(r"[^\s,]+", parts.lower())
    seed = secret_seed() if seed is None else seed
    with progress_bar() as progress:
        made = set_homework(names, seed, chosen, title, progress or silent)
    _check_nothing_is_lost(output / KEY_FILE, made.key)
    common.write_folder(output, dict(homework_files(made)))
    common.print_notes(notes)
    if json:
        found = {"output": str(output), "seed": seed, "students": names, "notes": notes}
        common.print_json(found | {"questions": list(made.key.labels)})
        return
    sheets, questions = (
        words.count(len(names), "sheet"),
        words.count(len(made.key.labels), "question"),
    )
    print(f"Wrote {sheets} of {questions} to {output / SHEETS}.")
    print(f"Keep {SOLUTIONS}, {KEY_FILE} and the seed, {seed}, from the class.")


def _check_nothing_is_lost(path: Path, new: Key) -> None:
    """Sheets that are out cannot be marked without their key. Adding students loses nothing."""
    if not path.is_file():
        return
    old = read_key(read_bytes(path, LARGEST_KEY), str(path))
    kept = all(name in new.sheets and new.sheets[name].id == s.id for name, s in old.sheets.items())
    if not kept or old.title != new.title:
        cause = "This is the key to another set of sheets, which could not be marked without it."
        remedy = f"Choose another folder. To add students to that set, give --seed {old.seed}."
        raise TsarError(Problem(cause, remedy, file=str(path)))

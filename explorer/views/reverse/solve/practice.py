"""Practice in solving: a small query or decision from a seed, for the student to do by hand."""

from functools import partial

import streamlit as st

from explorer.cache import SHARED
from explorer.stepper.solving import Solving
from explorer.viewer.solving_export import solving_page
from explorer.viewer.solving_sheets import question_sheet, solution_sheet
from explorer.views.reverse.solve.stage import Visit, show_solving
from explorer.workspace import Workspace
from explorer.workspace.slots import Slot

_ON_A_SHEET = 4
_VISIT = Slot[Visit]()


def render(work: Workspace, seed: int) -> None:
    """Draws one problem. An odd seed gives a decision, and an even one a query."""
    visit, question = _VISIT.get(work), ("practice", seed)
    if not visit or visit.question != question:
        _VISIT.set(work, visit := Visit(question, by_hand=True))
    show_solving(work, _problem(seed), visit)


def downloads(seed: int) -> None:
    """Draws the buttons that download this problem, and a few from it on to print."""
    seeds = range(seed, seed + _ON_A_SHEET)
    some = f"{seeds[0]} to {seeds[-1]}"
    for label, make, name in (
        ("This problem, to solve offline", partial(_offline, seed), f"problem {seed}"),
        (f"Problems {some}, to print", partial(question_sheet, seeds), f"problems {some}"),
        ("Their solutions, to print", partial(solution_sheet, seeds), f"solutions {some}"),
    ):
        file = f"solving-{name.replace(' ', '-')}.html"
        st.download_button(label, make, file, "text/html", on_click="ignore")


def _problem(seed: int) -> Solving:
    return SHARED.get(("solving problem", seed), partial(Solving.of_practice, seed))


def _offline(seed: int) -> str:
    return solving_page(_problem(seed), by_hand=True)

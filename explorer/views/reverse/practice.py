"""Practise: a reversal, a query or a decision, for the student to do by hand."""

from collections.abc import Callable, Iterable
from functools import partial
from hashlib import sha256
from typing import Any, NamedTuple

import streamlit as st

from engine.reversal.arcs import Reversal
from engine.reversal.ordering import Arc
from explorer.controls.downloads import download_menu
from explorer.controls.reversal_costs import costs_of
from explorer.controls.widgets import arc_picker, bound, row, say
from explorer.stepper.problems import MOST_LEAVES_BY_HAND, own_problem, problem
from explorer.viewer.bridge import component
from explorer.viewer.practice import PRACTICE, own_practice_data, practice_data, practice_page
from explorer.viewer.practice_sheets import question_sheet, solution_sheet
from explorer.views.reverse.solve import practice
from explorer.views.reverse.tabs import PRACTISE, top_row
from explorer.workspace import Workspace
from explorer.workspace.slots import Slot

_REVERSAL, _OWN, _SOLVE = "reversal", "own", "solve"
_KINDS = {_REVERSAL: "A reversal", _SOLVE: "Query or decision", _OWN: "This network"}
_LAST_SEED = 999_999
_ON_A_WORKSHEET = 5
_USUAL_LEAVES = 16
_SHOWN = "practice-shown"  # in the session: the view that was last drawn, and its document


class _Place(NamedTuple):
    """In a link: "practice-7" for a reversal, "practice-solve-7", or "practice-own"."""

    kind: str = _REVERSAL
    seed: int = 1

    @staticmethod
    def parse(view: str) -> "_Place":
        parts = view.split("-")
        seed = max(1, min(int(parts[-1]), _LAST_SEED)) if parts[-1].isdecimal() else 1
        return _Place(next((part for part in parts if part in _KINDS), _REVERSAL), seed)

    @property
    def view(self) -> str:
        kind = "" if self.kind == _REVERSAL else f"-{self.kind}"
        return f"{PRACTISE}{kind}" + ("" if self.kind == _OWN else f"-{self.seed}")


_LAST_PLACE = Slot[_Place]()


def render(work: Workspace) -> None:
    place = _LAST_PLACE.get(work, _Place()) if work.view == PRACTISE else _Place.parse(work.view)
    view, document = st.session_state.get(_SHOWN, ("", ""))
    if view == work.view and document != work.document.id:  # a network was opened here
        place = place._replace(kind=_OWN)
    _LAST_PLACE.set(work, place)
    work.view = place.view
    # A document that the browser has yet to hand back is not one that the person opens.
    st.session_state[_SHOWN] = "" if work.awaited else work.view, work.document.id

    def turn_to(kind: str, seed: int) -> None:
        work.view = _Place(kind, seed).view

    with top_row(work):
        bound(
            st.selectbox,
            "What to practise",
            place.kind,
            lambda kind: turn_to(kind, place.seed),
            options=list(_KINDS),
            format_func=_KINDS.__getitem__,
            label_visibility="collapsed",
            width=165,
        )
        menu = download_menu("download-practice")
    if place.kind == _OWN:
        _own_arc(work, menu)
        return
    _number_row(work, place, partial(turn_to, place.kind))
    if place.kind == _SOLVE:
        with menu:
            practice.downloads(place.seed)
        practice.render(work, place.seed)
    else:
        _numbered(place.seed, menu, on_solved=partial(turn_to, place.kind, place.seed + 1))


def _number_row(work: Workspace, place: _Place, pick: Callable[[int], None]) -> None:
    about = "Each problem is a small made-up network."
    if place.kind == _SOLVE:
        about = "Even numbers are queries, and odd ones decisions, on small made-up networks."
    with row():
        with st.container(width="content"):
            say("Problem")
        limits = {"min_value": 1, "max_value": _LAST_SEED, "label_visibility": "collapsed"}
        bound(st.number_input, "Problem", place.seed, pick, width=125, **limits)
        say(
            f"{about} To reverse an arc of {work.name}, choose “{_KINDS[_OWN]}”.",
            "quiet",
        )


def _numbered(seed: int, menu: Any, on_solved: Callable[[], None]) -> None:
    data, seeds = practice_data(seed), range(seed, seed + _ON_A_WORKSHEET)
    some = f"problems {seeds[0]} to {seeds[-1]}"
    with menu:
        _downloads(data, f"problem {seed}", some, lambda: map(problem, seeds))
    component.mount(PRACTICE, "practice", dict(data), lambda _: on_solved())


def _own_arc(work: Workspace, menu: Any) -> None:
    if work.detour or not work.arc:
        work.pick_arc(_arc_to_start_with(work), ())
    with row():
        arc_picker(work, ())
        say(f"Any arc of {work.name} can be reversed by hand, if its trees are small.", "quiet")
    if not (arc := work.arc):
        say("This network has no arc that is small enough to reverse by hand.", "note")
        return
    reversal = work.remember(("own problem", arc), partial(own_problem, work.network, *arc))
    trees = [(name, work.network.variables[name], work.network.cpts[name]) for name in arc]
    id = sha256(repr(trees).encode()).hexdigest()  # the same after a reload, for the moves so far
    data = work.remember(("own practice", arc), partial(own_practice_data, reversal, id))
    name = f"reversing {arc[0]} {arc[1]}"
    with menu:
        _downloads(data, name, "the question", lambda: [reversal])
    component.mount(PRACTICE, "practice", dict(data), lambda _: None)


def _arc_to_start_with(work: Workspace) -> Arc | None:
    """The one whose new trees are nearest in size to a numbered problem's."""
    sizes = {arc: size.leaves for arc, size in costs_of(work).items() if size}
    fitting = (arc for arc, leaves in sizes.items() if leaves <= MOST_LEAVES_BY_HAND)
    return min(fitting, key=lambda arc: abs(sizes[arc] - _USUAL_LEAVES), default=None)


def _downloads(
    data: dict[str, Any], name: str, printed: str, reversals: Callable[[], Iterable[Reversal]]
) -> None:
    """`printed` says what is on the sheets."""
    for label, make, file in (
        ("This problem, to solve offline", partial(practice_page, data, name), name),
        (f"{printed.capitalize()}, to print", lambda: question_sheet(reversals()), printed),
        ("The solutions, to print", lambda: solution_sheet(reversals()), f"solutions to {printed}"),
    ):
        file_name = component.file_name(file, "html")
        st.download_button(label, make, file_name, "text/html", on_click="ignore")

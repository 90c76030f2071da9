"""A problem for the student to do by hand: a numbered one, or an arc of their own network."""

from collections.abc import Callable
from functools import partial
from hashlib import sha256
from typing import NamedTuple

import streamlit as st

from engine.reversal.ordering import Arc
from explorer.cache import SHARED
from explorer.controls.downloads import download_menu
from explorer.controls.frame import Frame
from explorer.controls.reversal_costs import costs_of
from explorer.controls.widgets import arc_picker, bound
from explorer.homework.exercise import Exercise, Setup, spelled_out
from explorer.homework.kinds import KINDS
from explorer.stepper.problems import MOST_LEAVES_BY_HAND, own_problem
from explorer.stepper.solving import Solving
from explorer.viewer.bridge import component
from explorer.viewer.homework_files import printed_page
from explorer.viewer.practice import PRACTICE, own_practice_data, practice_data, practice_page
from explorer.viewer.solving_export import solving_page
from explorer.views.reverse.practice import typed_answers
from explorer.views.reverse.solve.stage import Visit, show_solving
from explorer.views.reverse.tabs import PRACTISE, with_own_answer_row
from explorer.workspace import Workspace
from explorer.workspace.slots import Slot

_REVERSAL, _OWN, _SOLVE = "reversal", "own", "solve"
# These three are worked by clicks. The other kinds have answers to type.
_TITLES = {
    "arcs": KINDS["arcs"].title,
    _REVERSAL: KINDS[_REVERSAL].title,
    _SOLVE: "Query or decision",
    **{kind: KINDS[kind].title for kind in ("weight", "graph", "skip")},
    _OWN: "This network",
}
_LAST_SEED = 999_999
_ON_A_WORKSHEET = 5
_USUAL_LEAVES = 16
_SHOWN = "practice-shown"  # in the session: the view that was last drawn, and its document


class _Place(NamedTuple):
    """In a link: "practice-7" for a reversal, "practice-skip-7", or "practice-own"."""

    kind: str = _REVERSAL
    seed: int = 1

    @staticmethod
    def parse(view: str) -> "_Place":
        parts = view.split("-")
        seed = max(1, min(int(parts[-1]), _LAST_SEED)) if parts[-1].isdecimal() else 1
        return _Place(next((part for part in parts if part in _TITLES), _REVERSAL), seed)

    @property
    def view(self) -> str:
        kind = "" if self.kind == _REVERSAL else f"-{self.kind}"
        return f"{PRACTISE}{kind}" + ("" if self.kind == _OWN else f"-{self.seed}")


class Worksheet(NamedTuple):
    """What is printed from the problem in view."""

    title: str
    exercises: Callable[[], dict[int, Exercise]]

    def button(self, label: str, solved: bool) -> None:
        name = component.file_name(f"{'solutions' if solved else 'questions'} {self.title}", "html")
        st.download_button(
            label,
            lambda: printed_page(self.title, self.exercises(), solved),
            name,
            "text/html",
            on_click="ignore",
        )


_LAST_PLACE, _VISIT = Slot[_Place](), Slot[Visit]()
_WORKSHEET = Slot[Worksheet]()


def last_worksheet(work: Workspace) -> Worksheet:
    """Its solutions are offered to the lecturer, under Set homework."""
    return _WORKSHEET.get(work) or _numbered_worksheet(_Place())


def render(work: Workspace, frame: Frame) -> None:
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

    with frame.controls:
        bound(
            st.selectbox,
            "What to practise",
            place.kind,
            lambda kind: turn_to(kind, place.seed),
            options=list(_TITLES),
            format_func=_TITLES.__getitem__,
            label_visibility="collapsed",
            width=175,
        )
    if place.kind == _OWN:
        _own_arc(work, frame)
    else:
        _numbered(work, frame, place, partial(turn_to, place.kind))


def _numbered(work: Workspace, frame: Frame, place: _Place, pick: Callable[[int], None]) -> None:
    kind, seed = place
    with frame.controls:
        limits = {"min_value": 1, "max_value": _LAST_SEED, "label_visibility": "collapsed"}
        bound(st.number_input, "Problem", seed, pick, width=125, **limits)
    frame.explain(
        "Problem",
        "Each number gives a small made-up network, which is the same for everyone. To reverse an "
        f"arc of {work.name}, choose “{_TITLES[_OWN]}”.",
    )
    offline: Callable[[], str] | None = None
    if kind == _REVERSAL:
        data = practice_data(seed)
        offline = partial(practice_page, data, f"problem {seed}")
        frame.answer(f"Problem {seed} is a reversal in a small made-up network.")
        component.mount(PRACTICE, "practice", dict(data), lambda _: pick(seed + 1))
    elif kind == _SOLVE:
        solving = SHARED.get(("solving problem", seed), partial(Solving.of_practice, seed))
        offline = partial(solving_page, solving, by_hand=True)
        visit = _VISIT.get(work)
        if not visit or visit.question != ("practice", seed):
            _VISIT.set(work, visit := Visit(("practice", seed), by_hand=True))
        frame.explain("Query or decision", "Even numbers are queries, and odd ones are decisions.")
        with with_own_answer_row():
            show_solving(work, solving, visit)
    else:
        typed_answers.render(work, frame, kind, seed, on_next=partial(pick, seed + 1))
    printed = f"Problems {seed} to {seed + _ON_A_WORKSHEET - 1}, to print"
    _downloads(work, frame, _numbered_worksheet(place), printed, f"{_TITLES[kind]} {seed}", offline)


def _numbered_worksheet(place: _Place) -> Worksheet:
    def exercise(seed: int) -> Exercise:
        solving = "decision" if seed % 2 else "query"
        return KINDS[solving if place.kind == _SOLVE else place.kind].numbered(seed)

    seeds = range(place.seed, place.seed + _ON_A_WORKSHEET)
    title = f"{_TITLES[place.kind]}, problems {seeds[0]} to {seeds[-1]}"
    return Worksheet(title, lambda: {seed: exercise(seed) for seed in seeds})


def _own_arc(work: Workspace, frame: Frame) -> None:
    if work.detour or not work.arc:
        work.pick_arc(_arc_to_start_with(work), ())
    with frame.controls:
        arc_picker(work, ())
    if not (arc := work.arc):
        frame.answer("This network has no arc that is small enough to reverse by hand.", "note")
        return
    frame.answer(f"Any arc of {work.name} can be reversed by hand, if its trees are small.")
    reversal = work.remember(("own problem", arc), partial(own_problem, work.network, *arc))
    trees = [
        (name, work.network.variables[name], spelled_out(work.network.cpts[name])) for name in arc
    ]
    id = sha256(repr(trees).encode()).hexdigest()  # the same after a reload, for the moves so far
    data = work.remember(("own practice", arc), partial(own_practice_data, reversal, id))
    title, setup = f"Reversing {arc[0]} → {arc[1]} in {work.name}", Setup(work.network, arc)
    worksheet = Worksheet(title, lambda: {1: KINDS[_REVERSAL].pose(setup)})
    offline = partial(practice_page, data, work.name)
    _downloads(work, frame, worksheet, "The question, to print", title, offline)
    component.mount(PRACTICE, "practice", dict(data), lambda _: None)


def _arc_to_start_with(work: Workspace) -> Arc | None:
    """The one whose new trees are nearest in size to a numbered problem's."""
    sizes = {arc: size.leaves for arc, size in costs_of(work).items() if size}
    fitting = (arc for arc, leaves in sizes.items() if leaves <= MOST_LEAVES_BY_HAND)
    return min(fitting, key=lambda arc: abs(sizes[arc] - _USUAL_LEAVES), default=None)


def _downloads(
    work: Workspace,
    frame: Frame,
    worksheet: Worksheet,
    label: str,
    name: str,
    offline: Callable[[], str] | None,
) -> None:
    """`label` is on the worksheet's button, and `name` is the offline page's."""
    _WORKSHEET.set(work, worksheet)
    with frame.controls, download_menu("download-practice"):
        if offline:
            file = component.file_name(name, "html")
            st.download_button(
                "This problem, to solve offline", offline, file, "text/html", on_click="ignore"
            )
        worksheet.button(label, solved=False)

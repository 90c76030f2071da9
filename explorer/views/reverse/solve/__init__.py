"""Solve: a query or the best decisions, found by Shachter's moves under the evidence.

This file asks the question, `stage` shows the moves, and `address` keeps the place in the link.
"""

from functools import partial
from typing import Any, NamedTuple

import streamlit as st

from engine import limits
from engine.arguments import Progress
from engine.errors import LimitError, TsarError
from engine.evidence import Evidence, read_evidence
from engine.solving.solver import solve
from explorer.controls import session
from explorer.controls.evidence import evidence_of, observe
from explorer.controls.evidence_bar import evidence_strip, notes_on
from explorer.controls.frame import Frame
from explorer.controls.posteriors import Answers
from explorer.controls.rates import rates_form
from explorer.controls.stopping import stoppable
from explorer.controls.widgets import bound, literal, row, say, show_error
from explorer.stepper.playhead import Playhead
from explorer.stepper.solving import Solving
from explorer.viewer.bridge import component
from explorer.viewer.solving_export import solving_page
from explorer.views.reverse.solve.address import VIEW as VIEW
from explorer.views.reverse.solve.address import Place
from explorer.views.reverse.solve.stage import Visit, show_solving
from explorer.views.reverse.tabs import with_own_answer_row
from explorer.workspace import Workspace, shared
from explorer.workspace.slots import Slot

_BEST = ""  # in the list of questions, where the others are variables
_NO_EVIDENCE = "Nothing is observed."
_FEW_SLICES = 2
_WRITTEN = "solve-view"  # in the session: the view that was last put in the address
_PLACE, _VISIT = Slot[Place](), Slot[Visit]()  # as they were last shown
_ACTIONS_OFFERED = 8


class _Question(NamedTuple):
    query: str | None
    slices: int | None
    version: str
    observations: str


def render(work: Workspace, frame: Frame) -> None:
    """`work.view` starts with `VIEW`."""
    # A view that this tab wrote itself is no link, though another document may be open by now.
    linked = work.view not in (VIEW, st.session_state.get(_WRITTEN))
    place = Place.parse(work.view) if linked else _PLACE.get(work, Place())
    place = _settled(work, place, linked)
    query = None if place.best else work.variable
    question = _Question(query, place.slices, work.version.id, work.observations_id)
    visit = _VISIT.get(work)
    if linked or not visit or visit.question != question:
        visit = _visit(question, place if linked else Place(by_hand=place.by_hand))
        _VISIT.set(work, visit)
    note_place = partial(_note_place, work, place, visit)
    note_place()
    with frame.controls:
        _question_controls(work, place)
    frame.observations()
    moves, foot = with_own_answer_row(), st.container()
    with foot:
        refusal = _evidence_refused(work, frame, place)
    with moves:
        if refusal:
            show_error(refusal)
            return
        solving = None
        try:
            solving = _solved(work, question)
        except TsarError as error:
            refuse(work, error, query)
        if solving:
            show_solving(work, solving, visit, on_shown=note_place)
    with frame.controls:
        if solving:
            _download(solving, query)
    with foot:
        if not (solving and solving.automatic):
            _offer_fewer_slices(work, question)


def _settled(work: Workspace, place: Place, linked: bool) -> Place:
    """With a question that the network can answer. The timeline picks the slice of a query."""
    best = _can_decide(work) and place.best is not False
    if not best and place.best is None:
        shared.suggest(work, _worth_asking(evidence_of(work), work.variable))
    if not work.network.dynamic:
        return place._replace(best=best, slices=None)
    if best:
        return place._replace(best=True)
    if (linked and place.slices) or shared.SLICE.get(work) is None:
        shared.SLICE.set(work, (place.slices or _FEW_SLICES) - 1)
    return place._replace(best=False, slices=Answers(work, smoothing=False).t + 1)


def _evidence_refused(work: Workspace, frame: Frame, place: Place) -> TsarError | None:
    """Draws a query's evidence and timeline. Returns the error if the evidence cannot be."""
    if place.best:  # beliefs would hold under the network's own policy, which plays no part here
        frame.notes(evidence_of(work).notes)
        return None
    answers = evidence_strip(work, hint=_NO_EVIDENCE, smoothing=False)
    frame.notes(notes_on(answers))
    return None if isinstance(answers.refusal, LimitError) else answers.refusal


def _can_decide(work: Workspace) -> bool:
    return bool(work.network.decisions and work.network.rewards)


def _worth_asking(evidence: Evidence, picked: str) -> str:
    """An unobserved variable, and if there is one, a cause of what is observed."""
    network = evidence.network
    causes = network.ancestors(evidence.observed)
    names = [picked, *network.interest, *reversed(network.order)]
    return min(
        names,
        key=lambda n: (n in evidence.observed, n not in causes, not (causes or network.parents(n))),
    )


def _visit(question: _Question, place: Place) -> Visit:
    own = str(place.move if place.by_hand else 0)
    return Visit(question, place.by_hand, own, place.move, Playhead() if place.reversal else None)


def _note_place(work: Workspace, place: Place, visit: Visit) -> None:
    """Of a person's own moves, the address holds those that the automatic order makes too."""
    move = min(visit.index, int(visit.own.partition("/")[0])) if visit.by_hand else visit.index
    opened = bool(visit.reversal) and move == visit.index
    place = place._replace(move=move, by_hand=visit.by_hand, reversal=opened)
    _PLACE.set(work, place)
    if work.page == "reverse" and work.view.startswith(VIEW):
        work.view = st.session_state[_WRITTEN] = place.view


def _turn_to(work: Workspace, **changes: Any) -> None:
    """Another question, from its start."""
    _PLACE.set(work, _PLACE.get(work, Place())._replace(move=0, reversal=False, **changes))


def _question_controls(work: Workspace, place: Place) -> None:
    def ask(name: str) -> None:
        work.variable = name or work.variable
        best = name == _BEST
        _turn_to(work, best=best, slices=place.slices if best == place.best else None)

    network = work.network
    bound(
        st.selectbox,
        "Question",
        _BEST if place.best else work.variable,
        ask,
        options=[*([_BEST] if _can_decide(work) else []), *network.variables],
        format_func=lambda name: f"Ask about {name}" if name else "Find the best decisions",
        label_visibility="collapsed",
        width=220,
    )
    if network.dynamic and place.best:
        with st.container(width="content"):
            say("Slices")
        bound(
            st.number_input,
            "Slices to plan for",
            min(place.slices or read_evidence(network, None, None).slices, limits.MAX_SLICES),
            lambda slices: _turn_to(work, slices=slices),
            min_value=1,
            max_value=limits.MAX_SLICES,
            label_visibility="collapsed",
            width=120,
        )


def _solved(work: Workspace, question: _Question) -> Solving | None:
    network, (query, slices, *_) = work.network, question

    def job(progress: Progress) -> Solving:
        seen = work.observations
        if query is not None and slices:
            seen = seen[seen.index < slices]
        return Solving(solve(network, seen, query=query, slices=slices, progress=progress))

    key = "solving", query, slices, work.observations_id
    return stoppable(work, key, job, label="Solve", shared=True)


def _offer_fewer_slices(work: Workspace, question: _Question) -> None:
    def shorten() -> None:
        if question.query is not None:
            shared.SLICE.set(work, _FEW_SLICES - 1)
        _turn_to(work, slices=_FEW_SLICES)

    if work.network.dynamic and (question.slices is None or question.slices > _FEW_SLICES):
        label = "Ask about slice 1" if question.query else f"Plan for {_FEW_SLICES} slices"
        st.button(f"{label}, for fewer steps", on_click=shorten)


def _download(solving: Solving, query: str | None) -> None:
    st.download_button(
        "Offline page",
        partial(solving_page, solving),
        component.file_name(f"solving {query or 'best decisions'}", "html"),
        "text/html",
        icon=":material/download:",
        help="Downloads one file, in which the moves can be watched or made with no server.",
        on_click="ignore",
    )


def refuse(work: Workspace, error: TsarError, query: str | None) -> None:
    """Says why there is no answer, and offers the way to one."""
    problem = error.problems[0]
    if problem.kind == "rates":
        rates_form(work)
    elif query is not None and isinstance(error, LimitError):
        say(
            f"This question is too large for the steps, and for an exact answer. {problem.cause} "
            "Simulation can estimate the answer.",
            "note",
        )
        st.button("Go to Simulate", on_click=work.turn_to, args=("simulate",))
    else:
        show_error(error)
    if problem.kind == "open decision" and not work.network.dynamic:
        _offer_to_decide(work)


def _offer_to_decide(work: Workspace) -> None:
    network, evidence = work.network, evidence_of(work)
    causes = network.ancestors(evidence.observed)
    undecided = [d for d in network.decisions if d in causes and d not in evidence.decided]
    for decision in undecided[:1]:
        with row():
            say(f"What was decided for {decision}?")
            for action in network.values(decision)[:_ACTIONS_OFFERED]:
                arguments = work, 0, decision, action
                st.button(literal(action), on_click=session.guarded(observe), args=arguments)

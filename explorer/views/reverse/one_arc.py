"""One arc: picking it, and stepping through its reversal."""

from dataclasses import replace
from functools import partial

import streamlit as st

from engine import words
from engine.errors import TsarError
from engine.network import Network
from engine.reversal.arcs import Reversal, can_reverse
from explorer.controls import session
from explorer.controls.downloads import download_menu, download_network
from explorer.controls.frame import Frame
from explorer.controls.graph import show_network
from explorer.controls.posteriors import compare_answers
from explorer.controls.reversal_costs import show_arc_list
from explorer.controls.trees import show_tree
from explorer.controls.widgets import arc_picker, bound, say, show_error, table
from explorer.drawing.before_after import Twins
from explorer.viewer.bridge import component
from explorer.viewer.handouts import before_and_after, handout
from explorer.viewer.stepper import show_stepper
from explorer.viewer.stepper_data import Film, standalone_page
from explorer.views.reverse.tabs import INTEGRATE, with_own_answer_row
from explorer.wording import narration
from explorer.workspace import Move, Workspace, shared

_INVITATION = (
    "Reversing an arc turns it round and rewrites two trees, so that every answer stays the same. "
    "Click a solid arc, or a line of the list, to step through tree-structured arc reversal (TSAR)."
)
_NO_ARC = (
    "This network has no arc to reverse. Only an arc between two chance variables of one slice "
    "can be turned round."
)


def render(work: Workspace, frame: Frame) -> None:
    moves = (*work.detour, Move(*work.arc, work.simplify)) if work.arc else ()
    reversal = film = refusal = None
    try:
        if moves:
            reversal = work.reversal_after(moves)
            film = work.share(("film", moves), partial(Film, reversal))
    except TsarError as error:
        refusal = error
    with frame.controls:
        arc_picker(work, work.detour)
        if reversal:
            _result_controls(work, moves, reversal, film)
        if moves and shared.STEP_OF_INTEGRATION.get(work) == (work.arc, work.detour):
            st.button("Back to the integration", on_click=_back_to_integration, args=(work,))
        elif work.detour:
            drop = f"Drop the {words.count(len(work.detour), 'earlier reversal')}"
            st.button(drop, type="tertiary", on_click=work.pick_arc, args=(None, ()))
    for term, meaning in narration.TERMS.items():
        frame.explain(term, meaning)
    if refusal:
        show_error(refusal)
    if not reversal:
        _offer_arcs(work, frame)
        return
    with frame.settings() as settings:
        settings.other(partial(_simplify_switch, work), "Simplify on" if work.simplify else "")
    frame.notes(reversal.notes)
    if film:
        with with_own_answer_row():
            _stepper(work, film)
    else:
        _result_alone(work, reversal)


def _back_to_integration(work: Workspace) -> None:
    shared.STEP_OF_INTEGRATION.clear(work)
    work.pick_arc(None, ())
    work.turn_to("reverse", INTEGRATE)


def _simplify_switch(work: Workspace) -> None:
    def set_simplify(on: bool) -> None:
        work.simplify = on
        work.playhead = replace(work.playhead.rewound(), index=work.playhead.index)

    bound(st.toggle, "Simplify", work.simplify, set_simplify, help=narration.SIMPLIFYING)


def _result_controls(
    work: Workspace, moves: tuple[Move, ...], reversal: Reversal, film: Film | None
) -> None:
    label = f"Apply {len(moves)} reversals" if len(moves) > 1 else "Apply"
    st.button(label, on_click=_apply, args=(work, moves))
    with (menu := download_menu("download-reversal")):
        if menu.open:
            _downloads(work, reversal, film)


def _apply(work: Workspace, moves: tuple[Move, ...]) -> None:
    work.apply(*moves)
    work.variable = moves[-1].child  # so that a large network opens where it changed


@st.fragment
def _stepper(work: Workspace, film: Film) -> None:
    show_stepper(film, work.playhead, "stepper")
    session.update_address()


def _result_alone(work: Workspace, reversal: Reversal) -> None:
    """For a reversal that is too large to step through."""
    sizes = narration.sizes([reversal])
    table(narration.SIZE_HEADINGS[1:], ([owner or arc, *size] for arc, owner, *size in sizes))
    for column, name in zip(st.columns(2), (reversal.parent, reversal.child), strict=True):
        with column:
            show_tree(work, reversal.network, name, f"result-{name == reversal.child}")


def _downloads(work: Workspace, reversal: Reversal, film: Film | None) -> None:
    say("The network after this reversal", "heading")
    download_network(work, reversal.network)
    if film:
        say("The reversal, to show", "heading")
        board, name = film.board, f"reversing {reversal.parent} {reversal.child}"
        for label, make, file, kind in (
            ("Before and after, as a figure", partial(before_and_after, board), name, "svg"),
            (
                "A handout of all the steps, to print",
                partial(handout, board),
                f"{name} handout",
                "html",
            ),
            (
                "The steps, as a page that works offline",
                partial(standalone_page, board.reversal),
                name,
                "html",
            ),
        ):
            st.download_button(label, make, component.file_name(file, kind), on_click="ignore")


def _offer_arcs(work: Workspace, frame: Frame) -> None:
    network = work.network_after(work.detour)
    just_applied = work.version.reversal and not (work.arc or work.detour)
    if work.previous and just_applied:
        _before_and_after(work, frame, work.previous.reading.network)
        return
    any_arc = work.remember(("any arc", work.detour), lambda: _has_reversible_arc(network))
    frame.answer(_INVITATION if any_arc else _NO_ARC, "" if any_arc else "note")
    arc = work.arc if work.arc in network.arcs() else None
    show_network(work, network, "pick", arc=arc, on_arc=work.pick_arc)
    with frame.side(540):
        if any_arc and not work.detour:
            show_arc_list(work, "arcs", work.pick_arc, height=190)
        show_tree(work, network, work.variable, "picked-tree")


def _has_reversible_arc(network: Network) -> bool:
    return any(can_reverse(network, *arc) for arc in network.arcs())


def _before_and_after(work: Workspace, frame: Frame, before: Network) -> None:
    after = work.network
    frame.answer(f"Done: {work.version.change}.")
    say(narration.what_changed(before, after))
    one, other = compare_answers(work, before, after)
    twins = Twins(before, after)
    left, right = st.columns(2)
    with left:
        legend = [("edge lit", "gone afterwards")]
        show_network(
            work,
            before,
            "before",
            title="Before",
            twins=twins,
            lit_arcs=twins.lost,
            legend=legend,
            **one.looks,
        )
    with right:
        show_network(
            work,
            after,
            "after",
            title="After",
            twins=twins,
            lit_arcs=set(twins.gained) - twins.inherited,
            legend=[("edge lit", "turned round"), ("edge inherited", "inherited")],
            on_arc=work.pick_arc,
            **other.looks,
        )

"""One arc: picking it, and stepping through its reversal."""

from dataclasses import replace
from functools import partial

import streamlit as st

from engine import words
from engine.errors import TsarError
from engine.reversal.arcs import Reversal
from explorer.controls import session
from explorer.controls.downloads import download_menu, download_network
from explorer.controls.trees import show_tree
from explorer.controls.widgets import arc_picker, bound, row, say, say_briefly, show_error, table
from explorer.viewer.bridge import component
from explorer.viewer.export import standalone_page
from explorer.viewer.frame_cache import Film
from explorer.viewer.stepper import show_stepper
from explorer.views.reverse import picking
from explorer.views.reverse.tabs import top_row
from explorer.wording import narration
from explorer.workspace import Move, Workspace


def render(work: Workspace) -> None:
    moves = (*work.detour, Move(*work.arc, work.simplify)) if work.arc else ()
    reversal = film = refusal = None
    try:
        if moves:
            reversal = work.reversal_after(moves)
            film = work.share(("film", moves), partial(Film, reversal))
    except TsarError as error:
        refusal = error
    with top_row(work):
        arc_picker(work, work.detour)
        if work.detour:
            drop = f"Drop the {words.count(len(work.detour), 'earlier reversal')}"
            st.button(drop, type="tertiary", on_click=work.pick_arc, args=(None, ()))
    if refusal:
        show_error(refusal)
    if not reversal:
        picking.render(work)
        return
    say_briefly(reversal.notes)
    with st.container(key="with-corner" if film else None):
        with row(key="corner", width="content"):
            _result_controls(work, moves, reversal, film)
        if film:
            _stepper(work, film)
        else:
            _result_alone(work, reversal)


def _result_controls(
    work: Workspace, moves: tuple[Move, ...], reversal: Reversal, film: Film | None
) -> None:
    def set_simplify(on: bool) -> None:
        work.simplify = on
        work.playhead = replace(work.playhead.rewound(), index=work.playhead.index)

    bound(st.toggle, "Simplify", work.simplify, set_simplify, help=narration.SIMPLIFYING)
    label = f"Apply all {len(moves)}" if len(moves) > 1 else "Apply"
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
        say("The steps, as one page that works offline", "heading")
        st.download_button(
            "Download the steps",
            lambda: standalone_page(film.board.reversal),
            component.file_name(f"reversing {reversal.parent} {reversal.child}", "html"),
            "text/html",
            on_click="ignore",
        )

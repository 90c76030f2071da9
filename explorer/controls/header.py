"""The header: the pages, the open network with its menu, and Undo and Redo."""

from functools import partial

import streamlit as st

from explorer.controls import files, session
from explorer.controls.widgets import bound, chosen_so_far, literal, row
from explorer.workspace import Workspace, building, links, shared

_TRAVELLED = "travelled"


def render(work: Workspace) -> None:
    chosen_so_far(afresh=True)
    history, cursor = work.document.history, work.document.cursor
    undone = history[cursor].change if cursor else None
    redone = history[cursor + 1].change if cursor + 1 < len(history) else None
    with row(key="header"):
        if work.page in links.WITHOUT_DOCUMENT or work.waiting:  # each has its own way on
            return
        st.button(
            "TSAR Explorer", key="brand", type="tertiary", on_click=work.turn_to, args=(links.HOME,)
        )
        bound(
            st.segmented_control,
            "Page",
            work.page,
            partial(_turn_to, work),
            options=list(links.PAGES),
            format_func=links.PAGES.__getitem__,
            required=True,
            label_visibility="collapsed",
        )
        files.network_menu(work)
        _travel_button(work, "Undo", "Mod+Z", -1, undone)
        _travel_button(work, "Redo", "Mod+Shift+Z", 1, redone)
    if travelled := st.session_state.pop(_TRAVELLED, None):  # the change may be out of sight
        st.toast(travelled)


def _turn_to(work: Workspace, page: str) -> None:
    if not work.blank:
        shared.drop_suggestion(work)
    work.turn_to(page)


def _travel_button(work: Workspace, label: str, keys: str, steps: int, change: str | None) -> None:
    """It is dimmed and never disabled, since a disabled button drops the keyboard's focus."""

    def travel() -> None:
        if change is None:
            return
        building.travel(work, steps)
        st.session_state[_TRAVELLED] = f"{'Undid' if steps < 0 else 'Redid'} {literal(change)}"

    st.button(
        label if change else f"*{label}*",  # header.css dims it
        key=label.lower(),
        icon=f":material/{label.lower()}:",
        type="tertiary",
        shortcut=keys,
        help=f"{label} {literal(change)}" if change else f"Nothing to {label.lower()}",
        on_click=session.guarded(travel),
    )

"""Build and debug: edit a network, check it against cases, tune it, and compare it with another.

`render` picks the tab: `editor`, `cases`, `sensitivity` or `diff`. `pruning` lies within Edit.
"""

import streamlit as st

from explorer.controls.downloads import download_menu, download_network
from explorer.controls.files import TEXT_VIEW, top_row
from explorer.controls.widgets import bound, row, say, subview, variable_picker
from explorer.views.debug import cases, diff, editor, editor_text, pruning, sensitivity
from explorer.workspace import Workspace
from explorer.workspace.document import OPENING

_EDIT, _PRUNE = "edit", "prune"
# The parts of Edit, by the name that a link gives it.
_PARTS = {TEXT_VIEW: "Edit the text", "findings": "Checks", "probe": "Probe", _PRUNE: "Prune…"}
_SIDES = {"findings": "checks", "probe": "probe"}


def render(work: Workspace) -> None:
    with top_row(work):
        if not work.blank:
            with (menu := download_menu("download-edited")):
                if menu.open:
                    download_network(work, work.network)
        if work.version.change != OPENING:
            say(f"Last change: {work.version.change}", "quiet")
    part = work.view if work.view in _PARTS else None
    if part or work.view == "edit-the-tree":
        work.view = _EDIT
    with row():
        tab = subview(work, ["Edit", "Cases", "Sensitivity", "Diff"])
        if (tab == "Sensitivity" or part == _PRUNE) and not work.blank:
            variable_picker(work)
        if tab == "Edit":
            work.view = part or _EDIT
            _part_switches(work, part)
    if tab == "Cases":
        cases.render(work)
    elif part == TEXT_VIEW:
        editor_text.render(work)
    elif work.blank and (part or tab != "Edit"):
        _nothing_yet(work)
    elif part == _PRUNE:
        pruning.render(work)
    elif tab == "Edit":
        _edit(work, part)
    else:
        (sensitivity if tab == "Sensitivity" else diff).render(work, work.network)


def _part_switches(work: Workspace, part: str | None) -> None:
    st.space("stretch")
    if work.blank:
        st.button("New network from cases", on_click=setattr, args=(work, "view", "cases"))
    bound(
        st.pills,
        "Also show",
        part,
        lambda chosen: setattr(work, "view", chosen or _EDIT),
        options=list(_PARTS),
        format_func=_PARTS.__getitem__,
        label_visibility="collapsed",
    )


def _edit(work: Workspace, part: str | None) -> None:
    with st.container(key="edit-draft"):  # so that the editor keeps its place
        if work.draft:
            say("A text with errors is waiting under Edit the text, and is not applied.", "note")
    editor.render(work, _SIDES.get(part or "", "panel"))


def _nothing_yet(work: Workspace) -> None:
    if work.draft:
        say(f"The text in the editor has errors:\n{work.draft[1]}", "error")
    else:
        say("This network has no variables yet, so there is nothing to check.", "note")

"""Build and debug: edit a network, check it against cases or expectations, and compare it.

`render` picks the tab: `editor`, `cases`, `expectations` or `diff`. `pruning` lies within Edit, and
`sensitivity` and the `expectation_form` within Expectations.
"""

import streamlit as st

from engine import words
from explorer.controls.files import TEXT_VIEW
from explorer.controls.frame import Frame, framed
from explorer.controls.widgets import bound, say, variable_picker
from explorer.views.debug import (
    cases,
    diff,
    editor,
    editor_text,
    expectations,
    pruning,
    sensitivity,
)
from explorer.workspace import Workspace, expecting
from explorer.workspace.document import OPENING

_EDIT, _PRUNE, _SENSITIVITY = "edit", "prune", "sensitivity"
# The parts of Edit, by the name that a link gives it.
_PARTS = {TEXT_VIEW: "Edit the text", "findings": "Checks", "probe": "Probe", _PRUNE: "Prune…"}
_TAB_OF = dict.fromkeys(_PARTS, _EDIT) | {_SENSITIVITY: expecting.VIEW}
_SIDES = {"findings": "checks", "probe": "probe"}
_PARTS_EXPLAINED = {
    "Tree": "A variable's probabilities, with a leaf for each case that its parents tell apart.",
    "Checks": "Lists what looks wrong in the trees themselves, with no data.",
    "Probe": "Lets you set the parents' values, and lights the leaf that they lead to.",
    "Prune": "Makes trees smaller by merging leaves, and says what that costs.",
}


def render(work: Workspace) -> None:
    part = work.view if work.view in _PARTS else None
    if work.view == "edit-the-tree":
        work.view = _EDIT
    ranking = work.view == _SENSITIVITY
    with framed(work) as frame:
        tab = frame.tabs(["Edit", "Cases", "Expectations", "Diff"], _TAB_OF.get(work.view, ""))
        if tab == "Edit":
            _edit(work, frame, part)
        elif tab == "Cases":
            cases.render(work, frame)
        elif work.blank:
            _nothing_yet(work, frame)
        elif tab == "Diff":
            diff.render(work, frame)
        else:
            _expectations(work, frame, ranking)
        if tab in ("Edit", "Cases") and not work.blank:
            is_plain = tab == "Edit" and part != _PRUNE and not work.document.draft
            expectations.watch(work, frame, in_headline=is_plain)
        if work.version.change != OPENING:
            with frame.controls:
                say(f"Last change: {work.version.change}", "quiet one-line")


def _expectations(work: Workspace, frame: Frame, ranking: bool) -> None:
    with frame.controls:
        bound(
            st.pills,
            "Also show",
            _SENSITIVITY if ranking else None,
            lambda chosen: setattr(work, "view", chosen or expecting.VIEW),
            key="part of expectations",
            options=[_SENSITIVITY],
            format_func=str.capitalize,
            label_visibility="collapsed",
        )
        if ranking:
            variable_picker(work)
    (sensitivity if ranking else expectations).render(work, frame)


def _edit(work: Workspace, frame: Frame, part: str | None) -> None:
    with frame.controls:
        bound(
            st.pills,
            "Also show",
            part,
            lambda chosen: setattr(work, "view", chosen or _EDIT),
            options=list(_PARTS),
            format_func=_PARTS.__getitem__,
            label_visibility="collapsed",
        )
        if work.blank:
            st.button("New network from cases", on_click=setattr, args=(work, "view", "cases"))
    for term, meaning in _PARTS_EXPLAINED.items():
        frame.explain(term, meaning)
    if part == TEXT_VIEW:
        frame.answer(_size(work))
        editor_text.render(work)
    elif part and work.blank:
        _nothing_yet(work, frame)
    elif part == _PRUNE:
        pruning.render(work, frame)
    else:
        if work.document.draft:
            kind = "with errors " if work.draft else ""
            frame.answer(
                f"A text {kind}is waiting under Edit the text, and is not applied.", "note"
            )
        else:
            hint = "" if work.blank else " Click a node or a leaf to change it."
            frame.answer(_size(work) + hint)
        editor.render(work, _SIDES.get(part or "", "panel"))


def _size(work: Workspace) -> str:
    if work.blank:
        return (
            "This network is empty. Add its first variable, type its text, or make it from cases."
        )
    network = work.network
    variables = words.count(len(network.variables), "variable")
    leaves = work.remember("leaves in all", network.leaves)
    return f"This network has {variables}, with {words.leaves(leaves)} in all."


def _nothing_yet(work: Workspace, frame: Frame) -> None:
    frame.answer("This network has no variables yet, so there is nothing to check.", "note")
    if work.draft:
        say(f"The text in the editor has errors:\n{work.draft[1]}", "error")

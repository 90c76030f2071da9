"""Editing a network as text, beside its pictures."""

import streamlit as st

from engine.errors import TsarError
from engine.formats import dump_network
from explorer.controls.edit_queue import Commands
from explorer.controls.files import MAX_EDITED_CHARACTERS
from explorer.controls.graph import show_network
from explorer.controls.tree_editor_data import part_for
from explorer.controls.trees import show_tree
from explorer.controls.widgets import say, setting
from explorer.viewer.bridge import component
from explorer.viewer.bridge.assets import TEXT_EDITOR
from explorer.workspace import Workspace, building, shared
from explorer.workspace.document import Draft
from explorer.workspace.downloads import typed_yaml
from explorer.workspace.stored_documents import draft_of, read_text

_EXAMPLE = """format: 1
variables:
  Rain: [yes, no]
  Wet: [yes, no]
cpts:
  Rain: [0.2, 0.8]
  Wet:
    Rain:
      yes: [0.9, 0.1]
      no: [0.1, 0.9]
"""


def render(work: Workspace) -> None:
    document, name = work.document, work.version.source.name
    sound = "" if work.blank else work.remember("text", lambda: _text_of(work))
    if len(sound) > MAX_EDITED_CHARACTERS and not document.draft:
        say(
            "This network is too long to edit as text here. Download it, and use an editor.", "note"
        )
        return

    def is_outdated() -> bool:
        return bool(document.draft and document.draft.outdated)

    def keep(text: str) -> None:
        outdated = is_outdated()
        document.draft = None if text == sound else draft_of(text, name)._replace(outdated=outdated)

    def apply(text: str) -> None:
        outdated, document.draft = is_outdated(), None
        try:
            if text != sound:
                work.edit(read_text(text, name), "editing the text", text)
        except TsarError as error:
            document.draft = Draft(text, error, outdated)

    commands = Commands(
        work, "text", {"keep": keep, "apply": apply, "discard": lambda text: keep(sound)}
    )
    draft = document.draft
    problems = draft.error.problems if draft and draft.error else ()
    editor = {
        "text": _as_a_browser_has_it(draft.text) if draft else sound,
        "draft": draft is not None,
        "outdated": is_outdated(),
        "problems": [{"line": problem.line, "message": str(problem)} for problem in problems],
        "example": _EXAMPLE,
    }
    left, graph, tree = st.columns([42, 29, 29])
    with left:
        component.mount(TEXT_EDITOR, "text", commands.data() | {"editor": editor}, commands.hear)
    if work.blank:
        with graph:
            say("The pictures appear once a text without errors is applied.", "quiet")
        return
    with graph:
        picked = building.picked(work)
        show_network(
            work,
            work.network,
            "typed-network",
            reward=picked if picked in work.network.rewards else None,
            on_reward=lambda reward: building.pick(work, reward or work.variable),
        )
    with tree:
        at_start = work.network.dynamic and setting(
            work, shared.AT_START, st.toggle, "Slice 0's tree", False
        )
        show_tree(work, part_for(work.network, picked, at_start), picked, "typed-tree")


def _text_of(work: Workspace) -> str:
    text = work.version.text or typed_yaml(work) or dump_network(work.network)[0]
    return _as_a_browser_has_it(text)


def _as_a_browser_has_it(text: str) -> str:
    return text.replace("\r\n", "\n").replace("\r", "\n")

"""Edit: the network's picture, the panel of the picked variable, and that variable's tree.

The browser holds the pick, and is sent every panel and the trees of the nodes in view. So it can
show what a person picks at once, and their next action applies to that.
"""

from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st

from engine.formats import Reading
from explorer.controls.edit_queue import Commands
from explorer.controls.graph import clickable_network
from explorer.controls.tree_editor import Trees
from explorer.controls.widgets import literal
from explorer.drawing.picture import Picture
from explorer.viewer.bridge import component
from explorer.viewer.bridge.assets import NETWORK_EDITOR
from explorer.views.debug import editor_data
from explorer.workspace import Workspace, building, expecting, shared
from explorer.workspace.slots import Slot

_KEY = "built-network"
_TRAVELLED = Slot[str]()  # what Undo or Redo did, until it has been said
_EDITS = (
    *(building.add, building.remove, building.rename, building.add_arc, building.remove_arc),
    *(building.add_value, building.remove_value, building.rename_value, building.set_role),
    *(building.set_dynamic, building.set_label, building.set_number, building.set_note),
    *(building.set_timing, building.set_criterion, building.set_rate),
)


def render(work: Workspace, side: str) -> None:
    """`side` is what stands between the two pictures: panel, checks or probe."""
    trees = Trees(
        work,
        _KEY,
        shared.EDITED_PLACE,
        lambda: work.network,
        lambda edited, change: work.edit(Reading(edited), change),
    )
    commands = Commands(work, _KEY, trees.commands() | _commands(work), any_version=True)
    data = commands.data() | {"side": side, "copied": trees.copied}
    if work.blank:
        component.mount(NETWORK_EDITOR, _KEY, data | editor_data.BLANK, commands.hear)
    else:
        _mount(work, trees, commands, data)
    if travelled := _TRAVELLED.get(work):
        _TRAVELLED.clear(work)
        st.toast(travelled)


def _mount(work: Workspace, trees: Trees, commands: Commands, data: dict[str, Any]) -> None:
    network, name = work.network, building.picked(work)
    at_start = network.dynamic and shared.AT_START.get(work, False)
    graph = clickable_network(
        work,
        network,
        mark_variable=False,
        reward=name if name in network.rewards else None,
        on_reward=lambda _: None,
    )
    data |= {
        "pick": {"name": name, "initial": at_start},
        "graph": editor_data.graph(network, graph),
        "declared": work.remember("declared", lambda: editor_data.declared(network)),
        "checks": editor_data.checks(work) if data["side"] == "checks" else None,
    }
    probed, first = data["side"] == "probe", [(name, at_start), (name, not at_start)]
    wanted = first[: 1 + network.dynamic] + [
        (other, at_start) for other in editor_data.in_view(graph.picture) if other != name
    ]
    data |= editor_data.trees(trees, wanted, commands.held, probed)

    def picture_of(source: Any) -> Picture:
        return trees.picture(name, at_start) if source == "tree" else graph.picture

    component.mount(NETWORK_EDITOR, _KEY, data, commands.hear, picture_of)


def _commands(work: Workspace) -> dict[str, Callable[..., None]]:
    def pick(name: str, initial: bool) -> None:
        if not work.blank:
            building.pick(work, name)
            shared.AT_START.set(work, initial)

    def travel(steps: int) -> None:
        history, before = work.document.history, work.document.cursor
        building.travel(work, steps)
        if before != work.document.cursor:
            change = history[max(before, work.document.cursor)].change
            _TRAVELLED.set(work, f"{'Undid' if steps < 0 else 'Redid'} {literal(change)}")

    edits: dict[str, Callable[..., None]] = {edit.__name__: partial(edit, work) for edit in _EDITS}
    return edits | {
        "pick": pick,
        "travel": travel,
        "fetch": lambda: None,  # the answer brings more trees
        "open_cases": lambda: setattr(work, "view", "cases"),
        "open_expectations": lambda: setattr(work, "view", expecting.VIEW),
    }

"""Pruning: how much smaller can the trees be, and at what price?"""

from collections.abc import Hashable
from typing import Any

import streamlit as st

from engine import words
from engine.formats import Reading
from engine.learning.most_changed_leaves import changed_leaves
from engine.learning.pruning import Curve, Pruning
from explorer.controls import session
from explorer.controls.frame import Frame
from explorer.controls.stopping import stoppable
from explorer.controls.trees import show_tree
from explorer.controls.widgets import row, setting, table, variable_picker
from explorer.drawing.pruning_chart import tradeoff
from explorer.viewer.bridge import component
from explorer.viewer.bridge.assets import Bundle
from explorer.views.debug import pruning_effects
from explorer.wording import pruning_words
from explorer.workspace import Workspace
from explorer.workspace.slots import Slot

_TRADEOFF = Bundle("tradeoff/tradeoff.js")
_WHOLE, _ONE = "Whole network", "This tree only"
_SMALL_LOSS, _MOST_OF = 0.01, 0.95
_LEAVES_LISTED = 10
_SHOWN_BEFORE = 8  # leaves. A larger tree needs all the room for itself
_SCOPE = Slot[str]()
_POINT = Slot[tuple[Hashable, int]]()  # the curve, and the point that is picked on it
_OPENED = Slot[str]()  # the version that was last shown


def render(work: Workspace, frame: Frame) -> None:
    network, top = work.network, row()
    with top:
        variable_picker(work)
        scope = setting(
            work,
            _SCOPE,
            st.segmented_control,
            "What to prune",
            _WHOLE,
            options=[_WHOLE, _ONE],
            required=True,
            label_visibility="collapsed",
        )
    only = work.variable if scope == _ONE else None
    if only in network.decisions:
        frame.answer(f"{only} is a decision, and a policy is never pruned. Pick another variable.")
        return
    with st.container(key="pruning-progress"):
        curve = stoppable(
            work,
            ("pruning", only),
            lambda progress: Curve(network, [only] if only else None, progress=progress),
            label="Find the smaller trees",
        )
    if curve is None:
        return
    if len(curve.points) == 1:
        which = f"The tree of {only} is" if only else "Every tree that may be pruned is"
        frame.answer(f"{which} a single leaf already, so there is nothing to prune.")
        return
    owner, point = _POINT.get(work, (None, 0))
    point = point if owner == (work.version.id, only) else opening_point(curve)
    pruning = curve.at(point)
    _open_on_a_change(work, pruning)
    with top:
        st.button(
            "Apply the pruning",
            type="primary",
            disabled=pruning.trees.empty,
            on_click=session.guarded(_apply),
            args=(work, curve, only, point),
        )

    def tell(move: str = "") -> None:
        frame.answer(pruning_words.headline(pruning, only, curve.points["loss"].iloc[1], move))

    tell()
    left, right = st.columns(2)
    with right:
        _tree(work, pruning)
    with left:
        _slider(work, curve, only, point)
        effects = st.container()  # they come last, since they can take seconds
        _changed(curve, pruning)
        frame.notes(pruning.notes)
        with effects:
            move = pruning_effects.render(work, pruning, (only, point))
    tell(move)


def opening_point(curve: Curve) -> int:
    """The least loss that buys nearly all that a small loss can."""
    saved = curve.network.leaves() - curve.points["leaves"].to_numpy()
    return int(saved.searchsorted(_MOST_OF * saved[curve.point_within(_SMALL_LOSS)]))


def _open_on_a_change(work: Workspace, pruning: Pruning) -> None:
    """The first picture is of a tree that gets smaller. After that, the choice is the person's."""
    is_first, trees = _OPENED.get(work) != work.version.id, pruning.trees
    _OPENED.set(work, work.version.id)
    if is_first and len(trees) and work.variable not in trees.index:
        work.variable = str((trees["leaves_before"] - trees["leaves"]).idxmax())
        st.rerun()  # the box of variables is drawn already


def _apply(work: Workspace, curve: Curve, only: str | None, point: int) -> None:
    owner, picked = _POINT.get(work, (None, 0))  # the slider may be ahead of the page
    pruning = curve.at(picked if owner == (work.version.id, only) else point)
    if len(pruning.trees):
        work.edit(Reading(pruning.network), f"pruning {only or 'the network'}")
        work.view, work.notice = "edit", pruning_words.applied(pruning)


def _slider(work: Workspace, curve: Curve, only: str | None, point: int) -> None:
    network, owner = work.network, (work.version.id, only)

    def handle(event: dict[str, Any]) -> None:
        match event:
            case {"point": int(chosen)} if 0 <= chosen < len(curve.points):
                _POINT.set(work, (owner, chosen))

    others = network.leaves() - network.leaves([only]) if only else 0
    data = tradeoff(curve.points, others, opening_point(curve)) | {
        "id": repr(owner),
        "point": point,
        "axis": "Leaves against loss. Drag to the right for smaller trees.",
        "height": "auto",
    }
    component.mount(_TRADEOFF, "tradeoff", data, handle)


def _tree(work: Workspace, pruning: Pruning) -> None:
    name = work.variable
    before, after = (network.leaves([name]) for network in (pruning.before, pruning.network))
    size = f"from {before:,} to {words.leaves(after)}" if after < before else "unchanged"
    with st.container(key="unpruned-tree"):
        if after < before <= _SHOWN_BEFORE:
            title = f"Tree of {name}, as it is"
            show_tree(work, pruning.before, name, "old-tree", title=title, height=290)
    show_tree(work, pruning.network, name, "pruned-tree", title=f"Tree of {name}, {size}")


def _changed(curve: Curve, pruning: Pruning) -> None:
    rows = []
    for leaf in changed_leaves(curve, pruning.network, _LEAVES_LISTED).to_dict("records"):
        pairs = list(zip(leaf["before"], leaf["after"], strict=True))
        value = max(range(len(pairs)), key=lambda v: round(abs(pairs[v][1] - pairs[v][0]), 12))
        event = pruning.network.describe({leaf["variable"]: frozenset([value])})
        before, after = (words.probability(p, 3) for p in pairs[value])
        rows.append([f"{before} → {after}", f"P({event} | {leaf['context']})"])
    if rows:
        headings = ["From → to", "The leaves that change most, weighed by how often they apply"]
        table(headings, rows, "130px", prose=True)

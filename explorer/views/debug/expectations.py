"""Expectations: which hold, which are broken, and the leaves that could mend a broken one."""

import time
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import streamlit as st

from engine import words
from engine.editing.tree_edits import Place
from engine.inspection.beliefs import MAX_WORK
from engine.inspection.expectations.repairs import Repair, repairs
from engine.inspection.expectations.verdicts import Verdict, headline, verdicts
from engine.network import Network
from explorer.controls import session
from explorer.controls.frame import Frame
from explorer.controls.posteriors import at_random
from explorer.controls.stopping import stoppable
from explorer.controls.trees import show_tree
from explorer.controls.widgets import row, say
from explorer.drawing.leaves import Annotation
from explorer.drawing.trees import Spot
from explorer.viewer.bridge import component
from explorer.viewer.bridge.assets import EXPECTATIONS
from explorer.views.debug import expectation_form
from explorer.wording import expectation_words
from explorer.workspace import Workspace, expecting, links
from explorer.workspace.expecting import DRAFT, PICKED
from explorer.workspace.slots import Slot

_LISTED = 40  # repairs
_SIDE = 660
_SECONDS_PER_PAUSE = 0.02
_LEAF = Slot[Place]()  # of the picked repair
_EXPLAINED = {
    "Expectation": "Something that you know the network should say: a range, an impossibility, a "
    "comparison or a trend. It is saved with the network, and checked after every change.",
    "Trend": "It follows a variable's values as they are listed, and ties pass. Along a parent it "
    "must hold in every context of the tree.",
    "Repair": "The least change to one leaf that mends an expectation and breaks none that holds. "
    "Several leaves can often do so, and the first need not be the wrong one. Each further "
    "expectation rules some of them out.",
    "Sensitivity": "Ranks the leaves behind one answer under the present evidence.",
}


def render(work: Workspace, frame: Frame) -> None:
    network = work.network
    for term, meaning in _EXPLAINED.items():
        frame.explain(term, meaning)
    if not network.expectations:
        frame.answer(
            "This network has no expectations yet. Say what it should answer, and see which leaf "
            "disagrees."
        )
        with st.container(width=_SIDE):
            expectation_form.render(work)
        with frame.side(_SIDE):
            name = (DRAFT.get(work) or expectation_form.blank_draft(work)).variable
            show_tree(
                work, network, name if name in network.variables else work.variable, "drafted"
            )
        return
    with frame.controls:
        blank = expectation_form.blank_draft(work)
        st.button("Add an expectation", on_click=DRAFT.set, args=(work, blank))
    checked = stoppable(
        work,
        "expectations",
        lambda progress: verdicts(network, MAX_WORK, progress),
        label="Check the expectations",
    )
    if checked is None:
        frame.answer("The expectations are not checked.", "note")
        return
    kinds = {each.holds for each in checked}
    frame.answer(headline(checked), "good" if kinds == {True} else "note")
    if undecided := at_random(network):
        frame.notes([f"Unless its evidence sets them, {words.some(undecided)} go at random."])
    _list_and_tree(work, frame, checked)


def _list_and_tree(work: Workspace, frame: Frame, checked: list[Verdict]) -> None:
    network = work.network
    first_broken = next((i for i, each in enumerate(checked) if each.holds is False), 0)
    place = min(PICKED.get(work, first_broken), len(checked) - 1)
    picked, able, advice = checked[place], [], ""
    if picked.holds is False and (
        found := stoppable(
            work,
            "repairs of expectations",
            lambda progress: repairs(network, checked, MAX_WORK, progress),
            label="Look for repairs",
        )
    ):
        frame.notes(found.notes)
        able = [repair for repair in found.found if place in repair.mends]
        advice = expectation_words.how_many(network, able, found.searched)
    repair = next((each for each in able if each.place == _LEAF.get(work)), next(iter(able), None))

    def handle(event: dict[str, Any]) -> None:
        if event.get("pick") in range(len(checked)):
            PICKED.set(work, event["pick"])
            DRAFT.clear(work)
            _LEAF.clear(work)
        elif event.get("repair") in range(len(able)):
            _LEAF.set(work, able[event["repair"]].place)
            DRAFT.clear(work)

    data = {
        "rows": [_row(each, index == place) for index, each in enumerate(checked)],
        "advice": advice + (f" These are the first {_LISTED}." if able[_LISTED:] else ""),
        "repairs": [_repair_row(network, each, each is repair) for each in able[:_LISTED]],
    }
    component.mount(EXPECTATIONS, "expectations", data, handle)
    with frame.answer_row:
        remove = session.guarded(expecting.remove)
        st.button(f"Remove number {place + 1}", on_click=remove, args=(work, picked.expectation))
    with frame.side(_SIDE):
        if DRAFT.get(work):
            expectation_form.render(work)
        elif repair:
            _offer(work, repair, able)
        elif picked.expectation.variable in network.variables:
            at_start = not picked.expectation.slice_in(network.dynamic)
            part = network.first_slice if at_start else network
            show_tree(work, part, picked.expectation.variable, "expected-tree")


def _row(verdict: Verdict, picked: bool) -> dict[str, Any]:
    return {
        "status": expectation_words.TITLES[verdict.status],
        "text": str(verdict.expectation),
        "found": verdict.found,
        "note": verdict.expectation.note,
        "picked": picked,
    }


def _repair_row(network: Network, repair: Repair, picked: bool) -> dict[str, Any]:
    return {
        "leaf": repair.leaf_in_words(network),
        "change": expectation_words.change(network, repair),
        "mends": f"mends {words.some((f'#{place + 1}' for place in repair.mends), 4)}",
        "picked": picked,
    }


def _offer(work: Workspace, repair: Repair, able: Sequence[Repair]) -> None:
    """The repair's tree, with every leaf in it lit that could mend the expectation."""
    network, (variable, path, initial) = work.network, repair.place
    here = {e.place.path: e for e in able if e.place._replace(path=path) == repair.place}

    def on_pick(spot: Spot) -> None:
        if spot.path in here:
            _LEAF.set(work, here[spot.path].place)

    with row(wrap=False):
        st.button(
            "Apply", type="primary", on_click=session.guarded(expecting.mend), args=(work, repair)
        )
        change = f"{repair.leaf_in_words(network)}: {expectation_words.change(network, repair)}."
        say(change + (f" It is one of {len(able):,} that would do." if able[1:] else ""))
    show_tree(
        work,
        network.first_slice if initial else network,
        variable,
        "expected-tree",
        title=f"Slice 0's tree of {variable}" if initial else None,
        lit=sorted(here, key=lambda own: own != path),
        picked=path,
        on_pick=on_pick,
        legend=[("node lit", "could mend it"), ("node beside", "the leaf after its repair")],
        annotations={own: Annotation("now, and after", each.leaf) for own, each in here.items()},
    )


def watch(work: Workspace, frame: Frame, in_headline: bool) -> None:
    """For the other tabs: a button that counts the broken ones. Call it after all else is drawn.

    The check gives way to the next edit at any of its pauses, so editing does not wait for it.
    """
    network = work.network
    if not network.expectations:
        return
    place, due = frame.controls.empty(), time.monotonic() + _SECONDS_PER_PAUSE

    def pause(_share: float) -> None:
        nonlocal due
        if time.monotonic() > due:
            place.empty()
            due = time.monotonic() + _SECONDS_PER_PAUSE

    def check() -> tuple[list[Verdict], list[int]]:
        checked = verdicts(network, expectation_form.QUICK_WORK, pause)
        broken = [index for index, each in enumerate(checked) if each.holds is False]
        before = work.previous.reading.network if work.previous else None
        if before is None or len(before.expectations) != len(checked):
            return checked, []
        then = replace(before, expectations=tuple(before.expectations[i] for i in broken))
        earlier = verdicts(then, expectation_form.QUICK_WORK, pause)
        return checked, [i for i, each in zip(broken, earlier, strict=True) if each.holds]

    checked, newly = work.remember("expectations at a glance", check)
    broken, undecided = (sum(each.holds is kind for each in checked) for kind in (False, None))
    if newly and in_headline:
        more = f", and {len(newly) - 1:,} more" if newly[1:] else ""
        frame.answer(f"The last change broke this{more}: {checked[newly[0]].expectation}.", "note")

    def show() -> None:
        PICKED.clear(work)
        if newly:
            PICKED.set(work, newly[0])
        work.turn_to(links.BUILD, expecting.VIEW)

    if broken or undecided:
        state = "newly broken" if newly else "broken" if broken else "undecided"
        label = f"{words.count(len(newly) or broken or undecided, 'expectation')} {state}"
        place.button(label, type="primary" if newly else "secondary", on_click=show)

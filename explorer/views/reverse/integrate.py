"""Integrate evidence: the arcs turning one by one, beside what that costs and what it buys."""

from collections.abc import Hashable
from typing import Any, NamedTuple

import pandas as pd
import streamlit as st

from engine import words
from engine.errors import LimitError
from engine.reversal.arcs import Reversal
from engine.reversal.integration import Integration, integrate
from engine.simulation.plan import default_budget
from explorer.controls import session
from explorer.controls.downloads import download_menu, download_network
from explorer.controls.evidence import sensors_setting, tried_sensors
from explorer.controls.frame import Frame
from explorer.controls.graph import show_network
from explorer.controls.plots import show_charts
from explorer.controls.stopping import stoppable
from explorer.controls.widgets import literal, row, say, setting, show_error
from explorer.drawing import charts
from explorer.stepper.integration import IntegrationWalkthrough
from explorer.stepper.playhead import Playhead
from explorer.viewer.bridge import component
from explorer.viewer.bridge.assets import Bundle
from explorer.viewer.stepper import show_stepper
from explorer.viewer.stepper_data import INTEGRATION_PLAYER, FrameCache
from explorer.views.reverse.integration_gain import show_gain
from explorer.wording import narration
from explorer.workspace import Move, Workspace, linked, shared
from explorer.workspace.slots import Slot

_COSTS = Bundle("integration-costs/costs.js")
_COSTS_AS = Slot[str]()
_PLAYHEAD = Slot[tuple[Hashable, Playhead]]()  # with the integration that it is a place in
_ORDERS_CHARTED = 40
_TERMS = {
    "Evidence integration": "It reverses the arcs into the sensors, which are the variables that "
    "are observed, so that a simulation draws the others with the observations in hand.",
    "Leaves, computed and table rows": "A reversal builds two new trees. Some of their leaves are "
    "computed, and the rest keep old numbers. With tables, every row would be computed. A bar is "
    "the leaves' share of the rows.",
    "Effective sample size": "A trial that fits the observations badly gets a small weight. This "
    "is how many trials of equal weight would be worth as much as the weighted ones.",
}


class _Options(NamedTuple):
    order: str | tuple[str, ...] | None
    simplify: bool
    budget: int | None


def render(work: Workspace, frame: Frame) -> None:
    sensors = tried_sensors(work)
    with frame.controls:
        named = literal(words.some(sensors, 2)) if sensors else "none"
        with st.popover(f"Sensors: {named}", key="sensors-menu"), st.container(width=380):
            sensors_setting(work)
        menu = download_menu("download-integration")
    options = _options(work, frame)
    for term, meaning in _TERMS.items():
        frame.explain(term, meaning)
    key = "integration", tuple(sensors), options
    if not sensors:
        frame.answer(
            "Evidence integration reverses the arcs into the variables that are observed. "
            "Pick them under Sensors.",
            "note",
        )
    result = _integrated(work, key, sensors, options) if sensors else None
    if result:
        with menu:
            if menu.open:
                download_network(work, result.network)
        frame.notes([*result.notes, *[narration.weighted(result.weighted)] * bool(result.weighted)])
        frame.answer(
            narration.integrated(result), "note" if result.weighted or not result.reversals else ""
        )
    if not (result and result.reversals):
        show_network(work, work.network, "integrated", mark_variable=False)
        return
    frames = work.share(
        ("frames", key), lambda: FrameCache(IntegrationWalkthrough(result), INTEGRATION_PLAYER)
    )
    _player(work, frames, _playhead(work, (work.version.id, key)))
    with frame.side(430):
        _costs(work, result)
        show_gain(work, frame, result)


def _options(work: Workspace, frame: Frame) -> _Options:
    names = list(work.network.variables)
    how, budget = linked.ORDER.get(work, linked.ORDERS[0]), linked.BUDGET.get(work)
    first = [
        name for name in linked.FIRST.get(work, list(work.network.reversal_order)) if name in names
    ]

    def order() -> None:
        setting(
            work,
            linked.ORDER,
            st.segmented_control,
            "Order",
            how,
            options=linked.ORDERS,
            required=True,
        )
        if how == "Given":
            setting(
                work, linked.FIRST, st.multiselect, "Parents to reverse first", first, options=names
            )

    def leaf_budget() -> None:
        limits = {"min_value": 1, "max_value": linked.MAX_BUDGET, "step": 1000, "value": None}
        about = "The most leaves that the network may grow to. Arcs that would pass it stay."
        label = "Leaf budget"
        setting(
            work,
            linked.BUDGET,
            st.number_input,
            label,
            None,
            placeholder="None",
            help=about,
            **limits,
        )

    with frame.settings() as settings:
        settings.other(order, "" if how == linked.ORDERS[0] else f"Order {how}")
        settings.other(leaf_budget, f"Leaf budget {budget:,}" if budget else "")
        simplify = settings.switch(linked.SIMPLIFY, "Simplify", False, help=narration.SIMPLIFYING)
    chosen = tuple(first) if how == "Given" else "auto" if how == "Auto" else None
    return _Options(chosen, simplify, budget)


def _integrated(
    work: Workspace, key: Hashable, sensors: list[str], options: _Options
) -> Integration | None:
    network = work.network
    try:
        return stoppable(
            work,
            key,
            lambda progress: integrate(network, sensors, **options._asdict(), progress=progress),
            label="Integrate",
            shared=True,
        )
    except LimitError as error:
        show_error(error)
        fitting = min(default_budget(network), linked.MAX_BUDGET)
        st.button(
            f"Use a budget of {fitting:,} leaves", on_click=linked.BUDGET.set, args=(work, fitting)
        )
        return None


def _playhead(work: Workspace, integration: Hashable) -> Playhead:
    """At the place that the address names, unless the integration has changed since."""
    known, head = _PLAYHEAD.get(work, (integration, None))
    if known != integration:
        linked.TURNED.clear(work)
        head = None
    if head is None or head.index != linked.TURNED.get(work, 0):
        head = Playhead(index=linked.TURNED.get(work, 0))
    _PLAYHEAD.set(work, (integration, head))
    return head


@st.fragment
def _player(work: Workspace, frames: FrameCache, head: Playhead) -> None:
    def keep_place(_: object = None) -> None:
        if head.index:
            linked.TURNED.set(work, head.index)
        else:
            linked.TURNED.clear(work)

    show_stepper(frames, head, "integration", keep_place)
    keep_place()  # an address may name a place past the end
    session.update_address()


def _costs(work: Workspace, result: Integration) -> None:
    moves = tuple(Move(r.parent, r.child, r.simplified) for r in result.reversals)

    def step_through(event: dict[str, Any]) -> None:
        if (index := event.get("stepThrough", -1)) in range(len(moves)):
            work.simplify = moves[index].simplify
            work.pick_arc(moves[index][:2], moves[:index])
            shared.STEP_OF_INTEGRATION.set(work, (moves[index][:2], moves[:index]))
            work.turn_to("reverse")

    with row():
        say("What it costs", "heading")
        shown = setting(
            work,
            _COSTS_AS,
            st.segmented_control,
            "Costs as",
            "Table",
            options=["Table", "Chart", *["Orders tried"] * bool(result.tried)],
            required=True,
            label_visibility="collapsed",
        )
    if shown == "Table":
        data = {"reversals": list(map(_cost, result.reversals)), "height": "fill"}
        component.mount(_COSTS, "integration-costs", data, session.guarded(step_through))
    else:
        show_charts([_sizes(result) if shown == "Chart" else _orders(result)], "fill")


def _cost(reversal: Reversal) -> dict[str, Any]:
    sizes = {reversal.parent: reversal.parent_cpt, reversal.child: reversal.child_cpt}
    return {
        "arc": f"{reversal.parent} → {reversal.child}",
        "trees": [
            {name: f"{count:,}" for name, count in size._asdict().items()}
            | {"owner": owner, "share": size.leaves / size.rows}
            for owner, size in sizes.items()
        ],
    }


def _sizes(result: Integration) -> charts.Chart:
    rows = [
        (f"{index}. {owner}", kind, float(number))
        for index, r in enumerate(result.reversals, 1)
        for owner, size in ((r.parent, r.parent_cpt), (r.child, r.child_cpt))
        for kind, number in (("table rows", size.rows), ("tree leaves", size.leaves))
    ]
    frame = pd.DataFrame(rows, columns=["new CPT", "kind", "entries"])
    wide = frame["entries"].max() > 100 * frame["entries"].median()
    return charts.bars("Trees against tables", frame, "new CPT", "entries", "kind", log=wide)


def _orders(result: Integration) -> charts.Chart:
    tried = sorted(result.tried, key=lambda attempt: attempt.leaves)
    rows = [(" ".join(parent for parent, _ in arcs), leaves) for arcs, leaves in tried]
    frame = pd.DataFrame(rows, columns=["order", "final leaves"])
    brief = len(frame) <= _ORDERS_CHARTED and frame["order"].str.len().max() <= 24
    frame.insert(0, "rank", range(1, len(frame) + 1))
    title = f"{words.count(len(tried), 'order')} tried, best first"
    title = f"All {title}" if result.exhaustive else title
    x = "order" if brief and frame["order"].is_unique else "rank"
    return charts.bars(title, frame, x, "final leaves", labels=",")

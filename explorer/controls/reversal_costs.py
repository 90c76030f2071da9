"""What reversing each arc would take: leaves as trees, against rows as tables."""

from collections.abc import Callable
from typing import Any

from engine import words
from engine.errors import LimitError, TsarError
from engine.network import Network
from engine.reversal.arcs import Size, can_reverse, check_arc, cost, table_parents
from engine.reversal.ordering import Arc
from explorer.drawing.arc_styles import arc_look, cost_shade
from explorer.viewer.bridge import component
from explorer.viewer.bridge.assets import ARC_SHEET
from explorer.wording.options import for_app
from explorer.workspace import Workspace

_COUNTED_LEAVES = 600_000  # for one list. An arc past this is counted when it is picked
_LISTED = 1000

Costs = dict[Arc, Size | None]  # None for an arc that is too large to reverse


def show_arc_list(
    work: Workspace, key: str, on_pick: Callable[[Arc], None], height: int | str = "fill"
) -> None:
    """The arcs of `work.network`, in a list that can be sorted."""

    def handle(event: dict[str, Any]) -> None:
        if (arc := tuple(event.get("pickArc", ()))) in work.network.arcs():
            on_pick(arc)

    component.mount(ARC_SHEET, key, {"arcs": listing(work, work.arc), "height": height}, handle)


def costs_of(work: Workspace) -> Costs:
    return work.remember("costs", lambda: _count_cheapest_first(work.network))


def listing(work: Workspace, picked: Arc | None) -> dict[str, Any]:
    """For sheets.js. Arcs whose trees save most come first, and those without numbers last."""
    network, costs = work.network, costs_of(work)

    def line(arc: Arc) -> dict[str, Any]:
        known = {"arc": arc, "lit": arc == picked, "now": network.leaves(arc)}
        if size := costs.get(arc):
            return known | {
                "leaves": size.leaves,
                "rows": float(size.rows),
                "shade": cost_shade(size),
            }
        if arc in costs:
            return known | {"remark": "too large to reverse"}
        if can_reverse(network, *arc):
            return known | {"remark": "click to count"}
        return known | {"remark": "not reversible", "why": arc_look(network, *arc)[1]}

    lines = sorted(
        map(line, network.graph.edges),
        key=lambda own: own["leaves"] / own["rows"] if "rows" in own else 2,
    )
    cut = f"The first {_LISTED:,} of {len(lines):,} arcs." if len(lines) > _LISTED else ""
    return {"lines": lines[:_LISTED], "cut": cut}


def about(work: Workspace, arc: Arc) -> dict[str, Any]:
    """A sentence on the picked arc, for desk.js."""
    try:
        check_arc(work.network, *arc)
        size = work.remember(("cost", *arc), lambda: cost(work.network, *arc))
    except TsarError as error:
        return {"text": for_app(error), "reversible": False}
    if work.remembers("costs"):
        costs_of(work)[arc] = size
    text = (
        f"Reversing {arc[0]} → {arc[1]} takes {words.leaves(size.leaves)} as trees, and "
        f"{words.count(size.rows, 'row')} as tables. "
        f"The two trees have {words.leaves(work.network.leaves(arc))} now."
    )
    return {"text": text, "reversible": True}


def _count_cheapest_first(network: Network) -> Costs:
    def most_leaves(arc: Arc) -> int:
        """A bound for the child's new tree, by its table and by the trees that are grafted."""
        rows = network.rows(table_parents(network, *arc))
        grafted = network.leaves(arc[:1]) * network.leaves(arc[1:]) ** len(network.values(arc[0]))
        return min(rows, grafted) * (1 + len(network.values(arc[1])))

    bounds = {arc: most_leaves(arc) for arc in network.graph.edges if can_reverse(network, *arc)}
    costs: Costs = {}
    spent = 0
    for arc in sorted(bounds, key=bounds.__getitem__):
        if spent > _COUNTED_LEAVES:
            break
        try:
            size = costs[arc] = cost(network, *arc)
            spent += size.leaves
        except LimitError:
            costs[arc], spent = None, spent + _COUNTED_LEAVES
    return costs

"""Integrate evidence: the sequence of reversals, and trees against tables."""

import pandas as pd
import streamlit as st

from engine import words
from engine.errors import LimitError
from engine.reversal.integration import Integration, integrate
from engine.simulation.plan import default_budget
from explorer.controls.downloads import download_menu, download_network
from explorer.controls.evidence import sensors_setting
from explorer.controls.graph import show_network
from explorer.controls.plots import show_charts
from explorer.controls.stopping import stoppable
from explorer.controls.widgets import row, say, say_briefly, setting, show_error, table
from explorer.drawing import charts
from explorer.views.reverse.tabs import top_row
from explorer.wording import narration
from explorer.workspace import Move, Workspace
from explorer.workspace.slots import Slot

_SIMPLIFY, _ORDER = Slot[bool](), Slot[str]()
_FIRST = Slot[list[str]]()  # the parents to reverse first
_BUDGET = Slot[int | None]()
_ORDERS = ("Default", "Given", "Auto")
_PURPOSE = (
    "Evidence integration reverses the arcs into the sensors (the variables that are observed), so "
    "that a simulation draws the other variables with the observations in hand."
)
_MAX_BUDGET = 100_000
_ORDERS_CHARTED = 40


def render(work: Workspace) -> None:
    network, names = work.network, list(work.network.variables)
    with top_row(work):
        simplify = setting(
            work,
            _SIMPLIFY,
            st.toggle,
            "Simplify",
            False,
            key="simplify-integration",
            help=narration.SIMPLIFYING,
        )
        menu = download_menu("download-integration")
    with row(vertical_alignment="bottom"):
        sensors = sensors_setting(work)
        how = setting(
            work, _ORDER, st.segmented_control, "Order", _ORDERS[0], options=_ORDERS, required=True
        )
        order: str | tuple[str, ...] | None = "auto" if how == "Auto" else None
        if how == "Given":
            default = list(network.reversal_order)
            order = tuple(
                setting(
                    work, _FIRST, st.multiselect, "Parents to reverse first", default, options=names
                )
            )
        limits = {"min_value": 1, "max_value": _MAX_BUDGET, "step": 1000, "value": None}
        budget = setting(
            work,
            _BUDGET,
            st.number_input,
            "Leaf budget",
            None,
            placeholder="None",
            width=170,
            help="The most leaves that the network may grow to. Arcs that would pass it stay.",
            **limits,
        )
    if not sensors:
        say(f"{_PURPOSE} Pick the sensors.", "note")
        return
    try:
        result = stoppable(
            work,
            ("integration", tuple(sensors), order, simplify, budget),
            lambda progress: integrate(
                network, sensors, order=order, simplify=simplify, budget=budget, progress=progress
            ),
            label="Integrate",
            shared=True,
        )
    except LimitError as error:
        show_error(error)
        fitting = min(default_budget(network), _MAX_BUDGET)
        st.button(
            f"Use a budget of {fitting:,} leaves",
            on_click=_BUDGET.set,
            args=(work, fitting),
        )
        return
    if result is None:
        return
    with menu:
        if menu.open:
            download_network(work, result.network)
    if result.weighted:
        say(narration.weighted(result.weighted), "note")
    say_briefly(result.notes)
    if result.reversals:
        _results(work, result)
    elif not result.weighted:
        say(
            "These sensors have no unobserved parent in their own slice, so nothing needs "
            "reversing.",
            "note",
        )


def _results(work: Workspace, result: Integration) -> None:
    moves = tuple(Move(r.parent, r.child, r.simplified) for r in result.reversals)
    total = result.total
    say(
        f"{_PURPOSE}\n{words.count(len(moves), 'reversal')}: {words.leaves(total.leaves)} in all, "
        f"{total.computed:,} computed, where tables would take {total.rows:,} rows. "
        f"The sensors and their ancestors end with {words.leaves(result.final_leaves)}."
    )

    def step_through(index: int) -> None:
        work.simplify = moves[index].simplify
        work.pick_arc(moves[index][:2], moves[:index])
        work.turn_to("reverse")

    left, right = st.columns([36, 64])
    with left:
        say("The reversals, in order", "heading")
        with st.container(height=270 if len(moves) > 6 else "content", border=False):
            for index, reversal in enumerate(result.reversals):
                with row():
                    leaves, _, rows = reversal.total
                    arc = f"{index + 1}. {reversal.parent} → {reversal.child}"
                    say(f"{arc}: {words.leaves(leaves)} for {rows:,} rows")
                    st.button(
                        "Step through", key=f"step-{index}", on_click=step_through, args=(index,)
                    )
        table(narration.SIZE_HEADINGS, narration.sizes(result.reversals), "300px")
    with right:
        if result.tried:
            show_charts([_orders(result)])
        show_charts([_sizes(result)], 150)
        last = result.reversals[-1]  # a large network opens around it
        show_network(
            work,
            result.network,
            "integrated",
            title="The integrated network",
            arc=(last.child, last.parent),
            mark_variable=False,
        )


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

"""Beside the chart of draws: the picked variable's spread across trials, and the reason for it."""

import streamlit as st

from engine import words
from engine.simulation import result_details
from engine.simulation.savings.draws import Draws, Scheduled
from explorer.controls.plots import show_charts
from explorer.controls.widgets import literal, row, say
from explorer.drawing import draw_charts
from explorer.wording import schedule_words
from explorer.workspace import Workspace

_TERMS_TOLD, _READERS_NAMED, _TREES_OFFERED = 2, 3, 2


def show(work: Workspace, draws: Draws) -> None:
    name, slices = work.variable, len(draws.run.ess)
    counts, reason = result_details.draw_counts(draws.run, name), draws.scheduled.reasons[name]
    if len(counts) > 1 and slices > 1:
        show_charts([draw_charts.spread(draws.run, name)], "fill")
    else:
        say(_how_often(name, draws.by_variable[name].drawn, slices), "heading")
    say(why(draws.scheduled, name, draws.by_variable[name].all))

    def button(label: str, view: str, variable: str) -> None:
        icon, args = ":material/arrow_forward:", (work, view, variable)
        st.button(label, icon=icon, type="tertiary", on_click=_explain, args=args)

    with row(key="ways-to-trees"):
        if reason.kind == "condition":
            button("See the trees that allow it", "skipping", name)
        for reader in reason.readers[:_TREES_OFFERED]:
            if reader in work.network.variables:
                button(f"See the tree of {literal(reader)}", "graphs", reader)


def _explain(work: Workspace, view: str, variable: str) -> None:
    work.turn_to("sample-graphs", view)
    work.variable = variable


def _how_often(name: str, drawn: float, slices: int) -> str:
    if not drawn:
        return f"No trial draws {name}"
    if slices > 1:
        return f"Every trial draws {name} {words.count(round(drawn), 'time')}"
    share = "Every trial draws" if drawn == 1 else f"{draw_charts.percent(drawn)} of trials draw"
    return f"{share} {name}"


def why(scheduled: Scheduled, name: str, unobserved: float) -> str:
    """`unobserved` counts the slices that do not give the variable's value."""
    reason, network = scheduled.reasons[name], scheduled.network
    readers = words.some(reason.readers, _READERS_NAMED)
    if not unobserved:
        return f"{name} is given, so it is not drawn."
    if reason.kind == "condition":
        when = schedule_words.when(network, reason.condition, _TERMS_TOLD)
        return f"{name} is skipped {when}. Then no tree needs it."
    kept = f"{name} cannot be skipped"
    return {
        "irrelevant": f"No path of arcs leads from {name} to what is of interest or observed.",
        "policy": f"Only the trees of actions that the policy never takes read {name}.",
        "of interest": f"{name} is of interest, so it is never skipped.",
        "observed": f"{name} is drawn in the slices that do not observe it, since one schedule "
        "serves them all.",
        "own past": f"{kept}: every branch of its own tree reads its last value.",
        "always read": f"{kept}: {readers} always reads it.",
        "may be read": f"{kept}: the next slice's {readers} may read it, and this slice cannot "
        "tell.",
        "read by several": f"{kept}: in every context, one of {readers} reads it.",
        "known too late": f"{kept}: whether {readers} will read it depends on values that are "
        "not sure to be drawn before it.",
    }[reason.kind]

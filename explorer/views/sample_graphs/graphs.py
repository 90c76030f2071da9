"""Graphs: which variables matter at all, and what must be known to draw the picked one."""

import streamlit as st

from engine import words
from engine.relevance.sample_graphs import sample_graph
from engine.relevance.variables import relevant_variables
from explorer.controls.graph import show_network
from explorer.controls.trees import show_tree
from explorer.controls.widgets import say
from explorer.drawing.sample_graphs import sample_graph_picture
from explorer.lessons.variable_uses import readers_of
from explorer.viewer.bridge import component
from explorer.views.sample_graphs.current_schedule import Study
from explorer.workspace import Workspace

_KEPT_IN_VIEW = 3  # of the irrelevant variables, where only a part of the network is drawn
_READERS_NAMED = 12
_GRAPH_HEIGHT = 200


def render(work: Workspace, study: Study) -> None:
    network, plan, name = study.network, study.plan, work.variable
    graph = sample_graph(network, name)
    left, right = st.columns([52, 48])
    with left:
        say(f"{_relevance(study)} {_verdict(work, study)}")
        also = plan.irrelevant[:_KEPT_IN_VIEW]
        key = [("node dim", "not relevant")] if also else []
        show_network(work, network, "relevant", dim=plan.irrelevant, also=also, legend=key)
    with right:
        say(
            f"The sample graph of {name} says what must be known to draw it. To make it, rub "
            "out the tree's numbers and join the subtrees that look alike. It has "
            f"{words.count(len(graph.tests), 'split')}. On a branch labelled “any”, the value is "
            "needed, but every value leads the same way."
        )
        say(work.share(("readers", study.key, name), lambda: _readers(study, name)))
        component.show(sample_graph_picture(network, graph), "sample-graph", _GRAPH_HEIGHT)
        show_tree(work, network, name, "sampled")


def _readers(study: Study, name: str) -> str:
    titles = [reader.title for reader in readers_of(study.network, study.plan, name)]
    if not titles:
        return f"{name} has no reader: no tree that matters splits on it."
    listed = words.some(titles, _READERS_NAMED)
    return f"A reader of {name} is a tree that splits on it. Here: {listed}."


def _relevance(study: Study) -> str:
    plan = study.plan
    decided = study.evidence.decided
    goals = {
        "what is of interest": [name for name in plan.interest if name not in plan.sensors],
        "what is observed": [name for name in plan.sensors if name not in decided],
        "decisions already made": [name for name in plan.sensors if name in decided],
        "the rewards": plan.rewards,
    }
    targets = [f"{kind} ({words.some(names, 4)})" for kind, names in goals.items() if names]
    when = ", in this slice or a later one" if study.network.dynamic else ""
    return (
        f"A variable is relevant if arcs lead from it to a target{when}. "
        f"The targets are {words.listing(targets)}."
    )


def _verdict(work: Workspace, study: Study) -> str:
    plan = study.plan
    if not plan.irrelevant:
        return "Every variable here is relevant."
    verdict = f"What is not relevant is dimmed, and never drawn: {words.some(plan.irrelevant, 8)}."
    before = relevant_variables(work.network, plan.sensors)
    freed = [name for name in plan.irrelevant if name in before]
    if freed and study.settings.integrate and not work.network.decisions:
        verdict += (
            f" Arcs did lead from {words.some(freed, 4)} to a sensor, but evidence integration "
            "has turned them round, so a trial's weight no longer needs "
            f"{words.some(freed, 4)}."
        )
    return verdict

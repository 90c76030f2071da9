"""Graphs: what must be known to draw a variable, and which variables matter at all."""

import streamlit as st

from engine import words
from engine.relevance.sample_graphs import SampleGraph, sample_graph
from engine.relevance.variables import relevant_variables
from explorer.controls import session
from explorer.controls.frame import Frame
from explorer.controls.graph import show_network
from explorer.controls.trees import show_tree
from explorer.controls.widgets import bound, say, setting
from explorer.drawing.sample_graphs import all_graphs_picture, sample_graph_picture
from explorer.lessons.variable_uses import named, readers_of
from explorer.viewer.bridge import component
from explorer.views.sample_graphs.current_schedule import Study
from explorer.workspace import Workspace
from explorer.workspace.slots import Slot

ALL = "all-graphs"  # as a link names it
_KEPT_IN_VIEW = 3  # of the irrelevant variables, where only a part of the network is drawn
_NAMED, _LETTERS_NAMED = 4, 40  # more names are given while they are short
_BESIDE, _TREE, _NETWORK = Slot[str](), "Its tree", "Relevant variables"
_TERMS = {
    "Sample graph": "It says what must be known to draw a variable. To make it, rub out the "
    "tree's numbers and join the subtrees that look alike.",
    "Any": "On a branch with this label the value is needed, but every value leads the same way.",
    "Reader": "A reader of a variable is a tree that splits on it.",
}


def telling_variable(study: Study, picked: str) -> str:
    """The picked one, unless its graph is a bare chain and another's has a choice of ways."""

    def forks(name: str) -> int:
        return sum(len(test.edges) > 1 for test in sample_graph(study.network, name).tests.values())

    def shows(name: str) -> tuple[bool, bool]:
        return forks(name) > 0, bool(study.network.parents(name))

    return max([picked, *study.plan.order], key=shows)


def render(work: Workspace, frame: Frame, study: Study) -> None:
    network, name, together = study.network, work.variable, work.view == ALL
    with frame.controls:
        bound(st.toggle, "All graphs", together, lambda on: _turn(work, ALL if on else "graphs"))
    for term, meaning in _TERMS.items():
        frame.explain(term, meaning)
    frame.explain("Relevant", _relevance(study))
    if together:
        _show_all(work, frame, study)
        return
    graph = sample_graph(network, name)
    readers = work.share(("readers", study.key, name), lambda: _readers(study, name))
    frame.answer(f"{_needs(graph)} {readers}")
    picture = sample_graph_picture(network, graph, large=True)
    picture.legend = _legend(study, graph)
    component.show(picture, "sample-graph")
    say(_verdict(work, study), "quiet")
    with frame.side(520):
        _show_source(work, study)


def _legend(study: Study, graph: SampleGraph) -> list[tuple[str, str]]:
    previous = {study.network.is_previous(test.variable) for test in graph.tests.values()}
    looks = {
        False: ("node test", "a value that is needed"),
        True: ("node test previous", "a value needed from the previous slice"),
    }
    return [*(looks[each] for each in sorted(previous)), ("node leaf", "enough is known")]


def open_on_the_network(work: Workspace) -> None:
    _BESIDE.set(work, _NETWORK)


def _show_source(work: Workspace, study: Study) -> None:
    """The tree that the graph is made from, or the network with the irrelevant dimmed."""
    network, name = study.network, work.variable
    options = {"options": [_TREE, _NETWORK], "required": True, "label_visibility": "collapsed"}
    if setting(work, _BESIDE, st.segmented_control, "Beside it", _TREE, **options) == _TREE:
        changed = study.integrated and network.parents(name) != work.network.parents(name)
        title = f"Tree of {name}, after evidence integration" if changed else None
        show_tree(work, network, name, "sampled", title=title)
    else:
        also = study.plan.irrelevant[:_KEPT_IN_VIEW]
        key = [("node dim", "not relevant")] if also else []
        show_network(work, network, "relevant", dim=study.plan.irrelevant, also=also, legend=key)


def _turn(work: Workspace, view: str) -> None:
    work.view = view


def _show_all(work: Workspace, frame: Frame, study: Study) -> None:
    def open_graph(name: str) -> None:
        work.variable, work.view = name, "graphs"

    names = [name for name in study.network.variables if name in study.plan.order]
    graphs = work.share(
        ("all graphs", study.key),
        lambda: [sample_graph(study.network, name) for name in (*names, *study.plan.rewards)],
    )
    splits = words.count(sum(len(graph.tests) for graph in graphs), "split")
    frame.answer(
        f"The relevant variables have {words.count(len(graphs), 'sample graph')}, with {splits} in "
        f"all. The splits on {work.variable} are marked. Click a graph's end to see it alone."
    )
    picture = all_graphs_picture(study.network, graphs, work.variable)
    component.show(picture, "all-graphs", on_click=session.guarded(open_graph))
    if study.plan.irrelevant:
        say(_verdict(work, study), "quiet")


def _needs(graph: SampleGraph) -> str:
    name = graph.variable
    tested = list(dict.fromkeys(test.variable for test in reversed(list(graph.tests.values()))))
    spared = [n for n in tested if next(graph.routes(n, needing=False), None) is not None]
    always = [n for n in tested if n not in spared]
    if not tested:
        return f"{name} can be drawn without knowing anything."
    if not spared:
        return f"To draw {name} we always need {_listed(always)}."
    return (
        f"To draw {name} we always need {_listed(always)}, but "
        f"{_listed(spared)} only on some paths."
    )


def _listed(names: list[str]) -> str:
    short = len(", ".join(names)) <= _LETTERS_NAMED
    return words.listing(names) if short else words.some(names, _NAMED)


def _readers(study: Study, name: str) -> str:
    if readers := readers_of(study.network, study.plan, name):
        return f"{name} is read by {named(readers)}."
    return f"No relevant variable reads {name}."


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
    verdict = f"Not relevant, and so never drawn: {words.some(plan.irrelevant, 8)}."
    before = relevant_variables(work.network, plan.sensors)
    freed = [name for name in plan.irrelevant if name in before]
    if freed and study.integrated and not work.network.decisions:
        verdict += (
            f" Arcs did lead from {words.some(freed, 4)} to a sensor, but evidence integration "
            "has turned them round, so a trial's weight no longer needs "
            f"{words.some(freed, 4)}."
        )
    return verdict

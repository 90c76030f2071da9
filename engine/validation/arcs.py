"""Declared arcs: which slice each belongs to, and what makes them valid."""

from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter

from engine.declaration import Arcs, Declaration
from engine.errors import Problem, suggestion
from engine.graphs import cycle_in, reached
from engine.notes import Kind
from engine.trees import tested


def later_arcs(network: Declaration) -> Arcs:
    """Those of every slice after slice 0, where a decision that is made once needs none."""
    if not network.once:
        return network.declared_arcs
    arcs = network.declared_arcs.items()
    return {child: parents for child, parents in arcs if not network.is_decided_once(child)}


def first_arcs(network: Declaration) -> Arcs:
    """Those of slice 0. A tree of its own there has arcs of its own, but a policy has not."""
    own_trees = {*(network.initial or ()), *network.initial_rewards} - set(network.decisions)
    shared = {
        child: tuple(parent for parent in parents if parent in network.variables)
        for child, parents in network.declared_arcs.items()
        if child not in own_trees
    }
    return {**shared, **network.initial_arcs}


def tested_parents(network: Declaration, initial: bool) -> Arcs:
    trees = {**network.cpts, **(network.initial or {})} if initial else network.cpts
    return {name: tested(tree) for name, tree in trees.items()}


def without_cycles(network: Declaration, arcs: Arcs, used: Arcs) -> Arcs:
    """The arcs that close no cycle with the `used` ones. Those into decisions give way last."""
    parents = _joined(used, arcs)
    ancestors = reached(parents, (parent for names in arcs.values() for parent in names))
    if ancestors.isdisjoint(arcs):
        return arcs
    try:
        TopologicalSorter({name: parents.get(name, ()) for name in ancestors}).prepare()
    except CycleError:
        kept, parents = {}, dict(used)
        for child in sorted(arcs, key=lambda name: name not in network.decisions):
            kept[child] = tuple(p for p in arcs[child] if child not in reached(parents, [p]))
            parents[child] = (*parents.get(child, ()), *kept[child])
        return {child: kept[child] for child in arcs}
    return arcs


def arc_fault(network: Declaration, parent: str, initial: bool) -> tuple[str, str] | None:
    """Why no arc can start at `parent`, and the remedy."""
    if parent in network.rewards:
        return "a reward has no children", "Remove the arc."
    if network.base(parent) not in network.variables:
        return "there is no such variable", suggestion(network.base(parent), network.variables)
    if network.is_previous(parent) and not network.dynamic:
        return "a static network has no previous slice", "Remove the arc."
    if network.is_previous(parent) and initial:
        return "slice 0 has no previous slice", "Remove the arc."
    return None


def arc_problems(network: Declaration) -> Iterator[Problem]:
    nodes = {**network.variables, **network.rewards}
    if network.initial_arcs and not network.dynamic:
        cause = "A static network has no `initial_arcs`."
        yield Problem(cause, "List them under `arcs`.", kind="initial_arcs")
    for initial, arcs in ((False, network.declared_arcs), (True, network.initial_arcs)):
        kind: Kind = "initial_arcs" if initial else "arcs"
        for child, parents in arcs.items():
            if child not in nodes:
                cause = f"Unknown variable {child} under {kind}."
                yield Problem(cause, suggestion(child, nodes), variable=child, kind=kind)
            for parent in parents:
                if fault := arc_fault(network, parent, initial or child in network.once):
                    cause = f"{child} cannot have an arc from {parent}: {fault[0]}."
                    yield Problem(cause, fault[1], variable=child, kind=kind)
        if arcs:
            yield from _cycle_problems(network, arcs if initial else later_arcs(network), kind)


def _cycle_problems(network: Declaration, arcs: Arcs, kind: Kind) -> Iterator[Problem]:
    used = tested_parents(network, initial=kind == "initial_arcs")
    names = cycle_in(_joined(used, arcs))
    if names and not cycle_in(used):  # which is reported with the trees
        steps = zip(names, [*names[1:], names[0]], strict=True)
        parent, child = next((p, c) for p, c in steps if p not in used.get(c, ()))
        cause = f"The arcs form a cycle: {' -> '.join([*names, names[0]])}."
        remedy = f"Remove one, such as the arc from {parent} to {child}."
        yield Problem(cause, remedy, variable=child, kind=kind)


def _joined(used: Arcs, arcs: Arcs) -> dict[str, tuple[str, ...]]:
    return {**used, **{child: (*used.get(child, ()), *names) for child, names in arcs.items()}}

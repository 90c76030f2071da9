"""The arcs that a network declares, beyond those that its trees test."""

from dataclasses import replace

from engine.network import Network
from engine.policies import known_at

Arc = tuple[str, str]  # parent and child


def unused_arcs(network: Network) -> list[Arc]:
    """The arcs that no split tests, other than those into decisions."""
    arcs = network.declared_arcs.items()
    return [(p, child) for child, names in arcs if child not in network.decisions for p in names]


def information_arcs(network: Network) -> list[Arc]:
    """The arcs into decisions, which say what is known when each is made."""
    return [(known, name) for name in network.decisions for known in known_at(network, name)]


def keeping_arcs(before: Network, after: Network) -> Network:
    """`after`, in which every arc of `before` stays, even if its last split is gone.

    A policy makes no arcs, so the decisions are left as they are. An arc that would close a
    cycle, or that has lost an end, does not stay.
    """
    arcs = _with_lost(before, after)
    if after.dynamic and before.dynamic:
        own_trees = {*(after.initial or ()), *after.initial_rewards} - set(after.decisions)
        at_start = _with_lost(before.first_slice, after.first_slice).items()
        first = {child: parents for child, parents in at_start if child in own_trees}
        after = replace(after, initial_arcs={**after.initial_arcs, **first}) if first else after
    return after if arcs == after.declared_arcs else replace(after, declared_arcs=arcs)


def dropped_arcs(before: Network, after: Network) -> list[str]:
    """A sentence on each declared arc that a reversal had to drop."""
    parts = [(before, after), (before.first_slice, after.first_slice)]
    notes = []
    for old, new in parts:
        for child, parents in old.declared_arcs.items():
            if child not in new.variables:
                continue
            kept = {*new.declared_parents(child), *new.declared_arcs.get(child, ())}
            for parent in (name for name in parents if name in new.variables and name not in kept):
                arc, result = "unused arc", ""
                if child in old.decisions:
                    arc, result = "arc", f" So {child} is decided without knowing {parent}."
                notes.append(
                    f"The {arc} from {parent} to {child} would close a cycle, "
                    f"and was dropped.{result}"
                )
    return list(dict.fromkeys(notes))


def _with_lost(before: Network, after: Network) -> dict[str, tuple[str, ...]]:
    """The declared arcs of `after`, with those that only `before` has."""
    arcs = dict(after.declared_arcs)
    for child in (*before.variables, *before.rewards):
        if child in after.decisions or not (child in after.variables or child in after.rewards):
            continue
        lost = set(before.declared_parents(child)).difference(after.declared_parents(child))
        for parent in sorted(lost):
            if after.is_previous(parent):
                fits = after.dynamic and after.base(parent) in after.variables
                fits = fits and child not in after.once
            else:
                fits = parent not in after.descendants([child], arcs)
            if fits:
                arcs[child] = (*arcs.get(child, ()), parent)
    return arcs

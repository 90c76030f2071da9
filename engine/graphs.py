"""Reachability, paths and cycles in a directed graph, given as each name's links."""

from collections.abc import Iterable, Mapping
from graphlib import CycleError, TopologicalSorter

Links = Mapping[str, Iterable[str]]


def reached(links: Links, start: Iterable[str]) -> set[str]:
    """These names, and all that following the links leads to."""
    found = set(start)
    pending = list(found)
    while pending:
        fresh = set(links.get(pending.pop(), ())) - found
        found |= fresh
        pending += fresh
    return found


def cycle_in(parents: Links) -> list[str]:
    try:
        TopologicalSorter(parents).prepare()
    except CycleError:
        import networkx as nx  # slow to import, so a sound network does without it

        arcs = [(parent, child) for child, names in parents.items() for parent in names]
        return [arc[0] for arc in nx.find_cycle(nx.DiGraph(arcs))]
    return []

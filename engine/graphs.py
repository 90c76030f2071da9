"""Reachability, paths and cycles in a directed graph, given as each name's links."""

from collections import deque
from collections.abc import Callable, Iterable, Mapping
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


def other_path(parents_of: Callable[[str], Iterable[str]], parent: str, child: str) -> list[str]:
    """A shortest path from parent to child, other than their own arc. Empty if there is none."""
    leads_to = {name: child for name in parents_of(child) if name != parent}
    pending = deque(leads_to)
    while pending and parent not in leads_to:
        below = pending.popleft()
        for name in parents_of(below):
            if name not in leads_to:
                leads_to[name] = below
                pending.append(name)
    path = [parent] if parent in leads_to else []
    while path and path[-1] != child:
        path.append(leads_to[path[-1]])
    return path


def cycle_in(parents: Links) -> list[str]:
    try:
        TopologicalSorter(parents).prepare()
    except CycleError:
        import networkx as nx  # slow to import, so a sound network does without it

        arcs = [(parent, child) for child, names in parents.items() for parent in names]
        return [arc[0] for arc in nx.find_cycle(nx.DiGraph(arcs))]
    return []

"""The arcs that a file declares, as a network holds them."""

from collections.abc import Collection, Iterable, Mapping
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise

from engine.errors import Problem
from engine.formats.reading import LEFT_OUT
from engine.trees import Tree, tested
from engine.words import some

Arcs = dict[str, tuple[str, ...]]  # parents, by child


def declared_arcs(
    parents: Mapping[str, Iterable[str]],
    trees: Mapping[str, Tree],
    decisions: Collection[str],
    notes: list[Problem],
) -> Arcs:
    """All that each decision knows, and for any other node the parents that its tree passes by.

    An arc that no tree tests is left out, with a note, if it would close a cycle.
    """
    used = {name: tuple(tested(tree)) for name, tree in trees.items()}
    unused = {
        name: [parent for parent in dict.fromkeys(names) if parent not in used.get(name, ())]
        for name, names in parents.items()
        if name in trees or name in decisions
    }
    if any(unused.values()) and (dropped := _break_cycles(used, unused, decisions)):
        cause = f"These arcs are left out, since each would close a cycle: {some(dropped)}."
        notes.append(Problem(cause, kind=LEFT_OUT))
    arcs = {name: tuple(names) for name, names in unused.items() if names}
    for name in decisions:
        known = (*used.get(name, ()), *unused.get(name, ()))
        arcs[name] = tuple(dict.fromkeys(p for p in (*parents.get(name, ()), *known) if p in known))
    return arcs


def _break_cycles(
    used: Arcs, unused: dict[str, list[str]], decisions: Collection[str]
) -> list[str]:
    dropped: list[str] = []
    while True:
        graph = {name: (*used.get(name, ()), *unused.get(name, ())) for name in (*used, *unused)}
        try:
            TopologicalSorter(graph).prepare()
        except CycleError as error:
            spare = [arc for arc in pairwise(error.args[1]) if arc[0] in unused.get(arc[1], ())]
        else:
            return dropped
        if not spare:  # the trees' own cycle, which validation reports
            unused.clear()
            return dropped
        parent, child = min(spare, key=lambda arc: arc[1] in decisions)
        unused[child].remove(parent)
        dropped.append(f"{parent} -> {child}")

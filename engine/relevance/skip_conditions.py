"""Phase 3: the contexts in which a value is read, and the condition under which it is not.

A condition is an OR of contexts. Contexts are seen from the slice of the variable in question:
a plain name is in that slice, and a primed one in the slice before.
"""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from itertools import product
from typing import NamedTuple, Self, TypeAlias

import numpy as np
from numpy.typing import NDArray

from engine.network import Network
from engine.relevance.sample_graphs import DRAW, SampleGraph
from engine.trees import Context, Leaf, Tree, joined_split, walk

Condition: TypeAlias = tuple[Context, ...]
SKIP, KEEP = Leaf((1,)), Leaf((0,))
# A condition reads the shallowest variables that fit this many cells. Leaving others out is safe.
MAX_CONDITION_CELLS = 4096


class NamedContext(dict[str, frozenset[int]]):
    """A context that prints with the names of its values, and not their positions."""

    _words: str | None = None

    @classmethod
    def of(cls, context: Context, network: Network) -> Self:
        named = cls(context)
        named._words = network.describe(context) or "always"
        return named

    def __repr__(self) -> str:
        return f"<{self._words}>" if self._words else super().__repr__()


class Read(NamedTuple):
    """One way in which a variable's value is asked for."""

    reader: str
    role: str  # "next slice", "same slice" or "condition"
    context: Context


def reads_in(graph: SampleGraph) -> Iterator[tuple[str, Context]]:
    """Each tested name, with the context of each path that reaches the test."""
    seen = set()
    pending: list[tuple[int, Context]] = [(graph.root, {})]
    while pending:
        number, context = pending.pop()
        key = number, frozenset(context.items())
        if number == DRAW or key in seen:
            continue
        seen.add(key)
        name, edges = graph.tests[number]
        yield name, context
        for edge in reversed(edges):
            below = both(context, {name: frozenset(edge.values)}) if len(edges) > 1 else context
            if below is not None:
                pending.append((edge.target, below))


def both(one: Context, other: Context) -> Context | None:
    """The two contexts at once, or None if they contradict each other."""
    joined = {**one, **{name: values & one.get(name, values) for name, values in other.items()}}
    return joined if all(joined.values()) else None


def holds(context: Context, values: Mapping[str, int]) -> bool:
    return all(values.get(name) in allowed for name, allowed in context.items())


def may_hold(context: Context, values: Mapping[str, int]) -> bool:
    return all(values[name] in allowed for name, allowed in context.items() if name in values)


class Unread(NamedTuple):
    """A truth table over `names`: true where no read can happen, whatever the other values."""

    names: tuple[str, ...]
    table: NDArray[np.bool_]


def unread(network: Network, reads: Sequence[Read], usable: Callable[[str], bool]) -> Unread:
    depth: dict[str, int] = {}
    for read in reads:
        for position, name in enumerate(read.context):
            depth[name] = min(position, depth.get(name, position))
    names: list[str] = []
    for name in filter(usable, sorted(depth, key=depth.__getitem__)):
        if network.rows([*names, name]) <= MAX_CONDITION_CELLS:
            names.append(name)
    sizes = [len(network.values(name)) for name in names]
    table = np.ones(sizes, dtype=bool)
    for box in {tuple(map(read.context.get, names)) for read in reads}:
        sides: list[Collection[int | slice]] = [values or [slice(None)] for values in box]
        for corner in product(*sides):
            table[corner] = False
    return Unread(tuple(names), table)


def decide(
    network: Network,
    found: Unread,
    settled: Mapping[str, Condition],
    usable: Callable[[str], bool],
) -> Tree:
    """The table as a tree of SKIP and KEEP, which tests a variable only where it was drawn.

    `settled` holds the conditions under which other variables are already known to be skipped.
    """
    work = 0

    def next_test(names: Iterable[str], context: Context) -> str | None:
        for name in names:
            risks = [term for term in settled.get(name, ()) if both(context, term) is not None]
            if not risks:
                return name
            # It may have been skipped, so first ask what would have skipped it.
            guards = (g for term in risks for g in term if g not in context and usable(g))
            if guard := next_test(dict.fromkeys(guards), context):
                return guard
        return None

    def build(table: NDArray[np.bool_], context: Context) -> Tree:
        nonlocal work
        work += 1
        name = None
        if table.any() and work < 2 * MAX_CONDITION_CELLS:
            name = next_test((n for i, n in enumerate(found.names) if _matters(table, i)), context)
        if name is None:
            return SKIP if table.all() else KEEP
        branches = []
        for value in range(len(network.values(name))):
            part = table.take([value], found.names.index(name)) if name in found.names else table
            branches.append(build(part, {**context, name: frozenset({value})}))
        return joined_split(name, branches)

    return build(found.table, {})


def paths_to(rule: Tree, outcome: Leaf) -> Condition:
    return tuple(context for _, node, context in walk(rule) if node == outcome)


def chance(found: Unread, marginals: Mapping[str, Collection[float]]) -> float:
    """How often the table is true, were its variables independent."""
    table = found.table.astype(float)
    for name in reversed(found.names):
        table = table @ np.array(marginals[name])
    return float(table)


def _matters(table: NDArray[np.bool_], axis: int) -> bool:
    return bool((table.any(axis) != table.all(axis)).any())

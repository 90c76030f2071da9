"""Growing a tree over weighted rows, by the best split of one parent's values into two groups.

Pruning grows over the rows of a table, each weighed by its probability, and fitting over counts of
cases. Both grow too far, and then cut back (Breiman, Friedman, Olshen and Stone, 1984).
"""

from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cache
from heapq import heappop, heappush
from itertools import count
from typing import NamedTuple

import numpy as np

from engine import limits
from engine.arguments import Progress
from engine.cases.sequences import Index
from engine.learning.families import Values, summed_by
from engine.tables import Table
from engine.trees import Leaf, Tree, grouped_split

_ALL_GROUPINGS_UP_TO = 8  # values
_MAX_DEPTH = limits.MAX_TREE_DEPTH // 2


@dataclass(eq=False)
class Node:
    rows: Index
    counts: Table  # by value, summed over its rows
    parent: str = ""  # that it splits on, if it has children
    route: tuple[int, ...] = ()
    children: "list[Node]" = field(default_factory=list)
    choices: float = 1  # the splits among which this one was picked

    def below(self) -> "Iterator[Node]":
        """Children before their parents, and itself last."""
        for child in self.children:
            yield from child.below()
        yield self


class Rows(NamedTuple):
    parents: Sequence[str]
    sizes: Sequence[int]
    values: Values  # by row and parent
    counts: Table  # by row and value of the variable
    ordered: Collection[str] = ()  # parents that are split only at a threshold


class _Split(NamedTuple):
    gain: float
    axis: int
    route: Index
    choices: float


def fit_of(counts: Table) -> Table:
    """The log-likelihood of counts, along the last axis, under their own shares."""
    shares = counts / np.maximum(counts.sum(axis=-1, keepdims=True), 1e-300)
    return np.asarray((counts * np.log(np.maximum(shares, 1e-300))).sum(axis=-1))


def grow(rows: Rows, most_leaves: int, least_gain: float, progress: Progress) -> Node:
    """The best split first. A node stays whole if no tree below it could gain `least_gain`."""
    queue: list[tuple[float, int, int, Node, _Split]] = []
    numbers, own_fits = count(), fit_of(rows.counts)

    def made(members: Index, depth: int) -> Node:
        node = Node(members, rows.counts[members].sum(axis=0))
        if len(members) > 1 and depth < _MAX_DEPTH:
            fit = float(fit_of(node.counts))
            is_mixed = own_fits[members].sum() - fit > least_gain + 1e-13 * node.counts.sum()
            if is_mixed and (best := _best_split(rows, members, fit)):
                heappush(queue, (-best.gain, next(numbers), depth, node, best))
        return node

    root = made(np.flatnonzero(rows.counts.sum(axis=1) > 0), 0)
    for _ in range(most_leaves - 1):
        if not queue:
            break
        _, _, depth, node, best = heappop(queue)
        sides = best.route[rows.values[node.rows, best.axis]]
        node.parent, node.route = rows.parents[best.axis], tuple(best.route.tolist())
        node.children = [made(node.rows[sides == side], depth + 1) for side in (0, 1)]
        node.choices = best.choices
        progress(0)
    return root


def _best_split(rows: Rows, members: Index, fit: float) -> _Split | None:
    counts, values = rows.counts[members], rows.values[members]
    options, sides = [], []
    for axis in np.flatnonzero((values != values[0]).any(axis=0)).tolist():
        by_value = summed_by(values[:, axis], counts, rows.sizes[axis])
        live = np.flatnonzero(by_value.any(axis=1))
        groupings = _groupings(by_value[live], rows.parents[axis] in rows.ordered)
        options.append((axis, live, groupings))
        sides.append([(1 - groupings) @ by_value[live], groupings @ by_value[live]])
    if not options:
        return None
    both = np.concatenate(sides, axis=1)
    gains = fit_of(both).sum(axis=0) - fit
    ends = np.cumsum([len(groupings) for _, _, groupings in options])
    best = int(gains.argmax())
    option = int(np.searchsorted(ends, best, side="right"))
    axis, live, groupings = options[option]
    grouping = groupings[best - ends[option]].astype(np.intp)
    if rows.parents[axis] in rows.ordered:  # a value with no rows goes with its neighbour
        route = grouping[np.searchsorted(live, np.arange(rows.sizes[axis])).clip(max=len(live) - 1)]
        choices = len(groupings) * 1.0
    else:
        route = np.full(rows.sizes[axis], both[:, best].sum(axis=1).argmax())
        route[live] = grouping
        choices = 2.0 ** min(len(live) - 1, 1000) - 1
    return _Split(float(gains[best]), axis, route, len(options) * choices)


def _groupings(by_value: Table, is_ordered: bool) -> Table:
    """A row for each way to part the values that is worth trying, with 1 for one side."""
    size = len(by_value)
    if not is_ordered and size <= _ALL_GROUPINGS_UP_TO:
        return _every_grouping(size)
    thresholds = 1 - np.tri(size - 1, size)
    if is_ordered:
        return thresholds
    # Values that are alike lie close together along the axis on which they differ most.
    weights = by_value.sum(axis=1, keepdims=True)
    points = np.sqrt(by_value / weights)
    points -= (weights * points).sum(axis=0) / weights.sum()
    axis = np.linalg.svd(points * np.sqrt(weights), full_matrices=False)[2][0]
    ranks = np.argsort(np.argsort(points @ axis, kind="stable"))
    return np.vstack([thresholds, thresholds[:, ranks], np.eye(size)])


@cache
def _every_grouping(size: int) -> Table:
    return (np.arange(2, 2**size, 2)[:, None] >> np.arange(size) & 1).astype(float)


def as_tree(node: Node, cut: Collection[Node], leaf_at: Callable[[Node], Leaf]) -> Tree:
    """Down to the nodes in `cut`. Splits on one parent that follow each other become one."""
    if node in cut or not node.children:
        return leaf_at(node)
    groups: dict[Node, list[int]] = {}
    for value in range(len(node.route)):
        end = node
        while end.children and end not in cut and end.parent == node.parent:
            end = end.children[end.route[value]]
        groups.setdefault(end, []).append(value)
    branches = [(values, as_tree(end, cut, leaf_at)) for end, values in groups.items()]
    return grouped_split(node.parent, branches)

"""Ever smaller versions of one tree, each with the least loss that was found for its size.

There are two sources: the tree itself, and one that is grown afresh over the rows of its table.
Each is cut back by its weakest link first, which is cost-complexity pruning.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count
from typing import NamedTuple

import numpy as np

from engine.arguments import Progress
from engine.inference.slice_potentials import leaf_array
from engine.learning.families import a_row_per_leaf, every_row, leaf_numbers, table_as_tree
from engine.learning.tree_growing import Node, Rows, as_tree, grow
from engine.network import Network
from engine.tables import Table
from engine.trees import Leaf, Split, Tree
from engine.trees.grafting import leaves_of

MAX_REGROWN_ROWS = 2**15  # a tree with a larger table is only cut back


class _Cut(NamedTuple):
    """Makes a node a leaf, after all the cuts that come before it."""

    node: Node
    saved: int  # leaves
    losses: Table  # added: first by the guiding weights, and then by each of the others

    @property
    def price(self) -> float:
        return float(self.losses[0]) / self.saved


@dataclass(frozen=True, eq=False)
class Version:
    leaves: int
    losses: Table  # as in a cut
    root: Node | None = None  # None for the tree as it is
    cuts: list[_Cut] | None = None
    done: int = 0  # of the cuts


def layout_of(network: Network, variable: str) -> Tree:
    """A tree with a leaf for each row that pruning tells apart."""
    parents = network.parents(variable)
    if network.rows(parents) > MAX_REGROWN_ROWS:
        return network.cpts[variable]
    return table_as_tree(network, parents, Leaf(()))


class SmallerTrees:
    """`versions` runs from the tree as it is to one leaf, each saving leaves at a higher price."""

    def __init__(self, network: Network, variable: str, weights: Table, progress: Progress) -> None:
        """`weights` is by measure and row of the layout. The first guides, and is never 0."""
        self.original = tree = network.cpts[variable]
        self.parents = network.parents(variable)
        sizes = [len(network.values(name)) for name in self.parents]
        is_regrown = network.rows(self.parents) <= MAX_REGROWN_ROWS
        self.rows = every_row(sizes) if is_regrown else a_row_per_leaf(tree, self.parents)
        self.old_leaves = np.arange(len(self.rows))
        if is_regrown:
            self.old_leaves = leaf_numbers(tree, self.parents, self.rows)
        self._leaves: list[Leaf] = leaves_of(tree)
        self.table, self._weights = leaf_array(tree)[self.old_leaves], weights
        self._counts = weights[0][:, None] * self.table
        self._entropies = -(self.table * np.log(np.maximum(self.table, 1e-300))).sum(axis=1)
        roots = [self._as_nodes(tree)]
        if is_regrown:
            rows = Rows(self.parents, sizes, self.rows, self._counts)
            roots.append(grow(rows, len(self._leaves), 0, progress))
        whole = Version(len(self._leaves), np.zeros(len(weights)))
        others = [version for root in roots for version in self._versions(root)]
        self.versions = _lower_hull(whole, others)

    def tree(self, version: Version) -> Tree:
        if version.root is None or version.cuts is None:
            return self.original
        return as_tree(version.root, {cut.node for cut in version.cuts[: version.done]}, self._leaf)

    def _leaf(self, node: Node) -> Leaf:
        """The weighted mean of its rows, so it allows all that any of them does."""
        table = self.table[node.rows]
        if (table == table[0]).all():
            return self._leaves[int(self.old_leaves[node.rows[0]])]
        mean = np.maximum(node.counts / node.counts.sum(), table.any(axis=0) * 1e-300)
        return Leaf(mean.tolist())

    def _as_nodes(self, tree: Tree) -> Node:
        """Without the branches that no row takes."""
        order = np.argsort(self.old_leaves, kind="stable")
        ends = np.searchsorted(self.old_leaves[order], np.arange(len(self._leaves) + 1))
        numbers = count()

        def made(part: Tree) -> Node:
            if not isinstance(part, Split):
                number = next(numbers)
                rows = order[ends[number] : ends[number + 1]]
                return Node(rows, self._counts[rows].sum(axis=0))
            every = list(map(made, part.branches))
            live = [node for node in every if len(node.rows)]
            if len(live) < 2:
                return (live or every)[0]
            route = tuple(live.index(every[b]) if len(every[b].rows) else 0 for b in part.route)
            rows = np.concatenate([node.rows for node in live])
            return Node(rows, np.sum([n.counts for n in live], axis=0), part.variable, route, live)

        return made(tree)

    def _losses(self, node: Node) -> Table:
        """If the node were a leaf."""
        table = self.table[node.rows]
        if (table == table[0]).all():
            return np.zeros(len(self._weights))
        logs = np.log(np.maximum(node.counts / node.counts.sum(), 1e-300))
        divergences = np.maximum(-(table @ logs) - self._entropies[node.rows], 0)
        return np.asarray(self._weights[:, node.rows] @ divergences)

    def _versions(self, root: Node) -> Iterator[Version]:
        below: dict[Node, tuple[Table, list[_Cut]]] = {}  # its own losses, and its cuts in order
        ends = [node for node in root.below() if not node.children]
        for node in root.below():
            losses, cuts = self._losses(node), []
            if node.children:
                parts = [below[child] for child in node.children]
                cuts = sorted((cut for _, own in parts for cut in own), key=lambda cut: cut.price)
                last = _Cut(node, len(parts) - 1, losses - sum(own for own, _ in parts))
                while cuts and cuts[-1].price > last.price:  # cutting here is the better bargain
                    _, saved, added = cuts.pop()
                    last = _Cut(node, last.saved + saved, last.losses + added)
                cuts.append(last)
            below[node] = losses, cuts
        leaves, losses = len(ends), np.sum([below[node][0] for node in ends], axis=0)
        cuts = below[root][1]
        yield Version(leaves, losses, root, cuts)
        for done, cut in enumerate(cuts, 1):
            leaves, losses = leaves - cut.saved, losses + cut.losses
            yield Version(leaves, losses, root, cuts, done)


def _lower_hull(whole: Version, others: list[Version]) -> list[Version]:
    def price(larger: Version, smaller: Version) -> float:
        return float(smaller.losses[0] - larger.losses[0]) / (larger.leaves - smaller.leaves)

    hull = [whole]
    for version in sorted(others, key=lambda version: (-version.leaves, version.losses[0])):
        if version.leaves < hull[-1].leaves:
            while len(hull) > 1 and price(*hull[-2:]) > price(hull[-1], version) * (1 + 1e-9):
                hull.pop()
            hull.append(version)
    return hull

"""The state that TSAR's steps share: the current context, reused results and limits on size."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from enum import Enum
from itertools import chain, repeat
from typing import NamedTuple, TypeAlias

import numpy as np

from engine.network import Measures, Network
from engine.reversal.steps import Line
from engine.tables import Table
from engine.trees import Leaf, Split, Tree, TreeOf, Unreachable, tested
from engine.trees.grafting import Masks, New, Old, graft, keep, leaves_of, make_split, relabel
from engine.validation import too_many_leaves

Likelihoods: TypeAlias = tuple[Leaf, ...]  # P(O | a), for each value a
# Collapsing discards leaves, so visits are bounded apart from the size of the result.
_SPARE_VISITS = 200_000


@dataclass(slots=True)
class Cut:
    """Where a test of A stood in O's old tree."""

    subtrees: list[Tree]  # one per value of A


class Merged:
    """The subtrees of one cut, as one tree."""

    def __init__(self, tree: TreeOf[Likelihoods]) -> None:
        self.tree = tree
        self.leaves: list[Likelihoods] = leaves_of(tree)
        self.tested = tested(tree)


@dataclass(slots=True, eq=False)
class Marked:
    """A merged tree under one leaf of A's tree. Each of its leaves needs both equations.

    Until then it stands in as a single leaf, so that moving it about costs nothing.
    """

    prior: Leaf
    merged: Merged


class Blank(Enum):
    """An unmarked leaf of A's new tree, before it is labelled."""

    LEAF = "was a leaf"
    COLLAPSED = "was a subtree"


Outline: TypeAlias = TreeOf[Leaf | Marked]


def leaves_when_filled(outline: Outline, per_marked_leaf: int) -> int:
    return sum(
        per_marked_leaf * len(end.merged.leaves) if isinstance(end, Marked) else 1
        for end in leaves_of(outline)
    )


class Solved(NamedTuple):
    """What a `Marked` becomes in each of the two new trees."""

    in_tree_of_a: Tree
    in_tree_of_o: Tree


class Bench:
    """One reversal of A -> O. `room` is the most leaves that the two new trees may have."""

    def __init__(self, network: Network, a: str, o: str, room: int) -> None:
        self.a, self.o = a, o
        self.old_tree_of_a, self.old_tree_of_o = network.cpts[a], network.cpts[o]
        self.marked_leaves = 0  # of O's new tree
        self._values_of_a, self._values_of_o = len(network.values(a)), len(network.values(o))
        self._context: Masks = {}
        self._room, self._visits = room, 0
        self._copies: dict[tuple[Merged, tuple[int | None, ...]], Merged] = {}
        self._marked: dict[tuple[int, Merged], Marked] = {}

    # Laying out the tests. Where leaves are of two kinds, mypy infers `object`: hence the ignores.

    def graft(
        self, line: Line, tree: TreeOf[Old], at_leaf: Callable[[Old], TreeOf[New]]
    ) -> TreeOf[New]:
        return graft(tree, self._context, at_leaf)

    def at_each_cut(self, stump: TreeOf[Leaf | Cut], grow: Callable[[Cut], Outline]) -> Outline:
        def at_end(end: Leaf | Cut) -> Outline:
            return grow(end) if isinstance(end, Cut) else end

        return self.graft(Line.CUT, stump, at_end)  # type: ignore[arg-type]

    def reduce(self, line: Line, tree: Outline) -> Outline:
        return self.graft(line, tree, self._visit)  # type: ignore[arg-type]

    def label_blanks(self, tree: TreeOf[Marked | Blank], prior: Leaf) -> Outline:
        def label(end: Marked | Blank) -> Outline:
            return end if isinstance(end, Marked) else prior

        return self.graft(Line.LABEL, tree, label)  # type: ignore[arg-type]

    def mark(self, tree: Outline) -> Outline:
        """The leaves of a graft are `Marked` already, so only a record has more to do."""
        return tree

    def graft_at_every_leaf(
        self, merged: TreeOf[Likelihoods], subtree: Tree, value_of_a: int
    ) -> TreeOf[Likelihoods]:
        def extend(so_far: Likelihoods) -> TreeOf[Likelihoods]:
            self._context[self.a] = 1 << value_of_a  # the subtree may test A again
            longer = self._extend(so_far, subtree, value_of_a)
            del self._context[self.a]
            return longer

        return self.graft(Line.MERGE, merged, extend)

    def _extend(self, so_far: Likelihoods, subtree: Tree, value_of_a: int) -> TreeOf[Likelihoods]:
        return self.graft(Line.MERGE, subtree, lambda leaf: self._visit((*so_far, leaf)))

    def reduce_merged(self, merged: Merged) -> Merged:
        """Copies that reduce alike are one."""
        key = merged, tuple(map(self._context.get, merged.tested))
        if key not in self._copies:
            self._copies[key] = self._copy(merged)
        return self._copies[key]

    def _copy(self, merged: Merged) -> Merged:
        return Merged(self.graft(Line.GRAFT_MERGED, merged.tree, keep))

    def marked(self, prior: Leaf, merged: Merged) -> Marked:
        """Those with the same operands are one, and are computed once."""
        self.marked_leaves += len(merged.leaves)
        self._check(self.marked_leaves * (1 + self._values_of_o))
        return self._marked.setdefault((id(prior), merged), Marked(prior, merged))

    def measure(self, tree_of_a: Outline, tree_of_o: Outline) -> tuple[Measures, Measures]:
        """Both new trees' tests and leaves, before any probability is computed."""
        leaves_of_a = leaves_when_filled(tree_of_a, self._values_of_o)
        leaves_of_o = leaves_when_filled(tree_of_o, 1)
        self._check(leaves_of_a + leaves_of_o)
        in_both = {name for _, merged in self._marked for name in merged.tested}
        added = [self.o] if self._marked else []
        return (
            Measures({*tested(tree_of_a), *in_both, *added}, leaves_of_a),
            Measures({*tested(tree_of_o), *in_both}, leaves_of_o),
        )

    def _visit(self, leaf: Old) -> Old:
        self._visits += 1
        if self._visits > self._room + _SPARE_VISITS:
            raise too_many_leaves(self.o)
        return leaf

    def _check(self, leaves: int) -> None:
        if leaves > self._room:
            raise too_many_leaves(self.a)

    # From leaves to arrays, and back.

    def operands(self) -> tuple[Table, Table]:
        """P(A) and P(O | A) at every marked leaf. The axes are: marked leaf, A, O."""
        parts = self._marked.values()
        numbers = {
            merged: np.fromiter(chain.from_iterable(chain.from_iterable(merged.leaves)), float)
            for merged in {part.merged for part in parts}
        }
        counts = [len(part.merged.leaves) for part in parts]
        prior = np.repeat([part.prior for part in parts], counts, axis=0) if parts else np.empty(0)
        likelihood = np.concatenate([numbers[part.merged] for part in parts] or [prior])
        return (
            prior.reshape(-1, self._values_of_a, 1),
            likelihood.reshape(-1, self._values_of_a, self._values_of_o),
        )

    def fill(
        self, tree_of_a: Outline, tree_of_o: Outline, marginal: Table, posterior: Table
    ) -> tuple[Tree, Tree]:
        solved = self._solve(marginal, posterior)

        def for_a(end: Leaf | Marked) -> Tree:
            return solved[end].in_tree_of_a if isinstance(end, Marked) else end

        def for_o(end: Leaf | Marked) -> Tree:
            return solved[end].in_tree_of_o if isinstance(end, Marked) else end

        return relabel(tree_of_a, for_a), relabel(tree_of_o, for_o)  # type: ignore[arg-type]

    def _solve(self, marginal: Table, posterior: Table) -> dict[Marked, Solved]:
        # Zipping columns makes leaves several times faster than taking rows.
        marginals = map(Leaf, zip(*marginal[:, 0].T.tolist(), strict=True))
        tests = self._tests_of_o(marginal, posterior)
        return {
            part: Solved(
                relabel(part.merged.tree, lambda _: next(tests)),
                relabel(part.merged.tree, lambda _: next(marginals)),
            )
            for part in self._marked.values()
        }

    def _tests_of_o(self, marginal: Table, posterior: Table) -> Iterator[Split]:
        """For each marked leaf in turn, a test of O with a posterior under each value."""
        size = self._values_of_o
        columns = posterior.transpose(1, 0, 2).reshape(self._values_of_a, -1)
        leaves = list(map(Leaf, zip(*columns.tolist(), strict=True)))
        if impossible := np.flatnonzero(marginal <= 0).tolist():
            priors = [part.prior for part in self._marked.values() for _ in part.merged.leaves]
            for index in impossible:
                leaves[index] = Unreachable(map(float, priors[index // size]))
        branches = zip(*(leaves[value::size] for value in range(size)), strict=True)
        return map(make_split, zip(repeat(self.o), branches, repeat(tuple(range(size)))))

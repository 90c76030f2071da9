"""TSAR, as in section 3.2 of the paper: the two new trees for reversing an arc A -> O.

Each numbered step is one method. The tests of both trees are laid out first, as outlines whose
marked parts are `Region`s. Their size is then known before any probability is computed.
"""

from collections.abc import Callable
from typing import NamedTuple

from engine.grafting import Masks, Sapling, graft, keep, leaves_of, relabel
from engine.network import Network
from engine.reversal.equations import Merged, Region, Solved, solve
from engine.reversal.steps import Evaluation, Line, Operation, Recorder, Step
from engine.trees import Leaf, Split, Tree, tested, walk
from engine.validation import too_many_leaves

# Collapsing discards leaves, so visits are bounded apart from the size of the result.
_SPARE_VISITS = 200_000


class _Blank(NamedTuple):
    """An unmarked leaf between steps 2b and 2c."""

    collapsed: bool


class Construction:
    """One reversal. `room` is the most leaves that the two new trees may have together."""

    def __init__(self, network: Network, parent: str, child: str, room: int, record: bool) -> None:
        self.parent, self.child = parent, child
        self.marked = 0  # leaves of O's new tree that need Equation 1
        self._old_parent, self._old_child = network.cpts[parent], network.cpts[child]
        self._child_values = len(network.values(child))
        self._room, self._visits = room, 0
        self._context: Masks = {}
        self.recorder = Recorder(self._context) if record else None
        self._sites = 0
        self._regions: dict[tuple[int, Merged], Region] = {}
        self._places: list[tuple[Step, Region]] = []

        self._child_outline = self._cut()
        self._parent_outline = self._copy_parent()
        self.child_leaves = self._count(self._child_outline, 1)
        self.parent_leaves = self._count(self._parent_outline, self._child_values)
        self._check(self.child_leaves + self.parent_leaves)

    # The new tree of the child, O.

    def _cut(self) -> Sapling:
        """Step 1. Copy O's old tree down to each test of A. Leaves on the way stay as they are."""
        self._record(Line.CUT, Operation.COPY)
        return self._graft(
            Line.CUT,
            self._old_child,
            lambda node: self._graft_parent(node) if type(node) is Split else node,
            stop_at=self.parent,
        )

    def _graft_parent(self, test_of_a: Split) -> Sapling:
        """Step 2. Put a reduced copy of A's old tree in place of the test, and mark its root."""
        if self.recorder:
            self.recorder.site, self._sites = self._sites, self._sites + 1
        self._record(Line.CUT, Operation.CUT)
        self._record(Line.GRAFT_PARENT, Operation.GRAFT)
        merged = self._merge(test_of_a)
        copies: dict[tuple[int | None, ...], Merged] = {}
        grafted = self._graft(
            Line.GRAFT_PARENT,
            self._old_parent,
            lambda prior: self._graft_merged(prior, merged, copies),
        )
        self._record(Line.GRAFT_PARENT, Operation.MARK)
        return grafted

    def _merge(self, test_of_a: Split) -> Merged:
        """Step 3a. Merge the subtrees that were cut off, so that a leaf has P(O | a) for all a."""
        place = self.recorder.path[:] if self.recorder else []
        if self.recorder:
            self.recorder.path.clear()  # the merged tree is built on the side
        merged: Sapling = ()
        for value, branch in enumerate(test_of_a.route):
            merged = self._merge_one(merged, value, test_of_a.branches[branch])
        if self.recorder:
            self.recorder.path += place
        return Merged(merged)

    def _merge_one(self, merged: Sapling, value: int, subtree: Tree) -> Sapling:
        def extend(so_far: tuple[Leaf, ...]) -> Sapling:
            self._context[self.parent] = 1 << value
            self._record(Line.MERGE, Operation.MERGE, value=value, tree=subtree)
            longer = self._graft(Line.MERGE, subtree, lambda leaf: self._visit((*so_far, leaf)))
            del self._context[self.parent]
            return longer

        return self._graft(Line.MERGE, merged, extend)

    def _graft_merged(
        self, prior: Leaf, merged: Merged, copies: dict[tuple[int | None, ...], Merged]
    ) -> Region:
        """Step 3b. Put a reduced copy of the merged tree at this leaf of A's tree.

        Copies that reduce alike are shared, and so are regions with the same prior.
        """
        self._record(Line.GRAFT_MERGED, Operation.GRAFT, tree=prior)
        decided = tuple(map(self._context.get, merged.tested))
        if self.recorder or decided not in copies:
            copies[decided] = Merged(self._graft(Line.GRAFT_MERGED, merged.tree, keep))
        copy = copies[decided]
        self.marked += len(copy.leaves)
        self._check(self.marked * (1 + self._child_values))
        return self._place(self._regions.setdefault((id(prior), copy), Region(prior, copy)), True)

    # The new tree of the parent, A.

    def _copy_parent(self) -> Sapling:
        """Step 1. Copy A's old tree."""
        if self.recorder:
            self.recorder.site = None
        self._record(Line.COPY_PARENT, Operation.COPY)
        return self._graft(Line.COPY_PARENT, self._old_parent, self._graft_child)

    def _graft_child(self, prior: Leaf) -> Sapling:
        """Step 2a. Put a reduced copy of O's new tree at this leaf."""
        self._record(Line.GRAFT_CHILD, Operation.GRAFT, tree=prior)
        reduced = self._graft(Line.GRAFT_CHILD, self._child_outline, self._visit)
        return self._label(self._collapse(reduced), prior)

    def _collapse(self, tree: Sapling) -> Sapling:
        """Step 2b. A subtree with nothing marked in it becomes one leaf, with no label yet."""
        if type(tree) is not Split:
            return tree if type(tree) is Region else _Blank(collapsed=False)
        branches = tuple(map(self._collapse, tree.branches))
        if all(type(branch) is _Blank for branch in branches):
            return _Blank(collapsed=True)
        return Split(tree.variable, branches, tree.route)

    def _label(self, tree: Sapling, prior: Leaf) -> Sapling:
        """Step 2c. Where nothing is marked, O says nothing about A, so the old P(A) stands."""

        def label(leaf: Sapling) -> Sapling:
            if type(leaf) is Region:
                return self._place(leaf, False)
            if leaf.collapsed:
                self._record(Line.COLLAPSE, Operation.COLLAPSE)
            self._record(Line.LABEL, Operation.LABEL, tree=prior)
            return prior

        return self._graft(Line.LABEL, tree, label)

    # The probabilities.

    def trees(self) -> tuple[Tree, Tree]:
        """Steps 3c, 2d and 2e. Evaluate both equations, and return A's tree and O's."""
        regions = list(self._regions.values())
        solved = dict(zip(map(id, regions), solve(regions, self.child), strict=True))
        for place, region in self._places:
            self._record_equations(place, region, solved[id(region)])
        return (
            relabel(self._parent_outline, lambda x: solved[id(x)].parent if id(x) in solved else x),
            relabel(self._child_outline, lambda x: solved[id(x)].child if id(x) in solved else x),
        )

    def tested(self) -> tuple[set[str], set[str]]:
        """What A's new tree tests, and what O's does."""
        shared = {name for _, merged in self._regions for name in merged.tested}
        of_parent = {*tested(self._parent_outline), *shared, *[self.child] * bool(self._regions)}
        return of_parent, {*tested(self._child_outline), *shared}

    # Bookkeeping.

    def _graft(
        self,
        line: Line,
        tree: Sapling,
        at_leaf: Callable[[Sapling], Sapling],
        stop_at: str | None = None,
    ) -> Sapling:
        recorder = self.recorder
        if not recorder:
            return graft(tree, self._context, at_leaf, None, stop_at)

        def resuming(leaf: Sapling) -> Sapling:
            grown = at_leaf(leaf)
            recorder.line = line
            return grown

        recorder.line = line
        return graft(tree, self._context, resuming, recorder, stop_at)

    def _record(self, line: Line, operation: Operation, **details: object) -> None:
        if self.recorder:
            self.recorder.record(line, operation, **details)

    def _place(self, region: Region, in_child: bool) -> Region:
        if self.recorder:
            line = Line.EQUATION_1 if in_child else Line.EQUATION_2
            self._places.append((self.recorder.here(line, Operation.EVALUATE), region))
        return region

    def _record_equations(self, place: Step, region: Region, solved: Solved) -> None:
        assert self.recorder
        ends = [(path, here) for path, node, here in walk(solved.child) if type(node) is not Split]
        posteriors = iter(leaves_of(solved.parent))
        found = zip(ends, region.merged.leaves, leaves_of(solved.child), strict=True)
        for (path, below), likelihoods, marginal in found:
            own = tuple(next(posteriors) for _ in range(self._child_values))
            narrowed = {name: v & place.context.get(name, v) for name, v in below.items()}
            step = place._replace(
                path=place.path + path,
                context={**place.context, **narrowed},
                evaluation=Evaluation(region.prior, likelihoods, marginal, own),
            )
            if place.line == Line.EQUATION_1:
                self.recorder.add(step._replace(tree=marginal))
                continue
            self.recorder.add(step._replace(line=Line.ADD_CHILD, operation=Operation.ADD))
            for value, leaf in enumerate(own):
                context = {**step.context, self.child: frozenset({value})}
                self.recorder.add(
                    step._replace(path=(*step.path, value), context=context, value=value, tree=leaf)
                )

    def _visit(self, leaf: Sapling) -> Sapling:
        self._visits += 1
        if self._visits > self._room + _SPARE_VISITS:
            raise too_many_leaves(self.child)
        return leaf

    def _check(self, leaves: int) -> None:
        if leaves > self._room:
            raise too_many_leaves(self.parent)

    @staticmethod
    def _count(outline: Sapling, per_marked_leaf: int) -> int:
        return sum(
            per_marked_leaf * len(leaf.merged.leaves) if type(leaf) is Region else 1
            for leaf in leaves_of(outline)
        )

"""Records each single operation of a reversal, for the stepper to replay."""

from collections.abc import Callable
from typing import cast

from engine.network import Network
from engine.reversal.steps import Evaluation, Line, Operation, Step
from engine.reversal.working_state import (
    Bench,
    Blank,
    Cut,
    Likelihoods,
    Marked,
    Merged,
    Outline,
    Solved,
)
from engine.tables import Table
from engine.trees import Leaf, Tree, TreeOf, walk
from engine.trees.grafting import New, Old, as_context, graft, leaves_of

# What a graft under each step is called. The others continue an operation that is on record.
_OPENINGS = {
    Line.CUT: Operation.COPY,
    Line.GRAFT_PARENT: Operation.GRAFT,
    Line.COPY_PARENT: Operation.COPY,
}
# At a leaf of A's tree, the step that grafts next.
_NEXT_GRAFT = {Line.GRAFT_PARENT: Line.GRAFT_MERGED, Line.COPY_PARENT: Line.GRAFT_CHILD}


class RecordingBench(Bench):
    def __init__(self, network: Network, a: str, o: str, room: int) -> None:
        super().__init__(network, a, o, room)
        self.path: list[int] = []  # kept up to date by `graft`
        self._line = Line.CUT  # reductions are filed under it
        self._site: int | None = None
        self._steps: list[Step] = []
        self._places: list[tuple[Step, Marked]] = []  # where equations will be computed

    def steps(self) -> tuple[Step, ...]:
        """Work on different leaves is independent, so each numbered step can be shown whole."""
        rank = {line: index for index, line in enumerate(Line)}
        return tuple(sorted(self._steps, key=lambda step: rank[step.line]))

    def graft(
        self, line: Line, tree: TreeOf[Old], at_leaf: Callable[[Old], TreeOf[New]]
    ) -> TreeOf[New]:
        def watched(leaf: Old) -> TreeOf[New]:
            self._before_growing(line, leaf)
            grown = at_leaf(leaf)
            if line == Line.LABEL:
                self._labelled(leaf, grown)
            self._line = line
            return grown

        if line == Line.COPY_PARENT:
            self._site = None
        if line in _OPENINGS:
            self._steps.append(self._here(line, _OPENINGS[line]))
        self._line = line
        return graft(tree, self._context, watched, self)

    def reduced(self, variable: str, kept: tuple[int, ...], route: tuple[int, ...]) -> None:
        step = self._here(self._line, Operation.REDUCE)
        self._steps.append(step._replace(variable=variable, kept=kept, route=route))

    def mark(self, tree: Outline) -> Outline:
        self._steps.append(self._here(Line.GRAFT_PARENT, Operation.MARK))
        return tree

    def graft_at_every_leaf(
        self, merged: TreeOf[Likelihoods], subtree: Tree, value_of_a: int
    ) -> TreeOf[Likelihoods]:
        place, self.path = self.path, []  # the merged tree is built on the side
        longer = super().graft_at_every_leaf(merged, subtree, value_of_a)
        self.path = place
        return longer

    def _extend(self, so_far: Likelihoods, subtree: Tree, value_of_a: int) -> TreeOf[Likelihoods]:
        step = self._here(Line.MERGE, Operation.MERGE)
        self._steps.append(step._replace(value=value_of_a, tree=subtree))
        return super()._extend(so_far, subtree, value_of_a)

    def reduce_merged(self, merged: Merged) -> Merged:
        """No copy is shared, so that each one's reductions are on record."""
        return self._copy(merged)

    def marked(self, prior: Leaf, merged: Merged) -> Marked:
        part = super().marked(prior, merged)
        self._places.append((self._here(Line.EQUATION_1, Operation.EVALUATE), part))
        return part

    def _solve(self, marginal: Table, posterior: Table) -> dict[Marked, Solved]:
        solved = super()._solve(marginal, posterior)
        for place, part in self._places:
            self._evaluated(place, part, solved[part])
        return solved

    def _here(self, line: Line, operation: Operation) -> Step:
        return Step(line, operation, tuple(self.path), as_context(self._context), self._site)

    def _before_growing(self, line: Line, leaf: object) -> None:
        if isinstance(leaf, Cut):
            self._site = 0 if self._site is None else self._site + 1
            self._steps.append(self._here(Line.CUT, Operation.CUT))
        elif line in _NEXT_GRAFT:
            step = self._here(_NEXT_GRAFT[line], Operation.GRAFT)
            self._steps.append(step._replace(tree=cast(Leaf, leaf)))

    def _labelled(self, leaf: object, label: object) -> None:
        if isinstance(leaf, Marked):
            self._places.append((self._here(Line.EQUATION_2, Operation.EVALUATE), leaf))
            return
        if leaf is Blank.COLLAPSED:
            self._steps.append(self._here(Line.COLLAPSE, Operation.COLLAPSE))
        self._steps.append(self._here(Line.LABEL, Operation.LABEL)._replace(tree=cast(Leaf, label)))

    def _evaluated(self, place: Step, part: Marked, solved: Solved) -> None:
        ends = [end for end in walk(solved.in_tree_of_o) if isinstance(end[1], Leaf)]
        every_posterior = iter(leaves_of(solved.in_tree_of_a))
        for (path, marginal, below), likelihoods in zip(ends, part.merged.leaves, strict=True):
            posteriors = tuple(next(every_posterior) for _ in range(self._values_of_o))
            narrowed = {name: v & place.context.get(name, v) for name, v in below.items()}
            step = place._replace(
                path=place.path + path,
                context={**place.context, **narrowed},
                evaluation=Evaluation(part.prior, likelihoods, cast(Leaf, marginal), posteriors),
            )
            if place.line == Line.EQUATION_1:
                self._steps.append(step._replace(tree=marginal))
                continue
            self._steps.append(step._replace(line=Line.ADD_CHILD, operation=Operation.ADD))
            for value, leaf in enumerate(posteriors):
                context = {**step.context, self.o: frozenset({value})}
                self._steps.append(
                    step._replace(path=(*step.path, value), context=context, value=value, tree=leaf)
                )

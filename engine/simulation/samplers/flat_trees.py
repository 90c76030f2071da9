"""Packs all the trees of a run into one flat list, for the compiled tree walk."""

from collections.abc import Iterable
from functools import lru_cache

import numpy as np

from engine.relevance.skip_conditions import KEEP, SKIP
from engine.simulation.compiled_network import Program
from engine.simulation.samplers.tree_arrays import Index, TreeKernel
from engine.simulation.samplers.tree_walk import KEPT, Trees
from engine.trees import Split, Tree, extent


class Forest:
    """The network's trees and the schedule's rules, with each slice's errand for the walk."""

    def __init__(self, program: Program) -> None:
        self._program, self._width = program, len(program.sizes)
        self._cells: list[int] = []
        self.errand_through: dict[TreeKernel, Index] = {}  # to find each trial's leaf
        self._rules: dict[Tree, int] = {KEEP: self._add_end(), SKIP: self._add_end()}
        assert self._rules[KEEP] == KEPT
        stages = program.first, program.later
        roots, starts = np.zeros((2, len(stages), self._width), np.intp)
        thresholds, count = [np.zeros(0, np.uint64)], 0
        for index, stage in enumerate(stages):
            for variable, tree, _ in stage.tasks:
                roots[index, variable] = self._add(tree.walked)
                starts[index, variable] = count
                thresholds.append(tree.walked.thresholds.T.ravel())
                count += len(thresholds[-1])
            for tree in stage.rewards.values():
                self._add(tree.walked)
        self._errands = [
            _errand((v, self._add_rule(rule), extent(rule).depth) for v, _, rule in stage.tasks)
            for stage in stages
        ]
        self._lazy_errands: dict[tuple[int, frozenset[int]], Index] = {}
        self._later_reads = [frozenset[int]()]  # by the number of later slices
        self.trees = Trees(
            cells=np.array(self._cells, np.intp),
            roots=roots.ravel(),
            sizes=np.array(program.sizes, np.intp),
            thresholds=np.concatenate(thresholds),
            starts=starts.ravel(),
        )

    def errand(self, t: int, slices: int) -> Index:
        if self._program.lazy:
            return self._surely_needed(min(t, 1), self._read_by(slices - 1 - t))
        return self._errands[min(t, 1)]

    def _read_by(self, later_slices: int) -> frozenset[int]:
        """What so many later slices are sure to ask of this one. It soon stops growing."""
        reads = self._later_reads
        while len(reads) <= later_slices and (len(reads) < 2 or reads[-1] != reads[-2]):
            slots = _sure_slots(self._program, 1, reads[-1])
            reads.append(frozenset(slot for slot in slots if slot < self._width))
        return reads[min(later_slices, len(reads) - 1)]

    def _surely_needed(self, t: int, read_later: frozenset[int]) -> Index:
        """Lazy sampling would draw these in any case, and drawing them in order is quicker."""
        if (t, read_later) not in self._lazy_errands:
            slots = _sure_slots(self._program, t, read_later)
            needed = (v for v in self._program.stage(t).trees if self._width + v in slots)
            self._lazy_errands[t, read_later] = _errand((v, KEPT, 0) for v in needed)
        return self._lazy_errands[t, read_later]

    def _add(self, tree: TreeKernel) -> int:
        offset = len(self._cells)
        cells = np.where(tree.cells < 0, tree.cells, tree.cells + offset)
        cells[tree.tests] = tree.cells[tree.tests] - self._width
        self._cells += cells.tolist()
        root = tree.root if tree.root < 0 else tree.root + offset
        self.errand_through[tree] = _errand([(-1, root, 0)])
        return root

    def _add_rule(self, rule: Tree) -> int:
        if rule not in self._rules:
            assert isinstance(rule, Split)
            below = [self._add_rule(branch) for branch in rule.branches]
            slot = self._program.slots[rule.variable] - self._width
            self._rules[rule] = self._add_test(slot, [below[branch] for branch in rule.route])
        return self._rules[rule]

    def _add_end(self) -> int:
        """A test that leads to itself, whatever the value."""
        return self._add_test(0, [len(self._cells)] * self._program.sizes[0])

    def _add_test(self, slot: int, nodes: list[int]) -> int:
        place = len(self._cells)
        self._cells += [slot, *nodes]
        return place


@lru_cache(maxsize=8)
def forest_of(program: Program) -> Forest:
    return Forest(program)


def _errand(steps: Iterable[tuple[int, int, int]]) -> Index:
    return np.array(list(steps), np.intp).reshape(-1, 3)


def _sure_slots(program: Program, t: int, read_later: frozenset[int]) -> set[int]:
    """The slots that every trial needs in slice `t`. A decision may be set, and read nothing."""
    width = len(program.sizes)
    slots = {width + variable for variable in (*program.interest, *read_later)}
    for variable, tree, _ in reversed(program.stage(t).tasks):
        if width + variable in slots and variable not in program.decisions:
            slots |= tree.walked.always_tested
    return slots

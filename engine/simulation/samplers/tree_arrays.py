"""Trees compiled to arrays, to serve many trials at once.

A tree finds a tested value by its slot: one per variable of the previous slice, then one per
variable of the current slice. A window holds a row of values per slot, and a column per trial.
"""

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from itertools import pairwise
from math import prod
from statistics import fmean
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from engine.simulation.randomness import Words, thresholds
from engine.tables import fill_table
from engine.trees import Leaf, Split, Tree

Values: TypeAlias = NDArray[Any]  # of the narrowest integer type that will do
Index: TypeAlias = NDArray[np.intp]
Floats: TypeAlias = NDArray[np.float64]
Flags: TypeAlias = NDArray[np.bool_]
MAX_FLAT_CELLS = 2**16
_MAX_FLAT_PARENTS = 31  # NumPy bounds the axes of an array


class Kernel:
    """Rows of numbers, and what is done with a row once each trial has found its own."""

    def __init__(self, numbers: Floats) -> None:
        self.numbers = numbers

    @cached_property
    def thresholds(self) -> Words:
        return thresholds(self.numbers)

    def draw(self, rows: Index, words: Words) -> Values:
        if len(self._bounds) == 1:
            passed: NDArray[np.bool_] = words > self._bounds[0].take(rows)
            return passed.view(np.uint8)
        values = np.zeros(len(words), np.min_scalar_type(len(self._bounds)))
        for bounds in self._bounds:
            values += (words > bounds.take(rows)).view(np.uint8)
        return values

    def log_probability(self, value: int) -> Floats:
        """Of one value, in each row."""
        return np.asarray(self._logs[value])

    def log_likelihood(self, likelihoods: tuple[float, ...]) -> Floats:
        """Of soft evidence, in each row."""
        with np.errstate(divide="ignore"):
            return np.asarray(np.log(self._joint(likelihoods).cumsum(axis=1)[:, -1]))

    def given(self, likelihoods: tuple[float, ...]) -> "Kernel":
        """Each row by Bayes' rule. One that rules the evidence out has weight 0, and stays."""
        joint = self._joint(np.divide(likelihoods, max(likelihoods)))
        return Kernel(np.where(joint.any(axis=1, keepdims=True), joint, self.numbers))

    def _joint(self, likelihoods: tuple[float, ...] | Floats) -> Floats:
        return np.asarray(self.numbers * likelihoods)

    @cached_property
    def _bounds(self) -> list[Words]:
        return list(self.thresholds)  # indexing a list is quicker

    @cached_property
    def _logs(self) -> Floats:
        with np.errstate(divide="ignore"):
            return np.ascontiguousarray(np.log(self.numbers).T)


class TreeKernel(Kernel):
    """A tree as a list of cells. A test is its slot, then the node that each value leads to.

    A node is the place of a test in the list. A leaf is ~row, so below zero.
    """

    def __init__(self, tree: Tree, slots: Mapping[str, int]) -> None:
        leaves: list[Leaf] = []
        cells: list[int] = []
        known: dict[int, int] = {}

        def add(node: Tree) -> int:
            if id(node) not in known and isinstance(node, Split):
                below = [add(branch) for branch in node.branches]
                known[id(node)] = len(cells)
                cells.extend([slots[node.variable], *(below[branch] for branch in node.route)])
            elif id(node) not in known and isinstance(node, Leaf):
                known[id(node)] = ~len(leaves)
                leaves.append(node)
            return known[id(node)]

        self.root = add(tree)
        self.cells = np.array(cells, np.intp)
        self.tests = np.array([node for node in known.values() if node >= 0], np.intp)
        super().__init__(np.array(leaves, float))

    @cached_property
    def mean_depth(self) -> float:
        """Were the values of each test equally likely."""
        depths: dict[int, float] = {}
        for test, _, nodes in self._tests_from_below():
            depths[test] = 1 + fmean(depths.get(node, 0) for node in nodes)
        return depths.get(self.root, 0)

    @cached_property
    def always_tested(self) -> frozenset[int]:
        """The slots that are tested on every path."""
        below: dict[int, frozenset[int]] = {}
        for test, slot, nodes in self._tests_from_below():
            common = frozenset.intersection(*(below.get(node, frozenset()) for node in nodes))
            below[test] = common | {slot}
        return below.get(self.root, frozenset())

    def _tests_from_below(self) -> Iterator[tuple[int, int, list[int]]]:
        cells = self.cells.tolist()
        for start, end in pairwise([*self.tests.tolist(), len(cells)]):
            yield start, cells[start], cells[start + 1 : end]

    def rows(self, window: Values, trials: Index) -> Index:
        """All the trials go down together, level by level."""
        nodes = np.full(len(trials), self.root, np.intp)
        walking = np.flatnonzero(nodes >= 0)
        flat, width = window.reshape(-1), window.shape[1]
        while len(walking):
            here = nodes[walking]
            values = flat.take(self.cells.take(here) * width + trials[walking])
            nodes[walking] = here = self.cells.take(here + 1 + values)
            walking = walking[here >= 0]
        return ~nodes


class FlatKernel(Kernel):
    """A small tree as a table. Where the tree does not test a parent, any value finds the leaf."""

    def __init__(
        self, tree: Tree, slots: Mapping[str, int], parents: Mapping[str, int], width: int
    ) -> None:
        super().__init__(fill_table(tree, parents, width).reshape(-1, width))
        narrowest = np.min_scalar_type(len(self.numbers))
        self.parents = len(parents)
        # As arrays, which NumPy would otherwise make of them at every call.
        self._axes = [(slots[name], np.array(size, narrowest)) for name, size in parents.items()]

    @staticmethod
    def fits(parents: Mapping[str, int], width: int) -> bool:
        cells = width * prod(parents.values())
        return len(parents) <= _MAX_FLAT_PARENTS and cells <= MAX_FLAT_CELLS

    def rows(
        self, values: Mapping[int, Values] | Sequence[Values], picked: Index | None = None
    ) -> Index:
        """The arithmetic is done in the narrowest type, which is several times quicker."""
        if not self._axes:
            return np.zeros(1, np.intp)
        (first, _), *later = self._axes
        rows = values[first]
        for slot, size in later:
            rows = rows * size + values[slot]
        return (rows if picked is None else rows.take(picked)).astype(np.intp)

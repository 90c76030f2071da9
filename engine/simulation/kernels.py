"""CPT trees compiled to arrays, to serve many trials at once.

A window holds one row of values per variable of the previous slice, then one per variable of the
current slice, and one column per trial.
"""

from collections.abc import Mapping
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from engine.network import Network
from engine.simulation.randomness import Words, thresholds
from engine.tables import to_table
from engine.trees import Split, Tree

Values: TypeAlias = NDArray[Any]  # of the narrowest integer type that will do
Index: TypeAlias = NDArray[np.intp]
MAX_FLAT_CELLS = 2**16


class Kernel:
    """Rows of probabilities, and what is done with a row once each trial has found its own."""

    def __init__(self, probabilities: NDArray[np.float64]) -> None:
        self._probabilities = probabilities
        self._thresholds = list(thresholds(probabilities))

    def draw(self, rows: Index, words: Words) -> Values:
        if len(self._thresholds) == 1:
            passed: NDArray[np.bool_] = words > self._thresholds[0].take(rows)
            return passed.view(np.uint8)
        values = np.zeros(len(words), np.min_scalar_type(len(self._thresholds)))
        for bounds in self._thresholds:
            values += (words > bounds.take(rows)).view(np.uint8)
        return values

    def log_probability(self, rows: Index, value: int) -> NDArray[np.float64]:
        return np.asarray(self._logs[value].take(rows))

    @cached_property
    def _logs(self) -> NDArray[np.float64]:
        with np.errstate(divide="ignore"):
            return np.ascontiguousarray(np.log(self._probabilities).T)


class FlatKernel(Kernel):
    """A small tree as a table. Where the tree does not test a parent, any value finds the leaf."""

    def __init__(self, network: Network, variable: str, slots: Mapping[str, int]) -> None:
        table = to_table(network, variable)
        super().__init__(table.reshape(-1, table.shape[-1]))
        self._type = np.min_scalar_type(len(self._probabilities))
        self._slots = [slots[name] for name in network.parents(variable)]
        self._later_axes = list(zip(self._slots, map(self._type.type, table.shape), strict=False))[
            1:
        ]

    def rows(self, values: Mapping[int, Values]) -> Index:
        """The arithmetic is done in the narrowest type, which is several times quicker."""
        if not self._slots:
            return np.zeros(1, np.intp)
        rows = values[self._slots[0]]
        for slot, size in self._later_axes:
            rows = rows * size + values[slot]
        return rows.astype(np.intp)


class TreeKernel(Kernel):
    """A tree that all trials walk together, level by level. A leaf is ~row, so below zero."""

    def __init__(self, network: Network, variable: str, slots: Mapping[str, int]) -> None:
        leaves: list[Tree] = []
        cells: list[int] = []  # for each test: its slot, then the node that each value leads to
        known: dict[int, int] = {}

        def add(tree: Tree) -> int:
            if id(tree) not in known and isinstance(tree, Split):
                below = [add(branch) for branch in tree.branches]
                known[id(tree)] = len(cells)
                cells.extend([slots[tree.variable], *(below[branch] for branch in tree.route)])
            elif id(tree) not in known:
                known[id(tree)] = ~len(leaves)
                leaves.append(tree)
            return known[id(tree)]

        self._root = add(network.cpts[variable])
        self._cells = np.array(cells, np.intp)
        super().__init__(np.array(leaves, float))

    def walk(self, window: Values, trials: Index) -> tuple[Index, Index]:
        """Each trial's row. A trial that meets a value below 0 stops, and gives its slot instead.

        Returns the rows and the slots, each -1 where the other applies.
        """
        nodes = np.full(len(trials), self._root, np.intp)
        wanted = np.full(len(trials), -1, np.intp)
        walking = np.flatnonzero(nodes >= 0)
        flat, width = window.reshape(-1), window.shape[1]
        while len(walking):
            here = nodes[walking]
            slots = self._cells.take(here)
            values = flat.take(slots * width + trials[walking])
            if values.min() < 0:
                known = values >= 0
                wanted[walking[~known]] = slots[~known]
                walking, here, values = walking[known], here[known], values[known]
            nodes[walking] = here = self._cells.take(here + 1 + values)
            walking = walking[here >= 0]
        return np.where(wanted < 0, ~nodes, -1), wanted


def compile_kernel(
    network: Network, variable: str, slots: Mapping[str, int]
) -> FlatKernel | TreeKernel:
    parents = network.parents(variable)
    if len(parents) < 32 and network.rows((*parents, variable)) <= MAX_FLAT_CELLS:
        return FlatKernel(network, variable, slots)
    return TreeKernel(network, variable, slots)

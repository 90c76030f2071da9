"""A tree's family, which is its variable and its parents, as the rows of a table."""

from collections.abc import Sequence
from functools import cached_property
from math import prod
from typing import TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from engine.cases.sequences import Index
from engine.inference.elimination_order import too_large
from engine.inference.slice_potentials import TreeName, tree_of
from engine.network import Network
from engine.tables import Table, route_rows
from engine.trees import Leaf, Split, Tree, leaf_count, split, walk

Values: TypeAlias = NDArray[np.signedinteger]
Chosen: TypeAlias = NDArray[np.bool_]  # one per row
Hashes: TypeAlias = NDArray[np.uint64]
_LISTED_WHOLE = 4096  # rows. Of a larger table, only the rows that are met are listed
_GOLDEN, _FIRST, _SECOND = map(
    np.uint64, (0x9E3779B97F4A7C15, 0xBF58476D1CE4E5B9, 0x94D049BB133111EB)
)
_NONE_MET = pd.Index(np.zeros(0, np.uint64))
_MAX_LAID_OUT = 2**18  # rows, as the leaves of a tree


def tree_names(network: Network) -> list[TreeName]:
    later = [TreeName(name, False) for name in network.variables]
    return [*later, *(TreeName(name, True) for name in network.initial or ())]


def every_row(sizes: Sequence[int]) -> Values:
    """The parents' values in each row of a table, by row and parent."""
    rows = np.arange(prod(sizes))[:, None]
    strides = np.array([prod(sizes[axis + 1 :]) for axis in range(len(sizes))], np.intp)
    return np.asarray(rows // strides % np.array(sizes, np.intp))


def table_as_tree(network: Network, parents: Sequence[str], leaf: Leaf) -> Tree:
    """A tree with this leaf for each row of a table over the parents."""
    tree: Tree = leaf
    for name in reversed(parents):
        tree = split(name, [tree] * len(network.values(name)))
    return tree


def a_row_per_leaf(tree: Tree, parents: Sequence[str]) -> Index:
    """Values of the parents that lead to each leaf."""
    rows = np.zeros((leaf_count(tree), len(parents)), np.intp)
    contexts = (context for _, node, context in walk(tree) if not isinstance(node, Split))
    for row, context in zip(rows, contexts, strict=True):
        row[:] = [min(context.get(name, ()), default=0) for name in parents]
    return rows


def leaf_numbers(tree: Tree, parents: Sequence[str], rows: Values) -> Index:
    """The leaf that each row reaches, numbered as `walk` meets them."""
    return route_rows(tree, len(rows), lambda name, some: rows[some, parents.index(name)])


def summed_by(owners: Values, rows: Table, count: int) -> Table:
    """For each of `count` owners, the sum of its rows."""
    width = rows.shape[1]
    cells = (owners.astype(np.intp)[:, None] * width + np.arange(width)).ravel()
    return np.bincount(cells, rows.ravel(), count * width).reshape(count, width).astype(float)


def hashed(columns: Sequence[Values | int]) -> Hashes:
    """64 bits for each row, to tell rows apart without sorting them (after SplitMix64)."""
    state = np.zeros(1, np.uint64)
    for column in columns:
        state = (state + np.asarray(column).astype(np.uint64) + _GOLDEN) * _FIRST
        state ^= state >> 32
    state *= _SECOND
    state ^= state >> 31
    return state


def distinct(keys: Hashes) -> tuple[Index, Index]:
    """A place for each different key, and for each key which of those it is."""
    kinds, different = pd.factorize(keys)
    examples = np.zeros(len(different), np.intp)
    examples[kinds] = np.arange(len(keys))
    return examples, kinds


class Family:
    """A cell is a row and a value of the variable. Cells are numbered row by row.

    With `parents` it is a table over those, whose rows may all differ. Otherwise it follows the
    network's tree, and rows that reach one leaf are alike.
    """

    def __init__(self, network: Network, tree: TreeName, parents: Sequence[str] | None) -> None:
        self._network, self.tree, self.is_table = network, tree, parents is not None
        part = network.first_slice if tree.initial else network
        self.parents = part.parents(tree.variable) if parents is None else tuple(parents)
        self.members = (*self.parents, tree.variable)
        self.sizes = tuple(len(network.values(name)) for name in self.parents)
        self.width = len(network.variables[tree.variable])
        self._is_whole = prod(self.sizes) <= _LISTED_WHOLE
        self.rows = every_row(self.sizes) if self._is_whole else np.zeros((0, len(self.sizes)), int)
        self._met = _NONE_MET

    @cached_property
    def layout(self) -> Tree:
        """A tree with a leaf for each set of rows that are alike."""
        if not self.is_table:
            return tree_of(self._network, self.tree)
        if prod(self.sizes) > _MAX_LAID_OUT:
            raise too_large()
        return table_as_tree(self._network, self.parents, Leaf([1 / self.width] * self.width))

    @cached_property
    def leaf_cells(self) -> Index:
        """By leaf of the layout and by value, the cell that stands for it."""
        rows = a_row_per_leaf(self.layout, self.parents)
        return self.cells([*rows.T[..., None], np.tile(np.arange(self.width), (len(rows), 1))])

    def cells(self, values: Sequence[Values]) -> Index:
        """For the members' values, in arrays that broadcast against each other."""
        if not self._is_whole:
            return np.asarray(self._row_numbers(values[:-1]) * self.width + values[-1])
        cells = np.zeros((), np.intp)
        for column, size in zip(values, (*self.sizes, self.width), strict=True):
            cells = cells * size + column
        return cells

    def _row_numbers(self, values: Sequence[Values]) -> Index:
        keys = hashed(values)
        first, inverse = distinct(keys.ravel())
        met = pd.Index(keys.flat[first])
        if (fresh := self._met.get_indexer(met) < 0).any():
            rows = [np.broadcast_to(column, keys.shape).flat[first[fresh]] for column in values]
            self.rows = np.vstack([self.rows, np.transpose(rows)])
            self._met = self._met.append(met[fresh])
        return np.asarray(self._met.get_indexer(met)[inverse].reshape(keys.shape))

"""How many cases reach each leaf, and which values they take there.

A set of rows is held as bits, so that a test in a tree is an AND, and a count is a popcount.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from engine.cases.cases import MISSING, Cases
from engine.names import PRIME
from engine.network import Network
from engine.trees import Leaf, Path, Split, Tree

Rows: TypeAlias = NDArray[np.uint64]
Counts: TypeAlias = NDArray[np.int64]
_FRACTION_DIGITS = 16  # binary ones, to which a weight is kept


class Site(NamedTuple):
    """One of a network's trees."""

    variable: str
    initial: bool = False  # slice 0's own

    def part(self, network: Network) -> Network:
        return network.first_slice if self.initial else network

    def tree(self, network: Network) -> Tree:
        return self.part(network).cpts[self.variable]


@dataclass(frozen=True, eq=False)
class Tally:
    """The cases that show a leaf's variable and every test on the way to it."""

    site: Site
    path: Path
    leaf: Leaf
    counts: Counts  # per value

    @property
    def cases(self) -> int:
        return int(self.counts.sum())

    @property
    def observed(self) -> tuple[float, ...]:
        return tuple((self.counts / max(1, self.cases)).tolist())

    @property
    def impossible(self) -> int:
        """The cases that take a value to which the leaf gives probability 0."""
        return int(self.counts[np.equal(self.leaf, 0)].sum())


def sites(network: Network) -> list[Site]:
    """A decision is set, not drawn, so its tree says nothing that cases could contradict."""
    every = [*map(Site, network.variables), *(Site(name, True) for name in network.initial or ())]
    return [site for site in every if site.variable not in network.decisions]


class Counter:
    def __init__(self, network: Network, cases: Cases) -> None:
        self.network, self.cases = network, cases
        primed = [name + PRIME for name in network.variables] if network.dynamic else []
        columns = {name: cases.column(name) for name in (*network.variables, *primed)}
        # One set of rows per value of each name, all in one array.
        sizes = [len(network.values(name)) for name in columns]
        self._first = dict(zip(columns, np.cumsum([0, *sizes]).tolist(), strict=False))
        self._taking = np.array(
            [
                _packed(column == value)
                for column, size in zip(columns.values(), sizes, strict=True)
                for value in range(size)
            ]
        )
        self.shown = {name for name, column in columns.items() if (column != MISSING).any()}
        self._starts, self._later = _packed(cases.starts), _packed(~cases.starts)
        self._digits = None if cases.weights is None else _binary_digits(cases.weights)

    def count(self, sets: Rows) -> Counts:
        """The cases in each set of rows. Weights are summed, and rounded for the exact tests."""
        if self._digits is None:
            return _popcount(sets)
        total = sum(worth * _popcount(sets & rows) for worth, rows in self._digits)
        return np.asarray(np.rint(total), np.int64)

    def taking(self, name: str) -> Rows:
        """For each value of the name, the rows that take it."""
        first = self._first[name]
        return self._taking[first : first + len(self.network.values(name))]

    def rows_at(self, site: Site, path: Path = ()) -> Rows:
        """The rows that the tree speaks of and that are known to follow the path."""
        if site.initial:
            rows = self._starts
        elif site.variable in (self.network.initial or ()):
            rows = self._later
        else:
            rows = self._starts | self._later
        node = site.tree(self.network)
        for branch in path:
            assert isinstance(node, Split)
            rows = rows & self.any_of(node.variable, node.values_of(branch))
            node = node.branches[branch]
        return rows

    def routed(self, tree: Tree, rows: Rows) -> Iterator[tuple[Path, Leaf, Rows]]:
        """Every leaf in order, with those of the rows that reach it."""
        pending: list[tuple[Path, Tree, Rows]] = [((), tree, rows)]
        while pending:
            path, node, here = pending.pop()
            if isinstance(node, Split):
                for branch in reversed(range(len(node.branches))):
                    below = here & self.any_of(node.variable, node.values_of(branch))
                    pending.append(((*path, branch), node.branches[branch], below))
            else:
                yield path, node, here

    def tallies(self, site: Site, tree: Tree, rows: Rows) -> list[Tally]:
        own = self.taking(site.variable)
        return [
            Tally(site, path, leaf, self.count(own & here))
            for path, leaf, here in self.routed(tree, rows)
        ]

    def crossed(self, tally: Tally, others: Rows) -> Counts:
        """A leaf's counts within each of the other sets of rows: one row per set."""
        reached = self.taking(tally.site.variable) & self.rows_at(tally.site, tally.path)
        table = np.zeros((len(others), len(reached)), np.int64)
        for value in np.flatnonzero(tally.counts):
            table[:, value] = self.count(others & reached[value])
        return table

    def has_gaps(self, site: Site, names: Iterable[str]) -> bool:
        """Whether a row that the tree speaks of lacks one of these names."""
        rows = self.rows_at(site)
        for name in names:
            wanted = rows & self._later if self.network.is_previous(name) else rows
            if (wanted & ~np.bitwise_or.reduce(self.taking(name))).any():
                return True
        return False

    def numbers(self, rows: Rows) -> NDArray[np.intp]:
        return np.flatnonzero(np.unpackbits(rows.view(np.uint8)))

    def any_of(self, name: str, values: Iterable[int]) -> Rows:
        return np.asarray(np.bitwise_or.reduce(self.taking(name)[list(values)]))


def _binary_digits(weights: NDArray[np.float64]) -> list[tuple[float, Rows]]:
    """What each binary digit of the weights is worth, and the rows in which it is 1."""
    unit = 2.0 ** (np.floor(np.log2(min(1, weights.max()))) - _FRACTION_DIGITS)
    units = np.rint(weights / unit).astype(np.int64)
    digits = range(int(units.max()).bit_length())
    each = ((unit * 2**digit, _packed(units >> digit & 1 == 1)) for digit in digits)
    return [(worth, rows) for worth, rows in each if rows.any()]


def _popcount(sets: Rows) -> Counts:
    return np.asarray(np.bitwise_count(sets).sum(axis=-1, dtype=np.int64))


def _packed(chosen: NDArray[np.bool_]) -> Rows:
    packed = np.packbits(chosen)
    return np.concatenate([packed, np.zeros(-len(packed) % 8, np.uint8)]).view(np.uint64)

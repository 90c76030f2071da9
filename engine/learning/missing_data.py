"""Scattered missing cells, summed out by trying every way to fill them.

Cells that no CPT joins are independent, so most fall into groups of one or two. Each small group is
filled in with its likeliest values, and P(row) = P(row, filling) / P(filling | row) undoes that.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from engine.cases.cases import MISSING, Cases
from engine.cases.sequences import Index
from engine.inference.potentials import logarithm
from engine.network import Network
from engine.tables import Table, to_table

Chosen: TypeAlias = NDArray[np.bool_]  # one per row
_WORK = 10_000_000  # missing cells x the fillings of the largest group that is tried
_FEWEST_FILLINGS, _MOST_FILLINGS = 16, 4096


class _Family(NamedTuple):
    """One CPT, in the rows where it meets a missing cell. Arrays are (members, rows)."""

    logs: Table
    values: NDArray[np.signedinteger]
    cells: NDArray[np.signedinteger]  # the numbers of the missing cells, and -1 for the others


def filled_in(
    network: Network, names: Sequence[str], cases: Cases, wanted: Chosen
) -> tuple[Cases, Table]:
    """The cases with their small gaps filled, and what to add to each row's log-likelihood."""
    gaps = {name: np.flatnonzero(wanted & (cases.column(name) == MISSING)) for name in names}
    counts = [len(rows) for rows in gaps.values()]
    most = min(_MOST_FILLINGS, _WORK // max(1, sum(counts)))
    if not any(counts) or most < _FEWEST_FILLINGS:
        return cases, np.zeros(len(cases))
    families = list(_families(network, cases, gaps, wanted))
    # Filled in, a decision would look as if it had been set, so it makes its group too large.
    sizes = [most + 1 if name in network.decisions else len(network.values(name)) for name in names]
    groups = _Groups(families, np.repeat(sizes, counts), most)
    filling, log_odds = groups.likeliest(families)
    values, first = dict(cases.values), 0
    for name, rows in gaps.items():
        values[name] = cases.column(name).astype(np.min_scalar_type(-len(network.values(name))))
        values[name][rows] = filling[first : first + len(rows)]
        first += len(rows)
    last_rows = np.zeros(len(log_odds), np.intp)
    np.maximum.at(last_rows, groups.of_cell, np.concatenate(list(gaps.values())))
    return replace(cases, values=values), _sums(last_rows, log_odds, len(cases))


def _families(
    network: Network, cases: Cases, gaps: dict[str, Index], wanted: Chosen
) -> Iterator[_Family]:
    numbers, first = {}, 0
    for name, rows in gaps.items():
        numbers[name] = np.full(len(cases), -1, np.int32)
        numbers[name][rows] = first + np.arange(len(rows))
        first += len(rows)
    for part, own in ((network.first_slice, cases.starts), (network, ~cases.starts)):
        every = np.flatnonzero(own & wanted)
        for name in gaps:
            members = (*part.parents(name), name)
            cells = np.array([numbers[part.base(n)][every - part.is_previous(n)] for n in members])
            # A policy counts only where the decision is not shown.
            met = cells[-1] >= 0 if name in network.decisions else cells.max(axis=0) >= 0
            if met.any():
                values = np.array([cases.column(member)[every[met]] for member in members])
                yield _Family(logarithm(to_table(part, name)), values, cells[:, met])


class _Groups:
    """The fillings of a group are numbered, and each of its cells is one digit of the number."""

    def __init__(self, families: list[_Family], sizes: Index, most: int) -> None:
        from scipy.sparse import coo_array, csgraph  # slow to import, and only gaps need it

        ends = np.hstack(
            [
                np.array([member, family.cells.max(axis=0)])[:, member >= 0]
                for family in families
                for member in family.cells
            ]
        )
        links = coo_array((np.ones(ends.shape[1], bool), tuple(ends)), (len(sizes), len(sizes)))
        self.of_cell: Index = csgraph.connected_components(links, directed=False)[1]
        log_fillings = _sums(self.of_cell, np.log(sizes))
        self._fillings = _whole(log_fillings, most)  # 0 for a group that is too large
        self._firsts = np.cumsum(self._fillings) - self._fillings
        order = np.argsort(self.of_cell, kind="stable")
        log_before = np.empty(len(sizes))
        log_before[order] = np.cumsum(np.log(sizes[order])) - np.log(sizes[order])
        log_strides = log_before - (np.cumsum(log_fillings) - log_fillings)[self.of_cell]
        self._sizes, self._strides = sizes, np.maximum(1, _whole(log_strides, most))

    def likeliest(self, families: list[_Family]) -> tuple[Index, Table]:
        """Each cell's value, and for each group -log P(these values | the rest of the rows).

        A group that is too large, or has no possible filling, stays missing.
        """
        logs = np.zeros(self._fillings.sum())
        for family in families:
            group = self.of_cell[family.cells.max(axis=0)]
            row, filling = _each_of(self._fillings[group])
            index = tuple(
                np.where(cells[row] < 0, values[row], self._digit(filling, cells[row]))
                for values, cells in zip(family.values, family.cells, strict=True)
            )
            np.add.at(logs, self._firsts[group][row] + filling, family.logs[index])
        group, filling = _each_of(self._fillings)
        top, best = np.full(len(self._fillings), -np.inf), np.zeros(len(self._fillings), np.intp)
        np.maximum.at(top, group, logs)
        np.maximum.at(best, group, np.where(logs == top[group], filling, 0))
        done = top > -np.inf
        odds = _sums(group, np.exp(logs - np.where(done, top, 0)[group]), len(top))
        values = self._digit(best[self.of_cell], np.arange(len(self._sizes)))
        return np.where(done[self.of_cell], values, MISSING), np.log(np.where(done, odds, 1))

    def _digit(self, filling: Index, cells: Index) -> Index:
        return filling // self._strides[cells] % self._sizes[cells]


def _sums(owners: Index, numbers: Table, count: int = 0) -> Table:
    return np.asarray(np.bincount(owners, numbers, count), float)


def _whole(logs: Table, most: int) -> Index:
    """The whole numbers with these logarithms, and 0 for any past `most`."""
    numbers = np.rint(np.exp(np.minimum(logs, np.log(most + 1)))).astype(np.intp)
    return np.where(numbers > most, 0, numbers)


def _each_of(counts: Index) -> tuple[Index, Index]:
    """Every pair (i, j) with j < counts[i]."""
    owner = np.repeat(np.arange(len(counts)), counts)
    return owner, np.arange(len(owner)) - (np.cumsum(counts) - counts)[owner]

"""Posteriors for each row of cases: of the leaves of some trees, or of some variables' values."""

from collections.abc import Iterator, Mapping, Sequence
from math import inf

import numpy as np

from engine.arguments import Progress
from engine.cases.cases import MISSING, Cases
from engine.cases.sequences import Index
from engine.inference.slice_potentials import TreeName, tree_of
from engine.learning.families import Chosen, distinct, hashed
from engine.learning.missing_cells.expected_counts import Expectation
from engine.learning.missing_cells.gaps import UNUSED
from engine.learning.missing_cells.likelihood import row_terms
from engine.learning.missing_cells.work_limit import Allowance
from engine.network import Network
from engine.tables import Table
from engine.trees import leaf_count

_CELLS_AT_ONCE = 2**22


def row_posteriors(
    network: Network, cases: Cases, trees: Sequence[TreeName], allowance: Allowance | None = None
) -> Iterator[tuple[Table, dict[TreeName, Table]]]:
    """In parts: each row's weight, and each tree's posteriors by row, leaf and value.

    A row of a dynamic network is a slice, smoothed over its sequence. Impossible rows are left out.
    A tree's posteriors are all 0 in a row where its variable leads to nothing shown.
    """
    weights = cases.row_weights
    if not network.dynamic:
        examples, kinds = distinct(hashed(list(cases.values.values())))
        cases, weights = cases.taken(examples), np.bincount(kinds, weights).astype(float)
    shapes = {t: (leaf_count(tree_of(network, t)), len(network.values(t.variable))) for t in trees}
    cells = sum(leaves * width for leaves, width in shapes.values())
    for rows in _parts(cases, _CELLS_AT_ONCE // max(1, cells)):
        expectation = Expectation(network, cases.taken(rows), allowance=allowance)
        if allowance is not None:
            allowance.spend(2 * expectation.work + cells * len(rows))
        leaves = expectation.leaves(network)
        outcomes = {  # each cell of a family, as a cell of its tree's leaves
            number: (leaves[number][:, None] * family.width + np.arange(family.width)).ravel()
            for number, family in enumerate(expectation.families)
            if family.tree in shapes
        }
        names = {number: expectation.families[number].tree for number in outcomes}
        found = {tree: np.zeros((len(rows), np.prod(shapes[tree]))) for tree in trees}
        wanted = {number: (outcomes[number], found[tree]) for number, tree in names.items()}
        tables = expectation.tables(network, leaves)
        possible = _fill(expectation, tables, wanted, len(rows), smooth=True)
        by_leaf = {tree: found[tree][possible].reshape(-1, *shapes[tree]) for tree in trees}
        yield weights[rows][possible], by_leaf


def value_posteriors(
    network: Network, cases: Cases, names: Sequence[str], smooth: bool, report: Progress
) -> Table:
    """By row, and by value of each variable in turn. They are NaN given an impossible row.

    A slice is given the slices up to it or, with `smooth`, its whole sequence.
    """
    parts, done = [], 0.0
    for rows in _parts(cases, _CELLS_AT_ONCE // len(network.variables)):
        part = cases.taken(rows)
        expectation = Expectation(network, part, progress=lambda _: report(done), asked=names)
        found = {name: np.zeros((len(rows), len(network.variables[name]))) for name in names}
        wanted = {
            number: (np.tile(np.arange(family.width), len(family.rows)), found[name])
            for number, family in enumerate(expectation.families)
            if (name := family.tree.variable) in found
        }
        tables = expectation.tables(network, expectation.leaves(network))
        possible = _fill(expectation, tables, wanted, len(rows), smooth)
        for name, table in found.items():  # a decision that is shown uses no family
            shown = np.flatnonzero(part.column(name) != MISSING)
            table[shown] = part.column(name)[shown, None] == np.arange(table.shape[1])
        firsts, sequence = np.flatnonzero(part.starts), np.cumsum(part.starts) - 1
        failures = np.cumsum(np.append(0, ~possible))
        ends = np.append(firsts[1:], len(rows))[sequence] if smooth else np.arange(len(rows)) + 1
        is_lost = failures[ends] > failures[firsts[sequence]]
        parts.append(np.where(is_lost[:, None], np.nan, np.hstack(list(found.values()))))
        report(done := (int(rows[-1]) + 1) / len(cases))
    return np.asarray(np.minimum(np.vstack(parts), 1))


def _parts(cases: Cases, rows: int) -> list[Index]:
    """The rows, in parts of about this many that keep each sequence whole."""
    starts = np.flatnonzero(cases.starts)
    firsts = starts[np.unique(starts // max(1, rows), return_index=True)[1]]
    return np.split(np.arange(len(cases)), firsts[1:])


def _fill(
    expectation: Expectation,
    tables: Sequence[Table],
    wanted: Mapping[int, tuple[Index, Table]],
    rows: int,
    smooth: bool,
) -> Chosen:
    """Writes the posteriors of some families, and returns the rows that are possible.

    `wanted` has, by family, the outcome that each cell stands for and a table by row and outcome.
    """
    gaps = expectation.gaps
    places = {number: np.unique(gaps.use_places[number], return_inverse=True) for number in wanted}
    sums = {n: np.zeros((len(places[n][0]), table.shape[1])) for n, (_, table) in wanted.items()}
    in_gaps = np.zeros(gaps.places[-1])
    for batch, lookups, logs in expectation.batches(tables):
        firsts = gaps.places[batch.gaps]
        if smooth:
            posteriors, terms = batch.smoothed(logs, np.ones(len(firsts)))
        else:
            posteriors, terms = batch.filtered(logs, asked=True)
        gaps.store(in_gaps, batch.gaps, terms)  # of which only -inf matters
        for (number, offsets, cells), posterior in zip(lookups, posteriors, strict=True):
            if number in wanted:
                own = np.searchsorted(places[number][0], offsets[:, None] + firsts)
                own = own.reshape(len(offsets), *[1] * (cells.ndim - 2), -1)
                targets = own * sums[number].shape[1] + wanted[number][0][cells]
                is_used = np.broadcast_to(cells != UNUSED, targets.shape)
                np.add.at(sums[number].reshape(-1), targets[is_used], posterior[is_used])
    for number, (outcomes, table) in wanted.items():
        whole, cells = expectation.shown_cells(number)
        table[whole, outcomes[cells]] = 1
        table[expectation.uses[number]] = sums[number][places[number][1]]
    return np.asarray(row_terms(expectation, tables, in_gaps, rows) > -inf)

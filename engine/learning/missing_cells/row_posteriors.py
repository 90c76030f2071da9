"""For each row of cases, how likely it is to have reached each leaf and taken each value there."""

from collections.abc import Iterator, Sequence

import numpy as np

from engine.cases.cases import MISSING, Cases
from engine.cases.sequences import Index
from engine.inference.slices import TreeName, leaf_array, tree_of
from engine.learning.families import distinct, hashed, leaf_numbers
from engine.learning.missing_cells.expected_counts import Expectation
from engine.learning.missing_cells.likelihood import Allowance
from engine.learning.missing_data import Chosen
from engine.network import Network
from engine.tables import Table
from engine.trees import leaf_count

_CELLS_AT_ONCE = 2**22


def row_posteriors(
    network: Network, cases: Cases, trees: Sequence[TreeName], allowance: Allowance | None = None
) -> Iterator[tuple[Index, dict[TreeName, Table]]]:
    """In parts: how often each row occurs, and each tree's posteriors by row, leaf and value.

    A row of a dynamic network is a slice, smoothed over its sequence. Impossible rows are left out.
    A tree's posteriors are all 0 in a row where its variable leads to nothing shown.
    """
    weights = np.ones(len(cases), np.intp)
    if not network.dynamic:
        examples, kinds = distinct(hashed(list(cases.values.values())))
        cases, weights = cases.taken(examples), np.bincount(kinds)
    cells = sum(leaf_count(tree_of(network, t)) * len(network.values(t.variable)) for t in trees)
    starts = np.flatnonzero(cases.starts)
    parts = starts // max(1, _CELLS_AT_ONCE // max(1, cells))
    firsts = starts[np.unique(parts, return_index=True)[1]]
    for first, end in zip(firsts, [*firsts[1:], len(cases)], strict=True):
        expectation = Expectation(network, cases.taken(np.arange(first, end)))
        if allowance is not None:
            allowance.spend(3 * expectation.work + cells * int(end - first))
        found, possible = _posteriors(network, expectation, trees)
        yield weights[first:end][possible], {tree: found[tree][possible] for tree in trees}


def _posteriors(
    network: Network, expectation: Expectation, trees: Sequence[TreeName]
) -> tuple[dict[TreeName, Table], Chosen]:
    families, gaps = expectation.families, expectation.gaps
    arrays = [leaf_array(tree_of(network, family.tree)) for family in families]
    leaves = [leaf_numbers(tree_of(network, f.tree), f.parents, f.rows) for f in families]
    at_leaves = [  # each cell of a family, as a cell of its tree's leaves
        (own[:, None] * family.width + np.arange(family.width)).ravel()
        for own, family in zip(leaves, families, strict=True)
    ]
    tables = [array[own] for array, own in zip(arrays, leaves, strict=True)]
    count, wanted = len(gaps.weights), set(trees)
    gap_is_possible = np.ones(count, bool)
    uses: list[list[tuple[Index, Table]]] = [[] for _ in families]
    for batch, cells, posteriors, log_totals in expectation.posteriors(tables, np.ones(count, int)):
        gap_is_possible[batch.gaps] = log_totals > -np.inf
        numbers = np.arange(len(log_totals))
        for slot, (which, own), posterior in zip(batch.slots, cells, posteriors, strict=True):
            if families[which].tree in wanted:
                size = arrays[which].size
                places = (at_leaves[which][own] + size * numbers).ravel()
                sums = np.bincount(places, posterior.ravel(), size * len(numbers)).reshape(-1, size)
                keys = slot.offset * count + batch.gaps.start + numbers
                uses[which].append((keys[slot.used], sums[slot.used].astype(float)))
    found, possible = {}, np.ones(len(expectation.counting[0]), bool)
    for number, family in enumerate(families):
        columns = [expectation.columns[name] for name in family.members]
        lacking = np.min(columns, axis=0) == MISSING
        counting, (gap, offset) = expectation.counting[number], gaps.copies[number]
        whole, gappy = np.flatnonzero(counting & ~lacking), np.flatnonzero(counting & lacking)
        taken = at_leaves[number][family.cells([column[whole] for column in columns])]
        possible[whole] &= arrays[number].ravel()[taken] > 0
        possible[gappy] &= gap_is_possible[gap]
        if family.tree in wanted:
            by_row = np.zeros((len(possible), arrays[number].size))
            by_row[whole, taken] = 1
            if len(gappy):
                keys, sums = map(np.concatenate, zip(*uses[number], strict=True))
                order = np.argsort(keys)
                own_keys = offset.astype(np.intp) * count + gap
                by_row[gappy] = sums[order[np.searchsorted(keys, own_keys, sorter=order)]]
            found[family.tree] = by_row.reshape(-1, *arrays[number].shape)
    return found, possible

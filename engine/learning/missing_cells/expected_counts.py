"""Expected counts: how many cases reach each leaf and take each value there.

A case with missing cells is shared among the ways to fill them in, by their posterior
probabilities. This is the E step of EM (Dempster, Laird and Rubin, 1977), and it is exact.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from engine import limits
from engine.cases.cases import MISSING, Cases
from engine.cases.sequences import Index
from engine.inference.potentials import logarithm
from engine.inference.slices import TreeName, leaf_array, tree_of
from engine.learning.families import Family, leaf_numbers, parents_of, summed_by, tree_names
from engine.learning.missing_cells.batches import UNUSED, Batch, Batcher, Tables
from engine.learning.missing_cells.gaps import find_gaps, rows_that_count
from engine.network import Network
from engine.tables import Table
from engine.trees import leaf_count

_CELLS_KEPT = limits.MAX_WORKING_BYTES // 32  # of the batches' tables, from one pass to the next


class Expected(NamedTuple):
    counts: dict[TreeName, Table]  # by leaf, as `walk` meets them, and value
    log_likelihood: float  # of all but the impossible parts of the cases
    impossible: bool  # some case has probability 0


class RowCounts(NamedTuple):
    counts: list[Table]  # for each family, by row and value
    log_likelihood: float
    impossible: bool


class Expectation:
    """Prepared once for the cases, and then good for any trees over the same parents.

    `parents` may give some trees more parents than they test. A missing cell that leads to nothing
    shown is not counted, since it says nothing. `tick` is called often, and may raise to stop.
    """

    def __init__(
        self,
        network: Network,
        cases: Cases,
        parents: Mapping[TreeName, Sequence[str]] | None = None,
        tick: Callable[[], object] = lambda: None,
    ) -> None:
        self.families = [
            Family(network, tree, (parents or {}).get(tree, parents_of(network, tree)))
            for tree in tree_names(network)
        ]
        names = {name for family in self.families for name in family.members}
        columns = self.columns = {name: cases.column(name) for name in names}
        self.counting = rows_that_count(network, cases, self.families, columns)
        uses, whole = [], []
        for family, rows in zip(self.families, self.counting, strict=True):
            lacking = np.logical_or.reduce([columns[name] == MISSING for name in family.members])
            uses.append(np.flatnonzero(rows & lacking))
            complete = rows & ~lacking
            whole.append(np.bincount(family.cells([columns[n][complete] for n in family.members])))
            tick()
        self.gaps = find_gaps(network, self.families, columns, uses)
        self._batcher, self._tick = Batcher(network, self.families, columns, self.gaps), tick
        self._batches: list[Batch] = []
        self._kept: dict[int, Tables] = {}
        self.work = held = 0  # roughly, the cells that one pass handles
        for batch in self._batcher.batches(0, len(self.gaps.weights)):
            tables = self._batcher.tables(batch)  # which also lists the rows of large families
            held += sum(cells.size for _, cells in tables.cells) + sum(h.size for h in tables.holds)
            if held <= _CELLS_KEPT:
                self._kept[len(self._batches)] = tables
            self._batches.append(batch)
            self.work += batch.buckets.cells * (batch.gaps.stop - batch.gaps.start)
            self.work += 5000 * len(batch.slots)
            tick()
        self.complete = [  # the counts of the cases that show a whole family
            np.pad(counts, (0, len(f.rows) * f.width - len(counts))).reshape(-1, f.width) * 1.0
            for f, counts in zip(self.families, whole, strict=True)
        ]

    @property
    def has_gaps(self) -> bool:
        return bool(self._batches)

    def at_leaves(self, network: Network) -> Expected:
        """Under this network's numbers. The counts include those of any policy that was needed."""
        trees = [tree_of(network, family.tree) for family in self.families]
        pairs = list(zip(trees, self.families, strict=True))
        leaves = [leaf_numbers(tree, family.parents, family.rows) for tree, family in pairs]
        found = self.at_rows([leaf_array(t)[own] for t, own in zip(trees, leaves, strict=True)])
        counts = {
            family.tree: summed_by(own, by_row, leaf_count(tree))
            for (tree, family), own, by_row in zip(pairs, leaves, found.counts, strict=True)
        }
        return Expected(counts, found.log_likelihood, found.impossible)

    def at_rows(self, tables: Sequence[Table]) -> RowCounts:
        """Under these probabilities, which are given for each family by row and value."""
        counts = [np.append(own, 0.0) for own in self.complete]  # the last is the unused cell's
        logs = [logarithm(table.ravel()) for table in tables]
        weights = [own.ravel() for own in self.complete]
        for batch, cells, posteriors, log_totals in self.posteriors(tables, self.gaps.weights):
            weights.append(self.gaps.weights[batch.gaps] * 1.0)
            logs.append(log_totals)
            for (family, own), posterior in zip(cells, posteriors, strict=True):
                shares = posterior.sum(axis=-1) if own.shape[-1] == 1 else posterior
                np.add.at(counts[family], own.ravel(), shares.ravel())
        log, weight = np.concatenate(logs), np.concatenate(weights)
        possible = log > -np.inf
        return RowCounts(
            [own[:UNUSED].reshape(t.shape) for own, t in zip(counts, tables, strict=True)],
            float((log[possible] * weight[possible]).sum()),
            bool(weight[~possible].any()),
        )

    def posteriors(
        self, tables: Sequence[Table], weights: Index
    ) -> Iterator[tuple[Batch, list[tuple[int, Index]], list[Table], Table]]:
        """Each batch, with its cells, their weighted posteriors, and the log total of each gap."""
        numbers = [np.append(table, 1.0) for table in tables]
        for number, batch in enumerate(self._batches):
            cells, holds = self._kept.get(number) or self._batcher.tables(batch)
            given = [*(numbers[family][own] for family, own in cells), *holds]
            yield (
                batch,
                cells,
                *batch.buckets.run(given, weights[batch.gaps].astype(float), len(cells)),
            )
            self._tick()

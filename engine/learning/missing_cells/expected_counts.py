"""Expected counts: how many cases reach each leaf and take each value there.

A case with missing cells is shared among the ways to fill them in, by their posterior
probabilities. This is the E step of EM (Dempster, Laird and Rubin, 1977), and it is exact.
"""

from collections.abc import Collection, Iterator, Mapping, Sequence
from math import inf
from typing import NamedTuple

import numpy as np

from engine import limits
from engine.arguments import Progress, silent
from engine.cases.cases import MISSING, Cases
from engine.cases.sequences import Index
from engine.inference.potentials import logarithm
from engine.inference.slice_potentials import TreeName, leaf_array, tree_of
from engine.learning.families import Chosen, Family, leaf_numbers, summed_by, tree_names
from engine.learning.missing_cells.batches import Batch, Batcher
from engine.learning.missing_cells.gaps import UNUSED, Lookup, find_gaps, rows_that_count
from engine.learning.missing_cells.large_gaps import LargeGap
from engine.learning.missing_cells.work_limit import Allowance
from engine.network import Network
from engine.tables import Table
from engine.trees import leaf_count

_CELLS_KEPT = limits.MAX_WORKING_BYTES // 32  # of the batches' lookups, from one pass to the next


class Expected(NamedTuple):
    counts: dict[TreeName, Table]  # by leaf, as `walk` meets them, and value
    log_likelihood: float  # of all but the impossible parts of the cases
    impossible: bool  # some case has probability 0


class RowCounts(NamedTuple):
    counts: list[Table]  # for each family, by row and value
    log_likelihood: float
    impossible: bool


class Expectation:
    """Prepared once for the cases, and then good for any numbers in the same trees.

    A tree that is given `parents` may also be replaced, by any tree over those. A missing cell that
    leads to nothing shown or `asked` is not counted, since it says nothing. Only the rows `among`
    count, and those must cut no gap. `progress` is called often, and may raise to stop. The work of
    one pass is taken from the `allowance`.
    """

    def __init__(
        self,
        network: Network,
        cases: Cases,
        parents: Mapping[TreeName, Sequence[str]] | None = None,
        progress: Progress = silent,
        *,
        asked: Collection[str] = (),
        among: Chosen | None = None,
        allowance: Allowance | None = None,
    ) -> None:
        self.families = [Family(network, t, (parents or {}).get(t)) for t in tree_names(network)]
        names = {name for family in self.families for name in family.members}
        columns = self._columns = {name: cases.column(name) for name in names}
        self.uses: list[Index] = []  # by family, the rows that count and lack one of its members
        self._whole: list[Chosen] = []  # and those that count and show them all
        counts = []
        counting = rows_that_count(network, cases, self.families, columns, asked)
        for number, (family, rows) in enumerate(zip(self.families, counting, strict=True)):
            rows = rows if among is None else rows & among
            lacking = np.logical_or.reduce([columns[name] == MISSING for name in family.members])
            self.uses.append(np.flatnonzero(rows & lacking))
            self._whole.append(rows & ~lacking)
            whole, cells = self.shown_cells(number)
            counts.append(
                np.bincount(cells, None if cases.weights is None else cases.weights[whole])
            )
            progress(0)
        self.gaps = find_gaps(network, self.families, columns, self.uses, cases.row_weights)
        self._batches: list[tuple[Batch | LargeGap, list[Lookup] | None]] = []
        self.work = held = 0.0  # roughly, the cells that one pass handles
        batcher = Batcher(network, self.families, columns, self.gaps, progress)
        total = len(self.gaps)
        allowance = allowance or Allowance(inf)
        for each in batcher.batches(0, total):
            batch = (
                each
                if isinstance(each, Batch)
                else LargeGap(batcher, each, cases.starts[self.gaps.first_rows[each]], asked)
            )
            self.work += batch.work
            allowance.spend(batch.work)
            allowance.foresee(self.work, batch.gaps.stop / total)
            lookups = batch.lookups()  # which also lists the rows of large families
            held += sum(lookup.cells.size for lookup in lookups)
            self._batches.append((batch, lookups if held <= _CELLS_KEPT else None))
            progress(0)
        self._complete = [  # the counts of the cases that show a whole family
            np.pad(own, (0, len(f.rows) * f.width - len(own))) * 1.0
            for f, own in zip(self.families, counts, strict=True)
        ]

    @property
    def has_gaps(self) -> bool:
        return bool(self._batches)

    def shown_cells(self, number: int) -> tuple[Chosen, Index]:
        """The rows that count and show the whole of this family, and the cell that each takes."""
        family, rows = self.families[number], self._whole[number]
        columns = (self._columns[name] for name in family.members)
        return rows, family.cells(list(columns) if rows.all() else [own[rows] for own in columns])

    def leaves(self, network: Network) -> list[Index]:
        """For each family, the leaf of this network's tree that each of its rows reaches."""
        return [leaf_numbers(tree_of(network, f.tree), f.parents, f.rows) for f in self.families]

    def tables(self, network: Network, leaves: Sequence[Index]) -> list[Table]:
        """This network's probabilities, for each family by row and value."""
        pairs = zip(self.families, leaves, strict=True)
        return [leaf_array(tree_of(network, family.tree))[own] for family, own in pairs]

    def at_leaves(self, network: Network) -> Expected:
        """Under this network's numbers. The counts include those of any policy that was needed."""
        leaves = self.leaves(network)
        found = self.at_rows(self.tables(network, leaves))
        counts = {
            family.tree: summed_by(own, by_row, leaf_count(tree_of(network, family.tree)))
            for family, own, by_row in zip(self.families, leaves, found.counts, strict=True)
        }
        return Expected(counts, found.log_likelihood, found.impossible)

    def log_likelihoods(self, networks: Sequence[Network]) -> list[float]:
        """Under each network's numbers, as `at_leaves` gives them, but in one forward pass."""
        tables = [self.tables(network, self.leaves(network)) for network in networks]
        log_totals = [
            variants[0][0].log_totals([logs for _, _, logs in variants])
            for variants in zip(*map(self.batches, tables), strict=True)
        ]
        return [
            self._weighted(own, [totals[number] for totals in log_totals])[0]
            for number, own in enumerate(tables)
        ]

    def at_rows(self, tables: Sequence[Table]) -> RowCounts:
        """Under these probabilities, which are given for each family by row and value."""
        counts = [np.append(own, 0.0) for own in self._complete]  # the last is the unused cell's
        log_totals = []
        for batch, lookups, logs in self.batches(tables):
            posteriors, own_totals = batch.smoothed(logs, self.gaps.weights[batch.gaps])
            log_totals.append(own_totals)
            for (family, _, cells), posterior in zip(lookups, posteriors, strict=True):
                shares = posterior.sum(axis=-1) if cells.shape[-1] == 1 else posterior
                np.add.at(counts[family], cells.ravel(), shares.ravel())
        by_row = [own[:UNUSED].reshape(t.shape) for own, t in zip(counts, tables, strict=True)]
        return RowCounts(by_row, *self._weighted(tables, log_totals))

    def batches(
        self, tables: Sequence[Table]
    ) -> Iterator[tuple[Batch | LargeGap, list[Lookup], list[Table]]]:
        """Each batch, with its lookups and the logarithms that those find in the tables."""
        logs = [logarithm(np.append(table, 1.0)) for table in tables]
        for batch, kept in self._batches:
            lookups = kept or batch.lookups()
            yield batch, lookups, [logs[family].take(cells) for family, _, cells in lookups]

    def _weighted(self, tables: Sequence[Table], log_totals: list[Table]) -> tuple[float, bool]:
        """The log-likelihood of the possible cells and gaps, and whether there are others."""
        logs = np.concatenate([*(logarithm(table.ravel()) for table in tables), *log_totals])
        weights, possible = np.concatenate([*self._complete, self.gaps.weights]), logs > -inf
        return float((logs[possible] * weights[possible]).sum()), bool(weights[~possible].any())

"""A fitted network, with what the cases did and did not show of it."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from math import inf

import numpy as np
import pandas as pd

from engine import words
from engine.cases.cases import Cases
from engine.display import Displayed
from engine.inference.slice_potentials import TreeName, tree_of
from engine.learning.missing_cells.expected_counts import Expectation
from engine.network import Network
from engine.tables import Table
from engine.trees import Split, walk
from engine.words import some


def enough_to_reach(cases: Cases) -> float:
    """Half a case, or half the lightest weight. A case with gaps reaches several leaves in part."""
    return 0.5 * min(1.0, float(cases.row_weights.min()))


@dataclass(frozen=True, eq=False)
class Fitting(Displayed):
    network: Network = field(repr=False)
    log_likelihood: float  # of all the cases; -inf if a tree that was not fitted rules one out
    cases: int  # sequences, in a dynamic network
    notes: tuple[str, ...]
    _reached: Mapping[TreeName, Table] = field(repr=False)  # NaN at a leaf that was not fitted
    _enough: float = field(repr=False)  # cases, for a leaf to count as reached

    @property
    def leaves(self) -> int:
        return self.network.leaves()

    @cached_property
    def counts(self) -> pd.DataFrame:
        """A row per fitted leaf: `variable`, `initial`, `path`, `context` and its `cases`."""
        rows = []
        for name, totals in self._reached.items():
            nodes = walk(tree_of(self.network, name))
            ends = [(path, context) for path, node, context in nodes if not isinstance(node, Split)]
            rows += [
                (*name, path, self.network.describe(context), total)
                for (path, context), total in zip(ends, totals.tolist(), strict=True)
                if not np.isnan(total)
            ]
        return pd.DataFrame(rows, columns=["variable", "initial", "path", "context", "cases"])

    @property
    def unreached(self) -> pd.DataFrame:
        """The rows of `counts` for the leaves that no case reached, which keep their numbers."""
        return self.counts[self.counts["cases"] < self._enough]

    def __repr__(self) -> str:
        cases = words.count(self.cases, "sequence" if self.network.dynamic else "case")
        size = f"{words.leaves(self.leaves)} to {cases}"
        notes = f", {words.count(len(self.notes), 'note')}" if self.notes else ""
        return f"<Fitting of {size}: log-likelihood {self.log_likelihood:,.2f}{notes}>"


def fitting_of(
    network: Network,
    cases: Cases,
    expectation: Expectation,
    reached: Mapping[TreeName, Table],
    settled: bool,
) -> Fitting:
    found = expectation.at_leaves(network)
    notes = [*(note.as_note() for note in cases.notes), *_notes(network, cases, reached)]
    if found.impossible:
        notes.append(
            "Some cases are impossible under numbers that were not fitted. "
            "Check the network against the cases to find the zeros."
        )
    if not settled:
        notes.append("EM was still gaining when it stopped. Fit the result again to go on.")
    log_likelihood = -inf if found.impossible else found.log_likelihood
    return Fitting(
        network, log_likelihood, cases.count, tuple(notes), reached, enough_to_reach(cases)
    )


def _notes(network: Network, cases: Cases, reached: Mapping[TreeName, Table]) -> Iterator[str]:
    enough = enough_to_reach(cases)
    unreached = {name: int((totals < enough).sum()) for name, totals in reached.items()}
    if missed := sum(unreached.values()):
        every = sum(int((totals >= 0).sum()) for totals in reached.values())
        owners = some(dict.fromkeys(name.variable for name, count in unreached.items() if count))
        yield (
            f"No case reached {missed:,} of the {every:,} leaves, in {owners}. "
            "Such a leaf keeps its old numbers, which the cases do not check."
        )
    met = [name.variable for name, totals in reached.items() if (totals >= enough).any()]
    read = {network.base(parent) for name in met for parent in network.parents(name)}
    if hidden := [name for name in dict.fromkeys(met) if name in read and name not in cases.values]:
        yield (
            f"The cases never show {some(hidden)}. Other numbers may fit them as well, "
            "such as those with two values of a hidden variable exchanged."
        )

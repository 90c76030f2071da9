"""Cases that the network calls impossible, and the zero to blame for each."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.errors import LimitError
from engine.inspection.fit.faults import Fault, refitted, with_leaves
from engine.inspection.fit.leaf_counts import Counter, Tally
from engine.inspection.fit.significance import rounded
from engine.learning.families import Chosen
from engine.learning.missing_cells.likelihood import log_likelihoods
from engine.learning.missing_cells.work_limit import Allowance
from engine.network import Network
from engine.trees import Leaf

_SEARCHES = 5
_ROWS_SEARCHED = 200
_LIFT = 0.01


class _Zero(NamedTuple):
    tally: Tally
    value: int


def blame(
    counter: Counter, tallies: Sequence[Tally], impossible: Chosen
) -> tuple[list[Fault], Chosen, Chosen]:
    """The zeros to blame, all the impossible rows, and those that no single zero explains."""
    faults, met = [], np.zeros(len(counter.cases), bool)
    for tally in (tally for tally in tallies if tally.impossible):
        zeros = tuple(v for v, p in enumerate(tally.leaf) if p == 0 and tally.counts[v])
        taking = counter.any_of(tally.site.variable, zeros)
        rows = counter.numbers(counter.rows_at(tally.site, tally.path) & taking)
        met[rows] = True
        lines = tuple(counter.cases.lines[rows].tolist())
        faults.append(replace(refitted("impossible-case", tally, 0.0), lines=lines, zeros=zeros))
    left = impossible & ~met
    with suppress(LimitError):
        for fault, rescued in _behind_gaps(counter, tallies, left.copy()):
            faults.append(fault)
            left &= ~rescued
    return faults, impossible | met, left


def _behind_gaps(
    counter: Counter, tallies: Sequence[Tally], left: Chosen
) -> Iterator[tuple[Fault, Chosen]]:
    """A row may meet a zero however its gaps are filled. Halving finds the one that helps most."""
    network, cases, allowance = counter.network, counter.cases, Allowance()
    every = [_Zero(tally, v) for tally in tallies for v, p in enumerate(tally.leaf) if p == 0]

    def lifting(zeros: list[_Zero], rows: Chosen) -> NDArray[np.float64]:
        return log_likelihoods(_lifted(network, zeros), cases, rows, allowance)

    def help_from(zeros: list[_Zero], rows: Chosen) -> tuple[int, float]:
        terms = lifting(zeros, rows)[rows]
        return int(np.isfinite(terms).sum()), float(terms[np.isfinite(terms)].sum())

    for _ in range(_SEARCHES):
        if not left.any() or not every:
            return
        zeros, some = every, left & (np.cumsum(left) <= _ROWS_SEARCHED)
        while len(zeros) > 1:
            halves = zeros[: len(zeros) // 2], zeros[len(zeros) // 2 :]
            zeros = max(halves, key=lambda half: help_from(half, some))
        rescued = left & np.isfinite(lifting(zeros, left))
        if not rescued.any():
            return
        [(tally, value)], count = zeros, int(rescued.sum())
        # No more cases than there are can reach the leaf, so this is the least that would do.
        leaf = rounded(_raised(tally.leaf, value, min(0.5, count / len(cases))))
        fault = Fault(
            "impossible-case",
            tally,
            0.0,
            {tally.path: leaf},
            (tally.path,),
            gain=0.0,
            rescued=count,
            lines=tuple(cases.lines[rescued].tolist()),
            zeros=(value,),
        )
        yield fault, rescued
        left = left & ~rescued


def _lifted(network: Network, zeros: list[_Zero]) -> Network:
    leaves: dict[Tally, Leaf] = {}
    for tally, value in zeros:
        leaves[tally] = _raised(leaves.get(tally, tally.leaf), value, _LIFT)
    return with_leaves(network, leaves)


def _raised(leaf: Leaf, value: int, chance: float) -> Leaf:
    return Leaf(chance if v == value else p * (1 - chance) for v, p in enumerate(leaf))

"""Estimates the numbers that would fit best at a leaf that the cases do not show directly.

The probability of a case is linear in one leaf's numbers. So if `odds[i, v]` is the factor by which
case i gets likelier when the leaf is made sure of value v, new numbers x change its probability by
the factor `odds[i] @ x`, and one pass of inference gives the exact gain of any change to any leaf.
A sequence uses a leaf in every slice, so there this only points the way, and the gain is measured.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from math import log
from typing import NamedTuple

import numpy as np

from engine.arguments import Progress
from engine.cases.cases import Cases
from engine.inference.slice_potentials import TreeName, tree_of
from engine.inspection.fit import significance
from engine.inspection.fit.faults import with_leaves
from engine.inspection.fit.leaf_counts import Tally
from engine.inspection.fit.significance import AS_GOOD, NEARLY_ZERO
from engine.learning.missing_cells.expected_counts import Expectation
from engine.learning.missing_cells.row_posteriors import row_posteriors
from engine.learning.missing_cells.work_limit import Allowance
from engine.network import Network
from engine.tables import Table
from engine.trees import Leaf, Split, subtree, walk

_PROMISING = 3  # a score statistic. Leaves below it are not fitted
_FITTED = 60  # leaves
_MEASURED = 6  # leaves of a dynamic network
_STAYS_ZERO = 1e-4
_ODDS_KEPT = 2**22


class Proposal(NamedTuple):
    tally: Tally
    leaf: Leaf
    gain: float
    reach: float  # the cases that are expected to have come to the leaf

    @property
    def log_p(self) -> float:
        return significance.log_ratio_p(self.gain, len(self.leaf) - 1)

    @property
    def support(self) -> float:
        """The gain, less what fitting its numbers gives on average by luck."""
        return self.gain - (len(self.leaf) - 1) / 2


def proposals(
    network: Network,
    cases: Cases,
    levels: Mapping[Tally, float],
    allowance: Allowance,
    progress: Progress,
) -> tuple[list[Proposal], dict[Tally, float]]:
    """New numbers for the leaves that promise most, and what the cases are worth to every leaf.

    A worth is the number of tosses that would pin down a coin as closely as the leaf's least
    certain number is pinned down.
    """
    now = {tally: _leaf_now(network, tally) for tally in levels}
    # A zero has no posterior to go by, though the cases may well call for more.
    lifted = {tally: Leaf(np.maximum(leaf, NEARLY_ZERO).tolist()) for tally, leaf in now.items()}
    smooth = with_leaves(network, {t: lifted[t] for t in now if lifted[t] != now[t]})
    sums: dict[Tally, Table] = {tally: np.zeros((3, len(tally.leaf))) for tally in now}
    kept, cells = [], 0  # the odds, so that a second pass is needed only where they are many
    for weights, tallies, reach, odds in _odds(smooth, cases, lifted, allowance):
        if (cells := cells + odds.size) <= _ODDS_KEPT:
            kept.append((weights, tallies, reach, odds))
        progress(0)
        terms = np.array([odds - 1, (odds - 1) ** 2, np.broadcast_to(reach, odds.shape)])
        for tally, own in zip(tallies, np.einsum("n,knlv->lkv", weights, terms), strict=True):
            sums[tally] += own
    worth = {tally: _worth(lifted[tally], own[1], own[2, 0]) for tally, own in sums.items()}
    scores = {tally: (own[0] ** 2 / (own[1] + 1e-9)).max() for tally, own in sums.items()}
    promising = [tally for tally in scores if scores[tally] > _PROMISING]
    promising.sort(key=lambda tally: -scores[tally] / 2 - log(levels[tally]))
    chosen = {tally: lifted[tally] for tally in promising[:_FITTED]}
    batches: dict[Tally, list[tuple[Table, Table]]] = {tally: [] for tally in chosen}
    again = _odds(smooth, cases, chosen, allowance) if chosen and cells > _ODDS_KEPT else kept
    for weights, tallies, _, odds in again:
        progress(0)
        for number, tally in enumerate(tallies):
            if tally in chosen:
                batches[tally].append((weights, odds[:, number]))
    found = []
    for tally, own_batches in batches.items():
        weights, odds = map(np.concatenate, zip(*own_batches, strict=True))
        leaf = _best(now[tally], weights, odds)
        gain = float(weights @ np.log(odds @ leaf))
        found.append(Proposal(tally, leaf, gain, float(sums[tally][2, 0])))
    if network.dynamic:
        slopes = {tally: own[0] for tally, own in sums.items()}
        found = list(_measured(network, cases, found, levels, slopes, allowance, progress))
    return found, worth


def _leaf_now(network: Network, tally: Tally) -> Leaf:
    """An earlier repair may have changed it since the cases were counted."""
    leaf = subtree(tally.site.tree(network), tally.path)
    assert isinstance(leaf, Leaf)
    return leaf


def _odds(
    network: Network, cases: Cases, leaves: Mapping[Tally, Leaf], allowance: Allowance
) -> Iterator[tuple[Table, list[Tally], Table, Table]]:
    """For a batch of rows and a tree: the rows' weights, the leaves, P(leaf | row) and the odds."""
    by_site: dict[TreeName, list[Tally]] = defaultdict(list)
    for tally in leaves:
        by_site[TreeName(*tally.site)].append(tally)
    numbers = {}
    for site, own in by_site.items():
        paths = (
            path for path, node, _ in walk(tree_of(network, site)) if not isinstance(node, Split)
        )
        number_of = {path: number for number, path in enumerate(paths)}
        numbers[site] = [number_of[tally.path] for tally in own]
    for weights, by_tree in row_posteriors(network, cases, list(by_site), allowance):
        for site, own in by_site.items():
            if site in by_tree:
                joint = by_tree[site][:, numbers[site]]
                reach = joint.sum(axis=2, keepdims=True)
                odds = np.maximum(1 - reach, 0) + joint / np.array([leaves[t] for t in own])
                yield weights.astype(float), own, reach, odds


def _worth(leaf: Leaf, information: Table, reach: float) -> float:
    rest = 1 - np.array(leaf)
    movable = rest > _STAYS_ZERO
    return min(reach, float((information[movable] / rest[movable] ** 2).min()) / 4)


def _best(leaf: Leaf, weights: Table, odds: Table) -> Leaf:
    """The likeliest numbers, with the old leaf as one more case, so that no new zero appears."""
    from scipy.optimize import minimize  # slow to import, and only unrecorded variables need it

    old = np.array(leaf)
    weights, odds = np.append(weights, old), np.vstack([odds, np.eye(len(old))])
    total = weights.sum()

    def loss(numbers: Table) -> tuple[float, Table]:
        """The numbers need not sum to 1 on the way, since at the minimum they do."""
        factors = odds @ numbers
        slope = total - (weights / factors) @ odds
        return total * numbers.sum() - total - weights @ np.log(factors), slope

    bounds = [(NEARLY_ZERO, 1)] * len(old)
    start = 0.9 * old + 0.1 / len(old)
    best = minimize(loss, start, jac=True, method="L-BFGS-B", bounds=bounds, tol=1e-7).x
    best[(old == 0) & (best < _STAYS_ZERO)] = 0
    return significance.rounded((best / best.sum()).tolist())


def _measured(
    network: Network,
    cases: Cases,
    found: Sequence[Proposal],
    levels: Mapping[Tally, float],
    slopes: Mapping[Tally, Table],
    allowance: Allowance,
    progress: Progress,
) -> Iterator[Proposal]:
    """The true gains of the best few, each at the top of a parabola through its first guess."""
    ranked = sorted(found, key=lambda each: each.log_p - log(levels[each.tally]))
    if not ranked or ranked[0].log_p > log(levels[ranked[0].tally]) + AS_GOOD:
        return
    expectation = Expectation(network, cases, progress=progress)

    def tried(changes: list[Proposal]) -> list[Proposal]:
        allowance.spend(expectation.work * len(changes))
        changed = (with_leaves(network, {each.tally: each.leaf}) for each in changes)
        before, *after = expectation.log_likelihoods([network, *changed])
        return [each._replace(gain=own - before) for each, own in zip(changes, after, strict=True)]

    def at_the_top(first: Proposal) -> Proposal:
        old = np.array(_leaf_now(network, first.tally))
        slope = float(slopes[first.tally] @ first.leaf)
        step = min(2, slope / (2 * (slope - first.gain))) if slope > max(0, first.gain) else 2
        numbers = np.maximum(old + step * (first.leaf - old), np.minimum(old, first.leaf) / 2)
        return first._replace(leaf=significance.rounded((numbers / numbers.sum()).tolist()))

    firsts = tried(ranked[:_MEASURED])
    for pair in zip(firsts, tried(list(map(at_the_top, firsts))), strict=True):
        yield max(pair, key=lambda each: each.gain)

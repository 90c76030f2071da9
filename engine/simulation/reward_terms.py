"""The reward trees that a value adds up, each with the slices in which it is earned."""

from dataclasses import replace
from itertools import pairwise
from math import inf
from typing import NamedTuple

import numpy as np

from engine.arguments import Progress
from engine.evidence import Evidence
from engine.inference.elimination_order import too_large
from engine.inference.posteriors import CELLS_PER_TREE, posteriors
from engine.network import Network
from engine.relevance.later_uses import under_policy
from engine.rewards import rewards_in
from engine.simulation.samplers.tree_arrays import Floats
from engine.trees import Tree
from engine.trees.grafting import leaves_of


class Payment(NamedTuple):
    reward: str
    tree: Tree
    slices: range

    def discounts(self, network: Network, counted: range) -> Floats:
        """What one unit adds to the value, in each of its slices."""
        return np.asarray(
            float(network.discount)
            ** (np.arange(self.slices.start, self.slices.stop) - counted.start)
        )


def payments(network: Network, counted: range) -> list[Payment]:
    """A reward has one, or two if slice 0 has a tree of its own, or none if it is never earned."""
    last = counted[-1]
    edges = sorted({counted.start, max(counted.start, 1), last, counted.stop})
    found: dict[tuple[str, bool], Payment] = {}
    for start, stop in pairwise(edges):
        for name, tree in rewards_in(network, start, last).items():
            key = name, start == 0 and name in network.initial_rewards
            since = found[key].slices.start if key in found else start
            found[key] = Payment(name, tree, range(since, stop))
    return list(found.values())


def amount_range(tree: Tree) -> tuple[float, float]:
    amounts = [leaf[0] for leaf in leaves_of(tree)]
    return min(amounts), max(amounts)


class ExactRewards(NamedTuple):
    paid: list[Payment]
    reach: list[Floats]  # for each payment, the chance of each leaf in each of its slices
    amounts: Floats  # expected, by slice that counts and reward
    value: float


def exact_rewards(
    evidence: Evidence,
    counted: range,
    *,
    max_work: float = inf,
    quick: bool = False,
    progress: Progress | None = None,
) -> ExactRewards:
    """Each leaf's amount, times the chance of reaching it. If `quick`, small trees are work too."""
    if quick and evidence.slices * len(evidence.network.variables) * CELLS_PER_TREE > max_work:
        raise too_large()
    network = under_policy(evidence.network, evidence.decided)  # fewer parents, so more fits
    paid = payments(network, counted)
    trees = [payment.tree for payment in paid]
    found = posteriors(
        replace(evidence, network=network), trees=trees, max_work=max_work, progress=progress
    )
    reach = [table[payment.slices] for payment, table in zip(paid, found.reach, strict=True)]
    names, amounts = list(network.rewards), np.zeros((counted.stop, len(network.rewards)))
    for (name, tree, slices), chances in zip(paid, reach, strict=True):
        amounts[slices, names.index(name)] = chances @ np.ravel(leaves_of(tree))
    amounts = amounts[counted.start :]
    value = (amounts.sum(axis=1) * float(network.discount) ** np.arange(len(counted))).sum()
    return ExactRewards(paid, reach, amounts, float(value))

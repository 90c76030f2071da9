"""Equations 1 and 2, evaluated for all the marked leaves of a reversal at once, as arrays."""

from collections.abc import Sequence
from itertools import chain, repeat
from typing import NamedTuple

import numpy as np

from engine.grafting import Sapling, leaves_of, make_split, relabel
from engine.trees import Leaf, Tree, Unreachable, tested


class Merged:
    """A reduced copy of a merged tree. Each leaf holds P(O | a) for every value a."""

    def __init__(self, tree: Sapling) -> None:
        self.tree = tree
        self.leaves: list[tuple[Leaf, ...]] = leaves_of(tree)
        self.tested = tested(tree)


class Region(NamedTuple):
    """A merged tree under one leaf of the parent's tree. All its leaves are marked as altered.

    While tests are still being moved about, a region stands in as a single leaf.
    """

    prior: Leaf
    merged: Merged


class Solved(NamedTuple):
    """A region's subtree in each of the two new trees."""

    child: Tree
    parent: Tree


def solve(regions: Sequence[Region], child: str) -> list[Solved]:
    if not regions:
        return []
    values_of_a, values_of_o = len(regions[0].prior), len(regions[0].merged.leaves[0][0])
    arrays = {
        merged: np.fromiter(chain.from_iterable(chain.from_iterable(merged.leaves)), float)
        for merged in {region.merged for region in regions}
    }
    counts = [len(region.merged.leaves) for region in regions]
    prior = np.repeat([region.prior for region in regions], counts, axis=0)
    likelihood = np.concatenate([arrays[region.merged] for region in regions])

    # Axes: marked leaf, value of A, value of O.
    joint = prior[:, :, None] * likelihood.reshape(-1, values_of_a, values_of_o)
    marginal = joint.sum(axis=1)  # Equation 1
    posterior = joint / np.where(marginal > 0, marginal, 1)[:, None, :]  # Equation 2

    rows = posterior.transpose(1, 0, 2).reshape(values_of_a, -1)
    posteriors = list(map(Leaf, zip(*rows.tolist(), strict=True)))
    for index in np.flatnonzero(marginal <= 0).tolist():  # 0/0, so keep the old P(A)
        posteriors[index] = Unreachable(prior[index // values_of_o].tolist())
    marginals = map(Leaf, zip(*marginal.T.tolist(), strict=True))
    branches = zip(*[iter(posteriors)] * values_of_o, strict=True)
    tests = map(make_split, zip(repeat(child), branches, repeat(tuple(range(values_of_o)))))
    return [
        Solved(
            relabel(region.merged.tree, lambda _: next(marginals)),
            relabel(region.merged.tree, lambda _: next(tests)),
        )
        for region in regions
    ]

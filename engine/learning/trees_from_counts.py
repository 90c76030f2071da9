"""The tree that a family's counts support.

A split stays if it raises the Dirichlet score, which is the marginal likelihood of the counts, by
more than it costs to say which split it is. Each leaf is shrunk towards the node above it,
by whichever of three priors scores best.
"""

from math import log
from typing import NamedTuple

import numpy as np
from scipy.special import gammaln

from engine.arguments import Progress
from engine.evidence.ranges import names_ranges
from engine.learning.families import Family
from engine.learning.tree_growing import Node, Rows, as_tree, grow
from engine.network import Network
from engine.tables import Table
from engine.trees import Leaf, Tree

MAX_GROWN_LEAVES = 4000  # in one tree
_TOLL = 1.0  # nats that a split must gain, besides the cost of saying which it is


class _Prior(NamedTuple):
    pull: float  # the cases that the node above counts for
    even: float  # and those of each value, so that none is all but ruled out
    toll: float  # where leaves stay close to the node above, a needless split does little harm


# From trees whose leaves differ sharply to those whose leaves differ little.
_PRIORS = (_Prior(0.2, 0.3, 1), _Prior(3, 0.5, 1), _Prior(12, 0.5, 0))


def grown_tree(network: Network, family: Family, counts: Table, progress: Progress) -> Tree:
    """From counts by row and value. Its leaves hold their prior counts, and not probabilities."""
    ordered = [name for name in family.parents if names_ranges(network.values(name))]
    rows = Rows(family.parents, family.sizes, family.rows, counts, ordered)
    root = grow(rows, MAX_GROWN_LEAVES, 1.0, progress)
    best = max(_PRIORS, key=lambda each: _cut_back(root, each.pull, each.even, _TOLL)[0])
    _, cut, priors = _cut_back(root, *best)
    return as_tree(root, cut, lambda node: Leaf(priors[node].tolist()))


def _cut_back(
    root: Node, pull: float, even: float, toll: float
) -> tuple[float, set[Node], dict[Node, Table]]:
    """The best score, the nodes to make leaves for it, and each node's prior counts."""
    priors: dict[Node, Table] = {}
    cut: set[Node] = set()

    def best_score(node: Node, prior: Table) -> float:
        priors[node], score = prior, _dirichlet_score(node.counts, prior)
        if not node.children:
            return score
        mean = (node.counts + prior) / (node.counts + prior).sum()
        below = sum(best_score(child, pull * mean + even) for child in node.children)
        below -= log(node.choices) + toll
        if score >= below:
            cut.add(node)
        return max(score, below)

    return best_score(root, np.full(len(root.counts), 0.5)), cut, priors


def _dirichlet_score(counts: Table, prior: Table) -> float:
    each = (gammaln(counts + prior) - gammaln(prior)).sum()
    return float(each - gammaln((counts + prior).sum()) + gammaln(prior.sum()))

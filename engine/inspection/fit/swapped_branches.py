"""Branches that fit the cases better swapped.

A swap fits no number, so its likelihood ratio is a test in itself: under a right network, a gain
of g nats has a chance of at most exp(-g), however small the counts.
"""

from collections import defaultdict
from collections.abc import Iterator
from math import comb, exp, log

import numpy as np

from engine.inspection.fit.branch_exchanges import Values, exchanged, exchanges
from engine.inspection.fit.faults import Fault, lies_below
from engine.inspection.fit.leaf_counts import Counter, Rows, Site
from engine.inspection.fit.leaf_tests import SWAPS, Verdict
from engine.inspection.fit.significance import NEARLY_ZERO, log_likelihood
from engine.trees import Path, Split, Tree, subtree, walk

_ODD = 0.01  # swaps are tried above the leaves whose p-value is below this
_ODD_PER_TREE = 12
_EACH_SIDE = 2  # nats. A swap that only one branch gains by is that branch's own fault


def swaps(counter: Counter, verdicts: list[Verdict]) -> Iterator[Fault]:
    by_site: dict[Site, list[Verdict]] = defaultdict(list)
    for verdict in verdicts:
        by_site[verdict.tally.site].append(verdict)
    nodes = (node for site in by_site for _, node, _ in walk(site.tree(counter.network)))
    pairs = sum(comb(len(node.route), 2) for node in nodes if isinstance(node, Split))
    for site, own in by_site.items():
        taken: list[Path] = []
        for _, fault in sorted(_worthy(counter, site, own, pairs), key=lambda pair: -pair[0]):
            [path] = fault.repair
            if not any(lies_below(path, top) or lies_below(top, path) for top in taken):
                taken.append(path)
                yield fault


def _worthy(
    counter: Counter, site: Site, verdicts: list[Verdict], pairs: int
) -> Iterator[tuple[float, Fault]]:
    """The swaps that both branches gain by, and that explain more than new leaves would."""
    odd = sorted((v for v in verdicts if v.p_value < _ODD), key=lambda v: -v.support)
    ways = {v.tally.path[:n] for v in odd[:_ODD_PER_TREE] for n in range(1, len(v.tally.path) + 1)}
    for path in sorted({way[:-1] for way in ways}):
        node = subtree(site.tree(counter.network), path)
        assert isinstance(node, Split)
        for one, other in exchanges(node):
            tops = (*path, node.route[one[0]]), (*path, node.route[other[0]])
            if ways.isdisjoint(tops):
                continue
            sides = [
                _moved(counter, site, path, node, *pair) for pair in [(one, other), (other, one)]
            ]
            gains = [gain - rescued * log(NEARLY_ZERO) for gain, rescued in sides]
            below = [v for v in verdicts if any(lies_below(v.tally.path, top) for top in tops)]
            support = sum(gains) - log(pairs)
            alarmed = support > -log(SWAPS) or any(verdict.alarmed for verdict in below)
            rival = sum(max(0, verdict.best_support) for verdict in below)
            if alarmed and min(gains) > _EACH_SIDE and support > rival:
                worst = max(below, key=lambda verdict: verdict.support)
                fault = Fault(
                    "swap",
                    worst.tally,
                    exp(-sum(gains)),
                    {path: exchanged(node, one, other)},
                    tops,
                    gain=sum(gain for gain, _ in sides),
                    rescued=sum(rescued for _, rescued in sides),
                    test=node.variable,
                    swapped=(one, other),
                )
                yield support, fault


def _moved(
    counter: Counter, site: Site, path: Path, node: Split, values: Values, to: Values
) -> tuple[float, int]:
    """What the cases with these values gain by taking the branch of the others.

    That is the log-likelihood of those that were possible, and how many more become possible.
    """
    rows = counter.rows_at(site, path) & counter.any_of(node.variable, values)
    old, new = node.branches[node.route[values[0]]], node.branches[node.route[to[0]]]
    rows = _placed(counter, new, _placed(counter, old, rows))
    impossible = np.zeros_like(rows)
    for _, leaf, reached in counter.routed(old, rows):
        impossible |= reached & counter.any_of(site.variable, np.flatnonzero(np.equal(leaf, 0)))

    def fit(tree: Tree) -> float:
        own = counter.tallies(site, tree, rows & ~impossible)
        return sum(log_likelihood(tally.counts, tally.leaf) for tally in own)

    rescued = sum(each.cases - each.impossible for each in counter.tallies(site, new, impossible))
    return fit(new) - fit(old), rescued


def _placed(counter: Counter, tree: Tree, rows: Rows) -> Rows:
    """Those of the rows that show every test on their way down the tree."""
    placed = np.zeros_like(rows)
    for _, _, reached in counter.routed(tree, rows):
        placed |= reached
    return placed

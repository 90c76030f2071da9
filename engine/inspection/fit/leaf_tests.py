"""Two questions for every leaf: do its cases fit its numbers, and are they all alike?

If the network is right, a variable is independent of all its non-descendants in the cases that
reach one leaf. So a fault in one tree raises no alarm in the trees of its descendants.
"""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from functools import cached_property
from math import log
from typing import NamedTuple, TypeAlias

import networkx as nx
import numpy as np
from scipy.special import xlogy

from engine.declared_arcs import Arc
from engine.inspection.fit import significance
from engine.inspection.fit.leaf_counts import Counter, Counts, Site, Tally
from engine.names import PRIME
from engine.network import Network

Graphs: TypeAlias = "dict[bool, nx.DiGraph[str]]"  # by whether the slice is slice 0

# A right network raises any alarm at most 1 time in 50: each family of tests has a share of that,
# and divides it among its tests (Bonferroni).
MISFITS, MISSING_TESTS, SWAPS = 0.01, 0.008, 0.002
INDIRECT = 0.01  # on top of those, where the cases leave variables unrecorded
_ONCE_ALARMED = 0.02  # the level at which one leaf's alarm is put down to a missing test
_PARENT_WEIGHT = 10  # a split on one of the tree's own parents is the likeliest to be missing
_FEWEST = 5  # cases on the smaller side of a test. With fewer it would only use up the level
_PROMISING = 3  # nats. A test that gains less is not worth an exact p-value
_LEADS = 3  # per leaf


class Lead(NamedTuple):
    """A variable on which a leaf's cases seem to depend."""

    name: str
    table: Counts  # a row of counts for each of its values
    weight: int
    p_value: float
    surprise: float


@dataclass(frozen=True, eq=False)
class Tested:
    tally: Tally
    p_value: float
    leads: list[Lead]
    weight: int  # of all the variables that were tried


@dataclass(frozen=True, eq=False)
class Verdict:
    tally: Tally
    p_value: float
    contradicted: bool  # the counts alone raise the alarm
    leads: dict[str, tuple[Lead, float]]  # the tests that would explain it, with their support
    support: float  # for new numbers alone, in nats, after allowing for luck

    @property
    def alarmed(self) -> bool:
        return self.contradicted or bool(self.leads)

    @property
    def best_support(self) -> float:
        return max([self.support, *(support for _, support in self.leads.values())])


def verdicts(
    counter: Counter, tallies: Mapping[Site, list[Tally]], arcs: Collection[Arc] | None = None
) -> list[Verdict]:
    """For each leaf that any case reaches. With `arcs`, no other new arc is considered."""
    tested, graphs = [], arc_graphs(counter.network)
    for site, own in tallies.items():
        names = [n for n in could_test(counter.network, site, graphs) if n in counter.shown]
        candidates = _Candidates(counter, site, names, arcs)
        tested += [candidates.test(tally) for tally in own if tally.cases]
    weight = sum(each.weight for each in tested)
    return [_verdict(each, len(tested), weight) for each in tested]


def arc_graphs(network: Network) -> Graphs:
    """The arcs within a slice, declared ones included, in the later slices and in slice 0."""
    graphs = {}
    for initial, part in ((False, network), (True, network.first_slice)):
        graphs[initial] = graph = nx.DiGraph(part.graph)
        for child in part.variables:
            graph.add_edges_from((p, child) for p in part.declared_parents(child) if p in graph)
    return graphs


def could_test(network: Network, site: Site, graphs: Graphs) -> list[str]:
    """The names that the tree could split on without a cycle."""
    parts = {site.initial: site.part(network)}
    if site.variable not in (network.initial or ()):
        parts[True] = network.first_slice  # which uses the same tree
    barred = {site.variable}
    for initial, part in parts.items():
        # Whoever took the decisions in the cases may have known more than the policy does.
        roots = [site.variable, *(set(part.decisions) - part.ancestors([site.variable]))]
        barred.update(roots, *(nx.descendants(graphs[initial], root) for root in roots))
    primed = [name + PRIME for name in network.variables] if site.part(network).dynamic else []
    return [*(name for name in network.variables if name not in barred), *primed]


def _verdict(tested: Tested, leaves: int, weight: int) -> Verdict:
    tally = tested.tally
    contradicted = tested.p_value * leaves < MISFITS
    gain = significance.best_gain(tally.counts, tally.leaf)
    support = significance.surprise(gain, len(tally.leaf) - 1) - log(leaves)
    leads = {}
    for lead in tested.leads:
        p_value = 2 * min(lead.p_value, significance.together(lead.p_value, tested.p_value))
        alarmed = contradicted or p_value * weight / lead.weight < MISSING_TESTS
        if alarmed and lead.p_value * tested.weight / lead.weight < _ONCE_ALARMED:
            leads[lead.name] = lead, max(0, support) + lead.surprise - log(weight / lead.weight)
    return Verdict(tally, tested.p_value, contradicted, leads, support)


class _Candidates:
    """The tests that could be missing from one tree, tried all at once on each leaf."""

    def __init__(
        self, counter: Counter, site: Site, names: list[str], arcs: Collection[Arc] | None
    ) -> None:
        network = counter.network
        self._counter = counter
        self._names = names
        self._bounds = np.cumsum([0, *(len(network.values(name)) for name in self._names)])
        parents = site.part(network).declared_parents(site.variable)
        self._weights = np.array([_PARENT_WEIGHT if n in parents else 1 for n in self._names])
        # Arcs that were chosen on these cases pay for the search: the others keep their weight.
        self._allowed = np.array(
            [arcs is None or n in parents or (n, site.variable) in arcs for n in names], bool
        )

    @cached_property
    def _rows(self) -> np.ndarray:
        return np.concatenate([self._counter.taking(name) for name in self._names])

    def test(self, tally: Tally) -> Tested:
        p_value = significance.misfit_p(tally.counts, tally.leaf)
        if not self._names or tally.cases < 2 * _FEWEST or np.count_nonzero(tally.counts) < 2:
            return Tested(tally, p_value, [], 0)
        table, firsts = self._counter.crossed(tally, self._rows), self._bounds[:-1]
        sizes, pooled = table.sum(axis=1), np.add.reduceat(table, firsts)
        tried = pooled.sum(axis=1) - np.maximum.reduceat(sizes, firsts) >= _FEWEST
        gains = np.add.reduceat(own_fit(table), firsts) - own_fit(pooled)
        freedom = (np.add.reduceat(sizes > 0, firsts) - 1) * (np.count_nonzero(tally.counts) - 1)
        promise = {
            index: surprise + log(self._weights[index])
            for index in np.flatnonzero(tried & self._allowed & (gains > _PROMISING)).tolist()
            if (surprise := significance.surprise(gains[index], freedom[index])) > 0
        }
        leads = []
        for index in sorted(promise, key=promise.__getitem__, reverse=True)[:_LEADS]:
            own = table[self._bounds[index] : self._bounds[index + 1]]
            surprise = significance.surprise(gains[index], freedom[index])
            p_own, weight = significance.dependence_p(own), int(self._weights[index])
            leads.append(Lead(self._names[index], own, weight, p_own, surprise))
        return Tested(tally, p_value, leads, int(self._weights[tried].sum()))


def own_fit(table: Counts) -> np.ndarray:
    """Each row's log-likelihood under its own shares."""
    sizes = table.sum(axis=1)
    return np.asarray(xlogy(table, table).sum(axis=1) - xlogy(sizes, sizes))

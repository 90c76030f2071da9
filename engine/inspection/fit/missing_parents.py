"""From leaves whose cases are not all alike, to the arcs that are missing."""

from collections import defaultdict
from collections.abc import Iterator, Mapping

import networkx as nx
import numpy as np

from engine.inspection.fit import significance
from engine.inspection.fit.faults import Fault, gain_at
from engine.inspection.fit.leaf_counts import Counter, Site, Tally
from engine.inspection.fit.leaf_tests import Verdict, arc_graphs, could_test, own_fit
from engine.inspection.fit.significance import AS_GOOD
from engine.network import Network
from engine.trees import context_at, joined_split


def missing_tests(
    counter: Counter, tallies: Mapping[Site, list[Tally]], verdicts: list[Verdict]
) -> Iterator[Fault]:
    """A missing arc also shows the wrong way round, between what lies above and below its ends.

    So arcs are taken best first, and one that would close a cycle with those is an echo.
    """
    network = counter.network
    arcs: dict[tuple[Site, str], dict[Verdict, float]] = defaultdict(dict)
    for verdict in verdicts:
        best = max((support for _, support in verdict.leads.values()), default=0)
        for name, (_, support) in verdict.leads.items():
            if support > best - AS_GOOD:
                arcs[verdict.tally.site, name][verdict] = support - _unfitted(verdict)
    totals = {arc: sum(max(0, s) for s in own.values()) for arc, own in arcs.items()}
    graphs = arc_graphs(network)
    explained: set[Verdict] = set()
    for site, name in sorted(arcs, key=lambda arc: -totals[arc] - _hint(network, *arc)):
        own = [verdict for verdict in arcs[site, name] if verdict not in explained]
        graph = graphs[site.initial]
        if own and not (name in graph and nx.has_path(graph, site.variable, name)):
            graph.add_edge(name, site.variable)
            explained.update(own)
            yield _missing_test(network, name, own, _either_way(counter, tallies, site, name))


def _unfitted(verdict: Verdict) -> float:
    """That a leaf was never filled in is no reason to think that it lacks a parent."""
    return max(0, verdict.support) if significance.is_even(verdict.tally.leaf) else 0


def _either_way(
    counter: Counter, tallies: Mapping[Site, list[Tally]], site: Site, parent: str
) -> bool:
    """Whether the opposite arc could be drawn, and would explain as much.

    Only the dependence counts: wrong numbers at either end can be mended whichever way it points.
    """
    network, child, part = counter.network, site.variable, site.part(counter.network)
    if network.is_previous(parent) or parent in network.decisions:
        return False
    opposite = Site(parent, site.initial and parent in (network.initial or ()))
    if child not in could_test(network, opposite, arc_graphs(network)):
        return False
    if set(part.parents(child)) == set(part.parents(parent)):
        return True  # the two networks then have the same independences
    forwards = _dependence(counter, tallies[site], parent)
    return _dependence(counter, tallies[opposite], child) > forwards - AS_GOOD


def _dependence(counter: Counter, tallies: list[Tally], name: str) -> float:
    """What splitting each leaf on the name would gain over refitting it, less the gain by luck."""
    total = 0.0
    for tally in (tally for tally in tallies if tally.cases):
        table = counter.crossed(tally, counter.taking(name))
        rows, columns = (max(1, table.any(axis=axis).sum()) for axis in (1, 0))
        total += own_fit(table).sum() - own_fit(table.sum(axis=0, keepdims=True)).sum()
        total -= (rows - 1) * (columns - 1) / 2
    return total


def _hint(network: Network, site: Site, parent: str) -> float:
    """Some arcs fit as well either way round. Then the network as it stands gives the direction.

    A variable that nothing depends on is likely an effect, and causes tend to be declared first.
    """
    if network.is_previous(parent):
        return AS_GOOD
    names = list(network.variables)
    is_last = not site.part(network).graph.out_degree(site.variable)
    is_later = names.index(parent) < names.index(site.variable)
    return (AS_GOOD if is_last else 0) + (AS_GOOD / 2 if is_later else 0)


def _missing_test(network: Network, name: str, verdicts: list[Verdict], either_way: bool) -> Fault:
    verdicts = sorted(verdicts, key=lambda verdict: -verdict.leads[name][1])
    repair, gain, rescued = {}, 0.0, 0
    for verdict in verdicts:
        tally, table = verdict.tally, verdict.leads[name][0].table
        leaves = [significance.fitted(counts, tally.leaf) for counts in table]
        gain += sum(gain_at(tally, *pair) for pair in zip(table, leaves, strict=True))
        rescued += int(table[:, np.equal(tally.leaf, 0)].sum())
        # A value that the path has ruled out needs no branch of its own.
        open_ = context_at(tally.site.tree(network), tally.path).get(name, range(len(leaves)))
        repair[tally.path] = joined_split(
            name, (leaves[v if v in open_ else min(open_)] for v in range(len(leaves)))
        )
    tally, (lead, _) = verdicts[0].tally, verdicts[0].leads[name]
    return Fault(
        "missing-test",
        tally,
        lead.p_value,
        repair,
        tuple(repair),
        gain=gain,
        rescued=rescued,
        test=name,
        table=lead.table,
        either_way=either_way,
    )

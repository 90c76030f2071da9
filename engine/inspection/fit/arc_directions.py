"""Which way new arcs should point, and for which of them the cases cannot tell.

Arcs that are added one finding at a time keep the direction that looked best when few were known.
So the order of the variables is searched afresh: each in turn moves to its best place, and takes
its best parents from those before it. The score is the log-likelihood, less a price for size.
"""

import random
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from functools import cache
from itertools import combinations
from math import log

import networkx as nx
import numpy as np
import pandas as pd
from scipy.special import xlogy

from engine.arguments import Progress
from engine.cases.cases import MISSING
from engine.declared_arcs import Arc
from engine.inspection.fit.leaf_counts import Counter, Counts, Site
from engine.inspection.fit.leaf_tests import arc_graphs
from engine.inspection.fit.significance import AS_GOOD
from engine.network import Network
from engine.tables import Table

_MAX_ROWS = 50_000
_RESTARTS = 4
_ANY_GAIN = 1e-3
_PRICE = 0.25  # per number, times the log of the cases. Half of BIC's, as a tree needs fewer
_ARC_PRICE = AS_GOOD  # so that of two orders that fit alike, the one with fewer arcs wins


class Directions:
    """For arcs that the network lacks, each of which may be turned round or left out."""

    def __init__(
        self,
        counter: Counter,
        arcs: Collection[Arc],
        order: Sequence[str],
        progress: Progress,
    ) -> None:
        network = self._network = counter.network
        self._counter, self._progress = counter, progress
        self._fixed = nx.compose(*arc_graphs(network).values())
        self._near: dict[str, set[str]] = defaultdict(set)
        for parent, child in arcs:
            self._near[child].add(parent)
            if not network.is_previous(parent) and parent not in network.decisions:
                self._near[parent].add(child)
        self._best_parents, self._score = cache(self._choose_parents), cache(self._family_score)
        self._leaf_numbers = cache(self._number_leaves)
        self._order = list(order)

    def best(self) -> set[Arc]:
        """The declared order stands as far as no other is clearly better."""
        declared, rng = self._order, random.Random(0)
        plain = self._climb(declared, AS_GOOD)
        starts = [declared, declared[::-1]]
        starts += [rng.sample(declared, len(declared)) for _ in range(_RESTARTS)]
        score, self._order = max(self._climb(start, _ANY_GAIN) for start in starts)
        if plain[0] > score - AS_GOOD:
            self._order = plain[1]
        return {
            (parent, child)
            for child in self._near
            for parent in self._best_parents(child, self._before(child, self._order))[1]
        }

    def is_close(self, parent: str, child: str) -> bool:
        """Whether an order with the child first scores about as well."""
        return any(
            gain > -AS_GOOD and order.index(child) < order.index(parent)
            for name in (parent, child)
            for gain, order in self._moves(name)
        )

    def _climb(self, start: list[str], least_gain: float) -> tuple[float, list[str]]:
        self._order, moved = start, True
        if nx.is_directed_acyclic_graph(self._fixed):  # slice 0 may point its arcs another way
            self._order = list(nx.lexicographical_topological_sort(self._fixed, start.index))
        while moved:
            moved = False
            for name in [name for name in self._order if name in self._near]:
                self._progress(0)
                gain, order = max(self._moves(name), key=lambda move: round(move[0], 6))
                if gain > least_gain:
                    self._order, moved = order, True
        return self._total(list(self._near), self._order), self._order

    def _moves(self, name: str) -> Iterator[tuple[float, list[str]]]:
        """The orders with the name in each place that its arcs allow, nearest first."""
        here = self._order.index(name)
        rest = [other for other in self._order if other != name]
        first = max((rest.index(p) + 1 for p in self._fixed.predecessors(name)), default=0)
        last = min((rest.index(c) for c in self._fixed.successors(name)), default=len(rest))
        touched = [name, *(other for other in rest if name in self._near.get(other, ()))]
        near = (i for i, other in enumerate(rest) if other in (*touched, *self._near.get(name, ())))
        places = {place for i in near for place in (i, i + 1) if first <= place <= last}
        now = self._total(touched, self._order)
        for place in sorted({here, *places}, key=lambda place: abs(place - here)):
            order = [*rest[:place], name, *rest[place:]]
            yield self._total(touched, order) - now, order

    def _total(self, names: list[str], order: list[str]) -> float:
        return sum(self._best_parents(name, self._before(name, order))[0] for name in names)

    def _before(self, name: str, order: list[str]) -> frozenset[str]:
        return frozenset(self._near.get(name, set()).difference(order[order.index(name) :]))

    def _choose_parents(self, child: str, among: frozenset[str]) -> tuple[float, frozenset[str]]:
        """One is added or dropped at a time, starting from none and starting from all."""

        def climbed(chosen: frozenset[str]) -> tuple[float, frozenset[str]]:
            while True:
                steps = [chosen, *(chosen ^ {name} for name in sorted(among))]
                best = max(steps, key=lambda parents: self._score(child, parents))
                if best == chosen:
                    return self._score(child, chosen), chosen
                chosen = best

        return max(climbed(frozenset()), climbed(among), key=lambda found: found[0])

    def _family_score(self, child: str, parents: frozenset[str]) -> float:
        """What these parents add to the child's present tree, in the rows that show them all."""
        if not parents:
            return 0.0
        rows, leaves = self._leaf_numbers(child)
        column, size = self._counter.cases.column, len(self._network.variables[child])
        columns = [column(name)[rows] for name in (child, *sorted(parents))]
        shown = np.logical_and.reduce([each != MISSING for each in (leaves, *columns)])
        weights = self._counter.cases.row_weights[rows]
        if (total := weights[shown].sum()) < 2:
            return -np.inf
        contexts = leaves = leaves[shown]
        for each in columns[1:]:
            contexts = pd.factorize(contexts * (int(each.max()) + 1) + each[shown])[0]
        values = columns[0][shown]
        with_them, without = (_fit(c, values, size, weights[shown]) for c in (contexts, leaves))
        return float((with_them - without) * weights.sum() / total) - _ARC_PRICE * len(parents)

    def _number_leaves(self, child: str) -> tuple[Counts, Counts]:
        """The rows to score, and the number of the leaf that each is known to reach."""
        counter, site = self._counter, Site(child)
        own, leaves = counter.rows_at(site), np.full(len(counter.cases), MISSING)
        for number, (_, _, reached) in enumerate(counter.routed(site.tree(self._network), own)):
            leaves[counter.numbers(reached)] = number
        rows = counter.numbers(own)
        rows = rows[:: 1 + len(rows) // _MAX_ROWS]
        return rows, leaves[rows]


def _fit(contexts: Counts, values: Counts, size: int, weights: Table) -> float:
    counts = np.bincount(contexts * size + values, weights)
    totals = np.bincount(contexts, weights)
    price = _PRICE * log(weights.sum()) * (size - 1) * np.count_nonzero(totals)
    return float(xlogy(counts, counts).sum() - xlogy(totals, totals).sum() - price)


def reversible(network: Network, arcs: Collection[Arc]) -> set[Arc]:
    """Those of the arcs that point the other way in some network with the same independences.

    An arc is held by a second parent of its child that is not joined to the first, and then by
    Meek's rules: turning it would make another such pair, or a cycle. Other arcs stay as they are.
    """
    graph = nx.DiGraph(network.arcs())

    def apart(one: str, other: str) -> bool:
        return one != other and not graph.has_edge(one, other) and not graph.has_edge(other, one)

    free = {
        (parent, child)
        for parent, child in arcs
        if graph.has_edge(parent, child)
        if not network.is_previous(parent) and parent not in network.decisions
        if not any(apart(parent, other) for other in graph.predecessors(child))
    }

    def held_into(name: str) -> list[str]:
        return [other for other in graph.predecessors(name) if (other, name) not in free]

    def is_held(parent: str, child: str) -> bool:
        loose = [o for o in held_into(child) if (parent, o) in free or (o, parent) in free]
        return (
            any(apart(other, child) for other in held_into(parent))
            or any(parent in held_into(other) for other in held_into(child))
            or any(apart(*pair) for pair in combinations(loose, 2))
        )

    while held := {arc for arc in free if is_held(*arc)}:
        free -= held
    return free

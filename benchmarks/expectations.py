"""Checking 30 expectations on alarm, and finding their repairs, against 30 exact queries."""

import random
from collections.abc import Iterator
from dataclasses import replace
from statistics import median

import engine
from benchmarks.measuring import Figure, best, corpus, seconds
from engine.editing.tree_edits import Place, at, set_leaf
from engine.expectations import Expectation, Given
from engine.inspection.expectations.repairs import repairs
from engine.inspection.expectations.verdicts import verdicts
from engine.inspection.signs import leaf_paths
from engine.network import Network

COUNT, PLANTED = 30, 10


def true_expectations(network: Network, rng: random.Random) -> Iterator[Expectation]:
    """Twenty ranges, five comparisons and five trends, each under two observations."""
    for kind in ["range"] * 20 + ["comparison", "trend"] * 5:
        while True:
            name, along, *seen = rng.sample(list(network.variables), 4)
            given = tuple(Given(each, (rng.choice(network.values(each)),)) for each in seen)
            claim = Expectation(name, (rng.choice(network.values(name)),), given, at_least=0)
            p = verdicts(replace(network, expectations=(claim,)))[0].probability or 0
            if kind == "range":
                claim = replace(claim, at_least=max(0, p - 0.03), at_most=min(1, p + 0.03))
            elif kind == "comparison":
                claim = replace(claim, at_least=None, above=given[:1])
            else:
                claim = replace(claim, at_least=None, rises_with=along)
            if verdicts(replace(network, expectations=(claim,)))[0].holds:
                yield claim
                break


def planted(network: Network, rng: random.Random) -> tuple[Network, Place]:
    """With one leaf's numbers moved round by one place, so that an expectation breaks."""
    while True:
        name = rng.choice(list(network.variables))
        place = Place(name, rng.choice(leaf_paths(network.cpts[name])))
        first, *rest = at(network, place)
        wrong = set_leaf(network, place, [*rest, first])  # type: ignore[list-item]
        if not all(each.holds for each in verdicts(wrong)):
            return wrong, place


def _queries(network: Network) -> None:
    for each in network.expectations:
        seen = {given.variable: given.values[0] for given in each.given}
        engine.exact(network, seen, interest=[each.variable])


def measure() -> Iterator[Figure]:
    rng = random.Random(0)
    alarm = engine.load(next(corpus().glob("alarm.*")))
    alarm = replace(alarm, expectations=tuple(true_expectations(alarm, rng)))
    queries, checking = best(3, lambda: seconds(_queries, alarm), lambda: seconds(verdicts, alarm))
    yield Figure(f"checking {COUNT} expectations, to {COUNT} queries", checking / queries, most=3)
    ratios, ranks, rivals = [], [], []
    for _ in range(PLANTED):
        wrong, place = planted(alarm, rng)
        checked = verdicts(wrong)
        places = [repair.place for repair in repairs(wrong, checked).found]
        ratios.append(min(seconds(repairs, wrong, checked) for _ in range(2)) / queries)
        ranks.append(places.index(place) + 1 if place in places else None)
        rivals.append(len(places))
    yield Figure("finding their repairs, at worst", max(ratios), most=20)
    among, early = sum(map(bool, ranks)), sum(rank in (1, 2, 3) for rank in ranks)
    yield Figure("the planted leaf is among the repairs", among, f"of {PLANTED}", least=PLANTED)
    yield Figure("it is among the first three", early, f"of {PLANTED}")
    yield Figure("repairs, at the median", median(rivals), "leaves")

"""Checking against cases that show only a network's sinks: wrong priors found, and false alarms."""

import random
from collections import Counter

from benchmarks import planting
from engine.cases.sources import read_cases
from engine.editing.tree_edits import Place, put
from engine.inspection.fit import fit
from engine.network import Network
from engine.trees import Leaf
from engine.trees.grafting import leaves_of

ROWS, SIZE, FIRST = 5000, 0.1, 3
FALSE_ALARM = "false alarm"
OUT_OF_SIGHT = ("FIO2", "INSUFFANESTH")  # in alarm, these hardly move any sink


def roots(network: Network) -> list[str]:
    return [n for n in network.variables if not network.parents(n) and n not in OUT_OF_SIGHT]


def with_wrong_prior(network: Network, root: str, rng: random.Random) -> Network:
    """Exactly SIZE moved from one value to another."""
    numbers = list(leaves_of(network.cpts[root])[0])
    source = rng.choice([value for value, p in enumerate(numbers) if p > SIZE])
    numbers[source] -= SIZE
    numbers[rng.choice([value for value in range(len(numbers)) if value != source])] += SIZE
    return put(network, Place(root, ()), Leaf(numbers))


def outcomes(network: Network, seeds: range, tried: list[str]) -> Counter[str]:
    """With one set of cases per seed: the false alarms, and how often each root is found."""
    model, tally = planting.unrolled(network), Counter[str]()
    sinks = [name for name in network.variables if not network.graph.out_degree(name)]
    for seed in seeds:
        cases = read_cases(planting.drawn(model, network, ROWS, seed)[sinks], network)
        tally[FALSE_ALARM] += bool(fit(network, cases).faults)
        rng = random.Random(seed)
        for root in tried:
            faults = fit(with_wrong_prior(network, root, rng), cases).faults
            tally[root] += any(fault.site.variable == root for fault in faults[:FIRST])
    return tally

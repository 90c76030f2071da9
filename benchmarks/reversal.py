"""Reversing each reversible arc once, against pyAgrum's `reverseArc`."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import pyagrum

import engine
from benchmarks.measuring import Figure, best, corpus, seconds
from engine.reversal.arcs import reversible_arcs

TARGETS = {"andes": 1, "win95pts": 1, "alarm": 3, "insurance": 3, "hepar2": 3}
TARGETS |= {"hailfinder": 10, "water": 10}


def _ours(network: engine.Network, arcs: list[tuple[str, str]]) -> float:
    return sum(seconds(engine.reverse, network, *arc) for arc in arcs)


def _theirs(model: Any, arcs: list[tuple[str, str]]) -> float:
    """pyAgrum reverses in place, so it needs a copy each time. The copy is not timed."""
    total = 0.0
    for arc in arcs:
        copy = pyagrum.BayesNet(model)
        total += seconds(copy.reverseArc, *arc)
    return total


def measure() -> Iterator[Figure]:
    for name, most in TARGETS.items():
        network = engine.load(corpus() / f"{name}.bif")
        # From our reading, so that both have the same arcs, and no parent without effect.
        model, arcs = engine.to_pyagrum(network), reversible_arcs(network)
        rounds = 2 if name == "water" else 9
        ours, theirs = best(rounds, partial(_ours, network, arcs), partial(_theirs, model, arcs))
        yield Figure(f"{name}, {len(arcs)} arcs: our time over pyAgrum's", ours / theirs, most=most)

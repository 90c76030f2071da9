"""Small networks of coins, and cases drawn from them."""

import numpy as np

from engine import Leaf, Network
from engine.cases.cases import parse_cases
from engine.simulation.generate import generate_cases

YES_NO = ("yes", "no")


def coin(p):
    return Leaf((p, round(1 - p, 9)))


def coins(**trees):
    return Network(dict.fromkeys(trees, YES_NO), trees)


def read(table, network):
    return parse_cases(table.to_csv(index=network.dynamic, na_rep="NA"), network)


def drawn(network, count, slices=None, missing=0, seed=0):
    table = generate_cases(network, count, slices, seed=seed)[0]
    return table.mask(np.random.default_rng(seed).random(table.shape) < missing)


def named(result):
    return [(fault.kind, fault.site.variable, fault.paths, fault.test) for fault in result.faults]

"""Cases with holes, and the enumeration that learning is checked against."""

import itertools
import math
from collections import defaultdict

import numpy as np

from engine.cases.sources import read_cases
from engine.simulation.generate import generate_cases
from engine.trees import path_for
from tests.support.networks import lookup


def holed_cases(network, count, seed, *, missing=0.3, hidden=(), slices=None):
    table = generate_cases(network, count, slices, seed=seed)[1].astype(object)
    table = table.mask(np.random.default_rng(seed).random(table.shape) < missing)
    return read_cases(table.drop(columns=list(hidden)), network)


def completions(network, rows):
    """Each way to fill in a sequence: its probability, and its (slice, tree, path, value)s."""
    cells = [(t, name) for t in range(len(rows)) for name in network.variables]
    options = [
        range(len(network.variables[name])) if rows[t][name] < 0 else [rows[t][name]]
        for t, name in cells
    ]
    for values in itertools.product(*options):
        world, probability, uses = dict(zip(cells, values, strict=True)), 1.0, []
        for t, name in cells:
            if name in network.decisions and rows[t][name] >= 0:
                continue
            state = {n: world[t, n] for n in network.variables}
            state |= {f"{n}'": world[t - 1, n] for n in network.variables if t}
            tree = (network if t else network.first_slice).cpts[name]
            probability *= lookup(tree, state)[state[name]]
            own = name, not t and name in (network.initial or ())
            uses.append((t, own, path_for(tree, state), state[name]))
        yield probability, uses


def enumerated_counts(network, cases):
    """Expected counts by (row, tree, path, value), and the log-likelihood."""
    counts, log_likelihood = defaultdict(float), 0.0
    firsts = np.flatnonzero(cases.starts).tolist()
    for first, end in zip(firsts, [*firsts[1:], len(cases)], strict=True):
        rows = [{n: cases.column(n)[row] for n in network.variables} for row in range(first, end)]
        every = list(completions(network, rows))
        total = sum(probability for probability, _ in every)
        log_likelihood += math.log(total)
        for probability, uses in every:
            for t, *use in uses:
                counts[first + t, *use] += probability / total
    return counts, log_likelihood

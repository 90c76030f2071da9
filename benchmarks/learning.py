"""Pruning and fitting: the leaves for a loss, how well grown trees predict, EM, and growth."""

import tempfile
import time
import tracemalloc
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
import pyagrum

import engine
from benchmarks import planting
from benchmarks.measuring import Figure, corpus, seconds
from engine.cases.sources import read_cases
from engine.formats import read_network
from engine.inspection.pruning_effects import reversal_cost
from engine.learning.missing_cells.likelihood import log_likelihoods
from engine.network import Network
from engine.simulation.generate import generate_cases
from engine.tables import to_table
from engine.tree_induction import from_table

# The loss, and the leaves that plain greedy growth needs for it.
GREEDY = {
    "hepar2": (0.01, 263),
    "insurance": (0.01, 174),
    "hailfinder": (0.01, 637),
    "water": (0.001, 196),
}
GROWN = ("alarm", "insurance", "hepar2", "win95pts", "hailfinder", "andes")
CASES, FRESH_CASES = 1000, 5000


def _network(name: str) -> Network:
    return read_network(corpus() / f"{name}.bif").network


def _drawn(network: Network, rows: int, seed: int) -> pd.DataFrame:
    return planting.drawn(planting.unrolled(network), network, rows, seed)[list(network.variables)]


def _score(network: Network, table: pd.DataFrame) -> float:
    return float(log_likelihoods(network, read_cases(table, network)).sum())


def _pruning() -> Iterator[Figure]:
    for name, (loss, leaves) in GREEDY.items():
        network = _network(name)
        pruned = engine.prune(network, loss)
        title = f"{name}, pruned by {loss:g} nats"
        yield Figure(f"{title}: leaves over greedy growth's", pruned.leaves / leaves, most=1.1)
        before, after = (reversal_cost(each).leaves for each in (network, pruned.network))
        yield Figure(f"{title}: leaves of all reversals, after over before", after / before)


def _add_one_tables(network: Network, table: pd.DataFrame) -> Network:
    values, trees = read_cases(table, network).values, {}
    for name in network.variables:
        parents = network.declared_parents(name)
        counts = np.ones_like(to_table(network, name, parents))
        np.add.at(counts, tuple(values[member] for member in (*parents, name)), 1)
        trees[name] = from_table(name, parents, counts / counts.sum(axis=-1, keepdims=True))
    return replace(network, cpts=trees)


def _growing(name: str, seed: int = 0) -> Iterator[Figure]:
    network = _network(name)
    table, fresh = _drawn(network, CASES, 2 * seed), _drawn(network, FRESH_CASES, 2 * seed + 1)
    grown = engine.fit(network, table, grow=True)
    truth, ours, tables = (
        _score(each, fresh) for each in (network, grown.network, _add_one_tables(network, table))
    )
    rows = sum(network.rows(network.declared_parents(v)) for v in network.variables)
    title = f"{name}, grown from {CASES:,} cases"
    yield Figure(
        f"{title}: divergence over add-one tables'", (truth - ours) / (truth - tables), most=1
    )
    yield Figure(f"{title}: leaves per row", grown.leaves / rows, "", most=0.6)


def _as_tables(network: Network, seed: int) -> Network:
    """With a leaf of random numbers for each row."""
    rng, trees = np.random.default_rng(seed), {}
    for name in network.variables:
        *sizes, width = to_table(network, name).shape
        trees[name] = from_table(name, network.parents(name), rng.dirichlet([5] * width, sizes))
    return replace(network, cpts=trees)


def _em(name: str, rows: int, missing: float) -> Iterator[Figure]:
    network = _network(name)
    table = _drawn(network, rows, 0)
    table = table.mask(np.random.default_rng(0).random(table.shape) < missing)
    start = _as_tables(network, 0)
    template = engine.to_pyagrum(start)
    with tempfile.TemporaryDirectory() as folder:
        table.to_csv(path := Path(folder, "cases.csv"), index=False, na_rep="?")
        began = time.perf_counter()
        learner = pyagrum.BNLearner(str(path), template, ["?"])
        learner.useSmoothingPrior(1)
        learner.useEM(1e-4)
        theirs = learner.learnParameters(template)
        their_time = time.perf_counter() - began
        our_time = seconds(engine.fit, start, path)
        ours = engine.fit(start, path).log_likelihood
    title = f"EM on {rows:,} cases of {name}, {missing:.0%} missing"
    gap = ours / _score(engine.from_pyagrum(theirs), table)
    yield Figure(f"{title}: minus the log-likelihood, over pyAgrum's", gap, most=1.0001)
    yield Figure(f"{title}: time over pyAgrum's", our_time / their_time, most=1)


def _growth() -> Iterator[Figure]:
    network = _network("asia")
    table = generate_cases(network, 1_000_000)[1]
    rng = np.random.default_rng(0)
    table = table.mask(rng.random(table.shape) < 0.1)
    table["age"] = rng.normal(50, 15, len(table)).round(1)
    with tempfile.TemporaryDirectory() as folder:
        paths = [Path(folder, name) for name in ("quarter.csv", "whole.csv")]
        table[:250_000].to_csv(paths[0], index=False)
        table.to_csv(paths[1], index=False)
        for task, start in (("fitting", network), ("a new network", None)):
            work = partial(engine.fit, start)
            times, peaks = [seconds(work, path) for path in paths], []
            for path in paths:
                tracemalloc.start()
                work(path)
                peaks.append(tracemalloc.get_traced_memory()[1])
                tracemalloc.stop()
            title = f"{task}, 1,000,000 cases with gaps over 250,000"
            yield Figure(f"{title}: time", times[1] / times[0], most=5)
            yield Figure(f"{title}: peak memory", peaks[1] / peaks[0], most=5)
            yield Figure(f"{task}, 1,000,000 cases with gaps", times[1], "s")


def measure() -> Iterator[Figure]:
    yield from _pruning()
    for name in GROWN:
        yield from _growing(name)
    yield from _em("asia", 500, 0.3)
    yield from _em("alarm", 300, 0.1)
    yield from _growth()

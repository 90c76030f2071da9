"""Every posterior of a network against pyAgrum's LazyPropagation, and a click in the app."""

import os
from collections.abc import Iterator
from pathlib import Path
from typing import Any
from unittest.mock import patch

import numpy as np

import engine
from benchmarks.clicks import observation_times
from benchmarks.measuring import Figure, best, corpus, in_new_process, seconds
from engine.inference.contraction_plans import plan_for
from engine.inference.elimination_order import best_order
from scripts.driving import Tab, chromium, running_app

_PUBLIC = ("asia", "child", "insurance", "alarm", "water", "hailfinder", "hepar2", "win95pts")
_OBSERVED = 5  # variables with no children
_QUICK_ENOUGH = 0.05  # seconds


def _against_pyagrum(path: Path) -> tuple[float, float, float]:
    """Our seconds, pyAgrum's, and the largest difference. Each starts from the bare network."""
    import pyagrum

    network = engine.load(path)
    model = engine.to_pyagrum(network)
    ends = [name for name in network.variables if not network.graph.out_degree(name)]
    sensors = ends[:: max(1, len(ends) // _OBSERVED)][:_OBSERVED]
    case, _ = engine.generate(network, 1, sensors=sensors)
    seen = {name: case.loc[0, name] for name in sensors}

    def ours() -> Any:
        plan_for.cache_clear()
        best_order.cache_clear()
        return engine.exact(network, seen, interest=network.variables).estimates.to_numpy()[0]

    def theirs() -> Any:
        inference = pyagrum.LazyPropagation(model)
        inference.setNumberOfThreads(1)
        inference.setEvidence(seen)
        inference.makeInference()
        return np.concatenate([inference.posterior(name).toarray() for name in network.variables])

    difference = float(np.abs(ours() - theirs()).max())
    our_time, their_time = best(3, lambda: seconds(ours), lambda: seconds(theirs))
    return our_time, their_time, difference


def _posterior_figures() -> Iterator[Figure]:
    paths = [corpus() / f"{name}.bif" for name in (*_PUBLIC, "andes")]
    paths += [corpus().parent / "wild" / f"{name}.bif.gz" for name in ("pathfinder", "diabetes")]
    differences = []
    for path in paths:
        with patch.dict(os.environ, OPENBLAS_NUM_THREADS="1", OMP_NUM_THREADS="1"):
            ours, theirs, difference = in_new_process(_against_pyagrum, path)
        differences.append(difference)
        name = f"{path.name.partition('.')[0]}: all posteriors in {1000 * ours:,.0f} ms"
        most = None if ours < _QUICK_ENOUGH else 3
        yield Figure(f"{name}, against pyAgrum on one thread", ours / theirs, most=most)
    yield Figure("the largest difference from pyAgrum", max(differences), "", 1e-6)


def _slowest_click() -> float:
    with chromium() as browser, running_app() as address:
        tab = Tab(browser, address).visit("page=network").upload(corpus() / "alarm.bif")
        return max(observation_times(tab))


def measure() -> Iterator[Figure]:
    yield from _posterior_figures()
    yield Figure(
        "alarm: the slowest of five clicks shows the new bars in", _slowest_click(), "ms", 300
    )

"""Solving: influence diagrams against pyAgrum, and the planning competition's models."""

from collections.abc import Iterator
from functools import partial
from itertools import product
from typing import Any

import engine
import sample_networks
from benchmarks.measuring import Figure, best, corpus, seconds
from engine.errors import LimitError
from engine.network import Network
from engine.solving.no_forgetting import memory_in
from engine.trees import leaf_for

_DIAGRAMS = ("oil_wildcatter.net", "decide_test.pgmx", "pinball.xdsl", "bunce_farm.xdsl")
_QUICK = 0.05  # seconds. Under this, the ratio does not matter
_TRIALS = 100_000


def measure() -> Iterator[Figure]:
    wild = corpus().parent / "wild"
    for path in (sample_networks.path("orchard"), *(wild / name for name in _DIAGRAMS)):
        yield from _against_pyagrum(path.stem, engine.load(path, policy="random"))
    sysadmin = engine.load(corpus() / "sysadmin_inst_mdp__1.spudd", policy="random")
    evaluating = partial(seconds, engine.evaluate, sysadmin, trials=_TRIALS)
    ours, sampling = best(3, partial(seconds, engine.solve, sysadmin), evaluating)
    yield Figure("solving sysadmin", ours, "s")
    yield Figure("against 100,000 trials of evaluate", ours / sampling, most=10)
    models = {"sysadmin": sysadmin} | {
        name: engine.load(wild / f"{name}_inst_mdp__1.spudd", policy="random")
        for name in ("navigation", "crossing_traffic")
    }
    for name, model in models.items():
        found = engine.solve(model)
        assert found.value is not None and found.policy_value is not None
        short = 100 * (found.value - found.policy_value) / abs(found.value)
        yield Figure(f"{name}: one tree falls short of the best by", short, "%", most=2)
    recon = engine.load(wild / "recon_inst_mdp__1.spudd", policy="random")
    yield Figure("refusing recon, which is too large", seconds(_refused, recon), "s")


def _against_pyagrum(name: str, network: Network) -> Iterator[Figure]:
    """We make and keep every move too."""
    import pyagrum

    model = _influence_diagram(network)

    def infer() -> float:
        inference = pyagrum.ShaferShenoyLIMIDInference(model)
        inference.makeInference()
        return float(inference.MEU()["mean"])

    ours, theirs = best(7, partial(seconds, engine.solve, network), partial(seconds, infer))
    assert abs((engine.solve(network).value or 0) - infer()) < 1e-6, name
    is_quick = ours < _QUICK
    yield Figure(f"solving {name}", 1000 * ours, "ms", most=1000 * _QUICK if is_quick else None)
    yield Figure(f"{name}, against pyAgrum", ours / theirs, most=None if is_quick else 3)


def _influence_diagram(network: Network) -> Any:
    import pyagrum

    model, knows = pyagrum.InfluenceDiagram(), memory_in(network).knows
    for name, values in network.variables.items():
        add = model.addDecisionNode if name in knows else model.addChanceNode
        add(pyagrum.LabelizedVariable(name, "", len(values)))
    for name in network.rewards:
        model.addUtilityNode(pyagrum.LabelizedVariable(name, "", 1))
    for name, tree in {**network.cpts, **network.rewards}.items():
        parents = knows.get(name, network.declared_parents(name))
        for parent in parents:
            model.addArc(parent, name)
        if name not in knows:
            table = model.utility(name) if name in network.rewards else model.cpt(name)
            for row in product(*(range(len(network.values(parent))) for parent in parents)):
                state = dict(zip(parents, row, strict=True))
                table[state] = list(leaf_for(tree, state))
    return model


def _refused(network: Network) -> None:
    try:
        engine.solve(network)
    except LimitError:
        return
    raise AssertionError("It was solved.")

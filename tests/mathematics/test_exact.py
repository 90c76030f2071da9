"""Exact inference, against enumeration, pyAgrum and known answers."""

import doctest
import itertools
import json
import math
import random
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import engine
from engine import Leaf, Network, TsarError, limits, split
from engine.errors import LimitError
from engine.evidence import Observation, read_evidence, soft_headings
from engine.inference import contraction_plans, forward_backward
from engine.inference.conflicts import ImpossibleEvidenceError
from engine.inference.posteriors import posteriors
from engine.tables import to_table
from engine.trees import Split, path_for, walk
from tests.support.evidence import mixed_observations, worlds
from tests.support.networks import observations_of, random_network, sample, unrolled_agrum

COIN = Leaf((0.5, 0.5))
PUBLIC = [
    *(f"{name}.bif" for name in ("alarm", "andes", "asia", "child", "hailfinder", "hepar2")),
    *("insurance.bif", "water.bif", "win95pts.bif", "benefits.xdsl", "dog.bifxml"),
]


def agrum_posteriors(network, table, slices):
    """Of every variable in every slice, given the whole table."""
    import pyagrum

    inference = pyagrum.LazyPropagation(unrolled_agrum(network, slices))
    for (t, row), name in itertools.product(table.iterrows(), network.variables):
        soft = row.reindex(soft_headings(network, name))
        if pd.notna(row.get(name)):
            inference.addEvidence(f"{name}@{t}", row[name])
        elif soft.notna().all():
            inference.addEvidence(f"{name}@{t}", soft.tolist())
    rows = [
        [inference.posterior(f"{n}@{t}").tolist() for n in network.variables] for t in range(slices)
    ]
    return np.array([np.concatenate(row) for row in rows]), math.log(
        inference.evidenceProbability()
    )


@pytest.mark.parametrize("seed", range(12))
def test_smoothed_and_soft_answers_equal_pyagrum(seed):
    network = random_network(seed, 6, dynamic=True, sensors=2)
    table = mixed_observations(network, 5, seed)
    smoothed = engine.exact(network, table, interest=network.variables, slices=6, smooth=True)
    expected, log_likelihood = agrum_posteriors(network, table, 6)
    assert np.allclose(smoothed.estimates, expected, 0, 1e-9)
    assert smoothed.log_likelihood == pytest.approx(log_likelihood)
    filtered = engine.exact(network, table, interest=network.variables, slices=6)
    expected, _ = agrum_posteriors(network, table.loc[:2], 3)
    assert np.allclose(filtered.estimates.loc[2], expected[2], 0, 1e-9)
    assert filtered.log_likelihood == pytest.approx(log_likelihood)


@pytest.fixture(params=["in turn", "unrolled", "by leaf", "one question at a time"])
def any_route(request, monkeypatch):
    """Small networks, sent down each route that large ones take."""

    def refuse(*_):
        raise LimitError("too large")

    def forwards_only(plan, max_work, backwards=False):
        return refuse() if backwards else None

    if request.param == "unrolled":
        monkeypatch.setattr(forward_backward, "eliminate", refuse)
    elif request.param == "by leaf":
        monkeypatch.setattr(Network, "rows", lambda _, names: 10**9 if len(names) else 1)
    elif request.param == "one question at a time":
        monkeypatch.setattr(contraction_plans.Plan, "check", forwards_only)


@pytest.mark.parametrize("smooth", [False, True])
@pytest.mark.parametrize("seed", range(6))
def test_values_and_leaves_equal_enumeration_with_set_decisions(seed, smooth, any_route):
    network = random_network(seed, 3, dynamic=True, zeros=0, most_values=2 + seed % 2)
    network = replace(network, decisions=("V1",))
    table = mixed_observations(network, 2, seed)
    trees = list(network.cpts.values())
    found = posteriors(read_evidence(network, table), list(network.variables), trees, smooth=smooth)
    for t in range(2):
        weighted = worlds(network, table if smooth else table.loc[:t], 2)
        total = sum(weight for _, weight in weighted)
        for name, values in network.variables.items():
            shares = [sum(w for s, w in weighted if s[t][name] == v) for v in range(len(values))]
            assert np.allclose(found.values[name][t], np.array(shares) / total, 0, 1e-12)
        for tree, reach in zip(trees, found.reach, strict=True):
            paths = [path for path, node, _ in walk(tree) if not isinstance(node, Split)]
            shares = [sum(w for s, w in weighted if path_for(tree, s[t]) == p) for p in paths]
            has_past = t > 0 or not any("'" in n for _, _, c in walk(tree) for n in c)
            assert np.allclose(reach[t], np.array(shares) / total if has_past else 0, 0, 1e-12)
    assert found.log_likelihood == pytest.approx(math.log(total))


def test_the_known_cases(cases, tsar):
    def chain(name, *options):
        code, out, _ = tsar("exact", cases / "chain.yaml", "--evidence", cases / name, *options)
        assert code == 0
        return json.loads(out)["estimates"]["A"]

    assert chain("chain.csv", "--json")[4][0] == pytest.approx(0.50259, abs=1e-5)
    assert chain("chain.csv", "--json", "--smooth")[4][0] == pytest.approx(0.68793, abs=1e-5)
    assert chain("chain_soft.csv", "--json")[1][0] == pytest.approx(0.22138, abs=1e-5)


def test_the_example_in_the_manual():
    page = Path(__file__).parents[2] / "docs" / "answers.md"
    result = doctest.testfile(str(page), module_relative=False, encoding="utf-8")
    assert result.attempted and not result.failed


def test_a_long_run_does_not_underflow(cases):
    network = engine.load(cases / "rare_fault.yaml")
    alarms = {"Alarm": ["on"] * 1100 + ["off"] * 2200}
    filtered, smoothed = (engine.exact(network, alarms, smooth=s) for s in (False, True))
    assert filtered.estimates["Part", "good"].iloc[[1099, -1]].tolist() == pytest.approx([0, 1])
    assert np.allclose(smoothed.estimates["Part", "good"], 1)
    for result in (filtered, smoothed):
        assert result.log_likelihood == pytest.approx(-2109.057, abs=1e-3)


@pytest.mark.parametrize("values", [2, 40])
def test_many_findings_in_one_slice_do_not_underflow(values):
    """A cause and its exact copy, whose signs point opposite ways, each past a float's range."""
    names = tuple(map(str, range(values)))
    cpts = {
        "Cause": Leaf([1 / values] * values),
        "Copy": split("Cause", map(Leaf, np.eye(values).tolist())),
    }
    for i in range(4):
        rare, usual = Leaf((1e-100, 1.0)), [COIN] * (values - 1)
        cpts[f"Against{i}"] = split("Cause", [rare, *usual])
        cpts[f"For{i}"] = split("Copy", [COIN, *[rare] * (values - 1)])
    signs = dict.fromkeys(list(cpts)[2:], ("y", "n"))
    network = Network({"Cause": names, "Copy": names, **signs}, cpts)
    result = engine.exact(network, dict.fromkeys(signs, "y"))
    assert np.allclose(result.estimates, 1 / values)
    assert result.log_likelihood == pytest.approx(4 * math.log(0.5e-100))


def test_a_tree_too_large_for_any_table_is_answered():
    causes = [f"C{i}" for i in range(60)]
    tree = Leaf((0.0, 1.0))
    for name in causes:
        tree = split(name, [Leaf((1.0, 0.0)), tree])
    cpts = dict.fromkeys(causes, Leaf((0.01, 0.99))) | {"Any": tree}
    network = Network(dict.fromkeys(cpts, ("y", "n")), cpts)
    estimates = engine.exact(network, {"Any": "y"}).estimates
    assert np.allclose(estimates.xs("y", axis=1, level=1), 0.01 / (1 - 0.99**60))


def test_observed_modes_make_the_plant_exact():
    plant = sample("plant")
    with pytest.raises(LimitError, match=f"{limits.MAX_WORKING_BYTES // 2**20} MiB"):
        engine.exact(plant, observations_of("plant"))
    sensors = [*plant.sensors, "Weather", "Power", "Filters", "Dosing"]
    table, _ = engine.generate(plant, 25, sensors=sensors, seed=1)
    sampled = engine.simulate(plant, table, trials=20_000, resample=True, integrate=False)
    assert np.allclose(engine.exact(plant, table).estimates, sampled.estimates, atol=0.03)


def test_a_few_slices_of_a_state_too_large_to_carry():
    """A ring of 40, each reading its neighbour's past. Three slices link only a few at a time."""
    names = [f"X{i}" for i in range(40)]
    rows = [Leaf((p, 1 - p)) for p in (0.9, 0.6, 0.3, 0.2)]
    hub = split("X0'", rows[:2])
    cpts = {
        name: split(f"{name}'", [split(f"{names[i - 1]}'", pair) for pair in (rows[:2], rows[2:])])
        for i, name in enumerate(names)
    }
    start = {name: split("Hub", rows[1:3]) for name in names} | {"Hub": COIN}
    network = Network(dict.fromkeys(["Hub", *names], ("a", "b")), {"Hub": hub, **cpts}, start)
    table = pd.DataFrame({"X3": [None, "a", "b"], "X20": ["b", None, "a"]})
    expected, log_likelihood = agrum_posteriors(network, table, 3)
    smoothed = engine.exact(network, table, interest=network.variables, smooth=True)
    filtered = engine.exact(network, table, interest=network.variables)
    assert np.allclose(smoothed.estimates, expected, 0, 1e-9)
    assert np.allclose(filtered.estimates.loc[2], expected[2], 0, 1e-9)
    assert filtered.log_likelihood == pytest.approx(log_likelihood)


@pytest.mark.parametrize("seed", range(25))
def test_impossible_evidence_names_a_conflict_that_needs_every_member(seed):
    network = random_network(seed, 3, dynamic=True, zeros=0.5, most_values=2)
    rng = random.Random(seed)
    table = pd.DataFrame({n: rng.choices(values, k=3) for n, values in network.variables.items()})

    def possible(observations):
        kept = table.where([[(t, n) in observations for n in table] for t in table.index])
        return any(weight for _, weight in worlds(network, kept, 3))

    if possible({(t, name) for t in range(3) for name in table}):
        assert math.isfinite(engine.exact(network, table).log_likelihood)
        return
    with pytest.raises(ImpossibleEvidenceError) as refusal:
        engine.exact(network, table, smooth=seed % 2 == 1)
    conflict = set(refusal.value.conflict)
    assert not possible(conflict) and all(possible(conflict - {each}) for each in conflict)
    assert all(f"{n} = {table.loc[t, n]} at slice {t}" in str(refusal.value) for t, n in conflict)


def test_a_conflict_in_words():
    copy = split("A", [Leaf((1, 0)), Leaf((0, 1))])
    network = Network(
        dict.fromkeys("ABCD", ("y", "n")), {"A": COIN, "B": copy, "C": COIN, "D": copy}
    )
    with pytest.raises(TsarError, match=r"^D = n is impossible, given B = y\. Change") as refusal:
        engine.exact(network, {"B": "y", "C": "y", "D": "n"})
    assert refusal.value.conflict == (Observation(0, "B"), Observation(0, "D"))
    with pytest.raises(TsarError, match=r"^The soft evidence on D is impossible, given B = y\."):
        engine.exact(network, {"B": "y", "D=y": 0, "D=n": 0.4})


def agrum_from_tables(network, slices=1):
    """Like `unrolled_agrum`, but filled a table at a time, which large networks need."""
    import pyagrum

    model = pyagrum.BayesNet()
    for t, (name, values) in itertools.product(range(slices), network.variables.items()):
        model.add(pyagrum.LabelizedVariable(f"{name}@{t}", "", list(values)))
    for t, name in itertools.product(range(slices), network.variables):
        part = network if t else network.first_slice
        for parent in reversed(part.parents(name)):
            model.addArc(f"{part.base(parent)}@{t - part.is_previous(parent)}", f"{name}@{t}")
        model.cpt(f"{name}@{t}").fillWith(to_table(part, name).ravel().tolist())
    return model


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize(
    ("file", "slices"),
    [(f"public/{name}", 1) for name in PUBLIC]
    + [("wild/pathfinder.bif.gz", 1), ("wild/diabetes.bif.gz", 1), ("wild/two_ships.xdsl", 4)],
)
def test_real_networks_equal_pyagrum(wild, file, slices):
    import pyagrum

    network = engine.load(wild.parent / file)
    ends = [name for name in network.variables if not network.graph.out_degree(name)]
    table, _ = engine.generate(network, slices, sensors=ends[-4:], seed=2)
    inference = pyagrum.LazyPropagation(agrum_from_tables(network, slices))
    inference.setEvidence({f"{name}@{t}": value for (t, name), value in table.stack().items()})
    ours = engine.exact(network, table, interest=network.variables, smooth=True).estimates
    for name in list(network.variables)[:: 1 if slices == 1 else 15]:  # pyAgrum is slow there
        theirs = inference.posterior(f"{name}@{slices - 1}").tolist()
        assert np.allclose(ours[name].iloc[-1], theirs, 0, 1e-6), name

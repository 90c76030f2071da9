import itertools
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from dataclasses import replace
from multiprocessing import get_context

import numpy as np
import pandas as pd
import pytest

import engine
import sample_networks
from engine import Leaf, TsarError
from engine.formats import parse_network
from engine.simulation.evaluation import difference
from engine.simulation.settings import SKIP_MODES
from tests.support.networks import sample
from tests.support.planning import (
    HIDDEN_MACHINE,
    MACHINE,
    enumerated_rewards,
    random_history,
    random_problem,
)

TURBINE_POLICIES = sample_networks.policy_paths("turbine")


def problem(seed):
    """A network, a table of its past, and the right reward of each slice that counts."""
    network = random_problem(seed, dynamic=seed % 4 > 0)
    history = random_history(network, seed % 3 if network.dynamic else 1, seed)
    named = [{name: network.variables[name][v] for name, v in row.items()} for row in history]
    start, ahead = (len(history), 3) if network.dynamic else (0, 1)
    rewards, _ = enumerated_rewards(network, history, start + ahead)
    return network, pd.DataFrame(named), rewards[start:]


@pytest.mark.parametrize("seed", range(36))
def test_the_value_is_that_of_enumeration(seed):
    network, table, rewards = problem(seed)
    right = sum(network.discount**t * reward for t, reward in enumerate(rewards))
    exact = engine.evaluate(network, table, slices=len(rewards), exact=True)
    assert exact.by_slice.tolist() == pytest.approx(rewards)
    assert (exact.value, exact.standard_error) == (pytest.approx(right), 0)
    for integrate, resample in itertools.product((False, True), repeat=2):
        options = {"trials": 20_000, "integrate": integrate, "resample": resample}
        sampled = engine.evaluate(network, table, slices=len(rewards), **options)
        assert abs(sampled.value - right) <= 4.5 * sampled.standard_error + 1e-9
        assert sampled.by_slice.index.equals(exact.by_slice.index)


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize("resample", [False, True])
def test_skipping_never_changes_the_value(seed, resample):
    network, table, rewards = problem(seed)
    runs = [
        engine.evaluate(network, table, slices=len(rewards), skip=skip, resample=resample)
        for skip in SKIP_MODES
    ]
    assert len({(run.value, run.standard_error, *run.by_slice) for run in runs}) == 1
    draws = [run.draws.sum() for run in runs]
    assert draws == sorted(draws, reverse=True)


def test_no_executor_changes_the_value():
    from distributed import Client, LocalCluster

    turbine, seen = sample("turbine"), sample_networks.observations_path("turbine")
    cases = [{"skip": skip, "resample": on} for skip in SKIP_MODES for on in (False, True)]

    def values(executor):
        options = {"trials": 40_000, "slices": 3, "executor": executor}
        runs = (engine.evaluate(turbine, seen, **case, **options) for case in cases)
        return [(run.value, run.standard_error) for run in runs]

    here = values(None)
    assert len(set(here)) <= 2
    with ThreadPoolExecutor(3) as threads, ProcessPoolExecutor(1, get_context("spawn")) as pool:
        assert values(threads) == values(pool) == here
    settings = {"threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": None}
    with LocalCluster(n_workers=2, **settings) as cluster, Client(cluster) as client:
        assert values(client.get_executor()) == here


def test_the_machine_of_the_manual_by_hand():
    """It is worn with a chance p, and then mended: p' = (1 - p) / 10."""
    worn, value = 0, 0
    for t in range(40):
        value += 0.95**t * (10 * (1 - worn) + (4 - 7) * worn)
        worn = (1 - worn) / 10
    result = engine.evaluate(parse_network(MACHINE).network, exact=True)
    assert result.value == pytest.approx(value) and len(result.by_slice) == 40
    assert not result.notes
    hidden = engine.evaluate(parse_network(HIDDEN_MACHINE).network, exact=True)
    assert "Work tests Machine, which no sensor shows" in hidden.notes[-1]


def test_a_set_decision_tells_nothing_and_belongs_to_the_past():
    machine = parse_network(MACHINE).network
    result = engine.evaluate(machine, {"Work": ["run"] * 3}, slices=1, exact=True)
    assert result.by_slice.to_dict() == {3: pytest.approx(10 * 0.9**3 - 3 * (1 - 0.9**3))}
    assert not any("past slice" in note for note in result.notes)
    assert "do not give Work" in engine.evaluate(machine, {"Machine": "ok"}).notes[-1]


def test_the_errors_are_honest_and_a_difference_is_surer_on_the_same_random_numbers():
    turbine = sample("turbine")
    policies = [TURBINE_POLICIES[name] for name in ("by-calendar", "when-broken")]
    right = [engine.evaluate(turbine, policy=p, slices=12, exact=True).value for p in policies]
    scores = []
    for seed in range(60):
        one, other = (engine.evaluate(turbine, policy=p, slices=12, seed=seed) for p in policies)
        gap, error = difference(one, other)
        assert error < 0.85 * np.hypot(one.standard_error, other.standard_error)
        scores.append(
            [(one.value - right[0]) / one.standard_error, (gap + np.diff(right)[0]) / error]
        )
    assert np.std(scores, axis=0) == pytest.approx([1, 1], abs=0.25)
    assert difference(one, one) == (0, 0)


def test_the_turbine_has_no_obvious_winner_and_its_alarm_costs_draws():
    turbine = sample("turbine")

    def ranking(slices):
        def value(name):
            return engine.evaluate(
                turbine, policy=TURBINE_POLICIES[name], slices=slices, exact=True
            )

        return sorted(TURBINE_POLICIES, key=lambda name: -value(name).value)

    assert ranking(12) == ["when-broken", "by-calendar", "on-alarm"]
    assert ranking(None) == ["by-calendar", "when-broken", "on-alarm"]
    draws = {n: engine.evaluate(turbine, policy=p).draws for n, p in TURBINE_POLICIES.items()}
    assert [name for name in draws if draws[name]["Mount"]] == ["on-alarm"]


@pytest.mark.parametrize(
    ("name", "policy", "value", "error"),
    [
        ("sysadmin", "noop", 158.21, 0.06),
        ("sysadmin", "random", 215.93, 0.06),
        ("crossing_traffic", "noop", -40, 0),
        ("crossing_traffic", "random", -32.48, 0.03),
        ("navigation", "noop", -40, 0),
        ("navigation", "random", -38.90, 0.01),
        ("recon", "noop", 0, 0),
        ("recon", "random", -1.068, 0.002),
    ],
)
def test_the_competition_models_against_an_independent_rollout(
    corpus, wild, name, policy, value, error
):
    path = (corpus if name == "sysadmin" else wild) / f"{name}_inst_mdp__1.spudd"
    network = engine.load(path, policy=policy)
    result = engine.evaluate(network, trials=30_000)
    assert abs(result.value - value) <= 3 * np.hypot(error, result.standard_error)
    if policy == "noop" or name == "sysadmin":
        assert abs(engine.evaluate(network, exact=True).value - value) <= 3 * error + 1e-9


@pytest.mark.parametrize(
    ("change", "options", "message"),
    [
        ({"rewards": {}}, {}, "no rewards"),
        ({"decisions": ()}, {"policy": "run"}, "no decision"),
        ({}, {"policy": "rnu"}, "Unknown action rnu.* Did you mean run"),
        ({}, {"policy": 3}, "policy cannot be 3"),
        ({}, {"policy": {"Work": [1, 0]}}, "policy of Work cannot be"),
        ({}, {"policy": {"Machine": Leaf((1, 0))}}, "Machine is not a decision"),
        ({}, {"slices": 0}, "cannot be 0 slices"),
        ({}, {"slices": 100_000, "observations": {"Machine": "ok"}}, "100,001 slices pass"),
    ],
)
def test_bad_questions(change, options, message):
    with pytest.raises(TsarError, match=message):
        engine.evaluate(replace(parse_network(MACHINE).network, **change), **options)

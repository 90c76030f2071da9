"""`evaluate` and `solve` agree on what a policy knows, and a discount hides no rare loss."""

from dataclasses import replace

import pytest

import engine
from engine import Leaf, Network, split
from tests.support.diagrams import random_process

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


def test_a_sensor_that_has_not_reported_tells_the_policy_nothing(cases):
    best = engine.solve(engine.load(cases / "peek.yaml"))
    exact = engine.evaluate(best.network, exact=True)
    assert best.value == exact.value == pytest.approx(15)
    assert list(exact.by_slice) == [0, 5, 10] and "reads a random value" in exact.notes[-1]
    sampled = engine.evaluate(best.network)
    assert abs(sampled.value - 15) < 4 * sampled.standard_error
    assert list(sampled.draws.index) == ["Light", "Guess"]


@pytest.mark.parametrize("run", [engine.exact, engine.simulate])
def test_a_plain_run_says_that_its_policy_reads_a_sensor_too_soon(cases, run):
    network = engine.solve(engine.load(cases / "peek.yaml")).network
    [note] = run(network).notes
    assert "tests Light of slice 0, before sensors first report" in note
    assert note not in engine.evaluate(network).notes
    assert not run(replace(network, observed_from=0)).notes


@pytest.mark.parametrize("seed", range(8))
def test_the_best_policy_earns_what_solving_says_though_sensors_report_late(seed):
    best = engine.solve(replace(random_process(seed, hidden=True), observed_from=1, horizon=3))
    assert engine.evaluate(best.network, exact=True).value == pytest.approx(best.policy_value)
    assert best.policy_value <= best.value + 1e-9


def test_the_best_policy_of_a_fully_observed_model_gets_no_warning(cases):
    result = engine.evaluate(engine.solve(engine.load(cases / "mdp.yaml")).network, exact=True)
    assert result.value == pytest.approx(67.3018, abs=1e-4) and not result.notes


def test_a_loss_that_is_rare_in_slice_0_and_common_later_is_named(cases):
    [note] = engine.evaluate(engine.load(cases / "masked.yaml")).notes
    assert "no trial reached in slice 0" in note and "the exact value is -100" in note


def test_a_loss_that_is_common_only_once_it_is_discounted_away_is_named():
    ageing = split("Age'", [Leaf((0, 1, 0)), Leaf((0, 0, 1)), Leaf((0, 0, 1))])
    bursts = split("Age", [Leaf((1, 0)), Leaf((1 - 1e-5, 1e-5)), Leaf((0.5, 0.5))])
    network = Network(
        {"Age": ("new", "used", "old"), "Dam": ("sound", "burst")},
        {"Age": ageing, "Dam": bursts},
        {"Age": Leaf((1, 0, 0))},
        rewards={"Damage": split("Dam", [Leaf((0,)), Leaf((-1e12,))])},
        discount=1e-5,
        horizon=3,
    )
    assert "the exact value is -150" in " ".join(engine.evaluate(network).notes)

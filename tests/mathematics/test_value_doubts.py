"""A sampled value is near the truth, or else says why it may not be, and by how much."""

import json
import random
from dataclasses import replace

import numpy as np
import pytest

import engine
import sample_networks
from benchmarks import trust
from benchmarks.simulation import traps
from engine import Leaf, split
from engine.simulation import result_details
from engine.simulation.settings import SKIP_MODES
from explorer.cli import main
from tests.support.networks import observations_of, sample

CASES = [
    ("rare_loss", None, {}, 1.514, -48.5, "Loss is -100,000 when Crash = yes, which no trial"),
    ("rare_cause", "rare_cause.csv", {}, 15.018, -984.77, "Fault = yes is a rare cause"),
    ("slow", "slow1000.csv", {"resample": True, "seed": 5}, 87.8, 50, "Kind changes too slowly"),
]


@pytest.fixture(params=["checked", "too large to check"])
def checked(request, monkeypatch):
    if request.param != "checked":
        monkeypatch.setattr("engine.simulation.trust.value_checks.EXACT_WORK", 0)
    return request.param == "checked"


@pytest.mark.parametrize(("name", "seen", "options", "sampled", "right", "reason"), CASES)
def test_a_wrong_value_names_its_cause_and_its_reach(
    cases, checked, name, seen, options, sampled, right, reason
):
    result = engine.evaluate(engine.load(cases / f"{name}.yaml"), seen and cases / seen, **options)
    assert result.value == pytest.approx(sampled, abs=0.05)
    assert reason in result.notes[0] and " the value by about " in result.notes[0]
    low, high = result_details.plausible_range(result)
    assert low - 0.5 < right < high
    exact = result.doubts[0].exact
    assert exact == (pytest.approx(right, abs=0.01) if checked else None)


def test_the_command_says_so_in_its_first_line(cases, capsys, checked):
    def printed(*options):
        with pytest.raises(SystemExit, match="0"):
            main(["evaluate", str(cases / "rare_loss.yaml"), *options])
        return capsys.readouterr()

    said, [doubt] = printed(), json.loads(printed("--json").out)["doubts"]
    assert "Do not trust it: the " in said.out.splitlines()[0]
    assert said.err.startswith("note: The reward Loss") and "(--trials)." in said.err
    assert doubt["kind"] == "rare reward" and doubt["low"] <= -48.49 < doubt["high"]


def test_the_warning_does_not_depend_on_what_is_skipped(cases, checked):
    network, seen = engine.load(cases / "rare_cause.yaml"), cases / "rare_cause.csv"
    assert len({engine.evaluate(network, seen, skip=skip).notes for skip in SKIP_MODES}) == 1


@pytest.mark.parametrize(
    "change",
    [
        {"cpts": {"Crash": Leaf((0, 1)), "Load": Leaf((0.5, 0.5))}},
        {
            "rewards": {
                "Loss": split("Crash", [Leaf((-1,)), split("Load", [Leaf((2,)), Leaf((1,))])])
            }
        },
    ],
    ids=["impossible", "too small to matter"],
)
def test_a_reward_that_cannot_move_the_value_is_not_named(cases, checked, change):
    assert not engine.evaluate(replace(engine.load(cases / "rare_loss.yaml"), **change)).notes


def test_enough_trials_mend_it(cases, checked):
    result = engine.evaluate(engine.load(cases / "rare_loss.yaml"), trials=100_000)
    assert not result.notes and abs(result.value + 48.5) < 2 * result.standard_error


@pytest.mark.parametrize("make", [traps.rare_reward, traps.rare_regime, traps.rare_cause])
def test_nine_runs_in_ten_cover_the_truth_or_warn(make):
    pairs = [trust.evaluated(make(random.Random(seed)), seed) for seed in range(2000, 2020)]
    for outcomes in zip(*pairs, strict=True):
        assert sum(map(any, outcomes)) >= 18 and not all(each.covers for each in outcomes)


def test_a_sound_run_seldom_warns():
    pairs = [trust.evaluated(traps.sound(random.Random(seed)), seed) for seed in range(2000, 2020)]
    assert all(sum(each.warns for each in runs) <= 1 for runs in zip(*pairs, strict=True))


@pytest.mark.parametrize("name", sample_networks.NAMES)
def test_no_sample_warns_by_default(name):
    network = sample(name)
    assert not result_details.doubts(engine.simulate(network))
    has_observations = sample_networks.path(name).with_suffix(".csv").exists()
    seen = observations_of(name) if has_observations else None
    assert not result_details.doubts(engine.simulate(network, seen, resample=True))
    for policy in (None, *sample_networks.policy_paths(name).values()) if network.rewards else ():
        assert not result_details.doubts(engine.evaluate(network, policy=policy))
        for past in (None, seen):
            result = engine.evaluate(network, past, policy=policy, trials=5000, resample=True)
            assert not result_details.doubts(result)


def test_the_band_of_a_timeless_variable_keeps_the_error_of_the_whole_run(cases):
    """With so few trials, the families that are counted reach back a tenth of the way."""
    slow = engine.load(cases / "slow.yaml")
    seen = engine.load_observations(cases / "slow1000.csv", slow).iloc[:500]
    options = {"interest": ["Kind", "Weather"], "trials": 400, "resample": True}
    runs = [engine.simulate(slow, seen, seed=seed, **options) for seed in range(12)]
    kind, error = (
        np.array([getattr(run, table)["Kind", "good"].iloc[-1] for run in runs])
        for table in ("estimates", "standard_errors")
    )
    assert 0.6 < np.sqrt(np.mean((kind - 0.5) ** 2) / np.mean(error**2)) < 1.4
    assert all("Kind changes too slowly" in " ".join(run.notes) for run in runs)
    assert all(run.standard_errors["Weather"].iloc[-1].max() < 0.06 for run in runs)

"""A run that keeps summaries gives what one with a row per trial gives."""

import tracemalloc
from dataclasses import replace

import pytest

import engine
import sample_networks
from engine.evidence import read_evidence
from engine.policies import with_policy
from engine.simulation import result_details
from engine.simulation.evaluation import difference, look_ahead, sampled_value
from engine.simulation.settings import Settings
from engine.simulation.simulate import run
from tests.support.networks import observations_of, sample


@pytest.mark.parametrize("skip", ["schedule", "lazy"])
def test_the_counts_of_draws_are_those_of_the_rows(skip):
    evidence = read_evidence(sample("paper"), {"O": ["true", "false"]}, 6)
    settings = Settings(trials=40_000, skip=skip)
    whole = run(evidence, ["A"], settings)
    brief = run(evidence, ["A"], replace(settings, per_trial=False))
    assert brief.estimates.equals(whole.estimates) and brief.draws_by_trial.empty
    assert result_details.trial_count(brief) == result_details.trial_count(whole) == 40_000
    for name, column in whole.draws_by_trial.items():
        right = column.value_counts().to_dict()
        assert result_details.draw_counts(brief, name).to_dict() == right
        assert result_details.draw_counts(whole, name).to_dict() == right


@pytest.mark.parametrize("resample", [False, True])
def test_blocks_of_trials_give_the_value_its_error_and_that_of_a_difference(resample):
    turbine, seen = sample("turbine"), observations_of("turbine").iloc[:4]
    outlooks = [look_ahead(with_policy(turbine, p), seen, 4) for p in ("run", "random")]

    def measured(trials, per_trial):
        settings = Settings(trials=trials, resample=resample, per_trial=per_trial)
        one, other = (sampled_value(outlook, settings) for outlook in outlooks)
        return one.value, one.standard_error, difference(one, other)[1]

    assert measured(2000, False) == measured(2000, True)
    brief, whole = measured(70_000, False), measured(70_000, True)
    assert brief[0] == pytest.approx(whole[0], rel=1e-12)
    assert brief[1:] == pytest.approx(whole[1:], rel=0.1)


def test_the_memory_does_not_grow_with_the_trials():
    outlook = look_ahead(engine.load(sample_networks.path("turbine")), None, 1)

    def peak(trials):
        tracemalloc.start()
        sampled_value(outlook, Settings(trials=trials, per_trial=False))
        most = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return most

    assert peak(2**17) * 1.2 > peak(2**20)

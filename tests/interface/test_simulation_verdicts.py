"""What the Simulate page says of a run agrees with that run's numbers."""

from engine.evidence import read_evidence
from engine.simulation.savings.experiments import Setup, compare_methods
from engine.simulation.settings import Settings
from explorer.views.simulate import draws, weights
from tests.support.networks import observations_of, sample


def setup_of(name, slices, **settings):
    network = sample(name)
    evidence = read_evidence(network, observations_of(name), slices)
    return Setup(evidence, network.interest, Settings(**settings))


def tracked(setup):
    result = compare_methods(setup, lambda share: None)
    event = result.comparison.runs["likelihood weighting"].estimates.columns[0]
    return result, event, weights.verdict(setup, result, event)


def test_a_brief_dip_is_no_collapse():
    result, _, said = tracked(setup_of("plant", 100))
    for name, run in result.comparison.runs.items():
        assert f"{name} {run.ess.min():,.0f}" in said
    assert "Under resampling alone, the effective sample size dips only briefly" in said
    assert "Under likelihood weighting and evidence integration alone, the weights collapse" in said


def test_the_lowest_error_wins_unless_another_is_close():
    setup = setup_of("paper", 100)
    result, event, said = tracked(setup)
    errors = result.error_by_slice
    lowest = errors.mean()["integration and resampling"]
    assert lowest == errors.mean().min()
    assert f"Integration and resampling ({lowest:.2g}) has the lowest error" in said
    close = errors.assign(resampling=1.05 * errors["integration and resampling"])
    said = weights.verdict(setup, result._replace(error_by_slice=close), event)
    assert "A tie for the lowest error: integration and resampling (" in said


def test_a_missed_band_is_named_when_it_is_missed_and_only_then():
    seen = set()
    for seed in range(4):
        result, event, said = tracked(setup_of("diagnosis", 1, trials=10_000, seed=seed))
        runs, _, truth = result.comparison
        exact = truth[event][0]
        missed = any(not run.low[event][0] <= exact <= run.high[event][0] for run in runs.values())
        assert ("one time in twenty: try another seed" in said) == missed
        seen.add(missed)
    assert seen == {True, False}


def test_a_wide_band_does_not_reassure():
    setup = setup_of("umbrella", 20, trials=20, resample=True)
    said, kind = draws.verdict(setup, setup.run(), "Rain", None)
    assert "too wide to rely on" in said and kind != "good"

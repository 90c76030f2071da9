"""What Simulate and Sample graphs say of a run agrees with that run's numbers."""

from dataclasses import replace
from typing import get_args

import pytest

from engine.evidence import read_evidence
from engine.relevance.reasons import Kind, Reason
from engine.simulation.savings.comparison import compared
from engine.simulation.savings.draws import count_draws, schedule_for
from engine.simulation.savings.experiments import Setup, compare_weights
from engine.simulation.savings.methods import title
from engine.simulation.savings.task import task_for
from engine.simulation.settings import Settings
from explorer.drawing import method_charts
from explorer.views.sample_graphs.current_schedule import study_of
from explorer.views.sample_graphs.skipping import need
from explorer.views.simulate import estimate, picked_variable, weights
from explorer.wording import method_words
from tests.support.networks import observations_of, sample


def setup_of(name, slices, **settings):
    network = sample(name)
    evidence = read_evidence(network, observations_of(name), slices)
    return Setup(evidence, network.interest, Settings(**settings))


def tracked(setup):
    result = compare_weights(setup, lambda share: None)
    event = result.comparison.runs["weighting"].estimates.columns[0]
    return result, event, weights.verdict(setup, result, event)


def test_methods_and_draws_call_the_same_runs_collapsed():
    setup, seen = setup_of("plant", 40), set()
    result, _, said = tracked(setup)
    named = said.partition("The weights collapsed under ")[2].partition(".")[0]
    for method in result.comparison.runs:
        options = {"integrate": "integration" in method, "resample": "resampling" in method}
        run = count_draws(setup.evidence, setup.interest, Settings(**options)).run
        collapsed = any(doubt.startswith("The weights collapsed") for doubt in run.doubts)
        assert (title(method, setup.evidence) in named) == collapsed
        seen.add(collapsed)
    assert seen == {True, False}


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


def test_an_estimate_is_green_only_once_an_exact_answer_has_checked_it():
    setup = setup_of("umbrella", 5, trials=5000, resample=True)
    run, truth = setup.run(), setup.exact(1e9, lambda share: None)
    assert [estimate.verdict(setup, run, "Rain", t)[1] for t in (truth, None)] == ["good", ""]


def test_a_wide_band_does_not_reassure():
    setup = setup_of("umbrella", 20, trials=20, resample=True)
    said, kind = estimate.verdict(setup, setup.run(), "Rain", None)
    assert "too wide to rely on" in said and kind != "good"


@pytest.mark.parametrize("kind", get_args(Kind))
def test_every_reason_has_a_sentence(kind):
    setup = setup_of("paper", 3)
    scheduled = schedule_for(setup.evidence, setup.interest, setup.settings)
    reason = Reason(kind, scheduled.reasons["F"].condition, ("E",))
    assert "F" in picked_variable.why(replace(scheduled, reasons={"F": reason}), "F", 3)


@pytest.fixture(scope="module")
def comparison():
    task = task_for(sample("tracking"), None, slices=5, sets=2)
    return compared(task, 0, lambda share: None, seconds=0.05)


@pytest.mark.parametrize(
    ("speedups", "time", "expected"),
    [
        ((40, 60, 90), 1, ["helps here", "60 times sooner", "saves no time", "about as long"]),
        ((0.3, 0.5, 0.8), 0.5, ["costs time", "2 times the time", "helps", "50% less time"]),
        ((0.8, 1.2, 2), 1.3, ["may or may not", "1.2 times sooner", "costs time", "30% longer"]),
    ],
)
def test_each_idea_gets_its_own_verdict_and_a_loss_is_plain(comparison, speedups, time, expected):
    methods, both = dict(comparison.methods), "integration+resampling"
    figures = dict(zip(("low", "speedup", "high"), speedups, strict=True))
    methods[both] = replace(methods[both], seconds=1, **figures)
    methods["schedule"] = replace(methods["schedule"], seconds=time)
    ideas = method_words.two_ideas(replace(comparison, methods=methods))
    said = [text for idea in ideas for text in idea]
    assert all(words in text for words, text in zip(expected, said, strict=True))


def test_the_rows_with_one_of_the_two_parts_say_so(comparison):
    table = method_charts.method_table(comparison)
    assert "Evidence integration alone, with no resampling" in table
    assert "Plain particle filter (resampling alone)" in table


def test_the_picture_of_the_methods_holds_what_was_measured(comparison):
    table = method_charts.error_against_time(comparison).table
    for method in comparison.methods.values():
        own = table[table["method"] == method_charts.label(method.title)]
        assert [tuple(row) for row in own.to_numpy()[:, 1:]] == list(method.curve)


def test_a_curve_falls_with_the_root_of_the_time_and_agrees_with_the_speed_up():
    task = task_for(sample("diagnosis"), observations_of("diagnosis"))
    found = compared(task, 0, lambda share: None, seconds=60)  # counts end it long before
    for name in ("weighting", "integration"):
        method = found.methods[name]
        for runs, point in enumerate(method.curve, 1):
            assert point.error * runs**0.5 == pytest.approx(method.error, rel=0.4)


def test_a_method_whose_trials_all_died_is_listed_and_not_drawn(comparison):
    gone = dict.fromkeys(("error", "speedup", "low", "high"))
    dead = replace(comparison.methods["resampling"], failed=4, runs=4, curve=(), **gone)
    found = replace(comparison, methods=comparison.methods | {"resampling": dead})
    assert "every trial died in 4 of 4 runs" in method_charts.method_table(found)
    assert "Plain particle filter" not in set(method_charts.error_against_time(found).table.method)


def test_what_if_is_too_early_until_the_values_decide_it():
    setup = setup_of("paper", 20, auto=True)
    study = study_of(None, setup.evidence, setup.interest, setup.settings)

    def of_f(**values):
        known = {name: study.network.values(name).index(value) for name, value in values.items()}
        return need(study, "F", known)

    assert of_f(E="false") == "too early to say: it depends on D and C"
    assert of_f(E="true").startswith("needed")
    assert of_f(E="false", D="true").startswith("not needed")
    assert of_f(E="false", D="false", C="true").startswith("needed")

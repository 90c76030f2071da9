import itertools
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from multiprocessing import get_context

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import engine
from engine import Leaf, Network, TsarError, split
from engine.errors import LimitError
from engine.simulation import randomness
from engine.simulation.savings.experiments import METHODS
from engine.simulation.savings.paper_experiment import averaged, paper_experiment
from tests.support.networks import (
    agrum_filter,
    observations_of,
    random_network,
    random_observations,
    sample,
)

each_method = pytest.mark.parametrize(
    ("integrate", "resample"), [tuple(method.values()) for method in METHODS.values()], ids=METHODS
)


def scenario(seed, slices=5, dynamic=True, zeros=0.1):
    network = random_network(seed, 6, dynamic=dynamic, sensors=2, zeros=zeros)
    return network, random_observations(network, slices if dynamic else 1, seed)


@given(st.integers(0, 10_000), st.booleans())
def test_the_exact_filter_equals_pyagrum(seed, dynamic):
    network, observations = scenario(seed, 3, dynamic)
    slices = 5 if dynamic else 1
    result = engine.exact(network, observations, interest=network.variables, slices=slices)
    for name in ("V0", "V5", network.sensors[0]):
        truth, log_likelihood = agrum_filter(network, observations, name, slices)
        assert np.abs(result.estimates[name].to_numpy() - truth).max() < 1e-9
        assert result.log_likelihood == pytest.approx(log_likelihood, abs=1e-9)


@given(st.integers(0, 10_000), st.booleans(), st.booleans())
def test_skipping_changes_no_estimate(seed, integrate, resample):
    network, observations = scenario(seed, zeros=0)
    modes = ["none", "structure", "schedule", "lazy"]
    options = {
        "slices": 7,
        "trials": 200,
        "seed": seed,
        "integrate": integrate,
        "resample": resample,
    }
    runs = [engine.simulate(network, observations, skip=mode, **options) for mode in modes]
    for before, run in itertools.pairwise(runs):
        assert run.estimates.equals(before.estimates) and run.ess.equals(before.ess)
        assert (run.draws <= before.draws).all()
        assert np.allclose(run.draws_by_trial.mean(), run.draws)
        assert np.allclose(run.draws_by_slice.sum(), run.draws)


def test_walking_a_tree_gives_what_its_table_gives(paper, monkeypatch):
    flat = engine.simulate(paper, observations_of("paper"))
    monkeypatch.setattr("engine.simulation.samplers.tree_arrays.MAX_FLAT_CELLS", 0)
    assert engine.simulate(paper, observations_of("paper")).estimates.equals(flat.estimates)


def test_a_skipped_draw_is_work_not_done(paper, monkeypatch):
    made = []

    def counting(trial_keys, draw_key):
        words = randomness.uniform_words(trial_keys, draw_key)
        made.append(words.size)
        return words

    monkeypatch.setattr("engine.simulation.samplers.array_sampler.uniform_words", counting)
    monkeypatch.setattr("engine.simulation.parallel.walking_pays", lambda *_: False)
    result = engine.simulate(paper, trials=100)
    assert sum(made) == round(100 * result.draws.sum()) < 100 * 600


@each_method
@settings(max_examples=8)
@given(seed=st.integers(0, 10_000))
def test_every_method_converges_to_pyagrum(integrate, resample, seed):
    network, observations = scenario(seed, 4, zeros=0)
    [name] = network.interest
    truth, log_likelihood = agrum_filter(network, observations, name, 6)
    options = {"integrate": integrate, "resample": resample}
    run = engine.simulate(network, observations, slices=6, trials=100_000, **options)
    assert np.abs(run.estimates[name].to_numpy() - truth).max() < 0.02
    assert run.log_likelihood == pytest.approx(log_likelihood, abs=0.05)


@each_method
def test_bands_cover_the_truth_about_95_times_in_100(integrate, resample):
    network, observations = sample("umbrella"), observations_of("umbrella")[:8]
    truth = engine.exact(network, observations).estimates
    options = {"trials": 2000, "integrate": integrate, "resample": resample}
    runs = [engine.simulate(network, observations, seed=seed, **options) for seed in range(200)]
    assert 0.93 < np.mean([(run.low <= truth) & (truth <= run.high) for run in runs]) < 0.97


def test_ten_thousand_slices_do_not_underflow():
    network = sample("umbrella")
    observations = pd.DataFrame({"Umbrella": ["yes", "yes", "no", "no"] * 2500})
    truth = engine.exact(network, observations)
    assert truth.log_likelihood < -5000 and np.isfinite(truth.estimates.to_numpy()).all()
    plain = engine.simulate(network, observations, trials=20, integrate=False)
    for table in (plain.estimates, plain.standard_errors, plain.low, plain.high, plain.ess):
        assert np.isfinite(table.to_numpy()).all()
    both = engine.simulate(network, observations, trials=300, resample=True)
    assert both.log_likelihood == pytest.approx(truth.log_likelihood, rel=0.02)


def test_plain_weighting_collapses_on_the_tracking_sample():
    network, observations = sample("tracking"), observations_of("tracking")
    plain = engine.simulate(network, observations, integrate=False)
    assert plain.ess[10] < 10 < 400 < engine.simulate(network, observations, resample=True).ess[10]


def test_the_papers_experiment(paper):
    sets = paper_experiment(paper, 0, lambda _: None)
    assert averaged(sets)["F"].drawn == pytest.approx(35, abs=1)
    assert len(sets) == 20 and all(len(each) == 7 and each["F"].all == 100 for each in sets)


@pytest.fixture(scope="module", params=["threads", "processes", "dask"])
def executor(request):
    if request.param == "dask":
        from distributed import Client, LocalCluster

        settings = {"threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": None}
        with LocalCluster(n_workers=2, **settings) as cluster, Client(cluster) as client:
            yield client.get_executor()
    else:
        threads = request.param == "threads"
        with (
            ThreadPoolExecutor(3)
            if threads
            else ProcessPoolExecutor(2, get_context("spawn")) as pool
        ):
            yield pool


@pytest.mark.parametrize("resample", [False, True])
def test_the_executor_changes_nothing(paper, executor, resample):
    options = {"slices": 6, "trials": 70_000, "resample": resample}
    here, there = (
        engine.simulate(paper, observations_of("paper"), executor=e, **options)
        for e in (None, executor)
    )
    assert there.estimates.equals(here.estimates) and there.draws_by_trial.equals(
        here.draws_by_trial
    )


def test_the_size_of_a_batch_changes_nothing(paper, monkeypatch):
    whole = engine.simulate(paper, observations_of("paper"))
    monkeypatch.setattr("engine.simulation.parallel.BATCH_TRIALS", 77)
    pieces = engine.simulate(paper, observations_of("paper"))
    assert np.allclose(pieces.estimates, whole.estimates, rtol=0, atol=1e-12)
    assert np.allclose(pieces.standard_errors, whole.standard_errors, rtol=0, atol=1e-12)


STUCK = Network(
    {"X": ("a", "b"), "Fine": ("a", "b"), "Seen": ("a", "b")},
    {
        "X": split("X'", [Leaf((1, 0)), Leaf((0, 1))]),
        "Fine": Leaf((0.5, 0.5)),
        "Seen": split("X", [Leaf((1, 0)), Leaf((0, 1))]),
    },
    {"X": Leaf((0.9, 0.1))},
)


@each_method
def test_an_impossible_observation_names_its_slice_and_variable(integrate, resample):
    observations = {"Fine": ["a", "a", "a"], "Seen": ["a", None, "b"]}
    with pytest.raises(TsarError, match="Seen = b at slice 2"):
        engine.simulate(STUCK, observations, integrate=integrate, resample=resample)
    with pytest.raises(TsarError, match="Seen = b at slice 2 is impossible"):
        engine.exact(STUCK, observations)


def test_runs_that_die_leave_no_nan():
    run = engine.simulate(STUCK, {"Seen": ["b", "b"]}, trials=30, integrate=False, resample=True)
    assert run.estimates["X", "b"].tolist() == [1, 1] and np.isfinite(run.log_likelihood)
    assert np.isfinite([run.low, run.high, run.standard_errors]).all()


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"skip": "shedule"}, TsarError, "Did you mean schedule"),
        ({"trials": 0}, TsarError, "too few"),
        ({"slices": 0}, TsarError, "at least 1"),
        ({"observations": {"O": ["ture"]}}, TsarError, "At slice 0, O has no value ture"),
        ({"trials": 10**8}, LimitError, "trials x 100 slices"),
        ({"trials": 10**5, "slices": 10**4, "skip": "lazy"}, LimitError, "MiB"),
    ],
)
def test_bad_requests_are_refused(paper, options, error, message):
    with pytest.raises(error, match=message):
        engine.simulate(paper, **options)


def test_an_exact_filter_too_large_is_refused():
    with pytest.raises(LimitError, match="512 MiB"):
        engine.exact(sample("plant"), observations_of("plant"))


def test_generated_observations_come_with_their_truth_and_are_not_trial_0(paper):
    observations, truth = engine.generate(paper, 50, seed=3)
    assert observations.equals(truth[["O"]]) and truth.notna().all().all()
    first = engine.simulate(paper, slices=50, trials=1, seed=3, skip="none", trajectories=True)
    assert list(first.trajectories["A"]) != list(truth["A"])


def test_random_words_are_uniform_and_unrelated_across_draws():
    trials = randomness.keys(0, randomness.TRIALS, 0, 100_000)
    keys = randomness.keys(0, randomness.DRAWS, 0, 40)
    shares = np.array([randomness.uniform_words(trials, key) / 2.0**64 for key in keys])
    assert np.abs(np.histogram(shares, 50, (0, 1))[0] / (shares.size / 50) - 1).max() < 0.015
    assert np.abs(np.corrcoef(shares) - np.eye(40)).max() < 0.015


@pytest.mark.parametrize("size", [1, 128, 300])
def test_a_variable_may_have_one_value_or_hundreds(size):
    last = Leaf([0] * (size - 1) + [1])
    sensor = split("X", [Leaf((0.1, 0.9))] * (size - 1) + [Leaf((0.9, 0.1))])
    network = Network(
        {"X": [str(value) for value in range(size)], "O": ("on", "off")},
        {"X": split("O'", [last, Leaf([1 / size] * size)]), "O": sensor},
        {"X": last},
    )
    observations = {"O": ["on", "off", None, "on"]}
    truth = engine.exact(network, observations).estimates
    for skip in ("schedule", "lazy"):
        run = engine.simulate(network, observations, trials=20_000, skip=skip)
        assert np.allclose(run.estimates, truth, atol=0.03)

"""A simulation is near the truth, or else says that it may not be."""

import inspect
import json

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, reject, settings
from hypothesis import strategies as st

import engine
from engine import Leaf, Network, TsarError, split
from engine.simulation.resampling import Population
from engine.simulation.savings.experiments import METHODS
from tests.support.networks import observations_of, random_network, random_observations, sample


def case(cases, name):
    return engine.load(cases / f"{name}.yaml"), cases / f"{name}.csv"


def test_resampling_finds_a_rare_fault(cases):
    runs = [engine.simulate(*case(cases, "rare_fault"), resample=True, seed=s) for s in range(200)]
    last = np.array([run.estimates["Part", "bad"].iloc[-1] for run in runs[:40]])
    assert (abs(last - 0.9995) < 0.05).sum() >= 34
    truth = engine.exact(*case(cases, "rare_fault")).estimates
    assert np.mean([(run.low <= truth) & (truth <= run.high) for run in runs]) > 0.93
    # Halfway, the estimate rests on the four or so trials that began with the fault.
    assert np.median([run.ess[8] for run in runs]) < 50


def test_batches_count_by_their_likelihood(cases, monkeypatch):
    monkeypatch.setattr("engine.simulation.parallel.BATCH_TRIALS", 100)
    run = engine.simulate(*case(cases, "rare_fault"), resample=True, trials=2000)
    assert run.estimates["Part", "bad"].iloc[-1] == pytest.approx(0.9995, abs=0.01)


def test_a_value_that_resampling_lost_is_named_when_the_observations_turn():
    sharp = [Leaf((1 - 1e-6, 1e-6)), Leaf((1e-6, 1 - 1e-6))]
    network = Network(
        {"Part": ("bad", "good"), "Alarm": ("on", "off")},
        {"Part": split("Part'", [Leaf((1, 0)), Leaf((0, 1))]), "Alarm": split("Part", sharp)},
        {"Part": Leaf((0.5, 0.5))},
    )
    seen = {"Alarm": [None, "on", "on", "off", "off", "off", "off"]}
    run = engine.simulate(network, seen, resample=True)
    assert engine.exact(network, seen).estimates["Part", "good"][6] > 0.99
    assert run.estimates["Part", "good"][6] == 0 and run.high["Part", "good"][6] > 0.99
    assert "No trial has Part = good from slice 1 on" in run.notes[0]
    early = engine.simulate(network, {"Alarm": seen["Alarm"][:3]}, resample=True)
    assert early.high["Part", "good"][2] < 0.05 and not early.notes


def test_a_value_that_no_trial_drew_is_not_certain(cases):
    run = engine.simulate(*case(cases, "two_signs"), integrate=False)
    assert run.estimates["Fault"].iloc[0].tolist() == [0, 1]
    assert run.high["Fault", "y"][0] > 0.5902 and run.low["Fault", "n"][0] < 1 - 0.5902
    assert (run.standard_errors["Fault"].iloc[0] > 0.3).all()
    [note] = run.notes
    assert "No trial has Fault = y" in note and "turn on evidence integration" in note
    mended = engine.simulate(*case(cases, "two_signs"))
    assert mended.estimates["Fault", "y"][0] == pytest.approx(0.5902, abs=0.05)
    assert not mended.notes


def test_a_rare_cause_is_named_even_two_arcs_from_the_observation():
    copy, sign = [Leaf((1, 0)), Leaf((0, 1))], [Leaf((0.9, 0.1)), Leaf((1e-6, 1 - 1e-6))]
    trees = {"A": Leaf((1e-5, 1 - 1e-5)), "B": split("A", copy), "C": split("B", sign)}
    network = Network(dict.fromkeys("ABC", ("y", "n")), trees)
    run = engine.simulate(network, {"C": "y"}, interest="A", integrate=False)
    assert "No trial has A = y" in run.notes[0]


def test_what_the_trees_rule_out_is_certain_and_what_is_merely_rare_is_not():
    step = split("X'", [Leaf((0.5, 0.5, 0)), Leaf((0, 1 - 1e-9, 1e-9)), Leaf((0, 0, 1))])
    run = engine.simulate(Network({"X": "abc"}, {"X": step}, {"X": Leaf((1, 0, 0))}), slices=3)
    assert run.estimates["X", "c"].tolist() == [0, 0, 0] and not run.notes
    assert (run.standard_errors["X", "c"] > 0).tolist() == [False, False, True]
    assert run.low.iloc[0].tolist() == run.high.iloc[0].tolist() == [1, 0, 0]


def test_no_doubt_is_raised_over_a_value_that_cannot_matter():
    def run(prior, sign):
        trees = {"A": Leaf(prior), "B": split("A", map(Leaf, sign))}
        network = Network(dict.fromkeys("AB", ("y", "n")), trees)
        return engine.simulate(network, {"B": "y"}, interest="A", integrate=False)

    ruled_out = run((0.5, 0.5), [(0, 1), (0.01, 0.99)])
    assert not ruled_out.notes and not ruled_out.standard_errors.to_numpy().any()
    unneeded = run((1e-6, 1 - 1e-6), [(1, 0), (0.5, 0.5)])
    assert not unneeded.notes and 0 < unneeded.high["A", "y"][0] < 0.01


@given(st.integers(0, 10_000), st.sampled_from(list(METHODS.values())))
def test_only_what_is_exactly_so_has_no_error(seed, method):
    network = random_network(seed, 5, dynamic=True, sensors=2, zeros=0.4)
    seen, options = random_observations(network, 3, seed), {"interest": network.variables}
    truth = engine.exact(network, seen, **options).estimates.to_numpy()
    try:
        run = engine.simulate(network, seen, trials=20, seed=seed, **method, **options)
    except TsarError:  # all 20 trials died
        reject()
    certain = (run.standard_errors == 0) | (run.low == run.high)
    assert run.estimates.to_numpy()[certain] == pytest.approx(truth[certain], abs=1e-9)


def test_a_collapse_on_alarm_is_named_and_integration_mends_it(corpus, cases):
    network, seen = engine.load(corpus / "alarm.bif"), cases / "alarm_unlikely.csv"
    interest = ["LVFAILURE", "HYPOVOLEMIA"]
    plain = engine.simulate(network, seen, interest=interest, integrate=False)
    integrated = engine.simulate(network, seen, interest=interest, trials=20_000)
    assert "collapsed" in plain.notes[0] and "turn on evidence integration" in plain.notes[0]
    found = integrated.estimates.xs("TRUE", axis=1, level=1).iloc[0].tolist()
    assert found == pytest.approx([0.2405, 0.7129], abs=0.05)
    assert not any("collapsed" in note for note in integrated.notes)


def test_the_plants_collapse_is_named_and_resampling_mends_it():
    plant, seen = sample("plant"), observations_of("plant")
    [note] = engine.simulate(plant, seen).notes
    assert "collapsed" in note and "turn on resampling" in note
    assert not engine.simulate(plant, seen, resample=True).notes


def test_the_command_line_names_the_doubt_and_the_option(tsar, cases):
    network, seen = cases / "two_signs.yaml", cases / "two_signs.csv"
    code, out, err = tsar("simulate", network, "--evidence", seen, "--no-integrate")
    assert code == 0 and "0.0000" not in out and "1.0000" not in out and "(--integrate)" in err
    _, out, _ = tsar("simulate", network, "--evidence", seen, "--no-integrate", "--json")
    assert "No trial has Fault = y" in json.loads(out)["notes"][0]


@pytest.mark.parametrize("name", ["Heading", "Section"])
def test_resamplings_standard_errors_predict_its_errors(name):
    network, seen = sample("tracking"), observations_of("tracking")
    truth = engine.exact(network, seen, interest=name).estimates.to_numpy()
    runs = [engine.simulate(network, seen, seed=s, interest=name, resample=True) for s in range(30)]
    squared = np.mean([(run.estimates.to_numpy() - truth) ** 2 for run in runs])
    assert 0.7 < squared / np.mean([run.standard_errors**2 for run in runs]) < 1.2
    promised = np.mean([truth * (1 - truth) / run.ess.to_numpy()[:, None] for run in runs])
    assert squared < 1.15 * promised and squared < 1.2**2 * np.mean(truth * (1 - truth) / 1000)


@given(
    st.lists(st.sampled_from([0, 1e-300, 0.1, 1, 7]), min_size=1).filter(any), st.floats(0, 0.999)
)
def test_resampling_copies_each_trial_as_often_as_its_weight_says(weights, offset):
    population = Population(len(weights))
    with np.errstate(divide="ignore"):
        population.weigh(np.log(weights))
    population.rescale()
    copies = np.bincount(population.resample(offset), minlength=len(weights))
    assert np.abs(copies - len(weights) * np.divide(weights, sum(weights))).max() <= 1
    assert not copies[np.equal(weights, 0)].any()
    assert population.scale == pytest.approx(np.log(np.mean(weights)), abs=1e-9)


def test_after_resampling_a_trajectory_is_one_line_of_descent(cases):
    run = engine.simulate(*case(cases, "rare_fault"), resample=True, trajectories=True)
    parts = run.trajectories["Part"].groupby("trial")
    assert (parts.nunique() == 1).all() and (parts.first() == "bad").mean() > 0.9


@pytest.mark.parametrize("method", METHODS.values(), ids=METHODS)
def test_soft_evidence_on_the_chain(cases, method):
    network = engine.load(cases / "chain.yaml")
    run = engine.simulate(network, cases / "chain_soft.csv", interest="A", trials=50_000, **method)
    assert run.estimates["A", "0"][1] == pytest.approx(0.22138, abs=0.01)


@pytest.mark.parametrize("method", METHODS.values(), ids=METHODS)
@settings(max_examples=6)
@given(seed=st.integers(0, 10_000))
def test_soft_evidence_converges_to_the_exact_filter(method, seed):
    network = random_network(seed, 5, dynamic=True, sensors=1, zeros=0)
    seen, rng = random_observations(network, 4, seed), np.random.default_rng(seed)
    name = rng.choice([name for name in network.variables if name not in network.sensors])
    for value in network.values(name):
        seen[f"{name}={value}"] = [*rng.random(2) * 5, None, float(value == "v0")]
    options = {"interest": network.variables, "slices": 5}
    truth = engine.exact(network, seen, **options)
    run = engine.simulate(network, seen, trials=60_000, **options, **method)
    assert np.abs(run.estimates - truth.estimates).to_numpy().max() < 0.025
    assert run.log_likelihood == pytest.approx(truth.log_likelihood, abs=0.05)


def test_observations_past_the_last_slice_are_named(paper):
    [note] = engine.simulate(paper, {"O": ["true"] * 150}, slices=100, resample=True).notes
    assert "150 slices" in note


def test_arguments_are_taken_as_people_pass_them(tmp_path):
    network, days = sample("umbrella"), ["yes", "no", "yes"]
    expected = engine.simulate(network, {"Umbrella": days}, seed=3, trials=100).estimates
    (path := tmp_path / "seen.csv").write_text("\n".join(["Umbrella", *days]))
    table = pd.DataFrame({"t": range(3), "Umbrella": days})
    options = {"seed": np.int64(3), "trials": 1e2, "interest": "Rain", "integrate": np.True_}
    for seen in (table, table["Umbrella"], path, str(path)):
        assert engine.simulate(network, seen, **options).estimates.equals(expected)
    assert engine.integrate(network, sensors="Umbrella").sensors == ("Umbrella",)
    assert engine.schedule(network, interest="Rain").interest == ("Rain",)
    one, other = (engine.generate(network, 5, sensors="Umbrella", seed=s) for s in (np.uint8(3), 3))
    assert one[1].equals(other[1])


ODD = [object(), "many", 2.5, float("nan"), [1, 2], {1: 2}, np.arange(3), np.array("x"), b"x", 1j]


@pytest.mark.parametrize("argument", inspect.signature(engine.simulate).parameters)
def test_any_other_type_is_refused(paper, argument):
    for odd in ODD:
        with pytest.raises(TsarError):
            engine.simulate(**{"network": paper, "slices": 2, argument: odd})

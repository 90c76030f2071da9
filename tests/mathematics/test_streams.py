"""The online filter and `predict`, against `exact`, `simulate` and enumeration."""

import pickle
import warnings
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import engine
import sample_networks
from engine import Leaf, Network, OnlineFilter, TsarError, split
from engine.inference import online
from engine.learning.missing_cells import batches
from engine.simulation.generate import generate_cases
from tests.support.networks import random_network, sample

pytestmark = pytest.mark.filterwarnings("ignore:(No column|Every case shows)")


def model(seed, dynamic=True):
    network = random_network(seed, 5, dynamic=dynamic, sensors=2)
    free = [name for name in network.variables if name not in network.sensors]
    return replace(network, decisions=(free[0],) if seed % 3 == 0 else (), interest=()), free[1:]


def holed(network, count, slices, seed, missing=0.5):
    table = (
        generate_cases(network, count, slices, seed=seed)[1]
        .astype(object)
        .reset_index(drop=slices is None)
    )
    names = list(network.variables)
    holes = np.random.default_rng(seed).random((len(table), len(names))) < missing
    table[names] = table[names].mask(holes)
    return table


def stream(network, slices, seed, missing=0.5):
    """Any variable may be seen, and one has soft evidence wherever it is not."""
    table = holed(network, 1, slices, seed, missing)[list(network.variables)]
    name, rng = network.sensors[0], np.random.default_rng(seed)
    for value in network.variables[name]:
        table[f"{name}={value}"] = np.where(table[name].isna(), rng.random(slices) + 0.1, np.nan)
    return table


def followed(tracker, table, pickled_at=None):
    rows = []
    for t, row in table.iterrows():
        tracker = pickle.loads(pickle.dumps(tracker)) if t == pickled_at else tracker
        rows.append(tracker.update(row))
    return tracker, pd.DataFrame(rows).to_numpy()


@pytest.mark.parametrize("seed", range(12))
def test_the_exact_filter_equals_exact_at_every_slice(seed, monkeypatch):
    monkeypatch.setattr(online, "_SLICES_KEPT", 4)
    network, interest = model(seed)
    table = stream(network, 10, seed)
    truth = engine.exact(network, table, interest=interest, slices=13)
    tracker, rows = followed(OnlineFilter(network, interest), table, pickled_at=seed % 7)
    assert tracker.trials is None and rows == pytest.approx(truth.estimates[:10].to_numpy())
    pd.testing.assert_frame_equal(tracker.forecast(3), truth.estimates[10:], atol=1e-12)
    assert tracker.slices == 10 and tracker.log_likelihood == pytest.approx(truth.log_likelihood)


def test_the_sampled_filter_stays_within_its_bands():
    inside = []
    for seed in range(8):
        network, interest = model(seed)
        table = stream(network, 12, seed, missing=0.7)
        truth = engine.exact(network, table, interest=interest)
        tracker = OnlineFilter(network, interest, trials=4000, seed=seed)
        for t, row in table.iterrows():
            right = truth.estimates.loc[t]
            assert (tracker.update(row) - right).abs().max() < 0.1
            within = right.between(tracker.band["low"] - 1e-9, tracker.band["high"] + 1e-9)
            inside += within[right.between(0.01, 0.99)].tolist()
        assert tracker.log_likelihood == pytest.approx(truth.log_likelihood, abs=0.5)
    assert len(inside) > 100 and 0.9 < np.mean(inside) < 1


@pytest.mark.parametrize("name", ["paper", "plant"])
def test_the_sampled_filter_draws_what_simulate_draws(name):
    network = sample(name)
    table = engine.generate(network, 15, seed=1)[0]
    tracker, rows = followed(OnlineFilter(network, trials=500, seed=3), table, pickled_at=6)
    chosen = tracker._belief.settings
    method = {"integrate": chosen.integrate, "budget": chosen.budget, "resample": True}
    run = engine.simulate(network, table, slices=17, trials=500, seed=3, **method)
    assert rows == pytest.approx(run.estimates[:15].to_numpy(), abs=1e-12)
    assert tracker.forecast(2).to_numpy() == pytest.approx(run.estimates[15:].to_numpy(), abs=1e-12)
    assert tracker.log_likelihood == pytest.approx(run.log_likelihood)


def stuck():
    sure = [Leaf([1, 0]), Leaf([0, 1])]
    return Network(
        {"Part": ["good", "bad"], "Lamp": ["on", "off"], "Heat": ["below 10", "10 or more"]},
        {
            "Part": split("Part'", sure),
            "Lamp": split("Part", sure),
            "Heat": split("Part", [Leaf([0.8, 0.2]), Leaf([0.4, 0.6])]),
        },
        initial={"Part": Leaf([0.5, 0.5])},
        sensors=("Lamp", "Heat"),
    )


@pytest.mark.parametrize("trials", [None, 200])
@pytest.mark.parametrize(
    ("reading", "message"),
    [
        ({"Lamp": "off"}, "Lamp = off at slice 1"),
        ({"Lamp": "dim"}, "At slice 1: Lamp has no value dim"),
        ({"Lmap": "on"}, "Did you mean Lamp"),
        ({"Lamp=on": 1}, "lacks Lamp=off"),
        ({"Lamp=on": -1, "Lamp=off": 1}, "not a likelihood"),
        ({"Lamp": ["on", "on"]}, "one value"),
        ({"t": 5, "Lamp": "on"}, "the next slice is 1"),
        ("on", "one slice of them"),
    ],
)
def test_a_refused_reading_leaves_the_filter_as_it_was(trials, reading, message):
    tracker, twin = (OnlineFilter(stuck(), trials=trials) for _ in range(2))
    for each in (tracker, twin):
        each.update({"Lamp": "on"})
    with pytest.raises(TsarError, match=message):
        tracker.update(reading)
    tracker.forecast(2)
    pd.testing.assert_series_equal(tracker.update({"Heat": 3}), twin.update({"Heat": 3, "t": 1}))
    assert (tracker.slices, tracker.log_likelihood) == (2, twin.log_likelihood)


def test_a_number_falls_into_its_range():
    assert OnlineFilter(stuck()).update({"Heat": 12.8})["Part", "bad"] == pytest.approx(0.75)
    hot = engine.predict(stuck(), pd.DataFrame({"Heat": [12.8]}), "Part")
    assert hot["Part", "bad"].tolist() == pytest.approx([0.75])


def test_a_model_that_observes_after_an_action_starts_as_in_exact():
    network = replace(sample("umbrella"), observed_from=1)
    truth = engine.exact(network, {"Umbrella": ["yes", "no"]}).estimates
    tracker, rows = followed(OnlineFilter(network), pd.DataFrame({"Umbrella": ["yes", "no"]}))
    assert rows == pytest.approx(truth[1:].to_numpy()) and "slice 1" in tracker.notes[0]


def test_it_follows_less_and_then_samples_where_exact_does_not_fit(monkeypatch):
    stay = [Leaf([0.9, 0.1]), Leaf([0.2, 0.8])]
    names = [f"X{i}" for i in range(8)]
    ring = {
        b: split(f"{a}'", [split(f"{b}'", stay), stay[0]])
        for a, b in zip(np.roll(names, 1), names, strict=True)
    }
    lone = stuck()
    network = Network(
        {**lone.variables, **{name: ["a", "b"] for name in names}},
        {**lone.cpts, **ring},
        initial={**lone.initial, **dict.fromkeys(names, stay[0])},
        sensors=lone.sensors,
    )
    monkeypatch.setattr("engine.inference.contraction_plans.MAX_CELLS", 200)
    tracker = OnlineFilter(network, "Part")
    assert tracker.update({"Heat": 12})["Part", "bad"] == pytest.approx(0.75)
    with pytest.raises(TsarError, match="does not follow X0"):
        tracker.update({"X0": "a"})
    sampled = OnlineFilter(network, "X0")
    assert sampled.trials == 10_000 and "does not fit" in sampled.notes[0]
    assert sampled.update()["X0", "a"] == pytest.approx(0.9, abs=0.02)


@pytest.mark.parametrize("trials", [None, 100])
def test_what_it_holds_does_not_grow(trials):
    tracker, sizes = OnlineFilter(sample_networks.path("umbrella"), trials=trials), []
    for slices in (20, 400):
        for t in range(slices):
            tracker.update({"Umbrella": "yes" if t % 3 else "no"})
        sizes.append(len(pickle.dumps(tracker)))
    assert sizes[1] < 1.2 * sizes[0] and len(repr(tracker)) < 100


def test_bad_arguments_are_refused():
    for arguments in ([sample("diagnosis")], [stuck(), None, 0], [stuck(), None, 1e9], [3]):
        with pytest.raises(TsarError):
            OnlineFilter(*arguments)
    with pytest.raises(TsarError, match="at least 1"):
        OnlineFilter(stuck()).forecast(0)


@pytest.mark.parametrize("large_slice", [0, 2**19])
@pytest.mark.parametrize("seed", range(4))
def test_predict_equals_a_loop_of_exact(seed, large_slice, monkeypatch):
    monkeypatch.setattr(batches, "_LARGE_SLICE", large_slice)
    network, _ = model(seed, dynamic=False)
    names = list(network.variables)
    table = holed(network, 12, None, seed)[names].set_axis(list("lkjihgfedcba"))
    table.iloc[3] = None
    loop = [engine.exact(network, row, interest=names).estimates for _, row in table.iterrows()]
    expected = pd.concat(loop).set_axis(table.index)
    pd.testing.assert_frame_equal(engine.predict(network, table, names), expected, atol=1e-12)


@pytest.mark.parametrize("large_slice", [0, 2**19])
@pytest.mark.parametrize("smooth", [False, True])
@pytest.mark.parametrize("seed", range(4))
def test_predict_filters_or_smooths_each_sequence(seed, smooth, large_slice, monkeypatch):
    monkeypatch.setattr(batches, "_LARGE_SLICE", large_slice)
    network, interest = model(seed)
    table = holed(network, 3, 6, seed)
    loop = [
        engine.exact(network, rows.drop(columns="case"), interest=interest, smooth=smooth).estimates
        for _, rows in table.groupby("case")
    ]
    expected = pd.concat(loop).set_axis(table.index).sample(frac=1, random_state=0)
    found = engine.predict(network, table.loc[expected.index], interest, smooth=smooth)
    pd.testing.assert_frame_equal(found, expected, atol=1e-12)


def test_predict_takes_files(cases):
    found = engine.predict(cases / "counts.yaml", cases / "rows.csv", "Frost")
    assert found["Frost", "yes"].to_dict() == pytest.approx({2: 0.72, 3: 0.16})


def test_predict_counts_the_impossible_rows_and_forecasts_blank_ones():
    table = pd.DataFrame({"case": [1, 1, 1, 2], "Lamp": ["on", "off", "off", "off"]})
    with pytest.warns(UserWarning, match="NaN in 2 rows"):
        found = engine.predict(stuck(), table, "Part")["Part", "bad"]
    assert found.tolist() == pytest.approx([0, np.nan, np.nan, 1], nan_ok=True)
    days = pd.DataFrame({"Umbrella": ["yes", "yes", None]})
    found = engine.predict(sample("umbrella"), days)["Rain", "yes"]
    assert found.round(3).tolist() == [0.818, 0.883, 0.653]


def test_predict_gives_a_row_per_slice_of_a_wide_table():
    table = pd.DataFrame({"Umbrella": ["yes", "no"], "Umbrella_1": ["yes", "no"]}, index=["a", "b"])
    with warnings.catch_warnings(action="ignore"):
        found = engine.predict(sample("umbrella"), table)["Rain", "yes"]
    assert found["a"].round(3).to_dict() == {0: 0.818, 1: 0.883}

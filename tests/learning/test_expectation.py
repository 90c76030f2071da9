from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import engine
from engine.cases.sources import read_cases
from engine.inference.slice_potentials import leaf_array, tree_of, unrolled
from engine.learning import families
from engine.learning.fitting import fit_leaves
from engine.learning.missing_cells import (
    batches,
    bucket_elimination,
    expected_counts,
    large_gaps,
    likelihood,
)
from engine.learning.missing_cells.expected_counts import Expectation
from engine.learning.missing_cells.likelihood import log_likelihoods
from engine.learning.missing_cells.row_posteriors import row_posteriors
from engine.trees import Split, walk
from engine.trees.grafting import relabel
from tests.support.learning import enumerated_counts, holed_cases
from tests.support.networks import random_network, sample


def problem(seed):
    dynamic = seed % 2 == 1
    network = random_network(seed, 3 if dynamic else 6, dynamic=dynamic)
    if seed % 3 == 0:
        network = replace(network, decisions=("V1",))
    hidden = ["V0"] if seed % 4 < 2 else []
    count, slices = (2, 3) if dynamic else (15, None)
    return network, holed_cases(network, count, seed, hidden=hidden, slices=slices)


def by_row(network, cases, name, counts):
    tree = tree_of(network, name)
    paths = [path for path, node, _ in walk(tree) if not isinstance(node, Split)]
    values = range(len(network.variables[name.variable]))
    rows = range(len(cases))
    return np.array([[[counts[r, name, p, v] for v in values] for p in paths] for r in rows])


def surprise(counts, network, name):
    """A cell that leads to nothing shown follows its leaf, so it adds nothing to this."""
    return counts - counts.sum(axis=-1, keepdims=True) * leaf_array(tree_of(network, name))


@pytest.fixture(params=["batches", "large gaps", "unrolled"])
def route(request, monkeypatch):
    """Each way that a gap may go: in a batch, or by exact's passes, in turn or all at once."""
    if request.param != "batches":
        monkeypatch.setattr(batches, "_LARGE_SLICE", 0)
    if request.param == "unrolled":
        monkeypatch.setattr(large_gaps, "in_turn_or_at_once", at_once)


def at_once(slices, work, run, run_unrolled=None):
    return run_unrolled(slices, work) if run_unrolled else run([unrolled(slices)], work)


@pytest.mark.parametrize("seed", range(16))
def test_expected_counts_equal_enumeration(seed, route, monkeypatch):
    if seed >= 8:  # as with large tables, many batches, and too little memory to keep them
        monkeypatch.setattr(families, "_LISTED_WHOLE", 2)
        monkeypatch.setattr(bucket_elimination, "_FEW_CELLS", 0)
        monkeypatch.setattr(batches, "_CELLS_PER_TABLE", 20)
        monkeypatch.setattr(expected_counts, "_CELLS_KEPT", 50)
    network, cases = problem(seed)
    counts, log_likelihood = enumerated_counts(network, cases)
    expectation = Expectation(network, cases)
    found = expectation.at_leaves(network)
    assert found.log_likelihood == pytest.approx(log_likelihood)
    name, values = "V2", network.variables["V2"]
    even = replace(
        network,
        cpts={
            **network.cpts,
            name: relabel(
                network.cpts[name], lambda _: engine.Leaf([1 / len(values)] * len(values))
            ),
        },
    )
    both = [log_likelihood, expectation.at_leaves(even).log_likelihood]
    assert expectation.log_likelihoods([network, even]) == pytest.approx(both)
    for name, own in found.counts.items():
        expected = by_row(network, cases, name, counts).sum(axis=0)
        assert surprise(own - expected, network, name) == pytest.approx(0 * own, abs=1e-9)
        assert (own <= expected + 1e-9).all()


@pytest.mark.parametrize("seed", range(8))
def test_each_row_s_posteriors_equal_enumeration(seed, route):
    network, cases = problem(seed)
    counts, _ = enumerated_counts(network, cases)
    names = families.tree_names(network)
    [(weights, found)] = row_posteriors(network, cases, names)
    expected = [surprise(by_row(network, cases, n, counts), network, n) for n in names]
    expected = np.hstack([own.reshape(len(cases), -1) for own in expected])
    ours = np.hstack([surprise(found[n], network, n).reshape(len(weights), -1) for n in names])
    assert weights @ ours == pytest.approx(expected.sum(axis=0))
    assert (ours.T * weights) @ ours == pytest.approx(expected.T @ expected)


def test_equal_rows_are_worked_out_once_to_the_same_terms(monkeypatch):
    network = random_network(0, 3)
    cases = holed_cases(network, 500, 0)
    among = np.arange(len(cases)) % 7 == 0
    plain = [log_likelihoods(network, cases, own) for own in (None, among)]
    monkeypatch.setattr(likelihood, "_WORTH_MERGING", 0)
    for own, terms in zip((None, among), plain, strict=True):
        assert log_likelihoods(network, cases, own) == pytest.approx(terms, nan_ok=True)


def test_long_hidden_sequences_neither_underflow_nor_lose_cases():
    network = sample("paper")
    hidden = [name for name in network.variables if name not in network.sensors]
    cases = holed_cases(network, 2, 0, missing=0.1, hidden=hidden, slices=40)
    found = Expectation(network, cases).at_leaves(network)
    assert found.log_likelihood == pytest.approx(log_likelihoods(network, cases).sum())


@pytest.mark.parametrize("seed", [1, 3, 5, 7])
def test_a_slice_s_term_is_given_the_slices_before_it(seed, route):
    network, cases = problem(seed)
    terms = log_likelihoods(network, cases)
    for first in np.flatnonzero(cases.starts):
        for rows in (np.arange(first, first + length) for length in (1, 2, 3)):
            assert terms[rows].sum() == pytest.approx(
                enumerated_counts(network, cases.taken(rows))[1]
            )


@pytest.mark.parametrize("large_slice", [0, 2**19])
def test_a_sequence_starts_afresh_after_an_impossible_slice(large_slice, monkeypatch):
    monkeypatch.setattr(batches, "_LARGE_SLICE", large_slice)
    sure = [engine.Leaf([1, 0]), engine.Leaf([0, 1])]
    network = engine.Network(
        {"Part": ["on", "off"], "Lamp": ["on", "off"]},
        {"Part": engine.split("Part'", sure), "Lamp": engine.split("Part", sure)},
        initial={"Part": engine.Leaf([0.2, 0.8])},
    )
    table = pd.DataFrame({"Lamp": ["on", "on", "off", "off", "off"]})
    assert np.exp(log_likelihoods(network, read_cases(table, network))).tolist() == pytest.approx(
        [0.2, 1, 0, 0.5, 1]
    )


def test_a_long_run_against_a_hidden_value_is_counted_as_it_ends(cases):
    network = engine.load(cases / "rare_fault.yaml")
    read = read_cases(pd.DataFrame({"Alarm": ["on"] * 1200 + ["off"] * 2400}), network)
    found = Expectation(network, read).at_leaves(network)
    assert found.counts["Alarm", False] == pytest.approx(np.array([[0, 0], [1200, 2400]]), abs=1e-6)


@pytest.mark.parametrize("seed", [0, 1, 3])
def test_a_weight_counts_as_so_many_copies(seed, route):
    network, cases = problem(seed)
    sequence = np.cumsum(cases.starts) - 1
    weighted = replace(cases, weights=sequence % 2 * 2 + 1.0)
    odd = np.flatnonzero(sequence % 2)
    copied = cases.taken(np.concatenate([np.arange(len(cases)), odd, odd]))
    ours, theirs = (Expectation(network, each).at_leaves(network) for each in (weighted, copied))
    assert ours.log_likelihood == pytest.approx(theirs.log_likelihood)
    for name, counts in ours.counts.items():
        assert counts == pytest.approx(theirs.counts[name])
    assert sum(w.sum() for w, _ in row_posteriors(network, weighted, [name])) == len(copied)


def test_weights_that_are_shares_still_reach_the_leaves():
    coin = engine.Network({"Toss": ["heads", "tails"]}, {"Toss": engine.Leaf([0.5, 0.5])})
    cases = read_cases(pd.DataFrame({"Toss": ["heads", "tails"]}), coin)
    result = fit_leaves(coin, replace(cases, weights=np.array([0.03, 0.01])), smoothing=0)
    assert result.network.cpts["Toss"] == pytest.approx((0.75, 0.25))
    assert result.unreached.empty and not result.notes


def test_trees_are_grown_alike_from_large_gaps(monkeypatch):
    network = random_network(1, 3, dynamic=True)
    cases = holed_cases(network, 3, 1, missing=0.2, slices=3)
    parents = dict.fromkeys(families.tree_names(network)[:1], ("V0'", "V1'", "V2'"))
    parents = {
        name: (*own, *set(network.parents(name[0])) - {*own}) for name, own in parents.items()
    }
    found = []
    for large_slice in (2**19, 0):
        monkeypatch.setattr(batches, "_LARGE_SLICE", large_slice)
        expectation = Expectation(network, cases, parents)
        tables = expectation.tables(network, expectation.leaves(network))
        counts = expectation.at_rows(tables).counts[0]
        found.append(counts - counts.sum(axis=1, keepdims=True) * tables[0])
    assert np.abs(found[0]).max() > 0.01 and found[1] == pytest.approx(found[0], abs=1e-9)


def test_the_station_is_fitted_since_it_can_be_smoothed(cases, monkeypatch):
    monkeypatch.setattr("engine.learning.fitting.MAX_PASSES", 1)
    station, path = engine.load(cases / "station.yaml"), cases / "station.csv"
    smoothed = engine.exact(station, path, smooth=True)
    read = read_cases(path, station)
    found = Expectation(station, read).at_leaves(station)
    assert found.log_likelihood == pytest.approx(smoothed.log_likelihood)
    assert log_likelihoods(station, read).sum() == pytest.approx(smoothed.log_likelihood)
    worn = smoothed.estimates["Wear0"][1:].sum()
    assert found.counts["Wear0", False].sum(axis=0) == pytest.approx(worn.to_numpy())
    fitted = engine.fit(station, path, smoothing=0)
    assert fitted.log_likelihood > smoothed.log_likelihood
    assert any("Heat0 and 19 more" in note for note in fitted.notes)  # 25 are hidden


def test_what_exact_inference_cannot_hold_is_refused_by_name(cases, monkeypatch):
    monkeypatch.setattr("engine.inference.contraction_plans.MAX_CELLS", 1000)
    with pytest.raises(engine.TsarError, match=r"missing cells of Demand, Mode0.* MiB"):
        engine.fit(engine.load(cases / "station.yaml"), cases / "station.csv")


@pytest.mark.parametrize("seed", [0, 1, 3])
def test_some_rows_have_the_terms_that_they_have_among_all(seed):
    network = random_network(seed, 4, dynamic=bool(seed))
    cases = holed_cases(network, 3 if seed else 60, seed, slices=20 if seed else None)
    among = np.arange(len(cases)) % 9 == 4
    some, every = log_likelihoods(network, cases, among), log_likelihoods(network, cases)
    done = ~np.isnan(some)
    assert done[among].all() and not done.all() and some[done] == pytest.approx(every[done])
    assert np.isnan(log_likelihoods(network, cases, among & False)).all()

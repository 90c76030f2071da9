from dataclasses import replace

import numpy as np
import pytest

from engine.inference.slices import leaf_array, tree_of
from engine.learning import families
from engine.learning.missing_cells import batches, expected_counts, likelihood
from engine.learning.missing_cells.expected_counts import Expectation
from engine.learning.missing_cells.likelihood import log_likelihoods
from engine.learning.missing_cells.row_posteriors import row_posteriors
from engine.trees import Split, walk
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


@pytest.mark.parametrize("seed", range(16))
def test_expected_counts_equal_enumeration(seed, monkeypatch):
    if seed >= 8:  # as with large tables, many batches, and too little memory to keep them
        monkeypatch.setattr(families, "_LISTED_WHOLE", 2)
        monkeypatch.setattr(batches, "_CELLS_PER_TABLE", 20)
        monkeypatch.setattr(expected_counts, "_CELLS_KEPT", 50)
    network, cases = problem(seed)
    counts, log_likelihood = enumerated_counts(network, cases)
    found = Expectation(network, cases).at_leaves(network)
    assert found.log_likelihood == pytest.approx(log_likelihood)
    for name, own in found.counts.items():
        expected = by_row(network, cases, name, counts).sum(axis=0)
        assert surprise(own - expected, network, name) == pytest.approx(0 * own, abs=1e-9)
        assert (own <= expected + 1e-9).all()


@pytest.mark.parametrize("seed", range(8))
def test_each_row_s_posteriors_equal_enumeration(seed):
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

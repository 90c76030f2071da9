"""Derivatives against finite differences, and `needed` against the answer that it then gives."""

import json

import numpy as np
import pytest

import engine
from engine import Leaf, Network, TsarError, split
from engine.editing.tree_edits import Place
from engine.errors import LimitError
from engine.evidence import read_evidence
from engine.inference import forward_backward
from engine.inspection import parameter_tuning
from engine.inspection.sensitivity import Query, one_per_leaf, sensitivity, with_entry
from engine.trees import Split, walk
from tests.support.evidence import mixed_observations, worlds
from tests.support.networks import random_network, sample


def problem(seed, dynamic):
    """A network, observations with soft evidence, and a query that they leave open."""
    network = random_network(seed, 3 if dynamic else 5, dynamic=dynamic, most_values=3, zeros=0.1)
    slices = 4 if dynamic else 1
    table = mixed_observations(network, slices, seed).drop(columns="V1", errors="ignore")
    return network, table, Query("V1", seed % 2, slices // 2)


def answer(network, table, query):
    smoothed = engine.exact(network, table, interest=[query.variable], smooth=True)
    return smoothed.estimates.iloc[query.t, query.value]


def every_entry(network):
    for initial, trees in ((False, network.cpts), (True, network.initial or {})):
        for name, tree in trees.items():
            for path, leaf, _ in walk(tree):
                if not isinstance(leaf, Split):
                    yield from ((Place(name, path, initial), v, p) for v, p in enumerate(leaf))


@pytest.mark.parametrize("dynamic", [False, True])
@pytest.mark.parametrize("seed", range(5))
def test_derivatives_equal_finite_differences(seed, dynamic):
    network, table, query = problem(seed, dynamic)
    result = sensitivity(read_evidence(network, table), query)
    assert result.probability == pytest.approx(answer(network, table, query), abs=1e-12)
    listed = {(each.place, each.value): each.derivative for each in result.leaves}
    for place, value, entry in every_entry(network):
        step = 1e-7 if entry < 0.5 else -1e-7
        moved = answer(with_entry(network, place, value, entry + step), table, query)
        slope = (moved - result.probability) / step
        assert listed.get((place, value), 0) == pytest.approx(slope, rel=1e-3, abs=1e-6)
    strengths = np.abs(list(listed.values()))
    assert (np.diff(strengths) <= 1e-8 * strengths[1:]).all()


@pytest.mark.parametrize("dynamic", [False, True])
@pytest.mark.parametrize("seed", range(5))
def test_needed_reaches_the_target_and_is_missing_only_where_nothing_does(seed, dynamic):
    network, table, query = problem(seed, dynamic)
    now = answer(network, table, query)
    target = now + (0.03 if now < 0.5 else -0.03)
    for each in sensitivity(read_evidence(network, table), query, target).leaves:
        tries = [1e-6, 0.5, 1 - 1e-6] if each.needed is None else [each.needed]
        got = [answer(with_entry(network, each.place, each.value, x), table, query) for x in tries]
        if each.needed is None:
            assert all((p - target) * (now - target) > 0 for p in got)
        else:
            assert got[0] == pytest.approx(target, abs=1e-9)


def test_a_repair_holds_by_enumeration_and_when_unrolled(monkeypatch):
    def refuse(*_):
        raise LimitError("too large")

    network = sample("umbrella")
    table, _ = engine.generate(network, 4, seed=1)
    monkeypatch.setattr(forward_backward, "eliminate", refuse)
    best = one_per_leaf(
        sensitivity(read_evidence(network, table), Query("Rain", 0, 2), 0.5).leaves
    )[0]
    weighted = worlds(with_entry(network, best.place, best.value, best.needed), table, 4)
    wet = sum(weight for history, weight in weighted if history[2]["Rain"] == 0)
    assert wet / sum(weight for _, weight in weighted) == pytest.approx(0.5, abs=1e-9)


def test_a_wrong_zero_is_found():
    cpts = {"A": Leaf((0.0, 1.0)), "B": split("A", [Leaf((0.9, 0.1)), Leaf((0.1, 0.9))])}
    network = Network(dict.fromkeys("AB", ("y", "n")), cpts)
    result = sensitivity(read_evidence(network, {"B": "y"}), Query("A", 0), 0.5)
    [best] = one_per_leaf(result.leaves)
    assert (result.probability, best.place, best.value) == (0, Place("A", ()), 0)
    assert (best.derivative, best.needed) == pytest.approx((9, 0.1))


def test_a_search_that_is_cut_short_says_so(monkeypatch):
    monkeypatch.setattr(parameter_tuning, "MAX_SEARCHED", 1)
    result = sensitivity(read_evidence(sample("umbrella"), None, 5), Query("Rain", 0, 4), 0.55)
    assert "only for the strongest 1 of 2" in result.notes[0]


def test_an_observed_variable_is_refused():
    network = sample("umbrella")
    with pytest.raises(TsarError, match="at slice 0 is part of the evidence"):
        sensitivity(read_evidence(network, {"Rain": network.values("Rain")[0]}), Query("Rain", 0))


def test_the_command_gives_what_it_takes_to_reach_the_target(tsar, cases):
    network, seen = engine.load(cases / "chain.yaml"), cases / "chain.csv"
    asked = "sensitivity", cases / "chain.yaml", "A=0", "--evidence", seen, "--slice", 4
    result = json.loads(tsar(*asked, "--target", 0.6, "--json")[1])
    assert result["probability"] == pytest.approx(0.68793, abs=1e-5)
    leaf = result["leaves"][0]
    place = Place(leaf["variable"], tuple(leaf["path"]), leaf["initial"])
    mended = with_entry(network, place, int(leaf["value"]), leaf["needed"])
    assert answer(mended, seen, Query("A", 0, 4)) == pytest.approx(0.6, abs=1e-9)
    assert "brings it to 0.6 with the least change" in tsar(*asked, "--target", 0.6)[1]


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("A", "Write VARIABLE=VALUE"),
        ("Q=true", "Unknown variable Q"),
        ("A=ture", "Did you mean true"),
        ("A=true --target 2", "from 0 to 1"),
        ("A=true --target nan", "from 0 to 1"),
        ("A=true --slice 1000000", "pass the limit"),
    ],
)
def test_the_command_refuses_bad_questions(tsar, words, message):
    code, _, err = tsar("sensitivity", "paper", *words.split())
    assert code == 2 and message in err

"""Verdicts, repairs, signs and the effects of observations, against enumeration."""

import itertools
import random
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import engine
from engine.editing.tree_edits import Place, set_leaf
from engine.evidence import read_evidence
from engine.expectations import Expectation, Given
from engine.inspection.expectations.repairs import repairs
from engine.inspection.expectations.verdicts import headline, verdicts
from engine.inspection.observation_effects import observation_effects, vacuous_arcs
from engine.inspection.signs import exceptions, leaf_paths, signs
from engine.inspection.value_order import ascending
from tests.support.expectations import Enumerated, random_expectation
from tests.support.networks import brute_table, random_leaf, random_network, sample

CASES = Path(__file__).parents[1] / "cases"
OLD_MEN_WHO_SMOKE_HEAVILY = (2, 1, 2)


def small_network(seed, dynamic):
    return random_network(
        seed, 3 if dynamic else 5, dynamic=dynamic, most_values=3 if dynamic else 4
    )


def planted(seed, dynamic=False):
    """A network whose expectations all held before one leaf went wrong, and that leaf."""
    rng, network = random.Random(seed), small_network(seed, dynamic)
    truth = Enumerated(network)
    drawn = (random_expectation(rng, network, truth.probability) for _ in range(16))
    network = replace(network, expectations=tuple(filter(truth.holds, drawn)))
    name = rng.choice(list(network.variables))
    place = Place(name, rng.choice(leaf_paths(network.cpts[name])))
    return set_leaf(network, place, random_leaf(rng, len(network.values(name)), 0.1)), place


def test_both_of_hearts_mistakes_are_found_and_mended():
    result = engine.check(CASES / "heart.yaml", expect=CASES / "heart_expectations.yaml")
    assert result.findings.empty
    assert result.expectations["holds"].tolist() == [False, False, False, True]
    assert result.expectations["probability"][2] == pytest.approx(0.145)
    first = result.repairs.iloc[0]
    assert (first.variable, first.path, first.mends) == ("CHD", OLD_MEN_WHO_SMOKE_HEAVILY, (0, 2))
    assert (first.leaf, first.change) == ((0.26, 0.74), 0.22)
    second = engine.check(result.mended(0))
    assert second.repairs[["variable", "context", "leaf"]].to_numpy().tolist() == [
        ["Pregnant", "Sex = m", (0, 1)]
    ]
    assert engine.check(second.mended(0)).expectations["holds"].all()


def test_with_no_expectations_the_mixed_arc_points_at_the_wrong_leaf():
    heart = engine.load(CASES / "heart.yaml")
    assert signs(heart)["Smoke", "CHD"] == "mixed"
    assert signs(heart)["CHD", "ECG"] == "raises"
    found = exceptions(heart, "Smoke", "CHD")
    assert (found.mostly, found.against) == ("raises", (OLD_MEN_WHO_SMOKE_HEAVILY,))
    assert set(found.compared) == {(2, 1, 0), (2, 1, 1)}


@pytest.mark.parametrize("dynamic", [False, True])
def test_verdicts_equal_enumerations(dynamic):
    seen = set()
    for seed in range(25):
        rng, network = random.Random(seed), small_network(seed, dynamic)
        truth = Enumerated(network)
        expected = tuple(random_expectation(rng, network) for _ in range(12))
        for each in verdicts(replace(network, expectations=expected)):
            assert each.holds == truth.holds(each.expectation), (seed, str(each.expectation))
            if not each.expectation.along:
                p = truth.probability(each.expectation, each.expectation.given)
                assert each.probability == pytest.approx(p)
            seen.add((each.expectation.kind, each.holds))
    assert seen == {*itertools.product(["range", "comparison", "trend"], [True, False, None])}


@pytest.mark.parametrize(("dynamic", "seeds"), [(False, 160), (True, 8)])
def test_repairs_do_what_they_claim_and_include_the_planted_leaf(dynamic, seeds):
    tried = 0
    for seed in range(seeds):
        network, place = planted(seed, dynamic)
        checked = verdicts(network)
        broken = {i for i, each in enumerate(checked) if each.holds is False}
        held = {i for i, each in enumerate(checked) if each.holds}
        found = repairs(network, checked).found
        for repair in found:
            after = Enumerated(repair.repaired(network))
            holding = {i for i in held | broken if after.holds(network.expectations[i])}
            assert holding == held | set(repair.mends), (seed, repair)
            assert repair.change == pytest.approx(
                np.abs(np.subtract(repair.leaf, repair.before)).sum() / 2
            )
        ranks = [(-len(repair.mends), round(repair.change, 9)) for repair in found]
        assert ranks == sorted(ranks)
        if broken and not dynamic:
            assert [set(r.mends) for r in found if r.place == place] == [broken], seed
        tried += len(found)
    assert tried > seeds


def test_no_smaller_change_mends_as_much():
    compared = 0
    for seed in range(12):
        network, _ = planted(seed)
        checked, rng = verdicts(network), np.random.default_rng(seed)
        held = [i for i, each in enumerate(checked) if each.holds]
        for repair in repairs(network, checked).found[:2]:
            for point in (repair.leaf, *rng.dirichlet([0.5] * len(repair.leaf), 8)):
                step = np.subtract(point, repair.before)
                step *= min(1, 0.99 * repair.change / (np.abs(step).sum() / 2))
                after = Enumerated(set_leaf(network, repair.place, repair.before + step))
                assert not all(after.holds(network.expectations[i]) for i in (*held, *repair.mends))
                compared += 1
    assert compared > 50


def test_a_leaf_that_serves_every_slice_is_searched_for():
    rainy = Expectation("Rain", ("yes",), slice=6, at_least=0.7)
    network = replace(sample("umbrella"), expectations=(rainy,))
    found, notes, _ = repairs(network, verdicts(network))
    assert len(found) == 2 and "can miss" in notes[0]
    for repair in found:
        answers = engine.exact(repair.repaired(network), slices=7).estimates
        assert answers["Rain", "yes"][6] == pytest.approx(0.7)


def test_what_does_not_fit_is_undecided_and_never_green():
    found = verdicts(sample("roads"), max_work=1)
    assert [(each.holds, each.status) for each in found[:2]] == [(None, "too-large")] * 2
    assert "undecided" in headline(found)


def test_a_rare_event_is_not_an_impossible_one():
    coin = engine.Network({"A": ("yes", "no")}, {"A": engine.Leaf((1e-30, 1))})
    result = engine.check(coin, expect=[{"probability": {"A": "yes"}, "at_most": 0}])
    assert result.expectations["holds"].tolist() == [False]
    assert result.mended(0).cpts["A"] == (0, 1)


def test_expectations_that_contradict_each_other_have_no_repair():
    claims = [{"probability": {"Crash": "yes"}, key: 0.5} for key in ("at_most", "at_least")]
    claims[0]["at_most"] = 0.1
    assert engine.check(replace(sample("roads"), expectations=()), expect=claims).repairs.empty


@pytest.mark.parametrize("dynamic", [False, True])
def test_signs_equal_those_of_the_tables(dynamic):
    seen = set()
    for seed in range(40):
        network = random_network(seed, dynamic=dynamic)
        scale = ("low", "medium", "high")
        network = replace(
            network, variables={n: scale[: len(v)] for n, v in network.variables.items()}
        )
        found = signs(network)
        for parent, child in network.arcs():
            parents = network.parents(child)
            tails = brute_table(network, child, parents)[..., ::-1].cumsum(axis=-1)
            steps = np.diff(tails, axis=parents.index(parent))
            names = {(1, 1): "mixed", (1, 0): "raises", (0, 1): "lowers", (0, 0): None}
            sign = names[int(steps.max() > 1e-9), int(steps.min() < -1e-9)]
            assert found.get((parent, child)) == sign
            seen.add(sign)
    assert {"mixed", "raises", "lowers"} <= seen


@pytest.mark.parametrize(
    ("values", "order"),
    [
        ("ZERO LOW NORMAL HIGH", (0, 1, 2, 3)),
        ("High Medium Low", (2, 1, 0)),
        ("below_10 10_to_20 20_and_up", (0, 1, 2)),
        ("TRUE FALSE", (1, 0)),
        ("NORMAL ESOPHAGEAL ONESIDED", None),
        ("State0 State1 State2", None),
    ],
)
def test_only_values_that_name_a_scale_have_an_order(values, order):
    assert ascending(tuple(values.split())) == order


def drawn_evidence(seed, dynamic):
    network = small_network(seed, dynamic)
    everything = replace(network, sensors=tuple(network.variables))
    table, _ = engine.generate(everything, 3 if dynamic else 1, seed=seed)
    return read_evidence(network, table.mask(np.random.default_rng(seed).random(table.shape) < 0.5))


@pytest.mark.parametrize("dynamic", [False, True])
def test_the_effect_of_an_observation_is_that_of_leaving_it_out(dynamic):
    for seed in range(8):
        evidence = drawn_evidence(seed, dynamic)
        network, truth, t = evidence.network, Enumerated(evidence.network), int(dynamic)
        facts = {
            (at, name): Given(name, (network.values(name)[evidence.at(at).hard[name]],), at)
            for at, name in evidence.observations()
        }
        asked = Expectation("V1", ("v0",), slice=t, at_least=0)
        effects = observation_effects(evidence, "V1", t)
        assert {effect.observation for effect in effects} == set(facts)
        for observation, without, moved in effects:
            rest = [fact for key, fact in facts.items() if key != observation]
            assert without[0] == pytest.approx(truth.probability(asked, rest))
            assert without[0] + moved[0] == pytest.approx(truth.probability(asked, facts.values()))


@pytest.mark.parametrize("dynamic", [False, True])
def test_an_arc_is_vacuous_just_where_the_observed_rows_ignore_its_parent(dynamic):
    faded = 0
    for seed in range(60):
        evidence = drawn_evidence(seed, dynamic)
        network, t = evidence.network, int(dynamic)
        known = evidence.at(t).hard | {f"{n}'": v for n, v in evidence.at(t - 1).hard.items()}
        found = vacuous_arcs(evidence, t)
        for parent, child in network.arcs():
            parents = network.parents(child)
            changes = np.diff(brute_table(network, child, parents), axis=parents.index(parent))

            def matters(names, parents=parents, changes=changes, known=known):
                return changes[
                    tuple(known[n] if n in names else slice(None) for n in parents)
                ].any()

            vacuous = matters(()) and not matters(known.keys() - {parent})
            assert ((parent, child) in found) == vacuous
            if reason := found.get((parent, child)):
                assert reason == {name: {known[name]} for name in reason}
                assert not matters(reason) and all(matters(reason.keys() - {n}) for n in reason)
                faded += 1
    assert faded > 20

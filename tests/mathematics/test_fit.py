"""Checking against cases: the likelihood, the tests, and what is made of their alarms."""

import itertools
import json
import math
from dataclasses import replace
from unittest import mock

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import engine
import sample_networks
from benchmarks import debugging
from engine import Leaf, Network, split
from engine.cases.cases import load_cases, parse_cases
from engine.editing.tree_edits import Place, put
from engine.inspection.fit import Site, fit, significance
from engine.learning.missing_cells.likelihood import log_likelihoods
from explorer.wording import coverage_words, fault_words
from scripts import greenhouse
from tests.support.fitting import YES_NO, coin, coins, drawn, named, read
from tests.support.networks import lookup, random_network, sample


def enumerated(network, rows):
    """The probability of one sequence, summed over every way to fill its gaps."""
    names, belief = list(network.variables), {(): 1.0}
    for t, row in enumerate(rows):
        trees, after = (network if t else network.first_slice).cpts, {}
        choices = [[row[n]] if row[n] >= 0 else range(len(network.values(n))) for n in names]
        for (past, weight), now in itertools.product(belief.items(), itertools.product(*choices)):
            state = dict(zip(names, now, strict=True))
            state |= {f"{name}'": value for name, value in zip(names, past, strict=False)}
            free = (n for n in names if n not in network.decisions or row[n] < 0)
            chance = math.prod(lookup(trees[n], state)[state[n]] for n in free)
            after[now] = after.get(now, 0) + weight * chance
        belief = after
    return sum(belief.values())


@pytest.mark.parametrize("large_slice", [0, 30, 2**19])
@settings(max_examples=25)
@given(st.integers(0, 10_000), st.booleans(), st.sampled_from([0, 0.2, 0.7]), st.booleans())
def test_the_likelihood_equals_enumeration(large_slice, seed, dynamic, missing, decides):
    network = random_network(seed, 4, dynamic=dynamic, zeros=0.1)
    network = replace(network, decisions=("V1",) if decides else (), interest=())
    # Another network's cases, so that some are impossible.
    other = replace(
        network, cpts={**network.cpts, "V2": Leaf(np.eye(len(network.values("V2")))[0])}
    )
    table = drawn(other, 12, 3 if dynamic else None, missing, seed).drop(columns=f"V{seed % 4}")
    cases = read(table, network)
    with mock.patch("engine.learning.missing_cells.batches._LARGE_SLICE", large_slice):
        terms = log_likelihoods(network, cases)
    for rows in np.split(np.arange(len(cases)), np.flatnonzero(cases.starts)[1:]):
        shown = [{name: cases.column(name)[row] for name in network.variables} for row in rows]
        assert math.exp(terms[rows].sum()) == pytest.approx(enumerated(network, shown), rel=1e-9)


def test_a_long_run_against_a_hidden_value_does_not_lose_it(cases):
    network = engine.load(cases / "rare_fault.yaml")
    result = fit(network, parse_cases("Alarm\n" + "on\n" * 1100 + "off\n" * 2200, network))
    assert result.log_likelihood == pytest.approx(-2109.057, abs=1e-3)


def test_p_values_are_those_of_the_exact_tests():
    assert significance.misfit_p(np.array([3, 47]), coin(0.002)) == pytest.approx(
        2 * stats.binom.sf(2, 50, 0.002)
    )
    for table, side in (([[9, 2], [3, 40]], "greater"), ([[2, 900], [3, 40]], "less")):
        assert significance.dependence_p(np.array(table)) == pytest.approx(
            2 * stats.fisher_exact(table, side).pvalue
        )


@pytest.mark.parametrize("leaf", [(0.001, 0.009, 0.99), (0.3, 0.3, 0.4), (0.0, 0.02, 0.98)])
def test_small_expected_counts_do_not_make_small_p_values(leaf):
    every = [np.array([a, b, 20 - a - b]) for a in range(21) for b in range(21 - a)]
    p_values = np.array([significance.misfit_p(counts, Leaf(leaf)) for counts in every])
    chances = stats.multinomial.pmf(every, 20, leaf)
    for level in (1e-6, 1e-4, 1e-2):
        assert chances[p_values <= level].sum() <= level


@given(st.integers(0, 10_000), st.booleans())
@settings(max_examples=15)
def test_each_leaf_counts_the_cases_that_reach_it(seed, dynamic):
    network = random_network(seed, dynamic=dynamic)
    cases = read(drawn(network, 40, 3 if dynamic else None, 0.2, seed), network)
    for site, tallies in fit(network, cases).tallies.items():
        counts = {tally.path: [0] * len(tally.leaf) for tally in tallies}
        for row in np.flatnonzero(cases.starts == (site.initial or not dynamic)):
            node, path, own = site.tree(network), (), cases.column(site.variable)[row]
            while not isinstance(node, Leaf) and (value := cases.column(node.variable)[row]) >= 0:
                node, path = node.branches[node.route[value]], (*path, node.route[value])
            if isinstance(node, Leaf) and own >= 0:
                counts[path][own] += 1
        assert counts == {tally.path: tally.counts.tolist() for tally in tallies}


@pytest.mark.parametrize("name", ["diagnosis", "paper"])
def test_planted_bugs_are_ranked_first_in_cases_from_pyagrum(name):
    assert +debugging.outcomes(sample(name), range(4)) == dict.fromkeys(debugging.KINDS, 4)


def test_planted_bugs_in_alarm(corpus):
    alarm = engine.load(corpus / "alarm.bif")
    assert +debugging.outcomes(alarm, range(3)) == dict.fromkeys(debugging.KINDS, 3)


def test_the_exercise_is_mended_in_four_clicks_with_the_promised_gains():
    network = sample("greenhouse")
    path = sample_networks.cases_path("greenhouse")
    assert path.read_text() == greenhouse.records()
    cases = load_cases(path, network)
    result, mended = fit(network, cases), []
    while result.faults:
        fault, before = result.faults[0], log_likelihoods(network, cases)
        network = fault.repaired(network)
        after, possible = log_likelihoods(network, cases), np.isfinite(before)
        assert np.isfinite(after).sum() - possible.sum() == fault.rescued
        assert fault.rescued or (after[possible] - before[possible]).sum() == pytest.approx(
            fault.gain
        )
        mended.append((fault.kind, fault.site.variable, *fault.repair))
        result = fit(network, cases)
    assert mended == [
        ("swap", "Heat", (1,)),
        ("impossible-case", "Mould", (1,)),
        ("missing-test", "Plants", (1,)),
        ("misfit", "Soil", (1,)),
    ]
    assert not fit(greenhouse.corrected(), cases).faults


def test_a_lost_arc_is_one_finding_and_its_echoes_are_none():
    right = coins(
        A=coin(0.5),
        B=coin(0.5),
        C=split("A", [split("B", [coin(0.9), coin(0.5)]), split("B", [coin(0.5), coin(0.1)])]),
        D=split("C", [coin(0.9), coin(0.1)]),
    )
    wrong = put(right, Place("C", ()), split("A", [coin(0.7), coin(0.3)]))
    [fault] = fit(wrong, read(drawn(right, 4000), wrong)).faults
    assert (fault.site, fault.test, sorted(fault.paths)) == (Site("C"), "B", [(0,), (1,)])
    assert not fault.either_way and fault.repaired(wrong).parents("C") == ("A", "B")


def test_an_arc_that_fits_either_way_says_so():
    right = coins(A=coin(0.5), B=split("A", [coin(0.8), coin(0.2)]))
    wrong = coins(A=coin(0.5), B=coin(0.5))
    [fault] = fit(wrong, read(drawn(right, 1000), wrong)).faults
    assert "An arc from B to A would fit about as well" in fault_words.remedy(wrong, fault)


def test_a_missing_test_of_the_past_leaves_slice_0_alone():
    right = sample("umbrella")
    wrong = replace(right, cpts={**right.cpts, "Rain": coin(0.5)}, initial={})
    result = fit(wrong, read(drawn(right, 100), wrong))
    assert named(result) == [("missing-test", "Rain", ((),), "Rain'")]
    assert result.faults[0].repaired(wrong).first_slice == wrong.first_slice


def test_a_swap_of_values_that_share_branches_is_found():
    def network(tree):
        return Network({"A": ("a", "b", "c"), "B": YES_NO}, {"A": Leaf((0.3, 0.3, 0.4)), "B": tree})

    grouped = engine.trees.joined_split
    right = network(grouped("A", [coin(0.9), coin(0.9), coin(0.2)]))
    wrong = network(grouped("A", [coin(0.9), coin(0.2), coin(0.9)]))
    [fault] = fit(wrong, read(drawn(right, 1000), wrong)).faults
    assert fault.kind == "swap" and fault.repaired(wrong) == right


def test_gaps_that_depend_on_other_values_raise_no_alarm_and_hide_no_bug():
    right = coins(Ill=coin(0.2), Fever=split("Ill", [coin(0.9), coin(0.1)]), Other=coin(0.5))
    table = drawn(right, 5000)
    tested = (table["Fever"] == "yes") | (np.arange(len(table)) % 5 == 0)
    cases = read(table.assign(Ill=table["Ill"].where(tested)), right)
    result = fit(right, cases)
    assert not result.faults and {f.site.variable for f in result.set_aside} == {"Ill", "Fever"}
    assert "probably depends on other values" in " ".join(coverage_words.unchecked(right, result))
    wrong = put(right, Place("Ill", ()), coin(0.75))
    assert named(fit(wrong, cases)) == [("misfit", "Ill", ((),), "")]


def test_the_zero_behind_a_hidden_variable_is_blamed():
    network = coins(
        A=coin(0.5),
        Hidden=split("A", [coin(0.999), coin(0)]),
        B=split("Hidden", [coin(0.5), coin(0)]),
        Other=split("A", [coin(1), coin(0)]),
    )
    cases = parse_cases("A,B\nyes,yes\nno,no\nno,yes\n", network)
    result = fit(network, cases)
    [fault] = result.faults
    assert (fault.kind, fault.site, fault.paths) == ("impossible-case", Site("B"), ((1,),))
    assert fault.lines == (4,) and result.never_shown == ("Hidden", "Other")
    assert not fit(fault.repaired(network), cases).impossible


def test_a_case_that_needs_two_zeros_lifted_is_still_reported():
    follows = {b: split(a, [coin(1), coin(0)]) for a, b in ("HA", "HB", "HC", "HD")}
    network = coins(H=coin(0.5), **follows)
    result = fit(network, parse_cases("A,B,C,D\nyes,yes,yes,yes\nyes,no,yes,no\n", network))
    assert (result.faults, result.unexplained, result.impossible) == ([], (3,), 1)
    assert result.log_likelihood == pytest.approx(math.log(0.5))


def test_decisions_in_the_cases_may_follow_another_policy():
    right = coins(State=coin(0.5), Act=split("State", [coin(1), coin(0)]), Next=coin(0.5))
    right = put(right, Place("Next", ()), split("Act", [coin(0.9), coin(0.1)]))
    model = replace(put(right, Place("Act", ()), coin(0)), decisions=("Act",))
    result = fit(model, read(drawn(right, 1000), model))
    assert not result.faults and not result.impossible


def test_too_much_to_sum_out_is_said_and_the_leaves_are_still_checked(monkeypatch):
    monkeypatch.setattr(
        "engine.learning.missing_cells.work_limit.Allowance.__init__.__defaults__", (10,)
    )
    network = sample("greenhouse")
    result = fit(network, load_cases(sample_networks.cases_path("greenhouse"), network))
    assert "too much work" in fault_words.summary(network, result)
    assert len(result.faults) == 4 and result.faults[0].unconfirmed


def test_the_command_keeps_its_contract(tsar, tmp_path):
    right = coins(A=coin(0.5), B=split("A", [coin(0.8), coin(0.3)]), C=coin(0.5))
    engine.save(put(right, Place("B", (1,)), coin(0.6)), tmp_path / "wrong.yaml")
    (tmp_path / "c.csv").write_text("A,B\n" + "no,yes\n" * 60 + "no,no\n" * 140 + "yes,\n" * 200)
    arguments = "check", tmp_path / "wrong.yaml", "--cases", tmp_path / "c.csv"
    result = json.loads(tsar(*arguments, "--json")[1])
    [finding] = result["findings"]
    assert {key: finding[key] for key in ("kind", "variable", "path", "cases")} == {
        "kind": "misfit",
        "variable": "B",
        "path": [1],
        "cases": 200,
    }
    assert (finding["expected"], finding["observed"]) == ([0.6, 0.4], [0.3, 0.7])
    assert finding["p_value"] == pytest.approx(2 * stats.binom.cdf(60, 200, 0.6), 1e-9, 0)
    expected = 400 * math.log(0.5) + 60 * math.log(0.6) + 140 * math.log(0.4)
    assert result["log_likelihood"] == pytest.approx(expected)
    assert "The cases never show C" in tsar(*arguments)[1]
    exercise = json.loads(tsar("check", "greenhouse", "--cases", "greenhouse", "--json")[1])
    assert exercise["log_likelihood"] is None and exercise["findings"][0]["repair"] == "swap"

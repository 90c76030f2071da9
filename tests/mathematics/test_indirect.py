"""Leaves that the cases show only through other variables, and what a check could not check."""

import json
from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

import engine
from benchmarks import unrecorded
from engine import Leaf, split
from engine.cases.cases import load_cases
from engine.editing.tree_edits import Place, put
from engine.inspection.fit import Site, fit, repair_all
from engine.learning.missing_cells.likelihood import log_likelihoods
from explorer.wording import coverage_words, fault_words
from tests.support.fitting import coin, coins, drawn, read
from tests.support.networks import sample


def sensor(parent, if_yes=0.9, if_no=0.1):
    return split(parent, [coin(if_yes), coin(if_no)])


def gain(before, after, cases):
    return (log_likelihoods(after, cases) - log_likelihoods(before, cases)).sum()


def test_the_prior_of_an_unrecorded_cause_is_blamed(tsar, cases):
    arguments = "check", cases / "hidden.yaml", "--cases", cases / "hidden.csv"
    result = json.loads(tsar(*arguments, "--json")[1])
    [finding] = result["findings"]
    assert (finding["kind"], finding["variable"], finding["indirect"]) == ("misfit", "Leak", True)
    assert finding["p_value"] == pytest.approx(stats.chi2.sf(2 * finding["gain"], 1), 1e-6, 0)
    assert finding["observed"][0] == pytest.approx(0.1, abs=0.02)
    assert "Drip = yes in 114 of 1,000 cases, where the network expects 29." in finding["cause"]


def test_the_repair_is_the_likeliest_prior_and_gains_what_it_says(cases):
    network = engine.load(cases / "hidden.yaml")
    records = load_cases(cases / "hidden.csv", network)
    [fault] = fit(network, records).faults
    assert gain(network, fault.repaired(network), records) == pytest.approx(fault.gain)
    others = (put(network, Place("Leak", ()), coin(p)) for p in np.arange(0.08, 0.14, 0.005))
    assert max(gain(network, other, records) for other in others) < fault.gain + 0.01
    assert not fit(fault.repaired(network), records).faults


def test_leaves_that_would_explain_the_cases_equally_name_each_other():
    right = coins(Cause=coin(0.3), Sign=sensor("Cause"))
    wrong = put(right, Place("Cause", ()), coin(0.15))
    cases = read(drawn(right, 2000)[["Sign"]], wrong)
    result = fit(wrong, cases)
    first, second = result.faults
    assert (first.site, second.site, second.paths) == (Site("Cause"), Site("Sign"), ((1,),))
    assert (first.rivals, second.rivals) == ((second.tally,), (first.tally,))
    assert "Sign for Cause = no would explain the cases" in fault_words.remedy(wrong, first)
    assert "repair only one" in fault_words.cause(wrong, second)
    assert "in 1 place" in coverage_words.headline(result)
    assert repair_all(wrong, cases).network == first.repaired(wrong)


def test_two_faults_of_one_size_are_not_taken_for_rivals():
    sensors = {f"{cause}{n}": sensor(cause) for cause in "AB" for n in (1, 2)}
    right = coins(A=coin(0.3), B=coin(0.3), **sensors)
    wrong = coins(A=coin(0.1), B=coin(0.1), **sensors)
    table = drawn(right, 1000).assign(B1=lambda t: t["A1"], B2=lambda t: t["A2"])
    faults = fit(wrong, read(table[list(sensors)], wrong)).faults
    assert [(f.site.variable, f.rivals) for f in faults] == [("A", ()), ("B", ())]


@pytest.mark.parametrize(
    "place, leaf",
    [(Place("H", ()), coin(0)), (Place("B", (0,)), coin(0.4))],
    ids=["zero", "sensor"],
)
def test_other_leaves_behind_an_unrecorded_variable(place, leaf):
    right = coins(H=coin(0.3), A=sensor("H"), B=sensor("H"), C=sensor("H"))
    wrong = put(right, place, leaf)
    [fault] = fit(wrong, read(drawn(right, 1500).drop(columns="H"), wrong)).faults
    assert (fault.site.variable, fault.tally.path) == place[:2]


def test_a_hidden_state_that_changes_too_seldom():
    right = sample("umbrella")
    wrong = put(right, Place("Rain", (0,)), coin(0.97))
    cases = read(drawn(right, 150, 10)[["Umbrella"]], wrong)
    fault = fit(wrong, cases).faults[0]
    assert (fault.site, fault.paths) == (Site("Rain"), ((0,),))
    assert fault.observed == pytest.approx(right.cpts["Rain"].branches[0], abs=0.07)
    assert gain(wrong, fault.repaired(wrong), cases) == pytest.approx(fault.gain)
    assert not fit(right, cases).faults


def test_wrong_priors_of_alarm_are_found_from_its_sinks(corpus):
    roots = ["ANAPHYLAXIS", "DISCONNECT"]
    found = unrecorded.outcomes(engine.load(corpus / "alarm.bif"), range(1), roots)
    assert +found == dict.fromkeys(roots, 1)


def test_too_much_work_is_said_and_does_not_pass(monkeypatch):
    monkeypatch.setattr(
        "engine.learning.missing_cells.work_limit.Allowance.__init__.__defaults__", (10,)
    )
    network = coins(H=coin(0.3), A=sensor("H"))
    result = fit(network, read(drawn(network, 300)[["A"]], network))
    assert result.verdict == "inconclusive"
    assert "too much work" in " ".join(coverage_words.unchecked(network, result))


def test_a_result_passes_only_if_every_leaf_was_checked():
    network = coins(A=coin(0.5), B=sensor("A"))
    table = drawn(network, 1000)
    whole = fit(network, read(table, network))
    assert (whole.verdict, coverage_words.headline(whole)) == (
        "passed",
        "The cases do not contradict the network.",
    )
    for part, reason, said in (
        (
            table[:150],
            "too-few",
            "1 of its 3 leaves could be checked in full, because 2 have too few cases.",
        ),
        (table[["A"]], "unrecorded", "B is never recorded."),
        (table[["B"]], "indirect", "A is never recorded."),
    ):
        result = fit(network, read(part, network))
        assert result.verdict == "inconclusive" and said in coverage_words.headline(result)
        assert {why for _, why in result.coverage.reasons()} == {reason}


def test_even_coins_that_were_never_fitted_are_in_the_headline(tsar, tmp_path):
    network = coins(A=coin(0.01), B=sensor("A", 0.5))
    engine.save(network, tmp_path / "n.yaml")
    drawn(network, 600).to_csv(tmp_path / "c.csv", index=False)
    arguments = "check", tmp_path / "n.yaml", "--cases", tmp_path / "c.csv"
    assert "1 is still an even coin, as if never fitted" in tsar(*arguments)[1].splitlines()[0]
    result = json.loads(tsar(*arguments, "--json")[1])
    assert result["verdict"] == "inconclusive"
    assert [(u["path"], u["reason"]) for u in result["unchecked"]] == [([0], "never-fitted")]


def test_leaves_that_cannot_be_wrong_need_no_cases():
    network = coins(A=coin(0), B=sensor("A", 0.5))
    network = replace(
        network, variables={**network.variables, "C": ["c"]}, cpts={**network.cpts, "C": Leaf([1])}
    )
    assert fit(network, read(drawn(network, 300)[["A", "B"]], network)).verdict == "passed"

"""Expectations in files, through edits, and in `tsar check`."""

import json
import random
from dataclasses import replace
from pathlib import Path

import pytest

import engine
from engine.editing import network_edits
from engine.expectations import Expectation, Given
from engine.formats import dump_network, left_out, parse_network
from engine.formats.native.expectation_files import parse_expectations, with_expectations
from engine.inspection.expectations.verdicts import verdicts
from engine.simulation.generate import generate_cases
from explorer.workspace.serialisation import pack_network, unpack_network
from tests.support.expectations import random_expectation
from tests.support.networks import awkward_network, random_network, sample

CASES = Path(__file__).parents[1] / "cases"
HEART, EXPECTED = CASES / "heart.yaml", CASES / "heart_expectations.yaml"


@pytest.fixture
def heart():
    return with_expectations(engine.load(HEART), EXPECTED)


def reopened(network):
    return parse_network(dump_network(network)[0]).network


def holds(network):
    return [each.holds for each in verdicts(network)]


def test_only_a_network_with_expectations_is_written_in_format_4(heart):
    assert dump_network(heart)[0].startswith("format: 4\n")
    assert dump_network(replace(heart, expectations=()))[0].startswith("format: 1\n")


@pytest.mark.parametrize(
    "network", [random_network(1), random_network(2, dynamic=True), awkward_network()]
)
def test_they_come_back_from_a_file_and_from_the_browser(network):
    rng, trees = random.Random(0), {}
    drawn = [replace(random_expectation(rng, network), note='a: "b", #c') for _ in range(20)]
    network = replace(network, expectations=tuple(drawn))
    assert reopened(network).expectations == network.expectations

    def key_of(tree):
        trees[str(id(tree))] = tree
        return str(id(tree))

    stored = json.loads(json.dumps(pack_network(network, key_of)))
    assert unpack_network(stored, trees.get).expectations == network.expectations
    del stored["expectations"]
    assert unpack_network(stored, trees.get) == network


def test_evidence_may_name_its_slices():
    entry = {
        "probability": {"Rain": "yes"},
        "given": {"Umbrella": {0: "yes", 1: "yes"}},
        "at_least": 0.5,
    }
    network = with_expectations(sample("umbrella"), [entry])
    assert verdicts(reopened(network))[0].probability == pytest.approx(0.883, abs=1e-3)


def test_they_follow_renames(heart):
    renamed = network_edits.rename(network_edits.rename(heart, "Smoke", "Tobacco"), "CHD", "Ill")
    renamed = network_edits.rename_value(renamed, "ECG", "ok", "normal")
    assert holds(renamed) == holds(heart)
    assert str(renamed.expectations[0]) == "P(Ill = yes) rises with Tobacco"
    assert renamed.expectations[3].above == (Given("ECG", ("normal",)),)
    past = replace(
        sample("umbrella"), expectations=(Expectation("Rain", ("yes",), rises_with="Rain'"),)
    )
    assert network_edits.rename(past, "Rain", "Wet").expectations[0].rises_with == "Wet'"


def test_one_that_an_edit_makes_meaningless_is_kept_and_says_so(heart):
    edited = network_edits.remove_value(network_edits.remove_variable(heart, "ECG"), "Age", "old")
    for network in (edited, reopened(edited)):
        assert network.expectations == heart.expectations
        assert [(each.holds, each.found) for each in verdicts(network)[2:]] == [
            (None, "Age has no value old."),
            (None, "The network has no variable ECG."),
        ]
    assert holds(network_edits.add_variable(reopened(edited), "ECG", ["abn", "ok"]))[3] is False


def test_they_survive_reversal_integration_pruning_and_fitting(heart):
    cases, _ = generate_cases(heart, 200)
    made = [
        engine.reverse(heart, "CHD", "ECG").network,
        engine.integrate(replace(heart, sensors=("ECG",))).network,
        engine.prune(heart, 0.05).network,
        engine.fit(heart, cases).network,
    ]
    assert all(network.expectations == heart.expectations for network in made)
    assert holds(made[0])[1:] == holds(heart)[1:]


def test_they_follow_variables_that_are_paired_as_slices():
    text = """format: 4
variables: {A: [yes, no], B: [yes, no]}
cpts: {A: [0.5, 0.5], B: {A: {yes: [0.9, 0.1], no: [0.2, 0.8]}}}
expectations:
  - {probability: {B: yes}, falls_with: A}
  - {probability: {A: yes}, given: {B: yes}, at_least: 0.9}
"""
    paired = parse_network(text, pairs={"A": "B"}).network
    assert holds(reopened(paired)) == holds(parse_network(text).network) == [True, False]


@pytest.mark.parametrize("kind", ["bif", "xmlbif", "hugin", "xdsl"])
def test_other_formats_list_them_as_left_out(heart, kind):
    as_read = parse_network(dump_network(heart, kind)[0]).network
    for network in (heart, replace(as_read, expectations=heart.expectations)):
        assert any("4 expectations" in note.cause for note in left_out(network, kind))


@pytest.mark.parametrize(
    ("entry", "cause"),
    [
        ("{probability: {CDH: yes}, at_most: 0}", "Unknown variable CDH.*Did you mean CHD"),
        ("{probability: {CHD: maybe}, at_most: 0}", "CHD has no value maybe"),
        ("{probability: {CHD: yes}, given: {Age: ancient}, at_most: 0}", "Age has no value"),
        ("{probability: {CHD: yes, ECG: ok}, at_most: 0}", "one variable"),
        ("{probability: {CHD: []}, at_most: 0}", "no value of CHD"),
        ("{at_most: 0}", "needs a `probability`"),
        ("{probability: {CHD: yes}}", "claims nothing"),
        ("{probability: {CHD: yes}, at_mots: 0}", "Did you mean at_most"),
        ("{probability: {CHD: yes}, at_most: 25}", "cannot be 25"),
        ("{probability: {CHD: yes}, at_most: 25%}", "not a number"),
        ("{probability: {CHD: yes}, at_least: 0.5, at_most: 0.2}", "Nothing is at least"),
        ("{probability: {CHD: yes}, at_least: 0.5, rises_with: Age}", "several"),
        ("{probability: {CHD: yes}, rises_with: CHD}", "another variable"),
        ("{probability: {CHD: yes}, rises_with: [Age]}", "Expected text"),
        ("{probability: {CHD: yes}, given: {Age: old}, rises_with: Age}", "holds at one value"),
        ("{probability: {CHD: yes}, above: {ECG: ok}}", "Unknown key ECG"),
        ("{probability: {CHD: yes}, above: 0.3}", "Expected `name"),
        ("{probability: {CHD: yes}, above: {}}", "same evidence"),
        ("{probability: {CHD: yes}, at_most: 0, slice: 2}", "static"),
        ("{probability: {CHD: yes}, at_most: 0, slice: -1}", "no slice -1"),
        ("CHD is rare", "not an expectation"),
    ],
)
def test_a_bad_expectation_names_its_line(entry, cause):
    section = f"expectations:\n  - {{probability: {{CHD: yes}}, at_most: 1}}\n  - {entry}\n"
    with pytest.raises(engine.TsarError, match=f"more.yaml, line 4: .*{cause}"):
        parse_expectations(f"format: 4\n{section}", engine.load(HEART), "more.yaml")
    text = HEART.read_text().replace("format: 1", "format: 4") + section
    with pytest.raises(engine.TsarError, match=f"line {len(text.splitlines())}: .*{cause}"):
        parse_network(text)


def test_a_bad_mapping_names_its_place_and_a_file_of_expectations_is_no_network():
    with pytest.raises(engine.TsarError, match="Expectation 1: Unknown variable"):
        engine.check(HEART, expect=[{"probability": {"CDH": "yes"}, "at_most": 0}])
    with pytest.raises(engine.TsarError, match="only expectations"):
        engine.load(EXPECTED)


def test_the_command_reports_them_and_fails_only_if_strict(tsar):
    code, out, _ = tsar("check", HEART, "--expect", EXPECTED, "--json")
    report = json.loads(out)
    assert [each["holds"] for each in report["expectations"]] == [False, False, False, True]
    assert report["repairs"][0] == {
        **{"variable": "CHD", "initial": False, "path": [2, 1, 2]},
        **{"leaf": [0.26, 0.74], "change": 0.22, "mends": [0, 2]},
    }
    strict, out, _ = tsar("check", HEART, "--expect", EXPECTED, "--strict")
    assert "3 of 4 expectations are broken." in out
    assert (code, strict, tsar("check", HEART, "--strict")[0]) == (0, 1, 0)
    assert tsar("check", "greenhouse", "--cases", "greenhouse", "--strict")[0] == 1

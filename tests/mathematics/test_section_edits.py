"""Edits keep declared arcs, timing, criteria, saved evidence and notes sound."""

import json
from dataclasses import replace

import pytest

import engine
from engine import Leaf, TsarError
from engine.declared_arcs import unused_arcs
from engine.editing import network_edits, section_edits, tree_edits
from engine.editing.section_edits import TIMINGS, set_timing, timing_of
from engine.editing.tree_edits import Place
from engine.formats import Reading, dump_network, parse_network, read_network
from engine.inspection.findings import findings, repaired
from engine.policies import known_at, policy_of
from engine.rewards import rewards_in
from engine.trees import leaf_for


@pytest.fixture
def lamp(cases):
    return read_network(cases / "lamp.yaml").network


def text(network):
    return dump_network(network)[0]


def test_a_rename_reaches_every_section(lamp):
    for name in (*lamp.variables, *lamp.rewards):
        assert text(network_edits.rename(lamp, name, "Fresh")) == text(lamp).replace(name, "Fresh")
    for name, value in (("Advice", "good"), ("Wind", "gale"), ("Lamp", "lit"), ("Buy", "cheap")):
        renamed = network_edits.rename_value(lamp, name, value, "fresh")
        assert text(renamed) == text(lamp).replace(value, "fresh")


def test_what_is_removed_leaves_no_trace_and_takes_no_other_arc_with_it(lamp):
    for name in (*lamp.variables, *lamp.rewards):
        smaller = network_edits.remove_variable(lamp, name)
        assert name not in text(smaller) and text(parse_network(text(smaller)).network) == text(
            smaller
        )
        for other in (*smaller.variables, *smaller.rewards):
            kept = tuple(p for p in lamp.declared_parents(other) if lamp.base(p) != name)
            assert smaller.declared_parents(other) == kept


def test_saved_evidence_follows_the_values(lamp):
    wider = network_edits.add_value(lamp, "Lamp", "dim")
    assert wider.saved_evidence["Lamp"] == {1: "lit", 2: (0.8, 0.1, 0.1)}
    assert network_edits.remove_value(wider, "Lamp", "lit").saved_evidence["Lamp"] == {
        2: (0.1, 0.1)
    }
    three = network_edits.add_value(lamp, "Buy", "none")
    assert leaf_for(three.cpts["Buy"], {"Buy'": 2}) == (0, 0, 1)


def test_an_arc_stays_until_it_is_removed(lamp):
    pruned = tree_edits.prune(lamp, Place("Lamp", ()))
    assert pruned.parents("Lamp") == ()
    assert pruned.declared_parents("Lamp") == lamp.declared_parents("Lamp")
    assert tree_edits.remove_arc(pruned, "Buy", "Lamp").declared_parents("Lamp") == (
        "Lamp'",
        "Wind",
    )
    with pytest.raises(TsarError, match="Wind already leads to Lamp"):
        tree_edits.split_leaf(lamp, Place("Wind", ()), "Lamp")


def test_an_arc_into_a_decision_says_what_it_knows(lamp):
    told = tree_edits.add_arc(lamp, "Wind", "Buy")
    assert known_at(told, "Buy") == ("Advice", "Wind") and policy_of(told) == policy_of(lamp)
    using = tree_edits.split_leaf(told, Place("Buy", ()), "Wind")
    assert using.first_slice.parents("Buy") == ("Wind",)
    assert text(tree_edits.remove_arc(using, "Wind", "Buy")) == text(lamp)
    assert known_at(tree_edits.remove_arc(lamp, "Advice", "Buy"), "Buy") == ()
    with pytest.raises(TsarError, match="happens once"):
        tree_edits.add_arc(lamp, "Wind'", "Buy")


def test_arcs_stay_when_a_role_changes(lamp):
    lamp = replace(lamp, saved_evidence={"Advice": {0: "good"}})
    chosen = network_edits.set_role(lamp, "Lamp", "decisions", True)
    assert known_at(chosen, "Lamp") == ("Lamp'", "Buy", "Wind")
    assert text(network_edits.set_role(chosen, "Lamp", "decisions", False)) == text(lamp)
    chance = network_edits.set_role(lamp, "Buy", "decisions", False)
    assert chance.once == ("Price",) and ("Advice", "Buy") in unused_arcs(chance.first_slice)
    static = network_edits.set_dynamic(lamp, False)
    assert parse_network(text(static)).network.saved_evidence == {"Advice": {0: "good"}}


def test_an_arc_from_the_previous_slice_keeps_a_rewards_slice_0(cases):
    network = engine.load(cases / "reward_arc.yaml")
    linked = tree_edits.add_arc(network, "Machine'", "Output")
    assert engine.evaluate(linked, exact=True).value == pytest.approx(17.5)
    assert text(tree_edits.remove_arc(linked, "Machine'", "Output")) == text(network)
    later = replace(linked, initial_rewards={})
    assert timing_of(tree_edits.remove_arc(later, "Machine'", "Output"), "Output") == "later"


@pytest.mark.parametrize("before", TIMINGS)
def test_any_timing_can_follow_any_other(cases, before):
    network = set_timing(engine.load(cases / "reward_arc.yaml"), "Output", before)
    paid = {"every": [0, 1, 2], "once": [0], "later": [1, 2], "terminal": [2]}
    for timing, slices in paid.items():
        timed = set_timing(network, "Output", timing)
        trees = [rewards_in(timed, t, 2).get("Output") for t in range(3)]
        assert [t for t, tree in enumerate(trees) if tree == network.rewards["Output"]] == slices
        assert timing_of(timed, "Output") == timing


def test_a_decision_is_made_once_or_in_every_slice(lamp):
    repeated = set_timing(lamp, "Buy", "every")
    assert repeated.cpts["Buy"] == Leaf((1, 0)) and "Buy" not in repeated.initial
    assert set_timing(repeated, "Buy", "once") == replace(lamp, once=("Price", "Buy"))


def test_notes_and_criteria(lamp):
    noted = section_edits.set_note(section_edits.set_note(lamp, "Wind", ""), "Light", "Lux\0")
    assert set(noted.notes) == {"Price", "Light"} and noted.notes["Light"] == "Lux"
    assert section_edits.set_note(lamp, "Wind", "", "gale").value_notes == {}
    assert section_edits.set_criterion(lamp, "Light", "money").rates == {"money": -1}
    assert network_edits.add_reward(lamp, "Tax").criteria["Tax"] == "money"


def test_each_unused_arc_is_found_once_and_can_be_repaired(lamp):
    reading = Reading(lamp)
    idle = [f for f in findings(reading) if f.kind == "idle"]
    arcs = [("Wind", "Lamp", False), ("Wind'", "Light", False), ("Advice", "Lamp", True)]
    assert [(f.parent, f.variable, f.initial) for f in idle] == arcs
    mended = lamp
    for finding in idle:
        mended = repaired(mended, finding)
    assert mended == lamp and known_at(mended, "Buy") == ("Advice",)
    assert unused_arcs(mended) == unused_arcs(mended.first_slice) == []


def test_info_and_diff_know_the_sections(lamp, cases, tsar, tmp_path):
    facts = json.loads(tsar("info", cases / "lamp.yaml", "--json")[1])
    assert facts["known"] == {"Buy": ["Advice"]} and facts["timing"]["Resale"] == "terminal"
    assert "Price is earned once, in slice 0." in tsar("info", cases / "lamp.yaml")[1]
    edited = tree_edits.add_arc(set_timing(lamp, "Light", "every"), "Wind", "Buy")
    edited = section_edits.set_note(tree_edits.remove_arc(edited, "Wind", "Lamp"), "Buy", "Soon.")
    engine.save(replace(edited, rates={"money": -2, "light": 1}), tmp_path / "new.yaml")
    said = tsar("diff", cases / "lamp.yaml", tmp_path / "new.yaml")[1]
    for sentence in (
        "Wind is known when Buy is decided only in the second network.",
        "The unused arc Wind → Lamp is only in the first network.",
        "The rate of money was -1, and is -2.",
        "The note on Buy is added.",
        "In the initial reward Light: the leaf is split on Lamp.",
    ):
        assert sentence in said


def test_a_networks_file_serves_as_its_saved_evidence(lamp, cases):
    table = engine.load_observations(cases / "lamp.yaml", lamp)
    assert table["Advice"].tolist() == ["good", None, None]
    assert table.loc[2, ["Lamp=lit", "Lamp=dead"]].tolist() == [0.8, 0.1]
    estimates = engine.exact(lamp, table, interest=["Lamp"]).estimates
    assert estimates["Lamp", "lit"].tolist() == pytest.approx([1, 1, 0.64 / 0.66])
    with pytest.raises(TsarError, match="no saved findings"):
        engine.load_observations(cases / "order_a.yaml", lamp)

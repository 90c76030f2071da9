"""A GeNIe or Hugin file that is edited and saved in its own format keeps all the rest."""

import random
from contextlib import suppress
from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import pytest

import engine
from engine.editing import network_edits, section_edits, tree_edits
from engine.editing.tree_edits import Place
from engine.errors import TsarError
from engine.formats import dump_network, parse_network, read_network
from engine.trees import Leaf, Split, walk
from tests.support.networks import brute_table
from tests.support.round_trips import changes

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


def saved(network):
    """The text in the original's format, the causes of the notes, and the network read again."""
    text, notes = dump_network(network, network.original.format)
    return text, " ".join(note.cause for note in notes), parse_network(text).network


def leaves(network, name, initial=False):
    found = walk(tree_edits.tree_of(network, name, initial))
    return [Place(name, path, initial) for path, node, _ in found if not isinstance(node, Split)]


@pytest.mark.parametrize(
    ("file", "name", "numbers"),
    [
        ("bunce_farm.xdsl", "Drought_2", (0.25, 0.75)),
        ("bunce_farm.xdsl", "Spray_Cost", (-90.5,)),
        ("two_ships.xdsl", "passed_ship0", (0.25, 0.75)),
        ("two_ships.xdsl", "has_turned_portwards", (0.25, 0.75)),
    ],
)
def test_one_changed_leaf_is_all_that_changes(wild, tmp_path, file, name, numbers):
    network = engine.load(wild / file)
    engine.save(tree_edits.set_leaf(network, leaves(network, name)[0], numbers), tmp_path / file)
    gone, new = changes((wild / file).read_bytes(), (tmp_path / file).read_bytes())
    assert {place[:2] for place in gone} == {place[:2] for place in new}
    assert len({place for place, *_ in new}) == 1 and f"[{name}]" in next(iter(new))[0]
    assert {float(word) for *_, word in new} == set(numbers)


@pytest.mark.parametrize("file", ["skeleton.xdsl", "garden.xdsl", "genie_terminal_sum.xdsl"])
def test_convert_to_genie_changes_nothing(tsar, cases, tmp_path, file):
    assert tsar("convert", cases / file, tmp_path / file)[0] == 0
    assert changes((cases / file).read_bytes(), (tmp_path / file).read_bytes()) == (set(), set())


@pytest.mark.parametrize("file", ["oil_wildcatter.net", "temporal.oobn", "counts.net"])
def test_a_hugin_file_is_saved_as_it_was(wild, file):
    network = read_network(wild / file).network
    assert saved(network)[:2] == (network.original.text, "")


@pytest.fixture
def genie(cases):
    return read_network(cases / "garden.xdsl").network


@pytest.fixture
def hugin(cases):
    return read_network(cases / "garden.net").network


def test_a_renamed_node_or_state_is_followed_everywhere(genie):
    for old, new in {"Soil": "Earth", "Cloud": "Sky", "Water": "Bill"}.items():
        genie = network_edits.rename(genie, old, new)
    text, notes, _ = saved(network_edits.rename_value(genie, "Sky", "yes", "grey"))
    expected = genie.original.text.replace("Soil", "Earth").replace("Cloud", "Sky")
    expected = expected.replace("Water", "Bill").replace('"yes"', '"grey"')
    assert (text, notes) == (expected.replace("yes yes", "grey grey"), "")


def test_a_renamed_hugin_node_is_followed_everywhere(hugin):
    text, notes, _ = saved(network_edits.rename(hugin, "Soil", "Earth"))
    assert (text, notes) == (hugin.original.text.replace("Soil", "Earth"), "")


def test_one_changed_hugin_row_is_all_that_changes(hugin):
    place = next(p for p in leaves(hugin, "Soil") if tree_edits.at(hugin, p) == (0.9, 0.1))
    text, *_ = saved(tree_edits.set_leaf(hugin, place, (0.85, 0.15)))
    assert text == hugin.original.text.replace("0.9 0.1", "0.85 0.15")


def test_a_hugin_expression_goes_when_its_table_changes(hugin):
    text, notes, _ = saved(tree_edits.set_leaf(hugin, leaves(hugin, "Crop")[0], (35.0,)))
    assert "model_data" not in text and "the expressions behind tables (Crop)" in notes


def test_a_node_keeps_its_type_while_its_table_allows(genie):
    certain = tree_edits.set_leaf(genie, leaves(genie, "Cloud")[0], (0.0, 1.0))
    assert "<resultingstates>no no no<" in saved(certain)[0]
    weaker = parse_network(genie.original.text.replace("0.8 0.2 0 1", "0.6 0.4 0 1")).network
    text, notes, _ = saved(replace(weaker, original=genie.original))
    node = ElementTree.fromstring(text.encode()).find("nodes/noisymax")
    numbers = list(map(float, node.findtext("parameters").split()))
    assert numbers == pytest.approx([0.6, 0.4, 0, 1, 0.9, 0.1, 0.5, 0.5, 0, 1, 0.1, 0.9])
    assert node.findtext("strengths") == "0 1 0 1 2" and not notes
    for name in ("Cloud", "Soil"):
        text, notes, _ = saved(tree_edits.set_leaf(genie, leaves(genie, name)[0], (0.4, 0.6)))
        assert f'<cpt id="{name}">' in text and f"new table of {name}" in notes


def test_a_weighted_utility_is_saved_in_its_own_units(genie):
    text, notes, _ = saved(tree_edits.set_leaf(genie, leaves(genie, "Water")[0], (-10.0,)))
    assert (text, notes) == (genie.original.text.replace(">4 0<", ">5.0 0<"), "")


def test_an_edited_expression_becomes_a_table(genie):
    text, notes, _ = saved(tree_edits.set_leaf(genie, leaves(genie, "Harvest")[0], (1.0,)))
    assert '<utility id="Harvest">' in text and "Crop, Harvest, Share and Total" in notes


def test_a_removed_node_takes_only_its_own_things_along(genie):
    text, *_ = saved(network_edits.remove_variable(genie, "Cloud"))
    assert "Cloud" not in text and "dddddd" not in text
    assert all(kept in text for kept in ("884400", "A first guess", "They like it damp"))


def test_a_new_node_does_not_inherit_from_a_removed_one(genie):
    without = network_edits.remove_variable(genie, "Cloud")
    assert "dddddd" not in saved(network_edits.add_variable(without, "Wind", ["yes", "no"]))[0]


def random_edit(network, rng, step):
    nodes = [*network.variables, *network.rewards]
    name, other = rng.choice(nodes), rng.choice(list(network.variables))
    place = rng.choice(leaves(network, name, network.dynamic and name in network.initial))
    size = len(network.variables.get(name, "x"))
    numbers = Leaf(np.roll([1.0, *[0.0] * (size - 1)], step) * 0.5 + 0.5 / size)
    value = rng.choice(network.variables[other])
    parent = other + "'" * (network.dynamic and rng.random() < 0.5)
    edit, *arguments = rng.choice(
        [
            (tree_edits.set_leaf, place, numbers),
            (tree_edits.set_leaf, place, numbers),
            (tree_edits.split_leaf, place, parent),
            (tree_edits.add_arc, parent, name),
            (tree_edits.remove_arc, rng.choice([*network.declared_parents(name), other]), name),
            (network_edits.rename, name, f"Name{step}"),
            (network_edits.rename_value, other, value, f"value{step}"),
            (network_edits.add_value, other, f"more{step}"),
            (network_edits.remove_value, other, value),
            (network_edits.add_variable, f"New{step}", ["up", "down"]),
            (network_edits.add_reward, f"Gain{step}"),
            (network_edits.remove_variable, name),
            (section_edits.set_note, name, f'A "note" <{step}>;\non two lines, é'),
        ]
    )
    with suppress(TsarError):
        return edit(network, *arguments)
    return network


def assert_same_meaning(network, again):
    assert again.variables == network.variables and again.notes == network.notes
    assert set(again.decisions) == set(network.decisions)
    for ours, theirs in ((network, again), (network.first_slice, again.first_slice)):
        for name in network.variables.keys() - {*network.decisions}:
            parents = list({*ours.declared_parents(name), *theirs.declared_parents(name)})
            assert np.allclose(brute_table(ours, name, parents), brute_table(theirs, name, parents))
    for name in () if network.dynamic else (*network.variables, *network.rewards):
        assert set(again.declared_parents(name)) >= set(network.declared_arcs.get(name, ()))


FILES = ["garden.xdsl", "garden.net", "skeleton.xdsl", "plate.xdsl", "genie_one_off_cost.xdsl"]


@pytest.mark.parametrize("file", [*FILES, "temporal.oobn"])
def test_any_edits_are_saved_into_the_original(request, file):
    opened = read_network(
        request.getfixturevalue("cases" if file in FILES else "wild") / file
    ).network
    for seed in (*range(6), 112, 143):  # the last two leave a reward whose two trees agree
        network, rng = opened, random.Random(seed)
        for step in range(7):
            network = random_edit(network, rng, step)
        _, notes, again = saved(network)
        assert "file are left out" not in notes, seed
        assert_same_meaning(network, again)

"""Netica's, Hugin's and GeNIe's files are read and edited as their own tools mean them."""

import gzip
from dataclasses import replace
from xml.etree import ElementTree

import pytest

import engine
from engine import Leaf, split
from engine.formats import dump_network, parse_network, read_network

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


@pytest.mark.parametrize(
    ("levels", "entries", "chances"),
    [
        ("0, 0, 100, 1000", "0, 500", [0.9, 0, 0.1]),
        ("0, 5, 5, 1000", "5, 500", [0, 0.9, 0.1]),
        ("1000, 100, 0, 0", "0, 500", [0.1, 0, 0.9]),
        ("9, 9, 5, 0", "9, 7", [0.9, 0.1, 0]),
    ],
)
def test_two_equal_levels_make_a_point(cases, levels, entries, chances):
    text = (cases / "netica_point_functable.dne").read_text()
    network = parse_network(
        text.replace("0, 0, 100, 1000", levels).replace("0, 500", entries)
    ).network
    assert list(engine.solve(network, query="Loss").posterior) == pytest.approx(chances)


def test_an_undefined_utility_is_named(cases):
    notes = read_network(cases / "netica_undef_utility.dne").notes
    assert "Cost has undefined entries, which are taken as 0" in notes[0].cause


def test_a_backslash_is_unescaped_once(cases):
    network = engine.load(cases / "hugin_numbered.net")
    assert network.description == "C:\\new\\data"
    for kind in ("hugin", "bif", "xmlbif"):
        text, _ = dump_network(replace(network, original=None), kind)
        assert parse_network(text).network.description == "C:\\new\\data"


def test_unbbayess_old_format_is_named(cases):
    with pytest.raises(engine.TsarError, match="UnBBayes"):
        engine.load(cases / "unbbayes_old.xml")


def with_values(network, name, values, **trees):
    leaf = Leaf([1 / len(values)] * len(values))
    variables = {**network.variables, name: values}
    return replace(network, variables=variables, cpts={**network.cpts, name: leaf, **trees})


@pytest.mark.parametrize(
    ("values", "is_kept"),
    [
        (("state 0", "state 1"), False),
        (("state 1", "state 2"), False),
        (("state 0", "state 1", "state 2", "older"), False),
        (("state 2", "state 1", "state 0"), False),
        (("state 0", "adult", "state 2"), True),
    ],
)
def test_bounds_follow_the_values_or_are_listed(cases, values, is_kept):
    network = with_values(engine.load(cases / "genie_intervals.xdsl"), "Age", values)
    text, notes = dump_network(network, "xdsl")
    assert ("<intervals>0 18 65 120" in text) == is_kept and 'numsamples="1000"' in text
    assert any("bounds of numeric states (Age)" in note.cause for note in notes) != is_kept
    ids = [state.get("id") for state in ElementTree.fromstring(text).iter("state")]
    assert ids == [value.replace(" ", "_") for value in values]


@pytest.mark.parametrize(("values", "is_kept"), [("abc", False), ("ba", False), ("az", True)])
def test_costs_follow_the_values_or_are_listed(cases, values, is_kept):
    child = split("A", [Leaf((0.1 * at, 1 - 0.1 * at)) for at in range(len(values))])
    network = with_values(engine.load(cases / "genie_costs.xdsl"), "A", tuple(values), B=child)
    text, notes = dump_network(network, "xdsl")
    assert ("<cost>5 7</cost>" in text) == is_kept
    assert any("costs of observations (B)" in note.cause for note in notes) != is_kept


def test_new_elements_stand_in_the_order_of_genies_schema(cases):
    network = with_values(engine.load(cases / "genie_edit.xdsl"), "C", ("a", "b"))
    notes, of_values = dict.fromkeys("AB", "Noted"), {name: {"a": "First"} for name in "AB"}
    network = replace(network, description="All", notes=notes, value_notes=of_values)
    view = ElementTree.fromstring(dump_network(network, "xdsl")[0]).find("extensions/genie")
    assert [child.tag for child in view] == ["comment", "textbox", *["node"] * 3, "arccomment"]
    a, b, _ = ([child.tag for child in node][4:] for node in view.findall("node"))
    assert a == ["position", "comment", "state", "barchart"]
    assert b == ["position", "comment", "state", "defcomment"]


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
@pytest.mark.parametrize(("name", "kind"), [("garden.xdsl", "xdsl"), ("garden.net", "hugin")])
def test_an_edited_file_keeps_its_line_ends(cases, tmp_path, name, kind, pack):
    plain = (cases / name).read_bytes()
    saved = []
    for data in (plain, plain.replace(b"\n", b"\r\n")):
        network = with_values(parse_network(pack(data)).network, "New", ("a", "b"))
        engine.save(network, tmp_path / name)
        saved.append((tmp_path / name).read_bytes())
    assert b"\r" not in saved[0] and saved[1] == saved[0].replace(b"\n", b"\r\n")
    assert dump_network(parse_network(data).network, kind)[0].encode() == data

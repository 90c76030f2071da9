"""Whatever a file has is kept or named, and whatever a format cannot hold is listed beforehand."""

import copy
import re
from dataclasses import fields, replace
from xml.etree import ElementTree

import pyagrum
import pytest
from pgmpy.readwrite import BIFReader, NETReader, XMLBIFReader

from engine import Leaf, Network, split
from engine.errors import TsarError
from engine.formats import dump_network, left_out, parse_network, read_network, write_network
from tests.support.dialects import GENIE

KINDS = ["bif", "xmlbif", "hugin", "xdsl"]
NOTE = 'The node "A"; {a variable}, 5% x=1 \\n <b> & é 雨\nprobability table // no comment'
PLAIN = Network(
    {"Rain": ("yes", "no"), "Wet": ("yes", "no")},
    {"Rain": Leaf((0.3, 0.7)), "Wet": split("Rain", [Leaf((0.9, 0.1)), Leaf((0.2, 0.8))])},
    name="Lawn",
)
DIAGRAM = {"decisions": ("Wet",), "rewards": {"Joy": Leaf((1.0,))}, "sensors": ("Rain",)}
FEATURES = {
    "nothing": {},
    "title": {"name": "A wet lawn, é"},
    "texts": {"description": NOTE, "notes": {"Rain": NOTE}, "labels": {"Wet": 'Is it "wet" 雨'}},
    "value notes": {"value_notes": {"Rain": {"no": NOTE}}},
    "positions": {"positions": {"Rain": (10.0, 0.0), "Wet": (90.0, 70.0)}},
    "finding": {"saved_evidence": {"Wet": {0: "no"}}},
    "soft finding": {"saved_evidence": {"Wet": {0: (0.2, 0.7)}}},
    "sensors": {"sensors": ("Wet",)},
    "interest": {"interest": ("Rain",)},
    "policy": DIAGRAM,
    "open": {**DIAGRAM, "cpts": {**PLAIN.cpts, "Wet": Leaf((0.5, 0.5))}},
    "criteria": {"rewards": DIAGRAM["rewards"], "criteria": {"Joy": "mood"}},
    "discount": {"rewards": DIAGRAM["rewards"], "discount": 0.9, "horizon": 7},
}


def contents(network):
    skipped = ("original", "declared_arcs")
    return {f.name: getattr(network, f.name) for f in fields(network) if f.name not in skipped}


@pytest.mark.parametrize("kind", ["yaml", *KINDS])
@pytest.mark.parametrize("feature", FEATURES)
def test_something_is_listed_exactly_if_something_is_lost(feature, kind):
    network = replace(PLAIN, **FEATURES[feature])
    again = parse_network(dump_network(network, kind)[0]).network
    assert bool(left_out(network, kind)) == (contents(again) != contents(network))
    assert not left_out(network, kind) or feature not in ("title", "texts", "value notes")


@pytest.mark.parametrize("extension", ["bif", "bifxml", "net"])
def test_other_programs_open_a_file_that_has_notes(tmp_path, extension):
    described = FEATURES["texts"] | FEATURES["positions"] | FEATURES["value notes"]
    write_network(replace(PLAIN, **described), path := tmp_path / f"lawn.{extension}")
    assert pyagrum.loadBN(str(path)).cpt("Rain").tolist() == pytest.approx([0.3, 0.7])
    reader = {"bif": BIFReader, "bifxml": XMLBIFReader, "net": NETReader}[extension]
    assert set(reader(string=path.read_text("utf-8")).get_model().edges()) == {("Rain", "Wet")}


@pytest.mark.parametrize("kind", ["bif", "hugin", "xdsl"])
def test_a_name_that_cannot_be_held_stays_as_a_label(kind):
    network = Network({"雨 today": ("≥ 5", "low")}, {"雨 today": Leaf((0.3, 0.7))})
    again = parse_network(dump_network(network, kind)[0]).network
    [(name, (value, _))] = again.variables.items()
    assert again.labels == {name: "雨 today"} and again.value_notes == {name: {value: "≥ 5"}}


def test_comments_become_notes_and_a_case_becomes_findings(cases, wild):
    assert len(read_network(wild / "two_ships.xdsl").network.notes) == 27
    genie, hugin = read_network(cases / "garden.xdsl"), read_network(cases / "garden.net").network
    assert genie.network.notes == hugin.notes == {"Rain": "From the gauge."}
    assert hugin.description == "When to water.\nA first guess."
    assert hugin.value_notes == {"Rain": {"20": "A downpour."}}
    assert genie.network.saved_evidence == {"Cloud": {0: "yes"}}
    assert "saved findings: Cloud = yes" in genie.notes[-1].cause


def test_convert_prints_the_list(tsar, cases, tmp_path):
    code, *printed = tsar("convert", cases / "skeleton.xdsl", tmp_path / "out.net")
    [note] = left_out(read_network(cases / "skeleton.xdsl").network, "hugin")
    assert code == 0 and note.cause in " ".join("".join(printed).split())
    for part in ("submodels", "text boxes", "colours", "properties (source)", "(Drains)"):
        assert part in note.cause


def account(text):
    """All that a conversion to YAML keeps and says."""
    try:
        reading = parse_network(text)
    except TsarError:
        return None
    kept, notes = dump_network(reading.network)
    return kept, [note.cause for note in (*reading.notes, *notes)]


XML = ["garden.xdsl", "skeleton.xdsl", "plate.xdsl", "pinball.xdsl", "bunce_farm.xdsl"]
XML += ["two_ships.xdsl", "dog.bifxml"]
# The elements that a note names together with others.
WORDS = {
    **dict.fromkeys(("outline", "font", "interior"), "colours and fonts"),
    **dict.fromkeys(("barchart", "window", "plate", "position"), "sizes and bar charts"),
    "caption": "text boxes",
    "costs": "the costs of observations",
}


@pytest.mark.parametrize("file", XML)
def test_every_xml_element_is_kept_or_named(cases, wild, corpus, file):
    """Without any one kind of element, the YAML or the notes must differ."""
    path = next(folder / file for folder in (cases, wild, corpus) if (folder / file).exists())
    root = ElementTree.fromstring(path.read_bytes())
    whole = account(ElementTree.tostring(root, encoding="unicode"))
    named = " ".join(whole[1])
    for tag in {element.tag for element in root.iter()} - {root.tag}:
        if WORDS.get(tag, "\n") in named:
            continue
        without = copy.deepcopy(root)
        for parent in list(without.iter()):
            parent[:] = [child for child in parent if child.tag != tag]
        assert account(ElementTree.tostring(without, encoding="unicode")) != whole, tag


@pytest.mark.parametrize("kind", ["xdsl", "xmlbif"])
def test_an_unknown_element_or_attribute_is_named_wherever_it_stands(kind):
    network = replace(parse_network(GENIE).network, original=None, description="A note.")
    root = ElementTree.fromstring(dump_network(network, kind)[0].encode())
    for index in {element.tag: index for index, element in enumerate(root.iter())}.values():
        for what in ("element", "attribute"):
            changed = copy.deepcopy(root)
            element = list(changed.iter())[index]
            if what == "element":
                ElementTree.SubElement(element, "odd")
            else:
                element.set("odd", "1")
            found = account(ElementTree.tostring(changed, encoding="unicode"))
            said = "" if found is None else " ".join(found[1]).lower()
            assert found is None or re.search("odd|colours|sizes", said), (element.tag, what)


@pytest.mark.parametrize("kind", ["hugin", "bif"])
def test_an_unknown_property_is_named_wherever_it_stands(kind):
    text = dump_network(PLAIN, kind)[0]
    line = 'odd = "1";\n}' if kind == "hugin" else "property odd = 1;\n}"
    for end in re.finditer(r"^}", text, re.MULTILINE):
        _, notes = account(text[: end.start()] + line + text[end.end() :])
        assert re.search("odd|properties of tables", " ".join(notes))


def test_what_only_a_hugin_file_has_is_named(cases):
    [note] = left_out(read_network(cases / "garden.net").network, "yaml")
    for part in (
        "settings",
        "season and source",
        "expressions",
        "experience",
        "states",
        "comments",
    ):
        assert part in note.cause

import gzip
import os

import pytest
from hypothesis import given
from hypothesis import strategies as st

import engine
import sample_networks
from engine import Leaf, Network, TsarError, split
from engine.formats import dump_network, parse_network, read_network
from tests.support.networks import awkward_network, random_network, sample

TEXT = """format: 1
name: Café
variables:
  Rain: [none, light, heavy]
  Umbrella: [yes, no]
sensors: [Umbrella]
initial:
  Rain: [0.6, 0.3, 0.1]
cpts:
  Rain:
    Rain':
      none: [0.8, 0.15, 0.05]
      else: [0.3, 0.5, 0.2]
  Umbrella:
    Rain:
      none: [0.1, 0.9]
      else: [0.9, 0.1]
"""


def reread(network):
    return parse_network(dump_network(network)[0].encode()).network


def test_format_1_is_read_and_written_as_specified():
    network = parse_network(TEXT).network
    assert network.variables["Umbrella"] == ("yes", "no") and network.dynamic
    assert network.cpts["Rain"] == ("Rain'", ((0.8, 0.15, 0.05), (0.3, 0.5, 0.2)), (0, 1, 1))
    assert dump_network(network)[0] == TEXT


@given(st.integers(0, 10_000), st.booleans())
def test_saving_then_loading_gives_an_equal_network(seed, dynamic):
    network = random_network(seed, dynamic=dynamic, sensors=2, most_values=4)
    for each in (network, engine.integrate(network, simplify=True).network):
        assert reread(each) == each


TRICKY = st.sampled_from(
    ["else", "Else", "null", "~", "1", "1.0", "on", "A'", "*a", "a: b", " x ", "#"]
)
NAMES = TRICKY | st.text(
    st.characters(exclude_categories=["C", "Zl", "Zp"]), min_size=1, max_size=200
).filter(str.strip)


@given(st.lists(NAMES, min_size=4, max_size=4, unique=True), st.text())
def test_any_name_survives_saving(names, description):
    shared = Leaf((0.25,) * 4)
    tree = split(names[0], [Leaf((1, 0, 0, 0)), shared])._replace(route=(0, 1, 0, 1))
    cpts = {names[0]: shared, names[1]: tree}
    network = Network(dict.fromkeys(cpts, names), cpts, description=description)
    assert reread(network) == network


def test_the_samples_and_awkward_names_survive_saving():
    for network in (*map(sample, sample_networks.NAMES), awkward_network()):
        assert reread(network) == network and network.description


@pytest.mark.parametrize(
    "data",
    [
        *(TEXT.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252")),
        TEXT.replace("\n", "\r\n"),
        TEXT.replace("\n", "  \r\r\n\n"),
        TEXT.replace("  ", "\t"),
        TEXT.replace("none:", "NONE :").replace("Rain':", "rain’:").replace("cpts", "CPTs"),
        TEXT.replace("name: ", "name:\xa0"),
        gzip.compress(TEXT.encode()),
    ],
    ids=range(11),
)
def test_a_file_as_people_save_it(data):
    assert parse_network(data, "wrong.bif").network == parse_network(TEXT).network


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (
            "[0.1, 0.9]",
            "[0.1, 0.5]",
            "line 16: In the tree of Umbrella, where Rain = none: .* 0.6,",
        ),
        ("      else: [0.9, 0.1]\n", "", "line 15: .* no branch for light, heavy"),
        ("    Rain:\n", "    Rian:\n", "line 15: Unknown variable Rian .* Did you mean Rain"),
        ("none: [0.1", "nine: [0.1", "line 16: Rain has no value nine"),
        ("Rain':\n      none", "Umbrella:\n      yes", "line 1[15]: .* cycle: .*Umbrella -> Rain"),
        ("else: [0.9", "none: [0.9", "line 17: The branch none stands twice"),
        ("format: 1", "format: 5", "line 1: .* format 5"),
        ("sensors", "sensor", "line 6: Unknown section sensor. Did you mean sensors"),
        ("[0.1, 0.9]", "[0.1, 0.9", "line 16: This is not valid YAML"),
        ("[0.1, 0.9]", "[0.1, nan]", "line 16: .* 'nan' is not a number"),
    ],
)
def test_errors_name_the_file_the_line_and_the_cause(old, new, message):
    with pytest.raises(TsarError, match=f"net.yaml, {message}"):
        parse_network(TEXT.replace(old, new), "net.yaml")


def test_all_errors_are_listed_at_once():
    text = TEXT.replace("0.6, 0.3", "0.6").replace("[Umbrella]", "[U]").replace("0.9, 0.1", "2, 1")
    with pytest.raises(TsarError) as caught:
        parse_network(text)
    assert [problem.line for problem in caught.value.problems] == [6, 8, 17]


def test_the_two_tolerances():
    exact = parse_network(TEXT.replace("0.1, 0.9", "0.1, 0.900005"))
    assert exact.network.cpts["Umbrella"].branches[0] == (0.1, 0.900005) and not exact.notes
    near = parse_network(TEXT.replace("0.1, 0.9", "0.1, 0.88"))
    assert near.network.cpts["Umbrella"].branches[0] == pytest.approx((0.1 / 0.98, 0.88 / 0.98))
    assert [(note.kind, note.line) for note in near.notes] == [("rescaled", 16)]


def test_a_failed_write_leaves_the_old_file_whole(tmp_path, monkeypatch, paper):
    path = tmp_path / "net.yaml"
    path.write_text(TEXT, "utf-8")

    def full(descriptor):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(TsarError, match="No space left"):
        engine.save(paper, path)
    assert read_network(path).network.name == "Café" and list(tmp_path.iterdir()) == [path]


def test_a_file_too_large_to_open_again_is_not_written(tmp_path, monkeypatch, paper):
    monkeypatch.setattr("engine.limits.MAX_FILE_ITEMS", 100)
    with pytest.raises(TsarError, match="too large to open again"):
        engine.save(paper, tmp_path / "net.yaml")
    assert not list(tmp_path.iterdir())


def test_a_tree_at_the_depth_limit_is_saved_and_reversed():
    names, tree = [f"V{i}" for i in range(128)], Leaf((0.5, 0.5))
    for index, name in enumerate(names):
        tree = split(name, [tree, Leaf((index / 200, 1 - index / 200))])
    cpts = dict.fromkeys(names, Leaf((0.5, 0.5))) | {"X": tree}
    network = Network(dict.fromkeys(cpts, ("a", "b")), cpts)
    assert reread(network) == network
    assert engine.reverse(network, "V0", "X", simplify=True, record=True).child_cpt.leaves == 128

"""BIF, XMLBIF, Hugin and GeNIe, against pyAgrum and pgmpy."""

import numpy as np
import pyagrum
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import engine
from engine import Leaf, Network, TsarError, split
from engine.formats import dump_network, parse_network, read_network, write_network
from engine.inspection.comparison import compare
from tests.support.networks import (
    AWKWARD_NAMES,
    agrum_table,
    brute_joint,
    brute_table,
    random_network,
)

BIFS = ["alarm", "andes", "asia", "hailfinder", "hepar2", "insurance", "water", "win95pts"]
STATIC = [f"{name}.bif" for name in BIFS] + [
    "alarm.bifxml",
    "dog.bifxml",
    "alarm.net",
    "benefits.xdsl",
]
WRITTEN = ["bif", "bifxml", "net", "xdsl"]


def assert_equals_agrum(network, path):
    model = pyagrum.loadBN(str(path))
    # By position, since pyAgrum names a GeNIe node by its caption and not its id.
    ours_for = {model.variable(i).name(): name for i, name in enumerate(network.variables)}
    assert len(model.names()) == len(ours_for)
    captions = network.labels if path.suffix == ".xdsl" else {}
    assert list(ours_for) == [captions.get(name, name) for name in network.variables]
    for node in model.nodes():
        cpt = model.cpt(node)
        name, *parents = map(ours_for.get, cpt.names)
        assert tuple(model.variable(node).labels()) == network.values(name)
        # pyAgrum takes a GeNIe file's parents in the wrong order; pgmpy checks the right one.
        ours = brute_table(network, name, parents if path.suffix == ".xdsl" else parents[::-1])
        assert np.allclose(ours.ravel(), cpt.toarray().ravel(), 0, 1e-6)


def assert_equals_pgmpy(network, path):
    from pgmpy.readwrite import BIFReader, XDSLReader

    reader = XDSLReader if path.suffix == ".xdsl" else BIFReader
    for cpd in reader(str(path)).get_model().cpds:
        assert tuple(cpd.state_names[cpd.variable]) == network.values(cpd.variable)
        ours = brute_table(network, cpd.variable, cpd.variables[1:])
        assert np.array_equal(ours, np.moveaxis(cpd.values, 0, -1))


def assert_same_tables(one, other):
    """Names may have been mapped, but every variable and value keeps its position."""
    names = dict(zip(one.variables, other.variables, strict=True))
    for name, twin in names.items():
        parents = one.parents(name)
        assert np.array_equal(
            brute_table(one, name, parents), brute_table(other, twin, [names[p] for p in parents])
        )


@pytest.mark.parametrize("name", STATIC)
def test_public_files_equal_pyagrums_reading(corpus, name):
    assert_equals_agrum(read_network(corpus / name).network, corpus / name)


@pytest.mark.parametrize("name", ["child.bif", "benefits.xdsl"])
def test_what_pyagrum_refuses_or_misreads_equals_pgmpys_reading(corpus, name):
    assert_equals_pgmpy(engine.load(corpus / name), corpus / name)


def test_genie_files_have_the_first_parent_slowest_unless_agrum_wrote_them(tmp_path):
    states = '<state id="a"/><state id="b"/>'
    roots = "".join(f'<cpt id="{n}">{states}<probabilities>1 0</probabilities></cpt>' for n in "AB")
    table = "<parents>A B</parents><probabilities>1 0 1 0 0 1 0 1</probabilities>"
    text = f'<smile><nodes>{roots}<cpt id="C">{states}{table}</cpt></nodes></smile>'
    assert parse_network(text).network.parents("C") == ("A",)
    network = random_network(4)
    pyagrum.saveBN(engine.to_pyagrum(network), str(tmp_path / "n.xdsl"))
    again = read_network(tmp_path / "n.xdsl").network
    assert np.allclose(
        brute_joint(Network(network.variables, again.cpts)), brute_joint(network), 0, 1e-5
    )


@pytest.mark.parametrize("extension", ["yaml", *WRITTEN])
@pytest.mark.parametrize("name", [*STATIC, "child.bif"])
def test_public_files_survive_each_written_format(corpus, tmp_path, name, extension):
    network, path = read_network(corpus / name).network, tmp_path / f"out.{extension}"
    notes = write_network(network, path)
    again = read_network(path).network
    assert notes or dict(again.variables) == dict(network.variables)
    if extension == "xdsl":  # which puts parents first
        network = Network({n: network.variables[n] for n in network.order}, network.cpts)
    assert_same_tables(network, again)
    if extension != "yaml":
        assert_equals_agrum(again, path)
    if extension == "xdsl":
        assert_equals_pgmpy(again, path)


@pytest.mark.parametrize("extension", WRITTEN)
def test_awkward_names_are_mapped_with_a_note_and_never_collide(tmp_path, extension):
    names = [
        *AWKWARD_NAMES,
        "a b",
        "a_b",
        "湿度",
        "table",
        "default",
        "data",
        "1",
        "007",
        "1.5",
        "-2",
    ]
    names += [
        "é",
        "a%b",
        "x//y",
        "3_x",
        "1e5",
        "states",
        "type",
        "net",
        "a.b",
        "a-b",
        "_a",
        " pad ",
    ]
    size = len(names)
    leaves = [
        Leaf(np.roll(np.arange(1, size + 1) / (size * (size + 1) / 2), i)) for i in range(size)
    ]
    cpts = {name: split(names[i - 1], leaves) if i else leaves[0] for i, name in enumerate(names)}
    network, path = (
        Network(dict.fromkeys(names, names), cpts, name=names[1]),
        tmp_path / f"n.{extension}",
    )
    notes = " ".join(note.cause for note in write_network(network, path))
    again = read_network(path).network
    assert_same_tables(network, again)
    assert_equals_agrum(again, path)
    for old, new in zip(names, again.variables, strict=True):
        assert old == new or f"variable {old}, so it is written as {new}." in notes


BIF = """// a comment
NETWORK "two words" { property url = http://example.invalid/it's ; }
variable "light on" { type discrete[2] { "very much" "not" }; property "position = (1, 2)"; }
variable A { /* comment; { */ type discrete [ 3 ] { <5, Asy/Patch, very high }; }
variable B { type discrete [ 2 ] { b1, b2 }; }
probability ( A ) { table 0.2 0.3 .5; }
probability ( B | A ) { (very high) 1e-1, 0.9; default 0.4, 0.6; }
probability ( "light on" A B ) { table 0.1 0.2 0.3 0.4 0.5 0.6  0.9 0.8 0.7 0.6 0.5 0.4; }
"""


def test_the_corners_of_bif():
    network = parse_network(BIF).network
    assert network.name == "two words" and network.values("A") == ("<5", "Asy/Patch", "very high")
    assert brute_table(network, "B", ["A"])[:, 0].tolist() == [0.4, 0.4, 0.1]
    assert brute_table(network, "light on", "AB")[..., 0].tolist() == [
        [0.1, 0.2],
        [0.3, 0.4],
        [0.5, 0.6],
    ]


def test_a_bif_table_is_ordered_as_pgmpy_orders_it():
    from pgmpy.readwrite import BIFReader

    text = "network n {\n}\n"
    text += "".join(f"variable {n} {{\n type discrete [ 2 ] {{ x, y }};\n}}\n" for n in "ABC")
    text += "".join(f"probability ( {n} ) {{\n table 0.5, 0.5;\n}}\n" for n in "AB")
    text += "probability ( C | A, B ) {\n table 0.1, 0.2, 0.3, 0.4, 0.9, 0.8, 0.7, 0.6;\n}\n"
    theirs = BIFReader(string=text).get_model().get_cpds("C").values
    assert np.array_equal(
        brute_table(parse_network(text).network, "C", "AB"), np.moveaxis(theirs, 0, -1)
    )


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("default 0.4, 0.6;", "", "line 7: The table of B has no row for A = <5, nor for 1 more"),
        (
            "(very high)",
            "(very hihg)",
            "line 7: A has no value very hihg .* Did you mean very high",
        ),
        ("0.2 0.3 .5", "0.2 0.3", "line 6: The table of A has 2 numbers here, where it needs 3"),
        ("1e-1, 0.9", "0.5, 0.9", "line 7: In the tree of B, where A = very high: .* sums to 1.4"),
        ("[ 2 ] { b1", "[ 3 ] { b1", "line 5: B declares 3 values, but lists 2"),
        ("0.3 .5;", "0.3 .5", "line 6: Expected a number or ';', but found '}'"),
    ],
)
def test_bif_errors(old, new, message):
    with pytest.raises(TsarError, match=message):
        parse_network(BIF.replace(old, new))


@pytest.mark.parametrize(
    ("text", "kinds"),
    [
        ("variable D { type continuous; } variable U { type utility; }", ["continuous", "utility"]),
        (
            "continuous node D {} function U {} potential (D) { data = normal(0, 1); }",
            ["continuous", "function"],
        ),
        (
            '<BIF><NETWORK><VARIABLE TYPE="continuous"><NAME>D</NAME></VARIABLE>'
            '<VARIABLE TYPE="function"><NAME>U</NAME></VARIABLE></NETWORK></BIF>',
            ["continuous", "function"],
        ),
        (
            '<smile><nodes><equation id="D"/><noisyadder id="U"/></nodes></smile>',
            ["continuous", "noisy-adder"],
        ),
    ],
)
def test_unsupported_nodes_are_all_named(text, kinds):
    with pytest.raises(TsarError, match=f"D is a {kinds[0]}.*\n.*U is a {kinds[1]} node"):
        parse_network(text)


def test_a_deterministic_genie_node():
    text = """<smile><nodes>
    <cpt id="A"><state id="a"/><state id="b"/><probabilities>0.5 0.5</probabilities></cpt>
    <deterministic id="N"><state id="x"/><state id="y"/><parents>A</parents>
    <resultingstates>y x</resultingstates></deterministic></nodes></smile>"""
    assert parse_network(text).network.cpts["N"].branches == ((0, 1), (1, 0))


@pytest.mark.parametrize("kind", ["yaml", "bif", "xmlbif", "hugin", "xdsl"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_the_content_tells_the_format(kind, encoding):
    network = random_network(1)
    reading = parse_network(dump_network(network, kind)[0].encode(encoding), "misnamed.dat")
    assert reading.format == kind
    assert_same_tables(network, reading.network)


def test_gzipped_files_are_written_and_read(tmp_path, paper):
    engine.save(paper, tmp_path / "p.yaml.gz")
    assert (tmp_path / "p.yaml.gz").read_bytes()[:2] == b"\x1f\x8b"
    assert engine.load(tmp_path / "p.yaml.gz") == paper


@pytest.mark.parametrize(("first", "later"), [("0", "t"), ("_0", "_1"), ("[0]", "[1]")])
def test_two_slices_are_offered_and_never_assumed(first, later):
    text = f"""format: 1
variables: {{"X{first}": [a, b], "X{later}": [a, b]}}
cpts: {{"X{first}": [0.1, 0.9], "X{later}": {{"X{first}": {{a: [1, 0], b: [0.3, 0.7]}}}}}}"""
    offered = parse_network(text)
    assert not offered.network.dynamic and "`dynamic`" in str(offered.notes[0])
    network = parse_network(text, dynamic=True).network
    assert network.parents("X") == ("X'",) and network.initial == {"X": (0.1, 0.9)}


def test_a_network_without_two_slices_cannot_open_as_dynamic():
    with pytest.raises(TsarError, match="not a two-slice network"):
        parse_network(BIF, dynamic=True)


@pytest.mark.parametrize("extension", ["bif", "bifxml", "net"])
def test_pyagrum_unrolls_an_exported_dynamic_network(tmp_path, paper, extension):
    from pyagrum.lib.dynamicBN import unroll2TBN

    path = tmp_path / f"paper.{extension}"
    write_network(paper, path)
    inference = pyagrum.LazyPropagation(unroll2TBN(pyagrum.loadBN(str(path)), 4))
    inference.setEvidence({"O0": "true", "O2": "false"})
    ours = engine.exact(paper, {"O": ["true", None, "false"]}, slices=4).estimates["A"].iloc[3]
    assert np.allclose(ours, inference.posterior("A3").tolist(), 0, 1e-6)
    assert compare(paper, engine.load(path, dynamic=True)).same_joint


@pytest.mark.parametrize("library", ["pyagrum", "pgmpy"])
@settings(max_examples=15)
@given(seed=st.integers(0, 1000), dynamic=st.booleans())
def test_objects_of_other_libraries(library, seed, dynamic):
    network = random_network(seed, 3 if dynamic else 5, dynamic=dynamic)
    model = getattr(engine, f"to_{library}")(network)
    again = getattr(engine, f"from_{library}")(model, dynamic=dynamic)
    assert np.array_equal(brute_joint(again), brute_joint(network))
    if not dynamic:
        parents = network.parents("V4")
        theirs = (
            agrum_table(model, "V4", parents)
            if library == "pyagrum"
            else np.moveaxis(model.get_cpds("V4").values, 0, -1)
        )
        assert np.array_equal(theirs, brute_table(network, "V4", parents))

"""The kinds of node that BIF, XMLBIF, Hugin and GeNIe files hold, and the files that we refuse."""

import itertools
from dataclasses import replace

import numpy as np
import pyagrum.influence_diagram as diagrams
import pytest

import engine
from engine import TsarError
from engine.formats import dump_network, parse_network, read_network, write_network
from tests.support.dialects import GENIE, HUGIN, SAMPLES
from tests.support.networks import brute_joint, brute_table, lookup
from tests.support.planning import MACHINE, random_problem


def causes(notes):
    return "\n".join(note.cause for note in notes)


def total_rewards(network):
    """The sum of the rewards in every state, with the variables in alphabetical order."""
    names = sorted(network.variables)
    states = itertools.product(*(range(len(network.values(name))) for name in names))
    states = [dict(zip(names, state, strict=True)) for state in states]
    return [sum(lookup(tree, state)[0] for tree in network.rewards.values()) for state in states]


@pytest.mark.parametrize("header", ['<?xml version="1.0"?>', '<?XML VERSION="1.0"?>'])
def test_xmlbif_02_has_the_variables_own_value_slowest(cases, header):
    text = (cases / "version_02.xml").read_text().replace('<?xml version="1.0"?>', header)
    reading = parse_network(text)
    assert brute_table(reading.network, "C", "AB")[..., 0].tolist() == [[0.9, 0.1], [0.3, 0.7]]
    assert "XMLBIF 0.2" in causes(reading.notes)


def test_xmlbif_02_with_rows_or_in_the_later_order(cases):
    text = (cases / "version_02.xml").read_text()
    table = "<TABLE>0.9 0.1 0.3 0.7 0.1 0.9 0.7 0.3</TABLE>"
    later_order = "<TABLE>0.9 0.1 0.2 0.8 0.2 0.8 0.2 0.8</TABLE>"
    rows = "<DEFAULT><TABLE>0.2 0.8</TABLE></DEFAULT>"
    rows += "<ENTRY><VALUE>t</VALUE><VALUE>t</VALUE><TABLE>0.9 0.1</TABLE></ENTRY>"
    for other in (later_order, rows):
        network = parse_network(text.replace(table, other)).network
        assert brute_table(network, "C", "AB")[..., 0].tolist() == [[0.9, 0.2], [0.2, 0.2]]


def test_a_malformed_comment_is_passed_over_with_a_note(cases):
    reading = read_network(cases / "bad_comment.bifxml")
    assert reading.network.cpts["A"] == (0.579472, 0.420528)
    assert [note.line for note in reading.notes if "pyAgrum" in note.cause] == [13]
    text = (cases / "bad_comment.bifxml").read_text().replace("</FOR>", "</FO>")
    with pytest.raises(TsarError, match="line 29: The XML is not well formed"):
        parse_network(text)


@pytest.mark.parametrize("kind", ["yaml", "bif", "xmlbif", "hugin", "xdsl"])
def test_a_rounding_error_below_zero_is_zero(kind):
    network = engine.Network({"A": ("a", "b")}, {"A": engine.Leaf((0.25, 0.75))})
    text = dump_network(network, kind)[0].replace("0.75", "1.0")
    reading = parse_network(text.replace("0.25", "-1.0e-7"))
    assert reading.network.cpts["A"] == (0, 1) and "rounding error" in causes(reading.notes)
    with pytest.raises(TsarError, match="not a probability"):
        parse_network(text.replace("0.25", "-0.01"))


def test_hugins_counts_subtypes_missing_tables_and_names():
    reading = parse_network(HUGIN)
    network = reading.network
    assert network.variables == {
        "Damp": ("false", "true"),
        "Rot(a,b)": ("0", "2.5"),
        "Depth": ("[0;1[", "[1;2]"),
        "Paint": ("yes", "no"),
    }
    assert network.cpts["Damp"] == (0.75, 0.25) and network.cpts["Depth"] == (0.5, 0.5)
    assert brute_table(network, "Paint", ["Damp"]).tolist() == [[0, 1], [1, 0]]
    assert network.decisions == ("Paint",) and network.rewards["Spare"] == (0,)
    assert lookup(network.rewards["Bill"], {"Paint": 0, "Rot(a,b)": 1}) == (-25,)
    assert network.sensors == ("Damp",)
    assert network.labels == {"Damp": "Is it damp?"}
    assert network.positions == {"Damp": (10, 0), "Rot(a,b)": (10, 180)}
    for said in ("Damp holds counts", "Depth has no table, so it is uniform", "Spare has no table"):
        assert said in causes(reading.notes)


def test_an_interval_node_is_named_by_its_bounds(cases):
    network = engine.load(cases / "interval.net")
    assert network.variables == {"A": ("0 to 1", "1 to infinity")}
    assert network.cpts["A"] == (0.3, 0.7)


def test_a_noisy_max_node(cases):
    network = engine.load(cases / "noisy_max.xdsl")
    leak = lookup(network.cpts["Leak"], {"Frost": 0, "Joint": 1})
    assert leak == pytest.approx((0.28, 0.5775, 0.1425), abs=1e-12)


def test_genies_strengths_list_a_parents_values_from_the_strongest():
    # Wind = c tears with 0.9 and a with 0.4. Sail = a tears with 0.5, and the leak is 0.1.
    whole = 0.9 * np.outer([0.6, 1, 0.1], [0.5, 1])
    table = brute_table(parse_network(GENIE).network, "Tear", ["Wind", "Sail"])
    assert np.allclose(table[..., 1], whole, 0, 1e-12)


def test_a_rounding_error_among_noisy_parameters():
    network = parse_network(GENIE.replace("0 1 0.1 0.9", "0 1 -1e-17 1")).network
    assert lookup(network.cpts["Tear"], {"Wind": 1, "Sail": 1}) == (0, 1)


def test_genies_decisions_utilities_and_drawing():
    reading = parse_network(GENIE)
    network = reading.network
    assert network.decisions == ("Sail",) and network.cpts["Sail"] == (0.5, 0.5)
    assert {name: tree.branches for name, tree in network.rewards.items()} == {
        "Fun": ((10,), (1,)),
        "Bill": ((-14,), (0,)),
    }
    assert network.sensors == ("Wind",)
    assert "no policy for Sail" in causes(reading.notes) and "test Wind" in causes(reading.notes)
    assert network.labels == {"Wind": "Wind force"}
    assert network.positions == {"Wind": (50, 20), "Sail": (250, 20)}


def test_an_influence_diagram_goes_to_and_from_pyagrum(tmp_path):
    theirs = diagrams.fastID("A[3]->*D->$U<-A->B->U")
    theirs.saveBIFXML(str(tmp_path / "theirs.bifxml"))
    network = read_network(tmp_path / "theirs.bifxml").network
    write_network(network, tmp_path / "ours.bifxml")
    again = diagrams.loadID(str(tmp_path / "ours.bifxml"))
    assert network.decisions == ("D",) and again.isDecisionNode("D")
    with pytest.warns(UserWarning, match="policy for D"):
        direct = engine.from_pyagrum(theirs)
    assert total_rewards(direct) == pytest.approx(total_rewards(network), abs=1e-3)
    for state in itertools.product(range(3), range(2), range(2)):
        state = dict(zip("ABD", state, strict=True))
        for model in (theirs, again):
            utility = model.utility("U")[{**state, "U": 0}]
            assert lookup(network.rewards["U"], state)[0] == pytest.approx(utility, abs=1e-3)


@pytest.mark.parametrize("kind", ["xmlbif", "hugin", "xdsl"])
@pytest.mark.parametrize("seed", range(5))
def test_decisions_and_rewards_survive_the_formats_that_have_them(kind, seed):
    network = random_problem(seed, dynamic=False)
    text, notes = dump_network(network, kind)
    again = parse_network(text).network
    assert set(again.decisions) == set(network.decisions)
    assert total_rewards(again) == total_rewards(network)
    if kind == "hugin":
        assert np.array_equal(brute_joint(again), brute_joint(network))
    else:
        assert "no place for a policy" in causes(notes)


@pytest.mark.parametrize("kind", ["bif", "xmlbif", "hugin", "xdsl"])
@pytest.mark.parametrize("temporal", [False, True])
def test_what_a_format_cannot_hold_is_named(kind, temporal):
    network = replace(parse_network(MACHINE).network, observed_from=1)
    if temporal and kind in ("bif", "xmlbif"):
        with pytest.raises(TsarError, match="no form of its own"):
            dump_network(network, kind, temporal)
        return
    text, notes = dump_network(network, kind, temporal)
    for said in ("policy: Work", "rewards Output and Bill", "discount of 0.95", "of 40", "slice 1"):
        assert said in causes(notes)
    assert np.array_equal(
        brute_joint(parse_network(text, dynamic=True).network), brute_joint(network)
    )


@pytest.mark.parametrize("convert", [engine.to_pyagrum, engine.to_pgmpy])
def test_objects_warn_of_decisions_and_rewards(convert):
    with pytest.warns(UserWarning) as caught:
        convert(parse_network(MACHINE).network)
    said = " ".join(str(warning.message) for warning in caught)
    assert "policy: Work" in said and "rewards Output and Bill" in said


@pytest.mark.parametrize("kind", ["yaml", "hugin", "xdsl"])
def test_labels_and_positions_survive_saving(kind):
    network = parse_network(GENIE).network
    names = [*network.variables, *network.rewards]
    positions = {name: (40.0 * index, 90.0 * (index % 2)) for index, name in enumerate(names)}
    again = parse_network(dump_network(replace(network, positions=positions), kind)[0]).network
    assert again.positions == positions and again.labels == network.labels
    assert not parse_network(
        dump_network(replace(network, positions={}), kind)[0]
    ).network.positions


@pytest.mark.parametrize("name", SAMPLES)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_the_content_tells_each_format_however_it_was_saved(name, encoding):
    saved = SAMPLES[name].replace("\n", "\r\n").encode(encoding)
    assert (
        parse_network(saved, "misnamed.txt").network == parse_network(SAMPLES[name], name).network
    )


@pytest.mark.parametrize(
    ("name", "data", "message"),
    [
        ("a", "net Old\n{\n HEADER = { ID = Old; };\n};", "old .dsl format. Save it .* as .xdsl"),
        ("a.uai", "MARKOV\n2\n2 2\n1\n2 0 1\n4 1 2 3 4", "a Markov network"),
        ("a", '<ProbModelXML><ProbNet type="MarkovNetwork"/></ProbModelXML>', "a Markov network"),
        ("a", 'bnet "x" {\nnode A(finite-states) { }\n}', "Elvira's format. Open it in OpenMarkov"),
        ("a.xml", "<ANALYSISNOTEBOOK></ANALYSISNOTEBOOK>", "MSBNx's XML format. .* as .dsc"),
        ("a.neta", b"\x01\x02\x00\x03", "Netica's binary format. Save it from Netica as .dne"),
        ("a", "discount: 0.95\nvalues: reward\nstates: 2", "flat POMDP"),
        ("a.txt", "domain lift {\n}", "an RDDL model"),
        ("a.txt", "Dear reader", "not a network in a known format. The formats are YAML"),
        ("a", "class A { }\nclass B { }", "several classes. In Hugin, save the runtime domain"),
        ("a", "continuous node G { }", "G is a continuous node. .* discretise it"),
        ("a", 'node A { states = ("a"); } potential (A) { model_data = (1); }', "Expressions"),
    ],
)
def test_other_files_are_refused_by_their_kind(name, data, message):
    with pytest.raises(TsarError, match=message):
        parse_network(data, name)

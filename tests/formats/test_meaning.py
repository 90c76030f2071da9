"""A file keeps its meaning: its arcs, what is known when, and when each reward is earned."""

import random
from dataclasses import replace

import pyagrum
import pytest

import engine
from engine import Leaf, Network, split
from engine.editing.section_edits import set_timing
from engine.errors import TsarError
from engine.formats import dump_network, left_out, parse_network, read_network
from engine.policies import known_at, with_policy
from engine.solving.no_forgetting import memory_in
from engine.trees import tested as parents_tested
from engine.words import some
from tests.support.planning import random_problem
from tests.support.values import agrum_best_value, expected_total

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
KINDS = ["yaml", "xmlbif", "hugin", "xdsl"]
COIN, STAY = Leaf((0.5, 0.5)), [Leaf((0.9, 0.1)), Leaf((0.0, 1.0))]


def through(network, kind, temporal=False):
    text, _ = dump_network(replace(network, original=None), kind, temporal)
    return parse_network(text, dynamic=network.dynamic).network


def remembered(network):
    """All that each decision knows, in slice 0 and later."""
    slices = range(1 + network.dynamic)
    return [{d: set(known) for d, known in memory_in(network, t).knows.items()} for t in slices]


def arcs_of(network):
    nodes = (*network.variables, *network.rewards)
    return {(parent, name) for name in nodes for parent in network.declared_parents(name)}


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(
    ("name", "best"),
    [
        ("drill.xdsl", 23.8),
        ("oil_wildcatter.net", 22.5),
        ("pinball.xdsl", 276.25),
        ("decide_test.pgmx", 9.3289),
        ("bunce_farm.xdsl", None),
        ("garden.xdsl", None),
    ],
)
def test_pyagrum_finds_the_same_best_value_after_a_trip(cases, wild, tmp_path, name, best, kind):
    """pyAgrum opens a diagram only from XMLBIF, so each trip ends with that."""
    network = read_network(cases / name if (cases / name).exists() else wild / name).network
    before = agrum_best_value(engine.to_pyagrum(network, diagram=True))
    assert before == pytest.approx(best or before, abs=1e-4)
    again = through(network, kind)
    sizes = [[len(known) for known in remembered(each)[0].values()] for each in (again, network)]
    assert sizes[0] == sizes[1]  # some names are mapped
    added = len(arcs_of(again)) - len(arcs_of(network))
    unwritten = sum(sizes[1]) - sum(len(known_at(network, name)) for name in network.decisions)
    assert added == (unwritten if kind == "hugin" else 0)  # Hugin remembers nothing
    engine.save(again, tmp_path / "after.bifxml")
    assert agrum_best_value(pyagrum.loadID(str(tmp_path / "after.bifxml"))) == pytest.approx(before)


@pytest.mark.parametrize("kind", [*KINDS, "bif"])
def test_a_draft_keeps_the_arcs_of_its_uniform_tables(cases, kind):
    network = through(read_network(cases / "skeleton.xdsl").network, kind)
    assert network.declared_parents("Crop") == ("Soil", "Drains") and not network.parents("Crop")


def test_objects_keep_declared_arcs(cases):
    network = engine.load(cases / "skeleton.xdsl")
    assert arcs_of(engine.from_pyagrum(engine.to_pyagrum(network))) == arcs_of(network)
    assert arcs_of(engine.from_pgmpy(engine.to_pgmpy(network))) == arcs_of(network)
    drill = engine.from_pyagrum(engine.to_pyagrum(engine.load(cases / "drill.xdsl"), diagram=True))
    assert known_at(drill, "Dig") == ("Survey", "Report")


@pytest.mark.parametrize("kind", KINDS[1:])
def test_what_the_sensors_imply_is_written_as_arcs(cases, kind):
    drill = replace(engine.load(cases / "drill.xdsl"), declared_arcs={})
    known = ("Survey", "Report") if kind == "hugin" else ("Report",)  # Hugin remembers nothing
    assert known_at(through(drill, kind), "Dig") == known


def test_an_unused_arc_that_closes_a_cycle_gives_way():
    node = '<cpt id="{}"><state id="a"/><state id="b"/><parents>{}</parents><probabilities>{}'
    nodes = [("A", "B", "0.5 0.5 0.5 0.5"), ("B", "A", "1 0 0 1")]
    body = "".join(node.format(*each) + "</probabilities></cpt>" for each in nodes)
    reading = parse_network(f"<smile><nodes>{body}</nodes></smile>")
    assert arcs_of(reading.network) == {("A", "B")} and "B -> A" in reading.notes[0].cause


FORMS = [("yaml", False), ("xdsl", True), ("hugin", True), *((kind, False) for kind in KINDS[1:])]


@pytest.mark.parametrize(("kind", "temporal"), FORMS)
def test_a_one_off_cost_is_chosen_and_paid_once(cases, kind, temporal):
    network = through(engine.load(cases / "genie_one_off_cost.xdsl"), kind, temporal)
    assert set(network.once) == {"Buy", "Price"}
    for policy, value in {"sturdy": 44, "cheap": 32.616, "random": 38.308}.items():
        assert expected_total(with_policy(network, policy)) == pytest.approx(value)


@pytest.mark.parametrize("name", ["genie_five_slices.xdsl", "genie_terminal_sum.xdsl"])
def test_a_plate_has_the_files_number_of_slices(cases, name):
    assert expected_total(engine.load(cases / name)) == pytest.approx(40.951)


def test_a_terminal_utility_counts_in_the_last_slice_only(cases):
    text = (cases / "genie_five_slices.xdsl").read_text()
    network = parse_network(text.replace('"Light" dynamic="plate"', '"Light" dynamic="terminal"'))
    assert expected_total(network.network) == pytest.approx(6.561)


def test_a_running_total_on_the_plate_is_the_sum_over_the_slices(cases):
    text = (cases / "genie_terminal_sum.xdsl").read_text().replace('"terminal"', '"plate"')
    later = '<mau id="Total" order="1"><parents>Total</parents><weights>1 1</weights></mau>'
    text = text.replace("</dynamic>", f"{later}</dynamic>")
    assert expected_total(parse_network(text).network) == pytest.approx(40.951)
    with pytest.raises(TsarError, match="not as a running total"):
        parse_network(text.replace("1 1</weights>", "1 0.5</weights>"))


def timed_problem(seed):
    rng, network = random.Random(seed), with_policy(random_problem(seed), "random")
    network = replace(network, horizon=3, initial_rewards={"R0": Leaf((rng.choice([0, 7.0]),))})
    for name, timings in (("R1", ("once", "terminal")), ("R2", ("once",))):
        if not any(map(network.is_previous, parents_tested(network.rewards[name]))):
            network = set_timing(network, name, rng.choice(timings))
    return set_timing(network, network.decisions[0], "once") if seed % 2 else network


@pytest.mark.parametrize(("kind", "temporal"), FORMS[1:])
@pytest.mark.parametrize("seed", range(6))
def test_every_form_keeps_the_value_or_names_the_reward_that_it_cannot(seed, kind, temporal):
    network = timed_problem(seed)
    again = through(network, kind, temporal)
    said = " ".join(note.cause for note in left_out(network, kind, temporal=temporal))
    if lost := [name for name in network.rewards if name not in again.rewards]:
        assert f"the rewards {some(lost)}" in said
        kept = {name: tree for name, tree in network.rewards.items() if name not in lost}
        network = replace(network, rewards=kept)
    if again.decisions:
        assert expected_total(again) == pytest.approx(expected_total(network))
        assert set(again.decisions) == set(network.decisions)
        for name in network.decisions:
            slices = zip(remembered(again), remembered(network), strict=True)
            assert all(one.get(name) == other.get(name) for one, other in slices) or name in said


def paired(slices, rewards, **more):
    cpts = {f"X_{t}": split(f"X_{t - 1}", STAY) if t else COIN for t in range(slices)}
    cpts |= more.pop("cpts", {})
    static = Network(dict.fromkeys(cpts, ("a", "b")), cpts, rewards=rewards, **more)
    return static, parse_network(dump_network(static)[0], dynamic=True).network


def pays(variable, amount):
    return split(variable, [Leaf((amount,)), Leaf((0.0,))])


@pytest.mark.parametrize(
    ("slices", "rewards"),
    [
        (2, {"U_1": pays("X_1", 5.0)}),
        (2, {"U_0": pays("X_0", 3.0), "U_1": pays("X_1", 5.0), "Fee": Leaf((-2.0,))}),
        (4, {f"U_{t}": pays(f"X_{t}", 5.0) for t in (1, 2, 3)}),
        (4, {"Start": pays("X_0", 3.0), "Scrap": pays("X_3", 9.0)}),
    ],
)
def test_a_file_paired_as_slices_earns_what_it_did_as_static(slices, rewards):
    static, dynamic = paired(slices, rewards)
    assert expected_total(dynamic, slices) == pytest.approx(expected_total(static))
    assert dynamic.horizon == (slices if slices > 2 else None)


def test_a_decision_in_no_slice_is_made_once_and_knows_the_start():
    arcs = {"Buy": ("X_0",)}
    _, dynamic = paired(3, {}, cpts={"Buy": COIN}, decisions=("Buy",), declared_arcs=arcs)
    assert dynamic.once == ("Buy",) and known_at(dynamic, "Buy") == ("X",)


def test_unused_arcs_go_through_folding_and_unfolding():
    network = Network(
        dict.fromkeys("AB", ("a", "b")),
        {"A": split("A'", STAY), "B": COIN},
        {"A": COIN},
        declared_arcs={"B": ("A", "B'")},
    )
    for kind, temporal in [*FORMS, ("bif", False)]:
        assert arcs_of(through(network, kind, temporal)) == arcs_of(network)

"""Format 3: declared arcs, what happens once, criteria, saved evidence and notes."""

import pickle
from dataclasses import fields, replace
from pathlib import Path

import pytest

import engine
from engine import Leaf, Network, TsarError, split
from engine.declared_arcs import dropped_arcs, information_arcs, keeping_arcs, unused_arcs
from engine.formats import dump_network, parse_network
from engine.formats.native.policy import parse_policy
from engine.formats.native.writer import write_policy
from engine.policies import blind_spots, known_at, policy_of, under, with_policy
from engine.policy_matching import matched_by_name
from engine.rewards import by_criterion, lacks_rates, rated, require_rates, rewards_in, with_rates
from explorer.cli.common import under_rates

CASES = Path(__file__).parents[1] / "cases"
LAMP = (CASES / "lamp.yaml").read_text("utf-8")
STATIC = """format: 3
variables: {A: [t, f], B: [t, f], C: [t, f], D: [go, stay]}
decisions: [D]
cpts: {A: [0.3, 0.7], B: {A: {t: [0.9, 0.1], f: [0.2, 0.8]}}, C: [0.5, 0.5], D: go}
"""


def read(text):
    return parse_network(text, "test.yaml").network


def everything(network):
    return {field.name: getattr(network, field.name) for field in fields(network)}


def test_every_section_is_read_and_written_again():
    lamp = read(LAMP)
    assert lamp.declared_parents("Lamp") == ("Lamp'", "Buy", "Wind")
    assert lamp.first_slice.declared_parents("Lamp") == ("Advice",)
    assert lamp.saved_evidence == {"Advice": {0: "good"}, "Lamp": {1: "lit", 2: (0.8, 0.1)}}
    assert lamp.notes["Price"] == "Paid once,\nin cash: #1."
    assert all(held for name, held in everything(lamp).items() if name.endswith(("arcs", "notes")))
    assert everything(read(dump_network(lamp)[0])) == everything(lamp)
    assert everything(pickle.loads(pickle.dumps(lamp))) == everything(lamp)


def test_arcs_that_the_trees_test_need_no_format_3():
    network = read(STATIC + "arcs: {B: [A]}")
    assert dump_network(network)[0].startswith("format: 2\n")


def test_a_decision_can_be_declared_to_know_nothing():
    seeing = read(STATIC + "sensors: [B]")
    blind = read(dump_network(replace(seeing, declared_arcs={"D": ()}))[0])
    assert (information_arcs(seeing), information_arcs(blind)) == ([("B", "D")], [])


@pytest.mark.parametrize(
    ("section", "message"),
    [
        ("arcs: {C: [Q]}", "Unknown variable Q among the parents of C"),
        ("arcs: {A: [B]}", "cycle: .* the arc from B to A"),
        ("arcs: {C: [C]}", "cycle: C -> C"),
        ("arcs: {C: [A']}", "static network has no previous slice"),
        ("initial_arcs: {C: [A]}", "static network has no `initial_arcs`"),
        ("once: [D]", "the network is static"),
        ("terminal: [A]", "is not a reward"),
        ("criteria: {A: cost}", "Unknown reward A"),
        ("rates: {cost: 2}", "criterion of no reward"),
        ("evidence: {A: maybe}", "A has no value maybe"),
        ("evidence: {A: [0, 0]}", "not all 0"),
        ("evidence: {A: {2: t}}", "only slice 0"),
        ("notes: {Z: hello}", "Unknown variable or reward Z"),
        ("value_notes: {A: {x: hello}}", "A has no value x"),
    ],
)
def test_a_fault_is_named_with_its_line(section, message):
    with pytest.raises(TsarError, match=f"line 5: .*{message}"):
        read(STATIC + section)


def test_an_older_format_has_no_such_section():
    with pytest.raises(TsarError, match=r"Format 2 has no section arcs. Write `format: 3`"):
        read(STATIC.replace("format: 3", "format: 2") + "arcs: {C: [A]}")


def test_a_copy_drops_what_no_longer_fits_and_a_new_fault_is_refused():
    lamp = read(LAMP)
    coin = replace(
        lamp, variables={"Wind": ("a", "b")}, cpts={"Wind": Leaf((0.5, 0.5))},
        initial=None, decisions=(), rewards={}, horizon=None, notes={},
    )  # fmt: skip
    assert dump_network(coin)[0].startswith("format: 1")
    with pytest.raises(TsarError, match="Did you mean Wind"):
        replace(lamp, declared_arcs={"Lamp": ("Wnd",)})


def test_a_reversal_drops_an_unused_arc_that_would_close_a_cycle():
    text = STATIC.replace("C: [0.5, 0.5], D: go", "C: [0.5, 0.5], D: stay")
    text = text.replace("B: {A: {t: [0.9, 0.1]", "B: {A: {t: {C: {t: [1, 0], f: [0, 1]}}")
    before = read(text + "arcs: {C: [A], D: [B]}")
    after = engine.reverse(before, "A", "B").network
    assert (unused_arcs(after), known_at(after, "D")) == ([], ("B",))
    assert dropped_arcs(before, after) == [
        "The unused arc from A to C would close a cycle, and was dropped."
    ]
    assert read(dump_network(after)[0]) == after


def test_an_arc_can_outlive_its_last_split():
    before = read(STATIC)
    after = replace(before, cpts={**before.cpts, "B": Leaf((0.5, 0.5))})
    assert unused_arcs(keeping_arcs(before, after)) == [("A", "B")]


@pytest.mark.parametrize("policy", ["random", "sturdy", "file", "shelf"])
def test_a_decision_that_is_made_once_is_made_once_under_every_policy(policy):
    lamp = read(LAMP)
    mixed = {"Buy": split("Advice", [Leaf((0.3, 0.7)), Leaf((0.6, 0.4))])}
    if policy == "file":
        network = parse_policy(lamp, write_policy(with_policy(lamp, mixed))).network
    else:
        network = under(lamp, mixed) if policy == "shelf" else with_policy(lamp, policy)
    plain = {"random": {"Buy": Leaf((0.5, 0.5))}, "sturdy": {"Buy": Leaf((0.0, 1.0))}}
    assert policy_of(network) == plain.get(policy, mixed)
    assert network.cpts["Buy"] == split("Buy'", [Leaf((1, 0)), Leaf((0, 1))])
    assert blind_spots(network) == ()


def test_a_policy_for_one_choice_cannot_look_back():
    with pytest.raises(
        TsarError, match="decided once, in slice 0, so its policy cannot test Lamp'"
    ):
        parse_policy(read(LAMP), "cpts: {Buy: {Lamp': {lit: cheap, dead: sturdy}}}")


def test_each_reward_is_earned_in_its_own_slices():
    lamp = read(LAMP)
    earned = [rewards_in(lamp, t, last=2) for t in range(3)]
    assert [list(each) for each in earned] == [["Price", "Light"], ["Light"], ["Light", "Resale"]]
    assert earned[0]["Light"] == Leaf((0.0,))
    assert earned[0]["Price"].branches == (Leaf((-1.0,)), Leaf((-6.0,)))


def test_criteria_are_added_only_at_rates():
    lamp = with_rates(read(LAMP), {})
    assert lacks_rates(lamp) and list(by_criterion(lamp)["light"].rewards) == ["Light"]
    with pytest.raises(TsarError, match=r"\(`rates`\), as in money=NUMBER,light=NUMBER"):
        require_rates(lamp)
    with pytest.raises(TsarError, match="no rate for light"):
        with_rates(lamp, {"money": 1})
    plain = rated(with_rates(lamp, {"Money": 2, "light": 3}))
    assert not plain.criteria and plain.rewards["Light"].branches[0] == Leaf((30.0,))


def test_a_policy_may_test_what_is_known_or_remembered():
    text = STATIC.replace("D: [go, stay]", "D: [go, stay], E: [go, stay]").replace("[D]", "[D, E]")
    network = read(text + "sensors: [B, C]\narcs: {D: [B], E: [D]}")

    def notes(tested):
        return blind_spots(with_policy(network, {"E": split(tested, [Leaf((1, 0)), Leaf((0, 1))])}))

    assert notes("B") == notes("D") == ()
    assert "tests C, which no arc into that decision shows" in notes("C")[0]


def test_two_decisions_with_no_arcs_never_know_each_others_effects():
    sure = [Leaf((1, 0)), Leaf((0, 1))]
    cpts = {"D": sure[0], "E": sure[0], "X": split("D", sure), "Y": split("E", sure)}
    network = Network(
        dict.fromkeys(cpts, ("t", "f")), cpts, sensors=("X", "Y"), decisions=("D", "E")
    )
    assert information_arcs(network) == [("X", "E")]


def test_a_policy_file_is_matched_to_actions_by_name():
    network = engine.load(CASES / "order_a.yaml", policy=CASES / "order_b.yaml")
    assert engine.evaluate(network, exact=True).value == pytest.approx(90)
    swapped = parse_policy(engine.load(CASES / "order_b.yaml"), write_policy(network)).network
    assert swapped.cpts["Work"] == Leaf((0.1, 0.9))
    with pytest.raises(TsarError, match=r"line 2: .*takes the action rest"):
        parse_policy(network, "variables: {Work: [run, rest]}\ncpts: {Work: [0.5, 0.5]}")


def test_a_policy_follows_values_that_are_moved_renamed_or_added():
    old = read(STATIC)
    policy = {"D": split("C", [Leaf((1, 0)), Leaf((0.2, 0.8))])}

    def moved(**values):
        cpts = {name: Leaf([1 / len(each)] * len(each)) for name, each in values.items()}
        new = replace(old, variables={**old.variables, **values}, cpts={**old.cpts, **cpts})
        return matched_by_name(policy, old, new)["D"]

    assert moved(C=("f", "t"), D=("stay", "go")) == split("C", [Leaf((0.8, 0.2)), Leaf((0, 1))])
    assert moved(C=("yes", "f"), D=("go", "wait")) == policy["D"]
    assert moved(C=("new", "t", "f")).route == (0, 1, 0)
    with pytest.raises(TsarError, match="takes the action stay"):
        moved(D=("go",))


def test_rates_on_the_command_line():
    lamp = read(LAMP)
    assert under_rates(lamp, "money = -2, light=3e2").rates == {"money": -2, "light": 300}
    for text in ("money", "money=much,light=1", ""):
        with pytest.raises(TsarError, match="not a criterion and a number"):
            under_rates(lamp, text)

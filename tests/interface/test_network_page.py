"""What the Network page says of decisions, and what it keeps in view, without a browser."""

import warnings
from dataclasses import replace

import pandas as pd
import pytest

import engine
import sample_networks
from engine.errors import LimitError
from engine.formats import Reading
from engine.network import Network
from engine.policies import even
from engine.solving.answers import NoValue, information_values
from engine.solving.solver import solve
from engine.trees import Leaf, split
from explorer.controls.evidence import observe
from explorer.controls.interest import chosen_interest
from explorer.controls.posteriors import Answers
from explorer.drawing.networks import network_picture
from explorer.drawing.trees import tree_picture
from explorer.views.network import decision_advice, side_panel
from explorer.views.network.decision_advice import advise, policy_in_words
from explorer.workspace import Workspace, sample_source
from tests.support.networks import sample

NOTHING = pd.DataFrame()


def opened(path):
    with warnings.catch_warnings(action="ignore"):
        return engine.load(path)


def work_on(network):
    work = Workspace(sample_source("bayes"))
    work.observe(NOTHING)
    work.edit(Reading(network), "opening it")
    return work


def advice_on(network, **seen):
    return advise(network, pd.DataFrame([seen]) if seen else NOTHING, lambda share: None)


def arcs_drawn(picture):
    """Each arc's class, by the start of its tip."""
    lines = [line for line in picture.graph.body if " -> " in line]
    return {
        " ".join(tip.split()[:3]): line.split("class=")[1].split()[0]
        for key, tip in picture.tips.items()
        for line in lines
        if f"id={key} " in line
    }


@pytest.fixture
def oil(wild):
    return opened(wild / "oil_wildcatter.net")


def test_each_action_has_the_textbooks_reward(oil):
    advice = advice_on(oil)
    test, drill = advice.stakes["Test"], advice.stakes["Drill"]
    assert test.values == pytest.approx({"yes": 22.5, "no": 20}) and test.best_actions == ["yes"]
    assert drill.values == pytest.approx({"yes": 20, "no": 0}) and not drill.best_actions
    picture = network_picture(oil, beliefs={}, stakes=advice.stakes)
    faces = "\n".join(face.plain() for face in picture.faces.values())
    assert "yes  ★ 22.5" in faces and "it depends  ★ 22.5" in faces

    later = advice_on(oil, Test="yes", Seismic="diffuse")
    assert later.sentence == "The best action is Drill = no, for an expected reward of -10."
    assert later.stakes["Drill"].values["yes"] == pytest.approx(-12.5 / 0.41 - 10)
    assert later.stakes["Test"] == (pytest.approx({"yes": -10}), None)
    assert advice_on(oil, Test="no").stakes["Test"] == test
    again = network_picture(oil, beliefs={}, stakes=later.stakes)
    assert again.graph.source == picture.graph.source


def test_bars_never_follow_coin_flips_silently(oil):
    work, best = work_on(oil), advice_on(oil).solution
    assert Answers(work).badge == "random actions"
    assert "random actions for Drill." in policy_in_words(oil, frozenset({"Test"}), None)
    following = Answers(work, best.network)
    assert following.beliefs["Drill"] == pytest.approx([0.59, 0.41]) and not following.badge
    assert "saved with the network" in policy_in_words(sample("turbine"), frozenset(), None)


def test_a_sentence_says_why_no_action_is_best(oil, cases, monkeypatch):
    def refusal(network, **seen):
        advice = advice_on(network, **seen)
        assert advice.solution is None and not advice.stakes
        return advice.sentence

    assert "Test, which is still open" in refusal(oil, Seismic="closed")
    assert "no rewards" in refusal(replace(oil, rewards={}))
    assert "one scale" in refusal(opened(cases / "openmarkov_cost_no_scales.pgmx"))
    assert "No policy earns more than 1,034.78" in refusal(sample("turbine"))

    def too_large(*_, **__):
        raise LimitError("It has 2,000,000 states.")

    monkeypatch.setattr(decision_advice, "solve", too_large)
    assert "too large a problem. It has 2,000,000 states." in refusal(oil)


def test_arcs_into_decisions_and_unused_arcs_are_drawn():
    coin = even(2)
    network = Network(
        dict.fromkeys("ABD", ("y", "n")),
        dict.fromkeys("ABD", coin),
        decisions=("D",),
        rewards={"R": split("D", [Leaf((1.0,)), Leaf((0.0,))])},
        declared_arcs={"B": ("A",), "D": ("B",), "R": ("A",)},
    )
    picture = network_picture(network)
    assert arcs_drawn(picture) == {
        "A → B": "unused",
        "A → R": "unused",
        "B → D": "information",
        "D → R": "blocked",
    }
    assert {"edge unused", "edge information"} <= dict(picture.legend).keys()
    peeking = replace(network, cpts={**network.cpts, "D": split("A", [coin, Leaf((1.0, 0.0))])})
    assert arcs_drawn(network_picture(peeking))["A → D"] == "blocked"


def test_every_model_with_a_decision_is_drawn_with_its_advice(cases):
    paths = [path for kind in ("xdsl", "pgmx", "dne") for path in cases.glob(f"*.{kind}")]
    deciding = [network for network in map(opened, paths) if network.decisions]
    assert len(deciding) > 5
    for network in deciding:
        advice = advice_on(network)
        answers = Answers(work_on(network), advice.solution and advice.solution.network)
        picture = network_picture(network, beliefs=answers.beliefs, stakes=advice.stakes)
        assert answers.found and (b"chance" in picture.render("svg")) == bool(advice.stakes)


def test_a_folded_tree_opens_on_its_likeliest_leaf(corpus):
    network = opened(corpus / "hepar2.bif")
    work = work_on(network)
    for _ in range(2):
        reach = Answers(work).reach("ggtp")
        spots = tree_picture(network, "ggtp", reach=reach).targets.values()
        shown = {spot.path for spot in spots if spot.piece.numbers}
        assert max(reach, key=reach.get) in shown and len(shown) < len(reach) / 2
        assert sum(reach[path] for path in shown) > 0.75
        observe(work, 0, "Steatosis", "present")


def test_the_diagnosis_of_a_large_network_is_ranked_unasked(wild):
    work = work_on(opened(wild / "pathfinder.bif.gz"))
    [ranked] = side_panel.ranked_values(side_panel.kept_in_view(work), Answers(work))
    shares = [row["share"] for row in ranked["rows"]]
    assert ranked["title"] == "Fault" and len(shares) == 63 and shares == sorted(shares)[::-1]
    side_panel.toggle(work, "Fault")
    assert side_panel.kept_in_view(work) == []


def test_keeping_a_variable_in_view_adds_to_the_networks_own():
    work = Workspace(sample_source("diagnosis"))
    assert side_panel.kept_in_view(work) == []
    side_panel.toggle(work, "Fuel")
    assert side_panel.kept_in_view(work) == chosen_interest(work) == ["Fuel", "Battery"]


@pytest.mark.filterwarnings("ignore:.*lets a policy")
def test_each_variable_without_a_value_of_information_is_given_its_reason(wild):
    solution = solve(engine.load(wild / "pinball.xdsl"), steps=False)
    found = information_values(solution)
    assert [sorted(found.lacking(reason)) for reason in NoValue] == [
        ["RentalRate", "RevenueLevel"],
        [],
        ["Fun"],
        [],
    ]


def test_a_variable_that_is_known_or_too_large_to_value_says_so(monkeypatch):
    def too_large(*_, **__):
        raise LimitError("Too large.")

    trees = dict.fromkeys(["Seen", "Hidden", "Act"], engine.Leaf([0.5, 0.5]))
    network = engine.Network(
        dict.fromkeys([*trees, "Effect"], ("yes", "no")),
        trees | {"Effect": engine.split("Act", [engine.Leaf([1, 0]), engine.Leaf([0, 1])])},
        decisions=("Act",),
        rewards={"Pay": engine.split("Effect", [engine.Leaf([1]), engine.Leaf([0])])},
        declared_arcs={"Act": ("Seen",)},
    )
    solution = solve(network)
    reasons = {"Seen": NoValue.KNOWN, "Hidden": NoValue.USELESS, "Effect": NoValue.UNKNOWABLE}
    assert information_values(solution) == ({"Seen": 0, "Hidden": 0}, reasons)
    monkeypatch.setattr("engine.solving.answers.diagram_of", too_large)
    assert information_values(solution).why_none == reasons | {"Hidden": NoValue.TOO_LARGE}


@pytest.mark.parametrize("name", sample_networks.NAMES)
def test_no_sample_opens_on_a_tree_of_one_leaf(name):
    work = Workspace(sample_source(name))
    assert work.network.leaves([work.variable]) > 1
    assert work.variable == {"paper": "A", "bayes": "Test"}.get(name, work.variable)

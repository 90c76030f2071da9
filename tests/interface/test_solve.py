"""Solving as the app shows it: moves, frames, sentences, the offline page and the sheets."""

import json
import random
import re
from pathlib import Path

import pytest

import engine
import sample_networks
from engine.errors import TsarError
from engine.network import Network
from engine.trees import Leaf, split
from explorer.cache import Cache
from explorer.stepper import solving_words
from explorer.stepper.solving import Solving
from explorer.viewer import solving_export
from explorer.viewer.picture_data import Layouts
from explorer.viewer.solving import Frames
from explorer.viewer.solving_export import offline_data, solving_page
from explorer.views.reverse.solve.address import Place
from tests.support.diagrams import legal_moves

SAMPLES = Path(sample_networks.__file__).parent


def solving_of(sample, observations=None, **options):
    return Solving(engine.solve(engine.load(SAMPLES / f"{sample}.yaml"), observations, **options))


def frame_of(solving, name, folds=None):
    last = next(reversed(solving.line(name)), None)
    return Frames(solving, Layouts(Cache())).of(name, last, folds or {})


def words_in(scene):
    return [words[2] for face in scene["faces"].values() for words in face[2]]


@pytest.fixture(scope="module")
def orchard():
    return solving_of("orchard")


@pytest.fixture(scope="module")
def bakery():
    return solving_of("bakery", {"Kitchen": "cold", "Loaf": "flat"}, query="Yeast")


def test_the_headline_gives_the_answer_and_the_task_does_not(orchard, bakery):
    # By hand: P(dead, flat) = 0.1 × 0.9, and P(live, flat) = 0.9 × (0.7 × 0.1 + 0.3 × 0.9).
    assert solving_words.headline(bakery.solution) == (
        "Given Kitchen = cold and Loaf = flat, Yeast is live with probability 0.773 or dead with "
        f"{0.09 / (0.09 + 0.306):.3f}."
    )
    assert solving_words.headline(orchard.solution) == (
        "The best expected reward is 87.4: choose Test = yes, then Spray according to Result."
    )
    assert not re.search(r"\d", solving_words.task(orchard.solution))


def test_a_bound_is_called_a_bound_and_has_no_policy():
    solving = solving_of("turbine", slices=52)
    assert "upper bound" in solving_words.headline(solving.solution)
    assert frame_of(solving, "0")["answer"]["trees"] == []


def test_past_the_budget_the_answer_stands_alone(bakery):
    solving = solving_of("bakery", {"Kitchen": "cold", "Loaf": "flat"}, query="Yeast", budget=3)
    data = offline_data(solving)
    [frame] = data["frames"].values()
    assert data["headline"] == solving_words.headline(bakery.solution)
    assert "too large to show" in data["notes"][0] and "exact inference" in frame["answer"]["text"]
    assert "0.773" in words_in(frame["answer"]["trees"][0])


@pytest.mark.parametrize("seed", range(1, 5))
def test_any_clicks_that_are_allowed_end_on_the_same_answer_with_each_node_in_place(seed):
    solving, rng = Solving.of_practice(seed), random.Random(seed)
    name, diagram, places = "0", solving.start, set()
    while not diagram.solved:
        frame = frame_of(solving, name)
        assert len(frame["next"]) == len(legal_moves(diagram))
        assert {*frame["next"], *frame["refusals"]} == set(frame["network"]["clickable"])
        outlines = re.findall(r'<g id="([nr]\d+)".*?(?:d|points)="(.*?)"', frame["network"]["svg"])
        places.add(frozenset(outlines))
        key = rng.choice(list(frame["next"])) if name.count("/") < 4 else frame["hint"]["key"]
        name = frame["next"][key]
        diagram = solving.line(name)[-1].after
    assert len(places) == 1 and len(outlines) == len(solving.start.parents)
    if diagram.query:
        exact = solving.solution.posterior
        assert list(diagram.posterior) == pytest.approx(list(exact))
    else:
        assert diagram.value == pytest.approx(solving.solution.value)
    assert solving.names_along(solving.line(name))[-1] == name
    assert frame_of(solving, name)["answer"]["trees"]


@pytest.mark.parametrize("name", ["", "x", "99", "-1", "0/n99", "0/n1", "0/", "9" * 5000])
def test_a_line_that_cannot_be_made_is_refused(orchard, name):
    with pytest.raises(TsarError):
        orchard.line(name)


def test_a_leaf_shows_its_arithmetic_and_the_old_leaves_that_it_reads(orchard):
    frame = frame_of(orchard, "1")
    card = frame["cards"]["after1_0_0"]
    assert card["title"] == "The new leaf of Result where Test = yes, Spring = wet"
    tokens = card["equations"][0]["tokens"]
    text = " ".join(token if isinstance(token, str) else token[0] for token in tokens)
    assert text.startswith("P(Result = positive | Test = yes, Spring = wet) = P(Result = positive")
    assert text.endswith("P(Blight = absent | Spring = wet) = 0.9 × 0.6 + 0.2 × 0.4 = 0.62")
    assert {token[2] for token in tokens if token[1:2] in (["parent"], ["child"])} == {*card["lit"]}
    assert card["lit"] == ["before0_0", "before1_0_0", "before1_0_1"]


def test_a_leaf_of_a_folded_tree_can_be_reached():
    rng, parents = random.Random(0), list("ABCDEFG")

    def tree(names):
        p = rng.random()
        return split(names[0], [tree(names[1:]), tree(names[1:])]) if names else Leaf((p, 1 - p))

    cpts = {name: tree([]) for name in parents} | {"O": tree(parents)}
    solving = Solving(engine.solve(Network(dict.fromkeys(cpts, ("y", "n")), cpts), query="O"))
    leaf = "after1" + "_1" * 6
    assert leaf not in frame_of(solving, "1")["cards"]
    assert leaf in frame_of(solving, "1", {leaf[:end]: False for end in range(6, 18, 2)})["cards"]


def test_a_reversed_arc_that_vanishes_is_explained(bakery):
    assert frame_of(bakery, "5")["reason"].count(
        "vanishes instead of turning round: the new tree of Oven would split on Loaf, but we know "
        "Loaf = flat and keep only that branch."
    )


def test_offline_every_line_matches_the_live_one_and_a_hint_always_leads_on():
    solving = Solving.of_practice(2)
    data = offline_data(solving, most_moves=25)
    frames = data["frames"]
    for seed in range(20):
        rng, held, live = random.Random(seed), "0", "0"
        while not frames[held]["answer"]:
            options = [key for key, name in frames[held]["next"].items() if name]
            assert frames[held]["hint"]["key"] in options
            key = rng.choice(options) if live.count("/") < 6 else frames[held]["hint"]["key"]
            held, live = frames[held]["next"][key], solving.name_after(live, key)
            move = solving.line(live)[-1]
            assert (frames[held]["title"], frames[held]["leaves"]) == (move.title, move.leaves)
        assert move.after.solved
    assert f"holds {len(frames) - 1} moves" in data["offline"]["limit"]
    assert any(None in frame["next"].values() for frame in frames.values())


def test_a_page_that_would_be_too_large_holds_the_answer(orchard, monkeypatch):
    monkeypatch.setattr(solving_export, "MOST_AUTOMATIC_BYTES", 10_000)
    data = offline_data(orchard)
    assert list(data["frames"]) == ["0"] and "too large to show in one file" in data["notes"][-1]
    assert [tree["name"] for tree in data["frames"]["0"]["answer"]["trees"]] == [
        "Policy of Test",
        "Policy of Spray",
    ]


def test_names_stay_text_in_the_page():
    odd = '</script><b id="x">&amp;\\N'
    cpts = {odd: Leaf((0.5, 0.5)), "B": split(odd, [Leaf((0.1, 0.9)), Leaf((0.6, 0.4))])}
    network = Network(dict.fromkeys(cpts, ("<y>", "n")), cpts, name=odd)
    page = solving_page(Solving(engine.solve(network, {"B": "<y>"}, query=odd)))
    assert "<b id" not in page and page.count("</script>") == 2
    data = json.loads(re.search(r'id="data">(.*?)</script>', page)[1])
    assert odd in data["headline"]


@pytest.mark.parametrize(
    "place", [Place(), Place(True, 12, 3, False, True), Place(False, None, 140, True, True)]
)
def test_the_address_names_a_place(place):
    assert Place.parse(place.view[:40]) == place


@pytest.mark.parametrize("view", ["solve-what", "solved", "solve-move-²", "solve-slices-0"])
def test_a_damaged_address_opens_the_default(view):
    assert Place.parse(view) == Place()


def test_a_lone_variable_takes_no_move():
    solving = Solving(engine.solve(Network({"A": ("y", "n")}, {"A": Leaf((0.3, 0.7))}), query="A"))
    assert "takes no move" in offline_data(solving)["frames"]["0"]["answer"]["text"]

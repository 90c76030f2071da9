import itertools
import json
import re
from collections import Counter
from xml.etree import ElementTree

import pytest
from hypothesis import given
from hypothesis import strategies as st

import engine
from engine import TsarError, words
from engine.reversal.arcs import reversible_arcs
from engine.trees import Leaf, Split
from explorer.lessons.chapters.trees import merge_pictures
from explorer.notebook import draw, stepper
from explorer.stepper.frames import Storyboard
from explorer.stepper.leaf_cards import card
from explorer.stepper.practice import TOOLS, tasks
from explorer.stepper.problems import own_problem, problem
from explorer.stepper.quiz import question
from explorer.viewer.stepper_data import Film
from tests.support.networks import AWKWARD_NAMES, awkward_network, brute_joint, random_network


def as_tree(piece):
    if piece.test is None:
        return piece.numbers
    return Split(piece.test.variable, tuple(map(as_tree, piece.branches)), piece.test.route)


@given(st.integers(0, 10_000), st.booleans())
def test_replaying_the_steps_builds_the_very_result(seed, simplify):
    network = random_network(seed, most_values=4)
    for parent, child in reversible_arcs(network):
        reversal = engine.reverse(network, parent, child, simplify=simplify, record=True)
        board = Storyboard.of(reversal)
        ends = {
            board.owner(frame): board.states[frame.state].tree for frame in board.frames["steps"]
        }
        assert {name: as_tree(tree) for name, tree in ends.items()} == {
            name: reversal.network.cpts[name] for name in (parent, child)
        }
        plain = engine.reverse(network, parent, child).total
        assert board.states[-1][-2:] == (plain.computed, plain.leaves - plain.computed)


@pytest.mark.parametrize("seed", range(12))
def test_every_frame_has_a_caption_distinct_keys_cards_and_a_fair_question(seed):
    network = random_network(seed, 4, zeros=0.4)
    for arc in reversible_arcs(network):
        board = Storyboard.of(engine.reverse(network, *arc, simplify=True))
        for frame in (frame for frames in board.frames.values() for frame in frames):
            keys = [piece.key for _, piece, _ in board.states[frame.state].tree.walk()]
            assert len(keys) == len(set(keys)) and board.caption(frame).endswith(".")
            picture = board.picture(frame)
            assert len(re.findall(r" id=[^e]", picture.graph.source)) == len(picture.targets)
            for spot in picture.targets.values():
                place = spot.piece, spot.context, board.owner(frame)
                assert spot.piece.test or card(board.reversal, *place)["text"]
            if asked := question(board, frame):
                rights = [option["right"] for option in asked.get("options", [])]
                assert asked["why"] and (asked.get("many", True) or sum(rights) == 1)


def faces_of(picture):
    return {key: " ".join(face.plain().split()) for key, face in picture.faces.items()}


def test_what_is_cut_off_stays_in_sight_and_moves_into_the_merged_tree(paper):
    board = Storyboard.of(engine.reverse(paper, "A", "O"))
    start, cut, grafted, merged = map(board.picture, board.frames["steps"][:4])
    assert cut.targets.keys() == start.targets.keys()
    leaves = {"true 0.97 false 0.03", "true 0.10 false 0.90", "true 0.02 false 0.98"}
    assert all(leaves <= {*faces_of(picture).values()} for picture in (cut, grafted, merged))
    [key] = [key for key, face in faces_of(grafted).items() if face == "true 0.02 false 0.98"]
    assert faces_of(merged)[key] == "P(O | A) true false A = true 0.97 0.03 A = false 0.02 0.98"
    assert [len(picture.faces) for picture in merge_pictures(board)] == [3, 4, 5]


def test_a_leaf_in_progress_is_a_sum_that_keeps_its_small_numbers():
    cpts = {
        "A": Leaf((0.001, 0.999)),
        "O": engine.split("A", [Leaf((0.975, 0.025)), Leaf((0.00002, 0.99998))]),
    }
    network = engine.Network(dict.fromkeys(cpts, ("y", "n")), cpts)
    board = Storyboard.of(engine.reverse(network, "A", "O"))
    shown = {f.line: [*faces_of(board.picture(f)).values()] for f in board.frames["steps"]}
    assert shown["child 3b"] == [
        "O = y: 0.975 × 0.001 + 0.00002 × 0.999 O = n: 0.025 × 0.001 + 0.99998 × 0.999 ★"
    ]
    assert not re.search("[<>]", str([*shown.values()]))


def test_the_quiz_on_the_papers_example(paper):
    board = Storyboard.of(engine.reverse(paper, "A", "O"))
    asked = {frame.line: question(board, frame) for frame in board.frames["steps"]}
    assert asked["child 3c"]["answer"] == pytest.approx(0.97 * 0.85 + 0.1 * 0.15)
    assert asked["parent 2e"]["answer"] == pytest.approx(0.97 * 0.85 / 0.8395)
    for option in asked["parent 2b"]["options"]:
        assert option["right"] == option["text"].endswith("D = false, B = true")


def test_the_quiz_never_asks_three_like_sums_in_a_row(paper):
    board = Storyboard.of(engine.reverse(paper, "A", "O"))
    asked = [(frame.line, question(board, frame)) for frame in board.frames["operations"]]
    sums = Counter(line for line, one in asked if one and "answer" in one)
    assert sums == {"child 3c": 2, "parent 2c": 1, "parent 2e": 2}


def test_a_leaf_in_another_variables_tree_says_whose_distribution_it_holds(paper):
    board = Storyboard.of(engine.reverse(paper, "A", "O"))
    headings = {
        frame.line: {spot.piece.heading for spot in board.picture(frame).targets.values()} - {""}
        for frame in board.frames["steps"]
    }
    assert headings["child 2"] == {"P(A)"} and headings["child 3b"] == {"P(A) × P(O | A)"}
    assert headings["parent 2a"] == {"P(O)"} and headings["child 3c"] == headings["check"] == set()


@pytest.mark.parametrize("seed", range(25))
def test_the_moves_of_practice_on_any_network_lead_to_the_result(seed):
    network = random_network(seed, 4, most_values=3, zeros=0.4)
    for arc in reversible_arcs(network):
        reversal = own_problem(network, *arc)
        every = tasks(Storyboard.of(reversal))
        for task, following in itertools.pairwise(every):
            if task.moves:
                made = task.after(range(len(task.moves))[::-1])
                assert as_tree(made) == as_tree(following.tree)
        ends = {task.owner: as_tree(task.tree) for task in every}
        assert ends == {name: reversal.network.cpts[name] for name in arc}


def test_an_arc_that_is_too_much_to_do_by_hand_is_refused_with_its_size(corpus):
    with pytest.raises(TsarError, match="527 leaves, which is too many to do by hand"):
        own_problem(engine.load(corpus / "win95pts.bif"), "PC2PRT", "PrtData")


@pytest.mark.parametrize("seed", range(1, 31))
def test_a_problems_moves_lead_from_each_task_to_the_next_and_end_in_the_result(seed):
    reversal = problem(seed)
    every = tasks(Storyboard.of(reversal))
    assert reversal.before == problem(seed).before
    assert {task.tool for task in every} == {*TOOLS, ""}
    for task, following in itertools.pairwise(every):
        if task.moves:
            made = task.after(range(len(task.moves))[::-1])
            assert as_tree(made) == as_tree(following.tree)
            assert task.tool != "reduce" or {*map(task.key_of, task.moves)} <= {*task.redundant()}
    ends = {task.owner: as_tree(task.tree) for task in every}
    assert ends == {name: reversal.network.cpts[name] for name in (reversal.child, reversal.parent)}
    assert abs(brute_joint(reversal.before) - brute_joint(reversal.network)).max() < 1e-12


def test_a_film_makes_each_frame_once_and_keeps_no_ones_folds(paper):
    film = Film(engine.reverse(paper, "A", "O"))
    whole = film.frame("steps:12", {})
    folded = film.frame("steps:12", {next(iter(whole["scene"]["parents"].values())): True})
    assert folded != whole and film.frame("steps:12", {}) is whole
    assert film.ready("steps") == ["steps:12"]


def test_a_vast_tree_is_folded_and_a_vast_reversal_is_not_stepped(corpus):
    water = engine.load(corpus / "water.bif")
    reversal = engine.reverse(water, "CNON_12_30", "CNON_12_45")
    picture = draw(reversal.network, "CNON_12_30")
    assert len(picture.targets) < 600 and "folded" in picture.notes[0]
    with pytest.raises(TsarError, match="too large to step"):
        stepper(reversal)


def test_one_call_draws_in_a_notebook_with_names_as_typed():
    network = awkward_network()
    for parent, child in itertools.pairwise(AWKWARD_NAMES):
        reversal = engine.reverse(network, parent, child)
        for picture in (
            draw(network, child),
            draw(reversal, 0),
            draw(network, engine.sample_graph(network, child)),
        ):
            svg = ElementTree.fromstring(picture._repr_svg_())
            assert parent in {node.text for node in svg.iterfind(".//{*}text")}


def test_no_name_can_break_out_of_the_exported_page():
    shown = stepper(engine.reverse(awkward_network(), *AWKWARD_NAMES[:2]))
    assert (
        shown.html.count("</script>") == 2 and "<b>" not in shown.html and "<i>" not in shown.html
    )
    data = json.loads(re.search(r'id="data">(.*?)</script>', shown.html)[1])
    assert "<b>x</b>" in data["frames"]["steps:1"]["caption"]
    assert shown._repr_html_().count("<") == 2


@pytest.mark.parametrize(
    ("p", "text"),
    [
        (0, "0"),
        (1, "1"),
        (0.975, "0.975"),
        (1 / 3, "0.33"),
        (0.99987, "0.9999"),
        (3e-7, "3 × 10⁻⁷"),
    ],
)
def test_a_short_probability_is_never_rounded_to_certainty(p, text):
    assert words.probability(p) == text

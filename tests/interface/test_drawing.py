import itertools
import random
import re
from dataclasses import replace
from xml.etree import ElementTree

import pygraphviz
import pytest

import engine
from engine.network import Network
from engine.reversal.arcs import can_reverse
from engine.tables import to_table
from engine.trees import Leaf, walk
from explorer.cache import Cache
from explorer.drawing import text_fitting
from explorer.drawing.before_after import Twins
from explorer.drawing.neighbourhoods import every_arc
from explorer.drawing.networks import network_picture
from explorer.drawing.trees import Annotation, tree_picture
from explorer.viewer.picture_data import Layouts, scene
from explorer.views.network.table import Table
from tests.support.networks import AWKWARD_NAMES, awkward_network, random_network, sample


def laid_out(picture):
    graph = pygraphviz.AGraph(string=picture.graph.source)
    graph.layout(prog=graph.graph_attr.get("layout") or "dot")
    return graph


def boxes_of(graph):
    """(left, bottom, right, top), by key."""
    boxes = {}
    for node in graph.nodes():
        x, y = map(float, node.attr["pos"].split(","))
        wide, high = (36 * float(node.attr[side]) for side in ("width", "height"))
        boxes[str(node)] = x - wide, y - high, x + wide, y + high
    return boxes


def overlapping(boxes):
    return [
        (one, other)
        for (one, a), (other, b) in itertools.combinations(boxes.items(), 2)
        if a[0] < b[2] and b[0] < a[2] and a[1] < b[3] and b[1] < a[3]
    ]


def words_in(picture, look):
    return [w.text for face in picture.faces.values() for w in face.words if look in w.look]


@pytest.mark.parametrize("seed", range(20))
def test_shortened_names_stay_distinct(seed):
    rng = random.Random(seed)
    parts = ["elevator_at_floor_", "person_waiting_", "0", "1", "_obs"]
    names = tuple({"".join(rng.choices(parts, k=6)) for _ in range(30)})
    short = text_fitting.shortened(names, 100)
    assert len(set(short.values())) == len(names)


def test_a_name_is_shortened_where_it_says_least():
    for pattern in ("{}_of_the_northern_pumping_station", "the_northern_pumping_station_{}"):
        short = text_fitting.shortened(tuple(map(pattern.format, "AB")), 100).values()
        assert all(text_fitting.text_width(name) < 115 and "…" in name for name in short)


def test_what_is_possible_never_reads_as_0_or_1():
    for low in (0.115, 0.125, 0.435, 0.1 + 0.005):
        assert float(text_fitting.chance(low, 2)) + float(text_fitting.chance(1 - low, 2)) == 1
    chances = [text_fitting.chance(p, 3) for p in (0, 1e-9, 0.25, 1 - 1e-9, 1)]
    assert chances == ["0.000", "<.001", "0.250", ">.999", "1.000"]


@pytest.mark.parametrize("seed", range(8))
def test_in_either_layout_no_nodes_overlap_and_no_branch_runs_through_one(seed):
    network = random_network(seed, 6)
    picture = tree_picture(network, max(network.variables, key=lambda v: network.leaves([v])))
    for layout in (picture, *picture.others):
        assert layout.targets.keys() == picture.targets.keys()
        boxes = boxes_of(graph := laid_out(layout))
        assert not overlapping(boxes)
        for edge in graph.edges():
            points = [complex(*map(float, p.split(","))) for p in edge.attr["pos"].split()]
            for (start, end), step in itertools.product(itertools.pairwise(points), range(11)):
                at = start + (end - start) * step / 10
                hit = overlapping(boxes | {"branch": (at.real, at.imag) * 2})
                assert hit in ([], [(edge[0], "branch")])


@pytest.mark.parametrize("name", ["paper", "plant", "turbine", "tracking"])
def test_the_nodes_of_two_slices_do_not_overlap(name):
    for beliefs in (None, {}):
        assert not overlapping(boxes_of(laid_out(network_picture(sample(name), beliefs=beliefs))))


def test_leaves_name_their_values_with_one_precision_and_true_bars(paper):
    picture = tree_picture(paper, "O")
    assert set(words_in(picture, "value")) == {"true", "false"}
    for key, face in picture.faces.items():
        numbers = picture.targets[key].piece.numbers
        assert [w.text for w in face.words if w.look == "number"] == [f"{p:.2f}" for p in numbers]
        pairs = zip(face.bars[::2], face.bars[1::2], strict=True)
        assert [bar.width / track.width for track, bar in pairs] == pytest.approx(numbers, abs=0.01)


def test_a_leaf_with_many_values_shows_the_likeliest_and_counts_the_rest():
    values = tuple(f"value{n}" for n in range(40))
    leaf = Leaf(0.61 if n == 33 else 0.01 for n in range(40))
    network = Network(
        {"P": ("a", "b"), "X": values}, {"P": Leaf((0.5, 0.5)), "X": engine.split("P", [leaf] * 2)}
    )
    picture = tree_picture(network, "X")
    for layout in (picture, *picture.others):
        text = layout.faces["t_0"].plain()
        assert "value33" in text and "0.61" in text
        assert text.count("value") + int(re.search(r"\+(\d+) more", text)[1]) == 40


def test_a_folded_tree_shows_a_leaf_and_one_click_shows_another(corpus):
    network = engine.load(corpus / "hailfinder.bif")
    spots = tree_picture(network, "PlainsFcst").targets
    assert any(spot.piece.numbers for spot in spots.values())
    last = [key for key, spot in spots.items() if spot.folded][-1]
    after = tree_picture(network, "PlainsFcst", folds={last: False}).targets
    assert spots.keys() < after.keys()
    assert any(key.startswith(f"{last}_") and spot.piece.numbers for key, spot in after.items())


def test_a_deep_tree_with_long_names_stays_narrow(corpus):
    picture = tree_picture(engine.load(corpus / "win95pts.bif"), "PrtData")
    boxes = boxes_of(laid_out(picture))
    assert not overlapping(boxes) and max(box[2] for box in boxes.values()) <= 520


def test_a_policys_leaf_is_the_name_of_its_action():
    picture = tree_picture(turbine := sample("turbine"), "Work")
    graph = laid_out(picture)
    for key, spot in picture.targets.items():
        if spot.piece.numbers:
            action = turbine.values("Work")[spot.piece.numbers.index(1)]
            assert graph.get_node(key).attr["label"] == action


def test_annotations_and_reach_are_drawn(paper):
    paths = [path for path, node, _ in walk(paper.cpts["O"]) if isinstance(node, Leaf)]
    noted = tree_picture(paper, "O", annotations={paths[0]: Annotation("9 cases", (0.44, 0.56))})
    assert words_in(noted, "beside") == ["0.44", "0.56"] and "9 cases" in words_in(noted, "quiet")
    reached = tree_picture(paper, "O", reach=dict.fromkeys(paths, 0.1) | {paths[0]: 0.5})
    assert sorted(words_in(reached, "quiet")) == ["10%"] * 5 + ["50%"]
    assert reached.amounts["et_1"] == pytest.approx(0.5)


def test_beliefs_picks_and_shades_need_no_new_layout(paper):
    plain = network_picture(paper, beliefs={})
    busy = network_picture(
        paper,
        beliefs={"A": [0.3, 0.7], "O": [1, 0]},
        observed={"O": "true"},
        variable="B",
        arc=("A", "O"),
        shades={"C": (0.5, "misfit")},
        badge="estimated",
    )
    assert busy.graph.source == plain.graph.source
    assert all(text in busy.render("svg").decode() for text in ("0.300", "0.700", "estimated"))


@pytest.mark.parametrize("kind", ["svg", "dot"])
def test_names_on_faces_stay_text_in_files(kind):
    data = network_picture(awkward_network(), beliefs={}).render(kind)
    if kind == "dot":
        data = pygraphviz.AGraph(string=data.decode()).draw(format="svg", prog="nop2")
    texts = {node.text for node in ElementTree.fromstring(data).iterfind(".//{*}text")}
    assert texts >= set(AWKWARD_NAMES)


def test_a_files_positions_and_labels_are_used_when_they_help():
    network = sample("diagnosis")
    names = list(network.variables)
    in_a_row = {name: (-10.0 * index, 0.0) for index, name in enumerate(names)}
    labels = {names[0]: "What the driver sees", names[1]: names[1].upper()}
    picture = network_picture(replace(network, positions=in_a_row, labels=labels))
    boxes = boxes_of(laid_out(picture))
    lefts = [boxes[f"n{index}"][0] for index in range(len(names))]
    assert lefts == sorted(lefts, reverse=True) and not overlapping(boxes)
    assert words_in(picture, "quiet") == ["What the driver sees"]
    heaped = network_picture(replace(network, positions=dict.fromkeys(names, (0.0, 0.0))))
    assert heaped.graph.source == network_picture(network).graph.source


@pytest.mark.parametrize("seed", range(5))
def test_the_table_has_every_row_of_the_tree(seed):
    network = random_network(seed, 6)
    for name in network.variables:
        table = Table(network, name)
        expected = to_table(network, name, table.parents).reshape(table.rows, -1)
        starts = range(0, table.rows, table.page_size)
        rows = [row for start in starts for row in table.page(start, None)["rows"]]
        shown = [float(text.lstrip("<>")) for row in rows for text, _ in row["numbers"]]
        assert shown == pytest.approx(expected.ravel(), abs=1.1e-4)
        for row in range(table.rows):
            first = table.first_row_of(table.path_of(row))
            assert first <= row and table.path_of(first) == table.path_of(row)


def test_kept_layouts_are_bounded_and_the_last_used_stays(paper):
    pictures = [tree_picture(paper, name, origin="new") for name in paper.variables]
    layouts = Layouts(Cache(20_000))
    first = scene(pictures[0], layouts)["svg"]
    for picture in pictures:
        last = scene(picture, layouts)["svg"]
    assert scene(pictures[-1], layouts)["svg"] is last
    again = scene(pictures[0], layouts)["svg"]
    assert again == first and again is not first


@pytest.mark.parametrize("name", ["diagnosis", "paper", "turbine"])
def test_both_sides_of_a_reversal_have_their_own_arcs_and_the_same_places(name):
    before = sample(name)
    arcs = [arc for arc in before.graph.edges if can_reverse(before, *arc)]
    assert arcs
    for arc in arcs:
        twins = Twins(before, engine.reverse(before, *arc).network)
        places = []
        for network in (twins.before, twins.after):
            picture = network_picture(network, beliefs={}, twins=twins)
            drawn = {own for own in picture.targets.values() if type(own) is tuple}
            assert drawn == set(network.arcs())
            assert picture.render("svg").count(b'class="edge') == len(every_arc(network))
            places.append([boxes_of(laid_out(each)) for each in (picture, *picture.others)])
        assert places[0] == places[1]

"""Skipping begins: a value that no tree needs does not have to be drawn."""

from itertools import count

import engine
from engine.network import Network
from engine.relevance.skip_conditions import holds
from engine.trees import Split, Tree
from explorer.drawing.picture import Picture
from explorer.drawing.sample_graphs import sample_graph_picture
from explorer.drawing.trees import values_label
from explorer.lessons import networks
from explorer.lessons.exhibits import Dial, Graph, View, explorable, steps
from explorer.lessons.panels import network_panel, tree_panel, value_dials, walk_panel
from explorer.lessons.screens import Chapter, Content
from explorer.lessons.tree_walks import walk_down
from explorer.lessons.unrolled import ancestors_panel
from explorer.wording import schedule_words as wording

CHAPTER = Chapter()


def _rule(variable: str) -> str:
    house = networks.load("generator")
    return wording.when(house, engine.schedule(house).skip[variable])


@CHAPTER.screen("irrelevance", "Influence bleeds through time")
def _irrelevance() -> Content:
    paper = networks.load("paper")
    captions = [
        "No path leads from F to A in slice 1. For this one question, F is never needed.",
        "F in slice 0 reaches A in slice 2, by way of D in slice 1. Now F is needed.",
        "However far ahead we ask, F is needed in all but the last two slices.",
    ]

    def view(position: int) -> View:
        asked = position + 1
        way = [("F", asked - 2), ("D", asked - 1), ("A", asked)] if asked > 1 else []
        return View(
            captions[position], [ancestors_panel(paper, len(captions) + 1, "A", asked, way)]
        )

    return Content(
        [
            "This part makes each trial cheaper, by leaving out draws that cannot matter.",
            "A variable is **irrelevant** if no path of arcs leads from it to anything that we ask "
            "about or observe. We need not draw it, and the arcs alone tell us so.",
            "Here is the paper's example, without its sensor. F seems irrelevant to A, until we "
            "ask about a later slice.",
            "Given time, most variables reach the one of interest. To leave those out too, we "
            "must look inside the trees.",
        ],
        explorable([Dial("Ask about A in slice", ["1", "2", "3"])], view),
        "Ask about later slices. How does F reach A?",
    )


@CHAPTER.screen("unread", "A draw that is wasted")
def _unread() -> Content:
    house, names = networks.load("generator"), ("Mains", "Engine")
    arcs = network_panel(house, [("Engine", "Lights")], taught=["interest"])

    def view(*values: int) -> View:
        known = dict(zip(names, values, strict=True))
        caption = "With the mains on, the walk never meets Engine. Drawing it was a waste."
        if "Engine" in walk_down(house.cpts["Lights"], known).met:
            caption = "In a power cut, the walk meets Engine, and needs its value."
        return View(caption, [arcs, walk_panel(house, "Lights", known)])

    return Content(
        [
            "A house has a standby engine for power cuts. Each slice is a night, and we ask only "
            "whether the lights are lit.",
            "A tree that splits on a variable is a **reader** of it. Engine has one reader, the "
            "tree of Lights, and that tree does not always need it.",
            f"So draw Mains first, and **skip** Engine {_rule('Engine')}: leave it blank, and save "
            "the draw. “Mains = on” is Engine's **skip condition**.",
        ],
        explorable(value_dials(house, names), view, columns=1),
        "Switch Engine with the mains on, and then with the mains off.",
    )


@CHAPTER.screen("sample-graph", "Forget the numbers")
def _sample_graph() -> Content:
    house = networks.load("generator")
    rubbed_out, one_end, joined = joining_pictures(house, "Engine")
    graph = engine.sample_graph(house, "Engine")
    frost = graph.open_edges({"Air": house.values("Air").index("frost")})
    met = {number for edge in frost for number in (edge.source, edge.target)}
    marks = {
        "lit": [f"s{edge.source}tos{edge.target}" for edge in frost] + [f"s{n}" for n in met],
        "dim": [f"s{number}" for number in graph.tests if number not in met],
    }
    told = [
        ("This is Engine's tree.", tree_panel(house, "Engine")),
        ("Rub out the numbers. Every leaf now just says “draw Engine”.", Graph(rubbed_out)),
        ("The leaves are all alike, so join them.", Graph(one_end)),
        (
            "The two splits on Battery are now alike, so join them too. Their branches become one, "
            "labelled “any”. Battery is still needed, to choose the probabilities.",
            Graph(joined),
        ),
        (
            "In a frost, the walk goes straight to the end. So Air = frost is a reason to skip "
            "both Fuel and Battery.",
            Graph(sample_graph_picture(house, graph), marks),
        ),
    ]
    return Content(
        [
            "We can see which values a tree needs without its probabilities. So rub them out, and "
            "join the parts that then look alike.",
            "What remains is the variable's **sample graph**. It has the same walks as the tree, "
            "but is often far smaller.",
            "To find when Fuel can be skipped, look for a walk that avoids it.",
        ],
        steps(View(caption, [panel]) for caption, panel in told),
        "Find that walk before you reach the last step.",
    )


@CHAPTER.screen("skipped-reader", "One skip leads to another")
def _skipped_reader() -> Content:
    house, names = networks.load("generator"), ("Mains", "Air")
    skip = engine.schedule(house).skip

    def view(*values: int) -> View:
        known = dict(zip(names, values, strict=True))
        blank = [name for name, terms in skip.items() if any(holds(t, known) for t in terms)]
        caption = "Engine is drawn, and its walk meets Fuel. Nothing is skipped."
        if "Engine" in blank:
            caption = "Engine is skipped, so nothing needs Air, Fuel or Battery. Four are skipped."
        elif blank:
            caption = "Engine is drawn, but its walk avoids Fuel and Battery. Two are skipped."
        return View(caption, [network_panel(house, taught=["interest"], dim=blank)])

    return Content(
        [
            "There is a second way to be rid of Fuel. If Engine is skipped, nobody walks its "
            "tree, so it needs nothing at all.",
            f"Put the two ways together: skip Fuel {_rule('Fuel')}.",
        ],
        explorable(value_dials(house, names), view),
        "Try each setting. What is skipped is dimmed.",
    )


def joining_pictures(network: Network, variable: str) -> list[Picture]:
    """With its numbers rubbed out, with its leaves joined, and with its equal splits joined too."""
    stages = {"without its numbers": (False, False), "with one leaf": (True, False)}
    pictures = [
        _drawn(network, variable, f"Tree of {variable}, {title}", *joins)
        for title, joins in stages.items()
    ]
    return [*pictures, _drawn(network, variable, f"Sample graph of {variable}", True, True)]


def _drawn(network: Network, variable: str, title: str, leaves: bool, splits: bool) -> Picture:
    """A node has the same key at each stage, so it is seen to move."""
    picture = Picture(title, nodesep="0.3", ranksep="0.35")
    numbers = count()
    drawn: dict[object, str] = {}

    def add(node: Tree) -> str:
        key = f"n{next(numbers)}"
        if not isinstance(node, Split):
            if drawn.setdefault("leaf" if leaves else key, key) == key:
                picture.node(key, f"draw {variable}", "leaf")
            return drawn["leaf" if leaves else key]
        heads = [add(branch) for branch in node.branches]
        first = drawn.setdefault((node.variable, *heads) if splits else key, key)
        if first == key:
            picture.node(key, node.variable, "test")
            if splits and len(set(heads)) == 1:
                picture.edge(f"{key}b0", key, heads[0], "any")
                return key
            for branch, head in enumerate(heads):
                label = values_label(network, node.variable, node.values_of(branch))
                picture.edge(f"{key}b{branch}", key, head, label)
        return first

    add(network.cpts[variable])
    return picture

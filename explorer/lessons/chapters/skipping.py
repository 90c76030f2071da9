"""Skipping begins: a value that no tree needs does not have to be drawn."""

from itertools import count

import engine
from engine.network import Network
from engine.relevance.conditions import holds
from engine.trees import Split, Tree
from explorer.drawing.picture import Picture
from explorer.drawing.sample_graphs import sample_graph_picture
from explorer.drawing.trees import values_label
from explorer.lessons import networks
from explorer.lessons.exhibits import Dial, Graph, View, explorable, steps
from explorer.lessons.panels import network_panel, tree_panel, value_dials, walk_panel
from explorer.lessons.screens import Chapter, Content
from explorer.lessons.tree_walks import walk_down
from explorer.lessons.variable_uses import named, readers_of
from explorer.wording import schedule_words as wording

CHAPTER = Chapter()


def _rule(variable: str) -> str:
    house = networks.load("generator")
    return wording.when(house, engine.schedule(house).skip[variable])


@CHAPTER.screen("readers", "Who needs the engine?")
def _readers() -> Content:
    house = networks.load("generator")
    plan, names = engine.schedule(house), ["Engine", "Air", "Fuel", "Battery"]

    def view(position: int) -> View:
        name = names[position]
        readers = readers_of(house, plan, name)
        arcs = [(name, reader.name) for reader in readers]
        caption = f"The only reader of {name} is {named(readers)}."
        return View(caption, [network_panel(house, arcs, taught=["interest"])])

    return Content(
        [
            "This part makes sampling cheaper, so take the part on Sampling first.",
            "A house has a standby engine for power cuts. Each slice is a night, and we ask only "
            "whether the lights are lit.",
            "Every trial draws six variables a night. We draw Engine only because the tree of "
            "Lights splits on it. A tree that splits on a variable is a **reader** of it.",
        ],
        explorable([Dial("Reader of", names)], view),
        "Find out why we draw Fuel.",
    )


@CHAPTER.screen("unread", "A draw that is wasted")
def _unread() -> Content:
    house, names = networks.load("generator"), ("Mains", "Engine")

    def view(*values: int) -> View:
        known = dict(zip(names, values, strict=True))
        caption = "With the mains on, the walk never meets Engine. Drawing it was a waste."
        if "Engine" in walk_down(house.cpts["Lights"], known).met:
            caption = "In a power cut, the walk meets Engine, and needs its value."
        return View(caption, [walk_panel(house, "Lights", known)])

    return Content(
        [
            "Lights does not always need Engine. Where it does not, we can **skip** Engine: leave "
            "it blank, and save the draw.",
            f"So draw Mains first, and skip Engine {_rule('Engine')}. That is Engine's **skip "
            "condition**.",
        ],
        explorable(value_dials(house, names), view),
        "Switch Engine with the mains on, and then with the mains off.",
    )


@CHAPTER.screen("sample-graph", "Forget the numbers")
def _sample_graph() -> Content:
    house = networks.load("generator")
    rubbed_out, one_end, joined = joining_pictures(house, "Engine")
    told = [
        ("This is Engine's tree.", tree_panel(house, "Engine")),
        ("Rub out the numbers. Every leaf now just says “draw Engine”.", Graph(rubbed_out)),
        ("The leaves are all alike, so join them.", Graph(one_end)),
        (
            "The two splits on Battery are now alike, so join them too. Their branches become one, "
            "labelled “any”. Battery is still needed, to choose the probabilities.",
            Graph(joined),
        ),
    ]
    return Content(
        [
            "We can see which values a tree needs without its probabilities. So rub them out, and "
            "join the parts that then look alike.",
            "What remains is the variable's **sample graph**. It has the same walks as the tree, "
            "but is often far smaller.",
        ],
        steps(View(caption, [panel]) for caption, panel in told),
        "Step to the end. Which walk avoids Fuel?",
    )


@CHAPTER.screen("condition", "Read the condition off the graph")
def _condition() -> Content:
    house = networks.load("generator")
    graph = engine.sample_graph(house, "Engine")
    picture = sample_graph_picture(house, graph)
    captions = [
        "If the air is mild, the walk meets Fuel and Battery. Both must be drawn.",
        "In a frost, the walk goes straight to the end. Skip both Fuel and Battery.",
    ]

    def view(air: int) -> View:
        taken = graph.open_edges({"Air": air})
        met = {number for edge in taken for number in (edge.source, edge.target)}
        lit = [f"s{edge.source}tos{edge.target}" for edge in taken] + [f"s{n}" for n in met]
        dim = [f"s{number}" for number in graph.tests if number not in met]
        return View(captions[air], [Graph(picture, {"lit": lit, "dim": dim})])

    return Content(
        [
            "Suppose that the mains are off, so that we must draw Engine. Do we need Fuel?",
            "Look in Engine's sample graph for a walk that avoids Fuel. The values along that "
            "walk are a reason to skip it.",
        ],
        explorable(value_dials(house, ["Air"]), view),
        "Switch Air, and see which splits the walk meets.",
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
            caption = "Engine is skipped, so nothing needs Air, Fuel or Battery. Four draws go."
        elif blank:
            caption = "Engine is drawn, but its walk avoids Fuel and Battery. Two draws go."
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

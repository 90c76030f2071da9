"""Panels and phrases that several chapters use, with the frames of reversals and of solving."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace

import engine
from engine import words
from engine.network import Network
from engine.reversal.ordering import Arc
from engine.reversal.steps import Line
from engine.simulation.draw_parts import DrawParts
from engine.solving.diagram import Diagram
from engine.solving.move_preconditions import Kind
from engine.solving.moves import Move
from explorer.drawing.networks import network_picture
from explorer.drawing.solving import DiagramDrawer, lone_tree
from explorer.drawing.trees import tree_picture
from explorer.lessons.exhibits import Bar, Bars, Dial, Explorable, Graph, Table, View, steps, still
from explorer.lessons.tree_walks import WalkPictures, walk_down
from explorer.stepper.frames import Frame, Storyboard
from explorer.stepper.solving_words import reason

_DRAWS_KEY = [("made", "made"), ("skipped", "skipped by context"), ("irrelevant", "irrelevant")]


def percent(chance: float) -> str:
    return f"{chance:.0%}" if chance >= 0.1 or chance == 0 else f"{words.figure(100 * chance, 2)}%"


def chance_of(network: Network, variable: str, value: str, **given: str) -> float:
    """The exact answer, in a static network."""
    answer = engine.exact(network, given, interest=[variable])
    return float(answer.estimates[variable][value].iloc[0])


def network_panel(
    network: Network,
    lit: Collection[Arc | str] = (),
    *,
    picked: Arc | None = None,
    taught: Collection[str] = (),
    dim: Collection[str] = (),
    share: float = 1,
) -> Graph:
    """`lit` holds arcs and variables. Of sensor, interest and blocked, only the `taught` show."""
    sensors = network.sensors if "sensor" in taught else ()
    interest = network.interest if "interest" in taught else ()
    shown = replace(network, sensors=sensors, interest=interest)
    picture = network_picture(shown, arc=picked, dim=dim)
    marks = {"lit": [key for key, target in picture.targets.items() if target in list(lit)]}
    unsaid = {"edge reversible"}
    if "blocked" not in taught:
        unsaid.add("edge blocked")
        marks["plain"] = list(picture.tips)
    picture.legend = [entry for entry in picture.legend if entry[0] not in unsaid]
    return Graph(picture, marks, share=share)


def tree_panel(network: Network, variable: str, title: str = "", share: float = 1) -> Graph:
    picture = tree_picture(network, variable)
    picture.name = title or picture.name
    return Graph(picture, share=share)


def walk_panel(network: Network, variable: str, values: Mapping[str, int]) -> Graph:
    return WalkPictures(network).panel(variable, walk_down(network.cpts[variable], values).path)


def draws_panel(title: str, rows: Mapping[str, DrawParts], share: float = 1) -> Bars:
    """Every count of draws is shown in its three parts."""
    bars = [
        Bar(
            label,
            parts.drawn,
            f"{parts.drawn:,.1f}".removesuffix(".0") + f" of {parts.all:,.0f}",
            "made",
            [(parts.skipped, "skipped"), (parts.irrelevant, "irrelevant")],
        )
        for label, parts in rows.items()
    ]
    return Bars(title, bars, max(parts.all for parts in rows.values()), share, _DRAWS_KEY)


def value_dials(network: Network, names: Collection[str]) -> list[Dial]:
    return [Dial(name, network.values(name)) for name in names]


def new_arcs(before: Network, after: Network) -> set[Arc]:
    return set(after.arcs()) - set(before.arcs())


def summary(title: str, headings: tuple[str, str], rows: Mapping[str, str]) -> Explorable:
    """The picture of a part's ending."""
    return still(Table(title, headings, list(rows.items())))


def storyboard(network: Network, parent: str, child: str) -> Storyboard:
    return Storyboard.of(engine.reverse(network, parent, child, record=True))


def frame_panel(board: Storyboard, frame: Frame) -> Graph:
    """With a key to the colours, which say where each part came from."""
    picture, reversal = board.picture(frame), board.reversal
    picture.legend = [
        ("node child", f"from {reversal.child}'s old tree"),
        ("node parent", f"from {reversal.parent}'s"),
        ("node merge", "cut off, and put back"),
        ("node new", "computed"),
        ("", "★ marked, with all below it"),
    ]
    return Graph(picture)


def captioned(board: Storyboard, told: Iterable[tuple[Frame, str]], *beside: Graph) -> Explorable:
    return steps(View(caption, [frame_panel(board, frame), *beside]) for frame, caption in told)


def retold(
    board: Storyboard, captions: Mapping[Line, str], *beside: Graph, opening: str = ""
) -> Explorable:
    """A step for each line that has a caption, after the starting point if there is an opening."""
    start, *frames = board.frames["steps"]
    told = [(start, opening)] if opening else []
    told += [(frame, captions[Line(frame.line)]) for frame in frames if frame.line in captions]
    return captioned(board, told, *beside)


def diagram_panel(start: Diagram, after: Move | None = None) -> Graph:
    return _panel(DiagramDrawer(start), start, after)


def _panel(drawer: DiagramDrawer, start: Diagram, after: Move | None) -> Graph:
    return Graph(drawer.picture(after.after if after else start, after))


def solved_in_steps(moves: Sequence[Move], watched: str, opening: str, answer: str) -> Explorable:
    """Beside the network stand the policies after a decision, or else the tree of `watched`."""
    start = moves[0].before
    drawer = DiagramDrawer(start)

    def tree_panels(diagram: Diagram, move: Move | None) -> list[Graph]:
        decides = move and move.kind == Kind.MAXIMISE
        trees = diagram.policy if decides else {watched: diagram.trees[watched]}
        kind, share = "Policy" if decides else "Tree", 1 if len(trees) == 1 else 0.75
        return [
            Graph(lone_tree(start.source, name, tree, f"{kind} of {name}", "t"), share=share)
            for name, tree in reversed(list(trees.items()))
        ]

    views = [View(opening, [_panel(drawer, start, None), *tree_panels(start, None)])]
    for move in moves:
        ending = f" {answer}" if move is moves[-1] else ""
        panels = [_panel(drawer, start, move), *tree_panels(move.after, move)]
        views.append(View(f"{move.title}. {reason(move)}{ending}", panels))
    return steps(views)

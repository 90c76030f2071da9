"""Sample graphs: whole, or cut down to the question of whether a walk meets one variable."""

from collections.abc import Callable, Iterator, Sequence
from itertools import accumulate

from engine.network import Network
from engine.relevance.sample_graphs import DRAW, Edge, SampleGraph
from engine.trees import Context
from explorer.drawing.picture import Picture
from explorer.drawing.text_fitting import text_width
from explorer.drawing.trees import values_label

MAX_NODES = 120
_MOST_TOGETHER, _FEW = 500, 10  # splits
# In points. The gap holds an edge and its label.
_ROW_WIDTHS, _SMALL_WIDTH, _GAP = (1350, 1600, 1900, 900), 480, 75
_MET = -1  # stands for every test of the variable in question


def sample_graph_picture(network: Network, graph: SampleGraph, large: bool = False) -> Picture:
    """`large` is for a whole stage, on which a small graph would be lost."""
    picture = _blank(f"Sample graph of {graph.variable}")
    if large and _width(network, graph) <= _SMALL_WIDTH and len(graph.tests) <= _FEW:
        picture.graph.graph_attr.update(nodesep="0.45", ranksep="0.3")
        picture.graph.node_attr.update(fontsize="21", width="0.6", height="0.5")
        picture.graph.edge_attr.update(fontsize="17", arrowsize="1")
    picture.node(_key(DRAW), _ending(network, graph), "leaf")
    _add_tests(picture, network, graph, graph.root, lambda number: graph.tests[number].edges)
    return picture


def all_graphs_picture(network: Network, graphs: Sequence[SampleGraph], marked: str) -> Picture:
    """In rows, with every split on `marked` lit. A graph's end stands for its variable."""
    picture = _blank("All the sample graphs")
    picture.graph.graph_attr.update(nodesep="0.12")
    sizes = accumulate(min(len(graph.tests), MAX_NODES) + 1 for graph in graphs)
    shown = graphs[: sum(size <= _MOST_TOGETHER for size in sizes)]
    if len(shown) < len(graphs):
        picture.notes.append(f"Only the first {len(shown)} of {len(graphs):,} graphs are drawn.")
    for index, graph in reversed(list(enumerate(shown))):  # Graphviz stacks them upwards
        prefix = f"g{index}"
        picture.node(prefix + _key(DRAW), _ending(network, graph), "leaf")
        if graph.variable in network.variables:
            picture.targets[prefix + _key(DRAW)] = graph.variable
        edges = {number: test.edges for number, test in graph.tests.items()}
        for number in _add_tests(picture, network, graph, graph.root, edges.__getitem__, prefix):
            if network.base(graph.tests[number].variable) == marked:
                picture.mark(prefix + _key(number), "lit")
    picture.legend.append(("node lit", f"a split on {marked}"))
    picture.others = [picture.rearranged() for _ in _ROW_WIDTHS[1:]]
    for layout, row_width in zip([picture, *picture.others], _ROW_WIDTHS, strict=True):
        _string_rows(layout, network, shown, row_width)
    return picture


def _string_rows(
    picture: Picture, network: Network, graphs: Sequence[SampleGraph], row_width: float
) -> None:
    """Unseen edges join a row's graphs. Graphviz's own packing would lose the edges' labels."""
    filled = 0.0
    for index, graph in enumerate(graphs):
        filled += (width := _width(network, graph))
        if filled > row_width:
            filled = width
        elif index:
            ends = f"g{index - 1}{_key(DRAW)}", f"g{index}{_key(graph.root)}"
            picture.graph.edge(*ends, style="invis")


def _width(network: Network, graph: SampleGraph) -> float:
    """Roughly, in points: that of its longest path."""
    to_end = {DRAW: text_width(_ending(network, graph)) + _GAP}
    for number, test in graph.tests.items():
        onwards = max(to_end[edge.target] for edge in test.edges)
        to_end[number] = text_width(test.variable) + _GAP + onwards
    return to_end[graph.root]


class Reading:
    """A graph, as far as it bears on `needed`: a walk ends where it meets it, or no longer can."""

    def __init__(self, graph: SampleGraph, needed: str) -> None:
        self.graph, self.needed = graph, needed
        self._leading = graph.leading_to(needed)

    def picture(self, network: Network, name: str) -> Picture:
        picture, root = _blank(name), self._stand_in(self.graph.root)
        previous = "previous" if network.is_previous(self.needed) else ""
        picture.node(_key(_MET), self.needed, "test", previous)
        if DRAW in _nearest(root, self._edges):
            ending = f"{_ending(network, self.graph)}\nwithout {self.needed}"
            picture.node(_key(DRAW), ending, "leaf")
            picture.tips[_key(DRAW)] = f"From here on, the tree does not need {self.needed}"
        _add_tests(picture, network, self.graph, root, self._edges)
        return picture

    def parts(self) -> list[str]:
        """The keys of all its nodes and edges."""
        nodes = list(_nearest(self._stand_in(self.graph.root), self._edges))
        edges = (edge for number in nodes if number > DRAW for edge in self._edges(number))
        return [*map(_key, nodes), *map(_edge_key, edges)]

    def possible(self, context: Context) -> bool:
        """Whether a walk may still meet `needed`, once this much is known."""
        along = self.graph.edges_within(context)
        return self.graph.root in self.graph.leading_to(self.needed, along)

    def marks(self, context: Context) -> dict[str, list[str]]:
        """The keys of the parts that lead to `needed`, that pass it by, and that are ruled out."""
        along = self.graph.edges_within(context)
        leading = self.graph.leading_to(self.needed, along)
        root = self._stand_in(self.graph.root)
        reached = {root}
        marks: dict[str, list[str]] = {"need": [], "bypass": [], "dim": []}
        nodes = sorted(_nearest(root, self._edges), reverse=True)
        for number in (number for number in nodes if number > DRAW):
            known = context.get(self.graph.tests[number].variable)
            for edge in self._edges(number):
                look = "need" if edge.target == _MET or edge.target in leading else "bypass"
                if number in reached and (known is None or known & {*edge.values}):
                    reached.add(edge.target)
                else:
                    look = "dim"
                marks[look].append(_edge_key(edge))
        marks["dim"] += [_key(number) for number in nodes if number not in reached]
        marks["need"] += [_key(_MET)] if _MET in reached else []
        return marks

    def _stand_in(self, number: int) -> int:
        if number not in self._leading:
            return DRAW
        return _MET if self.graph.tests[number].variable == self.needed else number

    def _edges(self, number: int) -> tuple[Edge, ...]:
        values: dict[int, list[int]] = {}
        for edge in self.graph.tests[number].edges:
            values.setdefault(self._stand_in(edge.target), []).extend(edge.values)
        return tuple(Edge(number, tuple(sorted(own)), target) for target, own in values.items())


def _ending(network: Network, graph: SampleGraph) -> str:
    if graph.variable in network.sensors:
        return f"look up P({graph.variable})"
    return f"{'earn' if graph.variable in network.rewards else 'draw'} {graph.variable}"


def _blank(name: str) -> Picture:
    picture = Picture(name, rankdir="LR", nodesep="0.2", ranksep="0.2")
    picture.graph.node_attr.update(width="0.36", height="0.3", margin="0.07,0.02")
    return picture


def _add_tests(
    picture: Picture,
    network: Network,
    graph: SampleGraph,
    root: int,
    edges_of: Callable[[int], tuple[Edge, ...]],
    prefix: str = "",
) -> list[int]:
    """Returns the tests that it drew. `prefix` keeps apart the graphs of one picture."""
    every = list(_nearest(root, edges_of))
    tests = [number for number in every if number > DRAW]
    left_out = set(tests[MAX_NODES:])
    for number in tests[:MAX_NODES]:
        name, edges, key = graph.tests[number].variable, edges_of(number), prefix + _key(number)
        picture.node(key, name, "test", "previous" if network.is_previous(name) else "")
        for edge in edges:
            label = values_label(network, name, edge.values) if len(edges) > 1 else "any"
            head = prefix + ("more" if edge.target in left_out else _key(edge.target))
            picture.edge(_edge_key(edge, prefix), key, head, label)
    if left_out:
        picture.node(f"{prefix}more", f"+{len(left_out):,} more splits", "folded")
        picture.notes.append(f"Only the first {MAX_NODES} splits of {graph.variable} are drawn.")
    return tests[:MAX_NODES]


def _nearest(root: int, edges_of: Callable[[int], tuple[Edge, ...]]) -> Iterator[int]:
    """Every node that the root leads to, breadth first."""
    found, seen = [root], {root}
    for number in found:
        yield number
        if number > DRAW:
            fresh = [edge.target for edge in edges_of(number) if edge.target not in seen]
            found += fresh
            seen.update(fresh)


def _key(number: int) -> str:
    return "met" if number == _MET else f"s{number}"


def _edge_key(edge: Edge, prefix: str = "") -> str:
    return f"{prefix}{_key(edge.source)}to{prefix}{_key(edge.target)}"

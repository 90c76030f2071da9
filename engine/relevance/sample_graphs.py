"""Phase 2: sample graphs, which say what must be known to draw a variable.

A sample graph is a CPT tree with its numbers forgotten and its equal subtrees joined. It is not
a reduced decision diagram: a test whose branches all lead to the same place stays, with one
edge, because its value still selects the leaf.
"""

from collections.abc import Container, Iterator, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

from engine import words
from engine.arguments import instance
from engine.display import Displayed
from engine.network import Network
from engine.trees import Context, Split, Tree
from engine.trees.grafting import graft, keep

DRAW = 0  # the node where every path ends


class Edge(NamedTuple):
    source: int
    values: tuple[int, ...]
    target: int


class Test(NamedTuple):
    variable: str
    edges: tuple[Edge, ...]


Route: TypeAlias = tuple[Edge, ...]


@dataclass(frozen=True)
class SampleGraph(Displayed):
    variable: str
    tests: Mapping[int, Test]  # numbered so that an edge always leads to a lower number
    root: int
    network: Network = field(compare=False)

    def __repr__(self) -> str:
        tested = dict.fromkeys(test.variable for test in reversed(list(self.tests.values())))
        tests = words.count(len(self.tests), "test") + (
            f", of {words.some(tested)}" if tested else ""
        )
        return f"<SampleGraph of {self.variable}: {tests}>"

    def leading_to(self, name: str, along: Container[Edge] | None = None) -> set[int]:
        """The nodes that test `name`, or lead on to a test of it. `along` limits the edges."""
        found: set[int] = set()
        for number, test in self.tests.items():
            edges = (edge for edge in test.edges if along is None or edge in along)
            if test.variable == name or any(edge.target in found for edge in edges):
                found.add(number)
        return found

    def routes(self, name: str, needing: bool) -> Iterator[Route]:
        """The paths that reach a test of `name`, or the shortest that can no longer reach one."""
        leading = self.leading_to(name)
        pending: list[tuple[int, Route]] = [(self.root, ())]
        while pending:
            number, route = pending.pop()
            if number in leading and self.tests[number].variable != name:
                pending += [(e.target, (*route, e)) for e in reversed(self.tests[number].edges)]
            elif (number in leading) == needing:
                yield route

    def open_edges(self, values: Mapping[str, int]) -> set[Edge]:
        """The edges that a walk can still take, once these values are known."""
        return self.edges_within({name: frozenset({value}) for name, value in values.items()})

    def edges_within(self, context: Context) -> set[Edge]:
        reached, edges = {self.root}, set()
        for number, test in reversed(list(self.tests.items())):
            if number not in reached:
                continue
            for edge in test.edges:
                if test.variable not in context or context[test.variable] & {*edge.values}:
                    edges.add(edge)
                    reached.add(edge.target)
        return edges

    def context(self, route: Route) -> Context:
        """What a path asks of the variables. A test with one edge asks nothing."""
        context: dict[str, frozenset[int]] = {}
        for edge in route:
            name, edges = self.tests[edge.source]
            if len(edges) > 1:
                context[name] = context.get(name, frozenset(edge.values)) & {*edge.values}
        return context


def sample_graph(network: Network, variable: str) -> SampleGraph:
    """Builds the sample graph of `variable`: which parents must be known to draw it, and when.

    `variable` may also name a reward. Returns a `SampleGraph`, whose numbered `tests` lead from
    `root` to the draw.

    >>> import engine, sample_networks
    >>> umbrella = engine.load(sample_networks.path("umbrella"))
    >>> graph = sample_graph(umbrella, "Umbrella")
    >>> graph.tests[graph.root].variable
    'Rain'
    """
    instance(network, Network, "network")
    if instance(variable, str, "variable") not in network.rewards:
        network.require([variable])
    whole = network.cpts[variable] if variable in network.cpts else network.rewards[variable]
    numbers: dict[tuple[str, tuple[int, ...]], int] = {}

    def join(tree: Tree) -> int:
        if not isinstance(tree, Split):
            return DRAW
        below = [join(branch) for branch in tree.branches]
        targets = tuple(below[branch] for branch in tree.route)
        return numbers.setdefault((tree.variable, targets), len(numbers) + 1)

    root = join(graft(whole, {}, keep))
    tests = {}
    for (name, targets), number in numbers.items():
        edges = (
            Edge(number, tuple(v for v, taken in enumerate(targets) if taken == target), target)
            for target in dict.fromkeys(targets)
        )
        tests[number] = Test(name, tuple(edges))
    return SampleGraph(variable, tests, root, network)

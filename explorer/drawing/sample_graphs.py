"""Sample graphs, with the paths that need a variable and those that bypass it."""

from collections.abc import Mapping

from engine.network import Network
from engine.relevance.sample_graphs import DRAW, SampleGraph
from explorer.drawing.picture import Picture
from explorer.drawing.trees import values_label

MAX_NODES = 120


def sample_graph_picture(
    network: Network,
    graph: SampleGraph,
    needed: str | None = None,
    values: Mapping[str, int] | None = None,
) -> Picture:
    """`needed` is a tested name. `values` dim the edges that they rule out."""
    picture = Picture(
        f"Sample graph of {graph.variable}", rankdir="LR", nodesep="0.2", ranksep="0.2"
    )
    picture.graph.node_attr.update(width="0.36", height="0.3", margin="0.07,0.02")
    open_edges = graph.open_edges(values or {})
    reached = {graph.root, *(edge.target for edge in open_edges)}
    leading = graph.leading_to(needed, open_edges) if needed else set()
    shown = _nearest(graph)
    for number in shown:
        if number == DRAW:
            picture.node("s0", f"draw {graph.variable}", "new")
            continue
        name, edges = graph.tests[number]
        state = "dim" if number not in reached else "need" * (name == needed)
        picture.node(f"s{number}", name, "test", "previous" * network.is_previous(name), state)
        for edge in edges:
            look = ""
            if edge not in open_edges:
                look = "dim"
            elif needed and name != needed and (number in leading or graph.root not in leading):
                look = "need" if edge.target in leading else "bypass"
            label = values_label(network, name, edge.values) if len(edges) > 1 else "any"
            head = f"s{edge.target}" if edge.target in shown else "more"
            picture.edge(f"s{number}to{edge.target}", f"s{number}", head, label, look)
    if len(shown) <= len(graph.tests):
        picture.node("more", f"+{len(graph.tests) + 1 - len(shown):,} more nodes", "folded")
        picture.notes.append(f"Only the first {len(shown)} nodes are drawn.")
    if needed:
        picture.legend = [("edge need", f"may lead to {needed}"), ("edge bypass", "bypasses it")]
    return picture


def _nearest(graph: SampleGraph) -> list[int]:
    found = [graph.root]
    for number in found:
        for edge in graph.tests[number].edges if number != DRAW else ():
            if edge.target not in found and len(found) < MAX_NODES:
                found.append(edge.target)
    return found

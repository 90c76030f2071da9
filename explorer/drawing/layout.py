"""DOT to pictures, with the Graphviz that pygraphviz bundles."""

import re
import threading
from collections.abc import Mapping
from typing import Any

from explorer.drawing.graphviz_labels import as_nodes
from explorer.drawing.node_labels import Face

FORMATS = {
    "svg": "image/svg+xml",
    "png": "image/png",
    "pdf": "application/pdf",
    "dot": "text/vnd.graphviz",
}
_LOCK = threading.Lock()  # Graphviz keeps global state, and each browser tab has its own thread
_PNG_OPTIONS = {"dpi": "144", "size": "55,55"}  # at most about 8,000 pixels a side
_STYLING = re.compile(
    r"<!--.*?-->|<title>.*?</title>|\n"
    r'| (?:fill|stroke|stroke-width|stroke-dasharray|font-family|font-weight|xml:space)="[^"]*"',
    re.DOTALL,
)


def render(source: str, kind: str, faces: Mapping[str, Face] | None = None) -> bytes:
    if kind == "dot":
        return source.encode()
    import pygraphviz

    with _LOCK:
        graph = pygraphviz.AGraph(string=source)
        try:
            if faces:
                _paint(graph, faces)
            if kind != "svg":
                _name_stand_in_fonts(graph)
            if kind == "png":
                graph.graph_attr.update(_PNG_OPTIONS)
            return bytes(graph.draw(format=kind, prog=_program(graph)))
        finally:
            graph.close()  # here, and not later in the collector, which would not hold the lock


def bare_svg(source: str) -> str:
    """Shapes and classes alone, for the viewer to colour by its theme."""
    svg = render(source, "svg").decode()
    return _STYLING.sub("", svg[svg.index("<svg") :])


def _program(graph: Any) -> str:
    return graph.graph_attr.get("layout") or "dot"


def _name_stand_in_fonts(graph: Any) -> None:
    """Where Helvetica is missing, Graphviz would take a wider font than was made room for."""
    for part in (*graph.nodes(), *graph.edges()):
        bold = " Bold" if part.attr["fontname"] == "Helvetica-Bold" else ""
        part.attr["fontname"] = f"Helvetica,Arial,Liberation Sans,sans-serif{bold}"


def _paint(graph: Any, faces: Mapping[str, Face]) -> None:
    """Lays the graph out for good, and then puts the faces over their nodes."""
    graph.layout(prog=_program(graph))
    for key, face in faces.items():
        x, y = map(float, graph.get_node(key).attr["pos"].split(","))
        for index, attributes in enumerate(as_nodes(face, x, y)):
            graph.add_node(f"{key}face{index}", **attributes)
    graph.graph_attr["layout"] = "nop2"

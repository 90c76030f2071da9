"""DOT to pictures, with the Graphviz that pygraphviz bundles."""

import re
import threading
from collections.abc import Iterator, Mapping
from typing import Any

from engine.errors import Problem, TsarError
from explorer.drawing.node_labels import Face
from explorer.drawing.text_fitting import text_width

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
_FILLS = {"bar": "#0072B255", "bar beside": "#E69F0066", "bar observed": "#31333F44"}
_TRACK = "#31333F0D"
_TO_CENTRE = {"start": 0.5, "middle": 0, "end": -0.5}  # of the text's width
_PLAIN = str.maketrans({"&": "&amp;", "<": "&lt;", "\\": "\\\\"})


def render(source: str, kind: str, faces: Mapping[str, Face] | None = None) -> bytes:
    if kind == "dot":
        return source.encode()
    import pygraphviz

    with _LOCK:
        try:
            graph = pygraphviz.AGraph(string=source)  # by way of a temporary file
        except OSError as error:
            cause = f"Drawing needs a temporary file, which cannot be written: {error.strerror}."
            remedy = "Free some disk space, or set TMPDIR to a folder that has some."
            raise TsarError(Problem(cause, remedy)) from None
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


def as_nodes(face: Face, centre_x: float, centre_y: float) -> Iterator[dict[str, str]]:
    """The attributes of each bar and each piece of text. Graphviz's y grows upwards."""

    def at(x: float, y: float) -> str:
        return f"{centre_x - face.width / 2 + x:.1f},{centre_y + face.height / 2 - y:.1f}"

    for bar in (bar for bar in face.bars if bar.width):
        yield {
            "pos": at(bar.x + bar.width / 2, bar.y + bar.height / 2),
            "width": f"{bar.width / 72:.3f}",
            "height": f"{bar.height / 72:.3f}",
            "fillcolor": _FILLS.get(bar.look, _TRACK),
            **{"label": "", "style": "filled", "penwidth": "0", "fixedsize": "true"},
        }
    for words in face.words:
        bold = words.look == "title"
        x = words.x + _TO_CENTRE[words.anchor] * text_width(words.text, words.size, bold)
        yield {
            "pos": at(x, words.y - 0.35 * words.size),
            "label": words.text.translate(_PLAIN),
            "fontname": "Helvetica-Bold" if bold else "Helvetica",
            "fontsize": str(words.size),
            "fontcolor": "#5F6570" if "quiet" in words.look else "black",
            **{"shape": "plain", "style": ""},
        }

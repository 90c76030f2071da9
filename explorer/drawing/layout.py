"""DOT to pictures, with the Graphviz that pygraphviz bundles."""

import re
import threading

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


def render(source: str, kind: str) -> bytes:
    if kind == "dot":
        return source.encode()
    import pygraphviz

    with _LOCK:
        graph = pygraphviz.AGraph(string=source)
        try:
            if kind == "png":
                graph.graph_attr.update(_PNG_OPTIONS)
            return bytes(graph.draw(format=kind, prog=graph.graph_attr.get("layout") or "dot"))
        finally:
            graph.close()  # here, and not later in the collector, which would not hold the lock


def bare_svg(source: str) -> str:
    """Shapes and classes alone, for the viewer to colour by its theme."""
    svg = render(source, "svg").decode()
    return _STYLING.sub("", svg[svg.index("<svg") :])

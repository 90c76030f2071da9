"""A Graphviz graph whose parts carry ids and classes, and whose labels are only ever text.

A class means a look. It is set here for files, and in the viewer's style sheet for the screen.
The colours are Okabe and Ito's, which readers with any colour vision can tell apart.
"""

from typing import Any

import graphviz

from explorer.drawing import layout

BLUE, ORANGE, GREEN, PURPLE, RED = "#0072B2", "#E69F00", "#009E73", "#CC79A7", "#D55E00"
SKY, GREY = "#56B4E9", "#8A8F98"
BOXED = {"style": "rounded", "color": "#CCCCCC", "fontcolor": GREY}  # a cluster
_NODE_LOOKS: dict[str, dict[str, str]] = {
    "parent": {"color": BLUE, "fillcolor": "#D6E8F3", "style": "filled,rounded"},
    "child": {"color": ORANGE, "fillcolor": "#FBEFD6", "style": "filled"},
    "merge": {"color": GREEN, "fillcolor": "#D6EFE8", "style": "filled,dashed", "penwidth": "1.6"},
    "new": {"color": PURPLE, "fillcolor": "#F7E9F1", "style": "filled", "shape": "note"},
    "leaf": {"style": "filled"},
    "test": {"fontname": "Helvetica-Bold"},
    "sensor": {"color": ORANGE, "fillcolor": "#FBEFD6", "style": "filled"},
    "interest": {"color": BLUE, "fillcolor": "#D6E8F3", "peripheries": "2"},
    "previous": {"style": "dashed,rounded"},
    "folded": {"shape": "box3d", "style": "filled"},
    "blank": {"fillcolor": "white"},
    "unreachable": {"style": "dotted", "fontcolor": GREY},
}
_EDGE_LOOKS: dict[str, dict[str, str]] = {
    "across": {"color": "#B5BAC2", "style": "dashed"},
    "blocked": {"color": GREY, "style": "dotted", "arrowhead": "empty", "penwidth": "1.5"},
    "reversible": {"color": "#31333F", "penwidth": "1.5"},
    "pays": {"color": GREEN},
    "helps": {"color": SKY},
    "dense": {"color": RED},
    "medium": {"penwidth": "3"},
    "heavy": {"penwidth": "5"},
}
_SHARED_LOOKS: dict[str, dict[str, str]] = {
    "bypass": {"color": GREEN, "penwidth": "2", "style": "dashed"},
    "need": {"color": RED, "penwidth": "2.5"},
    "changed": {"penwidth": "2.2"},
    "lit": {"color": RED, "penwidth": "2.5"},
    "picked": {"color": BLUE, "penwidth": "3"},
    "dim": {"color": "#CCCCCC", "fontcolor": "#AAAAAA"},
    "struck": {"color": RED, "fontcolor": RED, "style": "diagonals"},
}


class Picture:
    """Shows itself in a notebook. `render` gives the bytes of an SVG, PNG, PDF or DOT file."""

    def __init__(self, name: str, **graph_attributes: str) -> None:
        font = {"fontname": "Helvetica", "fontsize": "13"}
        self.name = name
        self.graph = graphviz.Digraph(
            graph_attr=font | {"pad": "0.08", "charset": "utf-8"} | graph_attributes,
            node_attr=font | {"shape": "box", "style": "filled,rounded", "fillcolor": "white"},
            edge_attr=font | {"fontsize": "12", "color": GREY, "arrowsize": "0.7"},
        )
        self.tips: dict[str, str] = {}
        self.targets: dict[str, Any] = {}  # what each part that can be clicked stands for
        self.parents: dict[str, str] = {}  # where a node grows from, and shrinks back to
        self.legend: list[tuple[str, str]] = []  # (classes, meaning)
        self.notes: list[str] = []

    def node(
        self, key: str, label: str, *classes: str, into: Any = None, **attributes: str
    ) -> None:
        looks = _looks(classes, _NODE_LOOKS)
        (into or self.graph).node(key, text(label), **looks, id=key, **attributes)

    def edge(
        self, key: str, tail: str, head: str, label: str, *classes: str, **attributes: str
    ) -> None:
        looks = _looks(classes, _EDGE_LOOKS)
        self.graph.edge(tail, head, text(label) if label else None, **looks, id=key, **attributes)

    def render(self, kind: str) -> bytes:
        return layout.render(self.graph.source, kind)

    def _repr_svg_(self) -> str:
        return self.render("svg").decode()


def text(label: str) -> Any:
    """Graphviz would otherwise read backslashes, entities and <…> as instructions."""
    return graphviz.escape(label.replace("&", "&amp;"))


def _looks(classes: tuple[str, ...], own: dict[str, dict[str, str]]) -> dict[str, str]:
    chosen = (look for name, look in (own | _SHARED_LOOKS).items() if name in classes)
    attributes = {key: value for look in chosen for key, value in look.items()}
    return attributes | {"class": " ".join(filter(None, classes))}

"""A Graphviz graph whose parts carry ids and classes, and whose labels are only ever text.

A class means a look. It is set here for files, and in the viewer's style sheet for the screen.
The colours are Okabe and Ito's, which readers with any colour vision can tell apart.
"""

from collections.abc import Sequence
from copy import copy
from typing import Any

import graphviz

from explorer.drawing import layout
from explorer.drawing.node_labels import Face

BLUE, ORANGE, GREEN, PURPLE, RED = "#0072B2", "#E69F00", "#009E73", "#CC79A7", "#D55E00"
SKY, GREY = "#56B4E9", "#8A8F98"
BOXED = {"style": "rounded", "color": "#CCCCCC", "fontcolor": GREY}  # a cluster
_BOLD = {"penwidth": "2"}
_NODE_LOOKS: dict[str, dict[str, str]] = {
    "parent": {"color": BLUE, "fillcolor": "#D6E8F3", "style": "filled,rounded"},
    "child": {"color": ORANGE, "fillcolor": "#FBEFD6", "style": "filled"},
    "merge": {"color": GREEN, "fillcolor": "#D6EFE8", "style": "filled,dashed", "penwidth": "1.6"},
    "new": {"color": PURPLE, "fillcolor": "#F7E9F1", "style": "filled", "shape": "note"},
    "leaf": {"style": "filled"},
    "test": {"fontname": "Helvetica-Bold"},
    "sensor": {"color": ORANGE, "fillcolor": "#FBEFD6", "style": "filled,rounded,dotted", **_BOLD},
    "decision": {"color": GREEN, "fillcolor": "#D6EFE8", "style": "filled", "penwidth": "1.6"},
    "reward": {"color": PURPLE, "fillcolor": "#F7E9F1", "style": "filled", "shape": "diamond"},
    "interest": {"color": BLUE, "fillcolor": "#D6E8F3", **_BOLD},
    "previous": {"style": "dashed,rounded"},
    "observed": {"color": "#31333F", "fillcolor": "#E4E6EA", "penwidth": "1.6"},
    "folded": {"fillcolor": "#E4E6EA", "color": GREY, "fontname": "Helvetica"},
    "blank": {"fillcolor": "white"},
    "unreachable": {"style": "dotted", "fontcolor": GREY},
}
_EDGE_LOOKS: dict[str, dict[str, str]] = {
    "across": {"color": "#B5BAC2", "style": "dashed"},
    "blocked": {"color": GREY, "style": "dotted", "arrowhead": "empty", "penwidth": "1.5"},
    "information": {"color": GREEN, "style": "dashed", "arrowhead": "vee", "penwidth": "1.5"},
    "unused": {"color": "#C4C8CF", "arrowhead": "empty", "penwidth": "0.8"},
    "reversible": {"color": "#31333F", "penwidth": "1.5"},
    "pays": {"color": GREEN},
    "helps": {"color": SKY, "style": "dashed"},
    "dense": {"color": RED, "style": "dotted"},
    "inherited": {"style": "dashed"},
    "medium": {"penwidth": "3"},
    "heavy": {"penwidth": "5"},
    "absent": {"style": "invis"},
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
        self.badge = ""  # a warning that belongs on the picture itself
        self.faces: dict[str, Face] = {}
        self.marks: dict[str, list[str]] = {}  # see `mark`
        self.amounts: dict[str, float] = {}  # from 0 to 1: a node's shade, or an edge's thickness
        self.others: list[Picture] = []  # the same parts, laid out for a panel of another shape
        self.only_whole = False  # where this layout would be cut off, another serves better
        self.overview: dict[str, Any] | None = None  # all of what this shows a part of
        self.free_corner = 0.0, 0.0  # the left and top of the next tree to be added
        self._ends: dict[str, tuple[str, str]] = {}

    def node(
        self, key: str, label: str | Face, *classes: str, into: Any = None, **attributes: str
    ) -> None:
        looks = _looks(classes, _NODE_LOOKS)
        if isinstance(label, Face):
            self.faces[key] = label
            looks |= inches(label.width, label.height) | {"fixedsize": "true"}
        words = "" if isinstance(label, Face) else text(label)
        (into or self.graph).node(key, words, id=key, **looks | attributes)

    def edge(
        self, key: str, tail: str, head: str, label: str, *classes: str, **attributes: str
    ) -> None:
        looks = _looks(classes, _EDGE_LOOKS) | attributes
        self._ends[key] = tail, head
        self.graph.edge(tail, head, text(label) if label else None, id=key, key=key, **looks)

    def mark(self, key: str, *classes: str) -> None:
        """Classes that come and go, such as `picked`. Unlike the others, they need no layout."""
        if any(classes):
            self.marks.setdefault(key, []).extend(filter(None, classes))

    def rearranged(self, **graph_attributes: str) -> "Picture":
        """A twin that differs only in how Graphviz is asked to lay it out."""
        twin = copy(self)
        twin.graph, twin.others = self.graph.copy(), []
        twin.graph.graph_attr.update(graph_attributes)
        return twin

    def render(self, kind: str) -> bytes:
        graph = self.graph.copy()
        for key in dict.fromkeys([*self.marks, *self.amounts]):
            is_edge, amount = key in self._ends, self.amounts.get(key)
            looks = _looks(self.marks.get(key, ()), _EDGE_LOOKS if is_edge else _NODE_LOOKS)
            del looks["class"]
            if amount is not None and is_edge:
                looks = {"penwidth": f"{1 + 4 * amount:.1f}"} | looks
            elif amount:
                looks = {"color": RED, "fillcolor": f"{RED}{round(140 * amount):02X}"} | looks
            if is_edge:
                graph.edge(*self._ends[key], key=key, **looks)
            else:
                graph.node(key, **looks)
        if self.badge:
            graph.attr(label=text(self.badge), labelloc="t")
        for key, face in self.faces.items() if kind == "dot" else ():
            graph.node(key, text(face.plain()), fontsize="11", fixedsize="false", margin="0.03")
        return layout.render(graph.source, kind, self.faces)

    def __repr__(self) -> str:
        return f"<Picture: {self.name}>"

    def _repr_svg_(self) -> str:
        return self.render("svg").decode()


def text(label: str) -> Any:
    """Graphviz would otherwise read backslashes, entities and <…> as instructions."""
    return graphviz.escape(label.replace("&", "&amp;"))


def inches(width: float, height: float) -> dict[str, str]:
    """A node's size, from points."""
    return {"width": f"{width / 72:.3f}", "height": f"{height / 72:.3f}"}


def _looks(classes: Sequence[str], own: dict[str, dict[str, str]]) -> dict[str, str]:
    chosen = (look for name, look in (own | _SHARED_LOOKS).items() if name in classes)
    attributes = {key: value for look in chosen for key, value in look.items()}
    return attributes | {"class": " ".join(filter(None, classes))}

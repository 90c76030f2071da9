"""What the two ways of placing a tree share. Graphviz only draws what they have placed.

Units are points, and y grows upwards.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from typing import NamedTuple

from engine.trees import Path
from explorer.drawing.node_labels import Face
from explorer.drawing.picture import inches
from explorer.drawing.text_fitting import NORMAL, SMALL, text_width

Point = tuple[float, float]


class Row(NamedTuple):
    """A node, and the label of the branch that leads to it."""

    path: Path
    content: str | Face
    branch: str
    bold: bool

    @property
    def size(self) -> Point:
        if isinstance(self.content, Face):
            return self.content.width, self.content.height
        width, height = _block_size(self.content, NORMAL, self.bold)
        return max(22, width + 10), height + 6

    @property
    def label_size(self) -> Point:
        return _block_size(self.branch, SMALL, False) if self.path else (0, 0)


class Box(NamedTuple):
    left: float
    top: float
    width: float
    height: float

    @property
    def middle(self) -> float:
        return self.left + self.width / 2

    @property
    def bottom(self) -> float:
        return self.top - self.height


class TreeLayout(ABC):
    def __init__(self, rows: Iterable[Row], left: float, top: float) -> None:
        """`rows` come parents first, and branches in order."""
        self.rows = {row.path: row for row in rows}
        self.boxes: dict[Path, Box] = {}
        self._place(left, top)
        self.right = max(box.left + box.width for box in self.boxes.values())
        self.bottom = min(box.bottom for box in self.boxes.values())

    def node(self, path: Path) -> dict[str, str]:
        box = self.boxes[path]
        centre = f"{box.middle:.1f},{box.top - box.height / 2:.1f}"
        return {"pos": centre, "fixedsize": "shape"} | inches(box.width, box.height)

    def branch(self, path: Path) -> dict[str, str]:
        curve, label = self._branch(path)
        points = " ".join(f"{x:.1f},{y:.1f}" for x, y in curve)
        return {"pos": points, "lp": "{:.1f},{:.1f}".format(*label)}

    @abstractmethod
    def _place(self, left: float, top: float) -> None:
        """Fills in `boxes`."""

    @abstractmethod
    def _branch(self, path: Path) -> tuple[list[Point], Point]:
        """The control points of its cubic curves, and the centre of its label."""


def _block_size(text: str, size: int, bold: bool) -> Point:
    lines = text.split("\n")
    return max(text_width(line, size, bold) for line in lines), (size + 2) * len(lines)

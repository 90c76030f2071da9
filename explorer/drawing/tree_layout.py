"""Places a tree's nodes, upright or sideways. Graphviz only draws what has been placed here.

Upright is from the top down, as the paper draws it. Subtrees are pushed together until their
outlines meet, branches included, so that no branch brushes a leaf. Sideways has an indented line
for each branch, so long names cost little. Units are points, and y grows upwards.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from math import ceil, floor, inf
from typing import NamedTuple

from engine.trees import Path
from explorer.drawing.node_labels import Face
from explorer.drawing.picture import inches
from explorer.drawing.text_fitting import NORMAL, SMALL, text_width

Point = tuple[float, float]
_TRUNK, _ELBOW, _CORNER = 8, 8, 5  # from a test's left side, and on to the branch's label
_ROW_SPACE = 3
_INDENTS = (inf, 56, 40, 28, 18)  # the most that a level may step to the right
_DROP, _STEEPER, _LONGEST_DROP = 15, 0.05, 60  # a wide test's branches need more height
_SPACE = 5
_BAND = 3
_LONG_LABEL, _LABEL_MARGIN = 80, 10  # two long labels side by side would read as one

Outline = dict[int, tuple[float, float]]  # the left and right edge, in each band of height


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


class SidewaysLayout(TreeLayout):
    def __init__(self, rows: Iterable[Row], left: float, top: float, room: float) -> None:
        """A tree that would be wider than `room` is indented less, and its trunks step back."""
        self._room = room
        self._trunks: dict[Path, float] = {}
        super().__init__(rows, left, top)

    def _place(self, left: float, top: float) -> None:
        for indent in _INDENTS:
            self._place_indented(left, top, indent)
            if max(box.left + box.width for box in self.boxes.values()) - left <= self._room:
                return

    def _place_indented(self, left: float, top: float, indent: float) -> None:
        labels: dict[Path, float] = {}  # the widest, of each test's branches
        for path, row in list(self.rows.items())[1:]:
            labels[path[:-1]] = max(labels.get(path[:-1], 0), row.label_size[0])
        for path, row in self.rows.items():
            start, self._trunks[path] = left, left + _TRUNK
            if path:
                trunk = self._trunks[path[:-1]]
                start = trunk + _ELBOW + labels[path[:-1]] + 2 * _ROW_SPACE
                self._trunks[path] = min(start + _TRUNK, trunk + indent)
            half_label, arrival = row.label_size[1] / 2, _arrival(row)
            box = self.boxes[path] = Box(start, top - max(0, half_label - arrival), *row.size)
            top = box.top - max(box.height, arrival + half_label) - _ROW_SPACE
            if path in labels and self._trunks[path] < start + _TRUNK:
                top -= _CORNER

    def _branch(self, path: Path) -> tuple[list[Point], Point]:
        """From the test to its trunk, down, round a corner, and along to the label."""
        test, box, row = self.boxes[path[:-1]], self.boxes[path], self.rows[path]
        x, y, width = self._trunks[path[:-1]], box.top - _arrival(row), row.label_size[0]
        start, end = (test.left + _TRUNK, test.bottom), (box.left - width - 2 * _ROW_SPACE, y)
        under = test.bottom - max(0, self.rows[path[:-1]].label_size[1] - test.height) / 2 - 4
        turn, back = (start[0], under), (x, under)
        before, after = (x, y + _CORNER), (x + _CORNER, y)
        curve = [start]
        for corner in (turn, back, before):
            curve += [curve[-1], corner, corner]
        curve += [(x, y), (x, y), after, after, end, end]
        return curve, (box.left - _ROW_SPACE - width / 2, y)


def _arrival(row: Row) -> float:
    """How far below the node's top its branch arrives: level with a leaf's numbers."""
    bars = row.content.bars if isinstance(row.content, Face) else []
    return min((bar.y + bar.height / 2 for bar in bars), default=row.size[1] / 2)


class UprightLayout(TreeLayout):
    def _place(self, left: float, top: float) -> None:
        self._below: dict[Path, list[Path]] = {path: [] for path in self.rows}
        for path in list(self.rows)[1:]:
            self._below[path[:-1]].append(path)
        self._offsets: dict[Path, Point] = {}  # of a label's top, from that of its test's label
        outline = self._outline(())
        corners: dict[Path, Point] = {(): (left - min(edge for edge, _ in outline.values()), top)}
        for path, row in self.rows.items():
            if path:
                (x, y), (across, down) = corners[path[:-1]], self._offsets[path]
                corners[path] = x + across, y - down
            (x, y), (width, height) = corners[path], row.size
            self.boxes[path] = Box(x - width / 2, y - row.label_size[1], width, height)

    def _branch(self, path: Path) -> tuple[list[Point], Point]:
        test, box, label = self.boxes[path[:-1]], self.boxes[path], self.rows[path].label_size[1]
        start, end = (test.middle, test.bottom), (box.middle, box.top + label)
        return [start, start, end, end], (box.middle, box.top + label / 2)

    def _outline(self, path: Path) -> Outline:
        """Of a subtree, from the middle of the top of its label. Sets its branches' offsets."""
        row, outline = self.rows[path], Outline()
        (label_width, label_height), (width, height) = row.label_size, row.size
        foot = label_height + height
        runs_on = label_width > _LONG_LABEL or "," in row.branch
        reach = label_width / 2 + (_LABEL_MARGIN if runs_on else 0)
        _cover(outline, 0, label_height, -reach, reach)
        _cover(outline, label_height, foot, -width / 2, width / 2)
        if not self._below[path]:
            return outline
        together, places = _side_by_side([self._outline(below) for below in self._below[path]])
        middle = places[-1] / 2
        bands = ceil((foot + min(_LONGEST_DROP, _DROP + _STEEPER * middle)) / _BAND)
        for below, place in zip(self._below[path], places, strict=True):
            self._offsets[below] = place - middle, bands * _BAND
        for band in range(floor(foot / _BAND), bands):
            spread = middle * ((band + 1) * _BAND - foot) / (bands * _BAND - foot)
            _widen(outline, band, -spread, spread)
        for band, (left, right) in together.items():
            _widen(outline, band + bands, left - middle, right - middle)
        return outline


def _side_by_side(outlines: list[Outline]) -> tuple[Outline, list[float]]:
    """Their joint outline, and where each one stands in it."""
    together, places = dict(outlines[0]), [0.0]
    for outline in outlines[1:]:
        level = outline.keys() & together.keys()
        places.append(_SPACE + max(together[band][1] - outline[band][0] for band in level))
        for band, (left, right) in outline.items():
            _widen(together, band, left + places[-1], right + places[-1])
    return together, places


def _cover(outline: Outline, top: float, bottom: float, left: float, right: float) -> None:
    for band in range(floor(top / _BAND), ceil(bottom / _BAND) + 1):
        _widen(outline, band, left, right)


def _widen(outline: Outline, band: int, left: float, right: float) -> None:
    old_left, old_right = outline.get(band, (left, right))
    outline[band] = min(left, old_left), max(right, old_right)

"""Places a tree sideways, like an outline: a line for each branch, indented under its test.

Long names cost such a tree little, and a leaf is never far from the tests that lead to it.
"""

from collections.abc import Iterable
from math import inf

from engine.trees import Path
from explorer.drawing.node_labels import Face
from explorer.drawing.tree_layout import Box, Point, Row, TreeLayout

_TRUNK, _ELBOW, _CORNER = 8, 8, 5  # from a test's left side, and on to the branch's label
_SPACE = 3
_INDENTS = (inf, 56, 40, 28, 18)  # the most that a level may step to the right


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
                start = trunk + _ELBOW + labels[path[:-1]] + 2 * _SPACE
                self._trunks[path] = min(start + _TRUNK, trunk + indent)
            half_label, arrival = row.label_size[1] / 2, _arrival(row)
            box = self.boxes[path] = Box(start, top - max(0, half_label - arrival), *row.size)
            top = box.top - max(box.height, arrival + half_label) - _SPACE
            if path in labels and self._trunks[path] < start + _TRUNK:
                top -= _CORNER

    def _branch(self, path: Path) -> tuple[list[Point], Point]:
        """From the test to its trunk, down, round a corner, and along to the label."""
        test, box, row = self.boxes[path[:-1]], self.boxes[path], self.rows[path]
        x, y, width = self._trunks[path[:-1]], box.top - _arrival(row), row.label_size[0]
        start, end = (test.left + _TRUNK, test.bottom), (box.left - width - 2 * _SPACE, y)
        under = test.bottom - max(0, self.rows[path[:-1]].label_size[1] - test.height) / 2 - 4
        turn, back = (start[0], under), (x, under)
        before, after = (x, y + _CORNER), (x + _CORNER, y)
        curve = [start]
        for corner in (turn, back, before):
            curve += [curve[-1], corner, corner]
        curve += [(x, y), (x, y), after, after, end, end]
        return curve, (box.left - _SPACE - width / 2, y)


def _arrival(row: Row) -> float:
    """How far below the node's top its branch arrives: level with a leaf's numbers."""
    bars = row.content.bars if isinstance(row.content, Face) else []
    return min((bar.y + bar.height / 2 for bar in bars), default=row.size[1] / 2)

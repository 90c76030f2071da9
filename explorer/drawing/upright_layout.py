"""Places a tree from the top down, as the paper draws it, with each label over its own node.

Subtrees are pushed together until their outlines meet. An outline takes in the branches too, so
no branch brushes a leaf.
"""

from math import ceil, floor

from engine.trees import Path
from explorer.drawing.tree_layout import Box, Point, TreeLayout

_DROP, _STEEPER, _LONGEST_DROP = 15, 0.05, 60  # a wide test's branches need more height
_SPACE = 5
_BAND = 3
_LONG_LABEL, _LABEL_MARGIN = 80, 10  # two long labels side by side would read as one

Outline = dict[int, tuple[float, float]]  # the left and right edge, in each band of height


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

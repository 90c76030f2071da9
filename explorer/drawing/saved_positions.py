"""Places nodes where the file's author put them, stretched just enough that none overlap."""

from collections.abc import Mapping
from itertools import combinations
from math import inf

from explorer.drawing.node_labels import Face
from explorer.drawing.tree_layout import Point

_GAP = 22  # points between nodes, which leaves room for an arrow
_STRETCHES = (1, 0.8, 1.25, 0.6, 1.6, 0.4, 2.4)  # of the vertical against the horizontal
_SPARSEST = 7  # the area of the whole over that of the nodes. Graphviz does better than this
_MOST_NODES = 120


def as_in_file(
    positions: Mapping[str, Point], faces: Mapping[str, Face]
) -> dict[str, Point] | None:
    """Centres, with y growing upwards. None where the file's positions would not help."""
    if not 1 < len(faces) <= _MOST_NODES or any(name not in positions for name in faces):
        return None
    xs, ys = zip(*(positions[name] for name in faces), strict=True)
    filled = sum((face.width + _GAP) * (face.height + _GAP) for face in faces.values())
    options = []
    for stretch in _STRETCHES:
        scale = _least_scale(positions, faces, stretch)
        width, height = scale * (max(xs) - min(xs)), scale * stretch * (max(ys) - min(ys))
        if scale < inf:
            options.append(((width + 100) * (height + 50), scale, scale * stretch))
    area, across, down = min(options, default=(inf, 0, 0))
    if area > _SPARSEST * filled:
        return None
    left, top = min(xs), min(ys)
    return {
        name: (across * (positions[name][0] - left), down * (top - positions[name][1]))
        for name in faces
    }


def _least_scale(
    positions: Mapping[str, Point], faces: Mapping[str, Face], stretch: float
) -> float:
    least = 0.0
    for (one, a), (other, b) in combinations(faces.items(), 2):
        dx, dy = (abs(p - q) for p, q in zip(positions[one], positions[other], strict=True))
        beside = ((a.width + b.width) / 2 + _GAP) / dx if dx else inf
        above = ((a.height + b.height) / 2 + _GAP) / (dy * stretch) if dy else inf
        least = max(least, min(beside, above))
    return least

"""Places a dynamic network by rule: a row per variable, so that X' stays level with X.

Graphviz's own layout sends the many arcs between slices on long detours. Here it only draws.
Within the current slice, a variable stands to the right of its parents. Units are points.
"""

import unicodedata
from collections.abc import Sequence
from statistics import fmean

from engine.network import Network

_ROW, _HEIGHT, _PADDING = 38, 24, 16
_BETWEEN_SLICES, _ARROW = 85, 7


class SliceLayout:
    def __init__(self, network: Network, names: Sequence[str], gutter: float) -> None:
        current = [name for name in names if not network.is_previous(name)]
        column = dict.fromkeys(names, 0)
        for name in filter(column.__contains__, network.order):
            above = (column[p] for p in network.in_slice_parents(name) if p in column)
            column[name] = 1 + max(above, default=0)
        widths = [0.0] * (max(column.values()) + 1)
        for name in names:
            widths[column[name]] = max(widths[column[name]], _text_width(name))
        starts = [0.0, widths[0] + _BETWEEN_SLICES]
        for width in widths[1:]:
            starts.append(starts[-1] + width + gutter)
        rows = {name: index for index, name in enumerate(_row_order(network, names, current))}
        self._boxes: dict[str, tuple[float, float, float]] = {
            name: (starts[column[name]], -_ROW * rows[network.base(name)], widths[column[name]])
            for name in names
        }
        self._bottom = -_ROW * (len(rows) - 1) - _HEIGHT
        middle = max(widths[0], 70) / 2  # room for the title
        self._spans = {
            True: (widths[0] / 2 - middle, widths[0] / 2 + middle),
            False: (starts[1], max(starts[-1] - gutter, starts[1] + 40)),
        }

    def box(self, previous: bool) -> dict[str, str]:
        left, right = self._spans[previous]
        corners = left - _PADDING, self._bottom, right + _PADDING, _ROW + 4
        return {"bb": ",".join(map(str, corners)), "lp": f"{(left + right) / 2},{_ROW - 9}"}

    def node(self, name: str) -> dict[str, str]:
        x, y, width = self._boxes[name]
        size = {"width": f"{width / 72:.3f}", "height": f"{_HEIGHT / 72:.3f}"}
        return {"pos": f"{x + width / 2},{y}", "fixedsize": "shape"} | size

    def arc(self, parent: str, child: str) -> dict[str, str]:
        """A curve from the parent's right side to the child's left, fanned out to stay apart."""
        (left, y0, width), (x1, y1, _) = self._boxes[parent], self._boxes[child]
        x0, lean = left + width, max(-9, min(9, (y0 - y1) / _ROW * 3))
        y0, y1, reach = y0 - lean / 2, y1 + lean, (x1 - x0) * 0.3
        points = [(x0, y0), (x0 + reach, y0), (x1 - _ARROW - reach, y1 + lean), (x1 - _ARROW, y1)]
        curve = " ".join(f"{x:.1f},{y:.1f}" for x, y in points)
        return {
            "pos": f"e,{x1},{y1 - lean / 4:.1f} {curve}",
            "lp": f"{x0 + 0.36 * (x1 - x0):.1f},{y0 + (7 if y0 > y1 else -7):.1f}",
        }


def _row_order(network: Network, names: Sequence[str], current: Sequence[str]) -> list[str]:
    """As declared, except that a variable with no past, such as a sensor, joins its neighbours."""
    shown = {network.base(name) for name in names}
    with_past = {network.base(name) for name in names if network.is_previous(name)}
    rank = {name: float(i) for i, name in enumerate(network.variables) if name in shown}
    for name in (name for name in current if name not in with_past):
        beside = [*network.graph.pred[name], *network.graph.succ[name]]
        if near := [rank[other] for other in beside if other in with_past]:
            rank[name] = fmean(near) + 0.01
    return sorted(rank, key=rank.__getitem__)


def _text_width(name: str) -> float:
    ems = (
        1 if unicodedata.east_asian_width(c) in "WF" else 0.72 if c.isupper() else 0.6 for c in name
    )
    return round(max(34, 13 * sum(ems) + 12))

"""Places a dynamic network by rule: a row per variable, so that X' stays level with X.

Graphviz's own layout sends the many arcs between slices on long detours. Here it only draws.
Within the current slice, a variable stands to the right of its parents. Units are points.
"""

from collections.abc import Mapping, Sequence
from statistics import fmean

import networkx as nx

from engine.network import Network
from engine.reversal.ordering import Arc
from explorer.drawing.neighbourhoods import owner
from explorer.drawing.node_labels import Face
from explorer.drawing.tree_layout import Point

_BETWEEN_ROWS, _GUTTER, _PADDING, _TITLE = 10, 50, 14, 28
_ARROW = 7
_TALL, _WIDE = 700, 640  # more than a panel's height, and about the width of half a page


class SliceLayout:
    def __init__(self, network: Network, faces: Mapping[str, Face], arcs: Sequence[Arc]) -> None:
        self._faces = faces
        column = self._column = _columns(network, list(faces), arcs)
        widths = [0.0] * (max(*column.values(), 1) + 1)
        for name, face in faces.items():
            widths[column[name]] = max(widths[column[name]], face.width)
        crossing = sum(column[parent] == 0 for parent, _ in arcs)
        levels, bottom = _levels(network, faces, arcs, column)
        between = min(190.0, 70 + 4 * crossing)
        if -bottom > _TALL:  # it is cut off at its foot anyway, so its arcs may have the sides
            between = max(
                between, min(12 * crossing, _WIDE - sum(widths) - _GUTTER * (len(widths) - 2))
            )
        starts = self._starts = [0.0, max(widths[0], 70) + between]
        for width in widths[1:]:
            starts.append(starts[-1] + width + _GUTTER)
        self._centres = {}
        for name, face in faces.items():  # the two slices face each other with straight edges
            left = starts[column[name]] if column[name] else widths[0] - face.width
            self._centres[name] = left + face.width / 2, levels[owner(network, name)]
        self._bottom = bottom + _BETWEEN_ROWS - _PADDING
        middle = max(widths[0], 70) / 2  # room for the title
        self._spans = {
            True: (widths[0] / 2 - middle, widths[0] / 2 + middle),
            False: (starts[1], max(starts[-1] - _GUTTER, starts[1] + 40)),
        }

    def box(self, previous: bool) -> dict[str, str]:
        left, right = self._spans[previous]
        corners = left - _PADDING, self._bottom, right + _PADDING, _TITLE
        return {
            "bb": ",".join(f"{corner:.1f}" for corner in corners),
            "lp": f"{(left + right) / 2:.1f},{_TITLE / 2}",
        }

    def node(self, name: str) -> dict[str, str]:
        return {"pos": "{:.1f},{:.1f}".format(*self._centres[name])}

    def arc(self, parent: str, child: str, to_point: bool, turned: bool) -> dict[str, str]:
        """From the parent's right side to the child's left, fanned out to stay apart.

        An arc that passes a column climbs before it or after it, if that keeps it off its nodes.
        One that is `turned` has its arrow at the parent.
        """
        (x0, y0), (x1, y1) = self._centres[parent], self._centres[child]
        x0, x1 = x0 + self._faces[parent].width / 2, x1 - self._faces[child].width / 2
        most = 0 if to_point else self._faces[child].height / 2 - 5
        lean = max(-most, min(most, (y0 - y1) / 14))
        y0, y1 = y0 - max(-5, min(5, lean / 2)), y1 + lean
        start, end = ((x0 + _ARROW, y0), (x1, y1)) if turned else ((x0, y0), (x1 - _ARROW, y1))
        first, last = self._column[parent] + 1, self._column[child]
        passed = [name for name, column in self._column.items() if first <= column < last]
        climbs = [(start[0], end[0])]
        if passed:
            climbs += [
                (start[0], self._starts[first] - _ARROW),
                (self._starts[last] - _GUTTER, end[0]),
            ]
        routes = [_route(start, end, *climb) for climb in climbs]
        points = min(routes, key=lambda route: self._crossings(route, passed))
        curve = " ".join(f"{x:.1f},{y:.1f}" for x, y in points)
        arrow = f"s,{x0:.1f},{y0:.1f}" if turned else f"e,{x1:.1f},{y1:.1f}"
        return {"pos": f"{arrow} {curve}"}

    def _crossings(self, route: Sequence[Point], names: Sequence[str]) -> int:
        """About how many of these nodes the route runs behind, taking its climb as straight."""
        (left, before), (right, after) = route[3], route[6]

        def height_at(x: float) -> float:
            return before + (after - before) * max(0, min(1, (x - left) / (right - left)))

        def is_crossed(name: str) -> bool:
            (x, y), face = self._centres[name], self._faces[name]
            low, high = sorted(height_at(x + side * face.width / 2) for side in (-1, 1))
            return low < y + face.height / 2 and high > y - face.height / 2

        return sum(map(is_crossed, names))


def _route(start: Point, end: Point, left: float, right: float) -> list[Point]:
    """Three cubic curves: level as far as `left`, a climb, and level again from `right`."""
    foot, top, reach = (left, start[1]), (right, end[1]), 0.4 * (right - left)
    climb = [(left + reach, start[1]), (right - reach, end[1]), top]
    return [start, start, foot, foot, *climb, top, end, end]


def _columns(network: Network, names: Sequence[str], arcs: Sequence[Arc]) -> dict[str, int]:
    graph = nx.DiGraph(arcs)
    graph.add_nodes_from(names)
    column = dict.fromkeys(names, 0)
    for name in nx.topological_sort(graph):
        if name in network.variables or name in network.rewards:
            column[name] = 1 + max((column[parent] for parent in graph.pred[name]), default=0)
    return column


def _levels(
    network: Network, faces: Mapping[str, Face], arcs: Sequence[Arc], column: Mapping[str, int]
) -> tuple[dict[str, float], float]:
    """The height of each row's middle, and the bottom of the last row."""
    heights: dict[str, float] = {}
    for name, face in faces.items():
        heights[owner(network, name)] = max(heights.get(owner(network, name), 0), face.height)
    with_past = {network.base(name) for name in faces if column[name] == 0}
    # A node that reads only its own slice, such as a sensor, needs no row to itself.
    in_rows = with_past | {child for parent, child in arcs if column[parent] == 0}
    in_rows |= {name for name in faces if column[name] == 1}
    levels, bottom = {}, 0.0
    for name in _row_order(network, [name for name in heights if name in in_rows], with_past):
        levels[name] = bottom - heights[name] / 2
        bottom -= heights[name] + _BETWEEN_ROWS
    for name in sorted((name for name in heights if name not in in_rows), key=column.__getitem__):
        wanted = fmean(levels[parent] for parent, child in arcs if child == name)
        taken = [(levels[n], heights[n]) for n in levels if column.get(n) == column[name]]
        levels[name] = _nearest_free(wanted, heights[name], taken)
        bottom = min(bottom, levels[name] - heights[name] / 2 - _BETWEEN_ROWS)
    return levels, bottom


def _nearest_free(wanted: float, height: float, taken: Sequence[tuple[float, float]]) -> float:
    """A level near `wanted` that keeps clear of these (level, height) pairs, and of the title."""
    clearances = [(level, (height + other) / 2 + _BETWEEN_ROWS) for level, other in taken]
    options = [min(wanted, -height / 2)]
    options += [level + side * room for level, room in clearances for side in (-1, 1)]
    free = (
        option
        for option in options
        if option <= -height / 2 and all(abs(option - at) > room - 0.1 for at, room in clearances)
    )
    return min(free, key=lambda option: abs(option - wanted))


def _row_order(network: Network, names: Sequence[str], with_past: set[str]) -> list[str]:
    """As declared, except that a variable with no past joins its neighbours."""
    declared = (*network.variables, *network.rewards)
    rank = {name: float(index) for index, name in enumerate(declared) if name in names}
    for name in (name for name in names if name in network.variables and name not in with_past):
        beside = [*network.graph.pred[name], *network.graph.succ[name]]
        if near := [rank[other] for other in beside if other in with_past]:
            rank[name] = fmean(near) + 0.01
    return sorted(rank, key=rank.__getitem__)

"""The order in which to sum variables out, which decides how large the tables grow."""

from collections.abc import Callable, Collection, Mapping
from functools import lru_cache
from heapq import heapify, heappop, heappush
from math import inf, prod
from typing import NamedTuple, TypeAlias

from engine import limits
from engine.errors import LimitError, Problem

Shapes: TypeAlias = tuple[tuple[tuple[str, ...], tuple[int, ...]], ...]  # each table's names, sizes
_MAX_AXES = 60  # NumPy allows 64
_WORTH_A_SECOND_TRY = 2_000  # cells per variable. Below it, the search costs more than it saves


class _Order(NamedTuple):
    cells: float  # of all its tables together, or infinite if one is too large
    names: list[str]


def elimination_order(shapes: Shapes, keep: frozenset[str], max_cells: int) -> tuple[str, ...]:
    """Refuses before any array is made, if one would be too large."""
    best = best_order(shapes, keep, max_cells)
    if best.cells == inf:
        raise too_large()
    return tuple(best.names)


@lru_cache(maxsize=256)
def best_order(shapes: Shapes, keep: frozenset[str], max_cells: int) -> _Order:
    best = _Graph(shapes, max_cells).eliminate(keep, _Graph.cells)
    if best.cells > _WORTH_A_SECOND_TRY * len(sizes_in(shapes)):
        return min(best, _Graph(shapes, max_cells).eliminate(keep, _Graph.fill))
    return best


def sizes_in(shapes: Shapes) -> dict[str, int]:
    return {name: size for names, shape in shapes for name, size in zip(names, shape, strict=True)}


def too_large() -> LimitError:
    cause = "Exact inference needs tables past the limit of "
    cause += f"{limits.MAX_WORKING_BYTES // 2**20} MiB."
    return LimitError(Problem(cause, "Simulate instead, or name fewer variables."))


class _Graph:
    """Two variables are linked while some table holds both."""

    def __init__(self, shapes: Shapes, max_cells: int) -> None:
        self._sizes: Mapping[str, int] = sizes_in(shapes)
        self._max_cells = max_cells
        self._linked: dict[str, set[str]] = {name: set() for name in self._sizes}
        for names, _ in shapes:
            self._link(set(names))

    def cells(self, name: str) -> float:
        """Of the product of all the tables that hold the variable."""
        if len(self._linked[name]) >= _MAX_AXES:
            return inf
        cells = self._sizes[name] * prod(map(self._sizes.__getitem__, self._linked[name]))
        return cells if cells <= self._max_cells else inf

    def fill(self, name: str) -> float:
        """The links that summing the variable out would add, each weighed by its two sizes."""
        if self.cells(name) == inf:
            return inf
        sizes, around = self._sizes, self._linked[name]
        added = (
            sizes[one] * (sum(map(sizes.__getitem__, around - self._linked[one])) - sizes[one])
            for one in around
        )
        return sum(added) + self.cells(name) / (self._max_cells + 1)  # the smaller wins a tie

    def eliminate(self, keep: Collection[str], cost: "Callable[[_Graph, str], float]") -> _Order:
        """Greedily: always the variable that costs least."""
        rank = {name: index for index, name in enumerate(self._sizes)}
        costs = {name: cost(self, name) for name in self._sizes if name not in keep}
        queue = [(price, rank[name], name) for name, price in costs.items()]
        heapify(queue)
        order, cells = [], 0.0
        while queue and cells < inf:
            price, _, name = heappop(queue)
            if costs.get(name) != price:
                continue  # it was queued again at another price
            del costs[name]
            order.append(name)
            cells += self.cells(name)
            for other in self._remove(name) & costs.keys():
                costs[other] = cost(self, other)
                heappush(queue, (costs[other], rank[other], other))
        return _Order(cells, order)

    def _remove(self, name: str) -> set[str]:
        """Returns the variables whose cost may have changed."""
        around = self._linked.pop(name)
        changed = set(around)
        for one in around:
            self._linked[one].remove(name)
            for other in around - self._linked[one] - {one}:
                changed |= self._linked[one] & self._linked[other]
        self._link(around)
        return changed

    def _link(self, names: set[str]) -> None:
        for name in names:
            self._linked[name] |= names
            self._linked[name].remove(name)

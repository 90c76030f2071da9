"""A sum of products, planned as a series of matrix products before any number is touched."""

from collections import defaultdict
from functools import lru_cache
from math import prod
from typing import NamedTuple

from engine import limits
from engine.errors import LimitError, Problem
from engine.inference.elimination_order import Shapes, elimination_order, sizes_in, too_large

MAX_CELLS = limits.MAX_WORKING_BYTES // 8
_COPIES = 5  # of its largest table that a step holds at once
_CELLS_PER_STEP = 1500  # NumPy's cost per call, as the cells that it could handle in that time
_PRODUCTS_PER_CELL = 16  # a matrix product does this many in the time that a cell is copied


class Operand(NamedTuple):
    """How one table is laid out as a stack of matrices."""

    table: int
    axes: tuple[int, ...]  # in their new order
    shape: tuple[int, ...]  # in that order
    stack: tuple[int, int, int]


class Step(NamedTuple):
    """Multiplies two tables, and sums out the variables that no other table holds."""

    left: Operand
    right: Operand
    shape: tuple[int, ...]


class Plan(NamedTuple):
    """Tables are numbered: first those given, then the `ones`, then the result of each step."""

    ones: tuple[int, ...]  # the sizes of variables that have no second table to be summed with
    steps: tuple[Step, ...]
    results: tuple[tuple[int, tuple[str, ...]], ...]  # the tables left over, with their names
    largest: int  # cells
    cells: int  # in the results of all steps
    work: int  # roughly, the cells that running it handles

    def check(self, max_work: float, backwards: bool = False) -> None:
        """Running it backwards too means holding every result, and takes three times as long."""
        if _COPIES * self.largest + (self.cells if backwards else 0) > MAX_CELLS:
            raise too_large()
        if self.work * (3 if backwards else 1) > max_work:
            remedy = "Simulate instead, or name fewer variables."
            raise LimitError(Problem("Exact inference would take too long.", remedy))


@lru_cache(maxsize=256)
def plan_for(shapes: Shapes, keep: frozenset[str]) -> Plan:
    """Sums out all but `keep`. Tables that share only kept variables stay apart."""
    planner = _Planner(shapes, keep)
    # A product is summed as it is made, so it may be larger than any table that is held.
    for name in elimination_order(shapes, keep, _PRODUCTS_PER_CELL * MAX_CELLS):
        planner.join(planner.holders[name])
    planner.join({table for table, names in planner.live.items() if not names})
    return planner.plan()


class _Planner:
    def __init__(self, shapes: Shapes, keep: frozenset[str]) -> None:
        self._sizes, self._keep = sizes_in(shapes), keep
        self.live: dict[int, tuple[str, ...]] = {}
        self.holders: dict[str, set[int]] = defaultdict(set)
        self._cells: list[int] = []
        self._steps: list[Step] = []
        for names, _ in shapes:
            self._add(names)
        lonely = [n for n, tables in self.holders.items() if len(tables) == 1 and n not in keep]
        self._ones = tuple(self._sizes[name] for name in lonely)
        for name in lonely:
            self._add((name,))

    def join(self, tables: set[int]) -> None:
        """Smallest first, so that the large product is the one that is summed as it is made."""
        ordered = sorted(tables, key=lambda table: (self._cells[table], table))
        for index, table in enumerate(ordered[1:]):
            self._multiply(len(self._cells) - 1 if index else ordered[0], table)

    def plan(self) -> Plan:
        made = sum(prod(step.shape) for step in self._steps)
        products = sum(prod(step.left.stack) * step.right.stack[2] for step in self._steps)
        work = sum(self._cells) + made + products // _PRODUCTS_PER_CELL
        return Plan(
            ones=self._ones,
            steps=tuple(self._steps),
            results=tuple(self.live.items()),
            largest=max(self._cells, default=1),
            cells=made,
            work=work + _CELLS_PER_STEP * len(self._steps),
        )

    def _multiply(self, one: int, other: int) -> None:
        left, right = self._take(one), self._take(other)
        shared = [name for name in right if name in left]
        batch = [name for name in shared if self.holders[name] or name in self._keep]
        summed = [name for name in shared if name not in batch]
        rows = [name for name in left if name not in shared]
        columns = [name for name in right if name not in shared]
        names = (*batch, *rows, *columns)
        self._steps.append(
            Step(
                self._operand(one, left, batch, rows, summed),
                self._operand(other, right, batch, summed, columns),
                tuple(self._sizes[name] for name in names),
            )
        )
        self._add(names)

    def _operand(self, table: int, names: tuple[str, ...], *groups: list[str]) -> Operand:
        axes = tuple(names.index(name) for group in groups for name in group)
        count, rows, columns = (prod(map(self._sizes.__getitem__, group)) for group in groups)
        shape = tuple(self._sizes[names[axis]] for axis in axes)
        return Operand(table, axes, shape, (count, rows, columns))

    def _add(self, names: tuple[str, ...]) -> None:
        table = len(self._cells)
        self._cells.append(prod(map(self._sizes.__getitem__, names)))
        self.live[table] = names
        for name in names:
            self.holders[name].add(table)

    def _take(self, table: int) -> tuple[str, ...]:
        names = self.live.pop(table)
        for name in names:
            self.holders[name].remove(table)
        return names

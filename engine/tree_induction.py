"""Small exact trees from tables.

A table arrives as an array of leaf numbers with one axis per parent. Number 0 is a don't-care.
Each node tests the parent that leaves the fewest distinct leaves in its branches, and values
whose subtables agree share a branch.
"""

from collections.abc import Sequence
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from engine import limits
from engine.tables import Table
from engine.trees import Leaf, Split, Tree
from engine.validation import too_many_leaves

Cells: TypeAlias = NDArray[np.int32]
DONT_CARE = 0
# Past this many nodes a table is plainly dense, and comparing parents is wasted time.
_SEARCHED_NODES = 5000


def from_table(variable: str, parents: Sequence[str], table: Table) -> Tree:
    rows = np.ascontiguousarray(table).reshape(-1, table.shape[-1]) + 0.0  # makes -0.0 equal 0.0
    packed = rows.view(f"V{rows.itemsize * rows.shape[1]}").ravel()
    _, first, numbers = np.unique(packed, return_index=True, return_inverse=True)
    if len(first) > limits.MAX_FILE_LEAVES:
        raise too_many_leaves(variable, limits.MAX_FILE_LEAVES)
    leaves = list(map(Leaf, rows[first].tolist()))
    cells = (numbers + 1).astype(np.int32).reshape(table.shape[:-1])
    return induce(variable, parents, cells, [leaves[0], *leaves], thorough=64)


def induce(
    variable: str, parents: Sequence[str], cells: Cells, leaves: Sequence[Leaf], thorough: int
) -> Tree:
    """Subtables of up to `thorough` cells try every parent, and not only the most promising."""
    known: dict[tuple[tuple[str, ...], bytes], tuple[int, Tree]] = {}
    lenient = not cells.all()

    def build(names: tuple[str, ...], part: Cells) -> tuple[int, Tree]:
        if not names:
            return 1, leaves[part.item()]
        key = names, part.tobytes()
        if key not in known:
            known[key] = choose(names, part)
        return known[key]

    def choose(names: tuple[str, ...], part: Cells) -> tuple[int, Tree]:
        distinct = _distinct(part)
        if len(distinct) <= 1:
            return 1, leaves[max(distinct, default=DONT_CARE)]
        if len(distinct) == part.size or len(known) > _SEARCHED_NODES:
            return split_on(names, 0, *_group(part, 0, lenient))
        options = []
        for axis in range(len(names)):
            route, parts = _group(part, axis, lenient)
            if len(parts) == 1:
                return split_on(names, axis, route, parts)
            options.append((_promise(parts), axis, route, parts))
        options.sort(key=lambda option: option[:2])
        tried = options if part.size <= thorough else options[:1]
        return min((split_on(names, *option[1:]) for option in tried), key=lambda built: built[0])

    def split_on(
        names: tuple[str, ...], axis: int, route: tuple[int, ...], parts: list[Cells]
    ) -> tuple[int, Tree]:
        rest = names[:axis] + names[axis + 1 :]
        counts, branches = zip(*(build(rest, part) for part in parts), strict=True)
        if sum(counts) > limits.MAX_FILE_LEAVES:
            raise too_many_leaves(variable, limits.MAX_FILE_LEAVES)
        return sum(counts), Split(names[axis], branches, route) if len(parts) > 1 else branches[0]

    return build(tuple(parents), cells)[1]


def _distinct(part: Cells) -> set[int]:
    numbers = part.ravel() if part.size < 1000 else np.bincount(part.ravel()).nonzero()[0]
    return set(numbers.tolist()) - {DONT_CARE}


def _promise(parts: list[Cells]) -> tuple[int, int]:
    """Lower is better: distinct leaves over all branches, then branches that are not yet leaves."""
    counts = [max(1, len(_distinct(part))) for part in parts]
    return sum(counts), sum(count > 1 for count in counts)


def _group(cells: Cells, axis: int, lenient: bool) -> tuple[tuple[int, ...], list[Cells]]:
    """The route and the subtables of a split, where values that agree share a subtable."""
    route: list[int] = []
    parts: list[Cells] = []
    branch_of: dict[bytes, int] = {}
    for value in range(cells.shape[axis]):
        part = cells[(slice(None),) * axis + (value, ...)]
        if lenient:
            branch = next((i for i, other in enumerate(parts) if _agree(part, other)), len(parts))
        else:
            branch = branch_of.setdefault(part.tobytes(), len(parts))
        if branch == len(parts):
            parts.append(part)
        elif lenient:
            parts[branch] = np.maximum(parts[branch], part)
        route.append(branch)
    return tuple(route), parts


def _agree(one: Cells, other: Cells) -> bool:
    return not np.minimum(one, other)[one != other].any()

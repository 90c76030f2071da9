"""Trees as tables.

A table has one axis per parent, then one for the variable itself.
"""

from collections.abc import Callable, Mapping, Sequence
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from engine import limits
from engine.errors import LimitError, Problem
from engine.network import Network
from engine.trees import Split, Tree, leaf_count

Table: TypeAlias = NDArray[np.float64]


def to_table(network: Network, variable: str, parents: Sequence[str] | None = None) -> Table:
    """The variable's CPT over `parents`, which must include all that its tree tests."""
    names = network.parents(variable) if parents is None else tuple(parents)
    cells = network.rows((*names, variable))
    if cells > limits.MAX_TABLE_CELLS:
        cause = (
            f"As a table, the CPT of {variable} has {cells:,} cells, "
            f"past the limit of {limits.MAX_TABLE_CELLS:,}."
        )
        raise LimitError(Problem(cause, "Keep it as a tree, in YAML.", variable=variable))
    sizes = {name: len(network.values(name)) for name in names}
    return fill_table(network.cpts[variable], sizes, len(network.values(variable)))


def fill_table(tree: Tree, sizes: Mapping[str, int], width: int) -> Table:
    """The tree's leaves, each `width` numbers long, laid out over the axes in `sizes`."""
    axis_of = {name: axis for axis, name in enumerate(sizes)}
    table = np.empty([*sizes.values(), width])
    index: list[int | slice] = [slice(None)] * len(sizes)

    def fill(node: Tree) -> None:
        if not isinstance(node, Split):
            table[tuple(index)] = node
            return
        axis = axis_of[node.variable]
        fixed = index[axis]
        for value in [fixed] if isinstance(fixed, int) else range(len(node.route)):
            index[axis] = value
            fill(node.branches[node.route[value]])
        index[axis] = fixed

    fill(tree)
    return table


def route_rows(
    tree: Tree, count: int, values: Callable[[str, NDArray[np.intp]], NDArray[np.integer]]
) -> NDArray[np.intp]:
    """The leaf that each of `count` rows reaches, numbered as `walk` meets them.

    `values(name, rows)` gives the value that a variable takes in each of some rows.
    """
    numbers, leaves = np.zeros(count, np.intp), 0
    pending = [(tree, np.arange(count))]
    while pending:
        node, rows = pending.pop()
        if isinstance(node, Split) and len(rows):
            taken = np.take(node.route, values(node.variable, rows))
            pending += [(below, rows[taken == b]) for b, below in enumerate(node.branches)][::-1]
        else:
            numbers[rows] = leaves
            leaves += leaf_count(node)
    return numbers

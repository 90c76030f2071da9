"""Plain tables over named variables, for questions of what is possible and of what is equal."""

from collections.abc import Collection, Iterable, Sequence
from functools import reduce
from math import log, prod
from typing import NamedTuple

import numpy as np

from engine import limits
from engine.inference.elimination_order import elimination_order
from engine.network import Network
from engine.tables import Table, to_table

_BYTES_PER_CELL = 3 * 8  # a product, its operand and its result


class Factor(NamedTuple):
    names: tuple[str, ...]
    table: Table

    def over(self, names: Sequence[str]) -> Table:
        """The table, ready to broadcast against any other over `names`."""
        order = sorted(range(len(self.names)), key=lambda axis: names.index(self.names[axis]))
        sizes = dict(zip(self.names, self.table.shape, strict=True))
        return self.table.transpose(order).reshape([sizes.get(name, 1) for name in names])


def cpt_factor(network: Network, variable: str) -> Factor:
    return Factor((*network.parents(variable), variable), to_table(network, variable))


def product(factors: Iterable[Factor]) -> Factor:
    ordered = sorted(factors, key=lambda factor: factor.table.size)
    names = tuple(dict.fromkeys(name for factor in ordered for name in factor.names))
    return Factor(names, np.asarray(prod((f.over(names) for f in ordered), start=np.ones(()))))


def eliminate(
    factors: Iterable[Factor],
    keep: Collection[str],
    by: np.ufunc = np.add,
    max_cells: int | None = None,
) -> tuple[list[Factor], float]:
    """Factors over `keep` alone, and the log of the scale that was taken out against underflow."""
    pool = list(factors)
    shapes = tuple((factor.names, factor.table.shape) for factor in pool)
    log_scale = 0.0

    def scaled(factor: Factor) -> Factor:
        nonlocal log_scale
        top = float(factor.table.max())
        log_scale += log(top) if top else -np.inf
        return Factor(factor.names, np.asarray(factor.table / (top or 1)))

    def absorb(group: list[Factor]) -> Factor:
        ordered = sorted(group, key=lambda factor: factor.table.size)
        return reduce(lambda one, other: scaled(product([one, other])), ordered)

    max_cells = max_cells or limits.MAX_WORKING_BYTES // _BYTES_PER_CELL
    for name in elimination_order(shapes, frozenset(keep), max_cells):
        names, table = absorb([factor for factor in pool if name in factor.names])
        pool = [factor for factor in pool if name not in factor.names]
        rest = tuple(other for other in names if other != name)
        pool.append(Factor(rest, np.asarray(by.reduce(table, axis=names.index(name)))))
    by_scope: dict[frozenset[str], list[Factor]] = {}
    for factor in pool:
        by_scope.setdefault(frozenset(factor.names), []).append(scaled(factor))
    return [absorb(group) for scope, group in by_scope.items() if scope], log_scale

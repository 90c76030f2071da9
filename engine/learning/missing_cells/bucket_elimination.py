"""Bucket elimination for many cases at once, and back again for each table's posterior.

The cases are the last axis of every table. The way forward is in logarithms, which keep a
hypothesis alive however long the cases are against it. The way back is that of a junction tree: a
bucket's posterior is its share of its message, times the posterior of that message.
"""

from collections.abc import Sequence
from functools import lru_cache
from math import inf
from typing import NamedTuple

import numpy as np

from engine import limits
from engine.inference.elimination_order import Shapes, best_order, sizes_in
from engine.tables import Table

MAX_CELLS = limits.MAX_WORKING_BYTES // 32  # in all the buckets of all the cases
_FEW_CELLS = 200  # up to this many, adding in logarithms is quicker than leaving them
_FLOOR = -1e300  # stands in for the largest of logarithms that are all -inf


class _Input(NamedTuple):
    table: int
    order: tuple[int, ...]  # its axes, as the bucket has them
    back: tuple[int, ...]  # the order that undoes that
    shape: tuple[int, ...]  # to broadcast against the bucket
    absent: tuple[int, ...]  # the bucket's axes that it lacks


class Forward(NamedTuple):
    left: list[Table]  # the tables over the kept variables
    log_total: Table | float  # of all the others, by case
    products: list[tuple[Table, Table, bool]]  # each bucket's, its sum, and if both are logarithms


class Buckets:
    """Sums out all but `keep`. Tables are numbered: those given, then each bucket's message."""

    def __init__(self, shapes: Shapes, keep: frozenset[str]) -> None:
        sizes = sizes_in(shapes)
        self.cells, order = best_order.__wrapped__(shapes, keep, MAX_CELLS)  # for one case
        order = order if self.cells < inf else []
        rank = {name: index for index, name in enumerate(dict.fromkeys([*order, *sizes]))}
        scopes = [names for names, _ in shapes]
        waiting: dict[str, list[int]] = {name: [] for name in order}
        self._given, self._left, self._totals = len(scopes), list[int](), list[int]()

        def put(table: int) -> None:
            first = min(scopes[table], key=rank.__getitem__, default=None)
            (self._totals if first is None else waiting.get(first, self._left)).append(table)

        def laid_out(table: int, axes: list[str]) -> _Input:
            own = scopes[table]
            there = [name for name in axes if name in own]
            return _Input(
                table,
                (*map(own.index, there), len(own)),
                (*map(there.index, own), len(own)),
                (*[sizes[name] if name in own else 1 for name in axes], -1),
                tuple([i for i, name in enumerate(axes) if name not in own]),
            )

        for table in range(self._given):
            put(table)
        self._buckets: list[list[_Input]] = []
        for tables in waiting.values():
            axes = sorted({name for t in tables for name in scopes[t]}, key=rank.__getitem__)
            tables.sort(key=lambda table: len(scopes[table]))
            self._buckets.append([laid_out(table, axes) for table in tables])
            scopes.append(tuple(axes[1:]))
            put(len(scopes) - 1)
        self.left: Shapes = tuple(
            (scopes[table], tuple(sizes[name] for name in scopes[table])) for table in self._left
        )

    def forward(self, logs: Sequence[Table]) -> Forward:
        """The caller lets NumPy take the logarithm of 0."""
        tables, products = list(logs), []
        for first, *others in self._buckets:
            product = tables[first.table].transpose(first.order).reshape(first.shape)
            for other in others:
                product = product + tables[other.table].transpose(other.order).reshape(other.shape)
            if product.size <= _FEW_CELLS:
                tables.append(np.logaddexp.reduce(product, axis=0))
                products.append((product, tables[-1], True))
                continue
            top = np.maximum.reduce(product, axis=0, initial=_FLOOR)
            product = np.exp(product - top)
            summed = np.add.reduce(product, axis=0)
            products.append((product, summed, False))
            tables.append(np.log(summed) + top)
        log_total = sum([tables[table] for table in self._totals], 0.0)
        return Forward([tables[table] for table in self._left], log_total, products)

    def backward(self, run: Forward, left: Sequence[Table], weights: Table) -> list[Table]:
        """The weighted posterior of each table that was given, from those of the tables left."""
        posteriors = dict(zip(self._left, left, strict=True))
        for number in reversed(range(len(self._buckets))):
            product, summed, in_logs = run.products[number]
            above = posteriors.pop(self._given + number, weights)
            if in_logs:
                posterior = np.exp(product - np.maximum(summed, _FLOOR)) * above
            else:
                posterior = product * (above / np.maximum(summed, 1))  # a sum is 0, or at least 1
            for table, _, back, _, absent in self._buckets[number]:
                own = np.add.reduce(posterior, axis=absent) if absent else posterior
                posteriors[table] = own.transpose(back)
        return [posteriors[table] for table in range(self._given)]


@lru_cache(maxsize=1024)
def buckets_for(shapes: Shapes, keep: frozenset[str] = frozenset()) -> Buckets:
    """The slices of a sequence are mostly alike, and so share their plans."""
    return Buckets(shapes, keep)

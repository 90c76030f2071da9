"""Bucket elimination for many cases at once, and back again for each table's posterior.

The cases are the last axis of every table. The way back is that of a junction tree: a bucket's
posterior is its product, times the posterior of its message over the message itself.
"""

from collections.abc import Mapping, Sequence
from math import prod
from typing import NamedTuple

import numpy as np

from engine.tables import Table

_FACTORS_BETWEEN_SCALINGS = 8
_TINY = 1e-300


class _Input(NamedTuple):
    table: int
    shape: tuple[int, ...]  # to broadcast against the bucket
    absent: tuple[int, ...]  # the bucket's axes that it lacks


class Buckets:
    """Tables are numbered: first those given, then each bucket's message."""

    def __init__(
        self, scopes: Sequence[Sequence[str]], sizes: Mapping[str, int], order: Sequence[str]
    ) -> None:
        rank = {name: index for index, name in enumerate(order)}
        self.scopes = [sorted(scope, key=rank.__getitem__) for scope in scopes]  # of their axes
        self.cells = 0  # for one case
        self._buckets: list[list[_Input]] = []
        every = list(self.scopes)
        waiting: dict[str, list[int]] = {name: [] for name in order}
        for table, scope in enumerate(every):
            waiting[scope[0]].append(table)
        for tables in waiting.values():
            axes = sorted({name for table in tables for name in every[table]}, key=rank.__getitem__)
            self._buckets.append(
                [
                    _Input(
                        table,
                        (*(sizes[name] if name in every[table] else 1 for name in axes), -1),
                        tuple(i for i, name in enumerate(axes) if name not in every[table]),
                    )
                    for table in sorted(tables, key=lambda table: len(every[table]))
                ]
            )
            self.cells += prod(sizes[name] for name in axes)
            if axes[1:]:
                waiting[axes[1]].append(len(every))
            every.append(axes[1:])

    def run(self, given: Sequence[Table], weights: Table, wanted: int) -> tuple[list[Table], Table]:
        """The weighted posteriors of the first `wanted` tables, and the log total of each case.

        A case whose total is 0 has posteriors of 0.
        """
        tables, products = list(given), []
        log_totals = np.zeros(len(weights))
        with np.errstate(divide="ignore"):
            for first, *others in self._buckets:
                product = tables[first.table].reshape(first.shape)
                for done, other in enumerate(others, 1):
                    product = product * tables[other.table].reshape(other.shape)
                    if done % _FACTORS_BETWEEN_SCALINGS == 0:
                        product = _scaled(product, log_totals)
                summed = product.sum(axis=0)
                products.append((product, summed))
                tables.append(_scaled(summed, log_totals))
        weights = np.where(log_totals > -np.inf, weights, 0)
        posteriors: dict[int, Table] = {}
        for bucket in reversed(self._buckets):
            product, summed = products.pop()
            above = posteriors.pop(len(given) + len(products), weights)
            posterior = product / np.maximum(summed, _TINY) * above
            for table, _, absent in bucket:
                if not wanted <= table < len(given):
                    posteriors[table] = posterior.sum(axis=absent) if absent else posterior
        return [posteriors[table] for table in range(wanted)], log_totals


def _scaled(table: Table, log_totals: Table) -> Table:
    """Against underflow. What is taken out of each case is added to its total."""
    scale = table.reshape(-1, table.shape[-1]).sum(axis=0)
    log_totals += np.log(scale)
    return np.asarray(table / np.maximum(scale, _TINY))

"""Gaps that are summed out together, as one more axis of every table.

Gaps of different shapes may share a batch. It then has an axis for each cell that any of them
lacks, and the tables of all of them. For each gap, the others' axes are held at one value and the
others' tables are 1.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from engine import limits
from engine.cases.cases import MISSING, Column
from engine.cases.sequences import Index
from engine.errors import LimitError, Problem
from engine.inference.ordering import best_order
from engine.learning.families import Family
from engine.learning.missing_cells.bucket_elimination import Buckets
from engine.learning.missing_cells.gaps import Gaps
from engine.learning.missing_data import Chosen
from engine.network import Network
from engine.tables import Table
from engine.words import some

UNUSED = -1  # the cell of a table that a gap does not use
_CELLS_PER_TABLE = 12_000  # NumPy's cost per table, as the cells that it could handle in that time
_CELLS_AT_ONCE = 2**20
_MAX_CELLS = limits.MAX_WORKING_BYTES // 32


class _Slot(NamedTuple):
    """A family, some rows after the first of each gap."""

    family: int
    offset: int
    used: Chosen  # by each gap
    axes: list[str]  # for each member, whether or not it turns out to be one


class _Axis(NamedTuple):
    variable: str
    offset: int
    lacking: Chosen  # in each gap


class Tables(NamedTuple):
    cells: list[tuple[int, Index]]  # a family, and which of its cells each entry is
    holds: list[Table]  # 1 at the values that an axis may take in each gap


@dataclass(frozen=True, eq=False)
class Batch:
    gaps: slice
    slots: list[_Slot]
    axes: dict[str, _Axis]
    buckets: Buckets


@dataclass(frozen=True, eq=False)
class Batcher:
    network: Network
    families: Sequence[Family]
    columns: Mapping[str, Column]
    gaps: Gaps

    def batches(self, start: int, stop: int) -> Iterator[Batch]:
        """Halved until the work that gaps do for each other costs less than more batches would."""
        if start == stop:
            return
        shapes = self.gaps.shapes[start:stop]
        changes = np.flatnonzero(np.diff(shapes)) + 1
        batch = self._planned(start, stop)
        cells = batch.buckets.cells * (stop - start)
        overhead = _CELLS_PER_TABLE * len(batch.slots)
        most = overhead if len(changes) else max(4 * overhead, _CELLS_AT_ONCE)
        if cells <= min(most, _MAX_CELLS) or (stop - start == 1 and cells <= _MAX_CELLS):
            yield batch
            return
        if stop - start == 1 or (not len(changes) and batch.buckets.cells > _MAX_CELLS):
            raise _too_large(batch)
        half = len(shapes) // 2
        middle = start + (int(changes[np.abs(changes - half).argmin()]) if len(changes) else half)
        yield from self.batches(start, middle)
        yield from self.batches(middle, stop)

    def tables(self, batch: Batch) -> Tables:
        firsts, tables = self.gaps.first_rows[batch.gaps], Tables([], [])
        for slot, scope in zip(batch.slots, batch.buckets.scopes, strict=False):
            family, values = self.families[slot.family], []
            for name, axis in zip(family.members, slot.axes, strict=True):
                shape = [-1 if other == axis else 1 for other in scope]
                if axis in batch.axes:
                    values.append(np.arange(len(self.network.values(name))).reshape(*shape, 1))
                else:
                    shown = self._values(name, firsts + slot.offset)
                    values.append(np.maximum(shown, 0).astype(np.intp).reshape(*shape, -1))
            cells = family.cells(values)
            cells = cells if slot.used.all() else np.where(slot.used, cells, UNUSED)
            tables.cells.append((slot.family, cells))
        for name, offset, lacking in batch.axes.values():
            if not lacking.all():
                held = np.maximum(self._values(name, firsts + offset), 0)
                every = np.arange(len(self.network.variables[name]))[:, None]
                tables.holds.append((lacking | (every == held)).astype(float))
        return tables

    def _values(self, name: str, rows: Index) -> Column:
        return self.columns[name].take(rows, mode="clip")  # a short gap may end with the cases

    def _planned(self, start: int, stop: int) -> Batch:
        slots, axes = self._slots(start, stop)
        sizes = {axis: len(self.network.variables[own.variable]) for axis, own in axes.items()}
        scopes = [tuple(axis for axis in slot.axes if axis in axes) for slot in slots]
        shapes = tuple((scope, tuple(map(sizes.__getitem__, scope))) for scope in scopes)
        scopes += [(axis,) for axis, own in axes.items() if not own.lacking.all()]
        greedy = best_order.__wrapped__(shapes, frozenset(), _MAX_CELLS).names
        orders = [list(dict.fromkeys([*greedy, *axes]))]
        if slots[-1].offset > 1:  # over many slices, it is often better to follow time
            orders.append(sorted(orders[0], key=lambda axis: axes[axis].offset))
            orders = orders if len(greedy) == len(axes) else orders[1:]
        buckets = min((Buckets(scopes, sizes, order) for order in orders), key=lambda b: b.cells)
        return Batch(slice(start, stop), slots, axes, buckets)

    def _slots(self, start: int, stop: int) -> tuple[list[_Slot], dict[str, _Axis]]:
        gaps, network = self.gaps, self.network
        uses = slice(*np.searchsorted(gaps.use_gaps, [start, stop]))
        keys = gaps.use_offsets[uses] * len(self.families) + gaps.use_families[uses]
        is_met = np.bincount(keys) > 0
        used = np.zeros((is_met.sum(), stop - start), bool)
        used[(np.cumsum(is_met) - 1)[keys], gaps.use_gaps[uses] - start] = True
        slots, axes = [], dict[str, _Axis]()
        for key, own in zip(np.flatnonzero(is_met).tolist(), used, strict=True):
            offset, family = divmod(key, len(self.families))
            slots.append(slot := _Slot(family, offset, own, []))
            rows = gaps.first_rows[start:stop] + offset
            for name in self.families[family].members:
                variable, at = network.base(name), offset - network.is_previous(name)
                slot.axes.append(axis := f"{at} {variable}")
                if (lacking := own & (self._values(name, rows) == MISSING)).any():
                    axes.setdefault(axis, _Axis(variable, at, lacking)).lacking[lacking] = True
        return slots, axes


def _too_large(batch: Batch) -> LimitError:
    names = list(dict.fromkeys(axis.variable for axis in batch.axes.values()))
    cause = (
        f"Summing out the missing cells of {some(names)} "
        f"together needs tables past the limit of {limits.MAX_WORKING_BYTES // 2**20} MiB."
    )
    return LimitError(Problem(cause, "Use cases that show more variables, or shorter sequences."))

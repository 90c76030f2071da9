"""Gaps that are summed out together, as one more axis of every table, and one slice at a time.

Gaps of different shapes may share a batch. It then has an axis for each cell that any of them
lacks, and the tables of all of them. For each gap, the others' tables are 1, and its own do not
vary along the others' axes. Summing such an axis only multiplies the total by the axis's size.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import pairwise
from math import inf
from typing import NamedTuple, TypeAlias

import numpy as np

from engine.arguments import Progress
from engine.cases.cases import Column
from engine.cases.sequences import Index
from engine.inference.elimination_order import Shapes
from engine.learning.families import Chosen, Family
from engine.learning.missing_cells.bucket_elimination import (
    MAX_CELLS,
    Buckets,
    Forward,
    buckets_for,
)
from engine.learning.missing_cells.gaps import UNUSED, Gaps, Lookup
from engine.names import PRIME
from engine.network import Network
from engine.tables import Table

_CELLS_PER_TABLE = 12_000  # NumPy's cost per table, as the cells that it could handle in that time
_CELLS_AT_ONCE = 2**20
_LARGE_SLICE = 2**19  # cells for one gap. Past it, matrix products gain more than batches do
_MAX_FLAGS = 2**24  # that say which gap uses which family in which slice


class _Slot(NamedTuple):
    """A family, with the members that are axes of its table."""

    family: int
    axes: tuple[str, ...]


_Slots: TypeAlias = tuple[_Slot, ...]  # of one offset


class _Slice(NamedTuple):
    tables: list[tuple[int, int]]  # a lookup, and a place among its offsets
    buckets: Buckets  # over the belief that it receives, and then its tables
    closing: Buckets  # over the belief that it hands on


@dataclass(frozen=True, eq=False)
class Batcher:
    network: Network
    families: Sequence[Family]
    columns: Mapping[str, Column]
    gaps: Gaps
    progress: Progress

    def batches(self, start: int, stop: int) -> "Iterator[Batch | int]":
        """Halved until the work that gaps do for each other costs less than more batches would.

        A gap that is too large for any batch is given by its number.
        """
        count, lengths = stop - start, self.gaps.lengths[start:stop]
        if not count:
            return
        changes = np.flatnonzero(np.diff(self.gaps.shapes[start:stop])) + 1
        if count == 1 or count * int(lengths.max()) * len(self.families) <= _MAX_FLAGS:
            batch = Batch(self, slice(start, stop))
            overhead = _CELLS_PER_TABLE * batch.tables
            most = overhead if len(changes) else max(4 * overhead, _CELLS_AT_ONCE)
            if batch.cells > MAX_CELLS or batch.largest_slice > _LARGE_SLICE:
                if not len(changes):
                    yield from range(start, stop)
                    return
            elif count == 1 or count * batch.cells <= min(most, MAX_CELLS):
                yield batch
                return
        half = count // 2
        middle = start + (int(changes[np.abs(changes - half).argmin()]) if len(changes) else half)
        yield from self.batches(start, middle)
        yield from self.batches(middle, stop)


class Batch:
    """Its passes take, for each of its `lookups`, the logarithms of those cells."""

    def __init__(self, batcher: Batcher, own: slice) -> None:
        self._batcher, self.gaps, self._count = batcher, own, own.stop - own.start
        self._numbers = {name: number for number, name in enumerate(batcher.network.variables)}
        self._offsets: dict[_Slot, list[int]] = {}
        self._slices = list(self._planned())
        cells = [part.buckets.cells + part.closing.cells for part in self._slices]
        self.cells, self.largest_slice = sum(cells), max(cells)  # for one gap
        self.tables = sum(map(len, self._offsets.values()))
        self.work = self.cells * self._count + 5000 * self.tables
        sizes = np.array([len(values) for values in batcher.network.variables.values()])
        lacking = self._flags()[1][1:]
        idle = lacking.any(axis=2, keepdims=True) & ~lacking
        self._excess = np.einsum("tvg,v->tg", idle, np.log(sizes))  # from the others' axes

    def lookups(self) -> list[Lookup]:
        batcher, network = self._batcher, self._batcher.network
        (used, lacking), firsts = self._flags(), batcher.gaps.first_rows[self.gaps]
        lookups = []
        for (number, axes), listed in self._offsets.items():
            family, offsets, values = batcher.families[number], np.array(listed), []
            flat = (len(offsets), *[1] * len(axes), -1)
            rows, own = (offsets[:, None] + firsts).reshape(flat), used[offsets, number]
            for name in family.members:
                # A short gap may end with the cases, and so its rows are clipped.
                value = np.maximum(batcher.columns[name].take(rows, mode="clip"), 0)
                if name in axes:
                    shape = [-1 if axis == name else 1 for axis in axes]
                    every = np.arange(len(network.values(name))).reshape(1, *shape, 1)
                    at = offsets + 1 - network.is_previous(name)
                    shown = own & ~lacking[at, self._numbers[network.base(name)]]
                    value = np.where(shown.reshape(flat), value, every) if shown.any() else every
                values.append(value)
            cells = family.cells(values)
            cells = cells if own.all() else np.where(own.reshape(flat), cells, UNUSED)
            if len(cells) < len(offsets):
                cells = cells.repeat(len(offsets), axis=0)
            lookups.append(Lookup(number, offsets, cells))
        return lookups

    def log_totals(self, variants: Sequence[Sequence[Table]]) -> Table:
        """By variant and gap. In a small batch, the variants go through as further gaps."""
        if self.cells * self._count * len(variants) > _CELLS_AT_ONCE:
            return np.array([self._forward(logs)[1] for logs in variants])
        side_by_side = [
            np.concatenate([np.broadcast_to(t, (*t.shape[:-1], self._count)) for t in own], axis=-1)
            for own in zip(*variants, strict=True)
        ]
        return self._forward(side_by_side, len(variants))[1].reshape(len(variants), -1)

    def smoothed(self, logs: Sequence[Table], weights: Table) -> tuple[list[Table], Table]:
        """The weighted posteriors of the cells, and the log total of each gap.

        A gap whose total is 0 has posteriors of 0.
        """
        runs, log_totals = self._forward(logs)
        belief: list[Table] = []
        weights, posteriors = np.where(log_totals > -inf, weights, 0), self._room_for(logs)
        for part in reversed(self._slices):
            belief = self._stored(
                part.buckets.backward(runs.pop(), belief, weights), part, posteriors
            )
        return posteriors, log_totals

    def filtered(self, logs: Sequence[Table], asked: bool) -> tuple[list[Table], Table]:
        """Given the slices so far: the posteriors, if `asked`, and a term by offset and gap.

        After a slice that is impossible, a gap starts afresh.
        """
        posteriors, ones = self._room_for(logs) if asked else [], np.ones(self._count)
        belief, terms = list[Table](), -self._excess
        before: Table | float = 0.0
        with np.errstate(divide="ignore"):
            for part, term in zip(self._slices, terms, strict=True):
                run = part.buckets.forward([*belief, *[logs[n][i] for n, i in part.tables]])
                belief, end = run.left, part.closing.forward(run.left)
                term += run.log_total + end.log_total - before
                if asked:
                    left = part.closing.backward(end, [], ones)
                    self._stored(part.buckets.backward(run, left, ones), part, posteriors)
                if term.min() == -inf:
                    belief = [np.where(np.isneginf(end.log_total), 0, own) for own in belief]
                    end = part.closing.forward(belief)
                before = end.log_total
        self._batcher.progress(0)
        return posteriors, terms

    def _forward(self, logs: Sequence[Table], variants: int = 1) -> tuple[list[Forward], Table]:
        belief, runs, log_totals = list[Table](), [], np.tile(-self._excess.sum(axis=0), variants)
        with np.errstate(divide="ignore"):
            for tables, buckets, _ in self._slices:
                runs.append(run := buckets.forward(belief + [logs[n][i] for n, i in tables]))
                belief = run.left
                log_totals = log_totals + run.log_total
        self._batcher.progress(0)
        return runs, log_totals

    def _room_for(self, logs: Sequence[Table]) -> list[Table]:
        return [np.empty((*own.shape[:-1], self._count)) for own in logs]

    def _stored(self, found: list[Table], part: _Slice, posteriors: list[Table]) -> list[Table]:
        """Stores the posteriors of a slice's own tables, and returns those of its belief."""
        received = len(found) - len(part.tables)
        for (number, place), posterior in zip(part.tables, found[received:], strict=True):
            posteriors[number][place] = posterior
        return found[:received]

    def _flags(self) -> tuple[Chosen, Chosen]:
        """By offset and gap: the families that it uses and, from offset -1, the cells it lacks."""
        gaps, families = self._batcher.gaps, self._batcher.families
        uses, length = gaps.uses_of(self.gaps), int(gaps.lengths[self.gaps].max())
        offset, family, lacks = (
            gaps.use_offsets[uses],
            gaps.use_families[uses],
            gaps.use_lacks[uses],
        )
        gap = gaps.use_gaps[uses] - self.gaps.start
        used = np.zeros((length, len(families), self._count), bool)
        used[offset, family, gap] = True
        variables: Index = np.array([self._numbers[each.tree.variable] for each in families])
        lacking = np.zeros((length + 1, len(self._numbers), self._count), bool)
        lacking[offset[lacks] + 1, variables[family[lacks]], gap[lacks]] = True
        return used, lacking

    def _planned(self) -> Iterator[_Slice]:
        slots, network = self._slots(), self._batcher.network

        @cache
        def plans(left: Shapes, own: _Slots, following: _Slots) -> tuple[Buckets, Buckets]:
            shapes = [(tuple(name + PRIME for name in names), shape) for names, shape in left]
            shapes += [(axes, tuple(len(network.values(n)) for n in axes)) for _, axes in own]
            read = (name for _, axes in following for name in axes if network.is_previous(name))
            buckets = buckets_for(tuple(shapes), frozenset(map(network.base, read)))
            return buckets, buckets_for(buckets.left)

        self._offsets = {slot: [] for own in slots for slot in own}
        numbers = {slot: number for number, slot in enumerate(self._offsets)}
        left: Shapes = ()
        for offset, (own, following) in enumerate(pairwise([*slots, ()])):
            tables = [(numbers[slot], len(self._offsets[slot])) for slot in own]
            for slot in own:
                self._offsets[slot].append(offset)
            yield (part := _Slice(tables, *plans(left, own, following)))
            if part.buckets.cells > _LARGE_SLICE:
                return  # since the batch will not be run
            left = part.buckets.left

    def _slots(self) -> list[_Slots]:
        """For each offset. Most offsets of a long gap are alike, and are worked out once."""
        used, lacking = (np.asarray(flags.any(axis=2)) for flags in self._flags())
        families, names = self._batcher.families, list(self._numbers)
        known: dict[bytes, _Slots] = {}
        keys = [row.tobytes() for row in np.hstack([used, lacking[1:], lacking[:-1]])]
        for offset, key in enumerate(keys):
            if key not in known:
                axes = {names[n] for n in np.flatnonzero(lacking[offset + 1])}
                axes |= {names[n] + PRIME for n in np.flatnonzero(lacking[offset])}
                known[key] = tuple(
                    _Slot(number, tuple(name for name in families[number].members if name in axes))
                    for number in np.flatnonzero(used[offset]).tolist()
                )
        return [known[key] for key in keys]

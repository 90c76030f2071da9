"""The missing cells of a set of cases, sorted into gaps that can be summed out one by one.

A gap is a set of missing cells that families join. Given the cells around it, it is independent of
every other gap. Many gaps are alike, down to the values around them, and those are kept once.
"""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from itertools import count
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from engine.cases.cases import MISSING, Cases, Column
from engine.cases.sequences import Index
from engine.learning.families import Chosen, Family, distinct, hashed
from engine.network import Network
from engine.tables import Table

UNUSED = -1  # the cell of a table that a gap does not use
_SLICES_TRACED = 8  # how far back it is worked out exactly which missing cells matter


class Lookup(NamedTuple):
    """The cells of one family's table that some gaps need, in some of their rows."""

    family: int
    offsets: Index
    cells: Index  # by offset, the values of the missing members, and gap (or 1, if all are alike)


@dataclass(frozen=True, eq=False)
class Gaps:
    """The distinct gaps, with those of one shape side by side.

    A use is a family in one row. A place numbers the rows of all the distinct gaps in turn.
    """

    first_rows: Index
    lengths: Index  # in rows
    places: Index  # of each one's first row, and then the number of places
    weights: Table  # of all the cases in which each occurs
    shapes: Index  # equal for gaps that differ only in the values around them
    use_gaps: Index  # for each use, in rising order
    use_families: Index
    use_offsets: Index  # in rows, from the gap's first
    use_lacks: Chosen  # whether the family's own variable is missing
    use_places: list[NDArray[np.int32]]  # by family, for every use in the cases
    copies: tuple[Index, Index]  # for every gap in the cases, its first row and its distinct gap

    def __len__(self) -> int:
        return len(self.first_rows)

    def uses_of(self, gaps: slice) -> slice:
        return slice(*np.searchsorted(self.use_gaps, [gaps.start, gaps.stop]))

    def store(self, by_place: Table, gaps: slice, numbers: Table) -> None:
        """Writes numbers that are given by offset and gap, or only by gap."""
        is_within = np.arange(self.lengths[gaps].max()) < self.lengths[gaps, None]
        own = np.broadcast_to(np.atleast_2d(numbers).T, is_within.shape)
        by_place[self.places[gaps.start] : self.places[gaps.stop]] = own[is_within]

    def summed_by_row(self, by_place: Table, rows: int) -> Table:
        firsts, kinds = self.copies
        lengths = self.lengths[kinds]
        offsets = np.arange(lengths.sum()) - np.repeat(np.cumsum(lengths) - lengths, lengths)
        numbers = by_place[np.repeat(self.places[kinds], lengths) + offsets]
        return np.bincount(np.repeat(firsts, lengths) + offsets, numbers, rows).astype(float)


def rows_that_count(
    network: Network,
    cases: Cases,
    families: Sequence[Family],
    columns: Mapping[str, Column],
    asked: Collection[str],
) -> list[Chosen]:
    """For each family, the rows where its variable is shown or asked, or leads to one that is.

    A decision that is shown was set and not drawn, so its policy does not count there.
    """
    needed = {name: (columns[name] != MISSING) | (name in asked) for name in network.variables}
    rank = {name: index for index, name in enumerate(network.order)}
    children_first = sorted(families, key=lambda family: -rank[family.tree.variable])

    def counting(family: Family) -> Chosen:
        name = family.tree.variable
        rows: Chosen = needed[name]
        if name in (network.initial or ()):
            rows = rows & (cases.starts == family.tree.initial)
        return rows & (columns[name] == MISSING) if name in network.decisions else rows

    for sweep in count():
        before = sum(map(np.count_nonzero, needed.values()))
        for family in children_first:
            rows = counting(family)
            earlier = np.roll(~cases.starts & rows.any() if sweep > _SLICES_TRACED else rows, -1)
            for name in family.parents:
                needed[network.base(name)] |= earlier if network.is_previous(name) else rows
        if before == sum(map(np.count_nonzero, needed.values())):
            break
    return [counting(family) for family in families]


def find_gaps(
    network: Network,
    families: Sequence[Family],
    columns: Mapping[str, Column],
    uses: Sequence[Index],
    row_weights: Table,
) -> Gaps:
    """`uses` has, for each family, the rows that count and in which it lacks a member."""
    gap_of_use = _joined(network, families, columns, uses)
    total = 1 + max(int(gaps.max(initial=-1)) for gaps in gap_of_use)
    first, last = np.full(total, np.iinfo(np.intp).max), np.zeros(total, np.intp)
    for gaps, rows in zip(gap_of_use, uses, strict=True):
        np.minimum.at(first, gaps, rows)
        np.maximum.at(last, gaps, rows)
    contents, shapes = np.zeros(total, np.uint64), np.zeros(total, np.uint64)
    leading = np.zeros(total, np.intp)
    for number, (family, gaps, rows) in enumerate(zip(families, gap_of_use, uses, strict=True)):
        if not len(rows):
            continue
        place = [rows - first[gaps], number]
        values = [columns[name][rows] for name in family.members]
        np.add.at(contents, gaps, hashed([*place, *values]))
        np.add.at(shapes, gaps, hashed([*place, *(np.minimum(own, 0) for own in values)]))
        leading[gaps] = number
    kept, kinds = distinct(contents)
    order = np.lexsort((shapes[kept], leading[kept], (last - first)[kept]))
    kept, occurrences = kept[order], np.argsort(order)[kinds]
    is_kept = np.zeros(total, bool)
    is_kept[kept] = True
    lengths = (last - first + 1)[kept]
    places = np.append(0, np.cumsum(lengths))
    parts, use_places = [], []
    for number, (family, gaps, rows) in enumerate(zip(families, gap_of_use, uses, strict=True)):
        kind, offset, own = occurrences[gaps], rows - first[gaps], is_kept[gaps]
        use_places.append((places[kind] + offset).astype(np.int32))
        lacks = columns[family.tree.variable][rows[own]] == MISSING
        parts.append(np.array([kind[own], np.full(len(lacks), number), offset[own], lacks]))
    every = np.hstack(parts)
    use_gaps, use_families, use_offsets, lacks = every[:, np.argsort(every[0], kind="stable")]
    return Gaps(
        first_rows=first[kept],
        lengths=lengths,
        places=places,
        weights=np.bincount(occurrences, row_weights[first]).astype(float),
        shapes=pd.factorize(shapes[kept])[0],
        use_gaps=use_gaps,
        use_families=use_families,
        use_offsets=use_offsets,
        use_lacks=lacks > 0,
        use_places=use_places,
        copies=(first, occurrences),
    )


def _joined(
    network: Network,
    families: Sequence[Family],
    columns: Mapping[str, Column],
    uses: Sequence[Index],
) -> list[Index]:
    """For each use, the number of its gap."""
    if not any(map(len, uses)):
        return list(uses)
    from scipy.sparse import coo_array, csgraph  # slow to import, and only gaps need it

    numbers, total = {}, 0
    for name in network.variables:
        missing = columns[name] == MISSING
        numbers[name] = np.where(missing, total + np.cumsum(missing) - 1, -1).astype(np.int32)
        total += int(missing.sum())
    anchors, links = [], []
    for family, rows in zip(families, uses, strict=True):
        cells = [numbers[network.base(n)][rows - network.is_previous(n)] for n in family.members]
        anchors.append(anchor := np.max(cells, axis=0))
        links += [np.array([own, anchor])[:, (own >= 0) & (own != anchor)] for own in cells]
    ends = np.hstack(links)
    graph = coo_array((np.ones(ends.shape[1], bool), tuple(ends)), (total, total))
    parts = csgraph.connected_components(graph, directed=False)[1]
    is_used = np.zeros(total, bool)
    for anchor in anchors:
        is_used[parts[anchor]] = True
    renumbered = np.cumsum(is_used) - 1
    return [renumbered[parts[anchor]] for anchor in anchors]

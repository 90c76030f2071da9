"""Tables that fit the cases better when they are read with their parents in another order.

A file lists a table's rows with one parent changing fastest, and tools disagree on which. Numbers
copied from one to another then stand in the wrong rows, though each row is right in itself.
Like a swap, the repair fits no number, so its likelihood ratio is a test in itself.
"""

from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations, permutations
from math import exp, log
from typing import TypeAlias

import numpy as np

from engine.cases.cases import MISSING
from engine.inspection.fit.faults import Fault
from engine.inspection.fit.leaf_counts import Counter, Counts, Site
from engine.inspection.fit.leaf_tests import Verdict
from engine.inspection.fit.significance import NEARLY_ZERO
from engine.tables import Table, to_table
from engine.tree_induction import from_table
from engine.trees import tested

Order: TypeAlias = tuple[int, ...]  # of a table's axes
_MAX_ROWS = 4096
_EVERY_ORDER_UP_TO = 4  # parents
_LEAF_GAINS = 2  # nats. If only one leaf gains so much, the fault is that leaf's own


def wrong_orders(counter: Counter, verdicts: list[Verdict]) -> Iterator[Fault]:
    """At most one for each tree, and only where a leaf has raised an alarm."""
    by_site: dict[Site, list[Verdict]] = defaultdict(list)
    for verdict in verdicts:
        by_site[verdict.tally.site].append(verdict)
    for site, own in by_site.items():
        if any(verdict.alarmed for verdict in own) and (fault := _best(counter, site, own)):
            yield fault


def _best(counter: Counter, site: Site, verdicts: list[Verdict]) -> Fault | None:
    part = site.part(counter.network)
    parents = part.declared_parents(site.variable)
    if len(parents) < 2 or part.rows(parents) > _MAX_ROWS or not counter.shown >= set(parents):
        return None
    table = to_table(part, site.variable, parents)
    rows, counts = table.reshape(-1, table.shape[-1]), _counts(counter, site, parents)
    logs = np.log(np.maximum(rows, NEARLY_ZERO))
    in_tree = tuple(map(parents.index, dict.fromkeys((*tested(site.tree(part)), *parents))))
    readings = _readings(table.shape[:-1], in_tree)
    moved, source = max(readings, key=lambda reading: (counts * logs[reading[1]]).sum())
    gains = (counts * (logs[source] - logs)).sum(axis=1)
    rival = sum(max(0, verdict.best_support) for verdict in verdicts)
    by_leaf = np.bincount(np.unique(rows, axis=0, return_inverse=True)[1].ravel(), gains)
    if (by_leaf > _LEAF_GAINS).sum() < 2 or gains.sum() - log(len(readings)) <= rival:
        return None
    mended: Table = rows[source]
    return Fault(
        "parent-order",
        max(verdicts, key=lambda verdict: verdict.support).tally,
        exp(-gains.sum()),
        {(): from_table(site.variable, parents, mended.reshape(table.shape))},
        ((),),
        gain=float((counts * (logs[source] - logs))[rows > 0].sum()),
        rescued=int(counts[(rows == 0) & (mended > 0)].sum()),
        reordered=tuple(parents[axis] for axis in moved),
    )


def _counts(counter: Counter, site: Site, parents: tuple[str, ...]) -> Counts:
    """For each row of the table, how many cases take each value."""
    names, rows = (*parents, site.variable), counter.numbers(counter.rows_at(site))
    sizes = [len(counter.network.values(name)) for name in names]
    columns = np.array([counter.cases.column(name)[rows] for name in names])
    shown = (columns != MISSING).all(axis=0)
    cells = np.ravel_multi_index(tuple(columns[:, shown]), sizes)
    counts = np.bincount(cells, counter.cases.row_weights[rows[shown]], np.prod(sizes))
    return np.rint(counts).astype(np.int64).reshape(-1, sizes[-1])


def _readings(sizes: tuple[int, ...], in_tree: Order) -> list[tuple[Order, Counts]]:
    """Each way to read the table again: the parents that move, and where each row comes from.

    The order in which the parents were listed is not kept, and it matters if their sizes differ.
    """
    axes = tuple(range(len(sizes)))
    few = len(axes) <= _EVERY_ORDER_UP_TO
    numbers = np.arange(np.prod(sizes)).reshape(sizes)
    found: dict[bytes, tuple[Order, Counts]] = {}
    for listed in permutations(axes) if few else (axes, axes[::-1], in_tree, in_tree[::-1]):
        for meant in _mistaken_for(listed):
            relaid = numbers.transpose(listed).reshape([sizes[axis] for axis in meant])
            source = relaid.transpose(np.argsort(meant)).ravel()
            moved = tuple(sorted(a for a, b in zip(listed, meant, strict=True) if a != b))
            found.setdefault(source.tobytes(), (moved, source))
    return list(found.values())


def _mistaken_for(listed: Order) -> Iterator[Order]:
    """The order with two parents exchanged, and the order backwards."""
    for one, other in combinations(listed, 2):
        yield tuple({one: other, other: one}.get(axis, axis) for axis in listed)
    yield listed[::-1]

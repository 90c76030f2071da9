"""The walk down a tree, one trial at a time. numba compiles it.

When a test meets a value that is not drawn yet, it waits on a stack while that variable's own tree
is walked, in this slice or the one before. At that tree's leaf the value is drawn, and the first
walk goes on. This is all there is to lazy sampling. The other modes draw in an order that never
leaves a test waiting.
"""

from typing import Any, NamedTuple

import numpy as np

from engine.simulation.randomness import FIRST, HALF, SECOND, Words
from engine.simulation.samplers.tree_arrays import Index, Values

KEPT = 0  # the node at which a rule ends, unless it says to skip
at: Any = np.uintp  # an unsigned index spares numba its check for a negative one


class Trees(NamedTuple):
    """All of a program's trees. `roots` and `starts` list slice 0's variables, then the others'."""

    cells: Index  # as in a `TreeKernel`, but a slot of the previous slice is below 0
    roots: Index
    sizes: Index
    thresholds: Words  # one fewer than the variable has values, for each of its leaves in turn
    starts: Index  # of each variable's thresholds


class Trials(NamedTuple):
    """Each table is flattened, with a row of variables as its last axis."""

    values: Values  # by slice and trial; -1 where none is drawn
    slice_mask: int  # 1 if only two slices are held, in turn; -1 if all are
    ancestors: Index  # for each slice and trial, or empty without resampling
    trial_keys: Words
    draw_keys: Words  # by slice
    draws_by_slice: Index
    draws_by_trial: Values
    stack: Index
    rows: Index  # these three have one number per trial
    nodes: Index
    walking: Index


def walk(trees: Trees, trials: Trials, t: int, errand: Index) -> None:
    """Draws the errand's variables in slice `t`.

    An errand has a row per step: the variable, its rule's root and that rule's depth. A step for
    variable -1 walks from the root instead, and leaves in `rows` the leaf that each trial reaches.
    """
    cells, roots, sizes, thresholds, starts = trees
    values, mask, ancestors, trial_keys, draw_keys, by_slice, by_trial = trials[:7]
    stack, rows, nodes, walking = trials.stack, trials.rows, trials.nodes, trials.walking
    width, count = len(sizes), len(rows)

    def ancestor(t: int, trial: int) -> Any:
        return ancestors[at((t & mask) * count + trial)] if len(ancestors) else trial

    def row(t: int, trial: int) -> int:
        return ((t & mask) * count + trial) * width

    def rows_of(t: int, trial: int) -> tuple[int, int]:
        """Where a trial's values begin, and how far from there its previous slice's end."""
        now = row(t, trial)
        return now, row(t - 1, ancestor(t, trial)) + width - now

    def value_at(slot: int, now: int, back: int) -> Any:
        # The sign's bits pick the slice, since a branch here would often be mispredicted.
        return values[at(now + slot + (back & (slot >> 63)))]

    def tree_of(t: int, variable: int) -> Any:
        return at(min(t, 1) * width + variable)

    def draw(t: int, trial: int, variable: int, leaf: int) -> int:
        word = (trial_keys[at(trial)] ^ draw_keys[at(t * width + variable)]) * FIRST
        word = (word ^ word >> HALF) * SECOND
        value, bounds = 0, sizes[at(variable)] - 1
        first = starts[tree_of(t, variable)] + ~leaf * bounds
        while bounds:  # not a range, which the compiler would set up for a long run
            bounds -= 1
            value += word > thresholds[at(first + bounds)]
        values[at(row(t, trial) + variable)] = value
        by_slice[at(t * width + variable)] += 1
        by_trial[at(trial * width + variable)] += 1
        return value

    def leaf_below(node: int, t: int, trial: int) -> int:
        """Draws whatever is missing on the way."""
        waiting, (now, back) = 0, rows_of(t, trial)
        while True:
            while node >= 0:
                slot = cells[at(node)]
                value = value_at(slot, now, back)
                if value >= 0:
                    node = cells[at(node + 1 + value)]
                    continue
                # This test waits, while its variable's tree is walked.
                stack[at(waiting)], stack[at(waiting + 1)] = node, trial
                stack[at(waiting + 2)], stack[at(waiting + 3)] = now, back
                waiting += 4
                if slot < 0:
                    t, trial, slot = t - 1, ancestor(t, trial), slot + width
                    now, back = rows_of(t, trial)
                node = roots[tree_of(t, slot)]
            if not waiting:
                return node
            # A leaf of that tree, so the test can go on.
            waiting -= 4
            test = stack[at(waiting)]
            slot = cells[at(test)]
            value = draw(t, trial, slot + width if slot < 0 else slot, node)
            t, trial = t + (slot < 0), stack[at(waiting + 1)]
            now, back = stack[at(waiting + 2)], stack[at(waiting + 3)]
            node = cells[at(test + 1 + value)]

    def kept_by(rule: int, depth: int) -> int:
        """Lists in `rows` the trials that the rule does not skip, and says how many they are."""
        kept = 0
        for trial in range(count):
            node, (now, back) = rule, rows_of(t, trial)
            for _ in range(depth):  # a rule's ends lead to themselves, so no trial stops early
                node = cells[at(node + 1 + max(0, value_at(cells[at(node)], now, back)))]
            rows[at(kept)] = trial
            kept += node == KEPT
        return kept

    def descend_together(root: int, kept: int) -> None:
        """Each listed trial goes down as far as its known values lead, and is left in `nodes`.

        A level at a time, so that no branch depends on a value: those are often mispredicted.
        """
        for listed in range(kept):
            nodes[at(rows[listed])], walking[listed] = root, rows[listed]
        left = kept if root >= 0 else 0
        while left:
            still = 0
            for listed in range(left):
                trial = walking[listed]
                node, (now, back) = nodes[at(trial)], rows_of(t, trial)
                value = np.intp(value_at(cells[at(node)], now, back))
                below = cells[at(node + 1 + value)]
                nodes[at(trial)] = below + ((node - below) & (value >> 63))  # stays if missing
                walking[at(still)] = trial
                still += (below | value) >= 0
            left = still

    kept, last_root = 0, -1
    for step in range(len(errand)):
        variable, root, depth = errand[step]
        if variable < 0:
            for trial in range(count):
                rows[trial] = ~leaf_below(root, t, trial)
            continue
        if root != last_root:  # neighbours often share a rule
            kept, last_root = kept_by(root, depth), root
        descend_together(roots[tree_of(t, variable)], kept)
        for listed in range(kept):
            trial = rows[listed]
            if values[at(row(t, trial) + variable)] < 0:
                draw(t, trial, variable, leaf_below(nodes[at(trial)], t, trial))

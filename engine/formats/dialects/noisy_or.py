"""Noisy-OR, noisy-MAX and noisy-MIN nodes, as tables.

Each parent, and the leak, proposes a value for the child on its own. The child takes the highest
proposal, or the lowest.
"""

from collections.abc import Sequence

import numpy as np

from engine.formats.table_draft import TableDraft, is_sound
from engine.tables import Table


def noisy_table(
    draft: TableDraft, line: int, name: str, leak: Table, causes: Sequence[Table], *, highest: bool
) -> Table | None:
    """`causes` has, for each parent, one row of proposals per value. None means it was reported."""
    if not all(map(is_sound, (leak, *causes))):
        cause = f"The parameters of {name} hold a row that is not a distribution."
        draft.error(line, cause, "Use numbers from 0 to 1 that sum to 1.")
        return None
    step = 1 if highest else -1
    table = leak[::step]
    for rows in causes:
        table = _highest(table[..., np.newaxis, :], rows[:, ::step])
    return table[..., ::step]


def _highest(one: Table, other: Table) -> Table:
    """Nothing is subtracted, so zeros stay exact and equal rows stay equal."""
    return one * (_below(other) + other) + _below(one) * other


def _below(table: Table) -> Table:
    below = np.zeros_like(table)
    below[..., 1:] = table[..., :-1].cumsum(axis=-1)
    return below


def noisy_parameters(table: Table, neutral: Sequence[int]) -> tuple[Table, list[Table]] | None:
    """The leak and the proposals that give this table, or None if it is no noisy-MAX.

    The child's first value is its strongest, and `neutral` has each parent's value of no effect.
    """
    at_most = table[..., ::-1].cumsum(axis=-1)  # which is a product, with a factor for each cause
    floor = at_most[tuple(neutral)]
    causes, rebuilt = [], table[tuple(neutral)][::-1]
    for axis in range(len(neutral)):
        alone = np.moveaxis(at_most, axis, -2)[(*neutral[:axis], *neutral[axis + 1 :])]
        share = np.divide(alone, floor, out=np.zeros_like(alone), where=floor > 0)
        share[neutral[axis]] = 1
        rows = np.diff(share, axis=-1, prepend=0).round(12).clip(0)
        rebuilt = _highest(rebuilt[..., np.newaxis, :], rows)
        causes.append(rows[:, ::-1])
    fits = all(is_sound(rows, 1e-9) for rows in causes)
    if fits and np.allclose(rebuilt[..., ::-1], table, 0, 1e-10):
        return table[tuple(neutral)], causes
    return None

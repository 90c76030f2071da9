"""Measures the error that resampling adds, by making trials share their ancestors.

Most variables forget it within a few slices. One that changes slowly or never keeps all of it, as
a population keeps its genetic drift. So whenever a generation of families is dropped, what it added
to each variance is measured, and carried on for as long as ancestors seem to matter.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from engine.simulation.resampling import Population
from engine.simulation.samplers.tree_arrays import Floats, Index

# What is carried counts once it is this many times its own noise, and this share of the variance.
_SIGNIFICANT, _MATERIAL = 4, 0.25
_ROUNDING = 1e-20


class Drift:
    """One batch's. Variances are of the estimates themselves, with one for each column."""

    def __init__(self, columns: int) -> None:
        self.variances = np.zeros(columns)
        self._carried, self._noise, self._memory = np.zeros((3, columns))

    def drop(self, gaps: Floats, shares: Floats, elders: Index) -> None:
        """`gaps` holds each family's part of each column's error, and `shares` its weight.

        The families from each of `elders` up to the next made up one of the dropped generation.
        """
        squares = np.square(gaps)
        together = np.square(np.add.reduceat(gaps, elders, axis=1))
        apart = np.add.reduceat(squares, elders, axis=1)
        # How much of the column the dropped families explain, over how much the present ones do.
        older = together @ _inverse(np.add.reduceat(shares, elders))
        newer = squares @ _inverse(shares)
        np.divide(older, newer, out=self._memory, where=newer > _ROUNDING)
        variances = squares.sum(axis=1)
        noise = 2 * (np.square(apart).sum(axis=1) - np.square(squares).sum(axis=1))
        self._carried = self._memory * self._carried + together.sum(axis=1) - variances
        self._noise = self._memory**2 * self._noise + noise.clip(min=0)
        least = np.maximum(_SIGNIFICANT * np.sqrt(self._noise), _MATERIAL * variances)
        counts = (self._carried > least + _ROUNDING) | (self.variances > 0)
        self.variances = np.where(
            counts & (self._carried > _MATERIAL * variances), self._carried, 0
        )


def _inverse(shares: Floats) -> Floats:
    return np.asarray(1 / np.maximum(shares, _ROUNDING))


class Kinship(NamedTuple):
    recent: float = 0  # within the families that are counted
    # For each generation that was dropped: the slice in which it ended, and what it had added.
    dropped: tuple[tuple[int, float], ...] = ()
    since: tuple[int, int] = (0, 0)  # the slices in which the families, and the next ones, began

    @property
    def shared(self) -> float:
        """All the way back to slice 0."""
        return float(1 - (1 - self.recent) * np.exp(-sum(added for _, added in self.dropped)))

    @property
    def ancestors(self) -> float:
        """How many equal families would give that chance."""
        return 1 / self.shared

    def remembered(self, memory: Floats, now: int) -> Floats:
        """`shared`, for values of which the share `memory` lasts from one slice to the next."""
        recent = (self.since[0] + now) / 2, self.recent
        ended, added = np.array([*self.dropped, recent]).T
        return np.asarray(1 - np.exp(-added @ memory ** (2 * (now - ended[:, None]))))

    def dropping(self, t: int, population: Population) -> "Kinship":
        assert population.elders is not None
        shares = population.family_shares()
        added = _chance(np.add.reduceat(shares, population.elders)) - _chance(shares)
        dropped = (*self.dropped, (self.since[1], added)) if added > 0 else self.dropped
        return Kinship(self.recent, dropped, (self.since[1], t))

    def closing(self, population: Population) -> "Kinship":
        return self._replace(recent=_chance(population.family_shares()))

    @staticmethod
    def pooled(batches: Sequence["Kinship"], shares: Floats) -> "Kinship":
        """Trials of different batches are never related."""
        pairs = list(zip(batches, np.square(shares).tolist(), strict=True))
        return Kinship(
            sum(both * batch.recent for batch, both in pairs),
            tuple((t, both * added) for batch, both in pairs for t, added in batch.dropped),
            batches[int(shares.argmax())].since,
        )


def _chance(shares: Floats) -> float:
    return float(np.einsum("i,i", shares, shares))

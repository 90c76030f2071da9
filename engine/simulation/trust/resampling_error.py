"""The error that resampling added before the families were last counted afresh.

Most variables forget it within a few slices. One that changes slowly or never keeps all of it, as
a population keeps its genetic drift. So whenever a generation of families is dropped, what it added
to each variance is measured, and carried on for as long as ancestors seem to matter.
"""

import numpy as np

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

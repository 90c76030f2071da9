"""Keeps a batch's weights, resamples its trials, and tracks which of them share an ancestor.

Trials that share an ancestor are not independent. So an error is measured between families, as in
Chan and Lai (2013). Over a long run one family takes over, so they are counted from a recent slice
instead of slice 0, as in Olsson and Douc (2019): from as far back as leaves enough to compare.
`trust/resampling_error.py` keeps the error from before that.
"""

import numpy as np

from engine.simulation.samplers.tree_arrays import Floats, Index

RESAMPLE_BELOW = 0.9  # the effective sample size, as a share of the trials
_FAMILIES_PER_ROOT = 3  # times the root of the number of trials


class Population:
    """A weight here is exp(log-weight - scale), so that the largest is 1."""

    def __init__(self, trials: int) -> None:
        self.log_weights, self.scale = np.zeros(trials), 0.0
        self.powers = np.ones((2, trials))
        self.weights, self.squares = self.powers
        self.related = False  # until the first resampling
        self.families = np.arange(trials)  # in order, and numbered without gaps
        self._next_families = self.families
        # Just after a generation of families is dropped, where each began among the new ones.
        self.elders: Index | None = None
        self._enough_families = _FAMILIES_PER_ROOT * trials**0.5

    def weigh(self, log_probabilities: Floats) -> bool:
        """Whether any trial still has weight."""
        self.log_weights += log_probabilities
        self.scale = float(self.log_weights.max())
        return self.scale > -np.inf

    def rescale(self) -> None:
        np.exp(self.log_weights - self.scale, out=self.weights)
        np.square(self.weights, out=self.squares)

    def effective_size(self) -> float:
        total, squares = self.powers.sum(axis=1)
        return float(total**2 / squares)

    def resample(self, offset: float) -> Index:
        """Each trial's ancestor, found by one random offset and equal strides along the weights."""
        trials = len(self.weights)
        totals = self.weights.cumsum()
        strides_passed = np.ceil(totals / totals[-1] * trials - offset).astype(np.intp)
        ancestors = np.bincount(strides_passed, minlength=trials + 1)[:trials].cumsum()
        self.scale += float(np.log(totals[-1] / trials))  # so that the likelihood carries on
        self.log_weights.fill(self.scale)
        self.powers.fill(1)
        self._descend(ancestors)
        return ancestors

    def family_shares(self) -> Floats:
        totals = np.bincount(self.families, self.weights)
        return np.asarray(totals / totals.sum())

    def _descend(self, ancestors: Index) -> None:
        self.related = True
        self.families = _without_gaps(self.families.take(ancestors))
        self._next_families = _without_gaps(self._next_families.take(ancestors))
        if self._next_families[-1] < self._enough_families:
            self.elders = self._next_families[_firsts(self.families)]
            self.families, self._next_families = self._next_families, np.arange(len(ancestors))


def _firsts(ordered: Index) -> Index:
    return np.searchsorted(ordered, np.arange(ordered[-1] + 1))


def _without_gaps(ordered: Index) -> Index:
    numbers = np.zeros(len(ordered), np.intp)
    np.cumsum(ordered[1:] != ordered[:-1], out=numbers[1:])
    return numbers

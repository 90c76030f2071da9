"""Tallies combined into estimates, with errors that suit the way the trials were run."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from engine.simulation.batches import Floats, Tally

_NORMAL_975 = 1.959964
_HANDFUL = 5


class Summary(NamedTuple):
    estimates: Floats
    errors: Floats
    low: Floats
    high: Floats
    ess: Floats
    log_likelihood: float


class Pool:
    """Independent trials. The error is the delta-method one for a ratio of weighted sums."""

    def __init__(self, sizes: Sequence[int], slices: int) -> None:
        self._first = sizes[0]  # any one variable's columns hold every trial once
        self._scale = np.full((slices, 1), -np.inf)
        self._weights, self._squares = np.zeros((2, slices, sum(sizes)))
        self._trials = 0

    def add(self, tally: Tally) -> None:
        scale = np.maximum(self._scale, tally.scale[:, None])
        level = np.where(np.isfinite(scale), scale, 0)
        old, new = np.exp(self._scale - level), np.exp(tally.scale[:, None] - level)
        self._weights = self._weights * old + tally.weights * new
        self._squares = self._squares * old**2 + tally.squares * new**2
        self._scale = scale
        self._trials += tally.draws_by_trial.shape[1]

    def summary(self) -> Summary:
        total = self._weights[:, : self._first].sum(axis=1, keepdims=True)
        squares = self._squares[:, : self._first].sum(axis=1, keepdims=True)
        share = np.minimum(self._weights / total, 1)
        spread = (
            self._squares * (1 - share) ** 2 + np.maximum(squares - self._squares, 0) * share**2
        )
        errors, ess = np.sqrt(spread) / total, total**2 / squares
        band = _band(share, errors, ess, _NORMAL_975)
        return Summary(share, errors, *band, ess[:, 0], self.log_likelihood)

    @property
    def log_likelihood(self) -> float:
        total = self._weights[-1, : self._first].sum()
        return float(self._scale[-1, 0] + np.log(total / self._trials)) if total else -np.inf


class Runs(Pool):
    """Resampled trials share ancestors, so the error comes from the spread of whole runs."""

    def __init__(self, sizes: Sequence[int], slices: int) -> None:
        super().__init__(sizes, slices)
        self._sums, self._square_sums = np.zeros((2, slices, sum(sizes)))
        self._alive, self._ess = np.zeros((2, slices, 1))

    def add(self, tally: Tally) -> None:
        super().add(tally)
        alive = np.isfinite(tally.scale)
        total = tally.weights[alive, : self._first].sum(axis=1, keepdims=True)
        share = tally.weights[alive] / total
        self._sums[alive] += share
        self._square_sums[alive] += share**2
        self._alive[alive] += 1
        self._ess[alive] += total**2 / tally.squares[alive, : self._first].sum(
            axis=1, keepdims=True
        )

    def summary(self) -> Summary:
        share = np.minimum(self._sums / self._alive, 1)
        freedom = np.maximum(self._alive - 1, 1)
        errors = np.sqrt(np.maximum(self._square_sums / self._alive - share**2, 0) / freedom)
        errors = np.where(self._alive > 1, errors, 0.5)  # one run alone says nothing of its error
        z = _NORMAL_975  # Student's quantile, by its series in 1 / freedom
        quantile = (
            z + (z**3 + z) / (4 * freedom) + (5 * z**5 + 16 * z**3 + 3 * z) / (96 * freedom**2)
        )
        band = _band(share, errors, self._ess, quantile)
        return Summary(share, errors, *band, self._ess[:, 0], self.log_likelihood)


def _band(share: Floats, errors: Floats, ess: Floats, z: Floats | float) -> tuple[Floats, Floats]:
    """Wilson's interval, which stays honest for rare values and collapsed weights."""
    variance = share * (1 - share)
    # One over the number of plain samples that would give this error. An error that rests on a
    # handful of trials is too small more often than not, so it then counts for `ess` at most.
    scarcity = errors**2 / np.maximum(variance, 1e-12)
    scarcity = np.where(variance * ess < _HANDFUL, np.maximum(scarcity, 1 / ess), scarcity)
    pull = z**2 * scarcity
    centre = (share + pull / 2) / (1 + pull)
    reach = np.sqrt(pull * variance + pull**2 / 4) / (1 + pull)
    return np.clip(centre - reach, 0, share), np.clip(centre + reach, share, 1)

"""Tallies combined into estimates, with errors that suit the way the trials were run."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from engine.simulation.samplers.tree_arrays import Floats
from engine.simulation.tallies import Tally

NORMAL_975 = 1.959964
_HANDFUL = 5


class Summary(NamedTuple):
    estimates: Floats
    errors: Floats
    low: Floats
    high: Floats
    ess: Floats
    log_likelihood: float
    drift: Floats | None = None  # the part of each error that is older than the families


class Pool:
    """Independent trials. The error is the delta-method one for a ratio of weighted sums."""

    def __init__(self, sizes: Sequence[int], slices: int) -> None:
        self._sizes = sizes or [1]
        self._first = self._sizes[0]  # any one variable's columns hold every trial once
        self._scale = np.full((slices, 1), -np.inf)
        self._weights, self._squares = np.zeros((2, slices, sum(self._sizes)))
        self._trials = 0

    def add(self, tally: Tally) -> None:
        scale = np.maximum(self._scale, tally.scale[:, None])
        level = np.where(np.isfinite(scale), scale, 0)
        self._merge(tally, np.exp(self._scale - level), np.exp(tally.scale[:, None] - level))
        self._scale = scale
        self._trials += len(tally.trials)

    def summary(self) -> Summary:
        total, squares = self._total(self._weights), self._total(self._squares)
        share = np.minimum(self._weights / total, 1)
        spread = (
            self._squares * (1 - share) ** 2 + np.maximum(squares - self._squares, 0) * share**2
        )
        errors, ess = np.sqrt(spread) / total, total**2 / squares
        low, high = _band(share, errors, ess, NORMAL_975)
        return Summary(
            share, errors, low=low, high=high, ess=ess[:, 0], log_likelihood=self._log_likelihood()
        )

    def log_weight(self, tally: Tally) -> Floats:
        """Of all the batch's trials together, in each slice."""
        with np.errstate(divide="ignore"):
            return np.asarray(tally.scale + np.log(self._total(tally.sums[0])[:, 0]))

    def _merge(self, tally: Tally, old: Floats, new: Floats) -> None:
        self._weights = self._weights * old + tally.sums[0] * new
        self._squares = self._squares * old**2 + tally.sums[1] * new**2

    def _total(self, table: Floats) -> Floats:
        return np.asarray(table[:, : self._first].sum(axis=1, keepdims=True))

    def _log_likelihood(self) -> float:
        total = self._weights[-1, : self._first].sum()
        return float(self._scale[-1, 0] + np.log(total / self._trials))


class FamilyPool(Pool):
    """Resampled trials. Each batch counts by its likelihood, which its weights carry on."""

    def __init__(self, sizes: Sequence[int], slices: int) -> None:
        super().__init__(sizes, slices)
        self._spread, self._drift = np.zeros((2, *self._weights.shape))
        # Sums of squared weights, as if of this many equal families or parents.
        self._by_families, self._by_parents = np.zeros((2, slices, 1))

    def summary(self) -> Summary:
        total = self._total(self._weights)
        share, errors = np.minimum(self._weights / total, 1), np.sqrt(self._spread) / total
        ess = total**2 / self._total(self._squares)
        ess = np.minimum.reduce([ess, total**2 / self._by_parents, self._worth(share, errors)])
        ess = np.maximum(ess, 1)
        low, high = _band(share, errors, ess, student_975(total**2 / self._by_families - 1))
        # Even where all trials reach one leaf, another that none reached could shift it this much.
        least = 0.5 / ess
        errors = np.maximum(errors, least)
        low = np.minimum(low, share - NORMAL_975 * least).clip(min=0)
        high = np.maximum(high, share + NORMAL_975 * least).clip(max=1)
        summary = Summary(
            share, errors, low=low, high=high, ess=ess[:, 0], log_likelihood=self._log_likelihood()
        )
        return _with_drift(summary, np.sqrt(self._drift) / total) if self._drift.any() else summary

    def _merge(self, tally: Tally, old: Floats, new: Floats) -> None:
        super()._merge(tally, old, new)
        square = (self._total(tally.sums[0]) * new) ** 2
        self._spread = self._spread * old**2 + tally.spread * new**2
        self._drift = self._drift * old**2 + tally.drift * square
        self._by_families = self._by_families * old**2 + square / tally.families[:, None]
        self._by_parents = self._by_parents * old**2 + square / tally.parents[:, None]

    def _worth(self, share: Floats, errors: Floats) -> Floats:
        """How many exact draws would give these errors, for the variable that fares worst."""
        starts = np.cumsum([0, *self._sizes[:-1]])
        of_one_draw = np.add.reduceat(share * (1 - share), starts, axis=1)
        variance = np.add.reduceat(errors**2, starts, axis=1)
        varies = (of_one_draw > 1e-9) & (variance > 0)
        worth = np.divide(of_one_draw, variance, out=np.full_like(variance, np.inf), where=varies)
        return np.asarray(worth.min(axis=1, keepdims=True))


def _with_drift(summary: Summary, drift: Floats) -> Summary:
    share, reach = summary.estimates, NORMAL_975 * drift
    errors = np.hypot(summary.errors, drift)
    # A value may have drifted out altogether, so one draw's variance is taken at its largest.
    worth = np.where(drift > 0, 0.25 / errors**2, np.inf).min(axis=1).clip(min=1)
    low = (share - np.hypot(share - summary.low, reach)).clip(min=0)
    high = (share + np.hypot(summary.high - share, reach)).clip(max=1)
    return summary._replace(
        errors=errors,
        low=np.where(drift > 0, low, summary.low),
        high=np.where(drift > 0, high, summary.high),
        ess=np.minimum(summary.ess, worth),
        drift=drift,
    )


def student_975(freedom: Floats) -> Floats:
    """Student's 97.5% quantile, by its series in 1 / freedom."""
    z, freedom = NORMAL_975, np.maximum(freedom, 1)
    return z + (z**3 + z) / (4 * freedom) + (5 * z**5 + 16 * z**3 + 3 * z) / (96 * freedom**2)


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

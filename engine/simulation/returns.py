"""Rewards added up per trial and per slice, for the value of a policy."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from math import ceil

import numpy as np
import pandas as pd

from engine.simulation.resampling import Population
from engine.simulation.samplers.interface import Batch, Sampler
from engine.simulation.samplers.tree_arrays import Flags, Floats, Index
from engine.simulation.trust.resampling_error import Kinship

_BLOCKS = 8192  # in place of the trials of a run of several batches, if it keeps summaries
_NEGLIGIBLE = 0.01  # of the mean weight


class Ledger:
    """One batch's rewards. Its tables have a row for each slice that counts."""

    log_weights: Floats
    families: Index

    def __init__(self, batch: Batch) -> None:
        self.start, self._discount = batch.settings.rewards_from or 0, batch.program.discount
        counted = max(0, batch.slices - self.start)
        self._last, share = batch.slices - 1, len(batch.trials) / batch.settings.trials
        self._blocks = 0 if batch.settings.per_trial or share == 1 else ceil(share * _BLOCKS)
        self.totals = np.zeros(len(batch.trials))
        self.means = np.zeros((counted, len(batch.program.rewards)))
        self.variances = np.zeros(counted)  # of the mean of the slice's sum
        # For slice 0 and the later ones, and each reward: the least and the most that was earned.
        self.extremes = np.full((2, len(batch.program.rewards), 2), (np.inf, -np.inf))
        self.whole = np.zeros(self.extremes.shape[:2], bool)  # its tree has nothing beyond those
        self.kinship = Kinship()
        self.spread = 0.0  # the variance of one trial's total, if they were resampled
        self._ends = batch.program.reward_ends
        self._weighty: Index | None = None

    def add(self, t: int, sampler: Sampler, population: Population) -> None:
        if population.elders is not None:
            self.kinship = self.kinship.dropping(t, population)
        row = t - self.start
        if row < 0:
            return
        weights = population.weights / population.weights.sum()
        earned = np.zeros(len(weights))
        for reward, tree in sampler.program.stage(t).rewards.items():
            if reward in sampler.program.terminal and t < self._last:
                continue
            kernel, rows = sampler.look_up(t, tree)
            amounts = kernel.numbers[:, 0].take(rows)
            # A tree with no test has one row for everyone, and its mean must round as any other.
            amounts = np.ascontiguousarray(np.broadcast_to(amounts, earned.shape))
            self.means[row, reward] = np.einsum("i,i", weights, amounts)
            earned += amounts
            if not self.whole[min(t, 1), reward]:
                self._widen(min(t, 1), reward, amounts, weights)
        families = population.families if population.related else None
        self.variances[row] = _variance_of_mean(earned, weights, families)
        self.totals += self._discount**row * earned

    def inherit(self, t: int, ancestors: Index) -> None:
        if t > self.start:
            self.totals = self.totals.take(ancestors)

    def close(self, population: Population) -> None:
        self.log_weights, self.families = population.log_weights, population.families
        self._weighty = None
        if population.related and population.weights.any():
            self.kinship = self.kinship.closing(population)
            weights = population.weights / population.weights.sum()
            self.spread = _mean(np.square(self.totals - _mean(self.totals, weights)), weights)
        if self._blocks:
            self._fold(population)

    def _widen(self, stage: int, reward: int, amounts: Floats, weights: Floats) -> None:
        if self._weighty is None:  # no slice that counts changes the weights
            self._weighty = np.flatnonzero(weights * len(weights) > _NEGLIGIBLE)
        if len(self._weighty) < len(amounts):
            amounts = amounts.take(self._weighty)
        seen, (least, most) = self.extremes[stage, reward], self._ends[stage][reward]
        if seen[0] > least:
            seen[0] = min(seen[0], amounts.min())
        if seen[1] < most:
            seen[1] = max(seen[1], amounts.max())
        self.whole[stage, reward] = seen[0] <= least and seen[1] >= most

    def _fold(self, population: Population) -> None:
        """Each block of neighbouring families becomes one trial, with their weight and mean."""
        eldest = np.searchsorted(self.families, self.families)
        blocks = eldest * self._blocks // len(eldest)
        weights = np.bincount(blocks, population.weights, self._blocks)
        origin = self.totals[population.weights.argmax()]  # so that a constant stays exact
        gaps = np.bincount(blocks, population.weights * (self.totals - origin), self._blocks)
        self.totals = origin + gaps / np.where(weights > 0, weights, 1)
        with np.errstate(divide="ignore"):
            self.log_weights = np.log(weights) + population.scale
        self.families = np.arange(self._blocks)


@dataclass(frozen=True, eq=False)
class Earnings:
    totals: Floats  # for each trial, discounted from the first slice that counts
    weights: Floats  # they sum to 1
    families: Index  # trials with the same number share an ancestor
    by_slice: pd.DataFrame  # the mean of each reward, not discounted
    errors_by_slice: "pd.Series[float]"  # of the sum of the slice's rewards
    extremes: Floats  # these two are as in a `Ledger`
    whole: Flags
    kinship: Kinship
    effective_trials: float
    spread: float  # the variance of one trial's total, if they were resampled

    @cached_property
    def value(self) -> float:
        return _mean(self.totals, self.weights)

    @cached_property
    def variance(self) -> float:
        """Of `value`."""
        return _variance_of_mean(self.totals, self.weights, self.families)

    @property
    def standard_error(self) -> float:
        return float(np.sqrt(self.variance))

    def earned(self, reward: str, slices: range) -> tuple[float, float, bool]:
        """The least and the most that the reward gave, and whether its tree has nothing beyond."""
        stages = slice(min(slices.start, 1), min(slices.stop, 2))
        number = list(self.by_slice.columns).index(reward)
        ends = self.extremes[stages, number]
        return ends[:, 0].min(), ends[:, 1].max(), bool(self.whole[stages, number].any())

    def error_of_difference(self, other: "Earnings") -> float:
        """Of `value` less the other's, where both ran on the same random numbers."""
        if not np.array_equal(self.families, other.families):  # resampling has parted them
            return float(np.hypot(self.standard_error, other.standard_error))
        gaps = self.weights * (self.totals - self.value)
        gaps -= other.weights * (other.totals - other.value)
        return float(np.sqrt(np.square(np.bincount(self.families, gaps)).sum()))


def pooled(
    ledgers: Sequence[Ledger], shares: Floats, rewards: Sequence[str], effective_trials: float
) -> Earnings:
    """`shares` holds each batch's part of the weight, by batch and slice."""
    start = ledgers[0].start
    shares = shares[:, start:]
    means = (np.array([ledger.means for ledger in ledgers]) * shares[:, :, None]).sum(axis=0)
    variances = (np.array([ledger.variances for ledger in ledgers]) * shares**2).sum(axis=0)
    log_weights = np.concatenate([ledger.log_weights for ledger in ledgers])
    weights = np.exp(log_weights - log_weights.max())
    offsets = np.cumsum([0, *(len(ledger.totals) for ledger in ledgers[:-1])])
    index = pd.RangeIndex(start, start + len(means), name="t")
    last = shares[:, -1] if shares.size else np.ones(len(ledgers))
    weighty = [each for each, share in zip(ledgers, last, strict=True) if share >= last.max() / 100]
    ends = np.array([ledger.extremes for ledger in weighty])
    return Earnings(
        totals=np.concatenate([ledger.totals for ledger in ledgers]),
        weights=weights / weights.sum(),
        families=np.concatenate(
            [ledger.families + offset for ledger, offset in zip(ledgers, offsets, strict=True)]
        ),
        by_slice=pd.DataFrame(means, index, pd.Index(rewards, name="reward")),
        errors_by_slice=pd.Series(np.sqrt(variances), index, name="standard error"),
        extremes=np.stack([ends[..., 0].min(axis=0), ends[..., 1].max(axis=0)], axis=-1),
        whole=np.any([ledger.whole for ledger in weighty], axis=0),
        kinship=Kinship.pooled([ledger.kinship for ledger in ledgers], last),
        effective_trials=effective_trials,
        spread=float(last @ [ledger.spread for ledger in ledgers]),
    )


def _mean(numbers: Floats, weights: Floats) -> float:
    """Measured from one of the numbers, so that a constant comes back exactly."""
    origin = numbers[weights.argmax()]
    return float(origin + np.einsum("i,i", weights, numbers - origin))


def _variance_of_mean(numbers: Floats, weights: Floats, families: Index | None) -> float:
    gaps = weights * (numbers - _mean(numbers, weights))
    if families is not None:
        gaps = np.bincount(families, gaps).astype(float)
    return float(np.square(gaps).sum())

"""A small trial run that measures what integration, resampling and the schedule could save.

It is a bare particle filter whose trials come in twins with the same past. The mean of a weight's
square measures how uneven the weights are. The mean of the product of two twins' weights measures
how uneven they would be after integration, which averages the slice's own draws out of a weight.
So the gain is known without sampling the integrated trees, which may be large.
"""

from collections.abc import Collection
from typing import NamedTuple

import numpy as np

from engine.evidence import Evidence
from engine.simulation import randomness
from engine.simulation.compiled_network import Given, numbered
from engine.simulation.plan import Plan
from engine.simulation.samplers.array_sampler import ArraySampler
from engine.simulation.samplers.interface import Batch
from engine.simulation.samplers.tree_arrays import Floats, Index
from engine.simulation.settings import Settings

_TWINS = 256
_FIRST_OBSERVATIONS, _LITTLE_UNEVEN = 2, 2.0


class Pilot(NamedTuple):
    gain: float  # how many times more even the weights would be with every sensor integrated
    blame: dict[str, float]  # the log of that gain for each sensor alone, summed over the slices
    drawn: Floats  # per trial, for each variable
    slices: int  # that it ran, which are fewer than asked if every trial died

    def gain_from(self, sensors: Collection[str]) -> float:
        """Of integrating only these."""
        whole = sum(self.blame.values())
        part = sum(blame for name, blame in self.blame.items() if name in sensors)
        return float(self.gain ** (part / whole)) if whole else 1.0


def pilot(plan: Plan, evidence: Evidence, seed: int, slices: int) -> Pilot:
    """Over the first so many slices."""
    slices, trials = min(slices, evidence.slices), range(2 * _TWINS)
    given, sampler = _started(plan, evidence.first(slices), seed)
    offsets = randomness.resampling_offsets(seed, trials, slices)
    blind, informed, blame = 1.0, 1.0, np.zeros(len(plan.program.sizes))
    ancestors: Index | None = None
    for t in range(slices):
        now = given.get(t, Given())
        sampler.begin(t, now.fixed)
        if ancestors is not None:
            sampler.inherit(t, ancestors)
        sampler.draw(t, now)
        ancestors = None
        if not (sensors := now.weighting):
            continue
        logs = np.zeros((len(sensors) + 1, len(trials)))  # each sensor's, and then their sum
        for row, variable in enumerate(sensors):
            logs[row] = sampler.log_probabilities(t, now, variable)
        logs[-1] = logs.sum(axis=0)
        tops = logs.max(axis=1, keepdims=True)
        weights = np.exp(logs - np.where(np.isfinite(tops), tops, 0))
        alone, paired = _unevenness(weights)
        blame[sensors] += np.log(alone / paired)[:-1]
        blind, informed = blind + alone[-1], informed + paired[-1]
        if not weights[-1].any():
            break
        totals = weights[-1].cumsum()
        marks = (np.arange(_TWINS) + offsets[t]) * (totals[-1] / _TWINS)
        ancestors = totals.searchsorted(marks, "right").clip(max=len(trials) - 1).repeat(2)
    return Pilot(
        gain=float(blind / informed),
        blame=dict(zip(plan.network.variables, blame.tolist(), strict=True)),
        drawn=sampler.draws()[0].sum(axis=0) / len(trials),
        slices=t + 1,
    )


def stays_even(plan: Plan, evidence: Evidence, seed: int) -> bool:
    """Whether only the first observations move the weights, and those only a little."""
    given, sampler = _started(plan, evidence, seed)
    logs, observed = np.zeros(sampler.trials), 0
    for t in range(max(given) + 1):
        now = given.get(t, Given())
        sampler.begin(t, now.fixed)
        sampler.draw(t, now)
        if not now.weighting:
            continue
        change = np.zeros(sampler.trials)
        for variable in now.weighting:
            change += sampler.log_probabilities(t, now, variable)
        if (observed := observed + 1) <= _FIRST_OBSERVATIONS:
            logs += change
            if (top := logs.max()) == -np.inf:
                return False
            if _unevenness(np.exp(logs - top)[None])[0][0] > _LITTLE_UNEVEN:
                return False
        elif not (living := change[logs > -np.inf]).min() > living.max() - 1e-9:
            return False
    return True


def _started(plan: Plan, evidence: Evidence, seed: int) -> tuple[dict[int, Given], ArraySampler]:
    given, settings = numbered(evidence), Settings(seed=seed)
    batch = Batch(plan.program, given, evidence.slices, settings, range(2 * _TWINS), walk=False)
    return given, ArraySampler(batch)


def _unevenness(weights: Floats) -> tuple[Floats, Floats]:
    """For each row, the trials over their effective number: as they are, and once integrated."""
    squared_mean = np.square(weights.mean(axis=1))
    lives = squared_mean > 0
    scale = np.where(lives, squared_mean, 1)
    alone = np.where(lives, np.square(weights).mean(axis=1) / scale, weights.shape[1]).clip(min=1)
    paired = (weights[:, ::2] * weights[:, 1::2]).mean(axis=1) / scale
    return alone, paired.clip(1, alone)

"""A value that no trial drew is not thereby impossible. This puts that doubt into the errors."""

from functools import cache
from math import log
from typing import NamedTuple

import numpy as np

from engine.evidence import Evidence
from engine.names import PRIME
from engine.network import Network
from engine.simulation.estimates import NORMAL_975, Summary
from engine.simulation.plan import Plan
from engine.simulation.samplers.tree_arrays import Flags, Floats
from engine.simulation.trust.possible_values import Support, leaves_within

_WORTH_A_NOTE = 0.05  # the most that a missed value may be worth without being named


class Missed(NamedTuple):
    variable: str
    value: int
    since: int  # no trial has it from this slice on


def allow_for_missed_values(
    summary: Summary, plan: Plan, evidence: Evidence
) -> tuple[Summary, list[Missed]]:
    """The summary with honest errors where an estimate is 0 or 1, and the values worth naming."""
    review = _Review(summary, plan.network, evidence)
    end = 0
    for name in plan.interest:
        start, end = end, end + len(plan.network.variables[name])
        if end - start == 1 or not summary.estimates[:, start:end].all():
            review.look_at(name, slice(start, end))
    return review.summary, review.missed


class _Review:
    def __init__(self, summary: Summary, network: Network, evidence: Evidence) -> None:
        self.summary = summary._replace(
            errors=summary.errors.copy(), low=summary.low.copy(), high=summary.high.copy()
        )
        self.missed: list[Missed] = []
        self._network, self._evidence = network, evidence
        self._support = Support(network, evidence)
        sensors = {*evidence.observed, *evidence.softly_observed}
        parts = network, network.first_slice
        self._tested = {network.base(n) for part in parts for s in sensors for n in part.parents(s)}
        # These are drawn blind to an observation of their own slice that they bear on.
        self._blind = {name for part in parts for name in part.ancestors(sensors)} - sensors

    def look_at(self, name: str, columns: slice) -> None:
        share, errors, low, high = (table[:, columns] for table in self.summary[:4])
        absent = share == 0
        until = 1 + int(np.flatnonzero(absent.any(axis=1)).max(initial=0))
        possible = self._support.of(name, until)
        doubted = absent & possible
        bound = np.where(doubted, high, 0)
        for value in np.flatnonzero(doubted.any(axis=0)).tolist():
            if name in self._tested:
                favour = _favour(self._evidence, self._network, name, value, doubted[:, value])
                bound[:, value] = _raised(bound[:, value], favour)
            grown = bound[-1, value] > max(_WORTH_A_NOTE, 2 * high[-1, value])
            held = np.flatnonzero(~absent[:, value])
            if grown or (not len(held) and name in self._blind and self._could_hide_a_cause()):
                self.missed.append(Missed(name, value, int(held.max(initial=-1)) + 1))

        most = bound.max(axis=1, keepdims=True)
        sure = possible.sum(axis=1, keepdims=True) == 1
        alone = ~absent & (absent.sum(axis=1, keepdims=True) == share.shape[1] - 1)
        errors[:] = np.select(
            [sure, doubted, alone], [0, bound / NORMAL_975, most / NORMAL_975], errors
        )
        low[:] = np.where(sure, share, np.minimum(low, share * (1 - most)))
        high[:] = np.where(sure, share, np.maximum(high, bound))

    def _could_hide_a_cause(self) -> bool:
        """Not if the observations are so likely that even a perfect fit would gain little."""
        seen = self._evidence.by_slice.values()
        perfect = sum(log(max(likelihoods)) for s in seen for likelihoods in s.soft.values())
        unseen_share = NORMAL_975**2 / self.summary.ess.min()
        return perfect - self.summary.log_likelihood > log(_WORTH_A_NOTE / unseen_share)


def _favour(evidence: Evidence, network: Network, name: str, value: int, absent: Flags) -> Floats:
    """For each slice, the log of how much better a trial with the missed value might have fared.

    That adds up over slices as far as the value can last from one to the next.
    """
    own = frozenset({value})
    others = frozenset(range(len(network.variables[name]))) - own

    @cache
    def best(first: bool, variable: str, values: frozenset[int]) -> Floats:
        """The most that the variable's tree gives each of its values, while `name` has these."""
        tree = (network.first_slice if first else network).cpts[variable]
        leaves = list(leaves_within(tree, {name: values, name + PRIME: values}))
        return np.asarray(np.max(leaves, axis=0) + np.finfo(float).tiny)

    def gain(t: int, sensor: str) -> float:
        seen, part = evidence.at(t), network if t else network.first_slice
        if {name, name + PRIME}.isdisjoint(part.parents(sensor)):
            return 0
        with_it, without = best(t == 0, sensor, own), best(t == 0, sensor, others)
        if sensor in seen.hard:
            return log(with_it[seen.hard[sensor]]) - log(without[seen.hard[sensor]])
        likelihoods = np.divide(seen.soft[sensor], max(seen.soft[sensor]))
        return log(with_it @ likelihoods) - log(without @ likelihoods)

    lasts = log(best(False, name, own)[value]) if network.dynamic else 0
    favour = np.zeros(evidence.slices)
    for t in np.flatnonzero(absent).tolist():
        carried = max(0, favour[t - 1] + lasts) if t else 0
        seen = evidence.at(t)
        favour[t] = max(0, carried + sum(gain(t, sensor) for sensor in (*seen.hard, *seen.soft)))
    return favour


def _raised(shares: Floats, log_odds: Floats) -> Floats:
    return np.asarray(shares / (shares + (1 - shares) * np.exp(-np.minimum(log_odds, 500))))

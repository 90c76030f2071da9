"""From timed runs to each method's error and speed-up, with a range around it.

An error falls with the root of the time spent, so error² × seconds does not depend on the length of
a run. The ratio of two such products is how many times sooner one method reaches any given error.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from math import ceil, exp, log, sqrt
from statistics import fmean, median
from typing import NamedTuple

import numpy as np

from engine.simulation.estimates import student_975
from engine.simulation.savings.methods import Method

_TIMING_NOISE = 1.1  # between two measurements of one ratio of times
_MOSTLY_COLLAPSED = 0.1  # of the slices. Fewer are only dips
MOST_POOLED = 8  # more small runs would make a filter look worse than one large run of it is
_WIDEST_REACH = 3.1  # in standard errors. With only two sets that still holds 8 times in 10
NO_ERROR = 1e-24  # a squared error that is only rounding


class Point(NamedTuple):
    seconds: float
    error: float


class Measured(NamedTuple):
    """One run."""

    set: int  # of observations
    seconds: float
    squared_error: float | None  # None if every trial died
    pooled: float | None  # the squared error of this run with the earlier ones of its pool
    collapsed: float  # the share of the slices in which the effective sample size collapsed


@dataclass(frozen=True)
class MethodResult:
    """Errors are those of the runs in which some trial lived, and None if there was no such run."""

    title: str
    trials: int  # in one run
    seconds: float  # of processor time for one run, without the planning
    planning: float  # seconds, once: the integration, the schedule and compiling the trees
    error: float | None  # the root mean square over slices, values and runs
    speedup: float | None = None  # how many times sooner than the baseline it reaches an error
    low: float | None = None
    high: float | None = None
    runs: int = 1
    failed: int = 0  # runs in which every trial died
    collapsed: int = 0  # runs in which the weights collapsed in some slice
    flattered: bool = False  # they collapse so often that the speed-up overstates the method
    repaid_after: int | None = None  # the trials from which the time saved exceeds the planning
    curve: tuple[Point, ...] = field(default=(), repr=False)  # measured, as runs are pooled

    def seconds_to(self, error: float) -> float | None:
        """To reach that error, if it falls with the root of the time. Planning is left out."""
        if self.error is None:
            return None
        return self.seconds * (self.error / error) ** 2 if self.error else self.seconds

    def __repr__(self) -> str:
        if self.error is None:
            return f"MethodResult({self.title}: every run failed)"
        speedup = "" if self.speedup is None else f", speed-up {self.speedup:.3g}"
        return (
            f"MethodResult({self.title}: error {self.error:.2g} in {self.seconds:.2g} s{speedup})"
        )


def summarised(
    method: Method,
    title: str,
    runs: Sequence[Measured],
    baseline: Method,
    baseline_runs: Sequence[Measured],
) -> MethodResult:
    lived = [run for run in runs if run.squared_error is not None]
    seconds = _seconds(runs)
    speedup = low = high = repaid_after = None
    if found := _speedup(runs, baseline_runs):
        speedup, low, high = (1.0, 1.0, 1.0) if method is baseline else found
        if speedup > 1:
            runs_needed = max(method.planning - baseline.planning, 0) / (speedup - 1) / seconds
            repaid_after = ceil(runs_needed * method.settings.trials)
    return MethodResult(
        title=title,
        trials=method.settings.trials,
        seconds=seconds,
        planning=method.planning,
        error=sqrt(fmean(run.squared_error or 0 for run in lived)) if lived else None,
        speedup=speedup,
        low=low,
        high=high,
        runs=len(runs),
        failed=len(runs) - len(lived),
        collapsed=sum(run.collapsed > 0 for run in lived),
        flattered=bool(lived) and fmean(run.collapsed for run in lived) > _MOSTLY_COLLAPSED,
        repaid_after=repaid_after,
        curve=_curve(runs, seconds),
    )


def credited(
    runs: Sequence[Measured], without: Sequence[Measured], skipped_share: float
) -> list[Measured]:
    """The schedule's runs, timed against those `without` it, which differ only by the skipping.

    Each is set against its twin, since a machine's speed drifts. Time that is saved beyond the
    share of the draws that are skipped is taken for noise.
    """
    pairs = zip(runs, without, strict=True)
    ratio = median(ours.seconds / max(theirs.seconds, 1e-9) for ours, theirs in pairs)
    scale = max(ratio, 1 - skipped_share) * _seconds(without) / _seconds(runs)
    return [run._replace(seconds=run.seconds * scale) for run in runs]


def _seconds(runs: Sequence[Measured]) -> float:
    """The median, which a busy moment does not move. A run that dies does less, so is left out."""
    lived = [run for run in runs if run.squared_error is not None]
    return max(median(run.seconds for run in lived or runs), 1e-9)


def _speedup(
    runs: Sequence[Measured], baseline: Sequence[Measured]
) -> tuple[float, float, float] | None:
    """With a 95% interval that, over several sets, is stretched to hold each set's own figure."""
    pairs = [
        (theirs.set, max(theirs.squared_error, NO_ERROR), max(ours.squared_error, NO_ERROR))
        for ours, theirs in zip(runs, baseline, strict=True)
        if ours.squared_error is not None and theirs.squared_error is not None
    ]
    if len(pairs) < 2:
        return None
    sets, errors = np.array([pair[0] for pair in pairs]), np.array([pair[1:] for pair in pairs])
    sums = errors.sum(axis=0)
    middle = centre = log(sums[0] / sums[1])
    if len(set(sets)) > 1:
        own = np.array([errors[sets == number].sum(axis=0) for number in set(sets)])
        logs = np.log(own[:, 0] / own[:, 1])
        centre, spread = logs.mean(), logs.std(ddof=1) / sqrt(len(logs))
    else:  # the jackknife, which leaves out each run in turn
        rest = (sums - errors).clip(min=NO_ERROR)
        logs = np.log(rest[:, 0] / rest[:, 1])
        spread = logs.std() * sqrt(len(logs) - 1)
    reach = min(float(student_975(np.array(len(logs) - 1.0))), _WIDEST_REACH) * spread
    ends = [centre - reach, centre + reach, *logs]
    times = _seconds(baseline) / _seconds(runs)
    return (
        times * exp(middle),
        times * exp(min(ends)) / _TIMING_NOISE,
        times * exp(max(ends)) * _TIMING_NOISE,
    )


def _curve(runs: Sequence[Measured], seconds: float) -> tuple[Point, ...]:
    """The error after a pool's first run, its first two, and so on, over all the pools."""
    by_set: dict[int, list[float | None]] = {}
    for run in runs:
        by_set.setdefault(run.set, []).append(run.pooled)
    points = []
    for place in range(min(MOST_POOLED, *map(len, by_set.values()))):
        errors = [error for own in by_set.values() for error in own[place::MOST_POOLED]]
        if known := [error for error in errors if error is not None]:
            points.append(Point((place + 1) * seconds, sqrt(fmean(known))))
    return tuple(points)

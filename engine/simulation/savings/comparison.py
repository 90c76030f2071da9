"""What each of the paper's ideas buys on the clock, on one network."""

import time
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from math import sqrt
from os import PathLike
from statistics import fmean, median
from typing import NamedTuple

import numpy as np

from engine import words
from engine.arguments import Progress, instance, progress_function, silent, whole_number, wrong_type
from engine.display import Charted
from engine.errors import Problem, TsarError
from engine.evidence import Evidence, Observations
from engine.network import Network
from engine.notes import Note, Option
from engine.policies import with_policy
from engine.simulation.draw_parts import DrawParts, parts_by_variable, total
from engine.simulation.savings.methods import (
    EXACT,
    Method,
    Pooled,
    baseline_name,
    method_names,
    planned,
    title,
)
from engine.simulation.savings.speedups import (
    MOST_POOLED,
    Measured,
    MethodResult,
    Point,
    credited,
    summarised,
)
from engine.simulation.savings.task import (
    REFERENCE_TRIALS,
    Task,
    Truth,
    drawn_note,
    exact_truth,
    sampled_truth,
    task_for,
)
from engine.simulation.savings.verdict import best_method, exact_is_as_quick, verdict
from engine.simulation.settings import Settings
from engine.trees import Tree

SECONDS = 7.0  # which leaves a command time to start and still end within ten
_FOR_RUNS = 0.55  # of the seconds. The rest is for planning, the true answers and a slow machine
_FEWEST_RUNS, _MOST_RUNS = 4, 200
_FEWEST_SETS = 3
_CELLS_PER_SECOND = 1e8  # of exact inference
_FOR_ONE_TRUTH, _FOR_EACH_TRUTH = 0.4, 0.2  # of the seconds, at most, if exact inference gives it


@dataclass(frozen=True, eq=False)
class Comparison(Charted):
    verdict: str  # one sentence: what to use, how much sooner it is, and how sure that is
    best: str  # the sampling method to use
    methods: dict[str, MethodResult]
    baseline: str  # the method that the speed-ups are measured against
    reference: str  # "exact", or "sampled" if a much larger run stood in for the truth
    draws: DrawParts  # per trial, with integration and the schedule
    interest: tuple[str, ...]
    slices: int
    sets: int  # of observations
    notes: tuple[str, ...]
    _task: Task = field(repr=False)

    def __repr__(self) -> str:
        return f"Comparison({self.verdict})"


def compare(
    network: Network,
    observations: Observations = None,
    *,
    interest: Iterable[str] | None = None,
    sensors: Iterable[str] | None = None,
    slices: int | None = None,
    policy: str | PathLike[str] | Mapping[str, Tree] | None = None,
    seconds: float = SECONDS,
    seed: int = 0,
    progress: Progress | None = None,
) -> Comparison:
    """Measures how soon each method of sampling reaches a given error, and says which to use.

    The methods are `weighting`, `integration`, `resampling` (the plain particle filter),
    `integration+resampling`, `schedule` (those two and the schedule) and, where it fits, `exact`.
    With one slice there is nothing to resample, so `weighting` is the baseline. The schedule is
    credited with no larger share of a run's time than the share of the draws that it skips.

    Args:
        network, interest, progress: As in `simulate`.
        observations: As in `simulate`. With none, several sets are drawn from the network.
        sensors: The variables that those sets show. By default the network's own sensors.
        slices: As in `simulate`, but drawn sets have at most 40 by default.
        policy: As in `evaluate`.
        seconds: About the longest that it may take. A few runs are made whatever they take.
        seed: The same seed gives the same errors, unless the time runs out. The times vary.

    Returns:
        The `verdict`, the name of the `best` method, the `draws` of a trial in their three parts,
        and `methods`: for each the `error` and `seconds` of a run of so many `trials`, its
        `planning`, its `speedup` over the `baseline` with `low` and `high` around it, and how many
        of its `runs` `failed` or `collapsed`.

    >>> import engine, sample_networks
    >>> tracking = engine.load(sample_networks.path("tracking"))
    >>> found = compare(tracking, seconds=0.5)
    >>> found.reference, found.methods["weighting"].speedup < 1
    ('exact', True)
    """
    began = time.monotonic()
    instance(network, Network, "network")
    if isinstance(seconds, bool) or not isinstance(seconds, int | float | np.number):
        raise wrong_type(seconds, "number of seconds", "a number")
    if not 0 < seconds < np.inf:
        raise TsarError(Problem(f"A comparison cannot take {seconds} seconds.", "Allow it some."))
    if policy is not None:
        network = with_policy(network, policy)
    seed, report = whole_number(seed, "seed"), progress_function(progress) or silent
    task = task_for(
        network, observations, interest=interest, sensors=sensors, slices=slices, seed=seed
    )
    return compared(task, seed, report, float(seconds), began)


def compared(
    task: Task, seed: int, progress: Progress, seconds: float = SECONDS, began: float | None = None
) -> Comparison:
    """`began` is when the seconds started to count, by `time.monotonic`."""
    deadline = (time.monotonic() if began is None else began) + seconds
    first = task.sets[0]
    settings = Settings(trials=task.trials(), seed=seed)
    methods = planned(method_names(first), first, task.interest, settings, lambda _: progress(0))
    measuring = _Measuring(task, methods, seconds, deadline, progress)
    measuring.run()
    progress(1)
    return measuring.result()


class _Size(NamedTuple):
    sets: int
    runs: int  # of each method on each set


class _Measuring:
    """Counts fix the number of runs, so that a seed repeats them. The clock only cuts it short."""

    def __init__(
        self,
        task: Task,
        methods: dict[str, Method],
        seconds: float,
        deadline: float,
        progress: Progress,
    ) -> None:
        self._task, self._methods, self._deadline = task, methods, deadline
        self._progress = progress
        share = _FOR_EACH_TRUTH if task.drawn else _FOR_ONE_TRUTH
        self._exact_work = share * max(seconds, SECONDS) * _CELLS_PER_SECOND
        round_seconds = sum(method.expected_seconds(task.sets[0]) for method in methods.values())
        rounds = min(max(int(_FOR_RUNS * seconds / round_seconds), _FEWEST_RUNS), _MOST_RUNS)
        sets = min(len(task.sets), rounds)
        self._size = _Size(sets, rounds // sets)
        self._truths: list[Truth] = []
        self._runs: dict[str, list[Measured]] = {name: [] for name in methods}
        self._drawn = np.zeros(len(task.sets[0].network.variables))  # summed over the runs
        self._cut_short = False

    def run(self) -> None:
        lasted = 0.0
        for evidence in self._task.sets[: self._size.sets]:
            began = time.monotonic()
            if len(self._truths) >= _FEWEST_SETS and not self._has_time(lasted):
                return
            if truth := self._truth(evidence):
                self._truths.append(truth)
                self._measure(evidence, truth)
            lasted = time.monotonic() - began

    def _has_time(self, needed: float) -> bool:
        self._cut_short |= time.monotonic() + needed > self._deadline
        return not self._cut_short

    def _report(self, _: float = 0) -> None:
        self._progress(sum(map(len, self._runs.values())) / len(self._runs) / np.prod(self._size))

    def _truth(self, evidence: Evidence) -> Truth | None:
        self._report()
        if not self._truths or self._truths[0].exact:
            exact = exact_truth(evidence, self._task.interest, self._exact_work, self._report)
            if exact:
                return exact
        return sampled_truth(evidence, reversed(self._methods.values()), self._report)

    def _measure(self, evidence: Evidence, truth: Truth) -> None:
        names, lasted = list(self._methods), 0.0
        for done in range(self._size.runs):
            if done % MOST_POOLED == 0:  # one pool's curve would be mostly luck
                pools = {name: Pooled(self._methods[name], truth.answer) for name in names}
            began, number = time.monotonic(), len(self._runs[names[0]])
            if not self._task.drawn and number >= _FEWEST_RUNS and not self._has_time(lasted):
                return
            for name in reversed(names) if number % 2 else names:  # so that none is always first
                self._report()
                run = self._methods[name].run(evidence, number)
                alone = Pooled(self._methods[name], truth.answer).add(run)
                pooled = pools[name].add(run).squared_error
                self._runs[name].append(
                    Measured(
                        len(self._truths), run.seconds, alone.squared_error, pooled, alone.collapsed
                    )
                )
                if name == "schedule":
                    self._drawn += run.tally.draws_by_slice.sum(axis=0) / len(run.tally.trials)
            lasted = time.monotonic() - began

    def result(self) -> Comparison:
        task, first = self._task, self._task.sets[0]
        if all(run.squared_error is None for runs in self._runs.values() for run in runs):
            cause = "Every trial died in every run of every method, so none can be compared."
            raise TsarError(Problem(cause, "Check the observations, or ask for fewer slices."))
        baseline = baseline_name(first)
        against = self._methods[baseline], self._runs[baseline]
        plan, drawn = self._methods["schedule"].plan, self._drawn / len(self._runs["schedule"])
        draws, runs = total(parts_by_variable(plan, first, drawn).values()), dict(self._runs)
        without = runs.get("integration+resampling", runs["integration"])
        runs["schedule"] = credited(runs["schedule"], without, draws.skipped_share)
        methods = {
            name: summarised(method, title(name, first), runs[name], *against)
            for name, method in self._methods.items()
        }
        if exact := all(truth.exact for truth in self._truths):
            seconds = median(truth.seconds for truth in self._truths)
            methods[EXACT] = MethodResult(
                title(EXACT, first), 0, seconds, 0.0, 0.0, curve=(Point(seconds, 0.0),)
            )
        best, sets = best_method(methods), len(self._truths)
        return Comparison(
            verdict=verdict(methods, best, baseline, sets),
            best=best,
            methods=methods,
            baseline=baseline,
            reference="exact" if exact else "sampled",
            draws=draws,
            interest=task.interest,
            slices=first.slices,
            sets=sets,
            notes=(*self._notes(methods, methods[best]), *first.notes, *plan.notes),
            _task=task,
        )

    def _notes(self, methods: Mapping[str, MethodResult], best: MethodResult) -> Iterable[str]:
        if self._task.drawn:
            yield drawn_note(len(self._truths), self._task.sets[0])
        if flattered := [method.title for method in methods.values() if method.flattered]:
            yield (
                f"The weights collapsed under {words.listing(flattered)}. An error then falls more "
                "slowly than a speed-up assumes, so the figures flatter such a method."
            )
        if EXACT not in methods:
            error = sqrt(fmean(truth.variance for truth in self._truths))
            yield (
                f"Exact inference would take too long, so errors are measured from a run of "
                f"{REFERENCE_TRIALS} times the trials, whose own error is about "
                f"{words.figure(error, 1)}."
            )
        elif best.error and not exact_is_as_quick(methods, best):
            error = best.error * sqrt(best.seconds / methods[EXACT].seconds)
            least = words.figure(error, 2)
            yield f"For an error under {least}, exact inference is quicker than sampling."
        if self._cut_short:
            yield Note(
                f"The time ran out after {best.runs} of {np.prod(self._size)} runs of each method. "
                "For a narrower range, allow more seconds",
                Option.SECONDS,
                ".",
            )

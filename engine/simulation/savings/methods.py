"""The methods that are compared, and runs of one of them on the clock."""

import sys
import time
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple, Self

import numpy as np

from engine.arguments import Progress
from engine.errors import Problem, TsarError, suggestion
from engine.evidence import Evidence
from engine.network import with_trees
from engine.simulation import parallel
from engine.simulation.estimates import FamilyPool, Pool
from engine.simulation.particle_filter import run_batch
from engine.simulation.plan import Plan, integrate_what_fits, prepare, sensors_in
from engine.simulation.samplers.costs import filter_seconds
from engine.simulation.samplers.tree_arrays import Floats
from engine.simulation.settings import Settings
from engine.simulation.tallies import Tally
from engine.simulation.trust.diagnostics import collapse_level

# Processor time. Windows counts a thread's own in steps too coarse for a short run.
busy_time = time.perf_counter if sys.platform == "win32" else time.thread_time

EXACT = "exact"
SETTINGS: dict[str, dict[str, Any]] = {
    "weighting": {"integrate": False, "resample": False, "skip": "structure"},
    "integration": {"integrate": True, "resample": False, "skip": "structure"},
    "resampling": {"integrate": False, "resample": True, "skip": "structure"},
    "integration+resampling": {"integrate": True, "resample": True, "skip": "structure"},
    "schedule": {"integrate": True, "resample": True, "skip": "schedule"},
}
_TITLES = {
    "weighting": "likelihood weighting",
    "integration": "evidence integration",
    "resampling": "the plain particle filter",
    "integration+resampling": "evidence integration with resampling",
    "schedule": "integration, resampling and the schedule",
    EXACT: "exact inference",
}


def method_names(evidence: Evidence) -> tuple[str, ...]:
    """Resampling happens between slices, so with one slice two of the methods are no others."""
    return tuple(SETTINGS) if evidence.slices > 1 else ("weighting", "integration", "schedule")


def baseline_name(evidence: Evidence) -> str:
    """The method that uses neither of the paper's ideas."""
    return "resampling" if evidence.slices > 1 else "weighting"


def title(name: str, evidence: Evidence) -> str:
    """A method's name in a sentence."""
    if name == "schedule" and evidence.slices == 1:
        return "evidence integration with the schedule"
    return _TITLES[name]


class Run(NamedTuple):
    tally: Tally
    seconds: float


@dataclass(frozen=True, eq=False)
class Method:
    """One method, planned for observations of certain variables."""

    name: str
    settings: Settings
    plan: Plan
    planning: float  # seconds

    def run(
        self,
        evidence: Evidence,
        number: int,
        trials: int | None = None,
        progress: Progress | None = None,
    ) -> Run:
        """Runs with the same number have the same random numbers, whatever the method."""
        seed = self.settings.seed * 2**32 + number
        settings = replace(self.settings, seed=seed, trials=trials or self.settings.trials)
        (batch,) = parallel.split(self.plan.program, evidence, settings, here=True)
        began = busy_time()
        tally = run_batch(batch, progress)
        return Run(tally, busy_time() - began)

    def expected_seconds(self, evidence: Evidence) -> float:
        """Of a run, reckoned from counts."""
        plan = self.plan
        drawn = [name for name in plan.network.variables if name in plan.relevant]
        return evidence.slices * filter_seconds(
            plan.network, drawn, plan.interest, self.settings.trials
        )

    def pool(self, slices: int) -> Pool:
        program = self.plan.program
        sizes = [program.sizes[variable] for variable in program.interest]
        return (FamilyPool if self.settings.resample else Pool)(sizes, slices)


class Pooled:
    """Runs of one method, taken as the batches of one larger run, and set against the truth."""

    def __init__(self, method: Method, truth: Floats) -> None:
        self._pool, self._truth, self._trials = method.pool(len(truth)), truth, 0
        self.squared_error: float | None = None  # the mean over slices and values, if a trial lives
        self.collapsed = 0.0  # the share of the slices

    def add(self, run: Run) -> Self:
        self._pool.add(run.tally)
        self._trials += len(run.tally.trials)
        if self.squared_error is not None or not run.tally.died:
            summary = self._pool.summary()
            self.squared_error = float(np.mean(np.square(summary.estimates - self._truth)))
            self.collapsed = float(np.mean(summary.ess < collapse_level(self._trials)))
        return self


def planned(
    names: Iterable[str],
    evidence: Evidence,
    interest: Sequence[str],
    settings: Settings,
    progress: Progress,
) -> dict[str, Method]:
    """Each is planned afresh and timed, but for the integration, which they share."""
    known = method_names(evidence)
    for name in (names := list(names)):
        if name not in known:
            raise TsarError(Problem(f"Unknown method {name}.", suggestion(name, known)))
    networks, seconds, notes = {False: evidence.network}, {False: 0.0}, tuple[str, ...]()
    if any(SETTINGS[name]["integrate"] for name in names):
        began, sensors = busy_time(), sensors_in(evidence)
        networks[True], notes = integrate_what_fits(
            evidence.network, sensors, settings.budget, progress
        )
        seconds[True] = busy_time() - began
    found, plans = {}, {}
    for name in names:
        own = replace(settings, **SETTINGS[name], auto=False, per_trial=False)
        own = replace(own, resample=own.resample and evidence.slices > 1)
        parallel.check_size(evidence, interest, own)
        if (key := (own.integrate, own.skip)) not in plans:
            progress(1)
            copy = with_trees(networks[own.integrate], {})  # which has no plan in the cache
            began = busy_time()
            plan = prepare(replace(evidence, network=copy), interest, replace(own, integrate=False))
            plan = replace(plan, notes=notes if own.integrate else ())
            plans[key] = plan, seconds[own.integrate] + busy_time() - began
        found[name] = Method(name, own, *plans[key])
    return found

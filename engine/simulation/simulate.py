"""Likelihood weighting, which resampling turns into a particle filter."""

import time
from collections.abc import Iterable, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np
import pandas as pd

from engine import words
from engine.arguments import Progress, instance, progress_function, wrong_type
from engine.display import Charted
from engine.errors import Problem, TsarError
from engine.evidence import Evidence, Observations, read_evidence, result_columns
from engine.evidence.columns import extent_of, last_slice
from engine.network import Network
from engine.notes import Note
from engine.relevance.variables import variables_of_interest
from engine.simulation import parallel, returns
from engine.simulation.draw_parts import DrawParts, parts_by_variable
from engine.simulation.estimates import FamilyPool, Pool
from engine.simulation.plan import Plan, prepare
from engine.simulation.samplers.tree_arrays import Floats, Index, Values
from engine.simulation.savings.choice import choices
from engine.simulation.savings.methods import busy_time
from engine.simulation.settings import Settings
from engine.simulation.tallies import Tally
from engine.simulation.trust import diagnostics
from engine.simulation.trust.undrawn_values import allow_for_missed_values
from engine.unreported import peeking_notes

__all__ = ["Progress", "Simulation", "run", "simulate"]


@dataclass(frozen=True, eq=False)
class Simulation(Charted):
    """Tables of estimates have a row per slice, and (variable, value) columns."""

    estimates: pd.DataFrame  # P(variable at t | observations up to and including t)
    standard_errors: pd.DataFrame
    low: pd.DataFrame  # the 95% band
    high: pd.DataFrame
    ess: "pd.Series[float]"  # the effective sample size, per slice
    log_likelihood: float
    draws: "pd.Series[float]"  # mean draws per trial, per variable
    draws_by_slice: pd.DataFrame  # the share of trials that drew each variable
    draws_by_trial: pd.DataFrame
    seconds: float  # of sampling alone
    notes: tuple[str, ...]
    trajectories: pd.DataFrame | None  # by (trial, slice), empty where a value was not drawn
    _busy_seconds: float = field(repr=False)  # less the time spent waiting for other threads
    _plan: Plan = field(repr=False)
    _settings: Settings = field(repr=False)  # as it ran, so with what `auto` chose
    _parts: dict[str, DrawParts] = field(repr=False)
    _doubts: tuple[str, ...] = field(repr=False)  # the notes that say not to trust the estimates
    _earnings: returns.Earnings | None = field(repr=False)
    _draw_counts: Index | None = field(default=None, repr=False)  # in place of `draws_by_trial`

    @property
    def doubts(self) -> tuple[str, ...]:
        """Those of the notes that say not to trust the estimates."""
        return self._doubts

    def __repr__(self) -> str:
        trials = words.count(self._settings.trials, "trial")
        doubted = "; do not trust it" if self.doubts else ""
        head = f"Simulation of {extent_of(self.estimates)}, by {trials}{doubted}"
        return f"<{head}>\n{last_slice(self.estimates)}".rstrip()


class _AllDiedError(Exception):
    """No trial explains the observations. Its argument is the `Problem` that says where."""


def simulate(
    network: Network,
    observations: Observations = None,
    *,
    interest: Iterable[str] | None = None,
    slices: int | None = None,
    trials: int = 1000,
    seed: int = 0,
    skip: str = "schedule",
    integrate: bool = True,
    budget: int | None = None,
    resample: bool = False,
    auto: bool = False,
    trajectories: bool = False,
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> Simulation:
    """Estimates each variable of interest in each slice, by likelihood weighting.

    A trial draws the hidden variables slice by slice, and is weighted by how likely it makes the
    observations. For one seed, neither `skip` nor `executor` changes an estimate.

    Args:
        network: A static or dynamic network.
        observations: A table with a row per slice and a column per variable, a mapping from
            variables to a value or to a list of them, or the path of a CSV file.
        interest: The variables to estimate. By default the network's own, or else those that its
            rewards read, or else all that are not observed.
        slices: How many to simulate. By default as many as are observed or as the network's
            horizon, whichever is more, or else 100.
        trials: How many trials to run. The error falls with the square root of this.
        seed: The same seed gives the same result.
        skip: What is left undrawn: `none`, `structure` (irrelevant variables), `schedule` (also
            what a trial's values make needless) or `lazy` (all that no tree asks for).
        integrate: Whether to reverse the arcs into observed variables first, so that the draws
            know the observations.
        budget: The most leaves that this may give a slice. Arcs that do not fit are weighted.
        resample: Whether to replace light trials by copies of heavy ones between slices, which
            makes the run a particle filter.
        auto: Whether to choose `integrate`, `budget`, `resample` and `skip` for this network and
            these observations. One that is not at its default is kept. A note names the choice.
        trajectories: Whether to keep every value of every trial.
        executor: A `concurrent.futures.Executor` whose workers share the trials.
        progress: Is given the share done, and may raise to stop the run.

    Returns:
        The `estimates`, given the observations up to each slice, with their `standard_errors` and
        95% band (`low`, `high`); the effective sample size `ess`; the `log_likelihood`; the counts
        of `draws`; and `notes`. Those that say not to trust the estimates are its `doubts`, and
        raise a warning.

    >>> import engine, sample_networks
    >>> paper = engine.load(sample_networks.path("paper"))
    >>> result = simulate(paper, {"O": ["true", "false"]}, slices=10)
    >>> result.estimates["A"].shape
    (10, 2)
    """
    evidence = read_evidence(instance(network, Network, "network"), observations, slices)
    wanted = variables_of_interest(network, interest, evidence.observed or network.sensors)
    settings = Settings(
        trials=trials,
        seed=seed,
        skip=skip,
        integrate=integrate,
        budget=budget,
        resample=resample,
        auto=auto,
        trajectories=trajectories,
    )
    return run(evidence, wanted, settings, executor=executor, progress=progress)


def run(
    evidence: Evidence,
    interest: Sequence[str],
    settings: Settings,
    *,
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> Simulation:
    """`interest` may be empty, where the rewards are all that is wanted."""
    if executor is not None and not hasattr(executor, "submit"):
        raise wrong_type(executor, "executor", "a concurrent.futures.Executor")
    progress = progress_function(progress)
    parallel.check_size(evidence, interest, settings)
    deaths: list[Problem] = []
    for chosen, notes in choices(evidence, interest, settings):
        try:
            result = _run_as_set(evidence, interest, chosen, executor, progress)
        except _AllDiedError as death:
            deaths += death.args
        else:
            return replace(result, notes=(*result.notes, *notes))
    raise TsarError(deaths[0])


def _run_as_set(
    evidence: Evidence,
    interest: Sequence[str],
    settings: Settings,
    executor: Executor | None,
    progress: Progress | None,
) -> Simulation:
    plan = prepare(evidence, interest, settings)
    batches = parallel.split(plan.program, evidence, settings, here=executor is None)
    totals = _Totals(plan, evidence, settings)
    began, busy_before = time.perf_counter(), busy_time()
    for tally in parallel.tallies(batches, executor, progress):
        totals.add(tally)
    return totals.result(time.perf_counter() - began, busy_time() - busy_before)


class _Totals:
    """Takes the batches in as they come, so that a long run never holds them all."""

    def __init__(self, plan: Plan, evidence: Evidence, settings: Settings) -> None:
        self._plan, self._evidence, self._settings = plan, evidence, settings
        program, slices = plan.program, evidence.slices
        sizes = [program.sizes[variable] for variable in program.interest]
        self._pool = FamilyPool(sizes, slices) if settings.resample else Pool(sizes, slices)
        self._by_slice = np.zeros((slices, len(program.sizes)))
        rows = settings.trials if settings.per_trial else 0
        self._by_trial = np.empty((len(program.sizes), rows), np.min_scalar_type(slices))
        self._counts = None if rows else np.zeros((len(program.sizes), slices + 1), np.intp)
        self._deaths: list[tuple[int, int] | None] = []
        self._histories: list[Values] = []
        self._ledgers: list[returns.Ledger] = []
        self._log_weights: list[Floats] = []  # of each ledger's batch

    def add(self, tally: Tally) -> None:
        self._pool.add(tally)
        self._by_slice += tally.draws_by_slice
        if self._counts is None:
            self._by_trial[:, tally.trials.start : tally.trials.stop] = tally.draws_by_trial
        else:
            self._counts += tally.draw_counts
        self._deaths.append(tally.died)
        if self._settings.trajectories:
            self._histories.append(tally.trajectories())
        if tally.ledger:
            self._ledgers.append(tally.ledger)
            self._log_weights.append(self._pool.log_weight(tally))

    def result(self, seconds: float, busy_seconds: float) -> Simulation:
        plan, evidence, settings = self._plan, self._evidence, self._settings
        self._refuse_if_all_died()
        summary, missed = allow_for_missed_values(self._pool.summary(), plan, evidence)
        warnings = diagnostics.about(summary, missed, plan.interest, evidence, settings)
        peeking = peeking_notes(evidence.network, evidence.at(0).hard)
        index = pd.RangeIndex(evidence.slices, name="t")
        names = pd.Index(list(plan.network.variables), name="variable")
        table = partial(_table, index, result_columns(plan.network, plan.interest))
        trials = pd.RangeIndex(self._by_trial.shape[1], name="trial")
        draws = self._by_slice.sum(axis=0) / settings.trials
        return Simulation(
            estimates=table(summary.estimates),
            standard_errors=table(summary.errors),
            low=table(summary.low),
            high=table(summary.high),
            ess=pd.Series(summary.ess, index, name="ess"),
            log_likelihood=summary.log_likelihood,
            draws=pd.Series(draws, names, name="draws"),
            draws_by_slice=pd.DataFrame(self._by_slice / settings.trials, index, names),
            draws_by_trial=pd.DataFrame(self._by_trial.T, trials, names, copy=False),
            seconds=seconds,
            notes=(*warnings, *evidence.notes, *peeking, *plan.notes),
            trajectories=self._trajectories() if settings.trajectories else None,
            _busy_seconds=busy_seconds,
            _plan=plan,
            _settings=settings,
            _parts=parts_by_variable(plan, evidence, draws),
            _doubts=warnings,
            _earnings=self._earnings(summary.ess[-1]) if self._ledgers else None,
            _draw_counts=self._counts,
        )

    def _refuse_if_all_died(self) -> None:
        if all(self._deaths):
            t, variable = max(filter(None, self._deaths))
            last = self._evidence.describe(t, list(self._plan.network.variables)[variable])
            remedy = diagnostics.remedy(self._evidence, self._settings)
            cause = f"Every trial has weight 0 after {last}."
            raise _AllDiedError(
                Problem(cause, Note("Check the observations. If they are only rare, ", remedy, "."))
            )

    def _earnings(self, ess: float) -> returns.Earnings:
        weights = np.exp(self._log_weights - np.max(self._log_weights, axis=0))
        return returns.pooled(
            self._ledgers, weights / weights.sum(axis=0), self._plan.program.rewards, float(ess)
        )

    def _trajectories(self) -> pd.DataFrame:
        history = np.concatenate(self._histories, axis=2)
        slices, _, trials = history.shape
        return pd.DataFrame(
            {
                name: pd.Categorical.from_codes(history[:, number].T.ravel(), pd.Index(values))
                for number, (name, values) in enumerate(self._plan.network.variables.items())
            },
            pd.MultiIndex.from_product([range(trials), range(slices)], names=["trial", "t"]),
        )


def _table(index: pd.Index, columns: pd.MultiIndex, numbers: Floats) -> pd.DataFrame:
    return pd.DataFrame(numbers[:, : len(columns)], index, columns)

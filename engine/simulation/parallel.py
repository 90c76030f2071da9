"""Splitting a run into batches, and sharing those among workers."""

import sys
from collections import deque
from collections.abc import Iterator, Sequence
from concurrent.futures import CancelledError, Executor, Future
from functools import partial
from itertools import pairwise
from math import ceil

import numpy as np

from engine import limits
from engine.arguments import Progress
from engine.errors import LimitError, Problem
from engine.evidence import Evidence
from engine.simulation.compiled_network import Program, numbered
from engine.simulation.particle_filter import run_batch
from engine.simulation.samplers import jit
from engine.simulation.samplers.costs import saved_by_walking
from engine.simulation.samplers.interface import Batch
from engine.simulation.settings import Settings
from engine.simulation.tallies import Tally

BATCH_TRIALS = 32_768  # enough to hide NumPy's cost per call, and few enough to stay in cache
_BATCHES_IN_FLIGHT = 64


def check_size(evidence: Evidence, interest: Sequence[str], settings: Settings) -> None:
    network, slices, trials = evidence.network, evidence.slices, settings.trials
    if trials * slices > limits.MAX_TRIAL_SLICES:
        cause = (
            f"{trials:,} trials x {slices:,} slices pass the limit of {limits.MAX_TRIAL_SLICES:,}."
        )
        raise LimitError(Problem(cause, "Ask for fewer."))
    width = len(network.variables)
    held = min(trials, BATCH_TRIALS) if settings.skip == "lazy" else 0
    if settings.trajectories:
        held = 4 * trials
    columns = sum(len(network.variables[name]) for name in interest)
    rows = trials if settings.per_trial else min(trials, BATCH_TRIALS)
    needed = width * rows * np.min_scalar_type(slices).itemsize
    needed += slices * (width * (held + 24) + 96 * columns)
    if settings.resample:
        needed += 8 * slices * held  # the ancestors
    if settings.rewards_from is not None:
        needed += 64 * rows
    if needed > limits.MAX_WORKING_BYTES:
        cause = f"This run needs {needed // 2**20:,} MiB, "
        cause += f"past the limit of {limits.MAX_WORKING_BYTES // 2**20} MiB."
        remedy = "Use fewer trials or slices."
        if held:
            remedy += " Or do without lazy sampling and trajectories, which hold every slice."
        raise LimitError(Problem(cause, remedy))


def split(program: Program, evidence: Evidence, settings: Settings, here: bool) -> list[Batch]:
    """The split depends on the trials alone, so that no executor can change the answer."""
    count = ceil(settings.trials / BATCH_TRIALS)
    spans = pairwise(settings.trials * part // count for part in range(count + 1))
    walk = program.lazy or settings.walk
    if walk is None:
        walk = here and walking_pays(program, evidence.slices, settings.trials)
    if walk and here:
        jit.walk_for(program.value_type)  # before the clock starts
    given = numbered(evidence)
    return [
        Batch(
            program=program,
            evidence=given,
            slices=evidence.slices,
            settings=settings,
            trials=range(start, stop),
            walk=walk,
        )
        for start, stop in spans
    ]


def walking_pays(program: Program, slices: int, trials: int) -> bool:
    saving = slices * saved_by_walking(program.stage(slices - 1), trials)
    return saving > 0 and jit.at_hand(program.value_type, saving)


def tallies(
    batches: Sequence[Batch], executor: Executor | None, progress: Progress | None
) -> Iterator[Tally]:
    def report(done: int, slices_done: int) -> None:
        if progress:
            progress((done + slices_done / batches[0].slices) / len(batches))

    if executor is None:
        for done, batch in enumerate(batches):
            yield run_batch(batch, partial(report, done))
        return
    waiting: deque[Future[Tally]] = deque()
    try:
        for done in range(len(batches)):
            upcoming = batches[done + len(waiting) : done + _BATCHES_IN_FLIGHT]
            waiting.extend(executor.submit(_run_elsewhere, batch) for batch in upcoming)
            yield waiting.popleft().result()
            report(done + 1, 0)
    finally:
        for future in waiting:
            future.cancel()


def _run_elsewhere(batch: Batch) -> Tally:
    """Dask cannot stop a task that has begun, so there a batch looks whether it is still wanted."""
    try:
        worker = sys.modules["distributed"].get_worker()
        task = worker.state.tasks[worker.get_current_task()]
    except (KeyError, ValueError, AttributeError):  # this is no Dask worker
        return run_batch(batch)

    def stop_if_cancelled(_: int) -> None:
        if task.state == "cancelled":
            raise CancelledError

    return run_batch(batch, stop_if_cancelled)

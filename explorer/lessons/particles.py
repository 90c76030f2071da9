"""Follows a few dozen trials through the slices, under each method of weighting."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from engine import words
from engine.evidence import Evidence
from engine.simulation.recording import Recording, record
from engine.simulation.settings import Settings

TRIALS = 30
_COLOURS = 8  # the last stands for all further values
# Each as (integrate, resample).
METHODS = {
    "Likelihood weighting": (False, False),
    "Evidence integration": (True, False),
    "Integration and resampling": (True, True),
}


@dataclass(frozen=True)
class Run:
    """Each list has an entry per slice, and within it one per trial."""

    title: str
    shares: list[list[float]]  # of the slice's whole weight
    values: list[list[int]]  # the colour of the first variable of interest
    ancestors: list[list[int]]  # the trial of the slice before that each one continues
    counting: list[float]  # the effective sample size


@dataclass(frozen=True)
class Swarm:
    runs: Sequence[Run]
    observed: Sequence[str]  # by slice
    captions: Sequence[str]
    legend: Sequence[str]
    start: int = 0


def swarm(
    evidence: Evidence, interest: Sequence[str], seed: int, methods: int = len(METHODS)
) -> Swarm:
    """The first `methods` of METHODS, on the same random numbers."""
    network, coloured = evidence.network, interest[0]
    recordings = {
        title: record(
            evidence,
            interest,
            Settings(trials=TRIALS, seed=seed, integrate=integrate, resample=resample),
        )
        for title, (integrate, resample) in list(METHODS.items())[:methods]
    }
    runs = [_run(title, recording, coloured) for title, recording in recordings.items()]
    legend = [f"{coloured} = {value}" for value in network.values(coloured)]
    if len(legend) > _COLOURS:
        legend[_COLOURS - 1 :] = ["any other value"]
    slices = range(evidence.slices)
    observed = [
        ", ".join(network.values(name)[value] for name, value in evidence.at(t).hard.items())
        for t in slices
    ]
    return Swarm(runs, observed, [_caption(evidence, runs, t) for t in slices], legend)


def _run(title: str, recording: Recording, coloured: str) -> Run:
    shares = np.zeros_like(recording.log_weights)
    for t, logs in enumerate(recording.log_weights):
        if np.isfinite(logs.max()):  # or else every trial has weight 0
            weights = np.exp(logs - logs.max())
            shares[t] = weights / weights.sum()
    values = recording.values[:, list(recording.network.variables).index(coloured)]
    return Run(
        title,
        shares.round(6).tolist(),
        values.clip(0, _COLOURS - 1).tolist(),
        recording.ancestors.tolist(),
        np.nan_to_num(recording.ess).round(2).tolist(),
    )


def _caption(evidence: Evidence, runs: Sequence[Run], t: int) -> str:
    network, seen = evidence.network, evidence.at(t)
    told = [f"{name} = {network.values(name)[value]}" for name, value in seen.hard.items()]
    told += [f"soft evidence on {name}" for name in seen.soft]
    opening = f"Slice {t} observes" if network.dynamic else "We observe"
    sentences = [f"{opening} {words.some(told, 3)}."]
    first, *others = (f"{max(run.shares[t]):.0%}" for run in runs)
    later = f" in the first box, against {words.listing(others)} beside it" if others else ""
    sentences.append(f"The heaviest trial holds {first} of the weight{later}.")
    for run in runs:
        if dropped := TRIALS - len(set(run.ancestors[t])):
            light = words.count(dropped, "light trial")
            sentences.append(f"Resampling has just replaced {light} by copies of heavy ones.")
        if not any(run.shares[t]):
            sentences.append(f"With {run.title.lower()}, no trial fits the observations at all.")
    return " ".join(sentences)

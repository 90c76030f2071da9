"""When an estimate should not be trusted, in words, with what to do about it."""

from collections.abc import Sequence

import numpy as np

from engine.evidence import Evidence
from engine.notes import Note, Option
from engine.simulation.estimates import Summary
from engine.simulation.samplers.tree_arrays import Floats, Index
from engine.simulation.settings import Settings
from engine.simulation.trust.undrawn_values import Missed
from engine.words import capped

# The weights have collapsed when the effective sample size is under both of these.
COLLAPSED_SIZE, COLLAPSED_SHARE = 100, 0.1
MORE_TRIALS = Note("use more trials", Option.TRIALS)
_MISSED_NAMED = 3
_MOSTLY_DRIFT = 0.04  # as the variance of one draw, which is 0.25 at most


def about(
    summary: Summary,
    missed: Sequence[Missed],
    interest: Sequence[str],
    evidence: Evidence,
    settings: Settings,
) -> tuple[str, ...]:
    notes, ess = [], summary.ess
    collapsed = ess < collapse_level(settings.trials)
    drifted = np.zeros_like(collapsed)
    if summary.drift is not None:
        drifted = collapsed & (summary.drift.max(axis=1) ** 2 * ess > _MOSTLY_DRIFT)
    if (collapsed & ~drifted).any():
        notes.append(_collapse(ess, np.flatnonzero(collapsed), evidence, settings))
    if drifted.any():
        notes.append(_ancestry(summary, int(drifted.argmax()), interest, evidence))
    if missed:
        notes.append(_missed(missed, evidence, settings))
    return tuple(notes)


def collapse_level(trials: int) -> float:
    """Never under 2, so that one trial with all the weight counts among a mere handful too."""
    return min(COLLAPSED_SIZE, max(COLLAPSED_SHARE * trials, min(2, trials / 2)))


def remedy(evidence: Evidence, settings: Settings, resampling_helps: bool = True) -> Note:
    untried = []
    if not settings.integrate:
        untried.append(Note("evidence integration", Option.INTEGRATE))
    if resampling_helps and evidence.slices > 1 and not settings.resample:
        untried += [Note(" and " if untried else "", "resampling", Option.RESAMPLE)]
    return Note("turn on ", *untried, ", or ", MORE_TRIALS) if untried else MORE_TRIALS


def _collapse(ess: Floats, slices: Index, evidence: Evidence, settings: Settings) -> str:
    worth = f"the {settings.trials:,} trials count for as few as {ess.min():,.0f}"
    where = ""
    if evidence.slices > 1:
        where = f" at slice {slices[0]:,}"
    if len(slices) > 1:
        where = f" in {len(slices):,} slices, first at slice {slices[0]:,}"
    return Note(
        f"The weights collapsed{where}: {worth}, so the estimates may be far off, even outside "
        "their bands. To mend it, ",
        remedy(evidence, settings, slices[-1] > 0),
        ".",
        kind="collapsed weights",
    )


def _ancestry(summary: Summary, since: int, interest: Sequence[str], evidence: Evidence) -> str:
    assert summary.drift is not None
    owners = [name for name in interest for _ in evidence.network.variables[name]]
    slow = owners[summary.drift.max(axis=0).argmax()]
    return Note(
        f"The ancestry collapsed from slice {since:,} on: resampling has left the trials few "
        f"ancestors, and {slow} changes too slowly to make up for that. Its band has been widened, "
        "but it may still be far off. To mend it, ",
        MORE_TRIALS,
        ".",
    )


def _missed(missed: Sequence[Missed], evidence: Evidence, settings: Settings) -> str:
    network = evidence.network
    events = [
        f"{name} = {network.variables[name][value]}" + (f" from slice {t:,} on" if t else "")
        for name, value, t in missed
    ]
    named = " or ".join(capped(events, _MISSED_NAMED))
    return Note(
        f"No trial has {named}. An estimate of 0 does not rule that out: it may be "
        "a rare cause that the observations favour. To find out, ",
        remedy(evidence, settings, resampling_helps=False),
        ".",
    )

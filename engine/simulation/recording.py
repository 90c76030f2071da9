"""What the sampler really did in a few trials, so that a lesson can play it back."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from engine.evidence import Evidence
from engine.network import Network
from engine.relevance.schedule import Schedule
from engine.simulation import parallel
from engine.simulation.particle_filter import Filter
from engine.simulation.plan import prepare
from engine.simulation.randomness import uniform_words
from engine.simulation.samplers.tree_arrays import Floats, Index, Values
from engine.simulation.settings import Settings


@dataclass(frozen=True, eq=False)
class Recording:
    """Variables are numbered as declared. A trial is a place in the population of its slice."""

    network: Network  # as it was sampled, so after integration
    schedule: Schedule | None
    relevant: frozenset[str]  # by the arcs alone
    values: Values  # by slice, variable and trial; -1 where nothing was drawn or observed
    numbers: Floats  # the same way: it picks the first value whose running total passes it
    log_weights: Floats  # by slice and trial, as the slice ends
    ancestors: Index  # by slice and trial: the trial of the slice before that it continues
    resampled: NDArray[np.bool_]  # by slice, before its draws
    ess: Floats  # by slice, of those weights; 0 once they are all 0


def record(evidence: Evidence, interest: Sequence[str], settings: Settings) -> Recording:
    """Of as many trials as one batch holds."""
    settings = replace(settings, trajectories=True)
    parallel.check_size(evidence, interest, settings)
    plan = prepare(evidence, interest, settings)
    [batch] = parallel.split(plan.program, evidence, settings, here=False)
    run = Filter(batch)
    log_weights, ess = np.zeros((batch.slices, settings.trials)), np.zeros(batch.slices)
    for t in range(batch.slices):
        run.step(t)
        log_weights[t] = run.population.log_weights
        ess[t] = 0 if run.tally.died else run.population.effective_size()
    themselves, slices = np.arange(settings.trials), range(batch.slices)
    words = uniform_words(run.sampler.trial_keys, run.sampler.draw_keys[:, :, None])
    return Recording(
        network=plan.network,
        schedule=plan.schedule,
        relevant=plan.relevant,
        values=run.sampler.history(),
        numbers=words / 2.0**64,
        log_weights=log_weights,
        ancestors=np.array([run.tally.ancestors.get(t, themselves) for t in slices]),
        resampled=np.array([t in run.tally.ancestors for t in slices]),
        ess=ess,
    )

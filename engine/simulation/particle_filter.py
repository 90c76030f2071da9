"""One batch of trials through every slice: weight, perhaps resample, draw and tally."""

from collections.abc import Callable

from engine.simulation import randomness
from engine.simulation.compiled_network import Given
from engine.simulation.resampling import RESAMPLE_BELOW, Population
from engine.simulation.samplers.array_sampler import ArraySampler
from engine.simulation.samplers.interface import Batch, Sampler
from engine.simulation.samplers.walk_sampler import WalkSampler
from engine.simulation.tallies import Tally


class Filter:
    """Likelihood weighting, which resampling turns into a particle filter."""

    def __init__(self, batch: Batch) -> None:
        self._batch, self._interest = batch, frozenset(batch.program.interest)
        self.sampler: Sampler = WalkSampler(batch) if batch.walk else ArraySampler(batch)
        self.population = Population(len(batch.trials))
        self.tally = Tally(batch)
        self._resample_until = _last_resampling(batch)
        self._offsets = randomness.resampling_offsets(
            batch.settings.seed, batch.trials, self._resample_until + 1
        )

    def step(self, t: int) -> None:
        given = self._batch.evidence.get(t, Given())
        may_resample = 0 < t <= self._resample_until
        early = self._known_before_drawing(t, given) if may_resample else []
        self.sampler.begin(t, given.fixed)
        self.population.elders = None
        self._weigh(t, given, early)
        if may_resample and not self.tally.died:
            self._resample_if_uneven(t)
        self.sampler.draw(t, given)
        late = [variable for variable in given.weighting if variable not in early]
        self._weigh(t, given, late)
        if not self.tally.died:
            unweighted = () if late else self._interest.difference(given.fixed, given.soft)
            self.tally.add(t, self.sampler, self.population, unweighted)

    def _known_before_drawing(self, t: int, given: Given) -> list[int]:
        """The observations whose weight depends on the previous slice alone.

        Evidence integration makes them so. Resampling on them first spends this slice's draws on
        the trials that explain them.
        """
        trees = self._batch.program.stage(t).trees
        return [v for v in given.weighting if trees[v].in_slice <= given.fixed.keys()]

    def _weigh(self, t: int, given: Given, variables: list[int]) -> None:
        if self.tally.died or not variables:
            return
        for variable in variables:
            if not self.population.weigh(self.sampler.log_probabilities(t, given, variable)):
                self.tally.died = t, variable
                return
        self.population.rescale()

    def _resample_if_uneven(self, t: int) -> None:
        size = self.population.effective_size()
        if size < RESAMPLE_BELOW * len(self._batch.trials):
            ancestors = self.population.resample(self._offsets[t])
            self.sampler.inherit(t, ancestors)
            self.tally.resampled(t, ancestors, size)


def _last_resampling(batch: Batch) -> int:
    """Past the last observation the weights stay as they are, so once more is enough.

    Rewards do without that one, so that two policies can be compared trial by trial.
    """
    weighted = [t for t, given in batch.evidence.items() if given.weighting]
    if not batch.settings.resample or not weighted:
        return 0
    return max(weighted) + (1 if batch.settings.rewards_from is None else 0)


def run_batch(batch: Batch, progress: Callable[[int], None] | None = None) -> Tally:
    run = Filter(batch)
    for t in range(batch.slices):
        run.step(t)
        if progress:
            progress(t + 1)
    return run.tally.closed(run.sampler, run.population)

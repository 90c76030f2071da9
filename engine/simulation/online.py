"""The particle filter, fed one slice at a time. It takes the same step as `simulate` does."""

from collections.abc import Sequence
from copy import deepcopy
from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np

from engine import limits
from engine.errors import LimitError, Problem, TsarError
from engine.evidence import Evidence, Seen
from engine.network import Network
from engine.notes import Note, Option
from engine.simulation import randomness
from engine.simulation.compiled_network import Program, numbered
from engine.simulation.estimates import FamilyPool
from engine.simulation.particle_filter import Filter
from engine.simulation.plan import prepare
from engine.simulation.resampling import Population
from engine.simulation.samplers.array_sampler import ArraySampler
from engine.simulation.samplers.interface import Batch
from engine.simulation.samplers.tree_arrays import Floats, Values
from engine.simulation.savings.choice import choose, described
from engine.simulation.savings.task import DRAWN_SLICES, drawn_sets
from engine.simulation.settings import Settings
from engine.simulation.tallies import Tally

_BYTES_PER_TRIAL = 300  # besides its values


@dataclass(frozen=True, eq=False)
class SampledBelief:
    """Where the filter stands. A step makes a new one, so a refused step changes nothing."""

    network: Network
    program: Program
    settings: Settings
    method: str  # in words
    slices: int = 0  # that it has taken
    log_likelihood: float = 0.0
    estimates: Floats = field(default_factory=lambda: np.zeros(0))
    _trials: tuple[Values, Population, Tally] | None = None  # as the last slice left them

    @classmethod
    def start(cls, network: Network, interest: Sequence[str], trials: int, seed: int) -> Self:
        """`auto` chooses the method, for a sequence of the sensors that is drawn from the network.

        Every variable is drawn, since a later reading may be of any of them.
        """
        settings = Settings(trials=trials, seed=seed, skip="none", resample=True, auto=True)
        if (
            settings.trials * (_BYTES_PER_TRIAL + 4 * len(network.variables))
            > limits.MAX_WORKING_BYTES
        ):
            cause = f"{trials:,} trials pass the limit of {limits.MAX_WORKING_BYTES // 2**20} MiB."
            raise LimitError(Problem(cause, Note("Use fewer trials", Option.TRIALS, ".")))
        [typical] = drawn_sets(network, network.sensors, DRAWN_SLICES, 1, settings.seed)
        settings = choose(typical, interest, settings).settings
        settings = replace(settings, integrate=settings.integrate and bool(typical.observed))
        program = prepare(typical, interest, settings).program
        method = described(settings, typical) if typical.observed else "resampling"
        return cls(network, program, settings, method)

    @property
    def band(self) -> tuple[Floats, Floats]:
        assert self._trials is not None
        pool = FamilyPool([self.program.sizes[each] for each in self.program.interest], 2)
        row = int(self.slices > 1)
        with np.errstate(all="ignore"):  # the tally's other row is empty
            pool.add(self._trials[2])
            summary = pool.summary()
        return summary.low[row], summary.high[row]

    def step(self, seen: Seen) -> Self:
        row = int(self.slices > 0)  # a run of two slices, with the random numbers of this one
        given = numbered(Evidence(self.network, {row: seen}, 2))
        trials = range(self.settings.trials)
        batch = Batch(self.program, given, 2, self.settings, trials, walk=False)
        run = _Resumed(batch, self.slices, self._trials)
        run.step(row)
        if run.tally.died:
            name = list(self.network.variables)[run.tally.died[1]]
            reading = Evidence(self.network, {self.slices: seen}, 1).describe(self.slices, name)
            remedy = Note(
                "Check the reading. If it is only rare, use more trials", Option.TRIALS, "."
            )
            raise TsarError(Problem(f"Every trial has weight 0 after {reading}.", remedy))
        weights = run.tally.sums[0, row]
        total = weights[: self.program.sizes[self.program.interest[0]]].sum()
        return replace(
            self,
            slices=self.slices + 1,
            log_likelihood=float(run.tally.scale[row] + np.log(total / len(trials))),
            estimates=np.minimum(weights / total, 1),
            _trials=(run.sampler.now.copy(), run.population, run.tally),
        )


class _Resumed(Filter):
    """A filter that goes on at slice `t`, from copies of the trials that an earlier one left."""

    sampler: ArraySampler

    def __init__(self, batch: Batch, t: int, left: tuple[Values, Population, Tally] | None) -> None:
        super().__init__(batch)
        if left is None:
            return
        values, population, tally = left
        self.sampler.now[...] = values
        self.population, self.tally.lineage_drift = deepcopy((population, tally.lineage_drift))
        self.population.weights, self.population.squares = self.population.powers  # views again
        seed = batch.settings.seed
        self.sampler.draw_keys = randomness.draw_keys(seed, 2, self.sampler.width, first=t - 1)
        self._offsets = randomness.resampling_offsets(seed, batch.trials, 2, first=t - 1)
        self._resample_until = 1

"""What a batch asks of a sampler. There are two, and they draw the same values.

`ArraySampler` draws one variable for all trials at once, which is quickest for many trials.
`WalkSampler` takes one trial at a time, which is quickest for few, and can sample lazily.
"""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from typing import NamedTuple

from engine.simulation import randomness
from engine.simulation.compiled_network import Given, Lookup, Program
from engine.simulation.samplers.tree_arrays import Floats, Index, Kernel, Values
from engine.simulation.settings import Settings

UNDRAWN = -1


class Batch(NamedTuple):
    """Some of a run's trials, as they are sent to a worker."""

    program: Program
    evidence: Mapping[int, Given]
    slices: int
    settings: Settings
    trials: range
    walk: bool  # which sampler to use


class Sampler(ABC):
    def __init__(self, batch: Batch) -> None:
        self.program, self.width = batch.program, len(batch.program.sizes)
        self.trials = len(batch.trials)
        self.trial_keys = randomness.trial_keys(batch.settings.seed, batch.trials)
        self.draw_keys = randomness.draw_keys(batch.settings.seed, batch.slices, self.width)

    def log_probabilities(self, t: int, given: Given, variable: int) -> Floats:
        """Of what was observed of the variable, for each trial."""
        kernel, rows = self.look_up(t, self.program.stage(t).trees[variable])
        if variable in given.soft:
            return kernel.log_likelihood(given.soft[variable]).take(rows)
        return kernel.log_probability(given.hard[variable]).take(rows)

    @abstractmethod
    def begin(self, t: int, fixed: Mapping[int, int]) -> None:
        """Opens slice `t`, with the values that are observed or decided."""

    @abstractmethod
    def inherit(self, t: int, ancestors: Index) -> None:
        """Each trial takes over the past of its ancestor, before anything in slice `t` is drawn."""

    @abstractmethod
    def draw(self, t: int, given: Given) -> None:
        """Draws what the skip mode asks for. A variable is drawn knowing its soft evidence."""

    @abstractmethod
    def look_up(self, t: int, tree: Lookup) -> tuple[Kernel, Index]:
        """The tree's numbers, and the row of them that each trial reaches."""

    @abstractmethod
    def values(self, t: int, variable: int) -> Values: ...

    @abstractmethod
    def draws(self) -> tuple[Index, Values]:
        """Their number by slice and variable, and by variable and trial."""

    @abstractmethod
    def history(self) -> Values:
        """Every value by slice, variable and trial, if trajectories were asked for."""

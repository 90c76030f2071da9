"""What the eager and the lazy sampler share: their random numbers and their counts."""

import numpy as np

from engine.simulation import randomness
from engine.simulation.kernels import Values
from engine.simulation.plan import Program
from engine.simulation.randomness import Words

UNDRAWN = -1


class Sampler:
    """The trials `start` onwards, and the count of their draws."""

    def __init__(self, program: Program, seed: int, start: int, trials: int, slices: int) -> None:
        self.program, self.width = program, len(program.sizes)
        self._seed = seed
        self._keys = randomness.keys(seed, randomness.TRIALS, start, trials)
        self._everyone = np.arange(trials)
        self._block: tuple[int, Words] = (-1, self._keys)
        self.draws_by_slice = np.zeros((slices, self.width), np.int64)
        self._draws_by_trial = np.zeros((self.width, trials), np.min_scalar_type(slices))

    def draws_by_trial(self) -> Values:
        return self._draws_by_trial

    def _draw_keys(self, t: int) -> Words:
        block, offset = divmod(t, 128)
        if self._block[0] != block:
            count = 128 * self.width
            words = randomness.keys(self._seed, randomness.DRAWS, block * count, count)
            self._block = block, words.reshape(128, self.width)
        return np.asarray(self._block[1][offset])

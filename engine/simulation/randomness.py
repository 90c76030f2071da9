"""Counter-based random numbers: each is a function of (seed, trial, slice, variable).

So skipping a draw, splitting the trials into batches or adding workers changes no other draw.
"""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from engine import limits

Words: TypeAlias = NDArray[np.uint64]

# The constants of the SplitMix64 generator.
_GOLDEN = np.uint64(0x9E3779B97F4A7C15)
FIRST, SECOND = np.uint64(0xBF58476D1CE4E5B9), np.uint64(0x94D049BB133111EB)
HALF = np.uint64(32)
# As arrays, which NumPy would otherwise make of them at every call.
_FIRST, _SECOND, _HALF = map(np.array, (FIRST, SECOND, HALF))
TRIALS, DRAWS, RESAMPLING = range(3)


def keys(seed: int, stream: int, start: int, count: int) -> Words:
    """Well-mixed words number `start` onwards of one of the seed's streams."""
    origin = np.random.SeedSequence([abs(seed), seed < 0, stream]).generate_state(1, np.uint64)
    words = origin + np.arange(start, start + count, dtype=np.uint64) * _GOLDEN
    words = (words ^ words >> np.uint64(30)) * FIRST
    words = (words ^ words >> np.uint64(27)) * SECOND
    return np.asarray(words ^ words >> np.uint64(31), dtype=np.uint64)


def trial_keys(seed: int, trials: range) -> Words:
    return keys(seed, TRIALS, trials.start, len(trials))


def draw_keys(seed: int, slices: int, variables: int, first: int = 0) -> Words:
    return keys(seed, DRAWS, first * variables, slices * variables).reshape(slices, variables)


def resampling_offsets(
    seed: int, trials: range, slices: int, first: int = 0
) -> NDArray[np.float64]:
    """One number from 0 to 1 for each slice of a batch."""
    return keys(seed, RESAMPLING, trials.start * limits.MAX_SLICES + first, slices) / 2.0**64


def uniform_words(trial_keys: Words, draw_key: np.uint64 | Words) -> Words:
    """Both keys are mixed already, so two rounds are enough to make draws independent.

    `walk` does the same for one trial.
    """
    words = trial_keys ^ draw_key
    words *= _FIRST
    words ^= words >> _HALF
    words *= _SECOND
    return words


def thresholds(probabilities: NDArray[np.float64]) -> Words:
    """For each value but the last, by row: the largest word that picks it or an earlier one."""
    totals = np.cumsum(probabilities, axis=1)
    shares = (totals[:, :-1] / totals[:, -1:]).T
    words = (np.where(shares < 1, shares, 0) * 2.0**64).astype(np.uint64)
    words[shares >= 1] = np.iinfo(np.uint64).max
    return np.ascontiguousarray(words)

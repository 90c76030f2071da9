"""Counter-based random numbers: each is a function of (seed, trial, slice, variable).

So skipping a draw, splitting the trials into batches or adding workers changes no other draw.
"""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Words: TypeAlias = NDArray[np.uint64]

# The constants of the SplitMix64 generator.
_GOLDEN = np.uint64(0x9E3779B97F4A7C15)
_FIRST, _SECOND = np.uint64(0xBF58476D1CE4E5B9), np.uint64(0x94D049BB133111EB)
_HALF = np.uint64(32)
TRIALS, DRAWS, RESAMPLING = range(3)


def keys(seed: int, stream: int, start: int, count: int) -> Words:
    """Well-mixed words number `start` onwards of one of the seed's streams."""
    origin = np.random.SeedSequence([abs(seed), seed < 0, stream]).generate_state(1, np.uint64)
    words = origin + np.arange(start, start + count, dtype=np.uint64) * _GOLDEN
    words = (words ^ words >> np.uint64(30)) * _FIRST
    words = (words ^ words >> np.uint64(27)) * _SECOND
    return np.asarray(words ^ words >> np.uint64(31), dtype=np.uint64)


def uniform_words(trial_keys: Words, draw_key: np.uint64 | Words) -> Words:
    """Both keys are mixed already, so two rounds are enough to make draws independent."""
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

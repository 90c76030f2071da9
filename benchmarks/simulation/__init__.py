"""The sampler: what skipping saves, how near resampling comes, and its speed. One core."""

import os
from collections.abc import Iterator

from benchmarks.measuring import Figure
from benchmarks.simulation import accuracy, skipping, speed
from engine.simulation.samplers import jit


def measure() -> Iterator[Figure]:
    cores = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {max(cores)})
    jit.walk_for()
    yield from skipping.measure()
    yield from accuracy.measure()
    yield from speed.measure()
    os.sched_setaffinity(0, cores)

"""A fair race between sampling without the schedule and with it.

A lap is one small run. In each lap both sides get the same random numbers, and they take turns to
go first, so that a machine whose speed varies treats them alike. The clock is the thread's own
processor time, and leaves out compiling and planning.
"""

from collections.abc import Callable, Iterator, Sequence
from itertools import product
from typing import NamedTuple

import pandas as pd

from engine.simulation import details
from engine.simulation.savings.experiments import Setup, largest_disagreement
from engine.simulation.simulate import Simulation

SECONDS = 2.5  # of the slower side's laps together
FEWEST_LAPS, MOST_LAPS = 5, 60
_SKIPS = (("none", "structure"), ("schedule",))  # that each side may use
_TRYOUTS, _SECONDS_OF_TRYOUTS = 3, 1.5


class Runner(NamedTuple):
    skip: str
    walk: bool  # which sampler
    seconds: float  # of its best lap before the race


class Lap(NamedTuple):
    """Each pair is without the schedule, and then with it."""

    seconds: tuple[float, float]
    waited: float  # for a processor, by both together
    draws: tuple[float, float]  # per trial
    estimates: tuple[pd.DataFrame, pd.DataFrame]  # of the first variable of interest
    disagreement: float  # the largest, over every estimate
    doubts: tuple[str, ...]


def fastest_runners(setup: Setup, pause: Callable[[], object]) -> list[Runner]:
    """For each side, the quickest of its skip modes and samplers. `pause` may raise to stop."""
    ways = [list(product(skips, (False, True))) for skips in _SKIPS]
    times: dict[tuple[str, bool], list[float]] = {way: [] for side in ways for way in side}
    for done in range(_TRYOUTS):
        # A first run is often slow, so there is always a second.
        if done > 1 and sum(map(sum, times.values())) > _SECONDS_OF_TRYOUTS:
            break
        for (skip, walk), own in times.items():
            pause()
            own.append(details.busy_seconds(setup.run(skip=skip, walk=walk)))
    sides = ([Runner(*way, min(times[way])) for way in side] for side in ways)
    return [min(side, key=lambda runner: runner.seconds) for side in sides]


def lap_count(runners: Sequence[Runner]) -> int:
    slowest = max(runner.seconds for runner in runners)
    return min(max(round(SECONDS / slowest), FEWEST_LAPS), MOST_LAPS)


def laps(setup: Setup, runners: Sequence[Runner], count: int) -> Iterator[Lap]:
    """Lap n has the setup's seed plus n. Whatever is done between laps is not timed."""
    for number in range(count):
        runs: dict[int, Simulation] = {}
        for side in (1, 0) if number % 2 else (0, 1):
            skip, walk, _ = runners[side]
            runs[side] = setup.run(skip=skip, walk=walk, seed=setup.settings.seed + number)
        plain, scheduled, name = runs[0], runs[1], setup.interest[0]
        seconds = details.busy_seconds(plain), details.busy_seconds(scheduled)
        yield Lap(
            seconds=seconds,
            waited=max(0.0, plain.seconds + scheduled.seconds - sum(seconds)),
            draws=(plain.draws.sum(), scheduled.draws.sum()),
            estimates=(plain.estimates[[name]], scheduled.estimates[[name]]),
            disagreement=largest_disagreement([plain, scheduled]),
            doubts=details.doubts(scheduled),
        )

"""The schedule and lazy sampling on the clock, against our fastest run without either.

A time is that of a whole call whose plan is made already. The planning has a figure of its own.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from unittest.mock import patch

from benchmarks.measuring import Figure, best, seconds
from benchmarks.simulation.models import SLICES, Model, model

_SCHEDULE_AT_MOST = {"paper": 1.15, "plant": 0.5, "crossing_random": 1.5, "navigation_random": 1.5}
_LAZY_AT_MOST = {1000: 1.5, 20_000: 6}
_ROUNDS = {1000: 25, 20_000: 7}


def _unscheduled(case: Model, trials: int, skip: str, walk: bool) -> float:
    """Both samplers are tried, so that a poor choice between them cannot flatter the schedule."""
    with patch("engine.simulation.parallel.walking_pays", lambda *_: walk):
        return seconds(case.run, trials=trials, skip=skip)


def _times(name: str, case: Model, trials: int) -> Iterator[Figure]:
    *plain, scheduled, lazy = best(
        _ROUNDS[trials],
        *(
            partial(_unscheduled, case, trials, skip, walk)
            for skip in ("none", "structure")
            for walk in (False, True)
        ),
        partial(seconds, case.run, trials=trials, skip="schedule"),
        partial(seconds, case.run, trials=trials, skip="lazy"),
    )
    run = f"{name}, {trials:,} trials"
    yield Figure(f"{run}: the fastest unscheduled run", 1000 * min(plain), "ms")
    yield Figure(
        f"{run}: the schedule over that", scheduled / min(plain), most=_SCHEDULE_AT_MOST[name]
    )
    yield Figure(f"{run}: lazy over that", lazy / min(plain), most=_LAZY_AT_MOST[trials])


def _planning(case: Model) -> float:
    """A copy of the network has no plan yet."""
    fresh = case._replace(network=replace(case.network))
    return seconds(fresh.run, trials=1) - seconds(fresh.run, trials=1)


def measure() -> Iterator[Figure]:
    for name in _SCHEDULE_AT_MOST:
        case = model(name)
        fewest, scheduled, lazy = (
            case.run(trials=1000, skip=skip).draws.sum()
            for skip in ("structure", "schedule", "lazy")
        )
        figure = f"{name}: draws with the schedule over the fewest without"
        yield Figure(figure, scheduled / fewest, most=0.4 if name == "plant" else None)
        yield Figure(f"{name}: draws of lazy over the fewest without", lazy / fewest)
        planning = sorted(_planning(case) for _ in range(5))[2]
        yield Figure(f"{name}: planning the schedule, once", 1000 * planning, "ms")
        for trials in _LAZY_AT_MOST:
            yield from _times(name, case, trials)
        run = partial(seconds, case.run, trials=1000, skip="lazy")
        short, long = best(9, run, partial(run, slices=10 * SLICES))
        few, many = (
            case.run(trials=1000, skip="lazy", slices=n).draws for n in (SLICES, 10 * SLICES)
        )
        growth = many.sum() / few.sum()
        yield Figure(f"{name}: draws of lazy for ten times the slices", growth)
        figure = f"{name}: time per draw of lazy for ten times the slices"
        yield Figure(figure, long / short / growth, most=1.1)

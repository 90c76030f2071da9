"""A race between any two methods to the same error.

A lap is one run, and a side's estimate pools all its laps so far. Laps grow to the size of a long
run's batches, since a particle filter does better with one large batch than with many small ones.
Each side has its own clock of processor time, without the planning. The side whose clock is behind
runs next, so the race unfolds as if both ran at once, and a busy machine treats them alike.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from math import sqrt
from typing import NamedTuple

from engine.arguments import Progress
from engine.errors import Problem, TsarError
from engine.simulation.parallel import BATCH_TRIALS
from engine.simulation.savings.methods import Method, Pooled, planned, title
from engine.simulation.savings.speedups import Point
from engine.simulation.savings.task import Task, exact_truth, sampled_truth
from engine.simulation.settings import Settings

SECONDS = 2.0  # that the slower side should need
_PATIENCE = 2  # times that, after which a side gives up
_EXACT_WORK = 3e8
_TRYOUTS = 3
_ABOVE_THE_REFERENCE = 4  # its own squared error, under which no target can be judged


class Lane(NamedTuple):
    method: str
    title: str
    planning: float  # seconds
    points: tuple[Point, ...] = ()  # after each lap, from the first in which a trial lived
    seconds: float = 0.0
    trials: int = 0
    share: float = 0.0  # of the way to the target. It never goes back, and is 1 on arrival
    gave_up: bool = False

    @property
    def arrived(self) -> bool:
        return self.share == 1


@dataclass(frozen=True)
class ErrorRace:
    target: float  # the error to reach: a root mean square over slices and values
    reference: str  # "exact" or "sampled"
    lanes: tuple[Lane, ...]

    @property
    def over(self) -> bool:
        return all(lane.arrived or lane.gave_up for lane in self.lanes)

    @property
    def winner(self) -> Lane | None:
        """The first to arrive, if either has."""
        arrived = (lane for lane in self.lanes if lane.arrived)
        return min(arrived, key=lambda lane: lane.seconds, default=None)

    def __repr__(self) -> str:
        lanes = (f"{lane.method} {lane.share:.0%} in {lane.seconds:.2g} s" for lane in self.lanes)
        return f"ErrorRace(to {self.target:.2g}: {', '.join(lanes)})"


def race(
    task: Task, one: str, other: str, seed: int, progress: Progress, seconds: float = SECONDS
) -> Iterator[ErrorRace]:
    """The race at its start, and after each lap. It is run on the task's first observations."""
    evidence, settings = task.sets[0], Settings(trials=task.trials(), seed=seed)

    def pause(_: float) -> None:
        progress(0)

    planning = planned([one, other], evidence, task.interest, settings, pause)
    methods = [planning[one], planning[other]]
    surest = sorted(methods, key=lambda m: (not m.settings.resample, not m.settings.integrate))
    truth = exact_truth(evidence, task.interest, _EXACT_WORK, pause)
    if not (truth := truth or sampled_truth(evidence, surest, pause)):
        cause = "Every trial of both methods died, so there is no error to race to."
        raise TsarError(Problem(cause, "Check the observations, or race other methods."))

    def tryout(method: Method) -> tuple[float, float] | None:
        """A lap's mean squared error and its seconds. These laps are not those of the race."""
        pause(0)
        runs = [method.run(evidence, -2 - number) for number in range(_TRYOUTS)]
        errors = [Pooled(method, truth.answer).add(run).squared_error for run in runs]
        known = [error for error in errors if error is not None]
        return (sum(known) / len(known), min(run.seconds for run in runs)) if known else None

    tried = [found for method in methods if (found := tryout(method))] or [(1.0, seconds)]
    target = max(error * lap / seconds for error, lap in tried)
    # The better side must have some way to go, even if the other then cannot arrive in time.
    target = min(target, min(error for error, _ in tried))
    target = max(target, _ABOVE_THE_REFERENCE * truth.variance, 1e-18)
    lanes = [Lane(m.name, title(m.name, evidence), m.planning) for m in methods]
    state = ErrorRace(sqrt(target), "exact" if truth.exact else "sampled", tuple(lanes))
    pools = [Pooled(method, truth.answer) for method in methods]
    yield state
    while not state.over:
        running = (side for side, lane in enumerate(lanes) if not lane.arrived and not lane.gave_up)
        side = min(running, key=lambda side: lanes[side].seconds)
        lane = lanes[side]
        trials = min(max(settings.trials, lane.trials // 2), BATCH_TRIALS)
        run = methods[side].run(evidence, lane.trials, trials)
        lane = lane._replace(seconds=lane.seconds + run.seconds, trials=lane.trials + trials)
        if (error := pools[side].add(run).squared_error) is not None:
            lane = lane._replace(
                points=(*lane.points, Point(lane.seconds, sqrt(error))),
                share=1.0 if error <= target else max(lane.share, target / error),
            )
        late = lane.seconds / (_PATIENCE * seconds)
        lanes[side] = lane._replace(gave_up=late >= 1 and not lane.arrived)
        progress(
            min(1.0, *(max(each.share, each.seconds / (_PATIENCE * seconds)) for each in lanes))
        )
        yield (state := replace(state, lanes=tuple(lanes)))

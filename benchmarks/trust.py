"""How often a 95% band holds the truth or the run warns, and how often a sound run warns.

The thresholds of the warnings were tuned on seeds under 1,000, and these runs use others.
"""

import random
from collections.abc import Callable, Iterator
from pathlib import Path
from statistics import fmean
from typing import NamedTuple
from unittest.mock import patch

import engine
from benchmarks.measuring import Figure
from benchmarks.simulation.traps import TRAPS, Trap, slow_variable, sound
from engine.simulation import result_details
from engine.simulation.estimates import NORMAL_975

_FIRST_SEED, _RUNS, _LONG_RUNS = 10_000, 200, 40
_CASES = Path(__file__).parent.parent / "tests" / "cases"


class Outcome(NamedTuple):
    covers: bool
    warns: bool


def evaluated(trap: Trap, seed: int) -> tuple[Outcome, Outcome]:
    """As it is, and as on a network too large for the exact check."""
    network, seen, resample = trap
    truth = engine.evaluate(network, seen, exact=True).value

    def outcome() -> Outcome:
        result = engine.evaluate(network, seen, resample=resample, seed=seed)
        covers = abs(result.value - truth) <= NORMAL_975 * result.standard_error + 1e-9
        return Outcome(covers, bool(result_details.doubts(result)))

    with patch("engine.simulation.trust.value_checks.EXACT_WORK", 0):
        unchecked = outcome()
    return outcome(), unchecked


def simulated(trap: Trap, seed: int, name: str, trials: int = 1000) -> Outcome:
    """Of the variable's first value in the last slice."""
    network, seen, resample = trap
    truth = engine.exact(network, seen, interest=name).estimates.iloc[-1].iloc[0]
    run = engine.simulate(network, seen, interest=name, resample=resample, seed=seed, trials=trials)
    covers = run.low.iloc[-1].iloc[0] <= truth <= run.high.iloc[-1].iloc[0]
    return Outcome(bool(covers), bool(result_details.doubts(run)))


def _case(name: str, observations: str | None = None, resample: bool = False) -> Trap:
    network = engine.load(_CASES / f"{name}.yaml")
    seen = engine.load_observations(_CASES / observations, network) if observations else None
    return Trap(network, seen, resample)


def _rates(name: str, outcomes: list[Outcome], is_sound: bool) -> Iterator[Figure]:
    if is_sound:
        yield Figure(f"{name}: warns", 100 * fmean(each.warns for each in outcomes), "%", most=5)
    else:
        covers = fmean(each.covers for each in outcomes)
        title = f"{name}: covers ({covers:.0%}) or warns"
        yield Figure(title, 100 * fmean(map(any, outcomes)), "%", least=90)


def _of_values(name: str, make: Callable[[random.Random], Trap], runs: int) -> Iterator[Figure]:
    seeds = range(_FIRST_SEED, _FIRST_SEED + runs)
    pairs = [evaluated(make(random.Random(seed)), seed) for seed in seeds]
    for place, how in enumerate(("", ", with no exact check")):
        yield from _rates(f"evaluate, {name}{how}", [pair[place] for pair in pairs], make is sound)


def measure() -> Iterator[Figure]:
    slow = _case("slow", "slow1000.csv", resample=True)
    cause, loss = _case("rare_cause", "rare_cause.csv"), _case("rare_loss")
    yield from _of_values("rare_loss", lambda _: loss, _RUNS)
    yield from _of_values("rare_cause", lambda _: cause, _RUNS)
    yield from _of_values("slow", lambda _: slow, _LONG_RUNS // 2)
    for name, make in TRAPS.items():
        yield from _of_values(name, make, _LONG_RUNS if make is slow_variable else _RUNS)
    yield from _of_values("sound models", sound, _RUNS)

    seeds = range(_FIRST_SEED, _FIRST_SEED + _LONG_RUNS)
    outcomes = [simulated(slow_variable(random.Random(s)), s, "Kind", 3000) for s in seeds]
    yield from _rates("simulate, a slow variable", outcomes, is_sound=False)
    outcomes = [
        simulated(sound(random.Random(s)), s, "Fault") for s in range(seeds[0], seeds[0] + 100)
    ]
    yield from _rates("simulate, sound models", outcomes, is_sound=True)

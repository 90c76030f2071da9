"""Whether `auto` chooses well, and whether `compare`'s ranges hold, on fresh observations.

    python -m benchmarks.savings [MODEL ...]

The long measurement shares nothing with `compare` but the samplers: it has its own observations and
seeds, and goes through `engine.simulate`. Times are processor time, but for `compare`'s own.
"""

import sys
import time
import warnings
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import count
from pathlib import Path
from statistics import fmean, median
from typing import Any

import pandas as pd

import engine
import sample_networks
from benchmarks.measuring import Figure, corpus
from engine.evidence import read_evidence
from engine.formats import read_network
from engine.policies import RANDOM, with_policy
from engine.relevance.variables import variables_of_interest
from engine.simulation import result_details
from engine.simulation.plan import integrated
from engine.simulation.samplers import jit
from engine.simulation.savings.choice import choose
from engine.simulation.savings.comparison import Comparison
from engine.simulation.savings.methods import SETTINGS
from engine.simulation.settings import Settings

_FILES = {
    "sysadmin": "public/sysadmin_inst_pomdp__1.sperseus",
    "elevators": "public/elevators_inst_pomdp__1.sperseus",
    "navigation": "public/navigation_inst_pomdp__1.sperseus",
    "coffee3po": "wild/coffee3po.txt",
    "coffee2po": "public/coffee2po.dat",
    "robot": "wild/robot.txt",
    "game_of_life": "public/game_of_life_inst_pomdp__1.sperseus",
    "patrol": "wild/patrol.pgmx",
}
MODELS = (*_FILES, "paper", "plant", "station", "bottling")
_SECONDS, _FEWEST_SETS, _RUNS = 18, 12, 3  # of the long measurement, for each model
_ROUNDING = 1e-24  # a squared error under this is none
_FRESH = 1000  # the first seed, which `compare` does not use
_REFERENCE_TRIALS = 65_000
_METHODS: dict[str, dict[str, Any]] = {**SETTINGS, "auto": {"auto": True}}


@dataclass
class _Record:
    """One method's runs. A run in which every trial died has no error."""

    squared_errors: list[float | None] = field(default_factory=list)
    seconds: list[float] = field(default_factory=list)

    def time_over(self, other: "_Record") -> float | None:
        """To reach a given error, in the runs that both lived through."""
        pairs = zip(self.squared_errors, other.squared_errors, strict=True)
        lived = [
            (ours, theirs) for ours, theirs in pairs if ours is not None and theirs is not None
        ]
        if not lived:
            return None
        ours, theirs = map(fmean, zip(*lived, strict=True))
        return ours * fmean(self.seconds) / (theirs * fmean(other.seconds))


def _network(name: str) -> engine.Network:
    if name in _FILES:
        network = read_network(corpus().parent / _FILES[name], all_actions=True).network
        network = with_policy(network, RANDOM) if network.decisions else network
        return replace(network, interest=_hidden(network)) if name == "navigation" else network
    if name == "station":
        return engine.load(Path(__file__).parents[1] / "tests" / "cases" / "station.yaml")
    return engine.load(sample_networks.path(name))


def _hidden(network: engine.Network) -> tuple[str, ...]:
    """Of interest where the default is a variable that a sensor gives away, which has no error."""
    return tuple(v for v in network.variables if v not in (*network.sensors, *network.decisions))


def _observations(network: engine.Network, slices: int, seed: int) -> pd.DataFrame:
    seen, truth = engine.generate(network, slices, seed=seed)
    return truth[list(network.decisions)].join(seen)


def _measured_at_length(network: engine.Network, found: Comparison) -> dict[str, _Record]:
    records, until = {name: _Record() for name in _METHODS}, time.process_time() + _SECONDS
    slices, trials = found.slices, found.methods[found.best].trials
    for number in count():
        if number >= _FEWEST_SETS and time.process_time() > until:
            break
        seen = _observations(network, slices, _FRESH + number)
        if found.reference == "exact":
            truth = engine.exact(network, seen, slices=slices).estimates
        else:
            truth = engine.simulate(
                network, seen, slices=slices, trials=_REFERENCE_TRIALS, auto=True
            ).estimates
        for seed in range(_FRESH + number * _RUNS, _FRESH + (number + 1) * _RUNS):
            for name, method in _METHODS.items():
                try:
                    run = engine.simulate(
                        network, seen, slices=slices, trials=trials, seed=seed, **method
                    )
                except engine.TsarError:
                    records[name].squared_errors.append(None)
                    continue
                gaps = (run.estimates - truth).to_numpy()
                records[name].squared_errors.append(max(float((gaps**2).mean()), _ROUNDING))
                records[name].seconds.append(result_details.busy_seconds(run))
    return records


def _choosing(network: engine.Network, slices: int) -> float:
    """Over a run of 10,000 trials. It counts any planning that the choice does for that run too."""
    ratios = []
    for seed in range(_FRESH, _FRESH + 5):
        fresh = replace(network)  # which has no plans yet
        seen = _observations(network, slices, seed)
        evidence = read_evidence(fresh, seen, slices)
        interest = variables_of_interest(fresh, None, fresh.sensors)
        integrated(evidence, None)
        began = time.thread_time()
        choose(evidence, interest, Settings(auto=True, seed=seed))
        choosing = time.thread_time() - began
        run = engine.simulate(fresh, seen, slices=slices, trials=10_000, seed=seed, auto=True)
        ratios.append(choosing / result_details.busy_seconds(run))
    return median(ratios)


def _of_auto(name: str, records: dict[str, _Record]) -> Iterator[Figure]:
    auto = records.pop("auto")
    # A method that dies now and then is judged on its lucky runs alone, and so is no rival.
    fewest = min(record.squared_errors.count(None) for record in records.values())
    rivals = [record for record in records.values() if record.squared_errors.count(None) == fewest]
    worst = max(auto.time_over(rival) or 0 for rival in rivals)
    yield Figure(f"{name}: auto's time to an error, over the best fixed method's", worst, most=1.5)
    runs = list(
        zip(auto.squared_errors, *(r.squared_errors for r in records.values()), strict=True)
    )
    savable = [own for own, *others in runs if any(other is not None for other in others)]
    lived = sum(own is not None for own in savable) / len(savable)
    yield Figure(
        f"{name}: auto lives, of the {len(savable)} runs where some method does",
        100 * lived,
        "%",
        least=100,
    )


def measure(names: Sequence[str] = MODELS) -> Iterator[Figure]:
    warnings.simplefilter("ignore", UserWarning)  # the weaker methods are meant to collapse
    jit.walk_for()
    held = []
    for name in names:
        network, began = _network(name), time.perf_counter()
        found = engine.compare(network)
        yield Figure(f"{name}: compare", time.perf_counter() - began, "s", most=10)
        records = _measured_at_length(network, found)
        for method in (each for each in SETTINGS if each != found.baseline):
            own, speedup = found.methods[method], records[found.baseline].time_over(records[method])
            if speedup and own.low and own.high:
                held.append(own.low <= speedup <= own.high)
                said = f"{own.speedup:.2g} ({own.low:.2g} to {own.high:.2g})"
                yield Figure(f"{name}: speed-up of {method}, where compare says {said}", speedup)
        yield from _of_auto(name, records)
        yield Figure(
            f"{name}: choosing, over 10,000 trials", _choosing(network, found.slices), most=0.5
        )
    yield Figure(
        f"of {len(held)} ranges, those that hold the long measurement",
        100 * fmean(held),
        "%",
        least=80,
    )


if __name__ == "__main__":
    if unknown := set(sys.argv[1:]) - set(MODELS):
        sys.exit(f"Unknown model {unknown.pop()}. Choose from {', '.join(MODELS)}.")
    figures = []
    for figure in measure(sys.argv[1:] or MODELS):
        print(figure, flush=True)
        figures.append(figure)
    sys.exit(any(figure.missed for figure in figures))

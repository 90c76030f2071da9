"""How near resampling comes to the truth, what that costs, and whether the bands hold it."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

import engine
from benchmarks.measuring import Figure, best, seconds
from benchmarks.simulation.models import Model, model
from engine.errors import LimitError
from engine.simulation.savings.experiments import METHODS

_CASES = Path(__file__).parents[2] / "tests" / "cases"
_TRIALS, _SEEDS, _FRESH_SETS = 1000, 40, 4
_REFERENCE_TRIALS = 1_000_000


def _rare_fault() -> Figure:
    network, seen = engine.load(_CASES / "rare_fault.yaml"), _CASES / "rare_fault.csv"
    truth = engine.exact(network, seen).estimates.to_numpy()[-1, 0]
    runs = (engine.simulate(network, seen, resample=True, seed=seed) for seed in range(_SEEDS))
    near = sum(abs(run.estimates.to_numpy()[-1, 0] - truth) <= 0.05 for run in runs)
    return Figure(f"rare_fault: seeds within 0.05 of the truth, of {_SEEDS}", near, "", least=34)


def _truth(case: Model) -> pd.DataFrame:
    """Where the exact filter does not fit, a run with a thousand times the trials stands in."""
    try:
        return pd.DataFrame(engine.exact(*case).estimates)
    except LimitError:
        return case.run(slices=None, trials=_REFERENCE_TRIALS, resample=True, seed=-1).estimates


def _error_and_coverage(case: Model) -> tuple[float, float]:
    """An error is the mean absolute difference from the truth, over all slices and values."""
    truth = _truth(case).to_numpy()
    runs = [case.run(slices=None, trials=_TRIALS, resample=True, seed=s) for s in range(_SEEDS)]
    ours = np.abs([run.estimates.to_numpy() - truth for run in runs]).mean()
    counts = np.random.default_rng(0).binomial(_TRIALS, truth.clip(0, 1), (1000, *truth.shape))
    inside = [(run.low.to_numpy() <= truth) & (truth <= run.high.to_numpy()) for run in runs]
    return float(ours / np.abs(counts / _TRIALS - truth).mean()), 100 * float(np.mean(inside))


def _resampling(name: str) -> Iterator[Figure]:
    case = model(name)
    assert case.observations is not None
    fresh = [
        case._replace(observations=engine.generate(case.network, len(case.observations), seed=s)[0])
        for s in range(100, 100 + _FRESH_SETS)  # far from any seed that made a sample's own
    ]
    errors, coverages = zip(*map(_error_and_coverage, [case, *fresh]), strict=True)
    error = f"{name}: resampling's error over that of {_TRIALS:,} exact draws"
    yield Figure(error, errors[0], most=1.2)
    yield Figure(f"{error}, the worst of {_FRESH_SETS} fresh sets", max(errors[1:]), most=1.2)
    held = f"{name}: 95% bands that hold the truth, with resampling"
    yield Figure(held, float(np.mean(coverages)), "%", least=93)
    run = partial(seconds, case.run, slices=None, trials=_TRIALS)
    plain, resampled = best(25, run, partial(run, resample=True))
    yield Figure(f"{name}: time with resampling over time without", resampled / plain, most=2)


def _coverage() -> Iterator[Figure]:
    paper = model("paper")
    truth = _truth(paper)
    for method, changes in METHODS.items():
        runs = (paper.run(slices=None, trials=5000, seed=seed, **changes) for seed in range(200))
        inside = np.mean([(run.low <= truth) & (truth <= run.high) for run in runs])
        name = f"paper, 5,000 trials: 95% bands that hold the truth, {method}"
        yield Figure(name, 100 * float(inside), "%", least=93)


def measure() -> Iterator[Figure]:
    yield _rare_fault()
    for name in ("paper", "tracking", "plant"):
        yield from _resampling(name)
    yield from _coverage()

"""What the app and the commands read from a result, beyond its public attributes."""

from typing import Any

import numpy as np
import pandas as pd

from engine.network import Network
from engine.simulation.draw_parts import DrawParts
from engine.simulation.estimates import NORMAL_975
from engine.simulation.evaluation import Evaluation
from engine.simulation.settings import Settings
from engine.simulation.simulate import Simulation


def doubts(result: Simulation | Evaluation) -> tuple[str, ...]:
    """Those of its notes that say not to trust it."""
    if isinstance(result, Simulation):
        return result._doubts
    return tuple(doubt.text for doubt in result.doubts)


def plausible_range(result: Evaluation) -> tuple[float, float]:
    """The value's 95% band, stretched to take in whatever is in doubt."""
    reach = NORMAL_975 * result.standard_error
    lows, highs = [d.low for d in result.doubts], [d.high for d in result.doubts]
    return min([result.value - reach, *lows]), max([result.value + reach, *highs])


def busy_seconds(run: Simulation) -> float:
    """The time spent sampling, less that spent waiting for other threads."""
    return run._busy_seconds


def sampled_network(run: Simulation) -> Network:
    """The network as it was sampled, so after evidence integration."""
    return run._plan.network


def settings_used(run: Simulation) -> Settings:
    """With what `auto` chose."""
    return run._settings


def method_used(result: Simulation | Evaluation) -> dict[str, Any]:
    """The four options that `auto` chooses, as they were in the run. An exact value has none."""
    names = ("integrate", "budget", "resample", "skip") if result._settings else ()
    return {name: getattr(result._settings, name) for name in names}


def draw_parts(result: Simulation | Evaluation) -> dict[str, DrawParts]:
    """Each variable's draws per trial: irrelevant, skipped and made. `total` adds them up."""
    return dict(result._parts)


def trial_count(run: Simulation) -> int:
    return len(run.draws_by_trial) if run._draw_counts is None else int(run._draw_counts[0].sum())


def draw_counts(run: Simulation, name: str) -> "pd.Series[int]":
    """How many trials drew the variable in so many slices, for each number that occurred."""
    if run._draw_counts is None:
        counts = np.bincount(run.draws_by_trial[name])
    else:
        counts = run._draw_counts[list(run.draws.index).index(name)]
    return pd.Series(counts, name="trials").rename_axis("draws")[counts > 0]


def errors_by_slice(result: Evaluation) -> "pd.Series[float]":
    """The standard error of each slice's expected reward, which is 0 if the value is exact."""
    if result._earnings is None:
        return pd.Series(0.0, result.by_reward.index, name="standard error")
    return result._earnings.errors_by_slice


def estimates(result: Evaluation) -> pd.DataFrame | None:
    """Of the variables of interest in the slices that count, if the value was sampled."""
    return result._estimates

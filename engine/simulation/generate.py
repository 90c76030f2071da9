"""Observations drawn from the model itself, with the hidden truth that made them."""

from collections.abc import Iterable

import pandas as pd

from engine.errors import Problem, TsarError
from engine.network import Network
from engine.simulation.simulate import simulate

# Otherwise the first trial of a simulation with the same seed would be the truth itself.
_OWN_STREAM = 2**80


def generate(
    network: Network,
    slices: int | None = None,
    *,
    sensors: Iterable[str] | None = None,
    seed: int = 0,
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The sensors' values and every variable's values, each with one row per slice."""
    chosen = network.require(network.sensors if sensors is None else sensors, "sensor")
    if not chosen:
        raise TsarError(Problem("There are no sensors to observe.", "Name at least one."))
    run = simulate(
        network, slices=slices, trials=1, seed=seed + _OWN_STREAM, skip="none", trajectories=True
    )
    assert run.trajectories is not None
    truth = run.trajectories.droplevel("trial").astype(object)
    return truth[list(chosen)], truth

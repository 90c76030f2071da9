"""Observations and cases drawn from the model itself, with the hidden truth that made them."""

from collections.abc import Iterable

import pandas as pd

from engine import limits
from engine.arguments import instance, whole_number
from engine.errors import LimitError, Problem, TsarError
from engine.network import Network
from engine.simulation.simulate import simulate

# Otherwise the first trial of a simulation with the same seed would be the truth itself.
_OWN_STREAM = 2**80
SLICES_PER_CASE = 20


def generate(
    network: Network,
    slices: int | None = None,
    *,
    sensors: Iterable[str] | None = None,
    seed: int = 0,
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Draws one sequence of observations from the network itself, with the truth behind it.

    Args:
        network: A static or dynamic network.
        slices: How many to draw. By default the network's horizon, or 100.
        sensors: The variables that are observed. By default the network's own sensors.
        seed: The same seed gives the same tables.

    Returns:
        Two tables with a row per slice: the sensors' values, which `simulate` and `exact` take as
        observations, and every variable's values. In a model that observes only after an action,
        the sensors' rows start at slice 1.

    >>> import engine, sample_networks
    >>> seen, truth = generate(engine.load(sample_networks.path("umbrella")), 5)
    >>> list(seen.columns), truth.shape
    (['Umbrella'], (5, 2))
    """
    instance(network, Network, "network")
    chosen = _chosen(network, network.sensors if sensors is None else sensors)
    truth = trajectories(network, 1, slices, seed).droplevel("trial").astype(object)
    return truth[chosen].iloc[network.observed_from :], truth


def generate_cases(
    network: Network,
    cases: int,
    slices: int | None = None,
    *,
    shown: Iterable[str] | None = None,
    seed: int = 0,
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The values of the `shown` variables, or of all, and every variable's values.

    A case of a dynamic network is a sequence, so the rows are then indexed by `case` and `t`.
    """
    chosen = _chosen(network, network.variables if shown is None else shown)
    if slices is None and network.dynamic:
        slices = SLICES_PER_CASE
    if cases < 1:
        raise TsarError(Problem(f"There cannot be {cases} cases.", "Ask for at least 1."))
    cells = cases * (slices or 1) * len(network.variables)
    if cells > limits.MAX_CASES_CELLS:
        cause = f"These cases hold {cells:,} cells, past the limit of {limits.MAX_CASES_CELLS:,}."
        raise LimitError(Problem(cause, "Ask for fewer."))
    truth = trajectories(network, cases, slices, seed).rename_axis(["case", "t"])
    seen = truth[chosen].copy()
    early = truth.index.get_level_values("t") < network.observed_from
    for name in set(chosen) & set(network.sensors):
        seen[name] = seen[name].mask(early)
    if network.dynamic:
        return seen, truth
    return seen.reset_index(drop=True), truth.reset_index(drop=True)


def _chosen(network: Network, names: Iterable[str]) -> list[str]:
    chosen = network.require(names, "sensor")
    if not chosen:
        raise TsarError(Problem("There are no sensors to observe.", "Name at least one."))
    return list(chosen)


def trajectories(network: Network, trials: int, slices: int | None, seed: int) -> pd.DataFrame:
    """Every value of some sequences drawn from the network, by (trial, t)."""
    run = simulate(
        network,
        slices=None if slices is None else whole_number(slices, "number of slices"),
        trials=trials,
        seed=whole_number(seed, "seed") + _OWN_STREAM,
        skip="none",
        trajectories=True,
    )
    assert run.trajectories is not None
    return run.trajectories

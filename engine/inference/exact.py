"""Exact filtering, smoothing and forecasting."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from engine.arguments import Progress, progress_function, switch
from engine.display import Charted
from engine.evidence import Observations, read_evidence, result_columns
from engine.evidence.columns import extent_of, last_slice
from engine.inference.posteriors import posteriors
from engine.network import Network
from engine.relevance.variables import variables_of_interest
from engine.unreported import peeking_notes


@dataclass(frozen=True, eq=False)
class Exact(Charted):
    estimates: pd.DataFrame  # as in a simulation
    log_likelihood: float
    notes: tuple[str, ...] = ()

    def __repr__(self) -> str:
        head = f"Exact posteriors of {extent_of(self.estimates)}"
        return f"<{head}, log-likelihood {self.log_likelihood:z,.2f}>\n{last_slice(self.estimates)}"


def exact(
    network: Network,
    observations: Observations = None,
    *,
    interest: Iterable[str] | None = None,
    slices: int | None = None,
    smooth: bool = False,
    progress: Progress | None = None,
) -> Exact:
    """Computes the posterior of each variable of interest in each slice, by variable elimination.

    Slice t is given the observations up to t (filtering), and slices after the last observation
    are forecasts. A network whose tables would not fit in memory raises a `TsarError`.

    Args:
        network, observations, interest, slices, progress: As in `simulate`.
        smooth: Whether every slice is given all the observations, the later ones too.

    Returns:
        The `estimates`, with a row per slice and a column per variable and value, the
        `log_likelihood` of the observations, and `notes` on what was left out or assumed.

    >>> import engine, sample_networks
    >>> umbrella = engine.load(sample_networks.path("umbrella"))
    >>> exact(umbrella, {"Umbrella": ["yes", "yes"]}).estimates["Rain", "yes"].round(3).tolist()
    [0.818, 0.883]
    """
    evidence = read_evidence(network, observations, slices)
    wanted = variables_of_interest(network, interest, evidence.observed or network.sensors)
    progress = progress_function(progress)
    found = posteriors(evidence, wanted, smooth=switch(smooth, "smooth option"), progress=progress)
    estimates = pd.DataFrame(
        np.hstack(list(found.values.values())),
        pd.RangeIndex(evidence.slices, name="t"),
        result_columns(network, wanted),
    )
    return Exact(estimates, found.log_likelihood, (*evidence.notes, *peeking_notes(network)))

"""Following a stream of observations, one slice at a time."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
import pandas as pd

from engine import limits, words
from engine.arguments import whole_number
from engine.cases.one_slice import SliceReader
from engine.display import Displayed
from engine.errors import LimitError, Problem, TsarError
from engine.evidence import Seen, result_columns
from engine.formats import NetworkOrPath, open_network
from engine.inference.online import ExactBelief
from engine.relevance.variables import variables_of_interest
from engine.simulation.online import SampledBelief
from engine.tables import Table

_TRIALS = 10_000  # where exact inference does not fit, and no number is given


class OnlineFilter(Displayed):
    """Tracks the variables of interest through a stream, in the same time and memory at each slice.

    It gives what `exact` gives for the same observations or, with `trials`, what `simulate` gives
    with resampling. It can be pickled, and goes on where it stood.

    Args:
        network: A dynamic network, or the path of its file.
        interest: The variables to track, by default as in `simulate`.
        trials: How many to sample. By default the filter is exact where that fits, and otherwise
            samples 10,000. The sampling method is the one that `auto` chooses for the sensors.
        seed: The same seed gives the same estimates.

    >>> import engine, sample_networks
    >>> tracker = OnlineFilter(sample_networks.path("umbrella"))
    >>> [round(float(tracker.update({"Umbrella": "yes"})["Rain", "yes"]), 3) for _ in range(2)]
    [0.818, 0.883]
    >>> tracker.forecast(2)["Rain", "yes"].round(3).to_dict()
    {2: 0.653, 3: 0.561}
    >>> tracker
    <OnlineFilter of Rain: exact, after 2 slices, log-likelihood -1.05>
    """

    def __init__(
        self,
        network: NetworkOrPath,
        interest: Iterable[str] | None = None,
        trials: int | None = None,
        seed: int = 0,
    ) -> None:
        opened = self._network = open_network(network)
        if not opened.dynamic:
            cause = "The network is static, so it has no slices to follow."
            raise TsarError(Problem(cause, "Use exact for one case, or predict for a table."))
        self._interest = variables_of_interest(opened, interest, opened.sensors)
        self._columns, self._reader = result_columns(opened, self._interest), SliceReader(opened)
        seed = whole_number(seed, "seed")
        exact = ExactBelief.start(opened, self._interest) if trials is None else None
        self._belief: ExactBelief | SampledBelief = exact or SampledBelief.start(
            opened, self._interest, _TRIALS if trials is None else trials, seed
        )
        self._notes: tuple[str, ...] = ()
        if isinstance(self._belief, SampledBelief):
            why = "Exact inference does not fit, so the" if trials is None else "The"
            self._notes = (f"{why} filter samples, by {self._belief.method}.",)

    @property
    def slices(self) -> int:
        """How many it has taken, which is also the number of the next."""
        return self._belief.slices

    @property
    def trials(self) -> int | None:
        """None if the filter is exact."""
        return self._belief.settings.trials if isinstance(self._belief, SampledBelief) else None

    @property
    def log_likelihood(self) -> float:
        """Of all the observations so far."""
        return self._belief.log_likelihood

    @property
    def notes(self) -> tuple[str, ...]:
        return self._notes

    @property
    def band(self) -> pd.DataFrame:
        """The `low` and `high` ends of the 95% band of the latest update. If exact, they meet."""
        if not self.slices:
            raise TsarError(Problem("The filter has taken no slice yet.", "Update it first."))
        return pd.DataFrame(np.transpose(self._belief.band), self._columns, ["low", "high"])

    def update(
        self, observations: "Mapping[str, Any] | pd.Series[Any] | pd.DataFrame | None" = None
    ) -> "pd.Series[float]":
        """Takes the next slice, and returns its posteriors by (variable, value).

        `observations` are one row of those that `exact` takes: values, decisions, and soft evidence
        under `variable=value`. A reading that is malformed or impossible raises a `TsarError`, and
        leaves the filter as it was.
        """
        belief, notes = self._belief, self._notes
        seen, stated = self._reader.read(observations, belief.slices)
        if belief.slices < self._network.observed_from and (seen.hard or seen.soft or stated == 1):
            if stated == 0:
                seen, note = Seen(decided=seen.decided), "what was observed at slice 0 is left out"
            else:
                belief, note = belief.step(Seen()), "the first update was taken as slice 1"
            notes += (f"This model observes only after an action, so {note}.",)
        if stated not in (None, belief.slices):
            cause = (
                f"These observations have t = {stated:g}, but the next slice is {belief.slices}."
            )
            raise TsarError(Problem(cause, "Update with no observations for each slice between."))
        self._belief, self._notes = belief.step(seen), notes
        return pd.Series(self._belief.estimates, self._columns, name=belief.slices, copy=True)

    def forecast(self, slices: int = 1) -> pd.DataFrame:
        """The next slices, as `estimates` has them, with nothing observed. The filter stays put."""
        slices = whole_number(slices, "number of slices")
        if slices < 1:
            raise TsarError(Problem(f"There cannot be {slices} slices.", "Ask for at least 1."))
        if slices > limits.MAX_SLICES:
            cause = f"{slices:,} slices pass the limit of {limits.MAX_SLICES:,}."
            raise LimitError(Problem(cause, "Ask for fewer."))
        belief, rows = self._belief, list[Table]()
        for _ in range(slices):
            belief = belief.step(Seen())
            rows.append(belief.estimates)
        index = pd.RangeIndex(self.slices, belief.slices, name="t")
        return pd.DataFrame(np.array(rows), index, self._columns)

    def __repr__(self) -> str:
        how = "exact" if self.trials is None else words.count(self.trials, "trial")
        return (
            f"<OnlineFilter of {words.some(self._interest, 3)}: {how}, "
            f"after {words.count(self.slices, 'slice')}, log-likelihood {self.log_likelihood:,.2f}>"
        )

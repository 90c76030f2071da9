"""What a notebook's display reads from a result of these calls, beyond its public attributes."""

from typing import NamedTuple

import pandas as pd

from engine.editing.tree_edits import Place
from engine.entry.check_report import Check
from engine.entry.online_filter import OnlineFilter
from engine.entry.reports import Diff, Sensitivity
from engine.inspection.changes import Changes
from engine.inspection.comparison import Comparison
from engine.inspection.fit import Fit
from engine.network import Network


class Ranking(NamedTuple):
    network: Network
    event: str  # such as "Rain = yes"
    first: Place | None  # the leaf at the top


def checked(result: Check) -> tuple[Network, Fit | None]:
    return result._network, result._fit


def compared(result: Diff) -> tuple[Changes, Comparison]:
    return result._edits, result._comparison


def ranking(result: Sensitivity) -> Ranking:
    first = result._leaves[0].place if result._leaves else None
    return Ranking(result._network, result._event, first)


def latest(tracker: OnlineFilter) -> "pd.Series[float]":
    """What the last update returned."""
    return pd.Series(tracker._belief.estimates, tracker._columns)

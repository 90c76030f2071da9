"""The one set of evidence, as every page reads and changes it."""

from dataclasses import replace
from typing import Any

import pandas as pd
import streamlit as st

from engine import limits
from engine.errors import TsarError
from engine.evidence import Evidence, read_evidence
from engine.evidence.editing import with_observation
from engine.network import Network
from explorer.controls.widgets import bound
from explorer.workspace import Workspace, shared

_SLICES_AHEAD = 5  # of the last observation, on the timeline
_FEWEST_SLICES = 10


def evidence_of(work: Workspace) -> Evidence:
    """For a dynamic network, with some slices to forecast."""
    key = "evidence", work.observations_id
    return work.remember(key, lambda: _read(work.network, work.observations))


def _read(network: Network, table: pd.DataFrame) -> Evidence:
    slices = 1
    if network.dynamic:
        observed = int(table.index.max()) + 1 if len(table) else 0
        slices = max(min(observed + _SLICES_AHEAD, limits.MAX_SLICES), _FEWEST_SLICES)
    try:
        return read_evidence(network, table, slices)
    except TsarError as error:  # an edit has spoilt some soft evidence, which must stay editable
        hard = read_evidence(network, table.filter(list(network.variables)), slices)
        return replace(hard, notes=(f"All soft evidence is left out. {error}", *hard.notes))


def observe(work: Workspace, t: int, variable: str, value: str | None) -> None:
    """None clears what slice t says of the variable."""
    network = work.network
    if value is not None and t < network.observed_from and variable not in network.decisions:
        raise TsarError("This model observes only after an action, so pick slice 1 or a later one.")
    what = f"observing {variable} = {value}" if value else f"clearing the observation of {variable}"
    change = f"{what} at slice {t}" if network.dynamic else what
    work.observe(with_observation(work.observations, network, t, variable, value), change=change)


def observed_variables(work: Workspace) -> tuple[str, ...]:
    """Those that the evidence observes or, while there is none, the network's sensors."""
    return evidence_of(work).observed or work.network.sensors


def tried_sensors(work: Workspace) -> list[str]:
    """The observed variables, or others to try. A change in what is observed wins again."""
    observed, tried = observed_variables(work), shared.SENSORS.get(work)
    names = tried.names if tried and tried.instead_of == observed else observed
    return [name for name in names if name in work.network.variables]


def sensors_setting(work: Workspace, **options: Any) -> list[str]:
    """Shows `tried_sensors` to be changed, and returns them."""
    observed, sensors = observed_variables(work), tried_sensors(work)
    bound(
        st.multiselect,
        "Sensors",
        sensors,
        lambda picked: shared.SENSORS.set(work, shared.TriedSensors(picked, observed)),
        options=list(work.network.variables),
        **options,
    )
    return sensors

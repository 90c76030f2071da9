"""The variables of interest, which several pages share."""

from functools import partial

import streamlit as st

from engine import words
from engine.relevance.variables import variables_of_interest
from explorer.controls.evidence import observed_variables
from explorer.controls.widgets import bound
from explorer.workspace import Workspace, shared


def chosen_interest(work: Workspace) -> list[str]:
    """The person's choice, until an edit marks others, or else the network's. It may be empty."""
    network, chosen = work.network, shared.INTEREST.get(work)
    if chosen is None or shared.INTEREST_INSTEAD_OF.get(work) != list(network.interest):
        return list(network.interest)
    return [name for name in chosen if name in network.variables]


def choose_interest(work: Workspace, names: list[str]) -> None:
    shared.INTEREST.set(work, names)
    shared.INTEREST_INSTEAD_OF.set(work, list(work.network.interest))


def interest_setting(work: Workspace) -> list[str]:
    """With none chosen, the box says which variables stand in, as they do in the command line."""
    network, chosen = work.network, chosen_interest(work)
    if network.interest:
        default = words.listing(network.interest)
    elif network.read_by_rewards:
        default = "all that the rewards read"
    elif network.sensors and not work.observations.count().sum():
        default = "all but the sensors"
    else:
        default = "all that are not observed"
    bound(
        st.multiselect,
        "Of interest",
        chosen,
        partial(choose_interest, work),
        options=list(network.variables),
        format_func="Of interest: {}".format,
        placeholder=f"Of interest: {default}",
        label_visibility="collapsed",
    )
    return chosen or list(variables_of_interest(network, None, observed_variables(work)))

"""The rates that rewards in unlike units need before a best decision can be found."""

import streamlit as st

from engine.formats import Reading
from engine.rewards import criteria_of, with_rates
from explorer.controls import session
from explorer.controls.widgets import literal, row, say
from explorer.workspace import Workspace


def rates_form(work: Workspace) -> None:
    """Asks what one unit of each criterion is worth, and puts the answer into the network."""
    network = work.network
    keys = {name: f"rate-{index}" for index, name in enumerate(criteria_of(network))}

    def apply() -> None:
        rates = {name: st.session_state[key] for name, key in keys.items()}
        if None not in rates.values():
            work.edit(Reading(with_rates(network, rates)), "setting the rates")

    say(
        "The rewards measure unlike things, so they need one scale before a best decision can be "
        "found. Say what one unit of each is worth. A cost has a negative rate, such as -1.",
        "note",
    )
    with st.form("rates", border=False), row(vertical_alignment="bottom"):
        for name, key in keys.items():
            rate = network.rates.get(name)
            value = None if rate is None else float(rate)
            st.number_input(literal(name), value=value, key=key, format="%g", width=200)
        st.form_submit_button("Use these rates", type="primary", on_click=session.guarded(apply))

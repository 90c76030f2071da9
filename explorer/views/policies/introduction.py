"""For a network with no rewards: what the page is for, with a small example."""

import streamlit as st

from engine.policies import under
from explorer.controls import session
from explorer.controls.widgets import row, say
from explorer.drawing.networks import network_picture
from explorer.drawing.solving import titled_tree
from explorer.viewer.bridge import component
from explorer.viewer.bridge.component import Clickable
from explorer.views.policies.best import find_best
from explorer.workspace import Workspace, links, sample_source

_HEIGHT = 380  # pixels


def render(work: Workspace) -> None:
    def open_sample(name: str) -> None:
        work.open(sample_source(name))

    say("What is the best policy?", "heading")
    say(
        "A decision is a variable that someone sets. Its tree is a policy: it says which action "
        "to take in each case. A reward is a tree with a number at each leaf. The value of a "
        "policy is the reward that it can expect. This page finds the best policy, compares "
        "others with it, and says what it would be worth to know more before deciding."
    )
    source = work.version.source
    one_action = bool(source.data) and source.opened.action is not None
    if one_action:
        say("This file is open under just one of its actions, and without its rewards.", "note")
    else:
        lacks = "no reward" if work.network.decisions else "no decision and no reward"
        say(f"This network has {lacks}, so there is nothing to add up yet.", "note")
    with row():
        if one_action:
            read_all = session.guarded(lambda: work.read_as(all_actions=True))
            st.button("Open it with all its actions", type="primary", on_click=read_all)
        st.button(
            "Open the orchard sample",
            type="secondary" if one_action else "primary",
            on_click=open_sample,
            args=("orchard",),
        )
        st.button("Open the wind turbine sample", on_click=open_sample, args=("turbine",))
        if not one_action:
            st.button("Add them to this network", on_click=work.turn_to, args=(links.BUILD,))
    _example()


def _example() -> None:
    orchard = sample_source("orchard").opened.network
    best = find_best(orchard, None, None, lambda share: None)
    say(
        "For example, a grower may test an orchard for blight, and then decide whether to spray. "
        f"The best policy is “{best.name}”."
    )
    diagram = network_picture(orchard, None)
    diagram.name = "The orchard sample"
    tree = titled_tree(under(orchard, best.policy or {}), "Spray", "Its best policy for Spray", "t")
    for index, (column, picture) in enumerate(zip(st.columns(2), (diagram, tree), strict=True)):
        with column:
            component.show(Clickable(picture, shared=True), f"policy-example-{index}", _HEIGHT)

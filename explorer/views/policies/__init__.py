"""Policies: the best way of deciding, what other ways are worth, and changing them.

`render` picks the tab, `compare` or `edit`. Both value the `policy_list` by `evaluation`.
"""

import streamlit as st

from engine import limits
from engine.evidence.reading import DEFAULT_SLICES
from engine.policies import under
from engine.rewards import lacks_rates
from engine.simulation.settings import Settings
from explorer.controls import session
from explorer.controls.evidence_bar import observations_bar
from explorer.controls.files import top_row
from explorer.controls.numbers import MOST_TRIALS, number_setting, too_large
from explorer.controls.widgets import bound, row, say, setting, subview
from explorer.drawing.networks import network_picture
from explorer.drawing.solving import titled_tree
from explorer.viewer.bridge import component
from explorer.viewer.bridge.component import Clickable
from explorer.views.policies import compare, edit
from explorer.views.policies.best import common_outlook, find_best
from explorer.views.policies.evaluation import solved
from explorer.views.policies.policy_list import MOST_COMPARED, Shelf
from explorer.views.policies.policy_trees import EDIT_VIEW
from explorer.views.policies.policy_values import Question
from explorer.workspace import Workspace, links, sample_source, shared
from explorer.workspace.shared import show_no_policy
from explorer.workspace.slots import Slot

_COMPARE, _EDIT = "Compare", "Edit"
_RELEASED = dict.fromkeys(("draws", "rewards", "observations"), "compare")
_RELEASED["edit-a-policy"] = EDIT_VIEW
_TRIALS = 5000
_SLICES, _TRIALS_CHOSEN, _OBSERVED = Slot[int](), Slot[int](), Slot[bool]()
_HEIGHT = 380  # pixels


def render(work: Workspace) -> None:
    network, linked = work.network, work.view
    show_no_policy(work)
    if not network.rewards:
        with top_row(work):
            pass
        _introduce(work)
        return
    work.view = _RELEASED.get(linked, linked)
    if linked == "draws":
        compare.COUNT_DRAWS.set(work, True)
    shelf = Shelf(work)
    with top_row(work):
        if network.decisions:
            _rivals_picker(shelf)
    with (controls := row()):
        view = subview(work, [_COMPARE, _EDIT] if network.decisions else [_COMPARE])
        slices, observed = _span(work)
    hint = "Values count the slices after them." if network.dynamic and observed else ""
    observations_bar(work, linked, hint)
    observations = work.observations if observed else None
    trials, seed = _TRIALS_CHOSEN.get(work, _TRIALS), shared.SEED.get(work, 0)
    outlook = common_outlook(network, observations, slices)
    question = Question(
        outlook,
        Settings(trials=trials, seed=seed, resample=observed and network.dynamic, per_trial=False),
        (observed and work.observations_id, slices),
        too_large(trials, outlook.evidence.slices),
    )
    if network.decisions and not lacks_rates(network):
        shelf.best = solved(work, question, observations, slices)
    comparing = compare.by_criteria if lacks_rates(network) else compare.render
    measured = (edit.render if view == _EDIT else comparing)(work, shelf, question)
    if trials != _TRIALS or question.too_large or not all(each.is_exact for each in measured):
        with controls:
            _sampling(work)


def _rivals_picker(shelf: Shelf) -> None:
    bound(
        st.multiselect,
        "Policies to compare",
        shelf.compared,
        shelf.compare,
        options=list(shelf.policies),
        max_selections=MOST_COMPARED,
        placeholder="Pick policies to compare",
        label_visibility="collapsed",
    )


def _span(work: Workspace) -> tuple[int | None, bool]:
    """Returns how many slices count, and whether the observations do."""
    observed = bool(work.observations.notna().any(axis=None))
    if not work.network.dynamic:
        return None, observed
    slices = number_setting(
        work,
        _SLICES,
        "Slices ahead",
        work.network.horizon or DEFAULT_SLICES,
        least=1,
        most=limits.MAX_SLICES,
        step=10,
        tip="A slice is one step of time. The rewards of this many are added up.",
    )
    if observed:
        label = "Start after the observations"
        observed = setting(work, _OBSERVED, st.toggle, label, True, key="value given observations")
    return slices, observed


def _sampling(work: Workspace) -> None:
    """Only where some value is sampled."""
    number_setting(
        work, _TRIALS_CHOSEN, "Trials", _TRIALS, 1, MOST_TRIALS, step=1000, key="policy trials"
    )
    number_setting(work, shared.SEED, "Seed", 0, least=0, most=2**31, step=1)


def _introduce(work: Workspace) -> None:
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

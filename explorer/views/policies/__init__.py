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
from explorer.controls.evidence import evidence_of
from explorer.controls.frame import Frame, framed
from explorer.controls.number_inputs import MOST_TRIALS, too_large
from explorer.controls.settings_menu import SettingsMenu
from explorer.controls.widgets import bound, say
from explorer.drawing.networks import network_picture
from explorer.drawing.solving import titled_tree
from explorer.viewer.bridge import component
from explorer.viewer.bridge.component import Clickable
from explorer.views.policies import compare, edit, verdict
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
_SAMPLED = "Used only for a value that would take too long to work out exactly."
_DRAWS = (
    "A sampled value need be drawn only if it can reach a reward, and the policy has a say in "
    "that. This adds the share of the draws that each policy needs."
)
_SLICES, _TRIALS_CHOSEN, _OBSERVED = Slot[int](), Slot[int](), Slot[bool]()


def render(work: Workspace) -> None:
    show_no_policy(work)
    with framed(work) as frame:
        _explain(frame)
        if work.network.rewards:
            _tabs(work, frame)
        else:
            _without_rewards(work, frame)


def _tabs(work: Workspace, frame: Frame) -> None:
    network, linked = work.network, work.view
    work.view = _RELEASED.get(linked, linked)
    if linked == "draws":
        compare.COUNT_DRAWS.set(work, True)
    shelf = Shelf(work)
    view = frame.tabs([_COMPARE, _EDIT] if network.decisions else [_COMPARE])
    if network.decisions and view == _COMPARE:
        with frame.controls:
            _rivals_picker(shelf)
    frame.observations()
    frame.notes(evidence_of(work).notes)
    with frame.settings() as settings:
        slices, observed = _span(work, settings)
        if view == _COMPARE and not lacks_rates(network):
            settings.switch(compare.COUNT_DRAWS, "Count the draws", False, help=_DRAWS)
        options = {"step": 1000, "key": "policy trials", "help": _SAMPLED}
        trials = settings.number(_TRIALS_CHOSEN, "Trials", _TRIALS, 1, MOST_TRIALS, **options)
        seed = settings.number(shared.SEED, "Seed", 0, least=0, most=2**31, help=_SAMPLED)
    observations = work.observations if observed else None
    outlook = common_outlook(network, observations, slices)
    question = Question(
        outlook,
        Settings(trials=trials, seed=seed, resample=observed and network.dynamic, per_trial=False),
        (observed and work.observations_id, slices),
        too_large(trials, outlook.evidence.slices),
    )
    frame.explain("Value", verdict.meaning_of_value(question))
    if network.decisions and not lacks_rates(network):
        shelf.best = solved(work, question, observations, slices)
    comparing = compare.by_criteria if lacks_rates(network) else compare.render
    (edit.render if view == _EDIT else comparing)(work, frame, shelf, question)


def _explain(frame: Frame) -> None:
    frame.explain(
        "Policy",
        "A decision is a variable that someone sets. Its tree is a policy: it says which action to "
        "take in each case.",
    )
    frame.explain("Reward", "A tree with a number at each leaf: what each outcome is worth.")
    frame.explain(
        "Value of information",
        "How much the best value would rise if a variable were known before deciding.",
    )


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


def _span(work: Workspace, settings: SettingsMenu) -> tuple[int | None, bool]:
    """Returns how many slices count, and whether the observations do."""
    observed = bool(work.observations.notna().any(axis=None))
    if not work.network.dynamic:
        return None, observed
    slices = settings.number(
        _SLICES,
        "Slices ahead",
        work.network.horizon or DEFAULT_SLICES,
        least=1,
        most=limits.MAX_SLICES,
        step=10,
        help="A slice is one step of time. The rewards of this many are added up.",
    )
    if observed:
        label = "Start after the observations"
        observed = settings.switch(_OBSERVED, label, True, key="value given observations")
    return slices, observed


def _without_rewards(work: Workspace, frame: Frame) -> None:
    """Says what the page is for, with a small example."""

    def open_sample(name: str) -> None:
        work.open(sample_source(name))

    source = work.version.source
    one_action = bool(source.data) and source.opened.action is not None
    if one_action:
        why = "This file is open under just one of its actions, and without its rewards"
    else:
        lacks = "no reward" if work.network.decisions else "no decision and no reward"
        why = f"This network has {lacks}"
    frame.answer(
        f"{why}, so it has no best policy. With decisions and rewards, this page finds what is "
        "best to do in each case, compares other policies with that, and says what it would be "
        "worth to know more before deciding.",
        "note",
    )
    with frame.controls:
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
            st.button("Add a decision and a reward", on_click=work.turn_to, args=(links.BUILD,))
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
            component.show(Clickable(picture, shared=True), f"policy-example-{index}")

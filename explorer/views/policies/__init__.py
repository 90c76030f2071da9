"""Policies: the best way of deciding, what other ways are worth, and changing them.

`render` picks the tab, `compare` or `edit`. Both value the `policy_list` by `evaluation`.
"""

import streamlit as st

from engine import limits
from engine.evidence.reading import DEFAULT_SLICES
from engine.rewards import lacks_rates
from engine.simulation.settings import Settings
from explorer.controls.evidence_bar import observations_bar
from explorer.controls.files import top_row
from explorer.controls.numbers import MOST_TRIALS, number_setting, too_large
from explorer.controls.widgets import bound, row, setting, subview
from explorer.views.policies import compare, edit, introduction
from explorer.views.policies.best import common_outlook
from explorer.views.policies.evaluation import solved
from explorer.views.policies.policy_list import MOST_COMPARED, Shelf
from explorer.views.policies.policy_trees import EDIT_VIEW
from explorer.views.policies.policy_values import Question
from explorer.workspace import Workspace, shared
from explorer.workspace.shared import show_no_policy
from explorer.workspace.slots import Slot

_COMPARE, _EDIT = "Compare", "Edit"
_RELEASED = dict.fromkeys(("draws", "rewards", "observations"), "compare")
_RELEASED["edit-a-policy"] = EDIT_VIEW
_TRIALS = 5000
_SLICES, _TRIALS_CHOSEN, _OBSERVED = Slot[int](), Slot[int](), Slot[bool]()


def render(work: Workspace) -> None:
    network, linked = work.network, work.view
    show_no_policy(work)
    if not network.rewards:
        with top_row(work):
            pass
        introduction.render(work)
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

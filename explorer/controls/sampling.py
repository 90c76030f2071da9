"""The run that Simulate makes and Sample graphs explains, so that both have one schedule."""

from collections.abc import Hashable

import streamlit as st

from engine import limits
from engine.evidence import Evidence, read_evidence
from engine.evidence.reading import DEFAULT_SLICES
from engine.simulation.plan import sensors_in
from engine.simulation.savings.choice import choose, described, method_in_words
from engine.simulation.settings import Settings
from explorer.controls.settings_menu import SettingsMenu
from explorer.workspace import Workspace, linked, shared

_METHODS = {
    "auto": "auto",
    "weighting": "likelihood weighting",
    "integration": "evidence integration",
    "resampling": "plain particle filter",
    "integration+resampling": "integration with resampling",
}
_METHOD_HELP = (
    "Evidence integration reverses the arcs into each observed variable, so that values are drawn "
    "knowing what was observed. Resampling replaces trials of little weight by copies of heavy "
    "ones, as a particle filter does. Auto uses each where it should pay."
)
_SEED_HELP = "Picks the random numbers: the same seed repeats a run, and another gives a fresh one."


def method_setting(work: Workspace, menu: SettingsMenu) -> Settings:
    """The settings of the chosen method, with the chosen seed."""
    names = {n: text for n, text in _METHODS.items() if work.network.dynamic or "resampl" not in n}
    name = menu.choice(linked.METHOD, "Method", "auto", names, help=_METHOD_HELP)
    return Settings(
        seed=shared.SEED.get(work, 0),
        auto=name == "auto",
        integrate=name not in ("weighting", "resampling"),
        resample=name in ("resampling", "integration+resampling"),
        per_trial=False,
    )


def seed_setting(menu: SettingsMenu) -> int:
    return menu.number(shared.SEED, "Seed", 0, least=0, most=2**31, help=_SEED_HELP)


def slices_setting(work: Workspace, menu: SettingsMenu, default: int | None = None) -> int:
    if not work.network.dynamic:
        return 1
    default = default or _usual_slices(work)
    return menu.number(linked.SLICES, "Slices", default, least=1, most=limits.MAX_SLICES, step=10)


def evidence_to_sample(work: Workspace) -> Evidence:
    """The observations, over the slices that Simulate is set to."""
    slices = linked.SLICES.get(work, _usual_slices(work)) if work.network.dynamic else 1
    return work.remember(
        ("evidence to sample", work.observations_id, slices),
        lambda: read_evidence(work.network, work.observations, slices),
    )


def _usual_slices(work: Workspace) -> int:
    """Enough for every observation."""
    observed = int(work.observations.index.max()) + 1 if len(work.observations) else 0
    return min(max(observed, work.network.horizon or DEFAULT_SLICES), limits.MAX_SLICES)


def run_key(
    work: Workspace, evidence: Evidence, interest: tuple[str, ...], settings: Settings
) -> Hashable:
    """All that a run depends on, apart from the network."""
    return work.observations_id, evidence.observed, evidence.slices, interest, settings


def method_sentence(
    work: Workspace, evidence: Evidence, interest: tuple[str, ...], asked: Settings, used: Settings
) -> str:
    """These pages always follow the schedule, so it says where auto would not."""
    if not sensors_in(evidence):
        return "Nothing is observed, so every trial has the same weight."
    if not asked.auto:
        return f"The method is {described(used, evidence)}."
    key = "auto's choice", run_key(work, evidence, interest, asked)
    skip = work.share(key, lambda: choose(evidence, interest, asked).settings.skip)
    if skip == used.skip:
        return f"Auto chose {described(used, evidence)}."
    return (
        f"Auto chose {method_in_words(used, evidence)}. The schedule would save little time here, "
        "and is on only so that you can see it."
    )


def variable_was_asked_for(work: Workspace) -> bool:
    """False when a tab or a network is just being opened, so that the page may pick a telling one.

    Call it before the tabs are drawn. The address is still that of the view before.
    """
    address = st.query_params
    if address.get("page") != work.page:  # another page's button names a view, and the header none
        return bool(work.view)
    linked = address.get("sample") or address.get("document")
    if linked not in (None, work.sample, work.document.id):  # another network has been opened
        return False
    return "variable" in address and address.get("view", "") == work.view

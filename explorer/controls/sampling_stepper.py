"""The sampling stepper on the open network: one trial, or a few dozen as dots."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import replace

import streamlit as st

from engine.evidence import Evidence
from engine.simulation.settings import Settings
from explorer.controls.widgets import say
from explorer.lessons.particles import METHODS, TRIALS, swarm
from explorer.lessons.trial import Trial, opening, play
from explorer.viewer.bridge import component
from explorer.viewer.picture_data import EXHIBIT, exhibit_data
from explorer.workspace import Workspace

_TRIAL_SLICES, _SWARM_SLICES = 5, 10


def show_exhibit(work: Workspace, key: Hashable, make: Callable[[], object]) -> None:
    """`key` holds every setting that the exhibit depends on, since visitors may share it."""
    layouts = component.own_layouts()
    with st.spinner("Drawing…"):
        data = work.share(("exhibit", key), lambda: exhibit_data(make(), layouts))
    component.mount(EXHIBIT, "exhibit", data, lambda event: None)


def show_trial(
    work: Workspace, evidence: Evidence, interest: Sequence[str], settings: Settings, number: int
) -> None:
    """The first slices of trial `number` of the run with these settings, without resampling."""

    def make() -> Trial:
        trial = play(opening(evidence, _TRIAL_SLICES), interest, settings, number)
        return replace(trial, can_compare=True, out_of=evidence.slices, start=_telling_step(trial))

    key = "trial", work.observations_id, evidence.slices, tuple(interest), settings, number
    show_exhibit(work, key, make)


def _telling_step(trial: Trial) -> int:
    """Where to open, so that the table is partly filled: at a skip after slice 0, if any."""
    begun = len(trial.rows) if trial.slices > 1 else len(trial.rows) // 2
    skips = (index for index, step in enumerate(trial.steps) if step.readers and index >= begun)
    return next(skips, begun)


def show_swarm(work: Workspace, evidence: Evidence, interest: Sequence[str], seed: int) -> None:
    """It opens on its last slice, so that the methods can be compared at once."""
    first = replace(evidence, slices=min(evidence.slices, _SWARM_SLICES))
    over_time = first.slices > 1
    filtering = " Resampling makes a particle filter: heavy trials are copied over light ones."
    say(f"Only {TRIALS} trials, so that each can be seen.{filtering if over_time else ''}", "quiet")
    picked_first = tuple(sorted(interest, key=lambda name: name != work.variable))
    methods = len(METHODS) if over_time else len(METHODS) - 1  # resampling is between slices
    key = "swarm", work.observations_id, first.observed, evidence.slices, picked_first, seed
    show_exhibit(
        work,
        key,
        lambda: replace(swarm(first, picked_first, seed, methods), start=first.slices - 1),
    )

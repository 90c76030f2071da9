"""One trial: its first slices step by step, or all of them at a glance."""

from dataclasses import replace

import streamlit as st

from engine import words
from engine.simulation.recording import record
from engine.simulation.savings.experiments import Setup
from explorer.controls import sampling_stepper
from explorer.controls.numbers import number_setting
from explorer.controls.plots import show_charts
from explorer.controls.widgets import say, setting
from explorer.drawing.trial_chart import trial_chart
from explorer.workspace import Workspace
from explorer.workspace.slots import Slot

_NUMBER, _AT_A_GLANCE = Slot[int](), Slot[bool]()
_TRIALS, _MOST_SLICES, _MOST_CELLS = 200, 200, 6000


def controls(work: Workspace) -> None:
    number_setting(work, _NUMBER, "Trial", 0, least=0, most=_TRIALS - 1, step=1)
    setting(work, _AT_A_GLANCE, st.toggle, "At a glance", False)


def render(work: Workspace, setup: Setup) -> None:
    number = _NUMBER.get(work, 0)
    # Resampling would replace the trial by copies of others.
    settings = replace(setup.settings, trials=_TRIALS, resample=False)
    if not _AT_A_GLANCE.get(work):
        sampling_stepper.show_trial(work, setup.evidence, setup.interest, settings, number)
        return
    fitting = max(1, _MOST_CELLS // len(work.network.variables))
    shown = replace(setup.evidence, slices=min(setup.evidence.slices, _MOST_SLICES, fitting))
    key = "trials at a glance", work.observations_id, setup.interest, shown.slices, settings
    recording = work.remember(key, lambda: record(shown, setup.interest, settings))
    say("Each cell is one value. Hover over it for what decided it.", "quiet")
    show_charts([trial_chart(recording, shown, number)])
    if shown.slices < setup.evidence.slices:
        say(f"Shown: the first {words.count(shown.slices, 'slice')}.", "quiet")

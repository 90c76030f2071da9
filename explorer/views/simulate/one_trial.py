"""One trial: its first slices step by step, or all of them at a glance."""

from dataclasses import replace

import streamlit as st

from engine import words
from engine.simulation.recording import record
from engine.simulation.savings.draws import schedule_for
from explorer.controls import sampling, sampling_stepper
from explorer.controls.frame import Frame
from explorer.controls.number_inputs import number_setting
from explorer.controls.plots import show_charts
from explorer.controls.widgets import setting
from explorer.drawing.trial_chart import trial_chart
from explorer.wording.options import for_app
from explorer.workspace import Workspace
from explorer.workspace.slots import Slot

_NUMBER, _AT_A_GLANCE = Slot[int](), Slot[bool]()
_TRIALS, _MOST_SLICES, _MOST_CELLS = 200, 200, 6000
_STAGE_HEIGHT = 540  # a chart that needs more keeps its own height, and scrolls


def render(work: Workspace, frame: Frame, interest: tuple[str, ...]) -> None:
    with frame.controls:
        number = number_setting(work, _NUMBER, "Trial", 0, least=0, most=_TRIALS - 1, step=1)
        at_a_glance = setting(work, _AT_A_GLANCE, st.toggle, "At a glance", False)
    with frame.settings() as menu:
        asked = sampling.method_setting(work, menu)
        sampling.slices_setting(work, menu)
        sampling.seed_setting(menu)
    frame.explain(
        "Trial",
        "One run through the slices. It draws the hidden variables, and is weighted by how likely "
        "it makes the observations. It is shown without resampling, which would replace it by "
        "copies of other trials.",
    )
    evidence = sampling.evidence_to_sample(work)
    key = sampling.run_key(work, evidence, interest, asked)
    scheduled = work.share(("schedule", key), lambda: schedule_for(evidence, interest, asked))
    settings = replace(scheduled.settings, trials=_TRIALS, resample=False, per_trial=True)
    method = sampling.method_sentence(work, evidence, interest, asked, scheduled.settings)
    frame.notes([for_app(note) for note in (*evidence.notes, *scheduled.notes)])
    if not at_a_glance:
        frame.answer(f"Trial {number} follows the schedule, one variable at a time. {method}")
        sampling_stepper.show_trial(work, evidence, interest, settings, number)
        return
    fitting = max(1, _MOST_CELLS // len(work.network.variables))
    shown = replace(evidence, slices=min(evidence.slices, _MOST_SLICES, fitting))
    recording = work.remember(("at a glance", key), lambda: record(shown, interest, settings))
    cut = f"'s first {words.count(shown.slices, 'slice')}" if shown.slices < evidence.slices else ""
    frame.answer(
        f"Each cell is one value of trial {number}{cut}. Hover for what decided it. {method}"
    )
    chart = trial_chart(recording, shown, number)
    show_charts([chart], "fill" if chart.figure.layout.height <= _STAGE_HEIGHT else None)

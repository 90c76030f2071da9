"""The four ways to skip, in draws."""

from functools import partial

import streamlit as st

from engine.simulation.savings.experiments import Setup, compare_skipping
from explorer.controls.stopping import stoppable
from explorer.controls.widgets import say, say_briefly, table
from explorer.drawing.draw_charts import MODES
from explorer.views.simulate import verdicts
from explorer.workspace import Workspace

_WHAT_IT_DRAWS = {
    "none": "Every variable that is not observed.",
    "structure": "Only those with a path of arcs to what is of interest or observed.",
    "schedule": "A relevant variable, unless the trial's values so far show that nothing needs it.",
    "lazy": "A value only when a tree splits on it, going back through the slices if need be.",
}


def modes_menu(work: Workspace, setup: Setup) -> None:
    menu = st.popover("Ways to skip", key="ways-to-skip", on_change="rerun")
    if menu.open:
        with menu:
            _compare(work, setup.shortened())


def _compare(work: Workspace, setup: Setup) -> None:
    slices, settings = setup.evidence.slices, setup.settings
    key = "ways to skip", work.observations_id, setup.interest, slices, settings
    result = stoppable(work, key, partial(compare_skipping, setup), label="Count", shared=True)
    if result is None:
        return
    over = f" of {slices:,} slices" if slices > 1 else ""
    say(f"These are the means of {settings.trials:,} trials{over}. {verdicts.agreement(result)}")
    draws = {mode: run.draws.sum() for mode, run in result.runs.items()}
    most = max(draws.values())
    rows = (
        [
            MODES[mode].capitalize(),
            f"{own:,.1f}",
            "" if mode == "none" else verdicts.saving(own, most),
            _WHAT_IT_DRAWS[mode],
        ]
        for mode, own in draws.items()
    )
    table(["Way", "Draws per trial", "Change", "It draws"], rows, prose=True)
    say_briefly(result.notes)

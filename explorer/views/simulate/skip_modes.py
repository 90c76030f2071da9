"""The four ways to skip, each with the draws that it saves over the one before."""

from functools import partial

import streamlit as st

from engine import words
from engine.simulation.savings.experiments import Setup, compare_skipping, largest_disagreement
from explorer.controls.sampling import run_key
from explorer.controls.stopping import stoppable
from explorer.controls.widgets import say, say_briefly, table
from explorer.workspace import Workspace

_MODES = {
    "none": ("No skipping", "Every variable that is not observed."),
    "structure": (
        "Relevant variables",
        "Only those with a path of arcs to what is of interest or observed.",
    ),
    "schedule": (
        "Schedule",
        "A relevant variable, unless the trial's values so far show that nothing needs it.",
    ),
    "lazy": (
        "Lazy sampling",
        "A value only when a tree splits on it, going back through the slices if need be.",
    ),
}


def menu(work: Workspace, setup: Setup) -> None:
    opened = st.popover("Ways to skip", key="ways-to-skip", on_change="rerun", type="tertiary")
    if opened.open:
        with opened:
            _compare(work, setup.shortened())


def _compare(work: Workspace, setup: Setup) -> None:
    slices, settings = setup.evidence.slices, setup.settings
    key = "ways to skip", run_key(work, setup.evidence, setup.interest, settings)
    result = stoppable(work, key, partial(compare_skipping, setup), label="Count", shared=True)
    if result is None:
        return
    over = f" of {slices:,} slices" if slices > 1 else ""
    gap = largest_disagreement(list(result.runs.values()))
    same = f"differ, by up to {words.figure(gap, 2)}"
    if gap < words.ROUNDING:
        same = "are the same in every mode"
    say(f"These are the means of {settings.trials:,} trials{over}. The estimates {same}.")
    rows, before = [], None
    for mode, run in result.runs.items():
        own, (title, drawn) = run.draws.sum(), _MODES[mode]
        rows.append([title, f"{own:,.1f}", "" if before is None else _saving(own, before), drawn])
        before = own
    table(["Way", "Draws per trial", "Against the row above", "It draws"], rows, prose=True)
    say_briefly(result.notes)


def _saving(own: float, without: float) -> str:
    percent = round(100 * (1 - own / without)) if without else 0
    if percent == 0:
        return "about the same" if own != without else "the same"
    return f"{percent}% fewer" if percent > 0 else f"{-percent}% more"

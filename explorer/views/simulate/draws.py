"""Draws: where a trial's draws go. Each is irrelevant, skipped by context, or made."""

from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

import pandas as pd
import streamlit as st

from engine import words
from engine.arguments import Progress, part_of
from engine.notes import kind_of
from engine.simulation.plan import sensors_in
from engine.simulation.savings.draws import Draws, Suggestion, better_interest, count_draws
from engine.simulation.savings.experiments import Setup
from engine.simulation.savings.task import slices_to_draw
from explorer.controls import sampling, session
from explorer.controls.frame import Frame
from explorer.controls.interest import choose_interest
from explorer.controls.plots import show_title
from explorer.controls.stopping import stoppable
from explorer.controls.widgets import literal, row, say, variable_picker
from explorer.drawing import draw_charts
from explorer.viewer.bridge import component
from explorer.viewer.bridge.assets import Bundle
from explorer.views.simulate import estimate, picked_variable, runs, skip_modes
from explorer.wording.options import for_app
from explorer.workspace import Workspace, linked, shared
from explorer.workspace.slots import Slot

_CHART = Bundle("draws/draws.js")
_INTEREST = Slot[tuple[str, ...]]()  # as it was last charted
_CHEAP_EXACT_WORK = 3e7  # in cells handled, of which exact inference does 100 million a second
_PLAINLY_SOME = 0.05  # of the relevant draws. With so many skipped, nobody wonders why none are
_TERMS = {
    "Draw": "One sampled value of one variable. A trial draws the variables that are not observed, "
    "slice by slice, and is weighted by how likely it makes the observations.",
    "Irrelevant": "No path of arcs leads from the variable to what is of interest or observed. Any "
    "sampler can leave it out, so the schedule gets no credit for it.",
    "Skipped by context": "The schedule skips a draw when the values drawn so far show that no "
    "tree will read it. That changes no estimate. Deciding takes time too, so Methods says what it "
    "saves on the clock.",
    "Effective sample size": "How many equally weighted trials would be as good as these.",
}


class Counted(NamedTuple):
    draws: Draws
    truth: pd.DataFrame | None  # the exact answer, where that is cheap


def counted(setup: Setup, progress: Progress) -> Counted:
    draws = count_draws(setup.evidence, setup.interest, setup.settings, part_of(progress, 0, 2))
    return Counted(draws, setup.exact(_CHEAP_EXACT_WORK, part_of(progress, 1, 2)))


def render(work: Workspace, frame: Frame, interest: tuple[str, ...], keep_variable: bool) -> None:
    with frame.settings() as menu:
        settings = sampling.method_setting(work, menu)
        sampling.slices_setting(work, menu)
        settings = replace(settings, trials=runs.trials_setting(work, menu))
        sampling.seed_setting(menu)
    for term, meaning in _TERMS.items():
        frame.explain(term, meaning)
    setup = Setup(sampling.evidence_to_sample(work), interest, settings)
    if not (result := runs.result_of(work, frame, setup, counted)):
        return
    draws = result.draws
    bars = draw_charts.variable_bars(draws)
    same_question = _INTEREST.get(work, interest) == interest
    _INTEREST.set(work, interest)
    if not (keep_variable and same_question) and not draws.by_variable[work.variable].skipped:
        shared.suggest(work, bars[0].name)
    with frame.controls:
        variable_picker(work)
    _answer(work, frame, setup, draws)
    _show_chart(work, draws, bars)
    with frame.side(470):
        picked_variable.show(work, draws)
        estimate.show(work, setup, draws.run, result.truth)
    with frame.answer_row:
        skip_modes.menu(work, replace(setup, settings=draws.scheduled.settings))
    _suggest_interest(work, setup, draws)


def _answer(work: Workspace, frame: Frame, setup: Setup, draws: Draws) -> None:
    run, parts = draws.run, draws.total.sentence()
    method = sampling.method_sentence(
        work, setup.evidence, setup.interest, setup.settings, draws.scheduled.settings
    )
    if work.network.sensors and not sensors_in(setup.evidence) and not setup.evidence.decided:
        method = unobserved_sensors(work, draws)
    notes = [for_app(note) for note in run.notes if kind_of(note) != "chosen"]
    if run.doubts:
        frame.answer(f"{parts} {for_app(run.doubts[0])}", "error")
        frame.notes([method, *notes[1:]])
    else:
        frame.answer(f"{parts} {method}")
        frame.notes(notes)


def unobserved_sensors(work: Workspace, draws: Draws) -> str:
    """Why sensors count as irrelevant, and how the run differs from those that Methods times."""
    network, here, there = work.network, "", ""
    if network.dynamic:
        here = f" in its {words.count(len(draws.run.ess), 'slice')}"
        slices = linked.SLICES.get(work, slices_to_draw(network))
        there = f", over {words.count(slices, 'slice')}"
    idle = sum(bool(draws.by_variable[name].irrelevant) for name in network.sensors)
    so = f", which leaves {words.count(idle, 'sensor')} irrelevant" if idle else ""
    return f"Nothing is observed{here}{so}. The Methods tab makes up observations{there}."


def _show_chart(work: Workspace, draws: Draws, bars: list[draw_charts.VariableBar]) -> None:
    def handle(event: dict[str, Any]) -> None:
        if event.get("pick") in work.network.variables:
            work.variable = event["pick"]

    title = draw_charts.TITLE
    slide = partial(draw_charts.slide, draws, bars, work.name)
    show_title(title, draw_charts.bars_table(bars), svg=slide)
    data = draw_charts.view_data(draws, bars) | {"picked": work.variable}
    component.mount(_CHART, "draws", data, session.guarded(handle))


def _suggest_interest(work: Workspace, setup: Setup, draws: Draws) -> None:
    key = "better interest", sampling.run_key(work, setup.evidence, setup.interest, setup.settings)
    search = partial(better_interest, setup.evidence, draws)
    found = stoppable(work, key, search, label="Look for a question that skips more", shared=True)
    if found is None or (not found.variable and draws.total.skipped_share >= _PLAINLY_SOME):
        return
    with row(wrap=False):
        say(f"{'Little' if draws.total.skipped else 'Nothing'} is skipped here. {_advice(found)}")
        if found.variable:
            label = f"Ask about {literal(found.variable)}"
            st.button(
                label, key="ask-about", on_click=choose_interest, args=(work, [found.variable])
            )


def _advice(found: Suggestion) -> str:
    if found.variable and found.parts:
        return (
            f"With {found.variable} alone of interest, the schedule would skip most: about "
            f"{found.parts.skipped_share:.0%} of the relevant draws."
        )
    others = "No other variable of interest"
    if found.tried < found.candidates:
        others = f"Of {words.count(found.tried, 'other variable')} tried as of interest, none"
    return f"{others} would skip much. That takes a variable that only some branches read."

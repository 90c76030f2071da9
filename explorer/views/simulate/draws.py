"""Draws: the estimate, and what the schedule skips on the way to it."""

from collections.abc import Sequence
from contextlib import AbstractContextManager, nullcontext
from math import ceil

import pandas as pd
import streamlit as st

from engine import words
from engine.simulation import details
from engine.simulation.savings.experiments import SCHEDULING, Comparison, Setup
from engine.simulation.simulate import Simulation
from explorer.controls.evidence import evidence_of
from explorer.controls.plots import show_charts
from explorer.controls.widgets import bound, say, say_briefly, setting
from explorer.drawing import draw_charts, estimate_charts
from explorer.drawing.charts import Chart
from explorer.drawing.estimate_charts import Event
from explorer.views.simulate import verdicts
from explorer.views.simulate.detours import PLANT, plant_button
from explorer.workspace import Workspace
from explorer.workspace.slots import Slot

_COUNTED = Slot[str]()  # the variable whose draws are charted
_FEW_VALUES = 6  # whose estimates share one chart
_FAR_OFF = 0.1
_HEIGHT = 180  # of a row of charts
_SMALL_SAVING = 0.6  # of the draws are still made
_COST = "Deciding to skip takes time too, so a saving this small may lose on the clock."
_SCHEDULE = "The schedule skips a draw when the values drawn so far show that nothing will need it."


def render(work: Workspace, setup: Setup, result: Comparison) -> None:
    without, scheduled = (result.runs[name] for name in SCHEDULING)
    name = _show_headline(work, setup, result)
    estimate = _estimate_chart(setup, scheduled, name, result.truth)
    per_variable = draw_charts.per_variable(result.runs, _HEIGHT)
    if scheduled.draws.sum() < without.draws.sum():
        counted = _show_saving(work, setup, result)
        show_charts([per_variable])
        spread = [draw_charts.spread(result.runs, counted)] if counted else []
        show_charts([estimate, *spread], _HEIGHT if setup.evidence.slices > 1 else None)
    else:
        show_charts([estimate], _HEIGHT)
        say(f"{_SCHEDULE} {_why_none_is_skipped(setup, scheduled)}")
        show_charts([per_variable])
    if sensors := verdicts.drawn_sensors(setup, scheduled):
        say(sensors, "quiet")


def _show_headline(work: Workspace, setup: Setup, result: Comparison) -> str:
    """Returns the variable that it speaks of."""
    _, run = result.runs.values()
    name = work.variable if work.variable in setup.interest else setup.interest[0]
    several = len(setup.interest) > 1
    with _beside(*verdict(setup, run, name, result.truth), room=several):
        if several:
            bound(
                st.selectbox,
                "Estimate of",
                name,
                lambda picked: setattr(work, "variable", picked),
                options=list(setup.interest),
                format_func="Estimate of {}".format,
                label_visibility="collapsed",
            )
    say_briefly([note for note in result.notes if note not in evidence_of(work).notes])
    return name


def _estimate_chart(setup: Setup, run: Simulation, name: str, truth: pd.DataFrame | None) -> Chart:
    if setup.evidence.slices > 1:
        return estimate_charts.over_time(run, name, truth)
    shown = setup.interest if run.estimates.shape[1] <= _FEW_VALUES else [name]
    return estimate_charts.at_once(run, shown, truth)


def verdict(
    setup: Setup, run: Simulation, name: str, truth: pd.DataFrame | None
) -> tuple[str, str]:
    """What is said of one variable's estimate, and the kind of box that it is said in."""
    estimates = run.estimates[[name]]
    above, below = run.high[[name]] - estimates, estimates - run.low[[name]]
    reach = above.where(above > below, below)
    last, widest = estimates.iloc[-1], reach.to_numpy().max()
    event = estimates.columns.to_numpy()[0 if len(last) == 2 else last.argmax()]
    over_time = setup.evidence.slices > 1
    sentences = [_latest(run, event, reach[event].iloc[-1])]
    if widest >= _FAR_OFF:
        sentences.append(f"A 95% band as wide as ± {_rounded_up(widest)} is too wide to rely on.")
    elif over_time:
        sentences.append(f"The widest 95% band is ± {_rounded_up(widest)}.")
    if not details.doubts(run):
        sentences.append(_worth(run, setup.settings.trials))
        if widest >= _FAR_OFF:
            sentences.append("Use more trials.")
    gap = 0.0
    if truth is None:
        sentences.append(verdicts.NO_EXACT_ANSWER)
    else:
        gap = (estimates - truth[[name]]).abs().to_numpy().max()
        sentences.append(
            f"The estimate is {'always ' if over_time else ''}within {_rounded_up(gap)} of the "
            "exact answer."
            if gap < _FAR_OFF
            else f"The estimate is as much as {gap:.2f} off the exact answer."
        )
    if details.doubts(run):
        return " ".join([*details.doubts(run), *sentences]), "error"
    if verdicts.misses(run, event, truth):
        return " ".join([*sentences, verdicts.missed_band("its band", over_time)]), "note"
    return " ".join(sentences), "good" if max(widest, gap) < _FAR_OFF else "note"


def _latest(run: Simulation, event: Event, reach: float) -> str:
    estimate, low, high = (table[event].iloc[-1] for table in (run.estimates, run.low, run.high))
    start = f"{'In the last slice, ' if len(run.ess) > 1 else ''}P({' = '.join(event)}) is"
    if reach >= _FAR_OFF:  # so wide a band is often lopsided
        return f"{start} anywhere from {low:.2f} to {high:.2f}."
    digits = 2 if reach >= 0.01 else 3
    return f"{start} {estimate:.{digits}f} ± {_rounded_up(reach, digits)}."


def _worth(run: Simulation, trials: int) -> str:
    effective = round(run.ess.min())
    if effective == trials:
        return "Every trial counts in full."
    worth = f"{'at least ' if len(run.ess) > 1 else ''}{effective:,}"
    return (
        f"The {trials:,} weighted trials are worth {worth} equal ones: the effective sample size."
    )


def _rounded_up(number: float, digits: int = 2) -> str:
    return f"{max(1, ceil(10**digits * number)) / 10**digits:.{digits}f}"


def _show_saving(work: Workspace, setup: Setup, result: Comparison) -> str | None:
    """Returns a variable whose draws vary from trial to trial, if there is one."""
    without, scheduled = result.runs.values()
    fewer, more = scheduled.draws.sum(), without.draws.sum()
    draws = f"{fewer:,.1f}".removesuffix(".0")
    said = (
        f"{_SCHEDULE} With {_observations(setup)}, a trial takes {draws} draws in place of "
        f"{more:,.0f}: {verdicts.saving(fewer, more)}. {verdicts.agreement(result)}"
    )
    small = fewer > _SMALL_SAVING * more
    saved = (without.draws - scheduled.draws)[scheduled.draws > 0]
    varying = list(saved[saved > 0].sort_values(ascending=False, kind="stable").index)
    varying = varying if setup.evidence.slices > 1 else []
    points_on = small and work.sample != PLANT
    with _beside(f"{said} {_COST}" if small else said, room=points_on or len(varying) > 1):
        if points_on:
            plant_button(work)
        return _pick_counted(work, varying) if varying else None


def _beside(text: str, kind: str = "", *, room: bool) -> AbstractContextManager[object]:
    """Says the text, perhaps with room for a control, which a phone puts beneath it."""
    if not room:
        say(text, kind)
        return nullcontext()
    left, right = st.columns([83, 17], vertical_alignment="center")
    with left:
        say(text, kind)
    return right


def _observations(setup: Setup) -> str:
    count = len(setup.evidence.observations())
    return words.count(count, "observation") if count else "no observations"


def _pick_counted(work: Workspace, names: Sequence[str]) -> str:
    if len(names) == 1:
        return names[0]
    looks = {"format_func": "Draws of {}".format, "label_visibility": "collapsed"}
    return setting(work, _COUNTED, st.selectbox, "Draws of", names[0], options=names, **looks)


def _why_none_is_skipped(setup: Setup, run: Simulation) -> str:
    draws = words.count(round(run.draws.sum()), "draw")
    start = f"With {_observations(setup)}, a trial takes {draws}, and none can be skipped."
    if len(setup.interest) > 1:
        return f"{start} What is of interest is always drawn, so choose fewer variables above."
    return (
        f"{start} That would take a variable, not of interest, that the trees split on only in "
        "some of their branches, as F is in the paper's example."
    )

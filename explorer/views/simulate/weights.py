"""Weights: how each method keeps its trials useful, in a whole run and in a few trials as dots."""

from collections.abc import Collection, Mapping

import streamlit as st

from engine import words
from engine.simulation import details
from engine.simulation.savings.experiments import METHODS, Setup, Tracking
from engine.simulation.simulate import Simulation
from engine.simulation.trust.diagnostics import collapse_level
from explorer.controls import sampling_stepper
from explorer.controls.plots import show_charts
from explorer.controls.widgets import say, say_briefly
from explorer.drawing import estimate_charts
from explorer.drawing.estimate_charts import Event
from explorer.views.simulate import verdicts
from explorer.workspace import Workspace

_HEIGHT = 205  # of each chart
_HANDFUL = 10  # an effective sample size under which the weights have collapsed however briefly
_BRIEF = 0.1  # of the slices
_TIE = 1.15  # closer than this, another seed may well swap two methods


def render(work: Workspace, setup: Setup, result: Tracking) -> None:
    runs, notes, truth = result.comparison
    name = work.variable if work.variable in setup.interest else setup.interest[0]
    event, over_time = (name, work.network.values(name)[0]), setup.evidence.slices > 1
    say(verdict(setup, result, event), "note")
    say_briefly(notes)
    left, right = st.columns([36, 64])
    with left:
        show_charts([estimate_charts.effective_sizes(runs)], _HEIGHT)
        if over_time and truth is not None:
            show_charts([estimate_charts.error_over_time(result.error_by_slice)], _HEIGHT)
        else:
            show_charts([estimate_charts.by_method(runs, event, truth)], _HEIGHT)
    with right:
        sampling_stepper.show_swarm(work, setup.evidence, setup.interest, setup.settings.seed)


def verdict(setup: Setup, result: Tracking, event: Event) -> str:
    runs, _, truth = result.comparison
    over_time = setup.evidence.slices > 1
    if setup.evidence.observations():
        least = ", ".join(f"{name} {run.ess.min():,.0f}" for name, run in runs.items())
        sentences = [
            _best(result, over_time),
            *_troubles(setup, runs),
            "The effective sample size is how many equally weighted trials would be as good"
            f"{'. At its lowest' if over_time else ''}: {least}.",
        ]
    else:
        sentences = [
            "Nothing is observed, so every trial has the same weight, and the methods agree. "
            "Add some observations above to tell them apart."
        ]
    missed = [
        name
        for name, run in runs.items()
        if not details.doubts(run) and verdicts.misses(run, event, truth)
    ]
    if missed and not over_time:  # only then are the bands drawn
        whose = (
            "every band" if len(missed) == len(runs) else f"the band of {_methods(missed, runs)}"
        )
        sentences.append(verdicts.missed_band(whose, over_time))
    if truth is None:
        sentences.append(verdicts.NO_EXACT_ANSWER)
    return " ".join(sentences)


def _troubles(setup: Setup, runs: Mapping[str, Simulation]) -> list[str]:
    level = collapse_level(setup.settings.trials)
    collapsed, dipped, blind = [], [], []
    for name, run in runs.items():
        low = run.ess < level
        if low.any() and (run.ess.min() < _HANDFUL or low.mean() > _BRIEF):
            collapsed.append(name)
        elif low.any():
            dipped.append(name)
        elif details.doubts(run):
            blind.append(name)
    sayings = (
        (collapsed, "the weights collapse, so the estimate can be far off"),
        (dipped, "the effective sample size dips only briefly"),
        (blind, "a rare or slowly changing value may be misjudged"),
    )
    return [f"Under {_methods(names, runs)}, {what}." for names, what in sayings if names]


def _best(result: Tracking, over_time: bool) -> str:
    """By the error over the slices. That of a single slice is mostly luck."""
    runs, _, truth = result.comparison
    sound = [name for name, run in runs.items() if not details.doubts(run)]
    if not sound:
        return "No method can be trusted here: use more trials."
    if over_time and truth is not None:
        errors = result.error_by_slice.mean()
        costs, prize = {name: errors[name] for name in sound}, "the lowest error"
        shown = {name: f"{name} ({errors[name]:.2g})" for name in sound}
    else:
        costs = {name: 1 / runs[name].ess.min() for name in sound}
        prize, shown = "the largest effective sample size", {name: name for name in sound}
    ranked = sorted(sound, key=costs.__getitem__)
    best = [shown[name] for name in ranked if costs[name] <= _TIE * costs[ranked[0]]]
    if len(best) == 1:
        return f"{best[0].capitalize()} has {prize}."
    if len(best) == len(runs):
        return f"The methods tie for {prize}."
    return f"A tie for {prize}: {', '.join(best)}."


def _methods(names: list[str], shown: Collection[str]) -> str:
    """Beside the method that uses both remedies, one that uses only one is said to be alone."""
    both_shown = len(shown) == len(METHODS)
    return words.listing(
        f"{name} alone" if both_shown and sum(METHODS[name].values()) == 1 else name
        for name in names
    )

"""Simulate: the settings, and one view of a run with them."""

from collections.abc import Callable
from functools import partial
from typing import TypeVar

import streamlit as st

from engine import limits
from engine.evidence import read_evidence
from engine.evidence.reading import DEFAULT_SLICES
from engine.simulation.samplers import compiled
from engine.simulation.savings import experiments
from engine.simulation.savings.experiments import Setup
from engine.simulation.settings import Settings
from engine.simulation.simulate import Progress
from explorer.controls.evidence_bar import observations_bar
from explorer.controls.files import top_row
from explorer.controls.interest import chosen_interest, interest_setting
from explorer.controls.numbers import MOST_TRIALS, number_setting, show_command, too_large
from explorer.controls.stopping import stoppable
from explorer.controls.widgets import row, setting, subview
from explorer.views.simulate import draws, one_trial, paper, race, weights
from explorer.views.simulate.detours import PAPER, RACE, detour_buttons
from explorer.views.simulate.modes import modes_menu
from explorer.workspace import Workspace, shared
from explorer.workspace.slots import Slot

_RESAMPLE, _SLICES, _TRIALS = Slot[bool](), Slot[int](), Slot[int]()
T = TypeVar("T")
_UNASKED_DRAWS = 10_000_000  # up to this much is run without waiting for the Run button
_DRAWS, _ONE_TRIAL, _WEIGHTS = _TABS = "Draws", "One trial", "Weights"
# The tab that each other link opens.
_TAB_OF = dict.fromkeys((RACE, PAPER, "savings"), "draws")
_TAB_OF |= dict.fromkeys(("many-trials", "on-track"), "weights")
_METHOD = (
    "In likelihood weighting, a trial draws the hidden variables, and is weighted by how likely "
    "it makes the observations."
)
_INTEGRATE_HELP = (
    "Reverses the arcs into each observed variable first, so that values are drawn knowing what "
    "was observed. Otherwise they are drawn blind, and most trials get little weight."
)
_RESAMPLE_HELP = (
    "Between slices, replaces trials of little weight by copies of heavy ones, which makes the "
    "run a particle filter. Otherwise a few trials soon hold all the weight."
)
_SEED_HELP = "Picks the random numbers: the same seed repeats a run, and another gives a fresh one."
_DYNAMIC_ONLY = ("Resample", "Slices")
# The settings that would change nothing in a view, and so are not shown there.
_IGNORED = {
    _ONE_TRIAL: ("Resample", "Trials"),
    _WEIGHTS: ("Integrate evidence", "Resample"),
    RACE: ("Slices", "Trials"),
    PAPER: ("Of interest", "Integrate evidence", "Resample", "Slices", "Trials"),
}


def render(work: Workspace) -> None:
    dynamic, linked = work.network.dynamic, work.view
    above, beside_views = st.container(), row()
    work.view = _TAB_OF.get(linked, linked)
    with beside_views:
        view = subview(work, _TABS)
    if linked in (RACE, PAPER):  # they lie within Draws, and keep their own address
        view = work.view = linked

    def asks(label: str) -> bool:
        return label not in _IGNORED.get(view, ()) and (dynamic or label not in _DYNAMIC_ONLY)

    def switch(slot: Slot[bool], label: str, tip: str) -> bool:
        return asks(label) and setting(work, slot, st.toggle, label, True, help=tip)

    with above, top_row(work):
        interest = tuple(interest_setting(work)) if asks("Of interest") else ()
        integrate = switch(shared.INTEGRATE, "Integrate evidence", _INTEGRATE_HELP)
        resample = switch(_RESAMPLE, "Resample", _RESAMPLE_HELP)
    slices, trials = (_all_slices(work), 1000) if dynamic else (1, 10_000)
    with beside_views:
        if asks("Slices"):
            slices = number_setting(
                work, _SLICES, "Slices", slices, least=1, most=limits.MAX_SLICES, step=10
            )
        if asks("Trials"):
            trials = number_setting(
                work, _TRIALS, "Trials", trials, least=1, most=MOST_TRIALS, step=1000
            )
        seed = number_setting(
            work, shared.SEED, "Seed", 0, least=0, most=2**31, step=1, tip=_SEED_HELP
        )
        if view == _ONE_TRIAL:
            one_trial.controls(work)
        elif view != _WEIGHTS:
            detour_buttons(work)
    if view == PAPER:
        paper.render(work, seed)
    else:
        observations_bar(work, linked, _METHOD)
        evidence = work.remember(
            ("evidence to simulate", work.observations_id, slices),
            lambda: read_evidence(work.network, work.observations, slices),
        )
        settings = Settings(
            trials=trials, seed=seed, integrate=integrate, resample=resample, per_trial=False
        )
        setup = Setup(evidence, interest, settings)
        if view == _DRAWS:
            with beside_views:
                modes_menu(work, setup)
        _show(work, view, setup)
    compiled.load_in_background()  # last, so that nothing on the page waits for it


def _all_slices(work: Workspace) -> int:
    """Enough for every observation."""
    observed = int(work.observations.index.max()) + 1 if len(work.observations) else 0
    return min(max(observed, work.network.horizon or DEFAULT_SLICES), limits.MAX_SLICES)


def _show(work: Workspace, view: str, setup: Setup) -> None:
    slices, settings = setup.evidence.slices, setup.settings
    key = view, work.observations_id, setup.interest, slices, settings
    size = len(work.network.variables) * slices * max(settings.trials, 1000)

    def run(experiment: Callable[[Setup, Progress], T]) -> T | None:
        large = size > _UNASKED_DRAWS
        return stoppable(work, key, partial(experiment, setup), large=large, shared=True)

    if view == _ONE_TRIAL:
        one_trial.render(work, setup)
    elif view == RACE:
        race.render(work, setup)
    elif too_large(settings.trials, slices):
        show_command(work, work.network, settings.trials, slices, _arguments(work, setup))
    elif view == _DRAWS and (scheduled := run(experiments.compare_scheduling)):
        draws.render(work, setup, scheduled)
    elif view == _WEIGHTS and (tracking := run(experiments.compare_methods)):
        weights.render(work, setup, tracking)


def _arguments(work: Workspace, setup: Setup) -> list[str]:
    """Of the command that makes the same run."""
    settings = setup.settings
    found = ["simulate", "--seed", str(settings.seed)]
    found += ["--slices", str(setup.evidence.slices)] if work.network.dynamic else []
    found += ["--interest", ",".join(setup.interest)] if chosen_interest(work) else []
    found += [] if settings.integrate else ["--no-integrate"]
    return found + (["--resample"] if settings.resample else [])

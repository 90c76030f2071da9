"""Methods: what each of the paper's ideas buys on the clock. Its weights and race explain why."""

from collections.abc import Hashable
from functools import partial
from importlib.resources import files

import streamlit as st

from engine import words
from engine.errors import TsarError
from engine.network import Network
from engine.notes import kind_of
from engine.simulation.savings.comparison import SECONDS, Comparison, compared
from engine.simulation.savings.task import Task, task_for
from engine.simulation.savings.verdict import exact_is_as_quick
from explorer.controls import sampling
from explorer.controls.evidence import observed_variables, sensors_setting
from explorer.controls.frame import Frame
from explorer.controls.graph import show_network
from explorer.controls.interest import chosen_interest
from explorer.controls.plots import show_charts
from explorer.controls.stopping import stoppable
from explorer.controls.widgets import bound, row, say
from explorer.drawing import method_charts
from explorer.views.simulate import race, runs, weights
from explorer.wording import method_words
from explorer.wording.options import for_app
from explorer.workspace import Workspace, linked, shared

TIMES, WEIGHTS = "methods", "weights"  # as links name them
_PICTURES = {TIMES: "Error and time", WEIGHTS: "Weights", race.VIEW: "Race"}
_STYLE = (files("explorer.views.simulate") / "methods.css").read_text("utf-8")
_UNASKED_VALUES = 20_000  # in one trial. A longer comparison waits for its button
_TERMS = {
    "Likelihood weighting": "Each trial is drawn blind to the observations, and then weighted by "
    "how likely it makes them.",
    "Plain particle filter": "Likelihood weighting with resampling: between slices, light trials "
    "are replaced by copies of heavy ones. It uses neither of the paper's two ideas.",
    "Evidence integration": "The paper's first idea. It reverses the arcs into the observed "
    "variables, so that values are drawn knowing what was observed.",
    "Schedule": "The paper's second idea. It skips each draw that no tree will read, which changes "
    "the time and no estimate.",
    "Error": "The root mean square distance from the true probabilities, over slices and values.",
    "Planning": "The work done once, before any trial. It is not on the clock.",
}


def has_view(view: str) -> bool:
    return view.partition("-")[0] in _PICTURES


def render(work: Workspace, frame: Frame, interest: tuple[str, ...]) -> None:
    picture = work.view.partition("-")[0]
    st.html(f"<style>{_STYLE}</style>")
    with frame.controls:
        bound(
            st.segmented_control,
            "Picture",
            picture,
            lambda view: setattr(work, "view", view),
            options=list(_PICTURES),
            format_func=_PICTURES.__getitem__,
            required=True,
            label_visibility="collapsed",
        )
    for term, meaning in _TERMS.items():
        frame.explain(term, meaning)
    sensors = _ask_what_is_seen(work)
    wanted = interest if chosen_interest(work) else None

    def task_of(slices: int | None, seed: int) -> tuple[Hashable, Task]:
        key = work.observations_id, wanted, sensors, slices, seed
        make = partial(task_for, interest=wanted, sensors=sensors, slices=slices, seed=seed)
        return key, work.share(("task", key), lambda: make(work.network, work.observations))

    with frame.settings() as menu:
        seed = sampling.seed_setting(menu)
        try:
            usual = task_of(None, seed)[1].sets[0].slices
        except TsarError as error:
            if error.problems[0].kind != "no sensors":
                raise
            usual = 0
        slices = sampling.slices_setting(work, menu, usual) if usual else 0
        trials = runs.trials_setting(work, menu) if picture == WEIGHTS else 0
        seconds = SECONDS
        if picture == TIMES:
            seconds = menu.number(
                linked.SECONDS, "Seconds", int(SECONDS), least=1, most=linked.MOST_SECONDS
            )
    if not usual:
        frame.answer(
            "Which variables are seen? The methods differ in how they use observations, and this "
            "network has no sensors. Choose some below, and their values are drawn for you.",
            "note",
        )
        show_network(work, work.network, "what-is-seen")
        return
    key, task = task_of(None if slices == usual else slices, seed)
    large = slices * len(work.network.variables) > _UNASKED_VALUES
    if picture == WEIGHTS:
        weights.render(work, frame, task, trials, seed)
    elif picture == race.VIEW:
        race.render(work, frame, task, key, seed, large)
    else:
        _compare(work, frame, task, key, seed, float(seconds), large)


def _ask_what_is_seen(work: Workspace) -> tuple[str, ...] | None:
    """None where the observations or the network's sensors say so already."""
    network = work.network
    if work.observations.count().sum() or set(network.sensors) - set(network.decisions):
        return None
    with row(wrap=False):
        seen = sensors_setting(
            work,
            label_visibility="collapsed",
            placeholder="Choose the variables that are seen",
            format_func="Seen: {}".format,
        )
        if not seen and (ends := _without_children(network)):
            label = f"Use the {words.count(len(ends), 'variable')} with no children"
            tried = shared.TriedSensors(ends, observed_variables(work))
            st.button(label, type="primary", on_click=shared.SENSORS.set, args=(work, tried))
    return tuple(seen)


def _without_children(network: Network) -> list[str]:
    """They are effects and no causes, as sensors usually are."""
    causes = {network.base(parent) for parent, _ in network.arcs()} | set(network.decisions)
    return [name for name in network.variables if name not in causes and network.parents(name)]


def _compare(
    work: Workspace, frame: Frame, task: Task, key: Hashable, seed: int, seconds: float, large: bool
) -> None:
    key = "comparison", key, seconds
    if not work.remembers(key):
        frame.answer(f"Timing every method on this network takes about {seconds:.0f} seconds.")
    measure = partial(compared, task, seed, seconds=seconds)
    found = stoppable(work, key, measure, label="Compare", large=large, shared=True)
    if found is None:
        return
    frame.answer(found.verdict, "good" if _is_clear(found) else "note")
    drawn = [note for note in found.notes if kind_of(note) == "drawn observations"]
    frame.notes([for_app(note) for note in found.notes if note not in drawn])
    show_charts([method_charts.error_against_time(found)], "fill")
    for note in drawn:
        say(note, "quiet")
    with frame.side(470):
        for heading, text in method_words.two_ideas(found):
            with st.container(gap=None):
                say(heading, "heading")
                say(text)
        st.html(method_charts.method_table(found))


def _is_clear(found: Comparison) -> bool:
    best = found.methods[found.best]
    caveat = best.failed or best.flattered or exact_is_as_quick(found.methods, best)
    return (best.low or 0) > 1 and not caveat

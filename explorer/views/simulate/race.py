"""The race of two methods to the same error.

The server runs one race at a time, and visitors who ask for the same one at about the same moment
share it: the first sees it as it is run, and the others see it played back.
"""

import time
from collections.abc import Callable, Hashable, Iterator
from functools import partial
from threading import Lock
from typing import NamedTuple

import streamlit as st

from engine.arguments import Progress
from engine.simulation.savings import error_race
from engine.simulation.savings.error_race import ErrorRace
from engine.simulation.savings.methods import baseline_name, method_names, title
from engine.simulation.savings.task import Task, drawn_note
from explorer.controls.frame import Frame
from explorer.controls.plots import show_charts
from explorer.controls.stopping import stoppable
from explorer.controls.widgets import bound, row, say
from explorer.drawing import method_charts, race_track
from explorer.wording.method_words import race_verdict
from explorer.workspace import Workspace
from explorer.workspace.slots import Slot

VIEW = "race"  # a link may add two methods, as in "race-schedule-both"
_IN_LINKS = {"integration+resampling": "both"}
_MEETING = Slot[int]()  # visitors with the same number share a race
_AGAIN = Slot[int]()  # how often it has been rerun, each time with fresh random numbers
_WATCHED = Slot[float]()  # when the race that was last shown began
_ONE_AT_A_TIME = Lock()
_SECONDS_SHARED = 20
_SECONDS_PER_FRAME, _SECONDS_OF_PLAYBACK = 0.15, 3
_RUNNING = "Both methods add trials until they reach the same error. Each has its own clock."


class _Held(NamedTuple):
    race: ErrorRace
    began: float


def render(
    work: Workspace, frame: Frame, task: Task, key: Hashable, seed: int, large: bool
) -> None:
    if not st.query_params.get("view", "").startswith(VIEW):  # it is that of the view before
        _MEETING.clear(work)
        _WATCHED.clear(work)
    _MEETING.set(work, meeting := _MEETING.get(work, int(time.time() // _SECONDS_SHARED)))
    again = _AGAIN.get(work, 0)
    with row():
        pair = _choose_pair(work, task)
        st.button("Race again", type="primary", on_click=_AGAIN.set, args=(work, again + 1))
    frame.explain(
        "Race",
        "A bar shows how much of the way to the error a method has come. Each clock counts that "
        "method's own processor time. Visitors who start the same race together share it.",
    )
    track, key = st.empty(), ("race", key, pair, meeting, again)
    watched_live = False

    def show(race: ErrorRace, clock: float) -> None:
        track.html(race_track.lanes(race, clock))

    def show_live(race: ErrorRace) -> None:
        nonlocal watched_live
        watched_live = True
        show(race, race_track.known_until(race))

    if not work.remembers(key):
        frame.answer(_RUNNING)
    laps = partial(error_race.race, task, *pair, seed + again)
    held = stoppable(
        work, key, partial(_run, laps, show_live), label="Start the race", large=large, shared=True
    )
    if held is None:
        return
    if _WATCHED.get(work) != held.began and not watched_live:
        frame.answer(f"This plays back a race that this server has just run. {_RUNNING}")
        _play(held.race, show)
    _WATCHED.set(work, held.began)
    show(held.race, race_track.known_until(held.race))
    frame.answer(race_verdict(held.race), "note")
    if held.race.reference == "sampled":
        frame.notes(["Exact inference would take too long, so a much larger run stands in for it."])
    show_charts([method_charts.race_errors(held.race)], "fill")
    if task.drawn:
        say(drawn_note(1, task.sets[0]), "quiet")


def _choose_pair(work: Workspace, task: Task) -> tuple[str, str]:
    """By default, the paper's whole method and the method that uses none of it."""
    evidence = task.sets[0]
    names = {_IN_LINKS.get(name, name): name for name in method_names(evidence)}
    pair = work.view.split("-")[1:]
    if len(set(pair)) != 2 or len(pair) != 2 or not set(pair) <= set(names):
        pair, work.view = ["schedule", baseline_name(evidence)], VIEW

    def choose(side: int, name: str) -> None:
        chosen = pair[::-1] if name in pair and name != pair[side] else list(pair)
        chosen[side] = name
        work.view = "-".join([VIEW, *chosen])

    for side, label in enumerate(("One method", "The other method")):
        if side:
            st.caption("against", width="content")
        bound(
            st.selectbox,
            label,
            pair[side],
            partial(choose, side),
            options=list(names),
            format_func=lambda name: title(names[name], evidence),
            label_visibility="collapsed",
            width=340,
        )
    return names[pair[0]], names[pair[1]]


def _run(
    laps: Callable[[Progress], Iterator[ErrorRace]],
    show: Callable[[ErrorRace], None],
    progress: Progress,
) -> _Held:
    while not _ONE_AT_A_TIME.acquire(timeout=_SECONDS_PER_FRAME):
        progress(0)
    try:
        began, due = time.time(), 0.0
        for race in laps(progress):
            if time.monotonic() > due:
                show(race)
                due = time.monotonic() + _SECONDS_PER_FRAME
        return _Held(race, began)
    finally:
        _ONE_AT_A_TIME.release()


def _play(race: ErrorRace, show: Callable[[ErrorRace, float], None]) -> None:
    """It goes by the wall's clock, so a busy server only drops frames."""
    end, began = race_track.known_until(race), time.monotonic()
    while (now := end * (time.monotonic() - began) / _SECONDS_OF_PLAYBACK) < end:
        show(race, now)
        time.sleep(_SECONDS_PER_FRAME)

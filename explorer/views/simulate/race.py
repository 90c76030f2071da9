"""The race: the same trials without the schedule and with it, on the clock.

The server runs one race at a time, and visitors who ask for the same one at about the same moment
share it: the first sees it as it is run, and the others see it played back.
"""

import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from threading import Lock

import streamlit as st

from engine.arguments import Progress
from engine.simulation.plan import prepare
from engine.simulation.savings.experiments import Setup
from engine.simulation.savings.race import fastest_runners, lap_count, laps
from explorer.controls.plots import show_charts
from explorer.controls.stopping import stoppable
from explorer.controls.widgets import row, say
from explorer.drawing import race_track
from explorer.drawing.race_track import Race
from explorer.views.simulate import race_words
from explorer.views.simulate.detours import PLANT, RACE, plant_button
from explorer.workspace import Workspace
from explorer.workspace.slots import Slot

_MEETING = Slot[int]()  # visitors with the same number share a race
_WATCHED = Slot[tuple[float, bool]]()  # when the race that was shown began, and if it was live
_ONE_AT_A_TIME = Lock()
_SECONDS_SHARED = 20
_SECONDS_PER_FRAME, _SECONDS_OF_PLAYBACK = 0.2, 4


def render(work: Workspace, setup: Setup) -> None:
    first = sorted(setup.interest, key=lambda name: name != work.variable)
    setup = Setup(setup.evidence, tuple(first), setup.settings).shortened()
    if st.query_params.get("view") != RACE:  # the address is still that of the view before
        _MEETING.clear(work)
        _WATCHED.clear(work)
    _MEETING.set(work, meeting := _MEETING.get(work, _meeting_now()))
    key = "race", work.observations_id, setup.interest, setup.settings, meeting
    headline = st.empty()
    say(race_words.TERMS)
    track = st.empty()
    live_until: list[float] = []

    def tell(text: str, kind: str = "note") -> None:
        with headline:
            say(text, kind)

    def show(race: Race, clock: float) -> None:
        track.html(race_track.lanes(race, clock))

    def show_live(race: Race) -> None:
        if not live_until:
            tell(race_words.RUNNING)
        live_until[:] = [min(race.totals)]  # both sides' laps are known up to here
        show(race, live_until[0])

    if not work.remembers(key):
        tell(race_words.WARMING_UP)
        track.html(race_track.empty_lanes())
    race = stoppable(work, key, partial(_run, setup, show_live), label="Race", shared=True)
    if race is None:
        tell("The race was stopped before its end.")
        return
    began, live = _WATCHED.get(work, (0.0, False))
    if began != race.began:
        live = bool(live_until)
        tell(race_words.RUNNING if live else race_words.played_back(race))
        _play(race, sum(live_until), show)
        _WATCHED.set(work, (race.began, live))
    show(race, max(race.totals))
    tell(*race_words.verdict(race))
    with row():
        again = max(_meeting_now(), meeting + 1)
        st.button("Race again", type="primary", on_click=_MEETING.set, args=(work, again))
        if not race_words.schedule_wins(race) and work.sample != PLANT:
            plant_button(work)
        say(race_words.rules(race, live), "quiet")
    show_charts([race_track.lap_times(race), race_track.answers(race)], 215)


def _meeting_now() -> int:
    return int(time.time() // _SECONDS_SHARED)


def _run(setup: Setup, show: Callable[[Race], None], progress: Progress) -> Race:
    while not _ONE_AT_A_TIME.acquire(timeout=_SECONDS_PER_FRAME):
        progress(0)
    try:
        runners = fastest_runners(setup, lambda: progress(0))
        count, due, planning = lap_count(runners), 0.0, _planning_seconds(setup)
        race = Race(runners, setup.settings.trials, count, [], time.time(), planning)
        for lap in laps(setup, runners, count):
            race.laps.append(lap)
            if time.monotonic() > due:
                show(race)
                progress(len(race.laps) / count)
                due = time.monotonic() + _SECONDS_PER_FRAME
        return race
    finally:
        _ONE_AT_A_TIME.release()


def _planning_seconds(setup: Setup) -> float:
    """Timed on a copy of the network, since the plan of the network itself is remembered."""
    settings = replace(setup.settings, skip="schedule")
    sampled = prepare(setup.evidence, setup.interest, settings).network
    evidence = replace(setup.evidence, network=replace(sampled))
    began = time.thread_time()
    prepare(evidence, setup.interest, replace(settings, integrate=False))
    return time.thread_time() - began


def _play(race: Race, clock: float, show: Callable[[Race, float], None]) -> None:
    """From `clock` to the end. It goes by the wall's clock, so a busy server only drops frames."""
    end, began = max(race.totals), time.monotonic()
    while (now := clock + end * (time.monotonic() - began) / _SECONDS_OF_PLAYBACK) < end:
        show(race, now)
        time.sleep(_SECONDS_PER_FRAME)

"""What evidence integration buys: more even weights and, measured when asked, a speed-up."""

import streamlit as st

from engine.errors import TsarError
from engine.evidence import Observations
from engine.reversal.integration import Integration
from engine.simulation.plan import prepare, sensors_in
from engine.simulation.savings.comparison import compared
from engine.simulation.savings.pilot import pilot
from engine.simulation.savings.task import DRAWN_SETS, Task, task_for
from engine.simulation.savings.verdict import times
from engine.simulation.settings import Settings
from explorer.controls.evidence import evidence_of
from explorer.controls.frame import Frame
from explorer.controls.stopping import stoppable
from explorer.controls.widgets import say
from explorer.wording.options import for_app
from explorer.workspace import Workspace

_WORTH_SAYING = 1.1  # a smaller gain is within the noise of so short a run
_SEED, _PILOT_SLICES = 0, 20


def show_gain(work: Workspace, frame: Frame, result: Integration) -> None:
    """Draw it last, so that the page has opened before any trial is run."""
    network, sensors = work.network, result.sensors
    whole = tuple(sorted(set(sensors) - {sensor for _, sensor in result.weighted}))
    seen = set(sensors_in(evidence_of(work))) == set(sensors)
    observations: Observations = work.observations if seen else None
    key = sensors, work.observations_id if seen else None

    def task(slices: int | None = None, sets: int = DRAWN_SETS) -> Task:
        named = None if seen else sensors
        return task_for(network, observations, sensors=named, slices=slices, seed=_SEED, sets=sets)

    def gain() -> float:
        brief = task(_PILOT_SLICES if network.dynamic and not seen else None, sets=1)
        plan = prepare(brief.sets[0], brief.interest, Settings(integrate=False, skip="structure"))
        return pilot(plan, brief.sets[0], _SEED, _PILOT_SLICES).gain_from(whole)

    say("What it buys", "heading")
    try:
        say(_in_words(work.share(("sample size gain", key, whole), gain), seen, bool(whole)))
        comparison = stoppable(
            work,
            ("integration on the clock", key),
            lambda progress: compared(task(), _SEED, progress),
            label="Time it against sampling without integration",
            large=True,
        )
    except TsarError as error:
        say(f"That cannot be measured here. {for_app(error)}", "note")
        return
    if comparison:
        say(comparison.verdict, "note")
        settled = "The timed runs integrate as Simulate does, whatever is chosen under Settings."
        frame.notes([*map(for_app, comparison.notes), settled])
        st.button("See every method", on_click=work.turn_to, args=("simulate", "methods"))


def _in_words(gain: float, seen: bool, any_whole: bool) -> str:
    if not any_whole:
        return "Every sensor still has an arc into it, so only a timed run can tell."
    source = "your observations" if seen else "observations drawn from the network"
    if gain < _WORTH_SAYING:
        return (
            f"Little: in a short run on {source}, it leaves the trials' weights as even as before."
        )
    return (
        f"The effective sample size is about {times(gain)} times that without integration, in a "
        f"short run on {source}. The speed-up can be more, or less."
    )

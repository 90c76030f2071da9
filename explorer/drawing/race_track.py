"""A race as two lanes, at one moment of its clock."""

from html import escape

from engine import words
from engine.simulation.savings.error_race import ErrorRace, Lane
from explorer.drawing.method_charts import COLOURS, label
from explorer.wording.method_words import duration


def known_until(race: ErrorRace) -> float:
    """The latest time at which it is known where both methods were."""
    running = [lane.seconds for lane in race.lanes if not lane.arrived and not lane.gave_up]
    return min(running, default=max(lane.seconds for lane in race.lanes))


def lanes(race: ErrorRace, clock: float) -> str:
    """HTML of each method after `clock` seconds of its own processor time."""
    goal = f"The finish: an error of {words.figure(race.target, 2)}"
    drawn = "".join(_lane(lane, race.target, clock, lane is race.winner) for lane in race.lanes)
    return f'<div class="race">{drawn}<p class="said quiet">{escape(goal)}</p></div>'


def _lane(lane: Lane, target: float, clock: float, wins: bool) -> str:
    errors = [point.error for point in lane.points if point.seconds <= clock]
    ended = clock >= lane.seconds
    # An error falls with the root of the time, so this is the share of the work that is done.
    share = (target / max(min(errors), target)) ** 2 if errors else 0.0
    state = f"{clock:.2f} s"
    if ended and (lane.arrived or lane.gave_up):
        how = "arrived first, in" if wins else "arrived in" if lane.arrived else "gave up after"
        state = f"{how} {duration(lane.seconds)}"
    facts = f"planned in {duration(lane.planning)}"
    facts += f"; error {words.figure(errors[-1], 2)}" if errors else ""
    facts += f" after {lane.trials:,} trials" if errors and ended else ""
    return (
        f'<div class="lane"><p><b>{escape(label(lane.title))}</b><span>{facts}</span>'
        f'<b>{state}</b></p><div><div style="width:{share:.1%};background:{COLOURS[lane.method]}">'
        "</div></div></div>"
    )

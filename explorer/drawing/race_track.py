"""A race as two lanes at one moment of its clock, and as charts once it is over."""

from collections.abc import Sequence
from html import escape
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from engine.simulation.savings.experiments import SCHEDULING
from engine.simulation.savings.race import Lap, Runner
from explorer.drawing import charts
from explorer.drawing.charts import Chart, long
from explorer.drawing.estimate_charts import Event
from explorer.drawing.picture import BLUE, ORANGE

_SIDES = tuple(SCHEDULING)
_COLOURS = ORANGE, BLUE  # as in the charts


class Race(NamedTuple):
    runners: Sequence[Runner]
    trials: int  # in a lap
    length: int  # in laps
    laps: list[Lap]  # so far
    began: float
    planning: float = 0  # the seconds that working out the schedule took

    @property
    def seconds(self) -> NDArray[np.float64]:
        """By lap and side."""
        return np.array([lap.seconds for lap in self.laps])

    @property
    def totals(self) -> list[float]:
        return [float(total) for total in self.seconds.cumsum(axis=0)[-1]]

    @property
    def column(self) -> int:
        """That of the likeliest value in the last slice, which the lanes follow."""
        return int(self.laps[0].estimates[0].to_numpy()[-1].argmax())

    @property
    def event(self) -> Event:
        name, value = self.laps[0].estimates[0].columns.to_numpy()[self.column]
        return name, value

    def answer(self, side: int, laps: int) -> NDArray[np.float64]:
        """For each slice, the mean of the estimates in that many laps."""
        column = self.column
        each = [lap.estimates[side].to_numpy()[:, column] for lap in self.laps[:laps]]
        return np.array(each).mean(axis=0)  # type: ignore[no-any-return]


def lanes(race: Race, clock: float) -> str:
    """HTML of each side after `clock` seconds of its own processor time. A bar's length is time."""
    shown, longest = [], max(race.totals) * race.length / len(race.laps)
    for side, ends in enumerate(race.seconds.cumsum(axis=0).T):
        done = int(np.searchsorted(ends, clock, side="right"))
        draws = race.trials * sum(lap.draws[side] for lap in race.laps[:done])
        facts = f"{done * race.trials:,} trials, {draws:,.0f} draws"
        if done:
            answer = race.answer(side, done)
            where = " in the last slice" if len(answer) > 1 else ""
            facts += f". P({' = '.join(race.event)}){where} is {answer[-1]:.6f}"
        time = f"finished in {ends[-1]:.2f} s" if done == race.length else f"{clock:.2f} s"
        shown.append(_lane(side, time, facts, min(clock, ends[-1]) / longest if longest else 0))
    return "".join(shown)


def empty_lanes() -> str:
    return "".join(_lane(side, "", "At the start") for side in range(len(_SIDES)))


def _lane(side: int, time: str, facts: str, share: float = 0) -> str:
    return (
        '<div class="lane" style="margin-bottom:8px;font-variant-numeric:tabular-nums">'
        '<div style="display:flex;flex-wrap:wrap;gap:0 16px;align-items:baseline">'
        f'<b style="font-size:1.2rem;min-width:11em">{_SIDES[side].capitalize()}</b>'
        f'<span style="flex:1 1 16em;overflow-wrap:anywhere">{escape(facts)}</span>'
        f'<b style="font-size:1.2rem">{time}</b></div>'
        '<div style="display:flex;height:30px;border-radius:6px;background:#8883;overflow:hidden">'
        f'<div style="width:{share:.1%};background:{_COLOURS[side]}"></div>'
        "</div></div>"
    )


def lap_times(race: Race) -> Chart:
    times = pd.DataFrame(1000 * race.seconds, range(1, race.length + 1), list(_SIDES))
    table = long(times, "lap", "sampling", "milliseconds")
    return charts.lines("The time of each lap", table, "lap", "milliseconds", "sampling")


def answers(race: Race) -> Chart:
    found = {name: race.answer(side, race.length) for side, name in enumerate(_SIDES)}
    table = long(found, "slice", "sampling", "probability")
    title = f"Each side's P({' = '.join(race.event)})"
    if len(table) == len(_SIDES):
        return charts.bars(title, table, "sampling", "probability", labels=".6f")
    chart = charts.lines(title, table, "slice", "probability", "sampling")
    chart.figure.update_traces(line_width=6, selector=0)  # or the other would hide it
    return chart

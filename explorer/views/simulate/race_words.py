"""What a race showed, and how it was kept fair."""

import time
from math import ceil

import numpy as np
from numpy.typing import ArrayLike

from engine.words import count
from explorer.drawing.race_track import Race

TERMS = (
    "A draw picks a random value for one variable. The schedule is a plan that skips each draw "
    "that nothing will need. A lap is one batch of trials. The shorter bar took less time."
)
WARMING_UP = "Warming up: each side tries its ways of sampling, to race with its quickest."
RUNNING = (
    "Both sides make the same trials, with the same random numbers. Each side's clock counts its "
    "own processor time."
)
_CLEAR = 1.05  # a smaller ratio of times is a tie
_BUSY = 0.25  # of the time, spent waiting for a processor
_MANY_SKIPPED = 0.4  # of the draws


def played_back(race: Race) -> str:
    ago = count(round(time.time() - race.began), "second")
    return f"This plays back a race that began on this server {ago} ago. {RUNNING}"


def _quartiles(numbers: ArrayLike) -> list[float]:
    return [float(number) for number in np.percentile(np.asarray(numbers), [25, 50, 75])]


def _speedups(race: Race) -> list[float]:
    return _quartiles(race.seconds[:, 0] / race.seconds[:, 1])


def schedule_wins(race: Race) -> bool:
    """Only if it is clearly quicker in three laps of four, and in all."""
    without, scheduled = race.totals
    return _speedups(race)[0] > _CLEAR and scheduled < without


def verdict(race: Race) -> tuple[str, str]:
    """The headline, and the kind of box that it is said in."""
    low, middle, high = _speedups(race)
    speed = (
        f"{middle:.2f} times as fast (from {low:.2f} to {high:.2f} in the middle half of the laps)"
    )
    wins = schedule_wins(race)
    outcome = "wins" if wins else "loses" if high < 1 else "does not clearly win"
    gap = max(lap.disagreement for lap in race.laps)
    sentences = [
        f"The schedule {outcome}: it is {speed}.",
        f"The answers differ, by up to {gap:.2g}."
        if gap
        else "The answers are the same, to the last digit.",
        _why(race, wins),
    ]
    waited = sum(lap.waited for lap in race.laps)
    share = waited / (waited + sum(race.totals))
    if share > _BUSY:
        sentences.append(
            f"Other work held the race up for {share:.0%} of the time, which is not counted but "
            "makes the times less steady."
        )
    doubts = [lap.doubts[0] for lap in race.laps if lap.doubts]
    if 2 * len(doubts) > race.length:
        warning = f"Do not rely on the answer: most laps came with a warning. {doubts[0]}"
        return " ".join([warning, *sentences]), "error"
    return " ".join(sentences), "good" if wins and not gap and share <= _BUSY else "note"


def _why(race: Race, wins: bool) -> str:
    without, scheduled = np.sum([lap.draws for lap in race.laps], axis=0)
    skipped = 1 - scheduled / without if without else 0
    if round(skipped, 2) == 0:
        return "It finds little or nothing to skip here, so both sides do much the same work."
    if wins:
        plain, quick = race.totals
        why = ", but saves less time than that, since deciding what to skip takes time too"
        return f"It skips {skipped:.0%} of the draws{why if 1 - quick / plain < skipped else ''}."
    only = "" if skipped > _MANY_SKIPPED else "only "
    return (
        f"It skips {only}{skipped:.0%} of the draws here, and checking the skip conditions in "
        "every trial takes time too."
    )


def rules(race: Race, live: bool) -> str:
    without, scheduled = np.median(race.seconds, axis=0)
    planning = f"Working out the schedule took {1000 * race.planning:,.0f} ms, once, off the clock"
    if schedule_wins(race) and without > scheduled:
        repaid = max(1, ceil(race.planning / (without - scheduled)))
        planning += f": {count(repaid, 'lap')} would repay it"
    said = [
        f"The median lap of {race.trials:,} trials took {1000 * without:,.1f} ms without the "
        f"schedule and {1000 * scheduled:,.1f} ms with it. {planning}."
    ]
    if race.runners[0].skip == "structure":
        said.append(
            "Here even the side without it leaves out any variable that cannot affect the answer, "
            "so it may make fewer draws than the Draws view counts."
        )
    if not live:
        said.append("Visitors who start the same race together share one measurement.")
    return " ".join(said)

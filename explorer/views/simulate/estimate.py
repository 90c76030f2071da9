"""The estimate with its band, and how far to trust it."""

from math import ceil

import pandas as pd

from engine.simulation.savings.experiments import Setup
from engine.simulation.simulate import Simulation
from explorer.controls.plots import show_charts
from explorer.controls.widgets import say
from explorer.drawing import estimate_charts
from explorer.drawing.estimate_charts import Event
from explorer.workspace import Workspace
from explorer.workspace.slots import Slot

NO_EXACT_ANSWER = "No exact answer is shown, as exact inference would take too long."
_SHOWN = Slot[str]()  # the last variable of interest to be picked
_FEW_VALUES = 6  # whose estimates share one chart
_FAR_OFF = 0.1
_ROUNDING = 1e-9
_MANY_MISSES = 0.1  # of the slices, which is twice what a 95% band should miss


def show(work: Workspace, setup: Setup, run: Simulation, truth: pd.DataFrame | None) -> None:
    name = next(
        n for n in (work.variable, _SHOWN.get(work), *setup.interest) if n in setup.interest
    )
    assert name is not None
    _SHOWN.set(work, name)
    if setup.evidence.slices > 1:
        chart = estimate_charts.over_time(run, name, truth)
        chart.figure.update_yaxes(title=None)  # the heading says it, and the panel is narrow
        show_charts([chart], "fill")
    else:
        shown = setup.interest if run.estimates.shape[1] <= _FEW_VALUES else [name]
        show_charts([estimate_charts.at_once(run, shown, truth)])
    say(*verdict(setup, run, name, truth))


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
    gap = 0.0
    if truth is None:
        sentences.append(NO_EXACT_ANSWER)
    else:
        gap = (estimates - truth[[name]]).abs().to_numpy().max()
        sentences.append(
            f"The estimate is {'always ' if over_time else ''}within {_rounded_up(gap)} of the "
            "exact answer."
            if gap < _FAR_OFF
            else f"The estimate is as much as {gap:.2f} off the exact answer."
        )
    if run.doubts:  # which the page's answer spells out
        return " ".join(["Do not rely on it.", *sentences]), "note"
    sentences.append("Use more trials." if widest >= _FAR_OFF else _worth(run, setup))
    if misses(run, event, truth):
        return " ".join([*sentences, missed_band("its band", over_time)]), "note"
    if max(widest, gap) >= _FAR_OFF:
        return " ".join(sentences), "note"
    return " ".join(sentences), "" if truth is None else "good"  # green means checked and right


def misses(run: Simulation, event: Event, truth: pd.DataFrame | None) -> bool:
    """Whether the exact answer lies outside the band often enough to catch the eye."""
    if truth is None:
        return False
    inside = truth[event].between(run.low[event] - _ROUNDING, run.high[event] + _ROUNDING)
    return bool((~inside).mean() > _MANY_MISSES)


def missed_band(band: str, over_time: bool) -> str:
    where = " in over a tenth of the slices" if over_time else ""
    return (
        f"The exact answer lies outside {band}{where}. A 95% band misses one time in twenty: "
        "try another seed."
    )


def _latest(run: Simulation, event: Event, reach: float) -> str:
    estimate, low, high = (table[event].iloc[-1] for table in (run.estimates, run.low, run.high))
    start = f"{'In the last slice, ' if len(run.ess) > 1 else ''}P({' = '.join(event)}) is"
    if reach >= _FAR_OFF:  # so wide a band is often lopsided
        return f"{start} anywhere from {low:.2f} to {high:.2f}."
    digits = 2 if reach >= 0.01 else 3
    return f"{start} {estimate:.{digits}f} ± {_rounded_up(reach, digits)}."


def _worth(run: Simulation, setup: Setup) -> str:
    effective, trials = round(run.ess.min()), setup.settings.trials
    if effective == trials:
        return "Every trial counts in full."
    least = "at least " if len(run.ess) > 1 else ""
    return f"The effective sample size is {least}{effective:,} of {trials:,}."


def _rounded_up(number: float, digits: int = 2) -> str:
    return f"{max(1, ceil(10**digits * number)) / 10**digits:.{digits}f}"

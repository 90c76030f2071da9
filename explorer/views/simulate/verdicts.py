"""What the views say of a comparison before they chart it."""

import pandas as pd

from engine import words
from engine.names import PRIME
from engine.simulation import details
from engine.simulation.savings.experiments import Comparison, Setup, largest_disagreement
from engine.simulation.simulate import Simulation
from explorer.drawing.estimate_charts import Event

NO_EXACT_ANSWER = "No exact answer is shown, as exact inference would take too long."
_ROUNDING = 1e-9
_MANY_MISSES = 0.1  # of the slices, which is twice what a 95% band should miss
_SENSORS_NAMED = 3


def agreement(result: Comparison) -> str:
    gap = largest_disagreement(list(result.runs.values()))
    if gap < words.ROUNDING:
        where = "either way" if len(result.runs) == 2 else "in every mode"
        return f"The estimates are the same {where}."
    return f"The estimates differ, by up to {words.figure(gap, 2)}."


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


def drawn_sensors(setup: Setup, scheduled: Simulation) -> str:
    """Why a variable that is observed has draws, or nothing if none has."""
    drawn = [name for name in setup.evidence.observed if scheduled.draws[name]]
    if not drawn:
        return ""
    network = details.sampled_network(scheduled)
    tested = {parent.removesuffix(PRIME) for parent, _ in network.arcs()}
    why = "the same schedule serves every slice"
    if tested.issuperset(drawn):
        after = ", once the evidence is integrated" if setup.settings.integrate else ""
        why = f"other variables depend on it{after}"
    counts = [f"{name} {words.count(round(scheduled.draws[name]), 'time')}" for name in drawn]
    named = words.some(counts, _SENSORS_NAMED)
    return f"A sensor with no reading is drawn too, because {why}. A trial draws {named}."


def saving(own: float, without: float) -> str:
    percent = round(100 * (1 - own / without)) if without else 0
    if percent == 0:
        return "about the same" if own != without else "the same"
    return f"{percent}% fewer" if percent > 0 else f"{-percent}% more"

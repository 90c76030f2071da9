"""Hidden values that bear on a policy's value, though the trials may have too few of them.

Such a value is rare, or was rare before the observations came to favour it, or changes so slowly
that resampling has left it few ancestors. Each is followed through the observations on its own,
by a filter with two states: with the value, and without.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from engine.evidence import Evidence
from engine.simulation.plan import Same
from engine.simulation.returns import Earnings
from engine.simulation.reward_terms import Payment
from engine.simulation.samplers.tree_arrays import Floats
from engine.simulation.trust.diagnostics import COLLAPSED_SIZE
from engine.simulation.trust.mean_field import Influences, has_rare_values, influences
from engine.simulation.trust.value_doubts import FEW_TRIALS, Suspect, ancestry_suspect

_NEVER = 1e-12  # a rough chance of 0 is no proof
_FAVOURED = 3  # times as likely as it was


def hidden_causes(
    evidence: Evidence,
    counted: range,
    paid: Sequence[Payment],
    earnings: Earnings,
    *,
    trials: int,
    integrated: bool,
) -> Iterator[Suspect]:
    """At most one rare value, and one slow one: those that could move the value most."""
    network, sensors = evidence.network, (*evidence.observed, *evidence.softly_observed)
    if not network.dynamic and (integrated or not sensors):
        return  # every value is drawn with its true chance, and bears on one slice alone
    past, few = max(counted.start, 1), FEW_TRIALS / trials
    if not sensors and not has_rare_values(Same(network), few):
        return
    found = influences(Same(network), tuple(dict.fromkeys(sensors)))
    if not found.values:
        return
    chance, scarce, before = _follow(found, evidence, past, few, integrated)
    worth, of_entering = _worth(found, evidence, counted, paid)
    of_entering[found.enters * len(counted) > few] = 0
    shifts = scarce * worth + found.enters * of_entering
    row = int(np.abs(shifts).argmax())
    name, value = found.values[row]
    event = f"{name} = {network.values(name)[value]}"
    if favoured := bool(scarce[row] > _FAVOURED * before[row]):
        text = (
            f"{event} is a rare cause that the observations favour, and few trials or none had it."
        )
    else:
        text = f"{event} is so rare that few trials or none have it, and it changes the rewards."
    down, up = sorted((0.0, float(shifts[row])))
    yield Suspect("rare cause", text, down, up, repeats_a_reward=not favoured)

    kinship = earnings.kinship
    if kinship.dropped or kinship.shared > max(few, 1 / COLLAPSED_SIZE):
        spans = worth**2 * kinship.remembered(found.memory, past)
        variances = chance * (1 - chance) * spans
        row = int((variances if variances.max() > earnings.variance else spans).argmax())
        yield from ancestry_suspect(earnings, variances[row], spans[row] / 4, found.values[row][0])


def _follow(
    found: Influences, evidence: Evidence, past: int, few: float, integrated: bool
) -> tuple[Floats, Floats, Floats]:
    """Each value's chance after the observations, and the part of it that rests on few trials.

    That part descends from the last slice in which the chance was under `few`. The third array
    holds what it was then.
    """
    favour = _favour(found, evidence, past)
    stays_out = np.log(np.maximum(1 - found.enters, _NEVER))
    steps = favour + np.log(np.maximum(found.lasts, _NEVER)) - stays_out
    growth = steps.cumsum(axis=0)
    with np.errstate(divide="ignore"):
        arriving = favour + np.log(found.enters) - stays_out
        arriving[0] = favour[0] + np.log(found.at_first / np.maximum(1 - found.at_first, _NEVER))
    odds = growth + np.logaddexp.accumulate(arriving - growth, axis=0)
    drawn = odds if integrated else odds - favour  # integration draws knowing the observations
    thin = drawn < np.log(few)
    last, columns = past - 1 - thin[::-1].argmax(axis=0), np.arange(len(found.values))
    total = np.logaddexp(0, odds[-1])
    scarce = np.exp(odds[last, columns] + growth[-1] - growth[last, columns] - total)
    before = np.exp(np.minimum(drawn[last, columns], 0))
    return np.exp(odds[-1] - total), scarce * thin.any(axis=0), before


def _favour(found: Influences, evidence: Evidence, past: int) -> Floats:
    """By slice and value, the log of the observations' likelihood with it over that without."""
    favour = np.zeros((past, len(found.values)))
    for sensor, (have, lack) in found.readings.items():
        hard = {
            t: seen.hard[sensor] for t, seen in evidence.by_slice.items() if sensor in seen.hard
        }
        ratios = np.log((have + _NEVER) / (lack + _NEVER)).T
        favour[list(hard)] += ratios[list(hard.values())]
        if sensor in evidence.softly_observed:
            for t, seen in evidence.by_slice.items():
                if sensor in seen.soft:
                    soft = np.divide(seen.soft[sensor], max(seen.soft[sensor]))
                    favour[t] += np.log((have @ soft + _NEVER) / (lack @ soft + _NEVER))
    return favour


def _worth(
    found: Influences, evidence: Evidence, counted: range, paid: Sequence[Payment]
) -> tuple[Floats, Floats]:
    """What each adds to the policy's value if it holds now, and if it enters in each slice."""
    worth, of_entering = np.zeros((2, len(found.values)))
    left = found.memory ** np.arange(len(counted))[:, None]
    gathered = left.cumsum(axis=0) - (0 if counted.start else left)
    for payment in paid:
        rows = slice(payment.slices.start - counted.start, payment.slices.stop - counted.start)
        discounts, gains = payment.discounts(evidence.network, counted), found.gains[payment.reward]
        worth += gains * (discounts @ left[rows])
        of_entering += gains * (discounts @ gathered[rows])
    return worth, of_entering

"""Whether a sampled value can be trusted, and if not, why and how far off it may be.

A standard error knows only what the trials met. So the network is searched for what they may have
missed. If something could move the value by more than its error, exact inference settles the
matter where that is cheap. Where it is not, the suspicion itself is reported.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from engine.errors import TsarError
from engine.evidence import Evidence
from engine.notes import Note, Option
from engine.simulation.estimates import NORMAL_975
from engine.simulation.payments import Payment, amount_range, exact_rewards, payments
from engine.simulation.returns import Earnings
from engine.simulation.samplers.tree_arrays import Floats
from engine.simulation.settings import Settings
from engine.simulation.simulate import Simulation
from engine.simulation.trust import diagnostics
from engine.simulation.trust.hidden_causes import hidden_causes
from engine.simulation.trust.rare_rewards import barely_reached, reached_late, unreached
from engine.simulation.trust.value_doubts import Kind, Suspect, ancestry_suspect
from engine.trees.grafting import leaves_of

EXACT_WORK = 1e8  # cells handled by the exact check: about a second at most
_WORTH_CHECKING = 0.5  # standard errors
_NO_ACCIDENT = 3  # standard errors
_ROUNDING = 1e-9
_INHERITED = 0.3  # of the variance between trials, past which their ancestors count as its cause
_NAMED = 3


@dataclass(frozen=True)
class Doubt:
    """One reason not to trust a sampled value, with where the true one may lie."""

    kind: Kind
    text: str  # as it stands in the notes
    low: float
    high: float
    exact: float | None = None  # the true value, if exact inference was used to check


def doubts_about(
    evidence: Evidence, counted: range, settings: Settings, run: Simulation
) -> tuple[Doubt, ...]:
    earnings, paid = run._earnings, payments(evidence.network, counted)
    assert earnings
    error = max(earnings.standard_error, _ROUNDING * abs(earnings.value))
    integrated = settings.integrate and not run._plan.notes
    suspects = [
        *unreached(evidence, counted, paid, earnings),
        *barely_reached(evidence.network, paid, earnings),
        *reached_late(evidence.network, counted, paid, earnings),
        *hidden_causes(
            evidence, counted, paid, earnings, trials=settings.trials, integrated=integrated
        ),
    ]
    if not any(each.kind == "ancestry" and each.likely for each in suspects):
        suspects += _inherited(earnings)
    suspects = [each for each in suspects if each.reach > _WORTH_CHECKING * error]
    span = _span(evidence, counted, paid) if suspects or run._doubts else (0.0, 0.0)
    found = [_of_weights(text, run, earnings, span) for text in run._doubts]
    if not suspects:
        return tuple(found)
    try:
        value, guilty = _tried(suspects, evidence, counted, error, earnings.value)
        return (*found, _proved(_worst(guilty), earnings, value)) if guilty else tuple(found)
    except TsarError:  # too large
        likely = [each for each in suspects if each.likely and each.reach > error]
    remedy = diagnostics.remedy(evidence, settings, resampling_helps=False)
    remedy = remedy if evidence.observations() else diagnostics.MORE_TRIALS
    return (*found, *(_suspected(each, earnings, span, remedy) for each in _worst(likely)))


def _inherited(earnings: Earnings) -> list[Suspect]:
    """Where a trial's reward is much like its family's, older kinship must count too."""
    kinship = earnings.kinship
    if not kinship.dropped or earnings.variance < _INHERITED * kinship.recent * earnings.spread:
        return []
    variance = earnings.variance * kinship.shared / kinship.recent
    return list(ancestry_suspect(earnings, variance, variance))


def _tried(
    suspects: Sequence[Suspect], evidence: Evidence, counted: range, error: float, sampled: float
) -> tuple[float, list[Suspect]]:
    """The exact value and, if it lies outside the band, the suspects that account for that."""
    exact = exact_rewards(evidence, counted, max_work=EXACT_WORK, quick=True)
    gap = exact.value - sampled
    if abs(gap) <= NORMAL_975 * error + _ROUNDING * abs(exact.value):
        return exact.value, []

    def shift(suspect: Suspect) -> float:
        if suspect.unreached is None:
            return suspect.up if gap > 0 else -suspect.down
        number = suspect.unreached.payment
        gaps = suspect.unreached.gaps(np.ravel(leaves_of(exact.paid[number].tree)))
        payment = exact.paid[number]
        discounts = payment.discounts(evidence.network, counted)
        discounts = discounts * np.isin(payment.slices, suspect.unreached.slices)
        return float(np.sign(gap) * (discounts @ exact.reach[number] @ gaps))

    if abs(gap) < _NO_ACCIDENT * error:
        suspects = [each for each in suspects if each.likely or each.kind == "rare reward"]
        suspects = [each for each in suspects if not each.is_a_guess]
    return exact.value, [each for each in suspects if shift(each) > _WORTH_CHECKING * error]


def _worst(suspects: Sequence[Suspect]) -> list[Suspect]:
    """The likely ones, if there are any. A mere rarity need not be named twice."""
    grounded = [each for each in suspects if not each.is_a_guess] or list(suspects)
    chosen = [each for each in grounded if each.likely] or grounded
    if any(each.kind == "rare reward" for each in chosen):
        chosen = [each for each in chosen if not each.repeats_a_reward]
    return sorted(chosen, key=lambda each: -each.reach)[:_NAMED]


def _proved(suspects: Sequence[Suspect], earnings: Earnings, exact: float) -> Doubt:
    gap, reasons = exact - earnings.value, " ".join(each.text for each in suspects)
    text = Note(
        f"{reasons} That could {'raise' if gap > 0 else 'lower'} the value by {_about(gap)}: "
        f"the exact value is {exact:,.6g}. To mend it, use exact inference",
        Option.EXACT,
        ", or ",
        diagnostics.MORE_TRIALS,
        ".",
    )
    low, high = sorted((exact, earnings.value))
    return Doubt(suspects[0].kind, text, low, high, exact)


def _suspected(
    suspect: Suspect, earnings: Earnings, span: tuple[float, float], remedy: str
) -> Doubt:
    value = earnings.value
    low, high = max(span[0], value + suspect.down), min(span[1], value + suspect.up)
    way = "move" if suspect.down and suspect.up else "raise" if suspect.up else "lower"
    text = Note(
        f"{suspect.text} That could {way} the value by {_about(max(value - low, high - value))}, "
        "which its standard error does not show. To find out, ",
        remedy,
        ".",
    )
    return Doubt(suspect.kind, text, low, high)


def _of_weights(text: str, run: Simulation, earnings: Earnings, span: tuple[float, float]) -> Doubt:
    """As if the few trials that count had missed as much as they plausibly could."""
    missed, value = min(1, NORMAL_975**2 / float(run.ess.min())), earnings.value
    low, high = (value + missed * (end - value) for end in span)
    return Doubt("weights", text, low, high)


def _span(evidence: Evidence, counted: range, paid: Sequence[Payment]) -> tuple[float, float]:
    """The least and the most that the rewards could add up to."""
    ends: Floats = np.zeros(2)
    for payment in paid:
        total = payment.discounts(evidence.network, counted).sum()
        ends += total * np.array(amount_range(payment.tree))
    return float(ends[0]), float(ends[1])


def _about(number: float) -> str:
    return f"about {float(f'{abs(number):.2g}'):,.12g}"

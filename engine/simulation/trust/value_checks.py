"""Whether a sampled value can be trusted, and if not, why and how far off it may be.

A standard error knows only what the trials met. So the network is searched for what they may have
missed. If something could move the value by more than its error, exact inference settles the
matter where that is cheap. Where it is not, the suspicion itself is reported.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from engine import words
from engine.errors import TsarError
from engine.evidence import Evidence
from engine.network import Network
from engine.notes import Note, Option
from engine.simulation.estimates import NORMAL_975
from engine.simulation.returns import Earnings
from engine.simulation.reward_terms import Payment, amount_range, exact_rewards, payments
from engine.simulation.samplers.tree_arrays import Floats
from engine.simulation.settings import Settings
from engine.simulation.simulate import Simulation
from engine.simulation.trust import diagnostics
from engine.simulation.trust.hidden_causes import hidden_causes
from engine.simulation.trust.possible_values import Support
from engine.simulation.trust.value_doubts import (
    FEW_TRIALS,
    Kind,
    Suspect,
    Unreached,
    ancestry_suspect,
)
from engine.trees import Context, Split, tested, walk
from engine.trees.grafting import leaves_of

EXACT_WORK = 1e8  # cells handled by the exact check: about a second at most
_WORTH_CHECKING = 0.5  # standard errors
_NO_ACCIDENT = 3  # standard errors
_ROUNDING = 1e-9
_INHERITED = 0.3  # of the variance between trials, past which their ancestors count as its cause
_NAMED = 3
_UNSEEN = 3  # in 1 run of 20, no trial meets a chance of this many in all the trials
_FADED = 0.2  # of the first slice's weight: the spread of such a slice says little of the error
_HANDFUL, _AMONG = 2 * FEW_TRIALS, 50  # trials, and how many times as many there must be in all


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
        f"the exact value is {words.figure(exact, 6)}. To mend it, use exact inference",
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


def unreached(
    evidence: Evidence, counted: range, paid: Sequence[Payment], earnings: Earnings
) -> Iterator[Suspect]:
    """For each payment, the possible amount that lies furthest outside those that were earned."""
    network, support = evidence.network, Support(evidence.network, evidence)
    for number, payment, when in _parts(paid, earnings):
        lowest, highest, whole = earnings.earned(payment.reward, payment.slices)
        if whole:
            continue
        amounts, contexts = _leaves(payment)
        beyond = amounts - amounts.clip(lowest, highest)
        possible = {name: support.during(name, payment.slices) for name in tested(payment.tree)}
        for leaf in np.flatnonzero(beyond).tolist():
            beyond[leaf] *= all(values & possible[name] for name, values in contexts[leaf].items())
        if not beyond.any():
            continue
        leaf = int(np.abs(beyond).argmax())
        discounts, trials = payment.discounts(network, counted), earnings.effective_trials
        if _may_last(network, contexts[leaf]):
            most = discounts.sum() * min(1, _UNSEEN * max(1 / trials, earnings.kinship.shared))
        else:
            most = discounts.max() * min(1, _UNSEEN / trials)
        earned = Unreached(number, payment.slices, lowest, highest, _mean(earnings, payment))
        gaps = np.where(beyond, earned.gaps(amounts), 0)
        text = _sentence(network, payment, amounts[leaf], contexts[leaf], "no trial", when)
        likely = abs(beyond[leaf]) * most > earnings.standard_error
        down, up = min(gaps.min(), 0) * most, max(gaps.max(), 0) * most
        yield Suspect("rare reward", text, down, up, likely, unreached=earned)


def _parts(paid: Sequence[Payment], earnings: Earnings) -> Iterator[tuple[int, Payment, str]]:
    """Slice 0 has trees of its own, so what is common later may be rare there, or the reverse."""
    for number, payment in enumerate(paid):
        slices = payment.slices
        if slices.start == 0 and slices[1:] and earnings.earned(payment.reward, slices)[2]:
            yield number, payment._replace(slices=slices[:1]), " in slice 0"
            yield number, payment._replace(slices=slices[1:]), " after slice 0"
        else:
            yield number, payment, ""


def reached_late(
    network: Network, counted: range, paid: Sequence[Payment], earnings: Earnings
) -> Iterator[Suspect]:
    """An amount that the trials earned may be rare in the slices that the discount leaves large."""
    for payment in paid:
        discounts = payment.discounts(network, counted)
        lowest, highest, _ = earnings.earned(payment.reward, payment.slices)
        if lowest >= highest or discounts[-1] > _FADED * discounts[0]:
            continue
        at_first = float(earnings.by_slice[payment.reward].loc[payment.slices.start])
        furthest = max((lowest, highest), key=lambda amount: abs(amount - at_first))
        amounts, contexts = _leaves(payment)
        leaf = int(np.abs(amounts - furthest).argmin())
        when = " in the slices that count most"
        text = _sentence(network, payment, furthest, contexts[leaf], "few trials or none", when)
        shift = (
            (furthest - at_first) * discounts.sum() * min(1, _UNSEEN / earnings.effective_trials)
        )
        down, up = sorted((0.0, float(shift)))
        yield Suspect("rare reward", text, down, up, likely=False, is_a_guess=True)


def barely_reached(
    network: Network, paid: Sequence[Payment], earnings: Earnings
) -> Iterator[Suspect]:
    """If a handful of trials make most of the error, the amount that sets them apart."""
    gaps = earnings.weights * (earnings.totals - earnings.value)
    if not paid or not earnings.standard_error:
        return
    squares = np.square(gaps / np.abs(gaps).max())
    count = squares.sum() ** 2 / np.einsum("i,i", squares, squares)
    if count > min(_HANDFUL, earnings.effective_trials / _AMONG):
        return
    upwards = bool(gaps[squares.argmax()] > 0)

    def extreme(payment: Payment) -> float:
        return earnings.earned(payment.reward, payment.slices)[upwards]

    payment = max(paid, key=lambda each: abs(extreme(each) - _mean(earnings, each)))
    amounts, contexts = _leaves(payment)
    leaf = int(np.abs(amounts - extreme(payment)).argmin())
    text = _sentence(network, payment, amounts[leaf], contexts[leaf], "only a few trials")
    # The far end of a Poisson count's 95% interval, in standard errors.
    reach = float(2 + 2.5 / count**0.5) * earnings.standard_error
    down, up = (0, reach) if upwards else (-reach, 0)
    yield Suspect("rare reward", text, down, up, likely=count < FEW_TRIALS)


def _leaves(payment: Payment) -> tuple[Floats, list[Context]]:
    found = [
        (node, context) for _, node, context in walk(payment.tree) if not isinstance(node, Split)
    ]
    return np.array([leaf[0] for leaf, _ in found], float), [context for _, context in found]


def _mean(earnings: Earnings, payment: Payment) -> float:
    column, first = earnings.by_slice[payment.reward].to_numpy(), earnings.by_slice.index[0]
    return float(column[payment.slices.start - first : payment.slices.stop - first].mean())


def _may_last(network: Network, context: Context) -> bool:
    """Whether a trial that meets the context once may be the likelier to meet it again."""
    causes = network.ancestors(map(network.base, context))
    return any(network.is_previous(parent) for name in causes for parent in network.parents(name))


def _sentence(
    network: Network, payment: Payment, amount: float, context: Context, who: str, when: str = ""
) -> str:
    case = network.describe(context)
    paid = words.figure(amount, 6)
    return f"The reward {payment.reward} is {paid} when {case}, which {who} reached{when}."

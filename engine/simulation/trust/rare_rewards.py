"""Amounts that a reward can have, though few trials or none earned them."""

from collections.abc import Iterator, Sequence

import numpy as np

from engine.evidence import Evidence
from engine.network import Network
from engine.simulation.payments import Payment
from engine.simulation.returns import Earnings
from engine.simulation.samplers.tree_arrays import Floats
from engine.simulation.trust.possible_values import Support
from engine.simulation.trust.value_doubts import FEW_TRIALS, Suspect, Unreached
from engine.trees import Context, Split, tested, walk

_UNSEEN = 3  # in 1 run of 20, no trial meets a chance of this many in all the trials
_FADED = 0.2  # of the first slice's weight: the spread of such a slice says little of the error
_HANDFUL, _AMONG = 2 * FEW_TRIALS, 50  # trials, and how many times as many there must be in all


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
    return f"The reward {payment.reward} is {amount:,.6g} when {case}, which {who} reached{when}."

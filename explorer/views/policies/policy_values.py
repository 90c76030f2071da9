"""What a policy is worth: exactly where that is quick, and otherwise by sampling. No Streamlit."""

from collections.abc import Hashable, Mapping
from dataclasses import replace
from math import hypot
from typing import NamedTuple

from engine.arguments import Progress, part_of
from engine.errors import LimitError, Problem
from engine.network import Network
from engine.policies import is_hidden, unseen_reads
from engine.rewards import by_criterion
from engine.simulation import result_details
from engine.simulation.evaluation import (
    Evaluation,
    Outlook,
    difference,
    exact_value,
    sampled_value,
)
from engine.simulation.settings import Settings
from engine.simulation.trust.value_checks import EXACT_WORK
from explorer.drawing import reward_formatting

_ROUNDING = 1e-9
_TRIALS_FOR_DRAWS = 1000


class Question(NamedTuple):
    outlook: Outlook
    settings: Settings
    key: Hashable  # of the outlook
    too_large: str = ""  # why these settings may not be sampled, if they may not

    @property
    def period(self) -> str:
        return reward_formatting.period(self.outlook)


class Worth(NamedTuple):
    network: Network  # under the policy
    result: Evaluation
    is_sampled: bool
    solved: float | None = None  # the exact value, where the solver has given it

    @property
    def value(self) -> float:
        return self.result.value if self.solved is None else self.solved

    @property
    def is_exact(self) -> bool:
        return self.solved is not None or not self.is_sampled

    @property
    def error(self) -> float:
        return 0.0 if self.is_exact else self.result.standard_error

    @property
    def doubts(self) -> tuple[str, ...]:
        return () if self.is_exact else result_details.doubts(self.result)

    @property
    def text(self) -> str:
        if self.doubts:
            low, high = (
                reward_formatting.amount(end) for end in result_details.plausible_range(self.result)
            )
            return f"in doubt: {low} to {high}"
        return reward_formatting.with_error(self.value, self.error)

    @property
    def hidden(self) -> list[str]:
        """What the policy tests that its decisions do not know."""
        reads = unseen_reads(self.network).items()
        hidden = (n for d, names in reads for n in names if is_hidden(self.network, n, d))
        return list(dict.fromkeys(hidden))


def worth(question: Question, network: Network, progress: Progress) -> Worth:
    outlook = question.outlook.under(network)
    try:
        return Worth(network, exact_value(outlook, max_work=EXACT_WORK, progress=progress), False)
    except LimitError:
        if question.too_large:
            raise LimitError(
                Problem(question.too_large, "Ask for fewer, or use `tsar evaluate`.")
            ) from None
        return Worth(network, sampled_value(outlook, question.settings, progress=progress), True)


def worth_by_criterion(
    question: Question, network: Network, progress: Progress
) -> dict[str, Worth]:
    parts = by_criterion(network)
    return {
        criterion: worth(question, part, part_of(progress, done, len(parts)))
        for done, (criterion, part) in enumerate(parts.items())
    }


def share_of_draws(question: Question, network: Network, progress: Progress) -> float:
    """Of all the values in a trial, the share that the rewards come to need."""
    plain = replace(question.settings, trials=_TRIALS_FOR_DRAWS, integrate=False)
    outlook = question.outlook.under(network)
    lazy, every = (
        sampled_value(outlook, replace(plain, skip=skip), progress=part_of(progress, done, 2)).draws
        for done, skip in enumerate(("lazy", "none"))
    )
    return float(lazy.sum() / (every.sum() or 1))


def lead(one: Worth, other: Worth) -> tuple[float, float]:
    """`one` less `other`, and its standard error. Sampled policies share their luck."""
    if not one.is_exact and not other.is_exact:
        return difference(one.result, other.result)
    return gap(one.value, other.value), hypot(one.error, other.error)


def gap(one: float, other: float) -> float:
    """Their difference, which is 0 if it is only rounding."""
    return 0.0 if abs(one - other) <= _ROUNDING * max(abs(one), abs(other), 1e-3) else one - other


def ranked(found: Mapping[str, Worth]) -> list[str]:
    """Best first, with those that test something hidden last. Equals keep their order."""
    return sorted(found, key=lambda n: (bool(found[n].hidden), -float(f"{found[n].value:.10g}")))


def contenders(found: Mapping[str, Worth]) -> list[str]:
    """Best first: those that someone could follow, or all if there is none."""
    order = ranked(found)
    return [name for name in order if not found[name].hidden] or order

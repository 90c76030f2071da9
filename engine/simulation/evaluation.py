"""The value of a policy: its expected discounted reward some slices ahead (section 4)."""

from collections.abc import Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, field, replace
from functools import partial
from math import inf, nan
from os import PathLike
from typing import NamedTuple

import numpy as np
import pandas as pd

from engine import words
from engine.arguments import instance, part_of, progress_function, switch
from engine.display import Charted
from engine.errors import Problem, TsarError
from engine.evidence import Evidence, Observations, read_evidence
from engine.network import Network
from engine.notes import Note, Option
from engine.policies import blind_spots, with_policy
from engine.rewards import by_criterion, lacks_rates, require_rates, with_rates
from engine.simulation.draw_parts import DrawParts, total
from engine.simulation.returns import Earnings
from engine.simulation.reward_terms import exact_rewards
from engine.simulation.settings import Settings
from engine.simulation.simulate import Progress, run
from engine.simulation.trust.value_checks import Doubt, doubts_about
from engine.trees import Tree
from engine.unreported import as_reported, read_too_soon


@dataclass(frozen=True, eq=False)
class Evaluation(Charted):
    value: float  # NaN if the rewards have criteria with no rates between them
    standard_error: float  # 0 if the value is exact
    by_reward: pd.DataFrame  # each reward's expected amount in each slice, before discounting
    draws: "pd.Series[float]"  # mean draws per trial, per variable
    notes: tuple[str, ...]
    _earnings: Earnings | None = field(default=None, repr=False)
    _estimates: pd.DataFrame | None = field(default=None, repr=False)
    doubts: tuple[Doubt, ...] = field(default=(), repr=False)  # reasons not to trust the value
    _settings: Settings | None = field(default=None, repr=False)  # with what `auto` chose
    _parts: Mapping[str, DrawParts] = field(default_factory=dict, repr=False)
    by_criterion: Mapping[str, "Evaluation"] = field(default_factory=dict)  # if `value` is NaN

    @property
    def by_slice(self) -> "pd.Series[float]":
        total = self.by_reward.sum(axis=1).rename("reward")
        return total * nan if self.by_criterion else total

    def __repr__(self) -> str:
        slices, doubted = words.count(len(self.by_reward), "slice"), "; do not trust it"
        return f"<Evaluation over {slices}: {self.in_words()}{doubted if self.doubts else ''}>"

    def in_words(self) -> str:
        if self.by_criterion:
            parts = (f"{name} {part.in_words()}" for name, part in self.by_criterion.items())
            return "; ".join(words.capped(parts, 4))
        if self._settings is None:
            return f"{words.figure(self.value, 6)}, exactly"
        error = words.figure(self.standard_error, 2)
        return f"{words.figure(self.value, 5)}, with a standard error of {error}"


class Outlook(NamedTuple):
    """What is known so far, and the slices after it whose rewards count."""

    evidence: Evidence
    counted: range

    def under(self, network: Network) -> "Outlook":
        """The same question of the network under another policy."""
        return self._replace(evidence=replace(self.evidence, network=network))

    def without_peeking(self) -> "Outlook":
        """The same question, where the policy learns nothing from a sensor before it reports."""
        network = as_reported(self.evidence.network, self.evidence.at(0).hard)
        return self if network is self.evidence.network else self.under(network)


def evaluate(
    network: Network,
    observations: Observations = None,
    *,
    policy: str | PathLike[str] | Mapping[str, Tree] | None = None,
    rates: Mapping[str, float] | None = None,
    slices: int | None = None,
    exact: bool = False,
    trials: int = 1000,
    seed: int = 0,
    skip: str = "schedule",
    integrate: bool = True,
    budget: int | None = None,
    resample: bool = False,
    auto: bool = False,
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> Evaluation:
    """Gives a policy's value: the expected discounted reward of the slices ahead.

    The value is estimated by likelihood weighting, or with `exact` computed. A one-off reward is
    earned in slice 0 only, and a terminal one in the last slice only.

    Args:
        network: A network with rewards.
        observations: The past, in any form that `simulate` takes. The slices that count begin
            after it, or at slice 0 if there is none. A decision in it is set.
        policy: `random`, one action of the only decision, a tree for each decision, or the path
            of a policy file. By default the decisions follow the network's own trees.
        rates: What one unit of each criterion is worth, in place of the network's own rates.
        slices: How many slices count. By default the network's horizon, or 100.
        exact: Whether to use exact inference. The options of sampling then play no part.
        trials, seed, skip, integrate, budget, resample, auto, executor, progress: As in `simulate`.

    Returns:
        The `value` and its `standard_error`, the expected rewards `by_slice` and `by_reward`, the
        mean `draws` per trial, and `notes`. Its `doubts` name anything that the trials may have
        missed, such as a rare reward, with where the true value may lie, and raise a warning.
        Criteria with no rates between them are not added up: `value` is then NaN, and
        `by_criterion` holds each one's own result.

    >>> import engine, sample_networks
    >>> turbine = engine.load(sample_networks.path("turbine"))
    >>> round(evaluate(turbine, policy="run", slices=1, exact=True).value, 2)
    22.48
    """
    instance(network, Network, "network")
    progress = progress_function(progress)
    _require_rewards(network)
    if policy is not None:
        network = with_policy(network, policy)
    if rates is not None:
        network = with_rates(network, rates)
    outlook = look_ahead(network, observations, slices)
    settings = Settings(
        trials=trials,
        seed=seed,
        skip=skip,
        integrate=integrate,
        budget=budget,
        resample=resample,
        auto=auto,
    )
    measure = partial(sampled_value, settings=settings, executor=executor)
    if switch(exact, "exact option"):
        measure = partial(exact_value)
    if not lacks_rates(network):
        return measure(outlook, progress=progress)
    parts, found = by_criterion(network), {}
    for done, (criterion, part) in enumerate(parts.items()):
        report = progress and part_of(progress, done, len(parts))
        found[criterion] = measure(outlook.under(part), progress=report)
    return _side_by_side(network, found)


def look_ahead(network: Network, observations: Observations, slices: int | None) -> Outlook:
    """The observations are the past, the decisions set in them included."""
    ahead = read_evidence(network, None, slices).slices
    past = read_evidence(network, observations)
    start = max(past.by_slice, default=-1) + 1 if network.dynamic else 0
    whole = read_evidence(network, None, start + ahead).slices  # which checks the limit
    return Outlook(replace(past, slices=whole), range(start, whole))


def sampled_value(
    outlook: Outlook,
    settings: Settings,
    interest: Sequence[str] = (),
    *,
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> Evaluation:
    """Only what the rewards read is drawn, and whatever else is of `interest`."""
    evidence, counted = outlook.without_peeking()
    require_rates(evidence.network)
    settings = replace(settings, rewards_from=counted.start)
    result = run(evidence, interest, settings, executor=executor, progress=progress)
    earnings, doubts = result._earnings, doubts_about(evidence, counted, result._settings, result)
    assert earnings
    notes = (*(doubt.text for doubt in doubts), *result.notes, *_caveats(outlook))
    return Evaluation(
        value=earnings.value,
        standard_error=earnings.standard_error,
        by_reward=earnings.by_slice,
        draws=result.draws[list(outlook.evidence.network.variables)],
        notes=tuple(dict.fromkeys(notes)),
        _earnings=earnings,
        _estimates=result.estimates.loc[counted.start :],
        doubts=doubts,
        _settings=result._settings,
        _parts={name: result._parts[name] for name in outlook.evidence.network.variables},
    )


def exact_value(
    outlook: Outlook, *, max_work: float = inf, progress: Progress | None = None
) -> Evaluation:
    evidence, counted = outlook.without_peeking()
    network = outlook.evidence.network
    require_rates(network)
    found = exact_rewards(evidence, counted, max_work=max_work, progress=progress)
    index = pd.RangeIndex(counted.start, counted.stop, name="t")
    return Evaluation(
        value=found.value,
        standard_error=0.0,
        by_reward=pd.DataFrame(
            found.amounts, index, pd.Index(list(network.rewards), name="reward")
        ),
        draws=pd.Series(0.0, pd.Index(list(network.variables), name="variable"), name="draws"),
        notes=(*evidence.notes, *_caveats(outlook)),
    )


def discounted(by_slice: "pd.Series[float]", discount: float) -> "pd.Series[float]":
    """The first slice that counts does so in full."""
    return by_slice * float(discount) ** np.arange(len(by_slice))


def difference(one: Evaluation, other: Evaluation) -> tuple[float, float]:
    """`one` less `other`, and its standard error, where both ran on the same random numbers."""
    assert one._earnings and other._earnings
    return one.value - other.value, one._earnings.error_of_difference(other._earnings)


def _side_by_side(network: Network, found: Mapping[str, Evaluation]) -> Evaluation:
    parts = list(found.values())
    apart = Note(
        f"The rewards measure {' and '.join(found)}, with no scale between them, so they are not "
        "added up. For a single value, give each criterion a rate",
        Option.RATES,
        ".",
    )
    return Evaluation(
        value=nan,
        standard_error=nan,
        by_reward=pd.concat([part.by_reward for part in parts], axis=1)[list(network.rewards)],
        draws=pd.concat([part.draws for part in parts], axis=1).sum(axis=1).rename("draws"),
        notes=(*dict.fromkeys(note for part in parts for note in part.notes), apart),
        doubts=tuple(doubt for part in parts for doubt in part.doubts),
        _parts={name: total(part._parts[name] for part in parts) for name in parts[0]._parts},
        _settings=parts[0]._settings,
        by_criterion=found,
    )


def _caveats(outlook: Outlook) -> list[str]:
    evidence, counted = outlook
    past, once = range(counted.start), evidence.network.once
    unrecorded = [
        name
        for name in evidence.network.decisions
        if any(name not in evidence.at(t).decided for t in (past[:1] if name in once else past))
    ]
    notes = list(blind_spots(evidence.network))
    if early := read_too_soon(evidence.network, evidence.at(0).hard):
        notes.append(
            f"Sensors first report in slice 1, so where the policy tests {', '.join(early)} "
            "of slice 0, it reads a random value."
        )
    if unrecorded:
        notes.append(
            f"The observations do not give {', '.join(unrecorded)} in every past slice. "
            "Where they do not, this policy is taken to have chosen."
        )
    return notes


def _require_rewards(network: Network) -> None:
    if not network.rewards:
        cause = "The network has no rewards, so a policy has no value."
        remedy = "Add a `rewards` section. In Python, load a SPUDD file with policy='random'."
        raise TsarError(Problem(cause, remedy))

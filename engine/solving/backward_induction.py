"""Backward induction (Bellman, 1957): the value of each state, from the last slice to the first.

At a chance stage a state is worth the mean of where it leads. At a decision it is worth the most.
"""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np

from engine.arguments import Progress
from engine.errors import Problem, TsarError
from engine.rewards import rewards_in
from engine.simulation.evaluation import Outlook
from engine.solving.packed_states import Numbers
from engine.solving.reachable_states import Chance, Decision, Reachable
from engine.tables import Table

_KEPT_CELLS = 8_000_000  # of the actions' values, from the earliest slices


class Turn(NamedTuple):
    """One decision in one slice."""

    t: int
    stage: Decision
    values: Table  # by state and action, given how the later decisions are made
    taken: Numbers


class Sweep(NamedTuple):
    value: float
    actions: Table  # the value under each action of the first decision
    turns: list[Turn]  # in order of time, and as many of the earliest as fit


def sweep(
    outlook: Outlook,
    reachable: Reachable,
    progress: Progress,
    choices: Mapping[Decision, Numbers] | None = None,
) -> Sweep:
    """Each decision takes its best action, or else the one that `choices` has for each state."""
    evidence, counted = outlook
    network, last = evidence.network, evidence.slices - 1
    every = list(_decisions(reachable))
    cells = np.cumsum([stage.onward.size for _, stage in every])
    kept = set(every[: max(1, int(np.searchsorted(cells, _KEPT_CELLS)))])
    earned = [set(rewards_in(network, t, end)) for t, end in ((0, last), (1, 2), (1, 1))]
    turns: list[Turn] = []
    # Past the first decision there is a further column for each of its actions.
    values = np.zeros((reachable.slices[last].onward.max(initial=0) + 1, 1))
    for t in reversed(range(evidence.slices)):
        progress(0)
        part = reachable.slices[t]
        values = values[part.onward]
        if t >= max(evidence.by_slice, default=-1):
            ahead = None if t not in evidence.by_slice else np.ones(len(values))
        weight = float(network.discount) ** (t - counted.start) if t in counted else 0
        paid = earned[0 if t == 0 else 1 + (t == last)]
        for stage in reversed(part.stages):
            if isinstance(stage, Chance):
                values, ahead = _mean(stage, values, ahead)
                for name in paid.intersection(stage.amounts):
                    values += weight * stage.amounts[name][:, None]
                continue
            by_action = values[stage.onward, 0]
            taken = by_action.argmax(axis=1) if choices is None else choices[stage]
            if (t, stage) in kept:
                turns.append(Turn(t, stage, by_action, taken))
            values = np.take_along_axis(by_action, taken[:, None], axis=1)
            if (t, stage) == every[0]:
                values = np.hstack([values, by_action])
            ahead = None if ahead is None else ahead[stage.onward[:, 0]]
    if ahead is not None and not ahead[0]:
        cause = "The evidence is impossible: the network gives it no chance."
        raise TsarError(Problem(cause, "Change or remove some of it.", kind="impossible"))
    return Sweep(float(values[0, 0]), values[0, 1:], turns[::-1])


def visits(reachable: Reachable, turns: list[Turn]) -> Iterator[Table]:
    """For each turn, the share of the runs that are in each state then."""
    shares: Table = np.ones(1)
    pending = turns[::-1]
    for t, part in enumerate(reachable.slices):
        if t:
            shares = _gathered(shares, reachable.slices[t - 1].onward, part.states)
        for stage in part.stages:
            if not pending:
                return
            if isinstance(stage, Chance):
                shares = shares @ stage.onward
                continue
            yield (shares := shares / (shares.sum() or 1))
            targets = stage.onward[np.arange(len(shares)), pending.pop().taken]
            shares = _gathered(shares, targets, stage.onward.max() + 1)
        shares = shares / (shares.sum() or 1)


def _gathered(shares: Table, targets: Numbers, states: int) -> Table:
    return np.asarray(np.bincount(targets, shares, states), float)


def _decisions(reachable: Reachable) -> Iterator[tuple[int, Decision]]:
    for t, part in enumerate(reachable.slices):
        yield from ((t, stage) for stage in part.stages if isinstance(stage, Decision))


def _mean(stage: Chance, values: Table, ahead: Table | None) -> tuple[Table, Table | None]:
    """`ahead` is how likely each state makes the evidence to come, up to a constant."""
    if ahead is None:
        return stage.onward @ values, None
    total = stage.onward @ ahead
    means = stage.onward @ (values * ahead[:, None]) / np.where(total > 0, total, 1)[:, None]
    return means, total / (total.max(initial=0) or 1)

"""The probabilities that expectations speak of, and how each depends on every leaf."""

from collections import Counter
from collections.abc import Iterable
from math import inf
from typing import NamedTuple

import numpy as np

from engine.evidence import Evidence, Seen
from engine.expectations import Expectation, Given
from engine.inference.forward_backward import log_likelihood
from engine.inference.gradients import gradient
from engine.inference.slice_potentials import Model, TreeName, leaf_array, tree_of
from engine.network import Network
from engine.tables import Table

_MAX_LOG = 300  # an entry of 0 that the evidence strongly favours has a derivative past any float


class Fact(NamedTuple):
    """In slice `t`, the variable has one of these values."""

    t: int
    variable: str
    values: frozenset[int]


class Question(NamedTuple):
    """P(event | given)."""

    event: Fact
    given: frozenset[Fact]


class Ratios(NamedTuple):
    """A question's answer as (top · numbers) / (bottom · numbers), with a row for each leaf.

    That is exact, unless the tree is `repeated` in several slices: then it is a tangent.
    """

    top: Table
    bottom: Table
    repeated: bool


def fact(network: Network, given: Given, t: int) -> Fact:
    name, values, at = given
    when = (t if at is None else at) - network.is_previous(name)
    return Fact(when, network.base(name), frozenset(map(network.values(name).index, values)))


def question(network: Network, expectation: Expectation, given: Iterable[Given]) -> Question:
    t = expectation.slice_in(network.dynamic)
    event = fact(network, Given(expectation.variable, expectation.values), t)
    return Question(event, frozenset(fact(network, each, t) for each in given))


def allowed_values(facts: Iterable[Fact]) -> dict[tuple[int, str], frozenset[int]]:
    """By slice and variable, the values that all of the facts allow."""
    allowed: dict[tuple[int, str], frozenset[int]] = {}
    for t, name, values in sorted(facts):
        allowed[t, name] = values & allowed.get((t, name), values)
    return allowed


def evidence_of(network: Network, asked: Question, outcome: bool | None = None) -> Evidence:
    """The question's evidence and, with an `outcome`, that the event happens or does not."""
    by_slice: dict[int, Seen] = {}
    for (t, name), values in allowed_values(asked.given).items():
        seen = by_slice.setdefault(t, Seen())
        if len(values) == 1:
            (seen.decided if name in network.decisions else seen.hard)[name] = min(values)
        else:
            seen.soft[name] = tuple(float(v in values) for v in range(len(network.values(name))))
    t, name, values = asked.event
    if outcome is not None:
        soft = by_slice.setdefault(t, Seen()).soft
        weights = soft.get(name, [1.0] * len(network.values(name)))
        soft[name] = tuple(w * ((v in values) == outcome) for v, w in enumerate(weights))
    return Evidence(network, dict(sorted(by_slice.items())), max(t, *by_slice, 0) + 1)


class Asker:
    """Answers questions on one network exactly, or raises a `LimitError`."""

    def __init__(self, network: Network, max_work: float = inf) -> None:
        self.network, self._max_work = network, max_work
        self._model = Model(Evidence(network, {}, 1))
        self._answers: dict[Question, float | None] = {}
        self._ratios: dict[Question, dict[TreeName, Ratios]] = {}
        self._leaves: dict[TreeName, Table] = {}

    def leaves(self, tree: TreeName) -> Table:
        if tree not in self._leaves:
            self._leaves[tree] = leaf_array(tree_of(self.network, tree))
        return self._leaves[tree]

    def probability(self, asked: Question) -> float | None:
        """None if the evidence is impossible."""
        if asked not in self._answers:
            outcomes = (evidence_of(self.network, asked, outcome) for outcome in (True, False))
            yes, no = (
                float(log_likelihood(self._model.under(each).slices(), self._max_work))
                for each in outcomes
            )
            total = float(np.logaddexp(yes, no))
            self._answers[asked] = None if total == -inf else float(np.exp(yes - total))
        return self._answers[asked]

    def ratios(self, asked: Question) -> dict[TreeName, Ratios]:
        """For each tree that the answer may depend on. The evidence must be possible."""
        if asked not in self._ratios:
            found = []
            for outcome in (True, False):
                evidence = evidence_of(self.network, asked, outcome)
                slices = self._model.under(evidence).slices()
                found.append(gradient(evidence, self._max_work, slices))
            uses = Counter(cpt.tree for part in slices for cpt in part.cpts)
            log_total = float(np.logaddexp(found[0][1], found[1][1]))
            self._ratios[asked] = {}
            for tree, times in uses.items():
                yes, no = (
                    self._line(tree, slopes[tree] - log_total, log - log_total, times > 1)
                    for slopes, log in found
                )
                self._ratios[asked][tree] = Ratios(yes, yes + no, times > 1)
        return self._ratios[asked]

    def _line(self, tree: TreeName, log_slopes: Table, log_value: float, repeated: bool) -> Table:
        """A likelihood as a linear function of each leaf, whose numbers add up to 1."""
        slopes = np.exp(np.minimum(log_slopes, _MAX_LOG))
        own = (slopes * self.leaves(tree)).sum(axis=1)
        if repeated:
            rest = np.exp(log_value) - own
        else:  # not the total less the leaf's own share, since a rest of 0 must be exactly 0
            padded = np.concatenate([[0], own, [0]])
            rest = padded.cumsum()[:-2] + padded[::-1].cumsum()[::-1][2:]
        return np.asarray(slopes + rest[:, None])

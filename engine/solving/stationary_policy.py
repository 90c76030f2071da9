"""One policy tree for all the slices, though the best action may depend on how many are left.

Two trees are grown from the best actions: one from those of the first slice, and one that loses
least over all the slices, weighted by how often each state comes up. Policy iteration then
improves the better one for a few rounds. Each value that is given is exact.
"""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from engine.arguments import Progress
from engine.names import PRIME
from engine.network import Network
from engine.policies import Policy, certain
from engine.simulation.evaluation import Outlook
from engine.solving.backward_induction import Sweep, sweep, visits
from engine.solving.no_forgetting import memory_in
from engine.solving.packed_states import distinct
from engine.solving.policy_trees import TIE, best_actions, grown
from engine.solving.reachable_states import Decision, Reachable
from engine.tables import Table
from engine.trees import Tree, leaf_count, tested

_ROUNDS = 3


class Tried(NamedTuple):
    value: float
    policy: Policy

    def earns(self, best: float) -> bool:
        return self.value >= best - 100 * TIE * abs(best)

    @property
    def merit(self) -> tuple[float, int]:
        """Of two that differ only by rounding, the smaller is better."""
        return float(f"{self.value:.11g}"), -sum(map(leaf_count, self.policy.values()))


def one_tree(outlook: Outlook, reachable: Reachable, best: Sweep, progress: Progress) -> Tried:
    """`best` is the sweep in which every decision takes its best action."""
    search = _Search(outlook, reachable, progress)
    tried, swept = search.tried(best, by_visits=False)
    if not tried.earns(best.value):
        other = search.tried(best, by_visits=True)
        tried, swept = max((tried, swept), other, key=lambda each: each[0].merit)
    for _ in range(_ROUNDS):
        if tried.earns(best.value):
            break
        better, swept = search.tried(swept, by_visits=True)
        if better.merit <= tried.merit:
            break
        tried = better
    return tried


def completed(network: Network, policy: Policy) -> Policy:
    """With a first action wherever a tree is lacking, as for a slice 0 that is already past."""
    whole, at_first = dict(policy), memory_in(network).knows
    for name in network.decisions:
        anything = certain(0, len(network.values(name)))
        if name not in whole:
            whole[name] = whole.pop(name + PRIME, anything)
        elif not set(tested(whole[name])).issubset(at_first[name]):
            whole.setdefault(name + PRIME, anything)
    return whole


class _Search:
    def __init__(self, outlook: Outlook, reachable: Reachable, progress: Progress) -> None:
        self._outlook, self._reachable, self._progress = outlook, reachable, progress
        self._network = outlook.evidence.network
        parts = {id(part): part for part in reachable.slices[1:]}.values()
        later = [stage for part in parts for stage in part.stages if isinstance(stage, Decision)]
        # Which tree serves each stage. Slice 0 has its own only if it sees other things.
        self._tree_of = {stage: stage.name for stage in later}
        for stage in (s for s in reachable.slices[0].stages if isinstance(s, Decision)):
            differs = any(s.name == stage.name and s.sees != stage.sees for s in later)
            self._tree_of[stage] = stage.name + PRIME * differs

    def tried(self, swept: Sweep, by_visits: bool) -> tuple[Tried, Sweep]:
        """The policy that is best by the actions' values in a sweep, and its own sweep."""
        scores: dict[str, dict[Decision, Table]] = defaultdict(dict)
        for turn, shares in zip(swept.turns, visits(self._reachable, swept.turns), strict=True):
            gap = turn.values - turn.values.max(axis=1, keepdims=True)
            gap[best_actions(turn.values)] = 0
            # The second score settles ties, so that no tree puts off for ever what it must do once.
            both = np.stack([gap * shares[:, None] if by_visits else gap, gap], axis=1)
            so_far = scores[self._tree_of[turn.stage]]
            if turn.stage not in so_far:
                so_far[turn.stage] = both
            elif by_visits:
                so_far[turn.stage] += both
        policy = completed(self._network, {n: self._grown(each) for n, each in scores.items()})
        choices = {}
        for stage, name in self._tree_of.items():
            tree = policy.get(name, policy[stage.name])
            leaves, reached = self._reachable.packing.leaves_reached(stage.states, tree)
            choices[stage] = leaves.argmax(axis=1)[reached]
        own = sweep(self._outlook, self._reachable, self._progress, choices)
        return Tried(own.value, policy), own

    def _grown(self, scores: dict[Decision, Table]) -> Tree:
        packing, stage = self._reachable.packing, next(iter(scores))
        codes, alike = distinct(packing.only(np.hstack([s.states for s in scores]), stage.sees))
        totals = np.zeros((codes.shape[1], 2, stage.onward.shape[1]))
        np.add.at(totals, alike, np.concatenate(list(scores.values())))
        first, second = totals[:, 0], totals[:, 1]
        worse = 2 * second.min(axis=1, keepdims=True) - 1
        best = best_actions(np.where(best_actions(first), second, worse))
        states = np.array([packing.values(codes, name) for name in stage.sees], np.intp)
        sizes = {name: len(self._network.values(name)) for name in stage.sees}
        return grown(stage.name, sizes, states.reshape(len(sizes), len(best)).T, best)

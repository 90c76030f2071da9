"""What each hidden value does to the sensors and the rewards, roughly and without any trials.

Every variable's parents are taken as independent (a mean-field pass), once with the value held and
once with it ruled out. That is enough to tell which values could matter though no trial has them.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache
from typing import TypeAlias

import numpy as np

from engine.names import PRIME
from engine.network import Network
from engine.relevance.variables import relevant_variables
from engine.rewards import rewards_in
from engine.simulation.plan import Same
from engine.simulation.samplers.tree_arrays import Floats
from engine.trees import Split, Tree
from engine.trees.grafting import leaves_of

_Chances: TypeAlias = dict[str, Floats]  # for each name, a row per case and a column per value
_SETTLING = 3  # slices, for an effect to pass along the arcs between them
_RARE = 0.05
_MOST_VALUES = 128


@dataclass(frozen=True, eq=False)
class Influences:
    """Of the values that are rare or that the next slice reads. Each array has a row for each."""

    values: list[tuple[str, int]]
    at_first: Floats  # the chance of the value in slice 0
    lasts: Floats  # its chance in a slice if the one before has it
    enters: Floats  # and if not
    readings: dict[str, tuple[Floats, Floats]]  # each sensor's chances, with the value and without
    gains: dict[str, Floats]  # what it adds to each reward, in one slice

    @property
    def memory(self) -> Floats:
        """The share of its effect that is left one slice later."""
        return np.asarray(np.abs(self.lasts - self.enters))


@lru_cache(maxsize=4)
def has_rare_values(key: Same, rare: float) -> bool:
    """A quick look, at slice 0 and at the leaves of the later ones."""
    network = key.network
    relevant = relevant_variables(network, network.read_by_rewards)
    tables = [*_slice(network.first_slice, relevant, {}).values()]
    tables += [np.array(leaves_of(network.cpts[name])) for name in relevant]
    return any(((table > 0) & (table < rare)).any() for table in tables)


@lru_cache(maxsize=4)
def influences(key: Same, sensors: tuple[str, ...]) -> Influences:
    network = key.network
    relevant = set(relevant_variables(network, (*sensors, *network.read_by_rewards)))
    order = [name for name in network.order if name in relevant]
    first = usual = _slice(network.first_slice, relevant, {})
    for _ in range(_SETTLING if network.dynamic else 0):
        usual = _slice(network, relevant, _primed(usual))
    hidden = [name for name in order if name not in (*sensors, *network.decisions)]
    values = _worth_following(network, hidden, order, first, usual)

    count, held = len(values), _Held(values, usual)
    known = {name: held.over(name, chances) for name, chances in usual.items()}
    before = _primed(known) if network.dynamic else {}
    lasts, enters = held.own_chances(_slice(network, relevant, before))
    for _ in range(_SETTLING if network.dynamic else 1):
        before = _primed(known) if network.dynamic else {}
        known = _slice(network, relevant, before, held)

    def halves(table: Floats) -> tuple[Floats, Floats]:
        whole = np.broadcast_to(table, (2 * count, table.shape[1]))
        return whole[:count], whole[count:]

    trees = rewards_in(network, 0, 0) | (rewards_in(network, 1, 1) if network.dynamic else {})
    amounts = {name: halves(_mix(tree, known | before, {})) for name, tree in trees.items()}
    return Influences(
        values=values,
        at_first=np.array([first[name][0, value] for name, value in values]),
        lasts=lasts,
        enters=enters,
        readings={name: halves(known[name]) for name in sensors},
        gains={name: (have - lack)[:, 0] for name, (have, lack) in amounts.items()},
    )


class _Held:
    """The cases: first one for each value in which it holds, then one in which it does not."""

    def __init__(self, values: list[tuple[str, int]], usual: _Chances) -> None:
        self._values, self._rows = values, dict[str, dict[int, Floats]]()
        for row, (name, value) in enumerate(values):
            own = np.eye(1, usual[name].shape[1], value)[0]
            others = (usual[name][0] + 1e-12) * (1 - own)
            rows = self._rows.setdefault(name, {})
            rows |= {row: own, len(values) + row: others / others.sum()}

    def over(self, name: str, chances: Floats) -> Floats:
        if name in self._rows:
            chances = np.broadcast_to(chances, (2 * len(self._values), chances.shape[1])).copy()
            chances[list(self._rows[name])] = list(self._rows[name].values())
        return chances

    def own_chances(self, known: _Chances) -> tuple[Floats, Floats]:
        """Each value's chance in its first case, and in its second."""
        chances = [
            known[name][row % len(known[name]), value]
            for row, (name, value) in enumerate(2 * self._values)
        ]
        first, second = np.reshape(chances, (2, -1)).clip(0, 1)
        return first, second


def _worth_following(
    network: Network, hidden: list[str], readers: list[str], first: _Chances, usual: _Chances
) -> list[tuple[str, int]]:
    """The rarest, if there are too many."""
    carried = {parent for name in readers for parent in network.parents(name)}
    chances = {
        (name, value): chance
        for name in hidden
        for value, chance in enumerate(np.maximum(first[name], usual[name])[0].tolist())
        if len(network.values(name)) > 1 and (0 < chance < _RARE or name + PRIME in carried)
    }
    return sorted(chances, key=lambda value: chances[value] or 1)[:_MOST_VALUES]


def _slice(
    part: Network, names: Iterable[str], before: _Chances, held: _Held | None = None
) -> _Chances:
    known, now = dict(before), {}
    for name in filter(set(names).__contains__, part.order):
        chances = _mix(part.cpts[name], known, {})
        known[name] = now[name] = held.over(name, chances) if held else chances
    return now


def _primed(known: _Chances) -> _Chances:
    return {name + PRIME: chances for name, chances in known.items()}


def _mix(tree: Tree, known: _Chances, done: dict[int, Floats]) -> Floats:
    """The tree's leaves, each times the chance of reaching it."""
    if not isinstance(tree, Split):
        return np.array([tree], float)
    if id(tree) not in done:
        chances = known[tree.variable]
        if not any(isinstance(branch, Split) for branch in tree.branches):
            mixed = chances @ np.array([tree.branches[branch] for branch in tree.route], float)
        else:
            mixed = sum(
                chances[:, value, None] * _mix(tree.branches[tree.route[value]], known, done)
                for value in np.flatnonzero(chances.any(axis=0)).tolist()
            )
        done[id(tree)] = mixed
    return done[id(tree)]

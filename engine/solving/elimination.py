"""The best decisions by exact inference on tables, with no steps to show.

Variables are eliminated from the last to be known to the first: a chance node is summed out, and a
decision is maximised out (Jensen, Jensen and Dittmer, 1994). Rewards stay a sum of small tables.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from functools import reduce
from typing import NamedTuple

import numpy as np

from engine.errors import Problem, TsarError
from engine.graphs import reached
from engine.inference.factors import Factor, product
from engine.policies import certain
from engine.solving.diagram import Diagram
from engine.solving.policy_trees import best_actions, grown
from engine.solving.requisite import requisite_parents
from engine.solving.strong_order import given, strong_order
from engine.tables import fill_table
from engine.trees import Tree, tested


class Best(NamedTuple):
    value: float
    policy: Mapping[str, Tree]


class _Pool:
    """Tables, to be found by the variables that they hold."""

    def __init__(self, factors: Iterable[Factor]) -> None:
        self.factors: dict[int, Factor] = {}
        self._holders: dict[str, dict[int, None]] = defaultdict(dict)
        self._added = 0
        for factor in factors:
            self.add(factor)

    def add(self, factor: Factor) -> None:
        self._added += 1
        self.factors[self._added] = factor
        for name in factor.names:
            self._holders[name][self._added] = None

    def take(self, name: str) -> list[Factor]:
        return [self.factors.pop(n) for n in self._holders.pop(name, ()) if n in self.factors]


class Eliminator:
    """It keeps the tables that it lays out, for diagrams that differ in little."""

    def __init__(self, tick: Callable[[], None] = lambda: None) -> None:
        self.tick = tick
        self._tables: dict[tuple[object, ...], tuple[Tree, Factor]] = {}

    def best(self, diagram: Diagram, with_policy: bool = True) -> Best:
        """Raises `LimitError`, before any large table is made, if one would not fit."""
        fixed = {name: 0 for name in diagram.variables if diagram.size(name) == 1}
        fixed |= diagram.evidence
        parents = requisite_parents(diagram)
        needed = reached(parents, (*diagram.rewards, *diagram.evidence))
        chance = [name for name in diagram.cpts if name in needed]
        order = strong_order(diagram, parents, chance, fixed)
        chances = _Pool(self._table(diagram, name, fixed) for name in chance)
        rewards = _Pool(self._table(diagram, name, fixed) for name in diagram.rewards)
        policy: dict[str, Tree] = {name: certain(0, diagram.size(name)) for name in diagram.knows}
        for name in order:
            self.tick()
            if name not in diagram.knows:
                _sum_out(name, chances, rewards)
            elif (values := _maximise(name, chances, rewards)) and with_policy:
                policy[name] = _policy(name, values, chances)
        if not all(factor.table for factor in chances.factors.values()):
            cause = "The evidence is impossible: the network gives it no chance."
            raise TsarError(Problem(cause, "Change or remove some of it.", kind="impossible"))
        value = float(sum(factor.table for factor in rewards.factors.values()))
        return Best(value, {**diagram.policy, **policy})

    def _table(self, diagram: Diagram, name: str, fixed: Mapping[str, int]) -> Factor:
        whole = diagram.trees[name]
        key = name, id(whole), *map(fixed.get, (name, *diagram.parents[name]))
        if key not in self._tables:
            tree = given(diagram, name, fixed)
            sizes = {parent: diagram.size(parent) for parent in tested(tree)}
            table = fill_table(tree, sizes, diagram.size(name) if name in diagram.cpts else 1)
            if name in diagram.cpts and name not in fixed:
                factor = Factor((*sizes, name), table)
            else:
                factor = Factor(tuple(sizes), table[..., fixed.get(name, 0)])
            self._tables[key] = whole, factor  # the tree is held, so that its id stays its own
        return self._tables[key][1]


def _sum_out(name: str, chances: _Pool, rewards: _Pool) -> None:
    joint = _product(chances.take(name))
    marginal = _reduced(joint, name, np.add)
    chances.add(marginal)
    if affected := rewards.take(name):
        total = marginal.over(joint.names)
        shares = Factor(joint.names, joint.table / np.where(total > 0, total, 1))
        means: dict[frozenset[str], list[Factor]] = defaultdict(list)
        for reward in affected:
            mean = _reduced(product([shares, reward]), name, np.add)
            means[frozenset(mean.names)].append(mean)
        for alike in means.values():
            rewards.add(_sum(alike))


def _maximise(name: str, chances: _Pool, rewards: _Pool) -> Factor | None:
    """Returns what each action is worth, if it matters."""
    if mentioning := chances.take(name):  # its effects are gone, so their product ignores it
        chances.add(_reduced(_product(mentioning), name, np.maximum))
    if not (affected := rewards.take(name)):
        return None
    values = _sum(affected)
    rewards.add(_reduced(values, name, np.maximum))
    return values


def _policy(decision: str, values: Factor, chances: _Pool) -> Tree:
    """A case that cannot arise may take any action."""
    names = tuple(name for name in values.names if name != decision)
    table = values.over((*names, decision))
    possible = np.ones(table.shape[:-1], bool)
    for factor in chances.factors.values():
        if not factor.table.all():
            for other in set(factor.names).difference(names):
                factor = _reduced(factor, other, np.maximum)
            possible &= factor.over(names) > 0
    sizes: dict[str, int] = dict(zip(names, table.shape[:-1], strict=True))
    return grown(decision, sizes, np.argwhere(possible), best_actions(table[possible]))


def _product(factors: list[Factor]) -> Factor:
    """Up to a constant, which keeps much evidence from rounding to 0."""

    def times(one: Factor, other: Factor) -> Factor:
        names, table = product([one, other])
        return Factor(names, table / (table.max() or 1))

    return reduce(times, sorted(factors, key=lambda factor: factor.table.size))


def _sum(factors: list[Factor]) -> Factor:
    names = tuple(dict.fromkeys(name for factor in factors for name in factor.names))
    return Factor(names, np.asarray(sum(factor.over(names) for factor in factors)))


def _reduced(factor: Factor, name: str, by: np.ufunc) -> Factor:
    rest = tuple(other for other in factor.names if other != name)
    return Factor(rest, np.asarray(by.reduce(factor.table, axis=factor.names.index(name))))

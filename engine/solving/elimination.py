"""The best decisions by exact inference on tables, with no steps to show.

Variables are eliminated in a strong order, from the last to be known to the first: a chance node
is summed out, and a decision is maximised out (Jensen, Jensen and Dittmer, 1994). The order is
found, and its cost checked, before any table is made. Rewards stay a sum of small tables.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from functools import reduce
from typing import NamedTuple

import numpy as np

from engine import limits
from engine.arguments import Progress, silent
from engine.errors import LimitError, Problem, TsarError
from engine.graphs import reached
from engine.inference.elimination_order import best_order
from engine.inference.factors import Factor, product
from engine.policies import certain
from engine.solving.diagram import Diagram
from engine.solving.policy_trees import best_actions, grown
from engine.tables import fill_table
from engine.trees import Tree, tested
from engine.trees.algebra import restrict

MAX_CELLS = limits.MAX_WORKING_BYTES // (8 * 8)  # of one table, of which a step holds several
_MAX_WORK = 30 * MAX_CELLS  # cells, in all the steps
_Scope = frozenset[str]


def strong_order(
    diagram: Diagram,
    parents: Mapping[str, tuple[str, ...]],
    chance: list[str],
    fixed: Mapping[str, int],
) -> list[str]:
    """Of the decisions and the `chance` nodes, less those whose values are `fixed`."""

    def scope(name: str) -> _Scope:
        read = diagram.parents[name]
        if not fixed.keys().isdisjoint(read):
            read = tested(given(diagram, name, fixed))
        return frozenset((*read, name)).difference(fixed, diagram.rewards)

    sizes = _Sizes(diagram, set(map(scope, chance)), set(map(scope, diagram.rewards)))
    unknown = {name for name in chance if name not in fixed}
    blocks: list[set[str]] = []
    for decision in diagram.knows:
        blocks += [unknown.intersection(parents[decision]), {decision}.difference(fixed)]
        unknown -= blocks[-2]
    order = []
    for block in reversed([*blocks, unknown]):
        for name in sizes.cheapest_first(block):
            sizes.eliminate(name)
            order.append(name)
    return order


def given(diagram: Diagram, name: str, fixed: Mapping[str, int]) -> Tree:
    context = {p: frozenset({fixed[p]}) for p in diagram.parents[name] if p in fixed}
    return restrict(diagram.trees[name], context) if context else diagram.trees[name]


class _Sizes:
    """An elimination that keeps only the names of each table's variables."""

    def __init__(self, diagram: Diagram, chances: set[_Scope], rewards: set[_Scope]) -> None:
        self._diagram, self._chances, self._rewards, self._work = diagram, chances, rewards, 0
        for scope in chances | rewards:
            self._count(scope)

    def cheapest_first(self, block: set[str]) -> list[str]:
        if len(block) <= 1:
            return list(block)
        scopes = sorted(tuple(sorted(s)) for s in self._chances | self._rewards if s & block)
        shapes = tuple((scope, tuple(map(self._diagram.size, scope))) for scope in scopes)
        others = frozenset(name for scope in scopes for name in scope) - block
        order = best_order(shapes, others, MAX_CELLS**2).names
        return [*order, *sorted(block.difference(order))]

    def eliminate(self, name: str) -> None:
        chances = {scope for scope in self._chances if name in scope}
        rewards = {scope for scope in self._rewards if name in scope}
        self._chances -= chances
        self._rewards -= rewards
        joint = _Scope().union(*chances)
        self._chances.add(self._count(joint) - {name})
        if name in self._diagram.knows:
            self._rewards.add(self._count(_Scope().union(*rewards)) - {name})
        else:
            self._rewards.update(self._count(joint | scope) - {name} for scope in rewards)

    def _count(self, scope: _Scope) -> _Scope:
        cells = self._diagram.rows(scope)
        self._work += cells
        if cells > MAX_CELLS or self._work > _MAX_WORK:
            size = f"a table of {cells:,}" if cells < 10**15 else "a table of over 10^15"
            size, limit = (size, MAX_CELLS) if cells > MAX_CELLS else (f"{self._work:,}", _MAX_WORK)
            cause = f"Finding the best decisions needs {size} cells, past the limit of {limit:,}."
            raise LimitError(Problem(cause, "Set some decisions, or observe more."))
        return scope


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

    def __init__(self, progress: Progress = silent) -> None:
        self.progress = progress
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
            self.progress(0)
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


def requisite_parents(diagram: Diagram) -> dict[str, tuple[str, ...]]:
    """The parents of every node, where a decision has only those that it needs.

    It needs what is not d-separated from its rewards by the rest of what it knows. Later decisions
    are settled first (Lauritzen and Nilsson, 2001).
    """
    parents = diagram.parents | dict.fromkeys(diagram.knows, ())
    children = {
        name: [child for child in below if child not in diagram.knows]
        for name, below in diagram.children.items()
    }
    for decision, known in reversed(list(diagram.knows.items())):
        rewards = reached(children, [decision]) & diagram.rewards.keys()
        met = _bayes_ball(parents, children, rewards, {decision, *known, *diagram.evidence})
        parents[decision] = tuple(name for name in known if name in met)
        for name in parents[decision]:
            children[name].append(decision)
    return parents


def _bayes_ball(
    parents: dict[str, tuple[str, ...]],
    children: dict[str, list[str]],
    targets: set[str],
    given: set[str],
) -> set[str]:
    """The nodes that the ball visits (Shachter, 1998). A visit is (node, from below)."""
    visits = {(name, True) for name in targets}
    pending = list(visits)
    while pending:
        name, from_below = pending.pop()
        onward = [] if name in given else [(child, False) for child in children[name]]
        if from_below != (name in given):
            onward += [(parent, True) for parent in parents[name]]
        pending += [visit for visit in onward if visit not in visits]
        visits.update(onward)
    return {name for name, _ in visits}

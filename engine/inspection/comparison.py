"""Two networks compared: where their CPTs differ, and whether their joint distributions do."""

import math
import random
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple

import networkx as nx
import numpy as np

from engine import limits
from engine.arguments import Progress, part_of, silent
from engine.errors import LimitError
from engine.inference.factors import Factor, cpt_factor, eliminate, product
from engine.network import Network, with_trees
from engine.trees import Context, Leaf, Split, Tree, grouped_split, leaf_for, paired, tested

TOLERANCE = 1e-9  # relative
MAX_DIFFERENCES_PER_TREE = 200
_WITNESS_DRAWS = 100_000


class Difference(NamedTuple):
    variable: str
    initial: bool
    context: Context
    first: Leaf
    second: Leaf


@dataclass(frozen=True)
class Comparison:
    mismatches: tuple[str, ...]  # in the variables themselves
    differences: tuple[Difference, ...]  # with values in the first network's order
    cut_short: tuple[str, ...]  # the variables with more differences than are listed
    same_joint: bool | None  # None if that is too large to decide

    @property
    def verdict(self) -> str:
        if self.same_joint is None:
            return "Whether the joint distribution is the same is too large to decide."
        return f"The joint distribution {'is the same' if self.same_joint else 'differs'}."


def compare(first: Network, second: Network, progress: Progress = silent) -> Comparison:
    """Dynamic networks are the same if slice 0 is, and so is a slice given any slice before."""
    mismatches = tuple(_mismatches(first, second))
    alike = {
        name
        for name, values in first.variables.items()
        if set(second.variables.get(name, ())) == set(values)
    }
    differences: list[Difference] = []
    cut_short, verdicts = [], []
    slices = [(False, first, second)]
    if first.dynamic and second.dynamic:
        slices.append((True, first.first_slice, second.first_slice))
    for initial, one, other in slices:
        report = part_of(progress, initial, len(slices))
        trees = {
            name: aligned(other.cpts[name], name, other, one)
            for name in one.variables
            if name in alike and all(other.base(p) in alike for p in other.parents(name))
            if one.dynamic or not any(map(other.is_previous, other.parents(name)))
        }
        changed = []
        for index, (name, tree) in enumerate(trees.items()):
            report(index / len(trees) / 2)
            some = islice(differing(one.cpts[name], tree), MAX_DIFFERENCES_PER_TREE + 1)
            found = [Difference(name, initial, *difference) for difference in some]
            borrowed = initial and not any(name in (n.initial or ()) for n in (first, second))
            differences += [] if borrowed else found[:MAX_DIFFERENCES_PER_TREE]
            if len(found) > MAX_DIFFERENCES_PER_TREE:
                cut_short.append(name)
            if found:
                changed.append(name)
        if not mismatches:
            verdicts.append(_same_joint(one, with_trees(one, trees), changed, report))
    same = False if mismatches or False in verdicts else None if None in verdicts else True
    return Comparison(mismatches, tuple(differences), tuple(dict.fromkeys(cut_short)), same)


def largest_change(before: Network, after: Network, parent: str, child: str) -> tuple[float, int]:
    """The largest change in P(parent, child | the rest), and how many cases were compared.

    No other factor of the joint distribution changes in a reversal, and none exceeds 1, so this
    bounds the change in any joint probability.
    """
    trees = [network.cpts[name] for network in (before, after) for name in (parent, child)]
    largest, cases = 0.0, 0
    for context, (old_a, old_o, new_a, new_o) in paired(*trees):
        for a in context.get(parent, range(len(old_a))):
            for o in context.get(child, range(len(old_o))):
                largest = max(largest, abs(old_a[a] * old_o[o] - new_a[a] * new_o[o]))
                cases += 1
    return largest, cases


def _mismatches(first: Network, second: Network) -> Iterator[str]:
    if first.dynamic != second.dynamic:
        yield f"Only the {'first' if first.dynamic else 'second'} network is dynamic."
    for name in {**first.variables, **second.variables}:
        one, other = first.variables.get(name), second.variables.get(name)
        if one is None or other is None:
            yield f"{name} is only in the {'first' if one else 'second'} network."
        elif set(one) != set(other):
            yield (
                f"{name} has the values {', '.join(one)} in one, and {', '.join(other)} in the "
                "other."
            )


def aligned(tree: Tree, owner: str, source: Network, target: Network) -> Tree:
    """A tree of `source`, with values in the order that `target` declares them."""

    def positions(name: str) -> list[int] | None:
        """Of the target's values among the source's, if they stand in another order."""
        old, new = (network.variables.get(source.base(name)) for network in (source, target))
        return [old.index(value) for value in new] if old and new and old != new else None

    orders = {name: positions(name) for name in (*tested(tree), owner)}

    def turned(node: Tree) -> Tree:
        if not isinstance(node, Split):
            return Leaf(node[value] for value in orders[owner] or range(len(node)))
        order = orders[node.variable] or range(len(node.route))
        groups = ([order.index(v) for v in node.values_of(i)] for i in range(len(node.branches)))
        return grouped_split(node.variable, zip(groups, map(turned, node.branches), strict=True))

    return turned(tree) if any(orders.values()) else tree


def differing(one: Tree, other: Tree) -> Iterator[tuple[Context, Leaf, Leaf]]:
    for context, (a, b) in paired(one, other) if one != other else ():
        if not all(math.isclose(p, q, rel_tol=TOLERANCE) for p, q in zip(a, b, strict=True)):
            yield context, a, b


def _same_joint(
    one: Network, other: Network, changed: list[str], progress: Progress
) -> bool | None:
    """Changed CPTs with the same product cancel. The rest must differ in a possible state."""
    graph = nx.compose(one.graph.subgraph(changed), other.graph.subgraph(changed))
    suspects: list[str] = []
    for group in nx.weakly_connected_components(graph):
        progress(0.5)
        try:
            if _disagreement(one, other, group).table.any():
                suspects += sorted(group)
        except LimitError:
            suspects += sorted(group)
    if not suspects:
        return True
    progress(0.7)
    if _witness(one, other, suspects):
        return False
    progress(0.8)
    try:
        disagreement = _disagreement(one, other, suspects)
        above = one.ancestors(n for n in disagreement.names if not one.is_previous(n)) - {*suspects}
        factors = [cpt_factor(one, name) for name in sorted(above)]
        supports = [Factor(names, np.sign(table)) for names, table in factors]
        return eliminate([disagreement, *supports], (), np.maximum)[1] == -np.inf
    except LimitError:
        return None


def _disagreement(one: Network, other: Network, group: Iterable[str]) -> Factor:
    """1 where the products of these variables' CPTs differ, and 0 where they agree."""
    scope = list({n for v in group for n in (v, *one.parents(v), *other.parents(v))})
    if one.rows(scope) > limits.MAX_TABLE_CELLS or len(scope) > 60:
        raise LimitError("The changed CPTs span too many variables.")
    a, b = (product(cpt_factor(n, v) for v in group).over(scope) for n in (one, other))
    return Factor(tuple(scope), (np.abs(a - b) > TOLERANCE * np.maximum(a, b)).astype(float))


def _witness(one: Network, other: Network, suspects: list[str]) -> bool:
    """Looks for a state of the first network to which the second gives another probability."""
    rng = random.Random(0)
    primed = {name for name, _ in one.arcs() + other.arcs() if one.is_previous(name)}
    for _ in range(min(200, 1 + _WITNESS_DRAWS // len(one.variables))):
        state = {name: rng.randrange(len(one.values(name))) for name in sorted(primed)}
        for name in one.order:
            leaf = leaf_for(one.cpts[name], state)
            [state[name]] = rng.choices(range(len(leaf)), leaf)
        a, b = ([leaf_for(n.cpts[v], state)[state[v]] for v in suspects] for n in (one, other))
        if 0 in b or abs(
            math.fsum(map(math.log, a)) - math.fsum(map(math.log, b))
        ) > TOLERANCE * len(a):
            return True
    return False

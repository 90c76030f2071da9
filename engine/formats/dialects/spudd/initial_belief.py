"""The initial belief of a SPUDD file. `init` is a joint distribution, and the chain rule makes
trees of it: through a table where that is small, and otherwise by summing variables out of trees.
"""

from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from math import inf, prod

import networkx as nx
import numpy as np

from engine import limits
from engine.errors import Problem, TsarError
from engine.formats.dialects.spudd.expressions import Algebra
from engine.formats.dialects.spudd.syntax import Expression
from engine.names import PRIME
from engine.policies import even
from engine.tables import fill_table
from engine.tree_induction import from_table
from engine.trees import Leaf, Split, Tree, Unreachable, renamed, tested
from engine.trees.algebra import joined, joined_where_reached
from engine.trees.grafting import leaves_of, relabel
from engine.validation import SUM_TOLERANCE

_MAX_AXES = 32


def initial_trees(start: Expression, algebra: Algebra) -> dict[str, Tree]:
    try:
        return _chain(start, algebra)
    except TsarError as error:
        raise type(error)(
            *(replace(p, line=p.line or start.line) for p in error.problems)
        ) from None


def _chain(start: Expression, algebra: Algebra) -> dict[str, Tree]:
    variables = algebra.draft.variables
    unprimed = {name + PRIME: name for name in variables}
    factors = [renamed(factor, unprimed) for factor in algebra.factors(start)]
    scopes = [tested(factor) for factor in factors]
    linked: nx.Graph[str] = nx.Graph((scope[0], name) for scope in scopes for name in scope)
    trees: dict[str, Tree] = {}
    mass, room = 1.0, limits.MAX_TABLE_CELLS
    for component in nx.connected_components(linked):
        sizes = {name: len(values) for name, values in variables.items() if name in component}
        own = [f for f, scope in zip(factors, scopes, strict=True) if component & {*scope}]
        cells = prod(sizes.values()) * len(own)
        if cells <= room and len(sizes) <= _MAX_AXES:
            room -= cells
            found, total = _through_table(own, sizes)
        else:
            found, total = _through_trees(own, algebra)
        trees |= found
        mass *= total
    if start.head != "!" and not abs(mass - 1) <= SUM_TOLERANCE:
        cause = f"The initial belief summed to {mass:.6g}, and was scaled to 1."
        algebra.draft.notes.append(Problem(cause))
    return trees


def _through_table(factors: list[Tree], sizes: dict[str, int]) -> tuple[dict[str, Tree], float]:
    names, trees = list(sizes), {}
    with np.errstate(all="ignore"):
        joint = np.prod([fill_table(factor, sizes, 1)[..., 0] for factor in factors], axis=0)
        mass = float(joint.sum())
        _check(names, joint.min(), mass)
    for count in reversed(range(len(names))):
        totals = joint.sum(axis=-1, keepdims=True)
        uniform = np.full(joint.shape, 1 / joint.shape[-1])
        table = np.divide(joint, totals, out=uniform, where=totals > 0)
        trees[names[count]] = from_table(names[count], names[:count], table)
        joint = totals[..., 0]
    return trees, mass


def _through_trees(factors: list[Tree], algebra: Algebra) -> tuple[dict[str, Tree], float]:
    """Variable elimination. What a variable is summed out of gives its tree."""
    trees: dict[str, Tree] = {}
    pending = [(factor, tested(factor)) for factor in map(joined, factors)]
    names = list(dict.fromkeys(name for factor in factors for name in tested(factor)))
    least = min(leaf[0] for factor in factors for leaf in leaves_of(factor))
    for name in _elimination_order(names, (scope for _, scope in pending)):
        product: Tree = Leaf((1.0,))
        for factor in [factor for factor, scope in pending if name in scope]:
            product = joined(algebra.combine("*", [product, factor]))
        weights = algebra.gather(product, name)
        trees[name] = _conditional(weights)
        rest = joined(relabel(weights, lambda leaf: Leaf((sum(leaf),))))
        pending = [entry for entry in pending if name not in entry[1]] + [(rest, tested(rest))]
    mass = prod(leaves_of(factor)[0][0] for factor, _ in pending)
    _check(names, least, mass)
    return trees, mass


def _elimination_order(names: list[str], scopes: Iterable[tuple[str, ...]]) -> list[str]:
    """Those in the fewest factors go first, and among them those tested last."""
    uses = Counter(name for scope in scopes for name in scope)
    place = {name: index for index, name in enumerate(names)}
    return sorted(names, key=lambda name: (uses[name], -place[name]))


def _conditional(weights: Tree) -> Tree:
    """Normalises each leaf. A branch that cannot be reached joins another, to save a test."""
    if not isinstance(weights, Split):
        total = sum(weights)
        return Leaf(w / total for w in weights) if total > 0 else Unreachable(even(len(weights)))
    return joined_where_reached(weights, [_conditional(branch) for branch in weights.branches])


def _check(names: list[str], least: float, mass: float) -> None:
    if not (least >= 0 and 0 < mass < inf):
        cause = f"The initial belief over {', '.join(names)} is not a distribution."
        raise TsarError(Problem(cause, "Use numbers from 0 up, not all of them 0."))

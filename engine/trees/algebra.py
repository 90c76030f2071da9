"""The algebra of trees: restrict, combine, sum out and maximise, each by grafting.

A tree here is a function of the variables that it tests. Its leaves need not be distributions.

>>> from engine.trees import split
>>> profit = split("Oil", [Leaf((200.0,)), Leaf((-70.0,))])
>>> sum_out(profit, "Oil", Leaf((0.5, 0.5)))
Leaf((65.0,))
"""

from collections.abc import Callable, Sequence
from functools import reduce
from math import frexp
from operator import mul
from typing import TypeAlias

from engine.trees.grafting import Masks, New, Old, graft, keep, make_split, relabel
from engine.trees.nodes import Context, Leaf, Split, Tree, TreeOf, Unreachable, joined_split

Operator: TypeAlias = Callable[[Leaf, Leaf], Leaf]
# Called for each leaf that is made, so that the caller can raise before a tree grows too large.
Meter: TypeAlias = Callable[[], None]
Rounded: TypeAlias = tuple[tuple[int, int], ...]
_COMPARED = 2.0**44  # so numbers count as equal within about 6e-14


def unmetered() -> None:
    pass


def restrict(tree: TreeOf[Old], context: Context) -> TreeOf[Old]:
    """The tree less the tests that the context answers."""
    masks = {name: sum(1 << v for v in values) for name, values in context.items() if values}
    return graft(tree, masks, keep)


def combine(one: Tree, other: Tree, operator: Operator) -> Tree:
    """One tree for both, with `operator` of their two leaves wherever both are settled."""
    context: Masks = {}
    return graft(one, context, lambda a: graft(other, context, lambda b: operator(a, b)))


def gather(
    tree: Tree, name: str, size: int, pair: Callable[[Tree, Tree, Operator], Tree] = combine
) -> Tree:
    """The tree without its tests of `name`. A leaf holds a number for each value instead."""
    if not isinstance(tree, Split):
        return Leaf(tree * size)
    if tree.variable != name:
        return tree._replace(branches=tuple(gather(b, name, size, pair) for b in tree.branches))
    branches = [tree.branches[branch] for branch in tree.route]
    if not any(isinstance(branch, Split) for branch in branches):
        return Leaf(p for branch in branches if isinstance(branch, Leaf) for p in branch)
    per_value = [graft(b, {name: 1 << value}, keep) for value, b in enumerate(branches)]
    return reduce(lambda one, other: pair(one, other, lambda x, y: Leaf(x + y)), per_value)


def sum_out(tree: Tree, name: str, weights: Tree, meter: Meter = unmetered) -> Tree:
    """The expectation of a tree of numbers over `name`, whose distribution is `weights`.

    A path that never tests `name` keeps its leaf, so `weights` is grafted only where it matters.
    """
    context: Masks = {}

    def expectation(numbers: list[float]) -> Tree:
        def weighted(chances: Leaf) -> Leaf:
            meter()
            return Leaf((sum(map(mul, chances, numbers)),))

        if min(numbers) == max(numbers):
            meter()
            return Leaf(numbers[:1])
        return graft(weights, context, weighted)

    return _eliminate(tree, name, context, lambda ends: expectation([e[0] for e in ends]), keep)


def maximise(
    tree: Tree, name: str, size: int, meter: Meter = unmetered, tolerance: float = 0
) -> tuple[Tree, TreeOf[frozenset[int]]]:
    """The most that a tree of numbers can be over `name`, and the values that give it.

    A value counts as giving it if it falls short by at most `tolerance`, as a share of the largest.
    """

    def best(ends: Sequence[Leaf]) -> tuple[Leaf, frozenset[int]]:
        meter()
        most = max(ends)
        enough = most[0] - tolerance * max(abs(end[0]) for end in ends)
        return most, frozenset(value for value, end in enumerate(ends) if end[0] >= enough)

    both = _eliminate(tree, name, {}, best, lambda leaf: (leaf, frozenset(range(size))))
    return relabel(both, lambda end: end[0]), relabel(both, lambda end: end[1])


def _eliminate(
    tree: Tree,
    name: str,
    context: Masks,
    where_tested: Callable[[Sequence[Leaf]], TreeOf[New]],
    elsewhere: Callable[[Leaf], TreeOf[New]],
) -> TreeOf[New]:
    """Cuts at each test of `name`, and merges its subtrees, so as to have a leaf for each value."""

    def cut(node: Tree) -> TreeOf[Leaf | list[Tree]]:
        if not isinstance(node, Split):
            return node
        if node.variable == name:  # a subtree may test it again
            return [graft(node.branches[b], {name: 1 << v}, keep) for v, b in enumerate(node.route)]
        return make_split((node.variable, tuple(map(cut, node.branches)), node.route))

    def merge(subtrees: list[Tree], found: tuple[Leaf, ...]) -> TreeOf[New]:
        def extended(leaf: Leaf) -> TreeOf[New]:
            return merge(subtrees, (*found, leaf))

        for following in subtrees[len(found) :]:  # a loop, since a variable may have many values
            if not isinstance(following, Leaf):
                return graft(following, context, extended)
            found = (*found, following)
        return where_tested(found)

    def at_end(end: Leaf | list[Tree]) -> TreeOf[New]:
        return merge(end, ()) if isinstance(end, list) else elsewhere(end)

    return graft(cut(tree), context, at_end)  # type: ignore[arg-type]


def joined(tree: Tree) -> Tree:
    """The same tree, where equal branches are one and a test that changes nothing is gone."""
    if not isinstance(tree, Split):
        return tree
    branches = [joined(branch) for branch in tree.branches]
    return joined_split(tree.variable, (branches[branch] for branch in tree.route))


def tidied(tree: Tree) -> Tree:
    """As `joined`, where leaves that differ only by rounding are equal, and none is unreachable."""
    first: dict[object, Tree] = {}  # equal subtrees become one object, and are then known by it

    def visit(node: Tree) -> Tree:
        if not isinstance(node, Split):
            return node if type(node) is Unreachable else first.setdefault(rounded(node), node)
        branches = [visit(branch) for branch in node.branches]
        if Unreachable in map(type, branches):
            reached = next((b for b in branches if type(b) is not Unreachable), branches[0])
            branches = [reached if type(branch) is Unreachable else branch for branch in branches]
        ids = list(map(id, branches))
        key = node.variable, *map(ids.__getitem__, node.route)
        if key not in first:
            route = [ids.index(ids[branch]) for branch in node.route]
            first[key] = rerouted(make_split((node.variable, tuple(branches), node.route)), route)
        return first[key]

    result = visit(tree)
    return Leaf(result) if type(result) is Unreachable else result


def rounded(leaf: Leaf) -> Rounded:
    """A key that equal numbers share, though they were reached by different routes."""
    return tuple([(round(m * _COMPARED), e) for m, e in map(frexp, leaf)])


def joined_where_reached(test: Split, branches: Sequence[Tree]) -> Tree:
    """The test over new branches, where equal ones are one and unreachable ones join another."""
    reached = next((b for b in branches if not isinstance(b, Unreachable)), branches[0])
    filled = [reached if isinstance(branch, Unreachable) else branch for branch in branches]
    return joined_split(test.variable, (filled[taken] for taken in test.route))


def rerouted(test: Split, route: Sequence[int]) -> Tree:
    """The test with `route[v]` as the branch of value v, less the branches that none takes."""
    taken = list(dict.fromkeys(route))
    if len(taken) == 1:
        return test.branches[taken[0]]
    branches = tuple(map(test.branches.__getitem__, taken))
    return make_split((test.variable, branches, tuple(map(taken.index, route))))


def rebuilt(
    tree: Tree,
    at_test: Callable[[Split], Tree] = keep,
    at_leaf: Callable[[Leaf], Tree] = keep,
) -> Tree:
    """From the leaves up. What is shared stays shared, and what is unchanged stays itself."""
    done: dict[int, Tree] = {}

    def visit(node: Tree) -> Tree:
        if id(node) in done:
            return done[id(node)]
        if isinstance(node, Split):
            branches = tuple(map(visit, node.branches))
            same = all(new is old for new, old in zip(branches, node.branches, strict=True))
            done[id(node)] = at_test(node if same else node._replace(branches=branches))
        else:
            done[id(node)] = at_leaf(node)
        return done[id(node)]

    return visit(tree)

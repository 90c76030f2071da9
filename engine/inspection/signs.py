"""The sign of an arc: whether its parent raises the child, lowers it, or does both.

A parent raises its child if, in every context of the child's tree, a greater value of the parent
makes no greater value of the child less likely (Wellman's qualitative influence, 1990).
"""

from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import accumulate, combinations, count, pairwise
from typing import Literal, NamedTuple, TypeAlias

from engine.errors import LimitError, Problem
from engine.inspection.value_order import ascending
from engine.network import Network
from engine.trees import Context, Leaf, Path, Split, Tree, Unreachable, paired, walk
from engine.trees.algebra import restrict
from engine.trees.grafting import leaves_of, relabel

Sign: TypeAlias = Literal["raises", "lowers", "mixed"]
TIE = 1e-9  # probabilities that differ by less than this share of themselves are equal
_MAX_PAIRS = 200_000
_MAX_LEAVES = 5000  # in all the trees whose arcs get signs, the smallest first


class Pair(NamedTuple):
    """Two leaves, numbered as `walk` meets them, whose contexts differ only in one parent."""

    first: int
    second: int
    values: tuple[int, int]  # of that parent
    context: Context  # of the others


class Exceptions(NamedTuple):
    """Why an arc is mixed."""

    mostly: Sign  # raises or lowers
    pairs: tuple[Pair, ...]  # that go the other way
    against: tuple[Path, ...]  # the leaves that most of those pairs have in common
    compared: tuple[Path, ...]  # the other leaves of those pairs


def leaf_pairs(
    tree: Tree,
    parent: str,
    steps: Iterable[tuple[int, int]],
    within: Context | None = None,
    unreachable_too: bool = False,
) -> Iterator[Pair]:
    """For each step from one value of the parent to another, the leaves before and after it."""
    within, numbers, made = within or {}, count(), count()
    unreachable = [
        isinstance(leaf, Unreachable) and not unreachable_too for leaf in leaves_of(tree)
    ]
    numbered: Tree = relabel(tree, lambda _: Leaf((next(numbers),)))
    for step in steps:
        sides = (restrict(numbered, {**within, parent: frozenset([value])}) for value in step)
        for context, (before, after) in paired(*sides):
            if next(made) > _MAX_PAIRS:
                raise LimitError(Problem("The tree has too many contexts to compare."))
            first, second = int(before[0]), int(after[0])
            allowed = {name: own & within.get(name, own) for name, own in context.items()}
            reached = all(allowed.values()) and not (unreachable[first] or unreachable[second])
            if first != second and reached:
                yield Pair(first, second, step, allowed)


def leaf_paths(tree: Tree) -> list[Path]:
    return [path for path, node, _ in walk(tree) if not isinstance(node, Split)]


def signs(network: Network) -> dict[tuple[str, str], Sign]:
    """By (parent, child), for the arcs with an effect between variables whose values are ordered.

    A decision's tree is a policy, so its arcs have none.
    """
    found, leaves = {}, 0
    for child in sorted(network.variables, key=lambda name: network.leaves([name])):
        if (leaves := leaves + network.leaves([child])) > _MAX_LEAVES:
            break
        for parent in () if child in network.decisions else network.parents(child):
            if sign := sign_of(network, parent, child):
                found[parent, child] = sign
    return found


def sign_of(network: Network, parent: str, child: str) -> Sign | None:
    moves = _moves(network, parent, child, every_pair=False)
    up, down = (any(move[side] for move in moves) for side in (1, 2))
    return "mixed" if up and down else "raises" if up else "lowers" if down else None


def exceptions(network: Network, parent: str, child: str) -> Exceptions:
    """The direction that most pairs of leaves take, and the leaves that go against it."""
    moves = _moves(network, parent, child, every_pair=True)
    ups = [(gain, pair) for pair, gain, _ in moves if gain]
    downs = [(loss, pair) for pair, _, loss in moves if loss]
    rises = (len(ups), sum(size for size, _ in ups)) >= (len(downs), sum(s for s, _ in downs))
    pairs = [pair for _, pair in sorted(downs if rises else ups, key=lambda move: -move[0])]
    blame = Counter(leaf for pair in pairs for leaf in pair[:2])
    against = {
        leaf: None
        for first, second, *_ in pairs
        for leaf in (second, first)
        if blame[leaf] == max(blame[first], blame[second])
    }
    paths = leaf_paths(network.cpts[child])
    return Exceptions(
        "raises" if rises else "lowers",
        tuple(pairs),
        tuple(paths[leaf] for leaf in against),
        tuple(paths[leaf] for leaf in blame if leaf not in against),
    )


def _moves(
    network: Network, parent: str, child: str, every_pair: bool
) -> list[tuple[Pair, float, float]]:
    """For each pair, the most that any P(child ≥ value) gains, and the most that any loses."""
    steps, order = ascending(network.values(parent)), ascending(network.values(child))
    if steps is None or order is None:
        return []
    tree = network.cpts[child]
    tails = [
        list(accumulate(leaf[v] / sum(leaf) for v in order[:0:-1])) for leaf in leaves_of(tree)
    ]
    moves = []
    for pair in leaf_pairs(tree, parent, combinations(steps, 2) if every_pair else pairwise(steps)):
        both = zip(tails[pair.first], tails[pair.second], strict=True)
        gains = [0.0, *(new - old for old, new in both if abs(new - old) > TIE * max(old, new))]
        moves.append((pair, max(gains), -min(gains)))
    return moves

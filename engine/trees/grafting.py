"""Grafting and reduction: the one operation that TSAR is built from.

`graft(tree, context, at_leaf)` copies a tree into a context. A test that the context has decided
is redundant, and gives way to its one live branch. Each leaf becomes whatever `at_leaf` returns,
which may be another graft, since the context then holds the path to that leaf.

For speed, a context here is a mutable dict of bit masks: bit v is set while value v is open.
Also for speed, `type(…) is Split` stands in for `isinstance`, although mypy cannot follow it.
"""

from collections.abc import Callable
from functools import lru_cache, partial
from typing import Any, Protocol, TypeAlias, TypeVar

from engine.trees.nodes import Context, Split, TreeOf

Old = TypeVar("Old")
New = TypeVar("New")
Masks: TypeAlias = dict[str, int]
ANY = -1

# From (variable, branches, route). It is twice as fast as calling the class.
make_split: Callable[[tuple[str, tuple[Any, ...], tuple[int, ...]]], Split[Any]]
make_split = partial(tuple.__new__, Split)


class Observer(Protocol):
    path: list[int]

    def reduced(self, variable: str, kept: tuple[int, ...], route: tuple[int, ...]) -> None: ...


def graft(
    tree: TreeOf[Old],
    context: Masks,
    at_leaf: Callable[[Old], TreeOf[New]],
    observer: Observer | None = None,
) -> TreeOf[New]:
    branches: tuple[TreeOf[Old], ...]
    while type(tree) is Split:
        variable, branches, old_route = tree
        before = context.get(variable, ANY)
        route, live = _restrict(old_route, before)
        if observer and len(live) < max(2, len(branches)):
            observer.reduced(variable, tuple(branch for branch, _ in live), route)
        if len(live) == 1:
            [(only_branch, _)] = live
            tree = branches[only_branch]
            continue
        copies: list[TreeOf[New]] = []
        for branch, open_values in live:
            context[variable] = open_values
            if observer:
                observer.path.append(len(copies))
            copies.append(graft(branches[branch], context, at_leaf, observer))
            if observer:
                observer.path.pop()
        if before == ANY:
            del context[variable]
        else:
            context[variable] = before
        return make_split((variable, tuple(copies), route))
    return at_leaf(tree)  # type: ignore[arg-type]


def keep(leaf: Old) -> Old:
    return leaf


def relabel(tree: TreeOf[Old], label: Callable[[Old], TreeOf[New]]) -> TreeOf[New]:
    """The same tests with new leaves, which are asked for in order."""
    if type(tree) is not Split:
        return label(tree)  # type: ignore[arg-type]
    variable, branches, route = tree
    copies = [relabel(b, label) if type(b) is Split else label(b) for b in branches]  # type: ignore[arg-type]
    return make_split((variable, tuple(copies), route))


def leaves_of(tree: TreeOf[Old]) -> list[Old]:
    leaves: list[Old] = []
    stack = [tree]
    while stack:
        node = stack.pop()
        if type(node) is Split:
            stack += node.branches[::-1]
        else:
            leaves.append(node)  # type: ignore[arg-type]
    return leaves


def as_context(masks: Masks) -> Context:
    return {name: _bits(mask) for name, mask in masks.items()}


@lru_cache(maxsize=4096)
def _bits(mask: int) -> frozenset[int]:
    return frozenset(value for value in range(mask.bit_length()) if mask >> value & 1)


@lru_cache(maxsize=4096)
def _restrict(
    route: tuple[int, ...], open_values: int
) -> tuple[tuple[int, ...], tuple[tuple[int, int], ...]]:
    """The new route, and (old branch, its open values) for each branch that is still live.

    A tree has a branch for every value, so the values of a dead branch join the first live one.
    """
    live: dict[int, int] = {}
    for value, branch in enumerate(route):
        if open_values >> value & 1:
            live[branch] = live.get(branch, 0) | 1 << value
    position = {branch: index for index, branch in enumerate(sorted(live))}
    return tuple(position.get(branch, 0) for branch in route), tuple(sorted(live.items()))

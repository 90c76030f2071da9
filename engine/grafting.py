"""Grafting and reduction: the one operation that TSAR is built from.

`graft(tree, context, at_leaf)` copies a tree into a context. A test that the context has decided
is redundant, and gives way to its one live branch. Each leaf becomes whatever `at_leaf` returns,
which may be another graft, since the context then holds the path to that leaf.

For speed, a context here is a mutable dict of bit masks: bit v is set while value v is open.
"""

from collections.abc import Callable
from functools import lru_cache, partial
from typing import Any, Protocol, TypeAlias

from engine.trees import Context, Split

Masks: TypeAlias = dict[str, int]
ANY = -1
# Trees under construction hold other things than distributions at their leaves.
Sapling: TypeAlias = Any

make_split: Callable[[tuple[str, tuple[Any, ...], tuple[int, ...]]], Split]
make_split = partial(tuple.__new__, Split)  # twice as fast as calling the class


class Observer(Protocol):
    path: list[int]

    def reduced(self, node: Split, kept: tuple[int, ...], route: tuple[int, ...]) -> None: ...


def graft(
    tree: Sapling,
    context: Masks,
    at_leaf: Callable[[Sapling], Sapling],
    observer: Observer | None = None,
    stop_at: str | None = None,
) -> Sapling:
    """A test of `stop_at` is handed to `at_leaf` whole, like a leaf."""
    while type(tree) is Split and tree[0] != stop_at:
        variable, branches, old_route = tree
        before = context.get(variable, ANY)
        route, live = _restrict(old_route, before)
        if observer and len(live) < max(2, len(branches)):
            observer.reduced(tree, tuple(branch for branch, _ in live), route)
        if len(live) == 1:
            tree = branches[live[0][0]]
            continue
        copies: list[Sapling] = []
        for branch, context[variable] in live:
            if observer:
                observer.path.append(len(copies))
            copies.append(graft(branches[branch], context, at_leaf, observer, stop_at))
            if observer:
                observer.path.pop()
        if before == ANY:
            del context[variable]
        else:
            context[variable] = before
        return make_split((variable, tuple(copies), route))
    return at_leaf(tree)


def keep(leaf: Sapling) -> Sapling:
    return leaf


def relabel(tree: Sapling, label: Callable[[Sapling], Sapling]) -> Sapling:
    """The same tests with new leaves, which are asked for in order."""
    if type(tree) is not Split:
        return label(tree)
    branches = [relabel(b, label) if type(b) is Split else label(b) for b in tree[1]]
    return make_split((tree[0], tuple(branches), tree[2]))


def leaves_of(tree: Sapling) -> list[Sapling]:
    leaves, stack = [], [tree]
    while stack:
        node = stack.pop()
        if type(node) is Split:
            stack += node[1][::-1]
        else:
            leaves.append(node)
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

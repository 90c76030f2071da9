"""The values that each variable may have in each slice. It errs towards "may"."""

from collections.abc import Iterator
from functools import cache
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from engine.evidence import Evidence
from engine.names import PRIME
from engine.network import Network
from engine.trees import Context, Leaf, Split, Tree

_State: TypeAlias = tuple[frozenset[int], ...]  # for each variable, as declared
_Pairs: TypeAlias = tuple[tuple[str, frozenset[int]], ...]


class Support:
    def __init__(self, network: Network, evidence: Evidence) -> None:
        self._network, self._evidence = network, evidence
        self._slices: list[_State] = []
        self._next = cache(self._after)  # most slices repeat an earlier one

    def of(self, name: str, until: int) -> NDArray[np.bool_]:
        """By slice and value. From slice `until` on, every value counts as possible."""
        self._extend(until)
        number = list(self._network.variables).index(name)
        possible = np.ones((self._evidence.slices, len(self._network.variables[name])), bool)
        possible[:until] = False
        for t, values in enumerate(self._slices[:until]):
            possible[t, list(values[number])] = True
        return possible

    def during(self, name: str, slices: range) -> frozenset[int]:
        """The values that a name, perhaps primed, may have in any of these slices."""
        self._extend(slices.stop)
        back = self._network.is_previous(name)
        number = list(self._network.variables).index(self._network.base(name))
        states = self._slices[slices.start - back : slices.stop - back]
        return frozenset[int]().union(*{state[number] for state in states})

    def _extend(self, until: int) -> None:
        while len(self._slices) < until:
            before = self._slices[-1] if self._slices else ()
            if (seen := self._evidence.by_slice.get(len(self._slices))) is None:
                self._slices.append(self._next(before, (), ()))
                continue
            observed = {n: frozenset({value}) for n, value in seen.hard.items()}
            observed |= {n: frozenset(np.flatnonzero(ls).tolist()) for n, ls in seen.soft.items()}
            decided = tuple((n, frozenset({value})) for n, value in seen.decided.items())
            self._slices.append(self._next(before, tuple(observed.items()), decided))

    def _after(self, before: _State, observed: _Pairs, decided: _Pairs) -> _State:
        part = self._network if before else self._network.first_slice
        known = {n + PRIME: values for n, values in zip(part.variables, before, strict=False)}
        allowed = dict(observed + decided)
        for name in part.order:
            values = allowed.get(name, frozenset(range(len(part.variables[name]))))
            known[name] = values if len(values) == 1 else _drawable(part.cpts[name], known, values)
        for name, values in observed:
            for parent in part.in_slice_parents(name):
                known[parent] = frozenset(
                    value
                    for value in known[parent]
                    if _drawable(part.cpts[name], known | {parent: frozenset({value})}, values)
                )
        return tuple(known[name] for name in part.variables)


def leaves_within(tree: Tree, known: Context) -> Iterator[Leaf]:
    """Those that the context leaves open. A shared subtree is visited once."""
    pending, seen = [tree], set()
    while pending:
        node = pending.pop()
        if not isinstance(node, Split):
            yield node
        elif id(node) not in seen:
            seen.add(id(node))
            values = known.get(node.variable, range(len(node.route)))
            pending += [node.branches[branch] for branch in {node.route[v] for v in values}]


def _drawable(tree: Tree, known: Context, values: frozenset[int]) -> frozenset[int]:
    unseen = values
    for leaf in leaves_within(tree, known):
        unseen = frozenset(value for value in unseen if leaf[value] == 0)
        if not unseen:
            break
    return values - unseen

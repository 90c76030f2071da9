"""The ways in which two branches of a test can change places."""

from collections.abc import Iterator
from itertools import combinations
from typing import TypeAlias

from engine.trees import Split, grouped_split

Values: TypeAlias = tuple[int, ...]
_MAX_VALUES = 12  # past this, values that share a branch move only together


def exchanges(node: Split) -> Iterator[tuple[Values, Values]]:
    """Pairs of whole branches, and then pairs of values of which one shares its branch."""
    groups: list[list[int]] = [[] for _ in node.branches]
    for value, branch in enumerate(node.route):
        groups[branch].append(value)
    yield from combinations(map(tuple, groups), 2)
    if len(node.route) <= _MAX_VALUES:
        for (one, a), (other, b) in combinations(enumerate(node.route), 2):
            if a != b and len(groups[a]) + len(groups[b]) > 2:
                yield (one,), (other,)


def exchanged(node: Split, one: Values, other: Values) -> Split:
    """The test, with each of the two sets of values led to where the other went."""
    moved = dict.fromkeys(one, node.route[other[0]]) | dict.fromkeys(other, node.route[one[0]])
    taking: list[list[int]] = [[] for _ in node.branches]
    for value, branch in enumerate(node.route):
        taking[moved.get(value, branch)].append(value)
    return grouped_split(node.variable, zip(taking, node.branches, strict=True))

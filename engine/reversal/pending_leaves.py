"""Placeholders for the leaves of the two new trees, until their probabilities are computed."""

from dataclasses import dataclass
from enum import Enum
from typing import TypeAlias

from engine.trees import Leaf, Tree, TreeOf, tested
from engine.trees.grafting import leaves_of

Likelihoods: TypeAlias = tuple[Leaf, ...]  # P(O | a), for each value a


@dataclass(slots=True)
class Cut:
    """Where a test of A stood in O's old tree."""

    subtrees: list[Tree]  # one per value of A


class Merged:
    """The subtrees of one cut, as one tree."""

    def __init__(self, tree: TreeOf[Likelihoods]) -> None:
        self.tree = tree
        self.leaves: list[Likelihoods] = leaves_of(tree)
        self.tested = tested(tree)


@dataclass(slots=True, eq=False)
class Marked:
    """A merged tree under one leaf of A's tree. Each of its leaves needs both equations.

    Until then it stands in as a single leaf, so that moving it about costs nothing.
    """

    prior: Leaf
    merged: Merged


class Blank(Enum):
    """An unmarked leaf of A's new tree, before it is labelled."""

    LEAF = "was a leaf"
    COLLAPSED = "was a subtree"


Outline: TypeAlias = TreeOf[Leaf | Marked]


def leaves_when_filled(outline: Outline, per_marked_leaf: int) -> int:
    return sum(
        per_marked_leaf * len(end.merged.leaves) if isinstance(end, Marked) else 1
        for end in leaves_of(outline)
    )

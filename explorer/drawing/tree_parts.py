"""A tree's nodes as they are drawn. Each keeps its key across frames, and records its origin.

Branches are made only when asked for, so that a copy of a vast tree costs nothing until a
part of it is shown.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial

from engine.reversal.steps import Evaluation
from engine.trees import Context, Leaf, Path, Split, Tree, leaf_count, narrow


@dataclass(frozen=True, eq=False)
class Piece:
    key: str
    origin: str = ""  # parent, child, merge or new
    test: Split | None = None  # for its variable and route; the branches are the pieces'
    grow: Callable[[], tuple["Piece", ...]] = tuple
    count: Callable[[], int] = lambda: 1
    marked: bool = False
    role: str = ""  # what a leaf holds; see `stepper.cards`
    owner: str = ""  # the variable that `numbers` is a distribution of
    numbers: Leaf | None = None
    likelihoods: tuple[Leaf, ...] = ()
    arc: tuple[str, str] = ("", "")  # the A and O of `likelihoods`, which are P(O | a) for each a
    evaluation: Evaluation | None = None
    heading: str = ""  # what a leaf's numbers are, such as P(A)

    @cached_property
    def branches(self) -> tuple["Piece", ...]:
        return self.grow()

    @cached_property
    def leaves(self) -> int:
        return self.count()

    def at(self, path: Path) -> "Piece":
        return self.branches[path[0]].at(path[1:]) if path else self

    def with_branches(self, branches: Sequence["Piece"]) -> "Piece":
        own = tuple(branches)
        return replace(self, grow=lambda: own, count=lambda: sum(branch.leaves for branch in own))

    def with_piece(self, path: Path, piece: "Piece") -> "Piece":
        if not path:
            return piece
        branches = list(self.branches)
        branches[path[0]] = branches[path[0]].with_piece(path[1:], piece)
        return self.with_branches(branches)

    def copy(self, prefix: str, at_leaf: Callable[["Piece"], "Piece"]) -> "Piece":
        twin = replace(self, key=prefix + self.key)
        if self.test is None:
            return at_leaf(twin)
        return replace(
            twin,
            grow=lambda: tuple(branch.copy(prefix, at_leaf) for branch in self.branches),
            count=lambda: self.leaves,
        )

    def walk(
        self, path: Path = (), context: Context | None = None
    ) -> Iterator[tuple[Path, "Piece", Context]]:
        yield path, self, context or {}
        for index, branch in enumerate(self.branches):
            assert self.test
            yield from branch.walk((*path, index), narrow(context or {}, self.test, index))


def pieces_of(tree: Tree, key: str, origin: str = "", role: str = "", owner: str = "") -> Piece:
    """Each piece's key is `path_key(key, its path)`."""
    if not isinstance(tree, Split):
        return Piece(key, origin, role=role, owner=owner, numbers=tree)

    def grow() -> tuple[Piece, ...]:
        below = enumerate(tree.branches)
        return tuple(pieces_of(b, path_key(key, (i,)), origin, role, owner) for i, b in below)

    return Piece(key, origin, tree, grow, partial(leaf_count, tree))


def path_key(root: str, path: Path) -> str:
    return "_".join([root, *map(str, path)])

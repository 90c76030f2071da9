"""CPT trees: immutable, and free to share subtrees.

>>> from engine import split
>>> tree = split("Rain", [Leaf((0.9, 0.1)), Leaf((0.2, 0.8))])
>>> leaf_for(tree, {"Rain": 1})
Leaf((0.2, 0.8))

A value is always its position in the variable's declared values.
"""

from collections.abc import Iterable, Iterator, Mapping
from typing import Generic, NamedTuple, Self, TypeAlias

from typing_extensions import TypeVar

from engine import display, words
from engine.arguments import wrong_type

_SPELT_OUT_UP_TO = 4  # leaves, in a repr


class Leaf(tuple[float, ...]):
    """The end of a path in a tree: one probability per value, in declared order.

    It is a tuple, made from any iterable of numbers. A reward's leaf holds one number.

    >>> Leaf((0.9, 0.1))[0]
    0.9
    """

    __slots__ = ()

    def __new__(cls, numbers: Iterable[float] = (), /, *others: object) -> Self:
        try:
            if not others:
                return tuple.__new__(cls, numbers)
        except TypeError:
            if isinstance(numbers, Iterable):
                raise
        given = (numbers, *others) if others else numbers
        raise wrong_type(given, "arguments of Leaf", "one list of numbers, as in Leaf([0.2, 0.8])")

    def __repr__(self) -> str:
        return f"{type(self).__name__}({tuple(self)})"


class Unreachable(Leaf):
    """A leaf whose context has probability 0, so that any distribution would serve."""

    __slots__ = ()


# What a tree holds at its leaves. Only while it is being built is that not a distribution.
L = TypeVar("L", covariant=True, default=Leaf)


class Split(NamedTuple, Generic[L]):
    """A test of `variable`, where value `v` follows `branches[route[v]]`.

    Several values may share a branch. Branches stand in the order of their first value, so that
    equal trees compare equal.
    """

    variable: str
    branches: tuple["L | Split[L]", ...]
    route: tuple[int, ...]

    def values_of(self, branch: int) -> tuple[int, ...]:
        return tuple(value for value, taken in enumerate(self.route) if taken == branch)

    def __repr__(self) -> str:
        leaves, depth = extent(self)  # type: ignore[arg-type]
        if leaves <= _SPELT_OUT_UP_TO:
            return f"Split({self.variable!r}, branches={self.branches}, route={self.route})"
        others = words.some(tested(self), 4)
        return f"<Split on {self.variable}: {words.leaves(leaves)}, {depth} deep, testing {others}>"

    def _repr_html_(self) -> str:
        return display.as_html(self)


Tree: TypeAlias = Leaf | Split
TreeOf: TypeAlias = L | Split[L]
Path: TypeAlias = tuple[int, ...]  # branch numbers, from the root
Context: TypeAlias = Mapping[str, frozenset[int]]  # the values that the tests on a path leave open


class Extent(NamedTuple):
    leaves: int
    depth: int


def grouped_split(variable: str, groups: Iterable[tuple[Iterable[int], Tree]]) -> Split:
    """A test from (values, branch) pairs that together name each value once."""
    ordered = sorted(((sorted(values), tree) for values, tree in groups), key=lambda g: g[0])
    branch_of = {value: branch for branch, (values, _) in enumerate(ordered) for value in values}
    route = tuple(branch_of[value] for value in range(len(branch_of)))
    return Split(variable, tuple(tree for _, tree in ordered), route)


def joined_split(variable: str, branches: Iterable[Tree]) -> Tree:
    """Like `split`, but equal branches are one, and a test left with one branch is dropped."""
    groups: dict[Tree, list[int]] = {}
    for value, branch in enumerate(branches):
        groups.setdefault(branch, []).append(value)
    if len(groups) == 1:
        return next(iter(groups))
    return grouped_split(variable, ((values, tree) for tree, values in groups.items()))


def narrow(context: Context, node: Split, branch: int) -> Context:
    """The context below one branch. An empty set in it means that nothing takes the branch."""
    values = frozenset(node.values_of(branch))
    return {**context, node.variable: values & context.get(node.variable, values)}


def walk(tree: Tree) -> Iterator[tuple[Path, Tree, Context]]:
    """Every node with its path and context, parents first and branches in order."""
    stack: list[tuple[Path, Tree, Context]] = [((), tree, {})]
    while stack:
        path, node, context = stack.pop()
        yield path, node, context
        if isinstance(node, Split):
            for branch in reversed(range(len(node.branches))):
                below = narrow(context, node, branch)
                stack.append(((*path, branch), node.branches[branch], below))


def extent(tree: Tree) -> Extent:
    """Leaves and depth, in time proportional to the distinct subtrees."""
    known: dict[int, tuple[int, int]] = {}

    def measure(node: Split) -> tuple[int, int]:
        leaves = depth = 0
        for branch in node.branches:
            if isinstance(branch, Split):
                below, deep = known.get(id(branch)) or measure(branch)
                leaves += below
                depth = max(depth, deep)
            else:
                leaves += 1
        known[id(node)] = leaves, depth + 1
        return leaves, depth + 1

    return Extent(*measure(tree)) if isinstance(tree, Split) else Extent(1, 0)


def leaf_count(tree: Tree) -> int:
    return extent(tree).leaves


def tested(tree: TreeOf[object]) -> tuple[str, ...]:
    """The variables that the tree tests, in the order in which `walk` meets them."""
    names: dict[str, None] = {}
    seen: set[int] = set()
    stack = [tree]
    while stack:
        node = stack.pop()
        if isinstance(node, Split) and id(node) not in seen:
            seen.add(id(node))
            names[node.variable] = None
            stack.extend(node.branches[::-1])
    return tuple(names)


def path_for(tree: Tree, values: Mapping[str, int]) -> Path:
    """The path that `values` select, as far as the first test of a variable that they omit."""
    path = []
    while isinstance(tree, Split) and tree.variable in values:
        path.append(tree.route[values[tree.variable]])
        tree = tree.branches[path[-1]]
    return tuple(path)


def leaf_for(tree: Tree, values: Mapping[str, int]) -> Leaf:
    while isinstance(tree, Split):
        tree = tree.branches[tree.route[values[tree.variable]]]
    return tree


def subtree(tree: Tree, path: Path) -> Tree:
    for branch in path:
        assert isinstance(tree, Split)
        tree = tree.branches[branch]
    return tree


def context_at(tree: Tree, path: Path) -> Context:
    context: Context = {}
    for branch in path:
        assert isinstance(tree, Split)
        context, tree = narrow(context, tree, branch), tree.branches[branch]
    return context


def with_subtree(tree: Tree, path: Path, replacement: Tree) -> Tree:
    if not path:
        return replacement
    assert isinstance(tree, Split)
    branches = list(tree.branches)
    branches[path[0]] = with_subtree(branches[path[0]], path[1:], replacement)
    return tree._replace(branches=tuple(branches))


def renamed(tree: Tree, names: Mapping[str, str]) -> Tree:
    if not isinstance(tree, Split):
        return tree
    branches = tuple(renamed(branch, names) for branch in tree.branches)
    return Split(names.get(tree.variable, tree.variable), branches, tree.route)


def paired(*trees: Tree) -> Iterator[tuple[Context, list[Leaf]]]:
    """The contexts that fix a leaf in every one of the trees, each with those leaves."""
    stack: list[tuple[Context, list[Leaf], tuple[Tree, ...]]] = [({}, [], trees)]
    while stack:
        here, found, rest = stack.pop()
        if not rest:
            yield here, found
        elif isinstance(node := rest[0], Split):
            for branch in reversed(range(len(node.branches))):
                if (below := narrow(here, node, branch))[node.variable]:
                    stack.append((below, found, (node.branches[branch], *rest[1:])))
        else:
            stack.append((here, [*found, node], rest[1:]))


def paths_within(tree: Tree, context: Context) -> Iterator[Path]:
    """The paths to the leaves that the context leaves open."""
    if not isinstance(tree, Split):
        yield ()
        return
    for branch, below in enumerate(tree.branches):
        if (narrower := narrow(context, tree, branch))[tree.variable]:
            yield from ((branch, *path) for path in paths_within(below, narrower))

"""Edits to one tree: a variable's, a policy's or a reward's. Each returns a checked network."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from engine.declared_arcs import keeping_arcs
from engine.errors import Problem, TsarError
from engine.network import Network
from engine.policies import known_at
from engine.trees import (
    Leaf,
    Path,
    Split,
    Tree,
    context_at,
    grouped_split,
    split,
    tested,
    with_subtree,
)
from engine.trees.algebra import rebuilt, rerouted, restrict
from engine.trees.grafting import leaves_of

NOTHING = Leaf((0.0,))  # as a reward


class Place(NamedTuple):
    variable: str  # or a reward
    path: Path
    initial: bool = False  # in slice 0's tree


def tree_of(network: Network, name: str, initial: bool = False) -> Tree:
    """A decision that is made once has one tree to edit: its policy, in slice 0."""
    part = network.first_slice if initial or name in network.once else network
    if name in network.rewards:
        return part.rewards.get(name, NOTHING)
    network.require([name])
    return part.cpts[name]


def at(network: Network, place: Place) -> Tree:
    node = tree_of(network, place.variable, place.initial)
    for branch in place.path:
        if not isinstance(node, Split) or not 0 <= branch < len(node.branches):
            raise TsarError(f"The tree of {place.variable} has changed, and that part has gone.")
        node = node.branches[branch]
    return node


def put(network: Network, place: Place, node: Tree) -> Network:
    """Puts a subtree here. An arc stays even if its last split goes, and so does slice 0."""
    name, old = place.variable, at(network, place)
    tree = with_subtree(tree_of(network, name, place.initial), place.path, node)
    at_start = place.initial and network.dynamic
    if name in network.rewards and at_start and name not in network.once:
        edited = replace(network, initial_rewards={**network.initial_rewards, name: tree})
    elif name in network.rewards:
        rewards = {**network.rewards, name: tree}
        edited = replace(network, rewards=rewards, initial_rewards=same_start(network, rewards))
    elif at_start or name in network.once:
        edited = replace(network, initial={**(network.initial or {}), name: tree})
    else:
        initial = network.initial
        if initial is not None and any(map(network.is_previous, tested(node))):
            initial = {name: network.cpts[name], **initial}  # slice 0 has no past
        edited = replace(network, cpts={**network.cpts, name: tree}, initial=initial)
    if not (at_start or isinstance(old, Split) or isinstance(node, Split)):
        return edited
    for parent in tested(node):
        require_no_cycle(network.first_slice if at_start else network, parent, name)
    return keeping_arcs(network, edited)


def same_start(network: Network, rewards: Mapping[str, Tree]) -> dict[str, Tree]:
    """The `initial_rewards` under which slice 0 earns what it did, if the past is gained or lost.

    A reward that tests the previous slice is not earned in slice 0, unless it has a tree there.
    """

    def looks_back(tree: Tree) -> bool:
        return any(map(network.is_previous, tested(tree)))

    start = {name: tree for name, tree in network.initial_rewards.items() if name in rewards}
    for name, tree in rewards.items():
        if name not in network.once and looks_back(tree) != looks_back(network.rewards[name]):
            start[name] = tree_of(network, name, initial=True)
            if start[name] == (NOTHING if looks_back(tree) else tree):
                del start[name]
    return start


def set_leaf(network: Network, place: Place, numbers: Sequence[float]) -> Network:
    return put(network, place, Leaf(map(float, numbers)))


def split_leaf(network: Network, place: Place, on: str) -> Network:
    """A new test of `on`, with a copy of what stood here under each value that can come here."""
    network.require([network.base(on)])
    test = split(on, [at(network, place)] * len(network.values(on)))
    return paste(network, place, test)


def paste(network: Network, place: Place, node: Tree) -> Network:
    """Puts a subtree here, less the tests that the way here has already answered."""
    at(network, place)
    context = context_at(tree_of(network, place.variable, place.initial), place.path)
    put(network, place, node)  # so that one that does not fit is refused as it was copied
    return put(network, place, restrict(node, context))


def prune(network: Network, place: Place) -> Network:
    """Replaces a subtree with the mean of its leaves."""
    leaves = leaves_of(at(network, place))
    mean = [float(f"{sum(column) / len(leaves):.12g}") for column in zip(*leaves, strict=True)]
    return set_leaf(network, place, leaves[0] if len(set(leaves)) == 1 else mean)


def join_branches(network: Network, place: Place, other: int) -> Network:
    """The values of the sibling branch `other` come to this one. A test with one branch goes."""
    above, test, own = _test_above(network, place)
    at(network, above._replace(path=(*above.path, other)))
    route = [own if branch == other else branch for branch in test.route]
    return put(network, above, rerouted(test, route))


def separate_values(network: Network, place: Place) -> Network:
    """Each value that shares this branch gets a copy of its own."""
    above, test, own = _test_above(network, place)
    others = [(test.values_of(i), tree) for i, tree in enumerate(test.branches) if i != own]
    apart = [((value,), test.branches[own]) for value in test.values_of(own)]
    return put(network, above, grouped_split(test.variable, [*others, *apart]))


def add_arc(network: Network, parent: str, child: str) -> Network:
    """Every leaf of the child's tree is split on the parent. No probability or reward changes.

    An arc into a decision says that the parent is known then, and leaves the policy as it is.
    """
    if parent in network.rewards:
        raise TsarError(f"{parent} is a reward, and nothing can depend on a reward.")
    network.require([network.base(parent)])
    tree, size = tree_of(network, child), len(network.values(parent))
    if parent in (known_at(network, child) if child in network.decisions else tested(tree)):
        cause = f"There is already an arc {parent} → {child}."
        raise TsarError(Problem(cause, f"To test {parent} in one more place, split a leaf."))
    require_no_cycle(network, parent, child)
    if child in network.decisions:
        return _with_arcs(network, child, (*known_at(network, child), parent))
    grown = rebuilt(tree, at_leaf=lambda leaf: split(parent, [leaf] * size))
    return put(network, Place(child, ()), grown)


def remove_arc(network: Network, parent: str, child: str, initial: bool = False) -> Network:
    """Each split on the parent, if there is any, gives way to the branch of its first value.

    With `initial` it is the arc of slice 0. A decision ceases to know the parent in every slice.
    """

    def without(test: Split) -> Tree:
        return test.branches[0] if test.variable == parent else test

    def cut(edited: Network, initial: bool) -> Network:
        tree = rebuilt(tree_of(edited, child, initial), without)
        return put(edited, Place(child, (), initial), tree)

    if child in network.decisions:
        known = [name for name in known_at(network, child) if name != parent]
        edited = cut(network, False)
        edited = cut(edited, True) if child in (edited.initial or ()) else edited
        return _with_arcs(edited, child, known) if parent in known_at(network, child) else edited
    initial = initial and network.dynamic and child not in network.once
    edited = cut(network, initial)
    arcs = edited.initial_arcs if initial else edited.declared_arcs
    rest = {**arcs, child: tuple(name for name in arcs.get(child, ()) if name != parent)}
    return replace(edited, initial_arcs=rest) if initial else replace(edited, declared_arcs=rest)


def may_test(network: Network, name: str, parent: str) -> bool:
    """Whether the tree of `name` could test `parent` without making a cycle."""
    if name in network.once:
        return parent in network.variables and may_test(network.first_slice, name, parent)
    return network.is_previous(parent) or parent not in network.descendants([name])


def require_no_cycle(network: Network, parent: str, child: str) -> None:
    if may_test(network, child, parent):
        return
    if network.is_previous(parent):
        cause = f"{child} happens once, in slice 0, which has no previous slice."
        raise TsarError(Problem(cause, f"Use {network.base(parent)} in the same slice."))
    cause = f"An arc {parent} → {child} would make a cycle"
    cause += "." if parent == child else f", since {child} already leads to {parent}."
    raise TsarError(Problem(cause, "In a dynamic network, it can come from the previous slice."))


def _with_arcs(network: Network, decision: str, known: Sequence[str]) -> Network:
    """The arcs into a decision. Where slice 0 has its own, they gain and lose the same."""
    at_start = dict(network.initial_arcs)
    if decision in at_start:
        changed = set(known).symmetric_difference(known_at(network, decision))
        gained = [name for name in known if name in changed and name in network.variables]
        at_start[decision] = (*(n for n in at_start[decision] if n not in changed), *gained)
    arcs = {**network.declared_arcs, decision: tuple(known)}
    return replace(network, declared_arcs=arcs, initial_arcs=at_start)


def _test_above(network: Network, place: Place) -> tuple[Place, Split, int]:
    at(network, place)
    above = place._replace(path=place.path[:-1])
    test = at(network, above)
    if not place.path or not isinstance(test, Split):
        raise TsarError("The top of a tree is no branch, so it has none to join or part from.")
    return above, test, place.path[-1]

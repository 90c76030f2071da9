"""The picture of a tree that is shown by itself, as in a cell that ends in `network.cpts["A"]`."""

import gc
from collections.abc import Iterator

from engine.network import Network, is_sound
from engine.trees import Leaf, Split, Tree, tested
from engine.trees.by_name import ELSE, NamedSplit
from explorer.drawing.picture import Picture
from explorer.drawing.solving import lone_tree
from explorer.drawing.trees import tree_picture

_OWNER = "the outcome"


def bare_tree_picture(tree: Split, whole_up_to: int) -> Picture:
    """A tree holds only the positions of values, so their names come from a network that has it."""
    owners = list(_owners(tree))
    if len({(name, *map(part.values, tested(tree))) for part, name in owners}) == 1:
        return tree_picture(*owners[0], whole_up_to=whole_up_to)
    return _without_a_network(tree)


def _owners(tree: Split) -> Iterator[tuple[Network, str]]:
    """The collector is asked for the networks, since a list of them would slow every edit."""
    for network in [each for each in gc.get_objects() if type(each) is Network]:
        if not is_sound(network):  # a traceback may still hold one that was refused
            continue
        for name, own in (*network.cpts.items(), *network.rewards.items()):
            if own is tree:
                yield network, name
        for name, own in (network.initial or {}).items():
            if own is tree and network.cpts[name] is not tree:
                yield network.first_slice, name


def _nodes(tree: Tree) -> Iterator[Tree]:
    pending, seen = [tree], set()
    while pending:
        if id(node := pending.pop()) not in seen:
            seen.add(id(node))
            yield node
            pending += reversed(node.branches) if isinstance(node, Split) else ()


def _without_a_network(tree: Split) -> Picture:
    values: dict[str, dict[str, None]] = {}
    for node in _nodes(tree):
        if isinstance(node, NamedSplit):
            names = ("any other" if n == ELSE else n for group in node.names for n in group)
            values.setdefault(node.variable, {}).update(dict.fromkeys(names))
        elif isinstance(node, Split):
            values.setdefault(node.variable, dict.fromkeys(_numbered(len(node.route))))
    leaves = (node for node in _nodes(tree) if not isinstance(node, Split))
    size = len(leaf) if isinstance(leaf := next(leaves, None), tuple | list) else 1
    variables = {name: tuple(own) for name, own in values.items()}
    variables |= {_OWNER: _numbered(size)} if size > 1 else {}
    even = {name: Leaf([1 / len(own)] * len(own)) for name, own in variables.items()}
    picture = lone_tree(Network(variables, even), _OWNER, tree, "A tree", "t")
    picture.notes.append("Only a network knows every value's name: use draw(network, variable).")
    return picture


def _numbered(size: int) -> tuple[str, ...]:
    return tuple(f"value {position}" for position in range(size))

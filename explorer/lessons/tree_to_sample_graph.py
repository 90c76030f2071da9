"""A tree on its way to becoming a sample graph."""

from itertools import count

from engine.network import Network
from engine.trees import Split, Tree
from explorer.drawing.picture import Picture
from explorer.drawing.trees import values_label


def joining_pictures(network: Network, variable: str) -> list[Picture]:
    """With its numbers rubbed out, with its leaves joined, and with its equal splits joined too."""
    stages = {"without its numbers": (False, False), "with one leaf": (True, False)}
    pictures = [
        _drawn(network, variable, f"Tree of {variable}, {title}", *joins)
        for title, joins in stages.items()
    ]
    return [*pictures, _drawn(network, variable, f"Sample graph of {variable}", True, True)]


def _drawn(network: Network, variable: str, title: str, leaves: bool, splits: bool) -> Picture:
    """A node has the same key at each stage, so it is seen to move."""
    picture = Picture(title, nodesep="0.3", ranksep="0.35")
    numbers = count()
    drawn: dict[object, str] = {}

    def add(node: Tree) -> str:
        key = f"n{next(numbers)}"
        if not isinstance(node, Split):
            if drawn.setdefault("leaf" if leaves else key, key) == key:
                picture.node(key, f"draw {variable}", "leaf")
            return drawn["leaf" if leaves else key]
        heads = [add(branch) for branch in node.branches]
        first = drawn.setdefault((node.variable, *heads) if splits else key, key)
        if first == key:
            picture.node(key, node.variable, "test")
            if splits and len(set(heads)) == 1:
                picture.edge(f"{key}b0", key, heads[0], "any")
                return key
            for branch, head in enumerate(heads):
                label = values_label(network, node.variable, node.values_of(branch))
                picture.edge(f"{key}b{branch}", key, head, label)
        return first

    add(network.cpts[variable])
    return picture

"""Draws a walk down a tree, with its path highlighted."""

from collections.abc import Collection, Mapping
from typing import NamedTuple

from engine.network import Network
from engine.trees import Leaf, Path, Split, Tree
from explorer.drawing.picture import Picture
from explorer.drawing.tree_parts import path_key
from explorer.drawing.trees import tree_picture
from explorer.lessons.exhibits import Graph

_WHOLE_UP_TO = 12  # leaves. A larger tree is unfolded along the walk alone


class Walk(NamedTuple):
    path: Path
    met: dict[str, int]  # the tests on the way, with the values found
    leaf: Leaf

    def told(self, network: Network) -> list[str]:
        return [f"{name} = {network.values(name)[value]}" for name, value in self.met.items()]


def walk_down(tree: Tree, values: Mapping[str, int]) -> Walk:
    path, met = [], {}
    while isinstance(tree, Split):
        value = met[tree.variable] = values[tree.variable]
        path.append(tree.route[value])
        tree = tree.branches[path[-1]]
    return Walk(tuple(path), met, tree)


class WalkPictures:
    """Draws each tree of a network once, or once per way if it must be folded."""

    def __init__(self, network: Network) -> None:
        self._network = network
        self._drawn: dict[tuple[str, Path | None], Picture] = {}

    @property
    def count(self) -> int:
        return len(self._drawn)

    def has(self, variable: str, path: Path) -> bool:
        return (variable, None) in self._drawn or (variable, path) in self._drawn

    def panel(self, variable: str, path: Path, blank: Collection[str] = ()) -> Graph:
        """Tests of the `blank` names are marked, to show the walk passing them by."""
        whole = self._network.leaves([variable]) <= _WHOLE_UP_TO
        key = variable, None if whole else path
        if key not in self._drawn:
            self._drawn[key] = tree_picture(
                self._network,
                variable,
                lit=[] if whole else [path],
                whole_up_to=4 * _WHOLE_UP_TO if whole else _WHOLE_UP_TO,
            )
        picture = self._drawn[key]
        nodes = [path_key("t", path[:length]) for length in range(len(path) + 1)]
        passed = [
            part
            for part, spot in picture.targets.items()
            if spot.piece.test and spot.piece.test.variable in blank
        ]
        edges = [f"e{node}" for node in nodes[1:]]
        return Graph(picture, {"lit": [*nodes, *edges], "blank-passed": passed})

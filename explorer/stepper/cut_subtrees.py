"""Draws the subtrees that a reversal cuts off, and the tree that they merge into, in boxes."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from engine.network import Network
from engine.trees import Context, Path
from explorer.drawing.picture import BOXED, Picture, text
from explorer.drawing.short_names import Names
from explorer.drawing.tree_parts import Piece
from explorer.drawing.trees import add_tree
from explorer.stepper.replay import State

MOST_SUBTREES = 6  # of one cut
_IN_A_ROW, _GAP = 3, 12
_CORNERS = re.compile(r'bb="[-\d.]+,([-\d.]+),([-\d.]+),')  # as `add_tree` gives them to a cluster
_WHOLE_UP_TO = 12  # leaves, in a subtree that is set aside
_LEFT_BEHIND = "x"


class Box(NamedTuple):
    """A tree beside the main one."""

    title: str
    tree: Piece
    context: Context  # in which its root applies
    look: Callable[[Path], list[str]] = lambda _: []
    focus: Sequence[Path] = ()
    whole_up_to: int = _WHOLE_UP_TO


def subtrees(network: Network, state: State, site: int, suffix: str = "") -> Iterator[Box]:
    """Those of one cut. One that has slid into the merged tree leaves a copy, to check it by."""
    cut, names = state.cuts[site], Names(network)
    assert cut.piece.test
    a = cut.piece.test.variable
    for branch, tree in enumerate(cut.piece.branches[:MOST_SUBTREES]):
        values = cut.piece.test.values_of(branch)
        if branch in cut.merged:
            tree = tree.copy(_LEFT_BEHIND, lambda leaf: leaf)
        title = f"{names.short(a)} = {names.branch(a, values)}{suffix}"
        yield Box(title, tree, {**cut.context, a: frozenset(values)})


def add_boxes(
    picture: Picture, network: Network, groups: Iterable[Sequence[Box]], folds: Mapping[str, bool]
) -> None:
    """Each group under the one before, so a merged tree stands under its subtrees.

    The picture's next tree then goes to the right of them all.
    """
    widest = top = 0.0
    for group in groups:
        for start in range(0, len(group), _IN_A_ROW):
            left, lowest = 0.0, top
            for box in group[start : start + _IN_A_ROW]:
                picture.free_corner = left, top
                right, bottom = _add_box(picture, network, box, folds)
                left, lowest = right + _GAP, min(lowest, bottom)
            widest, top = max(widest, left), lowest - _GAP
    picture.free_corner = widest, 0.0


def _add_box(
    picture: Picture, network: Network, box: Box, folds: Mapping[str, bool]
) -> tuple[float, float]:
    """Returns its right and bottom edges."""
    drawn = set(picture.targets)
    with picture.graph.subgraph(name=f"cluster{len(drawn)}") as part:
        part.graph_attr.update(label=text(box.title), **BOXED)
        add_tree(picture, network, box.tree, box.look, box.focus, folds, box.whole_up_to, into=part)
        [(bottom, right)] = _CORNERS.findall(part.source)
    for key in picture.targets.keys() - drawn:
        spot = picture.targets[key]
        narrowed = {name: v & box.context.get(name, v) for name, v in spot.context.items()}
        picture.targets[key] = spot._replace(context={**box.context, **narrowed})
    return float(right), float(bottom)

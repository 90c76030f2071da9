"""A tree as its editor takes it: the picture, and what each node of it stands for."""

from collections.abc import Mapping, Sequence
from typing import Any

from engine.editing.tree_edits import Place, tree_of
from engine.network import Network
from engine.trees import Path, Split, Tree, subtree
from explorer.drawing.picture import Picture
from explorer.drawing.trees import Spot, tree_picture
from explorer.viewer.bridge.component import Clickable


def kind_of(network: Network, name: str) -> str:
    if name in network.rewards:
        return "reward"
    return "decision" if name in network.decisions else "chance"


def part_for(network: Network, name: str, initial: bool) -> Network:
    """The slice whose tree is edited. A reward that slice 0 lacks has a leaf of 0 there."""
    if not (initial or name in network.once):
        return network
    part = network.first_slice
    if name in network.rewards and name not in part.rewards:
        return Network(part.variables, part.cpts, rewards={name: tree_of(network, name, True)})
    return part


def editor_picture(
    network: Network, name: str, initial: bool, focus: Place | None, folds: Mapping[str, bool]
) -> Picture:
    """The way to `focus` is unfolded, if it lies in this tree."""
    here = focus is not None and focus == Place(name, focus.path, initial)
    picked = _first_leaf(tree_of(network, name, initial), focus.path) if focus and here else None
    picture = tree_picture(part_for(network, name, initial), name, picked=picked, folds=folds)
    if initial and name not in network.once:
        picture.name += " in slice 0"
    return picture


def drawn_tree(network: Network, name: str, initial: bool, picture: Picture) -> dict[str, Any]:
    root = tree_of(network, name, initial)
    spots = {key: _spot(network, root, spot) for key, spot in picture.targets.items()}
    return {"scene": Clickable(picture, lambda _: None).scene(), "spots": spots}


def _spot(network: Network, root: Tree, spot: Spot) -> dict[str, Any]:
    node = subtree(root, spot.path)
    context = {name: values for name, values in spot.context.items() if values}
    what = f"The split on {node.variable}" if isinstance(node, Split) else "The leaf"
    described: dict[str, Any] = {
        "path": spot.path,
        "title": f"{what} where {network.describe(context)}" if context else what,
        "context": [
            [name, [network.values(name)[value] for value in sorted(values)]]
            for name, values in spot.context.items()
        ],
        "numbers": None if isinstance(node, Split) else [float(p) for p in node],
        "splitsOn": node.variable if isinstance(node, Split) else None,
        "folded": spot.folded,
        "shared": False,
        "siblings": [],
    }
    if spot.path and isinstance(above := subtree(root, spot.path[:-1]), Split):
        values, own = network.values(above.variable), spot.path[-1]
        described["shared"] = len(above.values_of(own)) > 1
        labels: dict[int, list[str]] = {}
        for value, branch in zip(values, above.route, strict=True):
            labels.setdefault(branch, []).append(value)
        described["siblings"] = [
            {"branch": branch, "label": f"{above.variable} = {' or '.join(names)}"}
            for branch, names in labels.items()
            if branch != own
        ]
    return described


def _first_leaf(node: Tree, way: Sequence[int]) -> Path:
    """Along the way as far as the tree still has it, and then down the first branches."""
    path: list[int] = []
    while isinstance(node, Split):
        wanted = way[len(path)] if len(path) < len(way) else 0
        path.append(min(wanted, len(node.branches) - 1))
        node = node.branches[path[-1]]
    return tuple(path)

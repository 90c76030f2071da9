"""A tree as pages show it: clickable, and folded where it is large."""

from collections.abc import Callable, Sequence
from typing import Any

from engine.network import Network
from engine.trees import Path
from explorer.controls.graph import is_bundled
from explorer.drawing.trees import Spot, tree_picture
from explorer.viewer.bridge import component
from explorer.viewer.bridge.component import Addon, Clickable
from explorer.workspace import Workspace

_WHOLE_UP_TO = 48  # leaves


def show_tree(
    work: Workspace,
    network: Network,
    variable: str,
    key: str,
    *,
    height: int | str = "fill",
    addon: Addon | None = None,
    **options: Any,
) -> None:
    """`variable` may be a reward. `options` are those of `clickable_tree`."""
    tree = clickable_tree(work, network, variable, key, **options)
    component.show(tree, key, height, addon=addon)


def clickable_tree(
    work: Workspace,
    network: Network,
    variable: str,
    key: str,
    *,
    title: str | None = None,
    picked: Path | None = None,
    on_pick: Callable[[Spot], None] | None = None,
    pick_tests: bool = False,
    legend: Sequence[tuple[str, str]] = (),
    **looks: Any,
) -> Clickable:
    """A click folds a test or, with `pick_tests`, first picks it.

    `looks` are the keywords of `tree_picture`.
    """
    folds = work.folds.setdefault(f"{key} {variable} {network.dynamic}", {})

    def clicked(spot: Spot) -> None:
        picks = on_pick and (spot.piece.test is None or (pick_tests and spot.path != picked))
        if on_pick and picks:
            on_pick(spot)
        if spot.piece.test and (spot.folded or not picks):
            folds[spot.piece.key] = not spot.folded

    picture = tree_picture(
        network, variable, picked=picked, folds=folds, whole_up_to=_WHOLE_UP_TO, **looks
    )
    picture.name = title or picture.name
    picture.legend += legend
    return Clickable(picture, clicked, shared=is_bundled(work, network))

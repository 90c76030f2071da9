"""The network's graph as pages show it: clickable, and cut down to a neighbourhood if large."""

from collections.abc import Callable, Sequence
from typing import Any

from engine.network import Network
from engine.reversal.arcs import blocking_path
from engine.reversal.ordering import Arc
from explorer.controls import session
from explorer.drawing.before_after import Twins
from explorer.drawing.neighbourhoods import neighbourhood
from explorer.drawing.networks import Reward, network_picture
from explorer.drawing.nodes import Value
from explorer.viewer.bridge import component
from explorer.viewer.bridge.component import Addon, Clickable
from explorer.workspace import Workspace
from explorer.workspace.slots import Slot

_UNFOLDED = Slot[frozenset[str]]()  # the variables that show all their values
_STATIC_SIZES, _DYNAMIC_SIZES = (18, 12), (10, 7)  # of a neighbourhood, without bars and with
_MOST_CHANGED = 30  # variables that a neighbourhood holds because a reversal changed their arcs


def show_network(
    work: Workspace,
    network: Network,
    key: str,
    *,
    height: int | str = "fill",
    addon: Addon | None = None,
    **options: Any,
) -> None:
    """`options` are those of `clickable_network`."""
    component.show(clickable_network(work, network, **options), key, height, addon=addon)


def is_bundled(work: Workspace, network: Network) -> bool:
    """Whether every visitor has this very network."""
    return work.sample is not None and network is work.original


def clickable_network(
    work: Workspace,
    network: Network,
    *,
    title: str = "Network",
    arc: Arc | None = None,
    whole: bool = False,
    also: Sequence[str] = (),
    mark_variable: bool = True,
    reward: str | None = None,
    on_arc: Callable[[Arc], None] | None = None,
    on_value: Callable[[str, str], None] | None = None,
    on_reward: Callable[[str | None], None] | None = None,
    legend: Sequence[tuple[str, str]] = (),
    twins: Twins | None = None,
    **looks: Any,
) -> Clickable:
    """A click on a variable picks it. `looks` are the keywords of `network_picture`.

    A picked `reward` is marked in place of the variable, until `on_reward` is given None.
    A neighbourhood holds the variables in `also` too, and is the same for both `twins`.
    """
    picked = reward or work.variable
    centres = [picked]
    if arc and not network.is_previous(arc[0]):
        centres = [*(blocking_path(network, *arc) or arc), *(centres if mark_variable else [])]
    plain, with_bars = _DYNAMIC_SIZES if network.dynamic else _STATIC_SIZES
    size = plain if looks.get("beliefs") is None else with_bars
    unfolded: frozenset[str] = _UNFOLDED.get(work, frozenset())
    if twins:
        centres += twins.changed[:_MOST_CHANGED]
    placed_as = twins.before if twins else network
    picture = network_picture(
        network,
        None if whole else neighbourhood(placed_as, *centres, *also, size=size),
        twins=twins,
        variable=picked if mark_variable else None,
        arc=arc,
        unfolded=unfolded,
        **looks,
    )
    picture.name = title
    picture.legend[:0] = legend

    def takes(target: str | Arc | Value | Reward) -> bool:
        if isinstance(target, Value):
            return target.name is None or on_value is not None
        if isinstance(target, Reward):
            return on_reward is not None
        return True

    def clicked(target: str | Arc | Value | Reward) -> None:
        if isinstance(target, str):
            work.variable = target
            if on_reward:
                on_reward(None)
        elif isinstance(target, Reward):
            if on_reward:
                on_reward(target.name)
        elif not isinstance(target, Value):
            if on_arc:
                on_arc(target)
        elif target.name is None:
            _UNFOLDED.set(work, unfolded ^ {target.variable})
        elif on_value:
            on_value(target.variable, target.name)

    return Clickable(picture, session.guarded(clicked), takes, is_bundled(work, network))

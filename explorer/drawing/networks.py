"""The network's graph. A dynamic one has its two slices side by side."""

from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

from engine.network import Network
from engine.reversal.arcs import Size, blocking_path
from engine.reversal.ordering import Arc
from engine.words import some
from explorer.drawing.arc_styles import arc_look, cost_look
from explorer.drawing.before_after import Twins
from explorer.drawing.neighbourhoods import every_arc, node_names, overview, owner
from explorer.drawing.node_labels import Face
from explorer.drawing.nodes import Beliefs, Stakes, belief_face, name_face, reward_face
from explorer.drawing.picture import BOXED, Picture
from explorer.drawing.saved_positions import as_in_file
from explorer.drawing.short_names import Names
from explorer.drawing.slice_layout import SliceLayout

_MAX_ARCS = 1500
_QUICK_PAST_NODES, _QUICK_PAST_ARCS = 120, 300  # where a perfect layout could take minutes
_COST_LEGEND = [
    ("edge pays", "trees under 25% of the tables"),
    ("edge helps", "25–75%"),
    ("edge dense", "over 75%"),
    ("edge heavy", "thicker: larger tables"),
]
_LEGEND = {
    "edge reversible": "reversible",
    "edge blocked": "not reversible",
    "edge across": "between slices",
    "edge information": "known when deciding",
    "edge unused": "unused arc",
    "node sensor": "sensor",
    "node interest": "of interest",
    "node decision": "decision",
    "node reward": "reward",
}


@dataclass(frozen=True)
class Reward:
    """What a click on a reward's node means."""

    name: str


def network_picture(
    network: Network,
    shown: Collection[str] | None = None,
    *,
    variable: str | None = None,
    arc: Arc | None = None,
    dim: Collection[str] = (),
    costs: Mapping[Arc, Size | None] | None = None,
    beliefs: Mapping[str, Sequence[float]] | None = None,
    observed: Mapping[str, str | None] | None = None,
    unfolded: Collection[str] = (),
    stakes: Mapping[str, Stakes] | None = None,
    shades: Mapping[str, tuple[float, str]] | None = None,
    lit_arcs: Collection[Arc] = (),
    badge: str = "",
    twins: Twins | None = None,
) -> Picture:
    """A picked `arc` that cannot be reversed is drawn with the path that blocks it.

    Only `shown`, `unfolded`, `twins` and which nodes have `beliefs` or `stakes` bear on the layout.
    The network is one of the `twins`, and both then have their nodes in the same places.
    """
    keys = _keys(network)
    drawn = [name for name in keys if shown is None or name in shown]
    picture = Picture("Network", nodesep="0.2")
    picture.badge = badge
    bars = None if beliefs is None else Beliefs(beliefs, observed or {}, unfolded, stakes or {})
    looks = _add_parts(picture, network, {name: keys[name] for name in drawn}, bars, twins)

    in_slice = arc and arc[1] in network.variables and arc[0] in network.in_slice_parents(arc[1])
    obstacle = (blocking_path(network, *arc) if arc and in_slice else None) or ()
    for name in drawn:
        states = {
            "picked": name == variable,
            "lit": name in obstacle,
            "dim": owner(network, name) in dim,
            "observed": name in (observed or {}),
        }
        picture.mark(keys[name], *(state for state, holds in states.items() if holds))
        if shades and name in shades:
            picture.amounts[keys[name]] = shades[name][0]
            picture.tips[keys[name]] += f"\n{shades[name][1]}"
    lit = {*pairwise(obstacle), *lit_arcs}
    for key, own in picture.targets.items():
        if type(own) is tuple:
            states = {"picked": own == arc, "lit": own in lit, "dim": own[1] in dim}
            states["inherited"] = bool(twins and own in twins.inherited)
            picture.mark(key, *(state for state, holds in states.items() if holds))
            if costs and own in costs:
                shading, picture.tips[key] = cost_look(own, costs[own])
                picture.mark(key, *shading)

    picture.legend = [(look, meaning) for look, meaning in _LEGEND.items() if look in looks]
    if observed:
        picture.legend.append(("node observed", "observed"))
    if twins:  # a second line under only one of them would shift its nodes
        picture.legend = [item for item in picture.legend if item[0].startswith("edge")]
    if costs:
        picture.legend = _COST_LEGEND + [i for i in picture.legend if i[0] != "edge reversible"]
    if len(drawn) < len(keys):
        picture.overview = overview(network, keys, twins.before if twins else network)
        picture.targets = {keys[name]: name for name in network.variables} | picture.targets
        picture.notes.append(
            f"{len(drawn)} of {len(keys):,} nodes. Pick one to see its neighbours."
        )
    return picture


def _keys(network: Network) -> dict[str, str]:
    """By node. They stay the same when arcs change, so that a picture can move into the next."""
    keys = {name: f"n{index}" for index, name in enumerate(network.variables)}
    keys = {f"{name}'": f"p{key[1:]}" for name, key in keys.items()} | keys
    keys |= {name: f"r{index}" for index, name in enumerate(network.rewards)}
    return {name: keys[name] for name in node_names(network)}


def _add_parts(
    picture: Picture,
    network: Network,
    keys: Mapping[str, str],
    beliefs: Beliefs | None,
    twins: Twins | None,
) -> set[str]:
    """Adds the nodes in `keys` and the arcs between them, and returns the looks that they use."""
    every = every_arc(network)
    placed = twins.arcs if twins else every
    arcs = [(parent, child) for parent, child in placed if parent in keys and child in keys]
    if len(arcs) > _MAX_ARCS:
        picture.notes.append(f"Only {_MAX_ARCS:,} of {len(arcs):,} arcs are drawn.")
    faces = _faces(picture, network, keys, every, beliefs)
    slices = (
        SliceLayout(twins.before if twins else network, faces, arcs) if network.dynamic else None
    )
    whole = len(arcs) == len(placed)
    given = as_in_file(network.positions, faces) if whole and not slices else None
    looks = set()
    for previous in (True, False):
        members = [name for name in keys if keys[name].startswith("p") == previous]
        boxed = slices and members
        with picture.graph.subgraph(name=f"cluster{previous}" if boxed else None) as part:
            if slices and members:
                title = "previous slice" if previous else "this slice"
                part.attr(label=title, **BOXED, **slices.box(previous))
            for name in members:
                place = slices.node(name) if slices else {}
                if given:
                    place = {"pos": "{:.1f},{:.1f}".format(*given[name])}
                roles = _roles(network, name)
                looks |= {f"node {role}" for role in roles}
                picture.node(keys[name], faces[name], *roles, into=part, **place)
                is_reward = name in network.rewards
                picture.targets[keys[name]] = Reward(name) if is_reward else network.base(name)
                picture.tips[keys[name]] = _node_tip(network, name)
    looks |= _add_arcs(picture, network, keys, arcs[:_MAX_ARCS], slices)
    _choose_layouts(picture, len(keys), len(arcs), by_rule=bool(slices), by_file=bool(given))
    return looks


def _add_arcs(
    picture: Picture,
    network: Network,
    keys: Mapping[str, str],
    arcs: Sequence[Arc],
    slices: SliceLayout | None,
) -> set[str]:
    """An arc that the network has the other way round points back. One that it lacks is unseen."""
    own, looks = set(every_arc(network)), set()
    for tail, head in arcs:
        turned = (head, tail) in own
        parent, child = (head, tail) if turned else (tail, head)
        key = f"a{keys[parent]}{keys[child]}"
        curve = slices.arc(tail, head, head in network.rewards, turned) if slices else {}
        if (parent, child) not in own:
            picture.edge(key, keys[tail], keys[head], "", **curve)
            picture.mark(key, "absent")
            continue
        look, picture.tips[key] = arc_look(network, parent, child)
        looks.add(f"edge {look}")
        way = {"dir": "back"} if turned else {}
        picture.edge(key, keys[tail], keys[head], "", look, **curve, **way)
        if child in network.variables and parent in network.parents(child):
            picture.targets[key] = parent, child
    return looks


def _faces(
    picture: Picture,
    network: Network,
    keys: Mapping[str, str],
    arcs: Sequence[Arc],
    beliefs: Beliefs | None,
) -> dict[str, Face]:
    names, faces = Names(network), {}
    hidden = Counter(
        end for arc in arcs if (arc[0] in keys) != (arc[1] in keys) for end in arc if end in keys
    )
    for name, key in keys.items():
        if name in network.rewards:
            faces[name] = reward_face(names, name)
        elif beliefs is None or network.is_previous(name):
            faces[name] = name_face(names, name, hidden[name])
        else:
            faces[name], buttons = belief_face(names, name, hidden[name], beliefs, key)
            picture.targets |= buttons
    return faces


def _choose_layouts(picture: Picture, nodes: int, arcs: int, by_rule: bool, by_file: bool) -> None:
    """The best for a file, and others for the viewer to choose from by its panel's shape."""
    settings = picture.graph.graph_attr
    # Many arcs need room to be told apart, and many nodes need the room for themselves.
    settings["ranksep"] = "0.7" if arcs > 1.5 * nodes else "0.3" if nodes > 20 else "0.42"
    if by_rule:
        settings.update(layout="nop2", outputorder="edgesfirst")
    elif nodes > _QUICK_PAST_NODES or arcs > _QUICK_PAST_ARCS:
        settings.update(rankdir="LR", nslimit="1", nslimit1="1", mclimit="0.2", splines="line")
    else:
        picture.others = [picture.rearranged(rankdir=direction) for direction in ("TB", "LR")]
        if by_file:
            settings.update(layout="nop2", splines="true", esep="+5")
        else:
            settings.update(picture.others.pop(0 if nodes <= 40 else 1).graph.graph_attr)


def _roles(network: Network, name: str) -> list[str]:
    if name in network.rewards:
        return ["reward"]
    if network.is_previous(name):
        return ["previous"]
    if name in network.decisions:
        return ["decision"]
    return (
        ["sensor"] if name in network.sensors else ["interest"] if name in network.interest else []
    )


def _node_tip(network: Network, name: str) -> str:
    about = "a reward" if name in network.rewards else some(network.values(name), 11)
    label = network.labels.get(name)
    return f"{name}: {about}" + (f"\n{label}" if label else "")

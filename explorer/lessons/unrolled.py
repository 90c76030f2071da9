"""Networks placed by rule: drawn out through several slices, or one slice on its own."""

from collections.abc import Sequence
from itertools import pairwise
from math import cos, sin, tau

import networkx as nx

from engine.names import PRIME
from engine.network import Network
from explorer.drawing.picture import Picture
from explorer.lessons.exhibits import Graph

_ACROSS, _DOWN, _RADIUS = 1.45, 1.0, 1.35  # inches
_WIDE, _CLOSE = 1.9, 0.6  # the same, for a network of many variables


def unrolled_panel(network: Network, slices: int, now: int | None = None) -> Graph:
    """With `now`, the slice before it wears primes, and all others are dimmed."""
    picture = Picture("The network through time", layout="neato")
    rows = {name: row for row, name in enumerate(network.order)}
    for t in range(slices):
        faded = "dim" if now is not None and t not in (now - 1, now) else ""
        place = f"{t * _ACROSS},{0.55 * _DOWN}!"
        picture.node(f"t{t}", f"slice {t}", faded, shape="plaintext", style="", pos=place)
        for name, row in rows.items():
            primed = t + 1 == now
            role = "previous" if primed else "sensor" if name in network.sensors else ""
            label = name + PRIME if primed else name
            picture.node(f"v{t}x{row}", label, role, faded, pos=f"{t * _ACROSS},{-row * _DOWN}!")
            for parent in (network if t else network.first_slice).parents(name):
                back = t - 1 if network.is_previous(parent) else t
                tail, head = f"v{back}x{rows[network.base(parent)]}", f"v{t}x{row}"
                look = "reversible" if now in (None, t) else "dim"
                picture.edge(f"{tail}to{head}", tail, head, "", look)
    picture.legend = [("node sensor", "sensor")]
    return Graph(picture)


def ancestors_panel(
    network: Network, slices: int, asked: str, when: int, way: Sequence[tuple[str, int]]
) -> Graph:
    """Dims all from which no path leads to `asked` in slice `when`, and lights the `way` there.

    The sensors are left out.
    """
    hidden = [name for name in network.variables if name not in network.sensors]
    rows = {name: row for row, name in enumerate(hidden)}
    keys = {(name, t): f"v{t}x{row}" for t in range(slices) for name, row in rows.items()}
    arcs = [
        (keys[network.base(parent), t - network.is_previous(parent)], key)
        for (name, t), key in keys.items()
        for parent in (network if t else network.first_slice).parents(name)
    ]
    picture = Picture("The network through time", layout="neato", outputorder="edgesfirst")
    for t in range(slices):
        picture.node(f"t{t}", f"slice {t}", shape="plaintext", style="", pos=f"{t * _WIDE},0.4!")
    for (name, t), key in keys.items():
        place = f"{t * _WIDE},{-rows[name] * _CLOSE}!"
        picture.node(key, name, pos=place, width="0.4", height="0.32")
    for tail, head in arcs:
        picture.edge(f"{tail}to{head}", tail, head, "")
    picture.legend = [("node picked", "asked about"), ("node dim", "irrelevant to it")]
    goal, lit = keys[asked, when], [keys[place] for place in way]
    relevant = {goal, *nx.ancestors(nx.DiGraph(arcs), goal)}
    dim = [key for key in keys.values() if key not in relevant]
    dim += [f"{tail}to{head}" for tail, head in arcs if head not in relevant]
    lit = [*lit[:-1], *(f"{tail}to{head}" for tail, head in pairwise(lit))]
    return Graph(picture, {"picked": [goal], "dim": dim, "lit": lit})


def ring_panel(network: Network, sensor: str, others: Sequence[str]) -> Graph:
    """The arcs within a slice. The nodes stand still in a ring, so only arcs are seen to change."""
    picture = Picture("One slice, without the arcs from the slice before", layout="neato")
    names = [sensor, *others]
    for index, name in enumerate(names):
        angle = tau * index / len(names)
        place = f"{-_RADIUS * sin(angle):.2f},{-_RADIUS * cos(angle):.2f}!"
        picture.node(f"v{index}", name, "" if index else "sensor", pos=place, width="0.5")
        for parent in network.in_slice_parents(name):
            tail, head = f"v{names.index(parent)}", f"v{index}"
            look = "lit" if parent == sensor else "reversible" if name == sensor else ""
            picture.edge(f"{tail}to{head}", tail, head, "", look, arrowsize="1")
    picture.legend = [("node sensor", "sensor"), ("edge lit", "reversed"), ("edge", "inherited")]
    return Graph(picture)

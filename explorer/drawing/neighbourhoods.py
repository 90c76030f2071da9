"""The part of a large network that is drawn, and a map of the whole to find the rest by."""

from collections import deque
from math import ceil
from statistics import fmean
from typing import Any

import networkx as nx

from engine.declared_arcs import information_arcs, unused_arcs
from engine.network import Network
from engine.reversal.ordering import Arc

WHOLE_UP_TO = 50  # nodes
_MAPPED_UP_TO = 1000  # variables


def every_arc(network: Network) -> list[Arc]:
    """Those that trees test, the unused ones, and those that say what a decision knows."""
    into_rewards = [
        (p, reward) for reward in network.rewards for p in network.reward_parents(reward)
    ]
    known = [arc for arc in information_arcs(network) if not _turns_back(network, *arc)]
    return list(dict.fromkeys([*network.arcs(), *into_rewards, *known, *unused_arcs(network)]))


def _turns_back(network: Network, known: str, decision: str) -> bool:
    """What a decision knows in slice 0 may depend on it in the later slices, which are drawn."""
    return decision in network.once and known in network.descendants([decision])


def node_names(network: Network) -> list[str]:
    read = {parent for parent, _ in every_arc(network) if network.is_previous(parent)}
    earlier = (f"{name}'" for name in network.variables if f"{name}'" in read)
    return [*earlier, *network.variables, *network.rewards]


def owner(network: Network, node: str) -> str:
    """The variable or reward that a node stands for."""
    return node if node in network.rewards else network.base(node)


def neighbourhood(network: Network, *centres: str, size: int = 18) -> list[str]:
    """The nodes of about `size` variables near these, or all of them if the network is small."""
    names = node_names(network)
    if len(names) <= WHOLE_UP_TO:
        return names
    linked: dict[str, list[str]] = {name: [] for name in (*network.variables, *network.rewards)}
    arcs = every_arc(network)
    for parent, child in arcs:
        linked[child].insert(0, network.base(parent))
        linked[network.base(parent)].append(child)
    found = dict.fromkeys(centre for centre in centres if centre in linked)
    parents = {network.base(parent) for parent, child in arcs if child in found}
    size = max(len(found), size, min(len(parents | set(found)), 2 * size))
    pending = deque(found)
    while pending and len(found) < size:
        fresh = [other for other in dict.fromkeys(linked[pending.popleft()]) if other not in found]
        found |= dict.fromkeys(fresh[: size - len(found)])
        pending += fresh
    return [name for name in names if owner(network, name) in found]


def overview(network: Network, keys: dict[str, str], placed_as: Network) -> dict[str, Any] | None:
    """Each variable as a dot in the unit square, under its parents, and the arcs as lines."""
    if len(network.variables) > _MAPPED_UP_TO:
        return None
    places = _places(placed_as)
    ends = {(network.base(parent), child) for parent, child in network.arcs()}
    return {
        "dots": [[keys[name], name, round(x, 3), round(y, 3)] for name, (x, y) in places.items()],
        "lines": sorted([keys[parent], keys[child]] for parent, child in ends if parent != child),
    }


def _places(network: Network) -> dict[str, tuple[float, float]]:
    """By depth. A crowded level takes several lines."""
    longest = max(6, round(1.5 * len(network.variables) ** 0.5))
    across: dict[str, float] = {}
    lines: list[list[str]] = []

    def under_parents(name: str) -> float:
        return fmean([across[parent] for parent in network.in_slice_parents(name)] or [0.5])

    for level in nx.topological_generations(network.graph):
        members = sorted(level, key=under_parents)
        count = ceil(len(members) / longest)
        for line in (members[start::count] for start in range(count)):
            across |= {name: (index + 0.5) / len(line) for index, name in enumerate(line)}
            lines.append(line)
    return {
        name: (across[name], (index + 0.5) / len(lines))
        for index, line in enumerate(lines)
        for name in line
    }

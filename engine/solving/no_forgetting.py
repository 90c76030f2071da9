"""The no-forgetting rule: a decision knows the earlier decisions, and all that they knew."""

from collections.abc import Mapping
from itertools import pairwise
from typing import NamedTuple, TypeAlias

from engine.declaration import in_order
from engine.graphs import reached
from engine.names import PRIME
from engine.network import Network
from engine.notes import Note
from engine.policies import known_at, may_test
from engine.words import some

Knowledge: TypeAlias = Mapping[str, tuple[str, ...]]  # by decision


class Memory(NamedTuple):
    knows: Knowledge  # in the order in which the decisions are made
    notes: tuple[str, ...]


def memory_in(network: Network, t: int = 0) -> Memory:
    """For the decisions that are made in slice `t`. A primed name is from the slice before."""
    part = network if t else network.first_slice
    told = _told_later(network) if t else _told_at_first(network)
    parents = {
        name: [p for p in told.get(name, part.declared_parents(name)) if p in part.variables]
        for name in part.variables
    }
    waits_for = {name: reached(parents, parents[name]) & told.keys() for name in told}
    order: list[str] = []
    while len(order) < len(told):
        order.append(next(d for d in told if d not in order and waits_for[d].issubset(order)))
    knows: dict[str, tuple[str, ...]] = {}
    so_far: set[str] = set()
    for decision in order:
        so_far.update(told[decision])
        knows[decision] = in_order(network, so_far)
        so_far.add(decision)
    notes = []
    if any(earlier not in waits_for[later] for earlier, later in pairwise(order)):
        notes.append(
            f"The arcs leave the order of the decisions open. It was taken to be {some(order)}."
        )
    if added := [f"{n} → {d}" for d in order for n in knows[d] if n not in told[d]]:
        why = "A decision remembers the earlier ones and all that they knew"
        arcs = f"arc{'s' * (len(added) > 1)} {some(added)}"
        notes.append(Note(f"{why}, which adds the {arcs}.", kind="remembered arcs"))
    return Memory(knows, tuple(notes))


def _told_at_first(network: Network) -> Knowledge:
    if not network.dynamic:
        return {name: known_at(network, name) for name in network.decisions}
    first = network.first_slice
    silent = network.sensors if network.observed_from else ()
    told: dict[str, tuple[str, ...]] = {}
    for name in network.decisions:
        known = known_at(first if name in first.declared_arcs else network, name)
        after = first.descendants([name], told)
        told[name] = tuple(n for n in known if n in first.variables and n not in (*after, *silent))
    return told


def _told_later(network: Network) -> Knowledge:
    told = {}
    for name in (name for name in network.decisions if name not in network.once):
        if network.sensors or name in network.declared_arcs:
            remembered = set(filter(network.is_previous, may_test(network, name)))
        else:  # an MDP, in which nothing is hidden
            remembered = {variable + PRIME for variable in network.variables}
        standing = (made for made in network.decisions if made in network.once)
        told[name] = in_order(network, {*known_at(network, name), *remembered, *standing})
    return told

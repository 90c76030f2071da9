"""A dynamic network as a static one, with a copy of each variable for each slice."""

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

from engine import limits
from engine.errors import LimitError, Problem
from engine.evidence import Evidence, Observations, Seen, read_evidence
from engine.names import PRIME
from engine.network import Network
from engine.policies import even
from engine.rewards import rewards_in, scaled
from engine.simulation.evaluation import Outlook, look_ahead
from engine.solving.diagram import Diagram
from engine.solving.initial_diagram import first_diagram, seen_too_soon
from engine.solving.no_forgetting import memory_in
from engine.trees import Tree, renamed
from engine.unrolling import unroll

_MAX_NODES, _MAX_DECISIONS = 5000, 200


class Unrolled(NamedTuple):
    network: Network
    seen: Seen


def at(name: str, t: int) -> str:
    return f"{name} [{t}]"


def names_at(network: Network, t: int) -> dict[str, str]:
    """What each name that a tree may test in slice `t` is called once unrolled."""
    before = {name + PRIME: at(name, t - 1) for name in network.variables} if t else {}
    return before | {name: at(name, t) for name in network.variables}


def open_in(evidence: Evidence, t: int) -> list[str]:
    network, decided = evidence.network, evidence.at(t).decided
    return [d for d in network.decisions if d not in decided and not (t and d in network.once)]


def outlook_of(network: Network, observations: Observations, slices: int | None) -> Outlook:
    """The slices count from the one after the observations, or from an earlier open decision."""
    if not network.dynamic:
        return Outlook(read_evidence(network, observations, slices), range(1))
    evidence, counted = look_ahead(network, observations, slices)
    first = next((t for t in range(counted.start) if open_in(evidence, t)), counted.start)
    if first == counted.start:
        return Outlook(evidence, counted)
    _check_not_too_soon(evidence, range(first, counted.start))
    stop = max(first + len(counted), counted.start)
    note = (
        f"The rewards count from slice {first:,}, in which {open_in(evidence, first)[0]} is still "
        f"open. `evaluate` counts from slice {counted.start:,}, after the last observation."
    )
    evidence = replace(evidence, slices=stop, notes=(*evidence.notes, note))
    return Outlook(evidence, range(first, stop))


def diagram_of(outlook: Outlook, query: str | None = None) -> Diagram:
    """A dynamic network is unrolled, and its query is about the last slice."""
    evidence = outlook.evidence
    if not evidence.network.dynamic:
        return first_diagram(evidence.network, evidence.at(0), query)
    if query is not None:
        return first_diagram(*unrolled(outlook, deciding=False), at(query, evidence.slices - 1))
    return first_diagram(*unrolled(outlook))


def unrolled(outlook: Outlook, deciding: bool = True) -> Unrolled:
    """Its rewards are discounted already. Without `deciding`, a decision follows its tree."""
    evidence, counted = outlook
    network, last = evidence.network, evidence.slices - 1
    knows = [memory_in(network, t).knows if deciding else {} for t in (0, 1)]
    _check_size(outlook, len(knows[1]))
    slices = [names_at(network, t) for t in range(evidence.slices)]
    variables, cpts = unroll(network, slices)
    arcs, seen = {}, Seen()
    rewards: dict[str, Tree] = {}
    for t, names in enumerate(slices):
        here = evidence.at(t)
        seen.hard.update((names[name], value) for name, value in here.hard.items())
        seen.soft.update((names[name], value) for name, value in here.soft.items())
        seen.decided.update((names[name], value) for name, value in here.decided.items())
        if t in counted:
            weight = float(network.discount) ** (t - counted.start)
            rewards |= _earned(rewards_in(network, t, last), t, weight, names)
            silent = [s + PRIME for s in network.sensors] if t == network.observed_from == 1 else []
            for decision, known in knows[t > 0].items():
                arcs[names[decision]] = tuple(names[n] for n in known if n not in silent)
    cpts |= {decision: even(len(variables[decision])) for decision in arcs}
    flat = Network(
        variables, cpts, name=network.name, decisions=(*arcs,), rewards=rewards, declared_arcs=arcs
    )
    return Unrolled(flat, seen)


def _earned(
    rewards: Mapping[str, Tree], t: int, weight: float, names: Mapping[str, str]
) -> dict[str, Tree]:
    return {at(name, t): renamed(scaled(tree, weight), names) for name, tree in rewards.items()}


def _check_size(outlook: Outlook, decisions: int) -> None:
    network, slices = outlook.evidence.network, outlook.evidence.slices
    nodes, leaves = slices * len(network.variables), slices * network.leaves()
    too_many = nodes > _MAX_NODES or decisions * len(outlook.counted) > _MAX_DECISIONS
    if too_many or leaves > limits.MAX_INTEGRATION_LEAVES:
        cause = f"Unrolled over {slices:,} slices, the network has {nodes:,} nodes and "
        cause += f"{leaves:,} leaves, which is too large."
        raise LimitError(Problem(cause, "Ask for fewer slices."))


def _check_not_too_soon(evidence: Evidence, slices: range) -> None:
    network = evidence.network
    causes: dict[str, str] = {}  # for each variable, an open decision that it depends on
    for t in slices:
        part, here = network if t else network.first_slice, evidence.at(t)
        causes = {name + PRIME: cause for name, cause in causes.items() if name in part.variables}
        causes |= {name: f"{name} at slice {t:,}" for name in open_in(evidence, t)}
        for name in part.order:
            above = [causes[parent] for parent in part.parents(name) if parent in causes]
            if above and name not in here.decided:
                causes.setdefault(name, above[0])
                if name in here.hard or name in here.soft:
                    raise seen_too_soon([f"{name} at slice {t:,}"], above[0])

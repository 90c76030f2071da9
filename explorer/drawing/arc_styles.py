"""How an arc looks, and what it says on hover."""

from engine import words
from engine.names import PRIME
from engine.network import Network
from engine.policies import is_hidden
from engine.reversal.arcs import Size, blocking_path, touches_decision
from engine.reversal.ordering import Arc


def arc_look(network: Network, parent: str, child: str) -> tuple[str, str]:
    """The class and the tip."""
    name = f"{parent} → {child}"
    if child in network.decisions and not (child in network.once and parent == child + PRIME):
        return _into_decision(network, parent, child)
    tested = network.reward_parents(child) if child in network.rewards else network.parents(child)
    if parent not in tested:
        cause = f"the tree of {child} has no split on {parent}, so it changes no answer"
        return "unused", f"{name} is unused: {cause}"
    if network.is_previous(parent):
        return "across", f"{name} joins two slices, and cannot be reversed"
    if child in network.rewards:
        return "blocked", f"{name} cannot be reversed: it says what the reward depends on"
    if touches_decision(network, parent, child):
        return "blocked", f"{name} cannot be reversed: a decision is chosen, and not drawn"
    if path := blocking_path(network, parent, child):
        cycle = f"that would close a cycle with {' → '.join(path)}"
        return "blocked", f"{name} cannot be reversed: {cycle}"
    return "reversible", f"{name} can be reversed"


def _into_decision(network: Network, parent: str, decision: str) -> tuple[str, str]:
    name, when = f"{parent} → {decision}", " in slice 0" if decision in network.once else ""
    if parent in network.parents(decision) and is_hidden(network, parent, decision):
        cause = f"the policy of {decision} splits on {parent}, which is not known by then"
        return "blocked", f"{name} cannot be reversed: {cause}"
    meaning = f"{parent} is known when {decision} is decided{when}"
    return "information", f"{name} says that {meaning}. It cannot be reversed"


def cost_shade(size: Size | None) -> str:
    share = 1 if size is None else size.leaves / size.rows
    return "pays" if share < 0.25 else "helps" if share <= 0.75 else "dense"


def cost_look(arc: Arc, size: Size | None) -> tuple[list[str], str]:
    name = f"{arc[0]} → {arc[1]}"
    if size is None:
        return ["dense", "heavy"], f"{name} is too large to reverse"
    weight = "heavy" if size.rows >= 1000 else "medium" if size.rows >= 50 else ""
    tip = f"{name} costs {words.leaves(size.leaves)} as trees, {size.rows:,} rows as tables"
    return [cost_shade(size), weight], tip

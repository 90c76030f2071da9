"""When each of Shachter's moves is allowed, and in plain words why not."""

from collections.abc import Callable
from enum import StrEnum
from itertools import pairwise
from typing import NamedTuple

from engine.errors import suggestion
from engine.graphs import other_path, reached
from engine.solving.diagram import Diagram
from engine.words import some


class Kind(StrEnum):
    OBSERVE = "observe"
    REVERSE = "reverse"
    REMOVE = "remove"
    EXPECT = "expect"
    MAXIMISE = "maximise"


class Choice(NamedTuple):
    """A move that might be made."""

    kind: Kind
    variables: tuple[str, ...]  # one node or, for a reversal, the arc's parent and child


def move_on(diagram: Diagram, name: str) -> Choice:
    """The one move that could apply to a node, whether or not it is allowed yet."""
    if name in diagram.pending:
        kind = Kind.OBSERVE
    elif not any(child in diagram.rewards for child in diagram.children.get(name, ())):
        kind = Kind.REMOVE
    else:
        kind = Kind.MAXIMISE if name in diagram.knows else Kind.EXPECT
    return Choice(kind, (name,))


def refusal(diagram: Diagram, choice: Choice) -> str | None:
    """Why the move is not allowed, and what to do first. None if it is allowed."""
    kind, names = choice
    if kind not in _RULES or len(names) != 1 + (kind == Kind.REVERSE):
        return f"A move is one of {', '.join(Kind)}, on one node or, to reverse, on two."
    for name in names:
        if name in diagram.rewards:
            return (
                f"{name} is a reward. It stays, and the nodes that it depends on are taken into it."
            )
        if name in diagram.source.variables and name not in diagram.parents:
            return f"{name} has already been removed."
        if name not in diagram.parents:
            return f"There is no node {name}. {suggestion(name, diagram.variables)}".strip()
    return _RULES[kind](diagram, *names)


def _observing(diagram: Diagram, name: str) -> str | None:
    if name in diagram.pending:
        return None
    if name in diagram.observed:
        return f"The observation {diagram.finding(name)} has already been put in."
    return f"The evidence says nothing of {name}, so there is no observation to put in."


def _reversing(diagram: Diagram, parent: str, child: str, advise: bool = True) -> str | None:
    arc = f"{parent} → {child}"
    if parent not in diagram.parents[child]:
        return f"There is no arc {arc}."
    if child in diagram.knows:
        return (
            f"The arc {arc} says what is known when {child} is decided. "
            "It holds no probability, so Bayes' rule cannot turn it round."
        )
    if parent in diagram.knows or diagram.is_set(parent):
        return f"Reversing {arc} would let the decision {parent} depend on its own outcome."
    if path := other_path(diagram.parents.__getitem__, parent, child):
        return (
            f"Reversing {arc} would close a cycle, a loop of arcs: {' → '.join([*path, parent])}. "
            f"Then {parent} would depend on itself, and its probabilities could not be worked out. "
            f"{_breaking(diagram, path) if advise else ''}"
        )
    if diagram.evidence and (made := reached(diagram.parents, [child]) & diagram.knows.keys()):
        below = reached(diagram.children, [parent])
        if seen := [name for name in diagram.evidence if name in below]:
            return (
                f"Reversing {arc} would make the observation of {seen[0]} depend on {min(made)}, "
                f"which is not decided yet. Reverse the arcs that lead to {seen[0]} first."
            )
    return None


def _breaking(diagram: Diagram, path: list[str]) -> str:
    """What to do about the other path between the ends of an arc."""
    if decisions := [name for name in path if name in diagram.knows]:
        return f"That path runs through the decision {decisions[-1]}, which must be settled first."
    for parent, child in pairwise(path):
        if not _reversing(diagram, parent, child, advise=False):
            return f"Reverse {parent} → {child} first."
    return f"No arc on that path can be reversed yet. Try {path[0]} → {path[1]} to see why."


def _removing(diagram: Diagram, name: str) -> str | None:
    if name == diagram.query:
        return f"{name} is what is asked about, so it stays."
    if name in diagram.pending:
        return _not_put_in(diagram, name)
    if name in diagram.observed and diagram.parents[name] and name in diagram.connected:
        return (
            f"The observation {diagram.finding(name)} still says something about "
            f"{some(diagram.parents[name])}. Reverse the arcs into {name} first."
        )
    if reason := _still_read(diagram, name):
        return reason
    if rewards := diagram.children[name]:
        remedy = "Maximise over it" if name in diagram.knows else "Take the expectation over it"
        return f"{name} is not barren, since it bears on {some(rewards)}. {remedy} instead."
    return None


def _expecting(diagram: Diagram, name: str) -> str | None:
    if name in diagram.knows:
        return f"{name} is chosen, and not left to chance. Maximise over it instead."
    if name in diagram.pending:
        return _not_put_in(diagram, name)
    return _still_read(diagram, name) or _unrewarded(diagram, name)


def _maximising(diagram: Diagram, name: str) -> str | None:
    if name in diagram.pending:
        return _not_put_in(diagram, name)
    if name not in diagram.knows:
        return f"{name} is left to chance, so nobody can pick its best value."
    if reason := _still_read(diagram, name) or _unrewarded(diagram, name):
        return reason
    read = dict.fromkeys(p for reward in diagram.children[name] for p in diagram.parents[reward])
    if unknown := [p for p in read if p != name and p not in diagram.knows[name]]:
        if unknown[0] in diagram.pending:
            return _not_put_in(diagram, unknown[0])
        return (
            f"The best action would depend on {some(unknown)}, which {name} does not know. "
            f"Take the expectation over {unknown[0]} first."
        )
    return None


def _still_read(diagram: Diagram, name: str) -> str | None:
    children = diagram.children[name]
    if deciders := [child for child in children if child in diagram.knows]:
        last = max(deciders, key=list(diagram.knows).index)
        return (
            f"{name} is known when {last} is decided, and the best action may depend on it. "
            f"Settle {last} first: decisions are solved from the last to the first."
        )
    chance = [child for child in children if child in diagram.cpts]
    if chance and name in diagram.knows:
        return f"{name} still has an effect on {some(chance)}, which must go first."
    if chance:
        arcs = [f"{name} → {child}" for child in chance]
        return (
            f"{name} cannot go while it is a parent of {some(chance)}. Reverse {some(arcs)} "
            "first, or remove a child that nothing needs."
        )
    return None


def _unrewarded(diagram: Diagram, name: str) -> str | None:
    return None if diagram.children[name] else f"No reward depends on {name}."


def _not_put_in(diagram: Diagram, name: str) -> str:
    return f"The evidence has {diagram.finding(name)}. Put that in first."


_RULES: dict[Kind, Callable[..., str | None]] = {
    Kind.OBSERVE: _observing,
    Kind.REVERSE: _reversing,
    Kind.REMOVE: _removing,
    Kind.EXPECT: _expecting,
    Kind.MAXIMISE: _maximising,
}

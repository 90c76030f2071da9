"""What the decisions know, and their order. In another tool's file, only arcs can say it."""

from collections.abc import Callable
from dataclasses import replace
from enum import Enum
from itertools import pairwise

from engine.errors import Problem, TsarError
from engine.formats.arcs import Arcs
from engine.formats.reading import LEFT_OUT, Reading
from engine.graphs import reached
from engine.network import Network
from engine.policies import known_at
from engine.solving.no_forgetting import memory_in
from engine.words import some

_YAML = "Save as YAML to keep the best value."


class Drawn(Enum):
    """Which arcs into decisions a file gets, beside those of what each is told."""

    NO_MORE = "none, for a file that is changed in place"
    ORDER = "those that settle the order, for a program whose decisions forget nothing"
    MEMORY = "one from all that it remembers, for a program whose decisions know only their parents"


def with_knowledge(network: Network, drawn: Drawn, notes: list[Problem]) -> Network:
    """The network with declared arcs from which a reader finds the same best decisions."""
    if not network.decisions:
        return network
    first = _arcs_in(network, 0, drawn)
    later = _arcs_in(network, 1, drawn) if network.dynamic else {}
    try:
        written = _with_arcs(network, first, later)
        # An MDP's state, or a sensor, may be known only from the slice before.
        for name, decision in _known_only_in(network, _as_read(written)):
            later[decision] += (name,)
        written = _with_arcs(network, first, later)
    except TsarError:
        cause = "The policy's tests run against the order of the decisions, so the file's arcs "
        notes.append(Problem(f"{cause}cannot say what each knows.", _YAML, kind=LEFT_OUT))
        return network
    if gained := [" → ".join(arc) for arc in _known_only_in(_as_read(written), network)]:
        cause = "Opened again, the file takes whatever a decision knows as seen in every slice, "
        cause += f"so the decisions know more: {some(gained, 6)}."
        notes.append(Problem(cause, _YAML, kind=LEFT_OUT))
    return written


def note_peeking(network: Network, notes: list[Problem]) -> None:
    """For a format that holds a policy as a table, whose every parent the decision then knows."""
    arcs = [
        f"{name} → {decision}"
        for t, part in enumerate(_parts(network))
        for decision, known in memory_in(network, t).knows.items()
        for name in part.parents(decision)
        if name not in known
    ]
    if arcs:
        cause = "The policy tests what its decision does not know. In this format, that makes it "
        cause += f"known: {some(list(dict.fromkeys(arcs)), 6)}."
        notes.append(Problem(cause, _YAML, kind=LEFT_OUT))


def keeps_order(network: Network, again: Network, fit: Callable[[str], str]) -> bool:
    """Whether a file that was written and read again makes its decisions in the same order."""
    return len(again.decisions) < 2 or all(
        list(map(fit, memory_in(network, t).knows)) == list(memory_in(again, t).knows)
        for t in range(1 + network.dynamic)
    )


def note_forgetting(reading: Reading, where: str) -> Reading:
    """For a file whose own program lets a decision know its parents, and nothing else."""
    network = reading.network
    added = [
        f"{name} → {decision}"
        for t, part in enumerate(_parts(network))
        for decision, known in memory_in(network, t).knows.items()
        for name in known
        if name not in part.declared_parents(decision)
    ]
    if not added:
        return reading
    cause = f"In {where}, a decision knows only its parents, and would not remember the rest. "
    cause += f"Here it does ({some(list(dict.fromkeys(added)), 6)}), "
    cause += f"so the best value in {where} may be lower."
    return replace(reading, notes=(*reading.notes, Problem(cause)))


def _parts(network: Network) -> tuple[Network, ...]:
    return (network.first_slice, network) if network.dynamic else (network,)


def _arcs_in(network: Network, t: int, drawn: Drawn) -> Arcs:
    """For the decisions of slice `t`, in their order."""
    knows, part = memory_in(network, t).knows, _parts(network)[t]
    if drawn is Drawn.MEMORY:
        return dict(knows)
    arcs = {}
    for name, known in knows.items():
        told = known_at(part if name in part.declared_arcs else network, name)
        arcs[name] = tuple(parent for parent in told if parent in known)
    parents = {name: part.declared_parents(name) for name in part.variables}
    for earlier, later in pairwise(knows if drawn is Drawn.ORDER else ()):
        if earlier not in reached(parents | arcs, [later]):
            arcs[later] += (earlier,)
    return arcs


def _with_arcs(network: Network, first: Arcs, later: Arcs) -> Network:
    at_start = {n: arcs for n, arcs in network.initial_arcs.items() if n not in first}
    for name, known in later.items():
        if set(first[name]) != network.variables.keys() & known:
            at_start[name] = first[name]
    arcs = {**network.declared_arcs, **first, **later}
    return replace(network, declared_arcs=arcs, initial_arcs=at_start)


def _as_read(network: Network) -> Network:
    """A reader takes what a decision knows for a sensor."""
    arcs = (part.declared_arcs.get(n, ()) for part in _parts(network) for n in network.decisions)
    known = {network.base(name) for names in arcs for name in names}.difference(network.decisions)
    return replace(network, sensors=tuple(name for name in network.variables if name in known))


def _known_only_in(one: Network, other: Network) -> list[tuple[str, str]]:
    """After slice 0: each name with a decision that knows it in one network, and not the other."""
    if not one.dynamic:
        return []
    knows, known_too = memory_in(one, 1).knows, memory_in(other, 1).knows
    return [(name, d) for d, known in knows.items() for name in known if name not in known_too[d]]

"""A network as Hugin's nodes: a net, or a class whose temporal clones are slice 0."""

import re
from collections.abc import Collection, Mapping
from typing import NamedTuple

from engine.errors import Problem
from engine.formats.dialects.hugin.reader import ONCE, TERMINAL
from engine.formats.dialects.hugin.syntax import NODE_WORDS
from engine.formats.knowledge import Drawn, note_peeking
from engine.formats.names import map_names
from engine.formats.omissions import holdable, note_findings
from engine.formats.properties import note_private, settings
from engine.formats.slices.unfolding import labels_under, paid_at_start, unfold
from engine.formats.table_writer import Family, Target, families, tabulated
from engine.graphs import reached
from engine.names import PRIME, identifier
from engine.network import Network
from engine.words import some

_KEYWORDS = NODE_WORDS | {"net", "potential", "class", "instance", "states", "data", "label"}
_KEYWORDS |= {"experience", "table"}


class Plan(NamedTuple):
    title: str
    description: str
    settings: Mapping[str, str]
    nodes: Mapping[str, Family]
    clones: Mapping[str, Family]  # each by its master's name and a prime
    timing: Mapping[str, str]  # the attribute of a node that counts in one slice only


def fit(name: str) -> str:
    if name.lower() in _KEYWORDS:
        return f"{name}_"
    return name if re.fullmatch(r"[A-Za-z_]\w*", name, re.ASCII) else identifier(name)


def fit_value(name: str) -> str:
    """Readers disagree on escapes and on encodings, so only plain ASCII is written."""
    return name if re.fullmatch(r"[ !#-\[\]-~]+", name) else identifier(name)


TARGET = Target(fit, fit_value, influence=True, policies=True, findings=False, drawn=Drawn.MEMORY)


def static_plan(network: Network, notes: list[Problem], target: Target = TARGET) -> Plan:
    every = families(network, notes, target)
    return Plan(network.name, network.description, settings(network, every, notes), every, {}, {})


def class_plan(
    network: Network, notes: list[Problem], target: Target = TARGET, cloned: Collection[str] = ()
) -> Plan:
    """A node has a clone if a slice reads it back, if slice 0 needs one, or if it is `cloned`."""
    network = holdable(network, notes, target.influence, temporal=True, drawn=target.drawn)
    note_peeking(network, notes)
    note_findings(network, notes, None, hard=False)
    nodes, first = [*network.variables, *network.rewards], network.first_slice
    names = map_names(nodes, target.fit_variable, "variable", notes)
    at_start = {n: first.declared_parents(n) for n in (*first.variables, *first.rewards)}
    read = (parent for name in nodes for parent in network.declared_parents(name))
    needed = {network.base(parent) for parent in read if network.is_previous(parent)}
    needed |= {*(network.initial or ()), *network.initial_arcs, *paid_at_start(network)}
    needed |= {name for name in nodes if names[name] in cloned}
    needed = reached(at_start, (needed & at_start.keys()) or network.variables)
    clones = {name: new + PRIME for name, new in names.items() if name in needed}
    if odd := [name for name in clones if name in network.decisions or name in network.rewards]:
        cause = "Hugin gives temporal clones to chance nodes only, so it may refuse this file, "
        cause += f"in which slice 0 needs clones of {some(odd, 6)}. It opens here."
        notes.append(Problem(cause, "For Hugin, write two slices, as a .net file."))
    static = unfold(network, clones, names, labels_under(network, names))
    every = tabulated(static, notes, target._replace(fit_variable=str))
    timing = {names[name]: ONCE for name in network.once if name in network.decisions}
    every |= {name: every[name]._replace(kind="decision") for name in timing}
    timing |= {names[name]: TERMINAL for name in network.terminal}
    if timing:
        note_private(notes, f"the timing of {some(timing)}")
    return Plan(
        network.name,
        network.description,
        settings(network, every, notes),
        {name: every[name] for name in names.values()},
        {name: every[name] for name in clones.values()},
        timing,
    )


def clone_names(plan: Plan, known: Mapping[str, str] | None = None) -> dict[str, str]:
    """What the file calls each clone. `known` has those that it names already."""
    known = known or {}
    taken, prefix = {*plan.nodes, *known.values()}, "T_"
    fresh = [name.removesuffix(PRIME) for name in plan.clones if name not in known]
    while any(prefix + name in taken for name in fresh):
        prefix = f"T{prefix}"
    return {**known, **{name + PRIME: prefix + name for name in fresh}}

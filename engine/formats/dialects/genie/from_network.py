"""A network as GeNIe's nodes: a static one, or a dynamic one on a temporal plate."""

import re
from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

from engine.errors import Problem
from engine.evidence.reading import DEFAULT_SLICES
from engine.formats.knowledge import with_knowledge
from engine.formats.names import map_names
from engine.formats.omissions import holdable, lose, note_findings, note_policies
from engine.formats.properties import settings
from engine.formats.slices.timeless import NOTHING, copying, timeless_variables
from engine.formats.table_writer import Family, Target, check_cells, described, families, table_of
from engine.graphs import cycle_in, reached
from engine.names import PRIME, identifier
from engine.network import Network
from engine.trees import Tree, paired, renamed
from engine.validation.timing import repeating
from engine.words import some

_SHOWN_SLICES = 10  # GeNIe's own default


class Plan(NamedTuple):
    title: str
    description: str
    settings: Mapping[str, str]
    nodes: Mapping[str, Family]
    roles: Mapping[str, str]  # plate, anchor or terminal
    later: Mapping[str, Family]  # the tables of order 1, whose temporal parents are primed
    horizon: int | None = None
    usual_slices: int = _SHOWN_SLICES  # for a plate that has no horizon


def fit(name: str) -> str:
    return name if re.fullmatch(r"[A-Za-z]\w*", name, re.ASCII) else identifier(name)


TARGET = Target(fit, fit, influence=True)


def static_plan(network: Network, notes: list[Problem], target: Target = TARGET) -> Plan:
    every = families(network, notes, target)
    return Plan(network.name, network.description, settings(network, every, notes), every, {}, {})


def plate_plan(
    network: Network,
    notes: list[Problem],
    target: Target = TARGET,
    wished: Mapping[str, str] | None = None,
) -> Plan:
    """`wished` has the role that each node had in the original, which stays where it can."""
    informed = with_knowledge(network, target.drawn, []) if target.influence else network
    arcs = _both_slices(informed)
    # A decision that is made once lies off the plate, where no arc from the plate reaches it.
    arcs |= {name: own for name, own in _both_slices(network).items() if name in network.once}
    is_tangled = bool(cycle_in(arcs))
    network = holdable(
        network, notes, target.influence and not is_tangled, temporal=True, drawn=target.drawn
    )
    note_findings(network, notes, None, hard=True)
    note_policies(network, notes)
    if is_tangled:
        network = _with_start_apart(network, notes)
    layout = _Layout(network, wished or {})
    layout.note_knowledge(notes)
    tables = [
        (name, parents)
        for part in (layout.ordinary, layout.later_parents())
        for name, parents in part.items()
        if name not in network.decisions
    ]
    check_cells(network, tables)
    names = map_names(list(layout.ordinary), target.fit_variable, "variable", notes)
    ids = names | {name + PRIME: new + PRIME for name, new in names.items()}

    def tabled(family: Family, name: str, tree: Tree, parents: tuple[str, ...]) -> Family:
        table = table_of(network, name, None if name in network.decisions else tree, parents)
        return family._replace(parents=tuple(ids[parent] for parent in parents), table=table)

    nodes, later = {}, {}
    for name, parents in layout.ordinary.items():
        family = described(network, name, names[name], target.fit_value, notes)
        nodes[names[name]] = tabled(family, name, layout.first_tree(name), parents)
    for name, parents in layout.later_parents().items():
        later[names[name]] = tabled(nodes[names[name]], name, layout.later_tree(name), parents)
    return Plan(
        network.name,
        network.description,
        settings(network, nodes, notes, slices=False),
        nodes,
        {names[name]: role for name, role in layout.roles.items()},
        later,
        network.horizon,
        DEFAULT_SLICES if network.rewards else _SHOWN_SLICES,
    )


class _Layout:
    """Which nodes lie on the plate, and what each one's tables are over."""

    def __init__(self, network: Network, wished: Mapping[str, str]) -> None:
        self.network, self.first = network, network.first_slice
        changing = {name for name, role in wished.items() if role == "plate"}
        changing = {*changing, *network.decisions} - set(network.once)
        self.timeless = timeless_variables(network, changing)
        if len(self.timeless) == len(network.variables):  # else the file would be static
            self.timeless = timeless_variables(network, network.variables.keys() - {*network.once})
        self.same = {name + PRIME: name for name in self.timeless}
        self.roles: dict[str, str] = {}
        self.ordinary: dict[str, tuple[str, ...]] = {}
        self.previous: dict[str, tuple[str, ...]] = {}
        for name in (*network.variables, *network.rewards):
            self._place(name)
        self._find_anchors(wished)

    def first_tree(self, name: str) -> Tree:
        return self.first.cpts.get(name) or self.first.rewards.get(name) or NOTHING

    def later_tree(self, name: str) -> Tree:
        network = self.network
        tree = network.cpts.get(name) or network.rewards[name]
        return NOTHING if name in network.once else renamed(tree, self.same)

    def later_parents(self) -> dict[str, tuple[str, ...]]:
        return {
            name: (*(p for p in self.ordinary[name] if self.roles.get(p) != "anchor"), *previous)
            for name, previous in self.previous.items()
        }

    def note_knowledge(self, notes: list[Problem]) -> None:
        """A plate has one set of arcs for all slices, and none that lead off it."""
        for name in self.network.decisions:
            known, drawn = set(_parents(self.first, name)), set(self.ordinary[name])
            if lost := sorted(known - drawn):
                cause = f"No arc can leave the plate, so {name} does not know {some(lost)}."
                lose(notes, cause)
            if gained := sorted(drawn - known):
                cause = f"A plate has one set of arcs, so {name} knows {some(gained)} "
                lose(notes, f"{cause}in slice 0 too.")

    def _onward(self, name: str) -> tuple[str, ...]:
        if name in self.network.once or name in self.timeless:
            return ()
        return tuple(dict.fromkeys(self.same.get(p, p) for p in _parents(self.network, name)))

    def _place(self, name: str) -> None:
        network, onward = self.network, self._onward(name)
        at_start = _parents(self.first, name)
        previous = tuple(parent for parent in onward if network.is_previous(parent))
        inside = (parent for parent in onward if parent not in previous)
        self.ordinary[name] = tuple(dict.fromkeys((*at_start, *inside)))
        if name in self.timeless:
            self.ordinary[name] = tuple(parent for parent in at_start if parent in self.timeless)
        elif name in network.terminal:
            self.roles[name] = "terminal"
        elif name not in network.once or not self.timeless.issuperset(at_start):
            self.roles[name] = "plate"
            if previous or (name not in network.decisions and self._starts_apart(name)):
                # GeNIe keeps a second table only for a node that has a temporal arc.
                near = (name, *self.ordinary[name], *network.variables)
                spare = [
                    n + PRIME for n in near if n in network.variables and n not in self.timeless
                ]
                self.previous[name] = previous or tuple(spare[:1])

    def _starts_apart(self, name: str) -> bool:
        """Trees of different shapes may still make one table."""
        first, later = self.first_tree(name), self.later_tree(name)
        return first != later and any(a != b for _, (a, b) in paired(first, later))

    def _find_anchors(self, wished: Mapping[str, str]) -> None:
        """An anchor is a timeless node that only slice 0 reads."""
        anchored = {name for name, role in wished.items() if role == "anchor"}
        read = {parent for parents in self.ordinary.values() for parent in parents}
        lasting = (self.timeless - read - anchored) | (wished.keys() - anchored) & self.timeless
        for name in self.ordinary.keys() - self.timeless:
            if self.roles.get(name) != "plate":
                lasting |= set(self.ordinary[name]) - anchored
            elif name in self.previous or name in self.network.decisions:
                lasting |= set(self._onward(name))
            else:  # with one table for all slices, it reads an anchor in all of them
                lasting |= set(self._onward(name)) - anchored
        lasting |= reached(self.ordinary, lasting & self.timeless) - anchored
        off_plate = self.ordinary.keys() - self.roles.keys()
        anchors = (self.timeless - lasting) | (off_plate - self.timeless) & anchored
        self.roles |= dict.fromkeys(sorted(anchors), "anchor")


def _parents(network: Network, name: str) -> tuple[str, ...]:
    """Those of a decision are what it knows, since its policy is not written."""
    if name in network.decisions and name in network.declared_arcs:
        return network.declared_arcs[name]
    return network.declared_parents(name) if name in network.cpts or name in network.rewards else ()


def _both_slices(network: Network) -> dict[str, tuple[str, ...]]:
    parts = network, network.first_slice
    return {n: tuple(p for part in parts for p in part.declared_parents(n)) for n in network.cpts}


def _with_start_apart(network: Network, notes: list[Problem]) -> Network:
    """The plate has one set of arcs. Where slice 0's run against the others, it moves off it."""
    suffix = "_start"
    while any(name + suffix in network.variables for name in network.variables):
        suffix += "_"
    cause = "Slice 0 has arcs that run against those of later slices, "
    notes.append(Problem(f"{cause}so it is written as initial conditions named X{suffix}."))
    starts = {name: name + suffix for name in network.variables}
    variables, cpts, initial, arcs = dict(network.variables), dict(network.cpts), {}, {}
    for name, start in starts.items():
        variables[start] = values = network.variables[name]
        cpts[start] = repeating(start, len(values))
        initial[start] = renamed(network.first_slice.cpts[name], starts)
        initial[name] = copying(start, len(values))
        arcs[start] = tuple(map(starts.__getitem__, network.first_slice.declared_parents(name)))
    return replace(network, variables=variables, cpts=cpts, initial=initial, initial_arcs=arcs)

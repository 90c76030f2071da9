"""What the writers of table formats share: a static network, legal names and one table each."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from types import MappingProxyType
from typing import NamedTuple

import numpy as np

from engine import limits
from engine.errors import LimitError, Problem
from engine.formats.knowledge import Drawn, note_peeking
from engine.formats.names import map_names
from engine.formats.omissions import (
    holdable,
    is_diagram,
    lose,
    note_findings,
    note_policies,
    with_policies,
)
from engine.formats.slices.unfolding import as_x0_xt
from engine.network import Network
from engine.tables import Table, fill_table
from engine.trees import Tree
from engine.words import some

Fit = Callable[[str], str]  # from a name to the nearest that a format can hold
_MAX_RANDOM_ROWS = 10_000  # of a table that only says that a choice is random


class Family(NamedTuple):
    name: str
    values: tuple[str, ...]
    parents: tuple[str, ...]
    table: Table  # empty for a decision whose policy is not written
    kind: str = "chance"  # or decision, or utility
    label: str = ""
    position: tuple[float, float] | None = None
    note: str = ""
    value_notes: Mapping[str, str] = MappingProxyType({})
    value_labels: Mapping[str, str] = MappingProxyType({})  # the names that had to be changed
    seen: Mapping[int, str] = MappingProxyType({})  # the saved findings, by slice


class Target(NamedTuple):
    """What a format can hold."""

    fit_variable: Fit = str
    fit_value: Fit = str
    influence: bool = False  # decision and utility nodes
    policies: bool = False  # a table for a decision
    findings: bool = True
    drawn: Drawn = Drawn.ORDER  # the arcs into decisions that it needs


def families(
    network: Network, notes: list[Problem], target: Target | None = None
) -> dict[str, Family]:
    """Every node in declared order, by the name that the target will know it by."""
    target = target or Target()
    influence = target.influence and is_diagram(network, temporal=False)
    network = holdable(network, notes, influence, drawn=target.drawn)
    note_findings(network, notes, 2, target.findings)
    (note_peeking if target.policies else note_policies)(network, notes)
    if network.dynamic:
        network = as_x0_xt(network, notes, target.fit_variable)
    return tabulated(network, notes, target)


def tabulated(network: Network, notes: list[Problem], target: Target) -> dict[str, Family]:
    """The families of a static network."""
    trees = {name: network.cpts[name] for name in network.variables} | dict(network.rewards)
    parents = {name: network.declared_parents(name) for name in trees}
    chosen = with_policies(network) if target.policies else ()
    for name in (name for name in network.decisions if name not in chosen):
        if not target.policies:
            parents[name] = network.declared_arcs.get(name, parents[name])
        if not target.policies or network.rows(parents[name]) > _MAX_RANDOM_ROWS:
            del trees[name]
    if _cells(network, ((name, parents[name]) for name in trees)) > limits.MAX_TABLE_CELLS:
        spare = {n: network.declared_arcs[n] for n in trees if network.declared_arcs.get(n)}
        spare = {name: arcs for name, arcs in spare.items() if name not in network.decisions}
        parents |= {n: tuple(p for p in parents[n] if p not in spare[n]) for n in spare}
        cause = "The tables would be too large with the unused arcs, so those are left out: "
        lose(notes, f"{cause}{some(f'{p} -> {n}' for n in spare for p in spare[n])}.")
    check_cells(network, ((name, parents[name]) for name in trees))
    names = map_names(list(parents), target.fit_variable, "variable", notes)
    return {
        names[name]: described(network, name, names[name], target.fit_value, notes)._replace(
            parents=tuple(names[parent] for parent in parents[name]),
            table=table_of(network, name, trees.get(name), parents[name]),
        )
        for name in parents
    }


def described(network: Network, name: str, new: str, fit: Fit, notes: list[Problem]) -> Family:
    """A family with all but its parents and its table. A name that had to change is its label."""
    values = map_names(network.variables.get(name, ()), fit, f"value of {name} named", notes)
    findings = network.saved_evidence.get(name, {}).items()
    kind = "decision" if name in network.decisions else "chance"
    return Family(
        new,
        tuple(values.values()),
        (),
        np.empty(0),
        "utility" if name in network.rewards else kind,
        network.labels.get(name, "" if new == name else name),
        network.positions.get(name),
        network.notes.get(name, ""),
        {values[value]: text for value, text in network.value_notes.get(name, {}).items()},
        {legal: value for value, legal in values.items() if legal != value},
        {t: values[seen] for t, seen in findings if isinstance(seen, str)},
    )


def check_cells(network: Network, tables: Iterable[tuple[str, Sequence[str]]]) -> None:
    if (cells := _cells(network, tables)) > limits.MAX_TABLE_CELLS:
        cause = f"As tables, the network has {cells:,} cells, "
        cause += f"past the limit of {limits.MAX_TABLE_CELLS:,}."
        raise LimitError(Problem(cause, "Save it as YAML, which keeps the trees."))


def table_of(network: Network, name: str, tree: Tree | None, parents: Sequence[str]) -> Table:
    if tree is None:
        return np.empty(0)
    sizes = {parent: len(network.values(parent)) for parent in parents}
    return fill_table(tree, sizes, _width(network, name))


def _cells(network: Network, tables: Iterable[tuple[str, Sequence[str]]]) -> int:
    return sum(network.rows(parents) * _width(network, name) for name, parents in tables)


def _width(network: Network, name: str) -> int:
    return 1 if name in network.rewards else len(network.variables[name])


def spell(numbers: Iterable[float], separator: str = " ") -> str:
    """Every digit is kept. An exponent follows a decimal point, which some readers require."""
    words = (repr(float(p)) for p in numbers)
    return separator.join(w.replace("e", ".0e") if "." not in w else w for w in words)

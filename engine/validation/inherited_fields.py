"""Drops the fields that a copy of a network inherits, where they no longer fit it.

A program that changes the variables or trees with `dataclasses.replace` need not know of arcs,
timing, criteria or saved evidence. So a network marks these fields once it has checked them. In
the next network a marked field is trimmed to fit, and only a new one can be at fault.
"""

from collections.abc import Mapping
from typing import Any, TypeVar

from engine.declaration import Arcs, Declaration, in_order
from engine.trees import Tree, tested
from engine.validation.arcs import arc_fault, later_arcs, tested_parents, without_cycles
from engine.validation.sections import finding_fault
from engine.validation.timing import timing_fault
from engine.validation.trees import reward_fault, tree_problems

_LISTS = ("once", "terminal")
_TABLES = ("initial_rewards", "criteria", "rates", "saved_evidence", "value_notes")
CARRIED = (*_LISTS, *_TABLES, "declared_arcs", "initial_arcs")
V = TypeVar("V")


class _CheckedList(tuple[str, ...]):
    __slots__ = ()


class _CheckedTable(dict[str, V]):
    __slots__ = ()


def trimmed(network: Declaration, used: Arcs | None = None) -> dict[str, Any]:
    """The marked fields, less what does not fit. `used` is what each tree tests, if it is known."""
    fields: dict[str, Any] = {}
    marked = {
        key
        for key in CARRIED
        if isinstance(held := getattr(network, key), _CheckedList | _CheckedTable) and held
    }
    for key in marked.intersection(_LISTS):
        fields[key] = tuple(n for n in getattr(network, key) if not timing_fault(network, key, n))
    if "initial_rewards" in marked:
        fields["initial_rewards"] = {
            name: tree
            for name, tree in network.initial_rewards.items()
            if not timing_fault(network, "initial_rewards", name)
            and not tree_problems(network, name, tree, True, reward_fault)
        }
    criteria = network.criteria
    if "criteria" in marked:
        first = next(iter(criteria.values()))
        fields["criteria"] = criteria = {n: criteria.get(n, first) for n in network.rewards}
    if "rates" in marked:
        fields["rates"] = {c: rate for c, rate in network.rates.items() if c in criteria.values()}
    if "saved_evidence" in marked:
        fields["saved_evidence"] = {
            name: {t: f for t, f in findings.items() if not finding_fault(network, name, t, f)}
            for name, findings in network.saved_evidence.items()
        }
    if "declared_arcs" in marked:
        arcs = _between_nodes(network, network.declared_arcs, initial=False)
        later = {child: arcs[child] for child in later_arcs(network) if child in arcs}
        used = tested_parents(network, initial=False) if used is None else used
        fields["declared_arcs"] = {**arcs, **without_cycles(network, later, used)}
    if "initial_arcs" in marked:
        arcs = _between_nodes(network, network.initial_arcs, initial=True)
        arcs = without_cycles(network, arcs, tested_parents(network, initial=True))
        fields["initial_arcs"] = arcs if network.dynamic else {}
    return fields


def as_checked(network: Declaration, used: Arcs | None = None) -> dict[str, Any]:
    """The network's own marked copies of these fields, with nothing in them that says nothing."""
    later = {**network.cpts, **network.rewards}
    first = {**later, **(network.initial or {}), **network.initial_rewards}
    notes = {
        name: {value: text for value, text in texts.items() if text and value in values}
        for name, texts in network.value_notes.items()
        if (values := network.variables.get(name))
    }
    evidence = {
        name: {t: f if isinstance(f, str) else tuple(f) for t, f in sorted(findings.items())}
        for name, findings in network.saved_evidence.items()
    }
    tables: dict[str, Mapping[str, Any]] = {key: getattr(network, key) for key in _TABLES}
    tables |= {
        "value_notes": {name: texts for name, texts in notes.items() if texts},
        "saved_evidence": {name: findings for name, findings in evidence.items() if findings},
        "declared_arcs": _untested(network, network.declared_arcs, later, used or {}),
        "initial_arcs": _untested(network, network.initial_arcs, first, {}),
    }
    lists = {key: _CheckedList(dict.fromkeys(getattr(network, key))) for key in _LISTS}
    return {**lists, **{key: _CheckedTable(table) for key, table in tables.items()}}


def _between_nodes(network: Declaration, arcs: Arcs, initial: bool) -> Arcs:
    return {
        child: tuple(
            p for p in parents if not arc_fault(network, p, initial or child in network.once)
        )
        for child, parents in arcs.items()
        if child in network.variables or child in network.rewards
    }


def _untested(network: Declaration, arcs: Arcs, trees: Mapping[str, Tree], used: Arcs) -> Arcs:
    """A decision keeps every arc, and keeps its entry even with none: then it knows nothing."""
    kept = {}
    for child in filter(arcs.__contains__, trees) if arcs else ():
        if child in network.decisions:
            kept[child] = in_order(network, set(arcs[child]))
        elif unused := set(arcs[child]).difference(used.get(child) or tested(trees[child])):
            kept[child] = in_order(network, unused)
    return kept

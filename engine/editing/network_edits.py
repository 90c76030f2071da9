"""Edits to what a network declares. Every tree, reward and list that they touch follows."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from engine.declaration import Finding
from engine.declared_arcs import keeping_arcs
from engine.editing.tree_edits import NOTHING, same_start
from engine.errors import Problem, TsarError, suggestion
from engine.names import PRIME
from engine.network import Network
from engine.policies import even
from engine.trees import Leaf, Split, Tree
from engine.trees.algebra import rebuilt, rerouted

ROLES = ("sensors", "interest", "decisions")
_NAME_LISTS = (*ROLES, "reversal_order", "once", "terminal")
_TREES = ("cpts", "initial", "rewards", "initial_rewards")
_ARCS = ("declared_arcs", "initial_arcs")
_BY_NAME = (
    *("variables", "cpts", "initial", "rewards", "initial_rewards", *_ARCS, "criteria"),
    *("saved_evidence", "notes", "value_notes", "labels", "positions"),
)


def add_variable(network: Network | None, name: str, values: Sequence[str]) -> Network:
    """A uniform variable with no parents. With no network, it is the first of a new one."""
    if network is None:
        return Network({name: tuple(values)}, {name: even(len(values))})
    _require_free(network, name)
    variables = {**network.variables, name: tuple(values)}
    return replace(network, variables=variables, cpts={**network.cpts, name: even(len(values))})


def add_reward(network: Network, name: str) -> Network:
    _require_free(network, name)
    return replace(network, rewards={**network.rewards, name: NOTHING})


def remove_variable(network: Network, name: str) -> Network:
    """Or a reward. Each test of the variable gives way to the branch of its first value."""
    require_known(network, name)

    def without(test: Split) -> Tree:
        return test.branches[0] if network.base(test.variable) == name else test

    fields = _changed_trees(network, name, without)
    fields["initial_rewards"] = _same_start(network, fields, without)
    return keeping_arcs(network, replace(network, **_under_names(network, fields, name, None)))


def rename(network: Network, old: str, new: str) -> Network:
    """A variable or a reward."""
    require_known(network, old)
    _require_free(network, new)

    def retitled(test: Split) -> Tree:
        if network.base(test.variable) != old:
            return test
        return test._replace(variable=new + PRIME if network.is_previous(test.variable) else new)

    fields = _changed_trees(network, old, retitled)
    names = {old: new} if old + PRIME in network.variables else {old: new, old + PRIME: new + PRIME}
    expectations = tuple(each.renamed(names) for each in network.expectations)
    return replace(network, **_under_names(network, fields, old, new), expectations=expectations)


def rename_value(network: Network, name: str, old: str, new: str) -> Network:
    position_of(network, name, old)
    values = tuple(new if value == old else value for value in network.variables[name])
    notes = {new if v == old else v: text for v, text in network.value_notes.get(name, {}).items()}
    return replace(
        network,
        variables={**network.variables, name: values},
        value_notes={**network.value_notes, name: notes},
        saved_evidence=_changed_findings(network, name, lambda seen: new if seen == old else seen),
        expectations=tuple(e.with_value_renamed(name, old, new) for e in network.expectations),
    )


def add_value(network: Network, name: str, value: str) -> Network:
    """It has probability 0, and at each test a copy of the last branch. So no answer changes."""
    network.require([name])

    def widened(test: Split) -> Tree:
        if network.base(test.variable) != name:
            return test
        branches = (*test.branches, test.branches[test.route[-1]])
        return Split(test.variable, branches, (*test.route, len(test.branches)))

    trees = _changed_trees(network, name, widened, lambda leaf: type(leaf)((*leaf, 0.0)))
    variables = {**network.variables, name: (*network.variables[name], value)}
    evidence = _changed_findings(network, name, lambda f: f if isinstance(f, str) else (*f, f[-1]))
    return replace(network, variables=variables, saved_evidence=evidence, **trees)


def remove_value(network: Network, name: str, value: str) -> Network:
    """The other values share its probability, in proportion to their own."""
    gone = position_of(network, name, value)
    values = tuple(other for other in network.variables[name] if other != value)
    if not values:
        raise TsarError(Problem(f"{value} is the only value of {name}.", f"Remove {name} instead."))

    def narrowed(test: Split) -> Tree:
        if network.base(test.variable) != name:
            return test
        return rerouted(test, [*test.route[:gone], *test.route[gone + 1 :]])

    def shared_out(leaf: Leaf) -> Leaf:
        rest = [*leaf[:gone], *leaf[gone + 1 :]]
        if not leaf[gone]:
            return type(leaf)(rest)
        total = sum(rest)
        return type(leaf)(float(f"{p / total:.12g}") for p in rest) if total else even(len(rest))

    def still_seen(seen: Finding) -> Finding | None:
        if isinstance(seen, str):
            return None if seen == value else seen
        return rest if any(rest := (*seen[:gone], *seen[gone + 1 :])) else None

    fields = _changed_trees(network, name, narrowed, shared_out)
    fields["initial_rewards"] = _same_start(network, fields, narrowed)
    fields["saved_evidence"] = _changed_findings(network, name, still_seen)
    edited = replace(network, variables={**network.variables, name: values}, **fields)
    return keeping_arcs(network, edited)


def set_role(network: Network, name: str, role: str, holds: bool) -> Network:
    """`role` is one of `ROLES`. A variable's arcs stay when it becomes a decision, or ceases to."""
    network.require([name])
    others = [other for other in getattr(network, role) if other != name]
    changes: dict[str, Any] = {role: (*others, name) if holds else tuple(others)}
    if role == "decisions" and holds and name not in network.decisions:
        parents = network.declared_parents(name)
        if parents or any(other in network.declared_arcs for other in others):
            changes["declared_arcs"] = {**network.declared_arcs, name: parents}
        if name in (network.initial or ()) and parents:
            at_start = network.first_slice.declared_parents(name)
            changes["initial_arcs"] = {**network.initial_arcs, name: at_start}
    elif role == "decisions" and not holds and name in network.once:
        changes["declared_arcs"] = {**network.declared_arcs, name: ()}
        at_start = network.first_slice.declared_parents(name)
        changes["initial_arcs"] = {**network.initial_arcs, name: at_start}
    return replace(network, **changes)


def set_dynamic(network: Network, dynamic: bool) -> Network:
    """A static network becomes every slice of a dynamic one, and slice 0 becomes the static one."""
    if dynamic:
        return replace(network, initial=network.initial or {})
    return replace(network.first_slice)


def _changed_trees(
    network: Network,
    name: str,
    at_test: Callable[[Split], Tree],
    at_own_leaf: Callable[[Leaf], Leaf] | None = None,
) -> dict[str, Any]:
    """The network's sections of trees, with every test changed, and the leaves of one variable."""

    def changed(owner: str, tree: Tree) -> Tree:
        if at_own_leaf and owner == name:
            return rebuilt(tree, at_test, at_own_leaf)
        return rebuilt(tree, at_test)

    sections = {key: getattr(network, key) for key in _TREES}
    return {
        key: {owner: changed(owner, tree) for owner, tree in trees.items()}
        for key, trees in sections.items()
        if trees is not None
    }


def _same_start(
    network: Network, fields: Mapping[str, Any], at_test: Callable[[Split], Tree]
) -> dict[str, Tree]:
    """The changed trees of slice 0's rewards, where a reward may have ceased to look back."""
    start = same_start(network, fields["rewards"])
    return {name: rebuilt(tree, at_test) for name, tree in start.items()}


def _changed_findings(
    network: Network, name: str, change: Callable[[Finding], Finding | None]
) -> dict[str, Mapping[int, Finding]]:
    changed = ((t, change(seen)) for t, seen in network.saved_evidence.get(name, {}).items())
    return {**network.saved_evidence, name: {t: seen for t, seen in changed if seen is not None}}


def _under_names(
    network: Network, fields: Mapping[str, Any], old: str, new: str | None
) -> dict[str, Any]:
    """Every field that is listed or keyed by name, with one renamed, or else left out."""
    names = {old: new, old + PRIME: new and new + PRIME} if network.dynamic else {old: new}

    def listed(entries: Iterable[str]) -> tuple[str, ...]:
        return tuple(name for each in entries if (name := names.get(each, each)) is not None)

    renamed: dict[str, Any] = {key: listed(getattr(network, key)) for key in _NAME_LISTS}
    for key in _BY_NAME:
        if (section := fields.get(key, getattr(network, key))) is not None:
            entries = ((names.get(name, name), entry) for name, entry in section.items())
            renamed[key] = {name: entry for name, entry in entries if name is not None}
    for key in _ARCS:
        renamed[key] = {child: listed(parents) for child, parents in renamed[key].items()}
    return renamed


def position_of(network: Network, name: str, value: str) -> int:
    network.require([name])
    values = network.variables[name]
    if value not in values:
        raise TsarError(Problem(f"{name} has no value {value}.", suggestion(value, values)))
    return values.index(value)


def require_known(network: Network, name: str) -> None:
    if name not in network.rewards:
        network.require([name])


def _require_free(network: Network, name: str) -> None:
    if name in network.variables or name in network.rewards:
        kind = "reward" if name in network.rewards else "variable"
        raise TsarError(Problem(f"There is already a {kind} {name}.", "Pick another name."))
    if name.endswith(PRIME):
        cause = f"The name {name} ends in a prime, which means the previous slice."
        raise TsarError(Problem(cause, "Pick another name."))

"""What changed between two networks, in sentences."""

from collections.abc import Iterator
from typing import NamedTuple

from engine import words
from engine.declared_arcs import unused_arcs
from engine.inspection.changes import Changes, Edit, TreeChange
from engine.inspection.comparison import Comparison
from engine.network import Network
from engine.policies import known_at
from engine.trees import Leaf, Tree, tested
from engine.trees.grafting import leaves_of

HEADINGS = ("variable", "context", "first", "second")
_EDITS_PER_TREE = 8
_ROLES = {
    "decisions": "a decision",
    "sensors": "a sensor",
    "interest": "of interest",
    "once": "confined to slice 0",
    "terminal": "confined to the last slice",
}
_REMARKS = {
    "notes": "The note on {} is",
    "value_notes": "The notes on the values of {} are",
    "saved_evidence": "The saved evidence on {} is",
}


class Sentence(NamedTuple):
    kind: str
    variable: str | None  # or reward
    initial: bool
    text: str


def sentences(changes: Changes) -> Iterator[Sentence]:
    yield from about_the_whole(changes)
    for change in changes.trees:
        yield from about_tree(changes, change)


def about_the_whole(changes: Changes) -> Iterator[Sentence]:
    first, second = changes.first, changes.second
    for old, new in changes.renamed.items():
        yield Sentence("renamed", new, False, f"{old} is renamed {new}.")
    for name, values in changes.renamed_values.items():
        for old, new in values.items():
            yield Sentence("renamed", name, False, f"The value {old} of {name} is renamed {new}.")
    for one, other, which in ((first, second, "first"), (second, first, "second")):
        for name in (name for name in one.rewards if name not in other.rewards):
            text = f"The reward {name} is only in the {which} network."
            yield Sentence("reward", name, False, text)
        for key, role in _ROLES.items():
            for name in getattr(one, key):
                if name in _nodes(other) and name not in getattr(other, key):
                    text = f"{name} is {role} only in the {which} network."
                    yield Sentence(key, name, False, text)
    numbers = {
        "discount": "discount",
        "horizon": "horizon",
        "observed_from": "first observed slice",
    }
    for key, what in numbers.items():
        if getattr(first, key) != getattr(second, key):
            was, now = (_number(getattr(network, key)) for network in (first, second))
            yield Sentence(key, None, False, f"The {what} was {was}, and is {now}.")
    for one, other, which in ((first, second, "first"), (second, first, "second")):
        for each in (each for each in one.expectations if each not in other.expectations):
            text = f"Only the {which} network expects that {each}."
            yield Sentence("expectation", each.variable, False, text)
    yield from _about_arcs(first, second)
    yield from _about_sections(first, second)


def _nodes(network: Network) -> tuple[str, ...]:
    return (*network.variables, *network.rewards)


def _about_arcs(first: Network, second: Network) -> Iterator[Sentence]:
    """The arcs that the trees do not show: those into decisions, and unused ones."""
    for one, other, which in ((first, second, "first"), (second, first, "second")):
        for name in (name for name in one.decisions if name in other.decisions):
            declared = name in one.declared_arcs or name in other.declared_arcs
            for known in known_at(one, name) if declared else ():
                if known not in known_at(other, name):
                    text = f"{known} is known when {name} is decided only in the {which} network."
                    yield Sentence("known", name, False, text)
        later, shared = unused_arcs(one), set(_nodes(other))
        for initial, here, there in (
            (False, one, other),
            (True, one.first_slice, other.first_slice),
        ):
            for parent, child in unused_arcs(here):
                if child not in shared or (initial and (parent, child) in later):
                    continue
                if child not in _nodes(there) or parent not in there.declared_parents(child):
                    arc = f"{parent} → {child}{' of slice 0' if initial else ''}"
                    text = f"The unused arc {arc} is only in the {which} network."
                    yield Sentence("unused-arc", child, initial, text)


def _about_sections(first: Network, second: Network) -> Iterator[Sentence]:
    shared = set(_nodes(first)) & set(_nodes(second))
    for name in (name for name in second.rewards if name in shared):
        was, now = (network.criteria.get(name, "not set") for network in (first, second))
        if was != now:
            text = f"The criterion of {name} was {was}, and is {now}."
            yield Sentence("criteria", name, False, text)
    for name in {**first.rates, **second.rates}:
        if first.rates.get(name) != second.rates.get(name):
            was, now = (_number(network.rates.get(name)) for network in (first, second))
            yield Sentence("rates", None, False, f"The rate of {name} was {was}, and is {now}.")
    for key, what in _REMARKS.items():
        before, after = getattr(first, key), getattr(second, key)
        for name in {**before, **after}:
            if name in shared and before.get(name) != after.get(name):
                verb = "added" if name not in before else "changed" if name in after else "removed"
                yield Sentence(key, name, False, f"{what.format(name)} {verb}.")


def about_tree(changes: Changes, change: TreeChange) -> Iterator[Sentence]:
    name, first, second = change.name, changes.first, changes.second
    if change.initial:
        first, second = first.first_slice, second.first_slice
    when = "At slice 0, the" if change.initial else "The"

    def sentence(kind: str, text: str) -> Sentence:
        return Sentence(kind, name, change.initial, text)

    for parent in change.gained:
        if parent in first.variables and name in first.parents(parent):
            yield sentence("arc-reversed", f"{when} arc {name} → {parent} is reversed.")
        elif parent in first.declared_arcs.get(name, ()):
            yield sentence("arc-used", f"{when} arc {parent} → {name} comes into use.")
        else:
            yield sentence("arc-gained", f"{when} arc {parent} → {name} is gained.")
    for parent in change.lost:
        if parent in second.declared_arcs.get(name, ()):
            yield sentence("arc-unused", f"{when} arc {parent} → {name} stays, but is unused.")
        elif parent not in second.variables or name not in second.parents(parent):
            yield sentence("arc-lost", f"{when} arc {parent} → {name} is lost.")
    tree = f"the {title(changes, change)}"
    if not change.comparable:
        yield sentence("values", f"In {tree}, values differ, so leaves cannot be compared.")
    elif not change.edits:
        yield sentence("rearranged", f"In {tree}, the tests differ, but no context's numbers do.")
    for edit in change.edits[:_EDITS_PER_TREE]:
        where = f", where {first.describe(edit.context)}" if edit.context else ""
        yield sentence(edit.kind, f"In {tree}{where}: {_edit(first, edit)}.")
    if len(change.edits) > _EDITS_PER_TREE:
        yield sentence("more", f"There are more changes in {tree}.")


def title(changes: Changes, change: TreeChange) -> str:
    if change.name in changes.second.rewards:
        return f"{'initial ' if change.initial else ''}reward {change.name}"
    kind = "policy for" if change.name in changes.second.decisions else "tree of"
    return f"{'initial ' if change.initial else ''}{kind} {change.name}"


def rows(network: Network, comparison: Comparison) -> list[tuple[str, ...]]:
    return [
        (
            f"{name} (slice 0)" if initial else name,
            network.describe(context) or "always",
            _listed(first),
            _listed(second),
        )
        for name, initial, context, first, second in comparison.differences
    ]


def leaf(numbers: Leaf) -> str:
    return _number(numbers[0]) if len(numbers) == 1 else _listed(numbers)


def _listed(numbers: Leaf) -> str:
    return f"[{', '.join(map(_number, numbers))}]"


def _number(number: float | None) -> str:
    return "not set" if number is None else words.figure(number, 6)


def _edit(network: Network, edit: Edit) -> str:
    if edit.kind == "swap":
        one, other = map(network.describe, edit.swapped)
        return f"the branches for {one} and for {other} are swapped"
    if edit.kind == "numbers":
        before, after = leaves_of(edit.before)[0], leaves_of(edit.after)[0]
        return f"{leaf(before)} becomes {leaf(after)}"
    if edit.kind == "test-added":
        return f"the leaf is split on {_tests(edit.after)}"
    old = tested(edit.before)[0]
    if edit.kind == "test-removed":
        return f"the test of {old} is removed"
    return f"the test of {old} gives way to {_tests(edit.after)}"


def _tests(tree: Tree) -> str:
    return words.listing(tested(tree))

"""What was done to one network to get another, in the terms that its author would use."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import combinations, islice
from typing import NamedTuple

from engine.arguments import Progress, silent
from engine.editing.network_edits import rename
from engine.editing.tree_edits import tree_of
from engine.errors import TsarError
from engine.inspection.comparison import MAX_DIFFERENCES_PER_TREE, aligned, differing
from engine.network import Network
from engine.trees import Context, Path, Split, Tree, context_at, paths_within, tested
from engine.trees.grafting import graft, keep, leaves_of

_MAX_SWAPPED = 30  # changed branches of one test, among which to look for pairs


class Edit(NamedTuple):
    """`kind` is numbers, swap, test-added, test-removed or test-replaced."""

    kind: str
    context: Context
    before: Tree
    after: Tree
    swapped: tuple[Context, ...] = ()


@dataclass(frozen=True)
class TreeChange:
    name: str  # of a variable or a reward
    initial: bool
    gained: tuple[str, ...]  # parents
    lost: tuple[str, ...]
    edits: tuple[Edit, ...]  # none if the trees were only rearranged, or cannot be compared
    comparable: bool  # which they are not if a variable's values differ
    lit: tuple[list[Path], list[Path]]  # what differs, in each network's own tree


@dataclass(frozen=True)
class Changes:
    first: Network  # under the second's names
    second: Network
    renamed: dict[str, str]
    renamed_values: dict[str, dict[str, str]]
    trees: tuple[TreeChange, ...]


def changes(first: Network, second: Network, progress: Progress = silent) -> Changes:
    first, renamed = _with_new_names(first, second)
    first, renamed_values = _with_new_values(first, second)
    names = [name for name in first.variables if name in second.variables]
    pairs = [(name, False) for name in (*names, *(r for r in first.rewards if r in second.rewards))]
    if first.dynamic and second.dynamic:
        own = {
            n for each in (first, second) for n in (*(each.initial or ()), *each.initial_rewards)
        }
        own -= set(first.once) & set(second.once)  # whose only tree is compared already
        pairs += [(name, True) for name, _ in pairs if name in own]
    trees = []
    for index, (name, initial) in enumerate(pairs):
        progress(index / len(pairs))
        trees.append(_tree_change(first, second, name, initial))
    return Changes(first, second, renamed, renamed_values, tuple(filter(None, trees)))


def _with_new_names(first: Network, second: Network) -> tuple[Network, dict[str, str]]:
    """A variable is taken as renamed if one with its values and its numbers stands in its place."""
    renamed = {}
    for old, new in zip(first.variables, second.variables, strict=False):
        if (
            old not in second.variables
            and new not in first.variables
            and first.variables[old] == second.variables[new]
            and leaves_of(first.cpts[old]) == leaves_of(second.cpts[new])
        ):
            with suppress(TsarError):
                first = rename(first, old, new)
                renamed[old] = new
    return first, renamed


def _with_new_values(first: Network, second: Network) -> tuple[Network, dict[str, dict[str, str]]]:
    """Values are taken as renamed if those that remain have kept their places."""
    renamed = {}
    for name, old in first.variables.items():
        new = second.variables.get(name, ())
        moved = {a: b for a, b in zip(old, new, strict=False) if a != b}
        if (
            len(old) == len(new)
            and moved
            and not any(a in new or b in old for a, b in moved.items())
        ):
            renamed[name] = moved
    values = {name: second.variables[name] for name in renamed}
    expectations = first.expectations
    for name, moved in renamed.items():
        for old_value, new_value in moved.items():
            expectations = tuple(
                e.with_value_renamed(name, old_value, new_value) for e in expectations
            )
    if values:
        first = replace(first, variables={**first.variables, **values}, expectations=expectations)
    return first, renamed


def _tree_change(first: Network, second: Network, name: str, initial: bool) -> TreeChange | None:
    before, after = tree_of(first, name, initial), tree_of(second, name, initial)
    old, new = tested(before), tested(after)
    gained, lost = (tuple(n for n in a if n not in b) for a, b in [(new, old), (old, new)])
    shared = {*map(first.base, old), *map(second.base, new), name}
    shared &= first.variables.keys() & second.variables.keys()
    if any(set(first.variables[n]) != set(second.variables[n]) for n in shared):
        return TreeChange(name, initial, gained, lost, edits=(), comparable=False, lit=([], []))
    turned = aligned(after, name, second, first)
    if turned == before:
        return None
    edits = tuple(islice(_edits(before, turned, {}), MAX_DIFFERENCES_PER_TREE))
    swaps: list[Context] = [{**edit.context, **side} for edit in edits for side in edit.swapped]
    lit = (
        _lit(before, turned, swaps),
        _lit(after, aligned(before, name, first, second), swaps if turned is after else []),
    )
    return TreeChange(name, initial, gained, lost, edits, comparable=True, lit=lit)


def _lit(tree: Tree, other: Tree, swaps: list[Context]) -> list[Path]:
    def top(leaf: Path) -> Path:
        """A swapped branch is lit whole, and not leaf by leaf."""
        for length in range(len(leaf) if swaps else 0):
            here = context_at(tree, leaf[:length])
            if any(all(n in here and here[n] <= vs for n, vs in swap.items()) for swap in swaps):
                return leaf[:length]
        return leaf

    contexts = (context for context, _, _ in differing(tree, other))
    paths = (p for c in islice(contexts, MAX_DIFFERENCES_PER_TREE) for p in paths_within(tree, c))
    return list(dict.fromkeys(map(top, paths)))


def _same(one: Tree, other: Tree) -> bool:
    return next(differing(one, other), None) is None


def _edits(before: Tree, after: Tree, context: Context) -> Iterator[Edit]:
    """Follows the first tree's tests, so that a change of their order alone is no edit."""
    if _same(before, after):
        return
    if not isinstance(before, Split):
        leaves = leaves_of(after)
        if len(set(leaves)) == 1:
            yield Edit("numbers", context, before, leaves[0])
        else:
            yield Edit("test-added", context, before, after)
    elif before.variable not in tested(after):
        kind = "test-replaced" if set(tested(after)) - set(tested(before)) else "test-removed"
        yield Edit(kind, context, before, after)
    else:
        yield from _edits_below(before, after, context)


def _edits_below(before: Split, after: Tree, context: Context) -> Iterator[Edit]:
    name = before.variable
    values_by_pair: dict[tuple[Tree, Tree], list[int]] = {}
    for value in range(len(before.route)):
        old, new = (graft(tree, {name: 1 << value}, keep) for tree in (before, after))
        values_by_pair.setdefault((old, new), []).append(value)
    changed = {pair: frozenset(vs) for pair, vs in values_by_pair.items() if not _same(*pair)}
    for one, other in combinations(list(changed)[:_MAX_SWAPPED], 2):
        free = one in changed and other in changed
        if free and _same(one[0], other[1]) and _same(other[0], one[1]):
            swapped = tuple({name: changed.pop(pair)} for pair in (one, other))
            yield Edit("swap", context, before, after, swapped)
    for (old, new), values in changed.items():
        yield from _edits(old, new, {**context, name: values})

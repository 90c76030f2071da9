"""Things in a valid network that its author may not have meant."""

from collections.abc import Iterable, Iterator
from functools import partial
from itertools import islice
from typing import get_args

from engine.declaration import Arcs
from engine.declared_arcs import unused_arcs
from engine.editing.tree_edits import remove_arc
from engine.errors import Problem, TsarError
from engine.formats import Reading
from engine.inspection.impossible_contexts import Support
from engine.network import Network
from engine.notes import Finding
from engine.trees import Context, Path, Split, Tree, Unreachable, narrow, paired, walk
from engine.trees.grafting import graft, keep
from engine.validation import describe_place

MAX_PER_TREE = 30
CHECKED = (
    "The trees were checked for repeated splits, splits with equal branches, parents without "
    "effect, and leaves that cannot be reached or did not sum to 1. That does not show that their "
    "numbers are right, or that no arc is missing."
)


def findings(reading: Reading) -> list[Problem]:
    """What the app's Checks, `tsar check` and `engine.check` all list. Each kind is a `Finding`.

    An idle one names an arc that has no effect, which `repaired` removes.
    """
    network = reading.network
    found = [note for note in reading.notes if note.kind in get_args(Finding)]
    found += _in_slice(network, network.cpts, _declared(reading), initial=False)
    if network.initial:
        found += _in_slice(network.first_slice, network.initial, {}, initial=True)
    return found + _other_unused_arcs(reading)


def other_notes(reading: Reading) -> list[Problem]:
    """The notes from reading the file that are not findings."""
    return [note for note in reading.notes if note.kind not in get_args(Finding)]


def _other_unused_arcs(reading: Reading) -> list[Problem]:
    """The unused arcs that no table lists, such as those into rewards and in slice 0."""
    network, listed = reading.network, _declared(reading)
    own_trees = {*(network.initial or ()), *network.initial_rewards}
    later = [(p, c, False) for p, c in unused_arcs(network) if p not in listed.get(c, ())]
    first = [(p, c, True) for p, c in unused_arcs(network.first_slice) if c in own_trees]
    return [_idle(network, *arc) for arc in (*later, *first)]


def repaired(network: Network, finding: Problem) -> Network:
    """The network without the arc that an idle finding names. No probability changes."""
    if finding.parent is None or finding.variable is None:
        raise TsarError("This finding is not about an arc, so there is none to remove.")
    return remove_arc(network, finding.parent, finding.variable, finding.initial)


def _declared(reading: Reading) -> Arcs:
    """The parents that each chance variable's table lists, or that a YAML file declares."""
    network = reading.network
    declared = dict(reading.declared_parents)
    if reading.format == "yaml":
        declared = {**network.declared_arcs, **declared}
    chance = network.variables.keys() - network.decisions
    return {name: parents for name, parents in declared.items() if name in chance}


def _idle(network: Network, parent: str, child: str, initial: bool, path: Path = ()) -> Problem:
    cause = f"{describe_place(network, child, initial, {})}: the parent {parent} has no effect."
    numbers = "amounts" if child in network.rewards else "probabilities"
    remedy = f"Remove the arc, or check the {numbers}."
    return Problem(
        cause, remedy, variable=child, path=path, initial=initial, kind="idle", parent=parent
    )


def _in_slice(
    network: Network, names: Iterable[str], declared: Arcs, initial: bool
) -> Iterator[Problem]:
    support = Support(network)
    for name in (name for name in names if not network.is_decided_once(name)):
        problem = partial(Problem, variable=name, initial=initial)
        for parent in dict.fromkeys([*declared.get(name, ()), *network.parents(name)]):
            if parent not in network.parents(name) or not _matters(network, name, parent):
                nodes = walk(network.cpts[name])
                tests = (p for p, n, _ in nodes if isinstance(n, Split) and n.variable == parent)
                yield _idle(network, parent, name, initial, next(tests, ()))
        faults = list(islice(_faults(network, name, support), MAX_PER_TREE + 1))
        for path, context, kind, cause, remedy in faults[:MAX_PER_TREE]:
            place = describe_place(network, name, initial, context)
            if len(faults) > MAX_PER_TREE and path is faults[MAX_PER_TREE - 1][0]:
                remedy += f" Only the first {MAX_PER_TREE} findings of this tree are listed."
            yield problem(f"{place}: {cause}", remedy, path=path, kind=kind)


def _matters(network: Network, variable: str, parent: str) -> bool:
    first, *others = (
        graft(network.cpts[variable], {parent: 1 << value}, keep)
        for value in range(len(network.values(parent)))
    )
    return any(a != b for other in others for _, (a, b) in paired(first, other))


def _refines(tree: Tree, path: Path, context: Context) -> bool:
    """Whether a second split on a variable parts a group of its values, below other splits.

    No single split could do that without copying those others.
    """
    above = node = tree
    for branch in path:
        assert isinstance(node, Split)
        above, node = node, node.branches[branch]
    assert isinstance(node, Split)
    assert isinstance(above, Split)
    taken = {node.route[value] for value in context[node.variable]}
    return len(taken) > 1 and above.variable != node.variable


def _faults(
    network: Network, variable: str, support: Support
) -> Iterator[tuple[Path, Context, Finding, str, str]]:
    possible = support.test_for(variable)
    pending: list[tuple[Path, Tree, Context]] = [((), network.cpts[variable], {})]
    while pending:
        path, node, context = pending.pop()
        what = "subtree" if isinstance(node, Split) else "leaf"
        if not all(context.values()):
            name = next(name for name, values in context.items() if not values)
            cause = f"a {what} cannot be reached, since its path asks two things of {name}."
            yield path, {n: v for n, v in context.items() if v}, "unreachable", cause, "Prune it."
        elif isinstance(node, Unreachable) or not possible(context):
            cause = f"this {what} cannot be reached, since its context has probability 0."
            yield path, context, "unreachable", cause, "Its numbers have no effect."
        elif isinstance(node, Split):
            if node.variable in context and not _refines(network.cpts[variable], path, context):
                cause = f"{node.variable} is tested again on this path."
                yield path, context, "repeated", cause, "One split would do."
            if all(branch == node.branches[0] for branch in node.branches[1:]):
                cause = f"the branches of the split on {node.variable} are all equal."
                yield path, context, "equal", cause, "Prune the split, or check the probabilities."
            pending += [
                ((*path, branch), node.branches[branch], narrow(context, node, branch))
                for branch in reversed(range(len(node.branches)))
            ]

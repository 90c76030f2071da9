"""What makes one tree valid: its size, its tests and its leaves."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from numbers import Real

from engine import limits
from engine.declaration import Declaration
from engine.errors import LimitError, Problem, suggestion
from engine.trees import Context, Leaf, Path, Split, Tree, context_at, extent

SUM_TOLERANCE = 1e-5
MAX_PROBLEMS_PER_TREE = 20
MAX_REWARD = 1e100  # so that the square of a long sum of rewards is still a float


def check_extent(trees: Mapping[str, Tree]) -> None:
    total = 0
    for variable, tree in trees.items():
        try:
            leaves, depth = extent(tree)
        except RecursionError:
            raise too_deep(variable) from None
        if depth > limits.MAX_TREE_DEPTH:
            raise too_deep(variable)
        total += leaves
        if total > limits.MAX_LEAVES:
            raise too_many_leaves(variable)


def too_deep(variable: str) -> LimitError:
    cause = f"The tree of {variable} is deeper than the limit of {limits.MAX_TREE_DEPTH} tests."
    return LimitError(Problem(cause, "Give the variable fewer parents.", variable=variable))


def too_many_leaves(variable: str, limit: int = limits.MAX_LEAVES) -> LimitError:
    cause = f"With the tree of {variable}, the network passes the limit of "
    cause += f"{limit:,} leaves."
    return LimitError(Problem(cause, "Give the variable fewer parents.", variable=variable))


def describe_place(network: Declaration, variable: str, initial: bool, context: Context) -> str:
    """How a message about part of a tree begins."""
    where = f", where {network.describe(context)}" if context else ""
    if variable not in network.variables:
        return f"In the {'initial ' if initial else ''}reward {variable}{where}"
    tree = "policy" if variable in network.decisions else "tree"
    if initial:
        tree = f"initial {tree}"
    return f"In the {tree} of {variable}{where}"


def tree_problems(
    network: Declaration,
    variable: str,
    tree: Tree,
    initial: bool,
    leaf_fault: Callable[[Leaf], Problem | None],
) -> list[Problem]:
    problems: list[Problem] = []
    seen: set[int] = set()
    stack: list[tuple[Path, Tree]] = [((), tree)]
    while stack and len(problems) < MAX_PROBLEMS_PER_TREE:
        path, node = stack.pop()
        if id(node) in seen:
            continue
        seen.add(id(node))
        if isinstance(node, Split):
            fault = _split_fault(network, node, initial)
            if not fault:
                stack += [((*path, i), branch) for i, branch in enumerate(node.branches)][::-1]
        elif isinstance(node, Leaf):
            fault = leaf_fault(node)
        else:
            fault = Problem(f"{node!r:.40} is no tree.", "Give a tree, made with Leaf and split.")
        if fault:
            place = describe_place(network, variable, initial, context_at(tree, path))
            cause = f"{place}: {fault.cause}"
            problems.append(
                replace(fault, cause=cause, variable=variable, path=path, initial=initial)
            )
    return problems


def _split_fault(network: Declaration, node: Split, initial: bool) -> Problem | None:
    name = node.variable
    if network.base(name) not in network.variables:
        remedy = suggestion(network.base(name), network.variables)
        return Problem(f"unknown variable {name}.", remedy)
    if network.is_previous(name) and not network.dynamic:
        remedy = "Add an `initial` section to make it dynamic."
        return Problem(f"{name} is in the previous slice, but the network is static.", remedy)
    if network.is_previous(name) and initial:
        return Problem(
            f"{name} is in the previous slice, and slice 0 has none.", "Remove the test."
        )
    values = network.values(name)
    if len(node.route) < len(values):
        missing = ", ".join(values[len(node.route) :])
        return Problem(f"the split on {name} has no branch for {missing}.", "Add one.")
    first_uses = list(dict.fromkeys(node.route))
    if len(node.route) > len(values) or first_uses != list(range(len(node.branches))):
        cause = f"the branches of the split on {name} do not match its {len(values)} values."
        return Problem(cause, "Give each value one branch.")
    return None


def probability_fault(leaf: Leaf, size: int) -> Problem | None:
    if len(leaf) != size:
        cause = f"the leaf has {len(leaf)} probabilities for {size} values."
        return Problem(cause, "Give one per value, in declared order.")
    try:
        in_range = all(0 <= p <= 1 + SUM_TOLERANCE for p in leaf)
    except (TypeError, ValueError):  # something other than a number
        in_range = False
    if not in_range:
        cause = f"the leaf {list(leaf)} holds a number that is not a probability."
        return Problem(cause, "Use numbers from 0 to 1.")
    if abs(sum(leaf) - 1) > SUM_TOLERANCE:
        return Problem(f"the leaf sums to {sum(leaf):.6g}, not 1.", "Correct its probabilities.")
    return None


def reward_fault(leaf: Leaf) -> Problem | None:
    if not isinstance(leaf, tuple) or len(leaf) != 1:
        return Problem(f"the leaf {leaf!r} is not a leaf of one number.", "Write Leaf((number,)).")
    if not within(leaf[0], -MAX_REWARD, MAX_REWARD):
        cause = f"{leaf[0]!r} is not a number between -{MAX_REWARD:g} and {MAX_REWARD:g}."
        return Problem(cause, "Correct it.")
    return None


def within(number: object, low: float, high: float) -> bool:
    return isinstance(number, Real) and low <= float(number) <= high

"""All the actions of a SPUDD file as one decision: trees that test it, and the rewards."""

from collections.abc import Mapping, Sequence
from graphlib import CycleError, TopologicalSorter
from typing import TypeAlias

from engine.formats.dialects.spudd.expressions import ZERO, Algebra, negated
from engine.formats.dialects.spudd.syntax import Model
from engine.names import PRIME
from engine.trees import Leaf, Split, Tree, grouped_split, joined_split, leaf_count, paired, tested
from engine.trees.algebra import joined

# Each distinct tree, with the actions that use it.
Choices: TypeAlias = list[tuple[list[int], Tree]]
# Looking for equal trees of different shapes is quadratic, so it stops at these sizes.
_COMPARED = 16
_COMPARED_LEAVES = 1000


def by_action(decision: str, trees: Sequence[Tree]) -> Tree:
    """One tree from one for each action. It tests `decision` only where they differ."""
    return _merged(decision, [([action], joined(tree)) for action, tree in enumerate(trees)])


def _merged(decision: str, choices: Choices) -> Tree:
    choices = _distinct(choices)
    if len(choices) == 1:
        return choices[0][1]
    action_first = grouped_split(decision, choices)
    tests = [(actions, tree) for actions, tree in choices if isinstance(tree, Split)]
    if len(tests) < len(choices) or len({tree.variable for _, tree in tests}) > 1:
        return action_first
    # Every action begins with the same test, so the action may matter under some branches only.
    routes = list(zip(*(tree.route for _, tree in tests), strict=True))
    below = {
        route: _merged(
            decision,
            [(actions, tree.branches[b]) for (actions, tree), b in zip(tests, route, strict=True)],
        )
        for route in dict.fromkeys(routes)
    }
    action_later = joined_split(tests[0][1].variable, (below[route] for route in routes))
    return min(action_first, action_later, key=leaf_count)


def _distinct(choices: Choices) -> Choices:
    by_shape: dict[Tree, list[int]] = {}
    for actions, tree in choices:
        by_shape.setdefault(tree, []).extend(actions)
    distinct: Choices = []
    for tree, actions in by_shape.items():
        twins = (known for known, other in distinct[:_COMPARED] if _agree(tree, other))
        if (twin := next(twins, None)) is None:
            distinct.append((actions, tree))
        else:
            twin.extend(actions)
    return distinct


def _agree(one: Tree, other: Tree) -> bool:
    """Whether trees that order their tests differently mean the same."""
    if set(tested(one)) != set(tested(other)) or leaf_count(one) > _COMPARED_LEAVES:
        return False
    return all(first == second for _, (first, second) in paired(one, other))


def rewards(
    model: Model, algebra: Algebra, steps: Sequence[Mapping[str, Tree]], decision: str
) -> list[Tree]:
    """`reward` less each action's `cost`, term by term. `steps` has each action's trees."""
    shared = algebra.terms(model.reward) if model.reward else []
    # Terms that read the same variables under different actions become one reward.
    slots: dict[frozenset[str], list[dict[int, Tree]]] = {}
    for index, (action, step) in enumerate(zip(model.actions.values(), steps, strict=True)):
        costs = [negated(term) for cost in action.costs for term in algebra.terms(cost)]
        for term in (*shared, *costs):
            tree = joined(_before_the_action(term, step, algebra))
            alike = slots.setdefault(frozenset(tested(tree)), [])
            algebra.spend(leaf_count(tree) + len(alike))
            if tree != ZERO:
                _slot(alike, index, tree)[index] = tree
    algebra.spend(len(steps) * sum(map(len, slots.values())))
    found = [
        by_action(decision, [slot.get(index, ZERO) for index in range(len(steps))])
        for alike in slots.values()
        for slot in alike
    ]
    return [ZERO] if model.reward and not found else found


def _slot(alike: list[dict[int, Tree]], action: int, tree: Tree) -> dict[int, Tree]:
    """A reward that the action does not use yet, and at best one that holds this very tree."""
    free = [slot for slot in alike if action not in slot]
    if not free:
        alike.append({})
        return alike[-1]
    return next((slot for slot in free if next(iter(slot.values())) == tree), free[0])


def _before_the_action(term: Tree, step: Mapping[str, Tree], algebra: Algebra) -> Tree:
    """A term that reads the next state gives way to its expected value, given this state."""
    if not any(name.endswith(PRIME) for name in tested(term)):
        return term
    parents = {name + PRIME: tested(tree) for name, tree in step.items()}
    try:
        order = list(TopologicalSorter(parents).static_order())
    except CycleError:
        return ZERO  # the cycle is reported with the network
    for name in filter(parents.__contains__, reversed(order)):
        if name in tested(term):
            term = algebra.pair(step[name.removesuffix(PRIME)], algebra.gather(term, name), _mean)
    return term


def _mean(probabilities: Leaf, amounts: Leaf) -> Leaf:
    return Leaf((sum(p * amount for p, amount in zip(probabilities, amounts, strict=True)),))

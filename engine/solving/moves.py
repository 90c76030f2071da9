"""Shachter's five moves, on trees. Each gives a smaller problem with the same answer.

The rewards stay a sum of small trees. Only maximising adds any up: those that the decision affects.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import reduce
from itertools import count

from engine import limits
from engine.errors import LimitError, Problem, TsarError
from engine.network import with_trees
from engine.policies import certain
from engine.reversal.arcs import reverse_within
from engine.solving import move_explanations
from engine.solving.diagram import Diagram
from engine.solving.move_preconditions import Choice, Kind, refusal
from engine.solving.policy_trees import TIE, settled
from engine.trees import Leaf, Tree, algebra, leaf_count
from engine.trees.algebra import Meter, restrict, tidied

_LONGEST_SUM = 60  # characters in the name of a sum of rewards


@dataclass(frozen=True, eq=False)
class Move:
    kind: Kind
    variables: tuple[str, ...]
    leaves: int  # of the new trees
    rows: int  # of the tables that would stand in their place
    before: Diagram = field(repr=False)
    after: Diagram = field(repr=False)
    old: Mapping[str, Tree] = field(repr=False)  # the trees that it reads, by node
    new: Mapping[str, Tree] = field(repr=False)  # those that it makes; a decision's is its policy

    @property
    def choice(self) -> Choice:
        return Choice(self.kind, self.variables)

    @property
    def title(self) -> str:
        return move_explanations.title(self.before, self.choice)

    @property
    def reason(self) -> str:
        return move_explanations.reason(self.before, self.choice)


def apply(diagram: Diagram, choice: Choice, budget: int = limits.MAX_INTEGRATION_LEAVES) -> Move:
    """Makes a move. Raises `TsarError` if it is not allowed, or builds over `budget` leaves."""
    if why_not := refusal(diagram, choice):
        raise TsarError(Problem(why_not, kind="move"))
    kind, names = Kind(choice.kind), tuple(choice.variables)
    try:
        after, old, new, rows = _MOVES[kind](diagram, *names, budget)
    except (LimitError, RecursionError):
        cause = f"This move would build more than {budget:,} leaves."
        raise LimitError(Problem(cause, "Try another order.")) from None
    read = {name: diagram.trees[name] for name in old}
    return Move(kind, names, sum(map(leaf_count, new.values())), rows, diagram, after, read, new)


# Each move gives the diagram after it, the nodes that it read, its new trees, and their table rows.
Outcome = tuple[Diagram, list[str], dict[str, Tree], int]


def observe(diagram: Diagram, name: str, budget: int) -> Outcome:
    """Every tree that tests the node keeps only the observed branch, so its arcs out are cut."""
    value = diagram.pending[name]
    readers = [child for child in diagram.children[name] if child in diagram.trees]
    new = {child: _given(diagram.trees[child], name, value) for child in readers}
    after = diagram.changed(
        new,
        without=[name] if diagram.is_set(name) and name != diagram.query else [],
        pending={other: v for other, v in diagram.pending.items() if other != name},
        observed={**diagram.observed, name: value},
        knows={d: tuple(n for n in known if n != name) for d, known in diagram.knows.items()},
    )
    return after, readers, new, sum(_rows(diagram, [child], name) for child in readers)


def reverse(diagram: Diagram, parent: str, child: str, budget: int) -> Outcome:
    """Bayes' rule, by TSAR. If the child is observed, only its observed branch is kept."""
    family = with_trees(diagram.blank, {name: diagram.cpts[name] for name in (parent, child)})
    room = budget + len(family.variables)
    trees = reverse_within(family, parent, child, room, simplify=False).network.cpts
    rows = _rows(diagram, [parent, child], parent)
    if child in diagram.observed:
        posterior, rows = _given(trees[parent], child, diagram.observed[child]), 2 * rows
    else:
        posterior, rows = tidied(trees[parent]), rows * (1 + diagram.size(child))
    new = {child: tidied(trees[child]), parent: posterior}
    return diagram.changed(new, in_hand=parent), [parent, child], new, rows


def remove(diagram: Diagram, name: str, budget: int) -> Outcome:
    """A barren node sums to 1, whatever its parents are. For a barren decision, any action does."""
    if name in diagram.knows:
        policy = {**diagram.policy, name: certain(0, diagram.size(name))}
        return diagram.changed({}, [name], policy=policy), [], {}, 0
    tree = diagram.cpts[name]
    if name in diagram.observed and isinstance(tree, Leaf) and not tree[diagram.observed[name]]:
        cause = f"{diagram.finding(name)} is impossible, given the rest of the evidence."
        raise TsarError(Problem(cause, "Change or remove it.", kind="impossible"))
    return diagram.changed({}, [name]), [name], {}, 0


def expect(diagram: Diagram, name: str, budget: int) -> Outcome:
    """Each reward that tests the node becomes its own average over the node's values."""
    rewards, chances, meter = diagram.children[name], diagram.cpts[name], _meter(budget)
    new = {r: tidied(algebra.sum_out(diagram.rewards[r], name, chances, meter)) for r in rewards}
    rows = sum(_rows(diagram, [reward, name], name) for reward in rewards)
    return diagram.changed(new, [name]), [name, *rewards], new, rows


def maximise(diagram: Diagram, name: str, budget: int) -> Outcome:
    """The rewards that test the decision are added up, and each leaf takes its best action."""
    rewards, size, meter = diagram.children[name], diagram.size(name), _meter(2 * budget)

    def added(one: Leaf, other: Leaf) -> Leaf:
        meter()
        return Leaf((one[0] + other[0],))

    terms = (diagram.rewards[reward] for reward in rewards)
    total = reduce(lambda one, other: tidied(algebra.combine(one, other, added)), terms)
    most, best_actions = algebra.maximise(total, name, size, meter, TIE)
    new, policy = {_name_of_sum(diagram, rewards): tidied(most)}, settled(best_actions, size)
    after = diagram.changed(new, [name, *rewards], policy={**diagram.policy, name: policy})
    return after, rewards, {**new, name: policy}, 2 * _rows(diagram, rewards, name)


def _given(tree: Tree, name: str, value: int) -> Tree:
    return tidied(restrict(tree, {name: frozenset({value})}))


def _rows(diagram: Diagram, nodes: list[str], without: str) -> int:
    return diagram.rows({parent for node in nodes for parent in diagram.parents[node]} - {without})


def _meter(budget: int) -> Meter:
    made = count(1)

    def meter() -> None:
        if next(made) > budget:
            raise LimitError

    return meter


def _name_of_sum(diagram: Diagram, rewards: list[str]) -> str:
    name = " + ".join(rewards)
    if rewards[1:] and len(name) > _LONGEST_SUM:
        name = f"{rewards[0].partition(' + ')[0][:_LONGEST_SUM]} + others"
    while name not in rewards and (name in diagram.rewards or name in diagram.source.variables):
        name += "*"
    return name


_MOVES: dict[Kind, Callable[..., Outcome]] = {
    Kind.OBSERVE: observe,
    Kind.REVERSE: reverse,
    Kind.REMOVE: remove,
    Kind.EXPECT: expect,
    Kind.MAXIMISE: maximise,
}

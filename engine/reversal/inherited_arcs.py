"""The arcs that a reversal adds, and how wrong the joint distribution would be without one."""

from itertools import islice
from typing import NamedTuple

from engine.network import Network
from engine.reversal.arcs import Reversal, table_parents
from engine.trees import Context, paired
from engine.trees.algebra import restrict


class ParentClasses(NamedTuple):
    """The paper's three classes of parents, for an arc A -> O."""

    x: tuple[str, ...]  # of A alone, which O inherits
    y: tuple[str, ...]  # of both
    z: tuple[str, ...]  # of O alone, which A inherits

    def letter(self, name: str) -> str:
        """The class of a variable, or nothing for one that is in none."""
        return next((letter for letter, own in zip("XYZ", self, strict=True) if name in own), "")


class Omission(NamedTuple):
    """Where P(A, O | the parents) goes most wrong if one inherited arc is left out."""

    arc: tuple[str, str]
    context: Context  # of the parents
    parent_value: int
    child_value: int
    right: float
    wrong: float
    exhaustive: bool  # every context was compared, so no error is larger

    @property
    def error(self) -> float:
        return abs(self.right - self.wrong)


def parent_classes(network: Network, parent: str, child: str) -> ParentClasses:
    """In the network before the reversal."""
    names = table_parents(network, parent, child)
    of_parent, of_child = set(network.parents(parent)), set(network.parents(child))
    return ParentClasses(
        tuple(name for name in names if name not in of_child),
        tuple(name for name in names if name in of_child and name in of_parent),
        tuple(name for name in names if name not in of_parent),
    )


def inherited_arcs(reversal: Reversal) -> list[tuple[str, str]]:
    """From X into the child, and then from Z into the parent, where a new tree splits on them."""
    x, _, z = parent_classes(reversal.before, reversal.parent, reversal.child)
    every = [*((name, reversal.child) for name in x), *((name, reversal.parent) for name in z)]
    return [(name, heir) for name, heir in every if name in reversal.network.parents(heir)]


def omission(reversal: Reversal, arc: tuple[str, str], most: int | None = None) -> Omission:
    """Without the arc, one leaf must serve every value of its tail. It gets their leaves' mean.

    Leaves that cannot be reached have no part in that mean. `most` bounds the contexts compared.
    """
    (tail, heir), a, o = arc, reversal.parent, reversal.child
    network = reversal.network
    values = range(len(network.values(tail)))
    trees = [
        restrict(network.cpts[name], {tail: frozenset({value})})
        for name in (o, a)
        for value in values
    ]
    cases, worst = paired(*trees), None
    for context, leaves in islice(cases, most):
        marginals, posteriors = leaves[: len(values)], leaves[len(values) :]
        for seen in sorted(context.get(o, range(len(marginals[0])))):
            mean_marginal = sum([leaf[seen] for leaf in marginals]) / len(values)
            reached = [posteriors[value] for value in values if marginals[value][seen]]
            reached = reached or posteriors  # then every product below is 0
            mean_posterior = [sum(own) / len(own) for own in zip(*reached, strict=True)]
            for value in values:
                marginal = marginals[value][seen]
                for state, posterior in enumerate(posteriors[value]):
                    right = marginal * posterior
                    wrong = (
                        mean_marginal * posterior if heir == o else marginal * mean_posterior[state]
                    )
                    if worst is None or abs(right - wrong) > worst.error + 1e-15:
                        where = {tail: frozenset({value}), **context}
                        where.pop(o, None)
                        worst = Omission(arc, where, state, seen, right, wrong, True)
    assert worst is not None
    return worst._replace(exhaustive=next(cases, None) is None)

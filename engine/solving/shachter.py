"""Shachter's algorithm: make moves until only the answer is left.

    remove every barren node, and put in every observation
    if all that the last decision's rewards read is known to it: maximise over it
    else pick a chance node that no decision knows, and
        reverse its arcs to other chance nodes, the earliest child first
        take the expectation of the rewards over it, or remove it if it is barren

With a query there are no decisions or rewards, and the node that is asked about stays. Any order of
the chance nodes gives the same answer. This one takes whichever needs the fewest table rows.
"""

from collections.abc import Iterator
from functools import cache

from engine.errors import LimitError, Problem
from engine.graphs import reached
from engine.solving.diagram import Diagram
from engine.solving.move_preconditions import Choice, Kind, move_on, refusal
from engine.solving.moves import Move, apply

BUDGET = 50_000  # leaves, in all the new trees together
MAX_NODES = 400  # each move keeps its own diagram


def solving(diagram: Diagram, budget: int = BUDGET) -> Iterator[Move]:
    """The moves, from any diagram to its answer. Raises `LimitError` past `budget` leaves."""
    if len(diagram.variables) > MAX_NODES:
        raise LimitError(Problem(f"The network has more than {MAX_NODES} nodes."))
    left = budget
    while choice := hint(diagram):
        try:
            move = apply(diagram, choice, left)
        except LimitError:
            break
        if (left := left - move.leaves) < 0:
            break
        yield move
        diagram = move.after
    if not diagram.solved:
        raise LimitError(Problem(f"The moves would build more than {budget:,} leaves."))


def hint(diagram: Diagram) -> Choice | None:
    """The move that the automatic order makes next, or None if the diagram is solved."""
    if diagram.solved:
        return None
    childless = [name for name in reversed(diagram.variables) if not diagram.children[name]]
    barren = [name for name in childless if name not in diagram.evidence]
    spent = [name for name in childless if name in diagram.observed]
    for name in (*barren, *diagram.pending, *spent, *list(diagram.knows)[-1:]):
        if not refusal(diagram, choice := move_on(diagram, name)):
            return choice
    plans = _Plans(diagram)
    candidates = _to_be_summed_out(diagram)
    name = diagram.in_hand if diagram.in_hand in candidates else min(candidates, key=plans.rows)
    if children := plans.children_in_order(name):
        return Choice(Kind.REVERSE, (name, children[0]))
    return move_on(diagram, name)


def _to_be_summed_out(diagram: Diagram) -> list[str]:
    """What stands between the last decision and its rewards or, with no decision, all the rest."""
    hidden = [name for name in diagram.cpts if name not in diagram.observed]
    if not diagram.knows:
        # The query's arcs are the last to be reversed, and lead only to observations.
        return [name for name in hidden if name != diagram.query] or hidden
    last, known = list(diagram.knows.items())[-1]
    effects = reached(diagram.children, [last])
    read = {parent for name in effects - {last} for parent in diagram.parents[name]}
    return [name for name in hidden if name in effects | read and name not in known]


class _Plans:
    """What it would take to sum out each node, judged by the arcs alone."""

    def __init__(self, diagram: Diagram) -> None:
        self._diagram = diagram
        self._above = cache(lambda name: reached(diagram.parents, diagram.parents[name]))

    def children_in_order(self, name: str) -> list[str]:
        """Each before its descendants, or a reversal would close a cycle.

        Those that no decision affects go first, so that no observation comes to depend on one.
        """
        diagram, above = self._diagram, self._above
        waiting = [child for child in diagram.children[name] if child in diagram.cpts]
        parents, order = set(diagram.parents[name]), []

        def cost(child: str) -> tuple[bool, int]:
            grown = self._rows({*parents, *diagram.parents[child], child})
            return not above(child).isdisjoint(diagram.knows), grown

        while waiting[1:]:
            child = min((c for c in waiting if above(c).isdisjoint(waiting)), key=cost)
            waiting.remove(child)
            order.append(child)
            parents.update(diagram.parents[child], [child])
        return order + waiting

    def rows(self, name: str) -> int:
        """At each reversal, the node takes on the child and the child's parents."""
        diagram = self._diagram
        parents, rows = {name, *diagram.parents[name]}, 0
        for child in self.children_in_order(name):
            parents.update(diagram.parents[child], [child])
            rows += self._rows(parents)
        rewards = (child for child in diagram.children[name] if child in diagram.rewards)
        return rows + sum(self._rows({*parents, *diagram.parents[reward]}) for reward in rewards)

    def _rows(self, names: set[str]) -> int:
        return self._diagram.rows(names.difference(self._diagram.observed))

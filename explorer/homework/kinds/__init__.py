"""Each kind of problem, defined once for Practise, the sheets, the key and the feedback.

A kind has three functions. `draw` makes a setup from a number, `vary` makes a student's own copy of
it, and `pose` words the problem and solves it with the engine. `reversing`, `solving` and
`sampling` hold them, by subject.
"""

from collections.abc import Callable
from random import Random
from typing import NamedTuple

from explorer.homework.exercise import Exercise, Setup
from explorer.homework.kinds import reversing, sampling, solving
from explorer.homework.variants import relettered, renumbered


class Kind(NamedTuple):
    title: str
    draw: Callable[[int], Setup]
    vary: Callable[[Setup, Random], Setup]
    pose: Callable[[Setup], Exercise]

    def numbered(self, number: int) -> Exercise:
        """The practice problem, which is the same for everyone."""
        return self.pose(self.draw(number))


# By the name that `--parts` and links give them, in the order of a sheet.
KINDS = {
    "arcs": Kind("Added arcs", reversing.draw_arcs, relettered, reversing.added_arcs),
    "reversal": Kind("A reversal", reversing.draw_reversal, renumbered, reversing.reversal),
    "query": Kind("A query", solving.draw_query, renumbered, solving.query),
    "decision": Kind("A decision", solving.draw_decision, solving.vary_decision, solving.decision),
    "weight": Kind("A trial's weight", sampling.draw_trial, sampling.vary_trial, sampling.weight),
    "graph": Kind("A sample graph", sampling.draw_graph, relettered, sampling.graph),
    "skip": Kind("A skip condition", sampling.draw_skip, relettered, sampling.skip),
}

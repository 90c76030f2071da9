"""A question that is answered by Shachter's moves, in the automatic order or in a person's own.

A line of moves has a name. "3" is the first three automatic moves, and "3/n2/an0n1" goes on with a
click on the node n2 and one on the arc an0n1.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from engine.errors import TsarError
from engine.solving.answers import Solution
from engine.solving.diagram import Diagram
from engine.solving.moves import Move, apply
from engine.solving.practice import practice
from engine.solving.shachter import BUDGET, hint
from engine.solving.solver import solve
from explorer.drawing.solving import DiagramDrawer

START = "0"
_MOST_OWN_MOVES = 1000


@dataclass(frozen=True, eq=False)
class Solving:
    """Where the solution has no moves, there is only its answer to show."""

    solution: Solution

    @classmethod
    def of_practice(cls, seed: int) -> "Solving":
        problem = practice(seed)
        return cls(solve(problem.network, problem.observations, query=problem.query))

    @property
    def automatic(self) -> Sequence[Move]:
        return self.solution.moves

    @property
    def start(self) -> Diagram:
        return self.automatic[0].before

    @cached_property
    def drawer(self) -> DiagramDrawer:
        return DiagramDrawer(self.start)

    def line(self, name: str) -> list[Move]:
        """The moves that a name stands for. Raises `TsarError` if one cannot be made."""
        first, *keys = name.split("/")
        followed = int(first) if first.isdecimal() and len(first) < 10 else -1
        if not 0 <= followed <= len(self.automatic) or (keys and not self.automatic):
            raise TsarError("There is no such move.")
        if len(keys) > _MOST_OWN_MOVES:
            raise TsarError(f"That is more than {_MOST_OWN_MOVES:,} moves. Take some back.")
        moves = list(self.automatic[:followed])
        for key in keys:
            moves.append(self.move_at(moves[-1].after if moves else self.start, key, moves))
        return moves

    def move_at(self, diagram: Diagram, key: str, earlier: Sequence[Move]) -> Move:
        """What a click on a part does. With the earlier moves, it may build twice the budget."""
        if (choice := self.drawer.choices(diagram).get(key)) is None:
            raise TsarError("There is no such move.")
        return apply(diagram, choice, max(1, 2 * BUDGET - sum(move.leaves for move in earlier)))

    def name_after(self, name: str, key: str) -> str:
        """The name of a line with one more move."""
        following = self.automatic[int(name) :] if name.isdecimal() else ()
        if following and key == self.drawer.key_of(following[0].choice):
            return str(int(name) + 1)
        return f"{name}/{key}"

    def names_along(self, moves: Sequence[Move]) -> list[str]:
        """Of the start, and of the line up to each move."""
        names = [START]
        for move in moves:
            names.append(self.name_after(names[-1], self.drawer.key_of(move.choice)))
        return names

    def hinted(self, diagram: Diagram) -> str | None:
        """The part that the automatic order would click next."""
        choice = hint(diagram)
        return choice and self.drawer.key_of(choice)

"""A recorded reversal as tasks for a student: which move to make, and where.

The right moves, and the trees that they give, all come from the record.
"""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from engine.reversal.steps import Line, Operation
from engine.trees import Path
from explorer.drawing.tree_parts import Piece
from explorer.stepper.frames import Storyboard
from explorer.stepper.quiz import Question, question

# In all of these, {A} is the old parent and {O} the old child.
TOOLS = {
    "cut": "Cut",
    "graft-parent": "Graft {A}'s old tree",
    "graft-merged": "Put back what was cut off",
    "graft-child": "Graft {O}'s new tree",
    "reduce": "Reduce",
    "collapse": "Collapse",
    "label": "Reuse the old P({A})",
    "add": "Add a split on {O}",
}


class _Kind(NamedTuple):
    tool: str
    goal: str  # why a move is needed, without naming it
    where: str  # told after a move in the wrong place


_REDUCTION = _Kind(
    "reduce",
    "A split asks again something that its path has already settled. Tidy that away.",
    "A split is redundant only where a split above it, on the same path, asks the same thing.",
)
_KINDS = {
    (Line.CUT, Operation.CUT): _Kind(
        "cut",
        "{A} will no longer be a parent of {O}, so {O}'s tree must stop asking about it.",
        "Only a split on {A} is cut. Elsewhere {O} already ignores {A}.",
    ),
    (Line.GRAFT_PARENT, Operation.GRAFT): _Kind(
        "graft-parent",
        "To average over {A}, we need P({A}) in the place where {O} asked about it.",
        "{A}'s tree goes where the cut was made. The other leaves never depended on {A}.",
    ),
    (Line.GRAFT_MERGED, Operation.GRAFT): _Kind(
        "graft-merged",
        "The graft is now marked ★. Each P({A}) in it needs P({O} | {A}) beside it. What you "
        "cut off holds those numbers, and has been merged for you.",
        "What was cut off goes at each leaf that holds only P({A}).",
    ),
    (Line.GRAFT_CHILD, Operation.GRAFT): _Kind(
        "graft-child",
        "Now for {A}, starting from its old tree. Bayes' rule needs P({O}) at each of its leaves.",
        "{O}'s new tree goes at each leaf that still holds the old P({A}).",
    ),
    (Line.COLLAPSE, Operation.COLLAPSE): _Kind(
        "collapse",
        "Where nothing is marked, {O} says nothing about {A}, so the splits there cannot matter.",
        "Pick the top split of a subtree that has no marked leaf anywhere in it.",
    ),
    (Line.LABEL, Operation.LABEL): _Kind(
        "label",
        "At an unmarked leaf, seeing {O} changes nothing about {A}. What belongs there?",
        "The old P({A}) goes at each unmarked leaf that does not have it yet.",
    ),
    (Line.ADD_CHILD, Operation.ADD): _Kind(
        "add",
        "At a marked leaf, {O} is evidence about {A}, so {A}'s tree must ask about it.",
        "The split on {O} goes at each marked leaf: those that Equation 1 computed.",
    ),
}


class Move(NamedTuple):
    path: Path
    result: Piece  # what then stands there


@dataclass(frozen=True)
class Task:
    """Moves of one kind, to be made in any order; or a sum; or, with neither, a tree to look at."""

    owner: str  # whose new tree is being built
    tree: Piece
    goal: str
    tool: str = ""
    where: str = ""
    moves: tuple[Move, ...] = ()
    question: Question | None = field(default=None, repr=False)

    def after(self, made: Collection[int]) -> Piece:
        tree = self.tree
        for index in made:
            tree = tree.with_piece(*self.moves[index])
        return tree

    def redundant(self) -> list[str]:
        """The keys of the splits that their paths have settled, whether or not they are due."""
        nodes = self.tree.walk()
        return [
            node.key for _, node, context in nodes if node.test and node.test.variable in context
        ]

    def key_of(self, move: Move) -> str:
        return self.tree.at(move.path).key


def tasks(board: Storyboard) -> list[Task]:
    a, o = board.reversal.parent, board.reversal.child
    found: list[Task] = []
    for frame in board.frames["steps"][1:-1]:
        owner, before = board.owner(frame), board.states[frame.steps.start - 1].tree
        if frame.line == Line.COPY_PARENT:  # the copy is given, though it may need reducing
            before = board.states[frame.steps.start].tree
        if frame.line in (Line.EQUATION_1, Line.EQUATION_2):
            number = 1 if frame.line == Line.EQUATION_1 else 2
            goal = f"The splits are in place. Work out one leaf with Equation {number}."
            if asked := question(board, frame):  # every leaf may be unreachable
                found.append(Task(owner, before, goal, question=asked))
            done = f"The other leaves are worked out alike. The new tree of {owner} is complete."
            found.append(Task(owner, board.states[frame.state].tree, done))
            continue
        for kind, moves in _moves_by_kind(board, frame.steps):
            goal, where = (text.format(A=a, O=o) for text in (kind.goal, kind.where))
            found.append(Task(owner, before, goal, tool=kind.tool, where=where, moves=moves))
            before = found[-1].after(range(len(moves)))
    return found


def _moves_by_kind(board: Storyboard, numbers: range) -> Iterator[tuple[_Kind, tuple[Move, ...]]]:
    """One numbered step's own moves, and then its reductions, the outermost first."""
    rounds: dict[tuple[int, _Kind], list[Move]] = {}
    reduced: list[Path] = []
    for number in numbers:
        step = board.reversal.steps[number]
        if step.line == Line.MERGE:
            return
        move = Move(step.path, board.states[number].tree.at(step.path))
        if step.operation == Operation.REDUCE:
            reduced.append(step.path)
            depth = sum(step.path[: len(above)] == above for above in reduced)
            rounds.setdefault((depth, _REDUCTION), []).append(move)
        elif kind := _KINDS.get((step.line, step.operation)):
            turn = len(numbers) if step.line == Line.CUT else 0  # a copy is reduced, and then cut
            rounds.setdefault((turn, kind), []).append(move)
    for (_, kind), moves in sorted(rounds.items()):
        yield kind, tuple(moves)

"""One reversal as a walkthrough: the new tree, beside the old trees and the arcs that change."""

from dataclasses import dataclass

from engine.reversal.arcs import Reversal
from engine.reversal.steps import Line
from explorer.drawing.picture import Picture
from explorer.drawing.reversal_family import family_picture
from explorer.drawing.trees import Spot, suits_sideways, tree_picture
from explorer.stepper import leaf_cards
from explorer.stepper.frames import CHECK, Frame, Storyboard, piece_picture
from explorer.stepper.quiz import question
from explorer.stepper.tables import tables_data
from explorer.stepper.walkthrough import Folds, Grain, ListedLine, Outline, Slide
from explorer.wording import narration

_GRAIN_LABELS = {"steps": "Paper's steps", "operations": "Each operation"}
_TREES = ("old parent", "old child", "new child")
_SMALL_TREE = 16  # leaves
# An inherited arc is highlighted as it arrives, and calms down one step later.
_ARCS_CHANGE_AT = (
    Line.CUT,
    Line.GRAFT_PARENT,
    Line.MERGE,
    Line.GRAFT_CHILD,
    Line.COLLAPSE,
    Line.ADD_CHILD,
)
_FAMILIES = {"start": None} | {str(line): line for line in _ARCS_CHANGE_AT}


@dataclass(frozen=True)
class ReversalWalkthrough:
    board: Storyboard

    def outline(self, folds: Folds) -> Outline:
        reversal = self.board.reversal
        trees = dict(zip(_TREES, source_pictures(self.board, folds), strict=True))
        families = {key: family_picture(reversal, done) for key, done in _FAMILIES.items()}
        return Outline(
            lines=_listed_lines(reversal),
            grains={
                grain: Grain(_GRAIN_LABELS[grain], [frame.line for frame in frames])
                for grain, frames in self.board.frames.items()
            },
            pictures=trees | families,
            legend=[*legend(reversal), ("node changed", "just changed")],
            sideways=suits_sideways(reversal.before),
            extra={
                "parent": reversal.parent,
                "child": reversal.child,
                "tables": tables_data(reversal),
            },
        )

    def slide(self, grain: str, index: int, folds: Folds) -> Slide:
        board = self.board
        frame = board.frames[grain][index]
        picture, state = board.picture(frame, folds), board.states[frame.state]
        spots: dict[str, Spot] = picture.targets
        return Slide(
            picture,
            frame.line,
            board.caption(frame),
            counters=[(state.computed, "computed"), (state.reused, "reused")],
            inset=_family_key(frame),
            before=_TREES[:2],
            after=_TREES[2:],
            cards={
                key: leaf_cards.card(board.reversal, spot.piece, spot.context, board.owner(frame))
                for key, spot in spots.items()
                if spot.piece.test is None
            },
            question=question(board, frame),
        )


def source_pictures(board: Storyboard, folds: Folds) -> list[Picture]:
    """The parent's old tree, the child's old tree, and the child's new one."""
    reversal, pictures = board.reversal, []
    for name, key, origin in (
        (reversal.parent, leaf_cards.PARENT_KEY, "parent"),
        (reversal.child, leaf_cards.CHILD_KEY, "child"),
    ):
        picture = tree_picture(
            reversal.before, name, key=key, origin=origin, folds=folds, whole_up_to=_SMALL_TREE
        )
        picture.name, picture.legend, picture.notes = f"Old tree of {name}", [], []
        pictures.append(picture)
    title = f"New {reversal.child}, finished"
    return [
        *pictures,
        piece_picture(reversal.before, board.new_child, title, folds, _SMALL_TREE, named=False),
    ]


def legend(reversal: Reversal) -> list[tuple[str, str]]:
    return [
        ("node parent", f"from {reversal.parent}'s tree"),
        ("node child", f"from {reversal.child}'s tree"),
        ("node merge", "from the merge"),
        ("node new", "computed"),
        ("", "★ marked, with all below it"),
    ]


def _listed_lines(reversal: Reversal) -> list[ListedLine]:
    of_child, of_parent = (f"The new tree of {name}" for name in (reversal.child, reversal.parent))
    lines = [
        ListedLine(
            line,
            line.partition(" ")[2] or "+",
            narration.algorithm_line(reversal, line),
            of_child if line.startswith("child") else of_parent,
        )
        for line in Line
        if line != Line.SIMPLIFY or reversal.simplified
    ]
    return [*lines, ListedLine(CHECK, "✓", "Check the joint distribution.", of_parent)]


def _family_key(frame: Frame) -> str:
    """The last step, up to this frame, at which the arcs changed."""
    if frame.state == 0:
        return "start"
    order = [*Line, CHECK]
    return [line for line in _ARCS_CHANGE_AT if order.index(line) <= order.index(frame.line)][-1]

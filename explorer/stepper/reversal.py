"""One reversal as a walkthrough: the new tree, beside the old trees and the arcs that change."""

from dataclasses import dataclass, field
from typing import Any

from engine.reversal.arcs import Reversal
from engine.reversal.inherited_arcs import inherited_arcs, omission
from engine.reversal.steps import Line
from explorer.drawing.picture import Picture
from explorer.drawing.reversal_family import family_picture, inherited_keys
from explorer.drawing.trees import Spot, suits_sideways, tree_picture
from explorer.stepper import leaf_cards
from explorer.stepper.equation_data import general_data
from explorer.stepper.frames import CHECK, Frame, Storyboard, piece_picture
from explorer.stepper.quiz import question
from explorer.stepper.tables import tables_data
from explorer.stepper.walkthrough import Folds, Grain, ListedLine, Outline, Slide
from explorer.wording import narration, reason_words

_GRAIN_LABELS = {"steps": "Paper's steps", "operations": "Each operation"}
_TREES = ("old parent", "old child", "new child")
_SMALL_TREE = 16  # leaves
_MOST_OMISSIONS, _CASES_IN_OMISSIONS = 12, 700  # arcs, and contexts compared for them all
_KEPT_CARDS = 400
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
    _cards: dict[tuple[object, ...], dict[str, Any]] = field(default_factory=dict, repr=False)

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
            extra={"equations": general_data(reversal), "tables": tables_data(reversal)},
        )

    def slide(self, grain: str, index: int, folds: Folds) -> Slide:
        board = self.board
        frame = board.frames[grain][index]
        picture = board.picture(frame, folds)
        spots: dict[str, Spot] = picture.targets
        return Slide(
            picture,
            frame.line,
            board.caption(frame),
            counters=board.counts(frame),
            inset=_family_key(frame),
            before=_TREES[:2],
            after=_TREES[2:],
            cards={
                key: self._card(spot, board.owner(frame))
                for key, spot in spots.items()
                if spot.piece.test is None
            },
            question=question(board, frame),
            extra=_omissions(board.reversal) if frame.line == CHECK else None,
        )

    def _card(self, spot: Spot, owner: str) -> dict[str, Any]:
        """A finished leaf is on many frames, and its card is made once."""
        board, piece = self.board, spot.piece
        key = piece.key, piece.role, owner, *spot.context.items()
        card = self._cards.get(key) or leaf_cards.card(
            board.reversal, piece, spot.context, owner, board.new_child
        )
        if piece.evaluation and len(self._cards) < _KEPT_CARDS:
            self._cards[key] = card
        return card


def _omissions(reversal: Reversal) -> list[dict[str, Any]]:
    """What goes wrong without each inherited arc."""
    arcs, keys = inherited_arcs(reversal), inherited_keys(reversal)
    arcs = arcs[:_MOST_OMISSIONS] + [arc for arc in arcs[_MOST_OMISSIONS:] if arc in keys]
    found = (omission(reversal, arc, _CASES_IN_OMISSIONS // len(arcs)) for arc in arcs)
    return [
        {"arc": " → ".join(each.arc), "key": keys.get(each.arc)}
        | dict(zip(("verdict", "case"), reason_words.without_arc(reversal, each), strict=True))
        for each in found
    ]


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

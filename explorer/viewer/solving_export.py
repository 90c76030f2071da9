"""Solving as one HTML file, in which one can watch the moves or make them, with no server.

The page cannot compute, so it holds the moves ready-made: the automatic ones, and then those that
stray least from them. Each comes with the hinted moves that finish it, so no line is a dead end.
"""

import json
from collections.abc import Hashable
from dataclasses import replace
from heapq import heappop, heappush
from itertools import count
from typing import Any

from engine.errors import LimitError, TsarError
from engine.reversal.arcs import reverse
from engine.solving.diagram import Diagram
from engine.solving.move_preconditions import Kind
from engine.solving.moves import Move
from engine.trees import Split, Tree
from explorer.cache import Cache
from explorer.stepper.frames import Storyboard
from explorer.stepper.reversal import ReversalWalkthrough
from explorer.stepper.solving import START, Solving
from explorer.viewer.offline import offline_page
from explorer.viewer.picture_data import Layouts
from explorer.viewer.solving import SOLVING, Frames, outline_data
from explorer.viewer.stepper_data import whole_data

MOST_MOVES = 400  # no further line of moves is begun past these, or past MOST_BYTES
MOST_BYTES = 5_000_000
MOST_AUTOMATIC_BYTES = 20_000_000  # past these, the page holds the answer alone
MOST_REVERSAL_BYTES = 5_000_000  # those off the automatic order stop at half of this
_STRAY_BY_REVERSING = 3  # against 1 for a move on a node, which is always a step forward
_MOST_OPERATIONS = 80  # of a reversal whose single operations are included, and not only its steps
_MOST_LEAVES_TO_STEP = 400

Data = dict[str, Any]
Following = dict[str, str | None]  # by node or arc: the frame that a click on it leads to


def solving_page(solving: Solving, by_hand: bool = False, most_moves: int = MOST_MOVES) -> str:
    """Returns the HTML. With `by_hand`, it opens on the question and keeps the answer back."""
    name = solving.solution.outlook.evidence.network.name
    data = offline_data(solving, most_moves) | {"byHand": by_hand and bool(solving.automatic)}
    return offline_page(SOLVING, data, "Solving by reversing arcs", name)


def offline_data(solving: Solving, most_moves: int = MOST_MOVES) -> Data:
    """Returns all that the script needs. A move that is left out has None in a frame's `next`."""
    try:
        held = _Held(solving)
    except LimitError:
        note = "The steps are too large to show in one file. The app shows them."
        solution = solving.solution
        return offline_data(Solving(replace(solution, moves=(), notes=(*solution.notes, note))))
    whole = held.explore(most_moves)
    limit = "This page holds every move that can be made."
    if not whole:
        limit = (
            f"This page cannot compute, so it holds {len(held.frames) - 1:,} moves ready-made: the "
            "automatic ones and those nearest to them. A hint always leads on to the answer, and "
            "the app can make any move."
        )
    outline = outline_data(solving)
    return outline | {
        "id": "export",
        "byHand": False,
        "index": 0,
        "own": outline["automatic"][:1],
        "frames": held.frames,
        "failures": {},
        "offline": {"limit": limit, "pictures": held.pictures, **_reversals(held.moves)},
    }


class _Held:
    """Frames by name. Lines of moves that meet again share all that follows."""

    def __init__(self, solving: Solving) -> None:
        self.frames: dict[str, Data] = {}
        self.moves: dict[str, Move] = {}
        self.pictures: list[Data] = []
        self._solving, self._maker = solving, Frames(solving, Layouts(Cache()), can_fold=False)
        self._places: dict[str, int] = {}  # of each picture, by its JSON
        self._next: dict[Hashable, Following] = {}  # by diagram, as its frames share it
        self._waiting: list[tuple[int, int, Diagram, Following, str]] = []  # a heap, by stray
        self._arrivals, self._bytes = count(), 0
        self._add(START, None, 0)
        if self._bytes * len(solving.automatic) / 2 > MOST_AUTOMATIC_BYTES:  # frames shrink slowly
            raise LimitError
        for index, move in enumerate(solving.automatic):
            self.frames[str(index)]["next"][solving.drawer.key_of(move.choice)] = str(index + 1)
            self._add(str(index + 1), move, 0)
            if self._bytes > MOST_AUTOMATIC_BYTES:
                raise LimitError

    def explore(self, most_moves: int) -> bool:
        """Adds the other moves, those that stray least first. Returns whether all of them fit."""
        whole = True
        while self._waiting:
            stray, _, diagram, following, key = heappop(self._waiting)
            if following[key]:
                continue
            if len(self.frames) > most_moves or self._bytes > MOST_BYTES:
                return False
            try:
                self._follow(diagram, following, key, stray)
            except TsarError:
                whole = False
        return whole

    def _follow(self, diagram: Diagram, following: Following, first: str, stray: int) -> None:
        """A move, and the hinted ones after it as far as a diagram that is held already."""
        steps: list[tuple[str, Move]] = []
        key: str | None = first
        while key:
            move = self._solving.move_at(diagram, key, [move for _, move in steps])
            steps.append((key, move))
            diagram = move.after
            key = None if _signature(diagram) in self._next else self._solving.hinted(diagram)
        for key, move in steps:
            name = following[key] = f"m{len(self.frames)}"
            following = self._add(name, move, stray)["next"]

    def _add(self, name: str, move: Move | None, stray: int) -> Data:
        frame = self.frames[name] = self._maker.of(name, move, {})
        for side in ("before", "after"):
            frame[side] = list(map(self._place_of, frame[side]))
        if move:
            self.moves[name] = move
        if self._solving.automatic:
            diagram = move.after if move else self._solving.start
            if (signature := _signature(diagram)) not in self._next:
                following = self._next[signature] = dict.fromkeys(frame["next"])
                for key, choice in self._solving.drawer.choices(diagram).items():
                    far = stray + (_STRAY_BY_REVERSING if choice.kind == Kind.REVERSE else 1)
                    wish = far, next(self._arrivals), diagram, following, key
                    if key in following:
                        heappush(self._waiting, wish)
            frame["next"] = self._next[signature]
        self._bytes += len(json.dumps(frame))
        return frame

    def _place_of(self, scene: Data) -> int:
        if (text := json.dumps(scene)) not in self._places:
            self._places[text] = len(self.pictures)
            self.pictures.append(scene)
            self._bytes += len(text)
        return self._places[text]


def _reversals(moves: dict[str, Move]) -> Data:
    """The stepper's data for as many reversals as fit, the automatic order's first."""
    places: dict[Hashable, int | None] = {}
    reversals: list[Data] = []
    opens, room = {}, MOST_REVERSAL_BYTES
    for name, move in moves.items():
        if move.kind != Kind.REVERSE or move.leaves > _MOST_LEAVES_TO_STEP:
            continue
        same = move.variables, *map(_shape, move.old.values())
        if same not in places:
            automatic = name.isdecimal()
            fits = room > (0 if automatic else MOST_REVERSAL_BYTES / 2)
            data = _stepper_data(move, automatic) if fits else None
            places[same] = None if data is None else len(reversals)
            reversals += [data] if data else []
            room -= len(json.dumps(data))
        opens[name] = places[same]
    return {"reversals": reversals, "opens": opens}


def _stepper_data(move: Move, in_detail: bool) -> Data | None:
    assert move.before.network
    try:
        board = Storyboard.of(reverse(move.before.network, *move.variables))
    except LimitError:
        return None
    in_detail = in_detail and len(board.frames["operations"]) <= _MOST_OPERATIONS
    return whole_data(ReversalWalkthrough(board), () if in_detail else ["operations"])


def _signature(diagram: Diagram) -> Hashable:
    """Equal for diagrams that differ only by rounding, and that get the same hint."""
    trees = frozenset((n, _shape(tree)) for n, tree in {**diagram.trees, **diagram.policy}.items())
    in_hand = diagram.in_hand if diagram.in_hand in diagram.cpts else None
    return trees, tuple(diagram.pending), tuple(diagram.knows), in_hand


def _shape(tree: Tree) -> Hashable:
    if isinstance(tree, Split):
        values = [tuple(tree.values_of(i)) for i in range(len(tree.branches))]
        return tree.variable, *values, *map(_shape, tree.branches)
    return tuple(f"{number:z.9g}" for number in tree)

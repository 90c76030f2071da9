"""A reversal to do by hand, for the viewer and as an offline page."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations
from typing import Any

from engine.reversal.arcs import Reversal
from engine.reversal.steps import Line
from explorer.cache import SHARED
from explorer.drawing.picture import Picture
from explorer.drawing.reversal_family import family_picture
from explorer.drawing.tree_parts import Piece, pieces_of
from explorer.drawing.trees import blank_picture
from explorer.stepper import cut_subtrees
from explorer.stepper.equation_data import general_data
from explorer.stepper.frames import Storyboard, piece_picture
from explorer.stepper.practice import TOOLS, Task, tasks
from explorer.stepper.problems import MOST_MOVES, problem
from explorer.stepper.reversal import legend
from explorer.viewer.bridge.assets import Bundle
from explorer.viewer.offline import offline_page
from explorer.viewer.picture_data import scene
from explorer.viewer.stepper_data import still

PRACTICE = Bundle("practice/practice.js")
_MOST_OWN_MOVES = 3  # of one kind. Each subset of them needs a picture, and own trees are large
_WHOLE_UP_TO, _GIVEN_WHOLE_UP_TO = 80, 16  # leaves


def practice_data(seed: int) -> dict[str, Any]:
    """Of a numbered problem, which is the same for everyone."""
    return SHARED.get(("practice", seed), lambda: _data(problem(seed), MOST_MOVES, seed))


def own_practice_data(reversal: Reversal, id: str) -> dict[str, Any]:
    """Of a reversal in someone's own network. Another `id` starts the script afresh."""
    return _data(reversal, _MOST_OWN_MOVES, id)


def practice_page(data: dict[str, Any], remark: str) -> str:
    return offline_page(PRACTICE, data, f"Reverse {data['parent']} → {data['child']}", remark)


def _data(reversal: Reversal, most_moves: int, id: int | str) -> dict[str, Any]:
    board = Storyboard.of(reversal)
    a, o = reversal.parent, reversal.child
    network = reversal.before
    old_parent, old_child, new_child = (
        piece_picture(network, tree, title, None, _GIVEN_WHOLE_UP_TO, named=True)
        for title, tree in (
            (f"Old tree of {a}", pieces_of(network.cpts[a], "a", "parent", owner=a)),
            (f"Old tree of {o}", pieces_of(network.cpts[o], "o", "child", owner=o)),
            (f"New {o}, finished", board.new_child),
        )
    )
    last = board.states[-1]
    merged = blank_picture("What was cut off, merged")
    boxes = [
        cut_subtrees.Box(f"cut {site + 1}", board.headed(tree, o), {})
        for site, tree in last.merged.items()
    ]
    if len(boxes) == 1:
        merged = piece_picture(reversal.before, boxes[0].tree, merged.name)
    else:
        cut_subtrees.add_boxes(merged, reversal.before, [[box] for box in boxes], {})
    return {
        "id": id,
        "numbered": isinstance(id, int),
        "parent": a,
        "child": o,
        "tools": {tool: label.format(A=a, O=o) for tool, label in TOOLS.items()},
        "equations": general_data(reversal),
        "legend": legend(reversal),
        "sources": [still(picture) for picture in (old_parent, old_child, merged, new_child)],
        "networks": [still(_arcs(reversal, done)) for done in (None, Line.EQUATION_2)],
        "tasks": [_task_data(board, task, most_moves) for task in tasks(board)],
        "summary": board.caption(board.frames["steps"][-1]),
    }


def _arcs(reversal: Reversal, done: Line | None) -> Picture:
    picture = family_picture(reversal, done)
    picture.name = picture.name if done else "The network"
    return picture


def _task_data(board: Storyboard, task: Task, most_moves: int) -> dict[str, Any]:
    """Of more than `most_moves` like moves, the student makes one, and the rest follow."""
    needed = len(task.moves) if len(task.moves) <= most_moves else 1
    focus = [move.path for move in task.moves]
    if task.question:
        focus = [path for path, piece, _ in task.tree.walk() if piece.key == task.question["about"]]

    def drawn(tree: Piece) -> dict[str, Any]:
        headed = board.headed(tree.copy("", _unworked), task.owner)
        name = f"New tree of {task.owner}"
        network = board.reversal.before
        return scene(piece_picture(network, headed, name, None, _WHOLE_UP_TO, focus=focus))

    return {
        "owner": task.owner,
        "goal": task.goal,
        "tool": task.tool,
        "where": task.where,
        "places": [task.key_of(move) for move in task.moves],
        "needed": needed,
        "redundant": task.redundant(),
        "question": task.question,
        # By the moves made so far. After the last, the next task's tree is shown.
        "scenes": {
            ",".join(map(str, made)): drawn(task.after(made)) for made in _proper_subsets(needed)
        },
    }


def _unworked(leaf: Piece) -> Piece:
    """A leaf that awaits Equation 1 would spell out the sum that the student is to find."""
    if leaf.role != "operands":
        return leaf
    return replace(leaf, role="blank", numbers=None, likelihoods=())


def _proper_subsets(count: int) -> Iterator[tuple[int, ...]]:
    for size in range(max(1, count)):
        yield from combinations(range(count), size)

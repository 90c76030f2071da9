"""Questions that ask for a frame before it is shown. Their answers come from the recorded steps."""

import random
from collections.abc import Sequence
from itertools import islice
from typing import Any, NamedTuple, TypeAlias

from engine import words
from engine.reversal.equations import Event, Operands, Term, events
from engine.reversal.printed_numbers import as_text
from engine.reversal.steps import Line, Operation, Step
from engine.trees import Context, Leaf, Unreachable
from explorer.drawing.tree_parts import Piece
from explorer.drawing.trees import values_label
from explorer.stepper.frames import Frame, Storyboard
from explorer.wording import narration

Question: TypeAlias = dict[str, Any]
_OPTIONS_OF_EACH_KIND = 3
_LIKE_QUESTIONS = {Operation.EVALUATE: 2, Operation.LABEL: 1}  # in a row, at most
_STEPS_OFFERED = (
    Line.GRAFT_PARENT,
    Line.MERGE,
    Line.GRAFT_MERGED,
    Line.GRAFT_CHILD,
    Line.COLLAPSE,
    Line.ADD_CHILD,
)


class _Option(NamedTuple):
    piece: Piece
    context: Context
    right: bool


def question(board: Storyboard, frame: Frame) -> Question | None:
    steps = board.steps_of(frame)
    if not steps or not frame.steps.start:
        return None
    a, o = board.reversal.parent, board.reversal.child
    step, before = steps[0], board.states[frame.steps.start - 1].tree
    opens_line = board.reversal.steps[frame.steps.start - 1].line != frame.line
    if frame.striking:
        return _survivor(board, frame, step)
    if frame.line == Line.CUT and frame.steps.start == 1:
        options = [
            _Option(p, c, a in c) for _, p, c in before.walk() if not p.test and all(c.values())
        ]
        why = f"Only a leaf below a split on {a} changes. Anywhere else {o} already ignores {a}."
        return _choice(board, f"Which of these leaves of {o}'s tree will change?", options, why)
    if frame.line == Line.COLLAPSE and opens_line:
        doomed = {s.path for s in board.reversal.steps if s.line == Line.COLLAPSE}
        options = [
            _Option(piece, context, path in doomed)
            for path, piece, context in before.walk()
            if piece.test and not any(path[:length] in doomed for length in range(len(path)))
        ]
        why = "A subtree collapses when no leaf in it lies below a mark."
        return _choice(board, "Which of these subtrees get collapsed?", options, why)
    if frame.line == Line.ADD_CHILD and opens_line:
        options = [_Option(p, c, p.role == "marginal") for _, p, c in before.walk() if not p.test]
        why = f"Only at a marked leaf does {o} depend on {a}, so only there is {o} evidence."
        return _choice(board, f"Which of these leaves get a split on {o}?", options, why)
    if step.operation in _LIKE_QUESTIONS:
        earlier = board.reversal.steps[: frame.steps.start][-_LIKE_QUESTIONS[step.operation] :]
        if all(other.line == step.line for other in earlier):
            return None
        step = next((s for s in steps if not isinstance(s.tree, Unreachable)), step)
        return None if isinstance(step.tree, Unreachable) else _probability(board, step, before)
    if opens_line and step.operation in (Operation.GRAFT, Operation.MERGE):
        return _next_step(board, frame)
    return None


def _next_step(board: Storyboard, frame: Frame) -> Question:
    rng = random.Random(frame.line)
    others = [line for line in _STEPS_OFFERED if line != frame.line]
    lines = [Line(frame.line), *rng.sample(others, 2)]
    rng.shuffle(lines)
    options = [
        {"text": narration.algorithm_line(board.reversal, line), "right": line == frame.line}
        for line in lines
    ]
    prompt = "What is done to this tree next?"
    return {"prompt": prompt, "options": options, "many": False, "why": board.caption(frame)}


def _choice(board: Storyboard, prompt: str, options: Sequence[_Option], why: str) -> Question:
    rng = random.Random(len(options))
    chosen = []
    for right in (True, False):
        kind = [index for index, option in enumerate(options) if option.right == right]
        chosen += rng.sample(kind, min(len(kind), _OPTIONS_OF_EACH_KIND))
    describe = board.reversal.before.describe
    listed = [
        {"text": describe(context) or "the root", "right": right, "about": piece.key}
        for piece, context, right in (options[index] for index in sorted(chosen))
    ]
    return {"prompt": f"{prompt} Tick all that do.", "options": listed, "many": True, "why": why}


def _survivor(board: Storyboard, frame: Frame, step: Step) -> Question | None:
    state = board.states[frame.state]
    piece = (state.merged[step.site or 0] if step.line == Line.MERGE else state.tree).at(step.path)
    if piece.test is None or len(piece.branches) < 2:
        return None
    network, name = board.reversal.before, piece.test.variable
    options = [
        {
            "text": values_label(network, name, piece.test.values_of(i)),
            "right": i in step.kept,
            "about": branch.key,
        }
        for i, branch in enumerate(piece.branches)
    ]
    return {
        "prompt": f"The lit split on {name} is about to be reduced. What survives?",
        "about": piece.key,
        "options": options,
        "many": len(step.kept) > 1,
        "why": narration.operation(board.reversal, step),
    }


def _probability(board: Storyboard, step: Step, before: Piece) -> Question:
    network, a, o = board.reversal.before, board.reversal.parent, board.reversal.child
    assert isinstance(step.tree, Leaf)
    owner = o if step.line == Line.EQUATION_1 else a
    answer, *_ = step.tree

    asked = Term(
        Event(owner, network.values(owner)[:1]), events(network, step.context), "new parent"
    )
    given = ""
    why = f"The leaf is not marked, so it keeps {a}'s old number: {words.probability(answer, 4)}."
    if step.evaluation:
        operands, seen = Operands.of(network, a, o, step.context), step.value or 0
        worked = [next(islice(operands.equation_1(), seen, None))]
        if step.line == Line.EQUATION_2:
            worked.append(next(operands.equation_2(seen)))
        terms = (term for pair in worked[0].products for term in pair)
        known = (f"{term} is {as_text(term.number)}" for term in terms if term.number is not None)
        given = f" In the old trees, {words.listing(known)}."
        why = " ".join(f"Equation {each.number}: {each.brief}." for each in worked)
    return {
        "prompt": f"What is {asked}?{given}",
        "about": before.at(step.path).key,
        "answer": answer,
        "why": why,
    }

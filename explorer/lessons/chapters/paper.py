"""The core ends: reduction, and the paper's own reversal."""

from engine import words
from engine.reversal.steps import Line, Operation
from explorer.lessons import networks
from explorer.lessons.panels import (
    captioned,
    retold,
    storyboard,
    summary,
    tree_panel,
)
from explorer.lessons.screens import Chapter, Content, Link
from explorer.stepper.frames import Frame

CHAPTER = Chapter()


@CHAPTER.screen("reduction", "Never ask twice")
def _reduction() -> Content:
    candles = networks.load("candles")
    board = storyboard(candles, "Smoke", "Alarm")
    fine = board.frames["operations"]
    first: dict[tuple[str, Operation, bool], Frame] = {}
    for frame in fine:
        if frame.steps:
            first.setdefault(
                (frame.line, board.steps_of(frame)[0].operation, frame.striking), frame
            )
    graft = Line.GRAFT_PARENT
    told = [
        (first[graft, Operation.GRAFT, False], "After the graft, one walk meets Power twice."),
        (
            first[graft, Operation.REDUCE, True],
            "Power is on here, so the second split is needless.",
        ),
        (first[graft, Operation.REDUCE, False], "Keep its branch “on”. Candles has gone."),
    ]
    beside = tree_panel(candles, "Smoke", "Old tree of Smoke", share=0.5)
    return Content(
        [
            "With an electric cooker, Smoke depends on Power, just as Alarm does. So the graft "
            "asks about Power where it is already known.",
            "Replace such a split by its one branch that agrees with the context. This is "
            "**reduction**, and it follows every graft.",
        ],
        captioned(board, told, beside),
        "Step, and see which variable disappears.",
    )


@CHAPTER.screen("paper-reversal", "Reversing A → O")
def _paper_reversal() -> Content:
    board = storyboard(networks.load("paper"), "A", "O")
    total = board.reversal.total
    captions = {
        Line.CUT: "Cut at the split on A.",
        Line.GRAFT_PARENT: "Graft A's tree, and mark it.",
        Line.MERGE: "Merge what was cut off.",
        Line.GRAFT_MERGED: "Put it back at each marked leaf.",
        Line.EQUATION_1: "Equation 1 finishes O's new tree.",
        Line.COPY_PARENT: "Now take A's old tree.",
        Line.GRAFT_CHILD: "Graft O's new tree at each leaf, and reduce.",
        Line.COLLAPSE: "Collapse what is not marked.",
        Line.LABEL: "Those leaves keep A's old probabilities.",
        Line.ADD_CHILD: "Split each marked leaf on O.",
        Line.EQUATION_2: "Equation 2 finishes A's new tree.",
    }
    return Content(
        [
            "The paper's own example follows a system through time. Each moment is a **slice**, "
            "and a **prime**, as in A', means the slice before.",
            f"You know every move. The two new trees have {words.leaves(total.leaves)}, of which "
            f"{total.computed} need an equation. Tables would need {total.rows} rows.",
        ],
        retold(board, captions, opening="Start from O's old tree."),
        "Name each move before you step.",
    )


@CHAPTER.screen("reversal-end", "You can reverse an arc")
def _ending() -> Content:
    moves = {
        "The child's tree": "Cut, graft and mark. Merge, put back, and use Equation 1.",
        "The parent's tree": "Graft and collapse. Split on the child, and use Equation 2.",
    }
    paper = {"page": "reverse", "sample": "paper", "parent": "A", "child": "O"}
    return Content(
        [
            "That is the core, and a good place to stop.",
            "To see what reversal is for, go on to Solving or Sampling.",
        ],
        summary("TSAR in two lines", ("To build", "do this"), moves),
        links=[
            Link("Practise on new networks", {"page": "reverse", "view": "practice"}),
            Link("See all the arithmetic of A → O", paper),
        ],
    )

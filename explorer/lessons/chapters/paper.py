"""The core ends: why the new trees are right, and the paper's own reversal."""

from engine import words
from engine.reversal.steps import Line
from explorer.lessons import networks
from explorer.lessons.panels import (
    retold,
    storyboard,
    summary,
)
from explorer.lessons.screens import Chapter, Content, Link

CHAPTER = Chapter()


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
            "Reversing its arc A → O takes only the moves that you have met.",
            f"The two new trees have {words.leaves(total.leaves)}, of which "
            f"{total.computed} need an equation. Tables would need {total.rows} rows.",
        ],
        retold(board, captions, opening="Start from O's old tree."),
        "Name each move before you step.",
    )


@CHAPTER.screen("reversal-end", "You can reverse an arc")
def _ending() -> Content:
    moves = {
        "1. The arcs": "Turn the arc round. Each of its ends inherits the other's parents.",
        "2. The child's tree": "Cut off each split on the parent, and graft the parent's tree "
        "there. Merge what was cut off, and put it back at each marked leaf. Equation 1 fills "
        "those leaves.",
        "3. The parent's tree": "Graft the child's new tree at each leaf. Collapse every subtree "
        "with no mark. Split each marked leaf on the child. Equation 2 fills the new leaves.",
    }
    paper = {"page": "reverse", "sample": "paper", "parent": "A", "child": "O"}
    return Content(
        [
            "You have finished the core of the lesson, and can stop here.",
            "The next two parts show what reversal is for. Solving uses it to get exact answers, "
            "and Sampling to get better estimates. You can take either one first.",
        ],
        summary("To reverse an arc, reducing after every graft", ("Step", "How"), moves),
        links=[
            Link("Practise on new networks", {"page": "reverse", "view": "practice"}),
            Link("See all the arithmetic of A → O", paper),
        ],
    )

"""Reversing an arc on the trees themselves."""

from engine.reversal.steps import Line, Operation
from explorer.drawing.picture import Picture
from explorer.drawing.trees import blank_picture
from explorer.lessons import networks
from explorer.lessons.exhibits import Graph, View, steps
from explorer.lessons.panels import (
    captioned,
    retold,
    storyboard,
    tree_panel,
)
from explorer.lessons.screens import Chapter, Content
from explorer.lessons.worked_leaves import equation_view
from explorer.stepper import cut_subtrees
from explorer.stepper.frames import Frame, Storyboard, piece_picture

CHAPTER = Chapter()


@CHAPTER.screen("new-child", "Alarm's new tree")
def _new_child() -> Content:
    kitchen = networks.load("kitchen")
    board = storyboard(kitchen, "Smoke", "Alarm")
    captions = {
        Line.CUT: "Cut off the split on Smoke, and set its leaves aside.",
        Line.GRAFT_PARENT: "Graft Smoke's tree onto the cut, and mark it with a star.",
        Line.GRAFT_MERGED: "At each marked leaf, put back the two leaves that were set aside.",
    }
    beside = tree_panel(kitchen, "Smoke", "Old tree of Smoke", share=0.45)
    moves = retold(board, captions, beside, opening="Start from Alarm's old tree.").views
    last = equation_view(
        board,
        "Alarm",
        "Equation 1 finishes each marked leaf. Each term comes from an old leaf, and is "
        "conditioned on that leaf's context.",
    )
    return Content(
        [
            "Smoke is no longer a parent of Alarm, so Alarm's new tree cannot split on it. "
            "**Cut** off that split, and set its two leaves aside.",
            "To average those two leaves, we need the probability of smoke, which is in Smoke's "
            "tree. So put a copy of that tree where the cut was. The copy is a **graft**.",
            "Only the graft's leaves need Equation 1. We call them **marked**, and put a star "
            "above them. The other leaves keep their old numbers.",
        ],
        steps([*moves, last]),
        "Step to the end. Which branch is never touched?",
    )


@CHAPTER.screen("merging", "Merging what was cut off")
def _merging() -> Content:
    pictures = merge_pictures(storyboard(networks.load("shower"), "Smoke", "Alarm"))
    captions = [
        "Two subtrees were cut off: one for smoke, and one for no smoke.",
        "Start with the first.",
        "Graft the second onto each leaf of the first. Every leaf now holds both sets of numbers.",
    ]
    return Content(
        [
            "What is cut off may be more than leaves. Here is a different alarm. If there is "
            "smoke, beeping depends on the battery. If not, steam from the shower may set it off.",
            "Equation 1 needs the numbers for smoke and for no smoke in the same leaf. So "
            "**merge** the two subtrees into one, and put that back.",
        ],
        steps(View(said, [Graph(each)]) for said, each in zip(captions, pictures, strict=True)),
        "Step, and watch the two become one.",
    )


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
            "In another kitchen, smoke comes from an electric cooker, or from candles in a power "
            "cut. So Power is a parent of both Smoke and Alarm: it is in the group Y.",
            "The graft now splits on Power in a place where the walk already knows its value. "
            "Remove that split, and keep only the branch for the known value. This is "
            "**reduction**, and it follows every graft.",
        ],
        captioned(board, told, beside),
        "Step, and see which variable disappears.",
    )


@CHAPTER.screen("new-parent", "Smoke's new tree")
def _new_parent() -> Content:
    kitchen = networks.load("kitchen")
    board = storyboard(kitchen, "Smoke", "Alarm")
    captions = {
        Line.COPY_PARENT: "Start from Smoke's old tree.",
        Line.GRAFT_CHILD: "Graft Alarm's new tree at each leaf. "
        "Reduction removes its split on Cooking.",
        Line.COLLAPSE: "Nothing under Power = off is marked, so it collapses.",
        Line.LABEL: "Those leaves keep Smoke's old probabilities.",
        Line.ADD_CHILD: "Add a split on Alarm at each marked leaf.",
    }
    beside = Graph(piece_picture(kitchen, board.new_child, "New tree of Alarm"), share=0.62)
    last = equation_view(
        board, "Smoke", "Equation 2 fills the new leaves. Point at a term to find its leaf."
    )
    return Content(
        [
            "Back to the first alarm. Equation 2 divides by a leaf of Alarm's new tree. To know "
            "which leaf, we need that tree's splits. So graft it onto each leaf of Smoke's.",
            "At an unmarked leaf, the alarm ignores smoke, so a beep says nothing about it. A "
            "subtree with no marks can **collapse** into one leaf, with Smoke's old numbers.",
            "Each marked leaf gets a split on Alarm, and Equation 2 fills the new leaves. Its "
            "three terms come from Alarm's old tree, Smoke's old tree and Alarm's new tree. Walk "
            "each tree with the new leaf's context.",
        ],
        steps([*retold(board, captions, beside).views, last]),
        "Step, and watch Battery come and go.",
    )


def merge_pictures(board: Storyboard) -> list[Picture]:
    """The first cut's subtrees apart, and then merged, one value of the parent after another."""
    network, steps = board.reversal.before, board.reversal.steps
    merging = [n for n, step in enumerate(steps) if step.line == Line.MERGE and step.site == 0]
    grafts = [n for n in reversed(merging) if steps[n].operation == Operation.MERGE]
    first_grafts = {steps[n].value: n for n in grafts}
    pictures = []
    for number in [*sorted(n - 1 for n in first_grafts.values()), merging[-1]]:
        state, picture = board.states[number], blank_picture("The subtrees that were cut off")
        groups = [list(cut_subtrees.subtrees(network, state, 0))]
        if 0 in state.merged:
            merged = board.headed(state.merged[0], board.reversal.child)
            groups.append([cut_subtrees.Box("merged tree", merged, state.cuts[0].context)])
        cut_subtrees.add_boxes(picture, network, groups, {})
        pictures.append(picture)
    return pictures

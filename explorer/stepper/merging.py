"""The merge on its own, for a screen that is about nothing else."""

from engine.reversal.steps import Line, Operation
from explorer.drawing.picture import Picture
from explorer.drawing.trees import blank_picture
from explorer.stepper import cut_subtrees
from explorer.stepper.frames import Storyboard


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

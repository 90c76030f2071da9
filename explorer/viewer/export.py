"""A whole reversal as one HTML file that steps offline."""

from engine.reversal.arcs import Reversal
from explorer.stepper.frames import Storyboard
from explorer.stepper.reversal import ReversalWalkthrough
from explorer.viewer import stepper_data
from explorer.viewer.offline import offline_page

MAX_EXPORTED_FRAMES = 600  # about 15 MB. Past this, only the numbered steps are exported


def standalone_page(reversal: Reversal) -> str:
    board = Storyboard.of(reversal)
    remark, without = reversal.before.name, []
    if len(board.frames["operations"]) > MAX_EXPORTED_FRAMES:
        without.append("operations")
        remark += " (numbered steps only: there are too many single operations for one file)"
    data = stepper_data.whole_data(ReversalWalkthrough(board), without)
    title = f"Reversing {reversal.parent} → {reversal.child}"
    return offline_page(stepper_data.REVERSAL_STEPPER, data, title, remark)

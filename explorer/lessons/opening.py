"""The reversal that the front door plays: a whole one, on small trees."""

from engine import words
from engine.reversal.steps import Line
from explorer.lessons import networks
from explorer.lessons.exhibits import Explorable, View, steps
from explorer.lessons.panels import frame_panel, network_panel, storyboard

_START = (
    "Smoke sets off an alarm, and this tree holds the alarm's probabilities. "
    "We turn the arc round, to ask how likely smoke is when it beeps."
)
_CAPTIONS = {
    Line.CUT: "Alarm's new tree must not ask about Smoke, so that split is cut off.",
    Line.GRAFT_PARENT: "Smoke depends on Cooking, so Smoke's own tree is grafted onto the cut.",
    Line.EQUATION_1: "Smoke is averaged out of the starred leaves. The others keep their numbers.",
    Line.COPY_PARENT: "Now for Smoke's tree, which has to ask about Alarm.",
    Line.GRAFT_CHILD: "Alarm's new tree is grafted onto each leaf.",
    Line.COLLAPSE: "In a power cut the alarm says nothing about smoke, so those branches collapse.",
    Line.ADD_CHILD: "Only the starred leaves need a split on Alarm.",
    Line.EQUATION_2: "Bayes' rule fills them in, and the arc has turned round.",
}
_NETWORK_SHARE = 0.5


def opening_reversal() -> Explorable:
    board = storyboard(networks.load("kitchen"), "Smoke", "Alarm")
    reversal, total = board.reversal, board.reversal.total
    before = network_panel(reversal.before, {("Smoke", "Alarm")}, share=_NETWORK_SHARE)
    after = network_panel(reversal.network, {("Alarm", "Smoke")}, share=_NETWORK_SHARE)
    start, *frames = board.frames["steps"]
    *middle, last = (frame for frame in frames if frame.line in _CAPTIONS)
    outcome = (
        f"{_CAPTIONS[Line(last.line)]} The two trees have {words.leaves(total.leaves)}, "
        f"where tables would have {words.count(total.rows, 'row')}."
    )
    return steps(
        [
            View(_START, [before, frame_panel(board, start)]),
            *(View(_CAPTIONS[Line(f.line)], [before, frame_panel(board, f)]) for f in middle),
            View(outcome, [after, frame_panel(board, last)]),
        ]
    )

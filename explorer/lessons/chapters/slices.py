"""Sampling begins: networks through time."""

from explorer.lessons import networks
from explorer.lessons.exhibits import Dial, View, explorable
from explorer.lessons.panels import tree_panel
from explorer.lessons.screens import Chapter, Content
from explorer.lessons.unrolled import unrolled_panel

CHAPTER = Chapter()
_DAYS = 5


@CHAPTER.screen("slices", "A network for every day")
def _slices() -> Content:
    office = networks.load("office")

    def view(position: int) -> View:
        now = position + 1
        return View(
            f"Seen from slice {now}, Weather' is the weather of slice {now - 1}.",
            [unrolled_panel(office, _DAYS, now), tree_panel(office, "Weather")],
        )

    dial = Dial("Stand in slice", [str(t) for t in range(1, _DAYS)], "slider")
    return Content(
        [
            "Your office has no windows. Each morning you guess the weather from whether a "
            "colleague's coat is wet. Coat is a **sensor**: a variable that we can observe.",
            "The same small network repeats, with a slice for each day. That is a **dynamic "
            "Bayesian network**. What one slice calls Weather, the next slice calls Weather'.",
            "Every slice after the first uses the same trees. So one reversal of those trees "
            "turns the arc round in all of them.",
        ],
        explorable([dial], view, columns=1),
        "Move along the slices, and watch the prime follow one step behind.",
    )

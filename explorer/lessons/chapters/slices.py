"""Sampling begins: networks through time."""

from engine import words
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

    def view(last: int) -> View:
        variables = words.count((last + 1) * len(office.variables), "variable")
        caption = f"{words.count(last + 1, 'slice')}, and {variables}."
        return View(caption, [unrolled_panel(office, last + 1)])

    return Content(
        [
            "Your office has no windows. Each morning you guess the weather from whether a "
            "colleague's coat is wet. Today's weather tends to follow yesterday's.",
            "So the same small network repeats, with a slice for each day, numbered from 0. That "
            "is a **dynamic Bayesian network**.",
            "Coat is a **sensor**: a variable that we can observe. The coats that we have seen "
            "are the evidence.",
        ],
        explorable([Dial("Days", [str(n + 1) for n in range(_DAYS)], "slider", 1)], view),
        "Add some days.",
    )


@CHAPTER.screen("primes", "A prime means “one slice ago”")
def _primes() -> Content:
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
            "Every slice after the first uses the same trees, so we describe only one slice, and "
            "how it looks back.",
            "Weather' is not a new variable. What one slice calls Weather, the next slice calls "
            "Weather'.",
            "Reversing an arc in these trees reverses it in every slice at once.",
        ],
        explorable([dial], view, columns=1),
        "Move along the slices, and watch the prime follow one step behind.",
    )

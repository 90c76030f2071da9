"""What is asked on the tab Solve and where a person is in it, as the address names them.

>>> Place.parse("solve-best-slices-3-move-2-reversal")
Place(best=True, slices=3, move=2, by_hand=False, reversal=True)
>>> Place(best=False, move=4).view
'solve-ask-move-4'
"""

import re
from typing import NamedTuple

VIEW = "solve"
_FORM = re.compile(
    r"solve(?:-(best|ask))?(?:-slices-([0-9]{1,7}))?(?:-move-([0-9]{1,7}))?(-hand)?(-reversal)?"
)


class Place(NamedTuple):
    """A query is about the picked variable, which the address holds already."""

    best: bool | None = None  # None leaves the question to the page
    slices: int | None = None
    move: int = 0  # of the automatic order. By hand, the person takes over from there
    by_hand: bool = False
    reversal: bool = False  # that move is open in the stepper

    @classmethod
    def parse(cls, view: str) -> "Place":
        """What cannot be read is left to the page."""
        found = _FORM.match(view)
        if not found:
            return cls()
        kind, slices, move, hand, reversal = found.groups()
        best = None if kind is None else kind == "best"
        return cls(best, int(slices or 0) or None, int(move or 0), bool(hand), bool(reversal))

    @property
    def view(self) -> str:
        parts = {
            "best" if self.best else "ask": self.best is not None,
            f"slices-{self.slices}": self.slices,
            f"move-{self.move}": self.move,
            "hand": self.by_hand,
            "reversal": self.reversal,
        }
        return "-".join([VIEW, *(part for part, holds in parts.items() if holds)])

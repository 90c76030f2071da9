"""A limit on the work of summing out, counted in cells so that no result depends on a clock."""

from dataclasses import dataclass

from engine.errors import LimitError

MAX_CELLS = 2_000_000_000  # handled in one piece of work


@dataclass
class Allowance:
    """The work that may still be done."""

    cells: float = MAX_CELLS

    def spend(self, cells: float) -> None:
        self.cells -= cells
        if self.cells < 0:
            raise LimitError("Summing out the missing cells would take too long.")

    def foresee(self, spent: float, share_done: float) -> None:
        """Gives up now if, at half the rate so far, the rest of the work would not fit."""
        ahead = spent * (1 / share_done - 1) / 2
        if spent > MAX_CELLS / 20 and ahead > self.cells:  # a first few cases may be untypical
            self.spend(ahead)

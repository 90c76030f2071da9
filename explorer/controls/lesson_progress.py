"""How far a visitor has come in the lesson."""

from typing import NamedTuple

from explorer.workspace import Workspace
from explorer.workspace.slots import VisitorSlot

_STORED = VisitorSlot("lesson", object)


class Progress(NamedTuple):
    """Screens are named by their ids."""

    at: str
    seen: list[str]
    solved: list[str]

    @staticmethod
    def of(work: Workspace) -> "Progress":
        return Progress.read(_STORED.get(work))

    @staticmethod
    def read(value: object) -> "Progress":
        """It comes from the browser, so whatever has the wrong shape is left out."""
        kept = value if isinstance(value, dict) else {}

        def names(key: str) -> list[str]:
            listed = kept.get(key)
            return [n for n in listed if isinstance(n, str)] if isinstance(listed, list) else []

        at = kept.get("at")
        return Progress(at if isinstance(at, str) else "", names("seen"), names("solved"))

    def keep(self, work: Workspace) -> None:
        """Adds to what is kept, so that nothing once done is forgotten."""
        old = Progress.of(work)
        seen, solved = sorted({*old.seen, *self.seen}), sorted({*old.solved, *self.solved})
        _STORED.set(work, Progress(self.at, seen, solved))

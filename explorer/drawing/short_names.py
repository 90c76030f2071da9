"""Shortens a network's names so that they fit in a picture."""

import re
from collections.abc import Sequence

from engine.names import PRIME
from engine.network import Network
from engine.words import capped
from explorer.drawing.text_fitting import shortened, wrap

_NAME_LINE, _LONGEST_NAME, _LONGEST_VALUE, _LONGEST_LABEL = 128, 230, 125, 230  # points
_VALUES_LISTED = 4


class Names:
    def __init__(self, network: Network) -> None:
        self.network = network
        self._short = shortened((*network.variables, *network.rewards), _LONGEST_NAME)

    def short(self, name: str) -> str:
        """Of a variable, primed or not, or of a reward."""
        return self._short.get(name) or self._short[self.network.base(name)] + PRIME

    def lines(self, name: str) -> list[str]:
        return wrap(self.short(name), _NAME_LINE)

    def label_lines(self, name: str) -> list[str]:
        """The label that the file gives it, unless that only repeats the name."""
        label = " ".join(self.network.labels.get(name, "").split())
        if _letters(label) in _letters(name):
            return []
        return wrap(shortened((label,), _LONGEST_LABEL)[label], _NAME_LINE)

    def values(self, name: str) -> list[str]:
        return list(shortened(self.network.values(name), _LONGEST_VALUE).values())

    def branch(self, name: str, values: Sequence[int]) -> str:
        short = self.values(name)
        return ", ".join(capped([short[v] for v in values], _VALUES_LISTED - 1, "+{:,} more"))


def _letters(text: str) -> str:
    return re.sub(r"[\W_]", "", text).casefold()

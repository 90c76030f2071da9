"""Matching a name, as people type it, to a declared one."""

import re
import unicodedata
from collections.abc import Iterable

PRIME = "'"  # after a name, it means the previous slice
_NUMBER = re.compile(r"[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?", re.ASCII)
_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200e\u200f\u2060\ufeff\xad"))
_LOOKALIKES = str.maketrans("’‘′–—−", "'''---")


def number(text: str) -> float | None:
    """Unlike `float`, this refuses nan, inf and 1_0."""
    return float(text) if _NUMBER.fullmatch(text) else None


def fold(text: str) -> str:
    """What is left of a name once case, spacing and word processors are discounted."""
    plain = unicodedata.normalize("NFKC", text.translate(_INVISIBLE).translate(_LOOKALIKES))
    return " ".join(plain.casefold().split())


def identifier(name: str) -> str:
    """The nearest name of ASCII letters, digits and underscores that starts with a letter."""
    for sign, word in (("<=", "le_"), (">=", "ge_"), ("<", "lt_"), (">", "gt_"), ("+", "_plus")):
        name = name.replace(sign, word)
    letters = (c for c in unicodedata.normalize("NFKD", name) if not unicodedata.combining(c))
    plain = re.sub(r"\W+", "_", "".join(letters), flags=re.ASCII)[:150]
    return plain if plain[:1].isalpha() else f"x{plain}"


class Matcher:
    """Finds a name that is written exactly, or else loosely: TRUE for true, 1.0 for 1."""

    def __init__(self, names: Iterable[str]) -> None:
        self.names = tuple(names)
        self._exact = {name: index for index, name in enumerate(self.names)}
        self._loose: dict[str | float, list[int]] = {}

    def candidates(self, text: str) -> list[int]:
        for spelling in (text, text.strip()):
            if spelling in self._exact:
                return [self._exact[spelling]]
        if not self._loose:
            for index, name in enumerate(self.names):
                self._loose.setdefault(_loose_key(name), []).append(index)
        return self._loose.get(_loose_key(text), [])

    def find(self, text: str) -> int | None:
        """The name's position, or None if there is no match or more than one."""
        found = self.candidates(text)
        return found[0] if len(found) == 1 else None


def _loose_key(text: str) -> str | float:
    folded = fold(text)
    value = number(folded)
    return folded if value is None else value

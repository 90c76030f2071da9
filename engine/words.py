"""Counts, lists and probabilities in words."""

import math
from collections.abc import Iterable, Sequence


def count(number: int, noun: str, plural: str = "") -> str:
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"


def leaves(number: int) -> str:
    return count(number, "leaf", "leaves")


def listing(words: Iterable[str], last: str = "and") -> str:
    *most, final = [*words] or ["nothing"]
    return f"{', '.join(most)} {last} {final}" if most else final


def capped(names: Iterable[str], most: int, more: str = "{:,} more") -> list[str]:
    """The first `most` names, and a count of the others. A single other is named instead."""
    every = list(names)
    return every if len(every) <= most + 1 else [*every[:most], more.format(len(every) - most)]


def some(names: Iterable[str], most: int = 6, last: str = "and") -> str:
    """A list for a sentence, which says so if it is cut.

    >>> some("ABC", 2), some("ABCD", 2, "or")
    ('A, B and C', 'A, B or 2 more')
    """
    return listing(capped(names, most), last)


def probability(p: float, digits: int = 2) -> str:
    """Short, but never 0 or 1 for what is neither."""
    if math.isclose(round(p, digits + 1), p, rel_tol=1e-12):
        return f"{p:.{digits + 1}f}".rstrip("0").rstrip(".")
    if p < 10**-digits:
        return f"{p:.{digits - 1}g}"
    text = f"{p:.{digits}f}"
    while p < 1 - 1e-9 and text.startswith("1"):
        digits += 1
        text = f"{p:.{digits}f}"
    return text.rstrip("0").rstrip(".")


def distribution(numbers: Sequence[float], digits: int = 4) -> str:
    return f"[{', '.join(probability(p, digits) for p in numbers)}]"

"""Counts, lists and probabilities in words."""

import math
from collections.abc import Iterable, Sequence

ROUNDING = 1e-12  # probabilities that are closer than this differ only by the computer's rounding
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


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


def figure(number: float, digits: int = 3) -> str:
    """A number to so many significant digits, as a book would print it.

    >>> figure(0.84123), figure(12345.6), figure(0.00002), figure(2.5e-9), figure(-0.0)
    ('0.841', '12,346', '0.00002', '2.5 × 10⁻⁹', '0')
    """
    if not number or not math.isfinite(number):
        return f"{number:zg}"
    power = int(f"{number:.{digits - 1}e}".partition("e")[2])
    if not -7 < power < 12:
        return scientific(number, digits)
    text = f"{number:,.{max(0, digits - 1 - power)}f}"
    return text.rstrip("0").rstrip(".") if "." in text else text


def scientific(number: float, digits: int) -> str:
    """
    >>> scientific(-12_345_678, 2)
    '-1.2 × 10⁷'
    """
    mantissa, power = f"{number:.{digits - 1}e}".split("e")
    return f"{float(mantissa):.{digits}g} × {power_of_ten(int(power))}"


def power_of_ten(power: int) -> str:
    return f"10{str(power).translate(_RAISED)}"


def probability(p: float, digits: int = 2) -> str:
    """Short, but never 0 or 1 for what is neither."""
    if math.isclose(round(p, digits + 1), p, rel_tol=1e-12):
        return f"{p:.{digits + 1}f}".rstrip("0").rstrip(".")
    if p < 10**-digits:
        return figure(p, max(1, digits - 1))
    text = f"{p:.{digits}f}"
    while p < 1 - 1e-9 and text.startswith("1"):
        digits += 1
        text = f"{p:.{digits}f}"
    return text.rstrip("0").rstrip(".")


def distribution(numbers: Sequence[float], digits: int = 4) -> str:
    return f"[{', '.join(probability(p, digits) for p in numbers)}]"

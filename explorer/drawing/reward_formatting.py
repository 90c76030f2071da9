"""Rewards and values in words, with no more digits than their error allows."""

from math import floor, log10
from typing import TYPE_CHECKING

from engine import words

if TYPE_CHECKING:
    from engine.simulation.evaluation import Outlook

_DIGITS = 6  # of a number with no error


def amount(number: float, error: float = 0) -> str:
    """
    >>> amount(1234.5678, 2.5), amount(1234.5678, 250), amount(-0.001, 0.5), amount(-40)
    ('1,234.6', '1,235', '0.00', '-40')
    >>> amount(0.00002), amount(3e14)
    ('0.00002', '3 × 10¹⁴')
    """
    if error <= abs(number) * 1e-9 or not 1e-9 < max(abs(number), error) < 1e12:
        return words.figure(number, _DIGITS)
    return f"{number:z,.{max(0, 1 - floor(log10(error)))}f}"


def with_error(number: float, error: float) -> str:
    """
    >>> with_error(158.2134, 0.0612), with_error(-40, 0)
    ('158.213 ± 0.061', '-40')
    """
    if error <= abs(number) * 1e-9:
        return amount(number)
    return f"{amount(number, error)} ± {amount(error, error)}"


def span(first: int, last: int) -> str:
    return f"slice {first:,}" if first == last else f"slices {first:,} to {last:,}"


def period(outlook: "Outlook") -> str:
    """The words that follow a value, as in " over slices 0 to 9". A static network needs none."""
    evidence, counted = outlook
    return f" over {span(counted[0], counted[-1])}" if evidence.network.dynamic else ""

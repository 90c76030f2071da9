"""Rounds a calculation's numbers so that, worked out as printed, they give the printed result.

>>> shown = printed([0.29, 0.002, 0.001578], lambda n: n[0] * n[1] / n[2])
>>> [as_text(number) for number in (*shown.operands, shown.result)]
['0.29', '0.002', '0.001578', '0.3676']
"""

from collections.abc import Callable, Sequence
from decimal import ROUND_HALF_UP, Context, Decimal
from functools import lru_cache
from typing import NamedTuple

from engine import words

DIGITS = 4  # significant ones, unless more are needed
_MOST_DIGITS = 12  # past these, a float's digits are the computer's own rounding
_WRITTEN_OUT = range(-7, 12)  # powers of ten
_ROUNDERS = {digits: Context(digits, ROUND_HALF_UP) for digits in range(1, _MOST_DIGITS + 1)}


class Rounding(NamedTuple):
    """Where a calculation needs ≈ in place of =."""

    operands: bool = False  # some are not printed in full
    result: bool = False  # the printed operands give it only after rounding


EXACT = Rounding()


class Printed(NamedTuple):
    operands: tuple[Decimal, ...]
    result: Decimal
    rounding: Rounding


def printed(
    operands: Sequence[float],
    work_out: Callable[[Sequence[Decimal]], Decimal],
    digits: int = DIGITS,
) -> Printed:
    """The result has so many significant digits, and the operands as many as it takes to get it."""
    full = tuple(_operand(x, _MOST_DIGITS) for x in operands)
    true = work_out(full)
    result_digits = _digits_for(true, digits)
    result = _rounded(true, result_digits)
    for own in range(digits, _MOST_DIGITS + 1):
        shown = tuple(_operand(x, own) for x in operands)
        if _rounded(value := work_out(shown), result_digits) == result:
            break
    return Printed(shown, result, Rounding(shown != full, value != result))


def sum_of_products(numbers: Sequence[Decimal]) -> Decimal:
    """Of the first two, the next two, and so on."""
    return sum((x * y for x, y in zip(numbers[::2], numbers[1::2], strict=True)), Decimal(0))


def as_text(number: Decimal) -> str:
    """In brackets where it could not otherwise stand as an operand."""
    if number and number.adjusted() not in _WRITTEN_OUT:
        return f"({_mantissa(number)} × {words.power_of_ten(number.adjusted())})"
    return f"({number:,f})" if number < 0 else f"{number:z,f}"


def as_latex(number: Decimal) -> str:
    if number and number.adjusted() not in _WRITTEN_OUT:
        return rf"({_mantissa(number)} \times 10^{{{number.adjusted()}}})"
    return f"{number:zf}"


def _mantissa(number: Decimal) -> str:
    return f"{number.scaleb(-number.adjusted()):f}"


@lru_cache(maxsize=4096)  # the same old leaf is an operand of many new ones
def _operand(number: float, digits: int) -> Decimal:
    full = _ROUNDERS[_MOST_DIGITS].create_decimal_from_float(float(number))
    return _rounded(full, _digits_for(full, digits))


def _digits_for(number: Decimal, digits: int) -> int:
    """More where those would round a whole number, or make a near certainty into 1."""
    digits = min(max(digits, number.adjusted() + 1), _MOST_DIGITS) if number else digits
    near_one = Decimal("0.9") < number < 1 - Decimal("1e-10")
    while near_one and _rounded(number, digits) == 1:
        digits += 1
    return digits


def _rounded(number: Decimal, digits: int) -> Decimal:
    return _ROUNDERS[digits].normalize(number)

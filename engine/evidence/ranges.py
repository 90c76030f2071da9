"""Values that name ranges of numbers, as people and tools write them, and the numbers in them.

>>> Ranges(["<5", "5-10", "10+"]).place(np.array([7.5, 10])).tolist()
[1, 2]
"""

import re
from collections.abc import Sequence
from functools import cached_property, lru_cache
from itertools import pairwise
from math import inf
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.errors import Problem, suggestion
from engine.names import Matcher, fold, identifier, number

NOWHERE, SEVERAL = -1, -2
_SIGNS = str.maketrans({"≤": "<=", "≥": ">=", "∞": "inf", "…": "..", "‐": "-"})
_N = r"[-+]?(?:(?:\d+(?:\.\d+)?|\.\d+)(?:e[-+]?\d+)?|inf(?:inity)?)"
_LOW, _HIGH = rf"(?P<low>{_N})", rf"(?P<high>{_N})"
_UNIT = r"(?: ?(?:%|°?[a-zµμ/]{1,9}\b\.?))??"
_NAME = r"(?:[a-z]\w* ?)?"  # as the x of 5 < x <= 10
_FROM, _TO = _LOW + _UNIT + " ?", " ?" + _HIGH + _UNIT
# How firmly a range holds the number at one of its ends, where a neighbour names it too.
_NOT, _WEAKLY, _USUALLY, _SURELY = range(4)
_FORMS = {
    rf"(?P<open>[\[(\]]) ?{_LOW} ?(?:[,;:_]|\.\.|-|to) ?{_HIGH} ?(?P<close>[\])\[]){_UNIT}": (),
    rf"{_FROM}(?P<open><=?) ?{_NAME}(?P<close><=?){_TO}": (),
    rf"{_NAME}(?P<open>>=?) ?{_FROM}(?:to|and|&|-|,)? ?{_NAME}(?P<close><=?){_TO}": (),
    rf"{_FROM}(?:-|to|and) ?(?:<|lt|under|below|less than){_TO}": (_SURELY, _NOT),
    rf"(?:from |between )?{_FROM}(?:-|\.\.\.?|~|to|and|through|thru){_TO}": (_USUALLY, _WEAKLY),
    rf"(?:{_NAME}(?:<=|=<)|up ?to|at most|leq?|lte){_TO}": (_NOT, _SURELY),
    rf"{_TO} ?(?:or|and|&) ?(?:less|fewer|under|below|lower|younger)": (_NOT, _SURELY),
    rf"(?:{_NAME}<|below|under|(?:less|fewer|lower) than|lt){_TO}": (_NOT, _NOT),
    rf"(?:{_NAME}(?:>=|=>)|at least|from|geq?|gte) ?{_FROM}": (_SURELY, _NOT),
    rf"{_FROM}(?:\+|plus|up){_UNIT}": (_USUALLY, _NOT),
    rf"{_FROM}(?:or|and|&) ?(?:more|over|above|up|higher|older)": (_SURELY, _NOT),
    rf"(?:{_NAME}>|above|over|(?:more|greater|higher) than|gt) ?{_FROM}": (_NOT, _NOT),
}
_RANGE_WORDS = r"^(?:below|under|above|over|[lg][te])_|\d_(?:to|or|and)_|\d_plus$"
_WRITTEN_CUT = re.compile(r"x(_?)(\d+(?:_\d+)?)(e_(?:plus)?\d+)?_(?:to_|or_more$)")


class Range(NamedTuple):
    low: float
    high: float
    low_claim: int
    high_claim: int


def _as_words(name: str) -> str:
    """Where names must be identifiers, as in GeNIe's s2_5_10 and s1_below_2d5."""
    name = re.sub(r"^s\d+_(?=[a-z]|\d+\w*_)", "", name) if "_" in name else name
    name = re.sub(r"^x(?=\d)", "", name)
    if re.search(_RANGE_WORDS, name):  # which part the numbers, so an underscore is inside one
        name = re.sub(r"(?<=\d)_(?=\d\d0(?!\d))", "", name)  # 1,000: no decimal ends in 0
        name = re.sub(r"(?<=\d)_(?=\d)", ".", name)
    name = re.sub(r"(?<=\d)[dp](?=\d)", ".", name)
    name = re.sub(r"(?:^|(?<=_))(?:m|n|neg_?|minus_?)(?=\d)", "-", name)
    name = re.sub(r"^[a-z]*_?(-?[\d.]+)_(-?[\d.]+)$", r"\1 to \2", name)
    return name.replace("_", " ").strip()


def _own_names(values: Sequence[str]) -> Sequence[str]:
    """Undoes what a format of identifiers does to `range_names`, as in below_0_5 and x_2_or_more.

    Only at the start of a name does a minus sign leave a trace, and each cut starts one name.
    """
    starts = [found for value in values if (found := _WRITTEN_CUT.match(value))]
    cuts = []
    for sign, digits, power in (found.groups("") for found in starts):
        exponent = power.replace("_plus", "+").replace("_", "-")
        cuts.append(float(sign.replace("_", "-") + digits.replace("_", ".") + exponent))
    names = range_names(cuts) if cuts else ()
    is_ours = list(map(identifier, names)) == list(values[: len(names)])
    return (*names, *values[len(names) :]) if is_ours else values


def named_range(name: str) -> Range | None:
    if not re.search(r"\d", name):
        return None
    text = fold(name).translate(_SIGNS).strip("'\"\\ ")
    text = re.sub(r"[$€£¥]", "", text)
    if not text.startswith(("[", "(", "]")):  # within brackets, a comma parts the two ends
        text = re.sub(r"(?<=\d),(?=\d{3}\b)", "", text)
    if ";" in text or not text.startswith(("[", "(", "]")):
        text = re.sub(r"(?<=\d),(?=\d)", ".", text)
    labelled = re.fullmatch(r"[^\W\d][\w ]*?(?: ?\((.*)\)|: ?(.*)| ([\[(].*))", text)  # low (0-5)
    spellings = [text, _as_words(text), *filter(None, labelled.groups() if labelled else ())]
    for spelling in spellings:
        for form, claims in _FORMS.items():
            if found := re.fullmatch(form, spelling):
                parts = found.groupdict()
                low, high = sorted((float(parts.get("low", -inf)), float(parts.get("high", inf))))
                low_claim, high_claim = claims or (
                    _SURELY if parts["open"] in ("[", "<=", ">=") else _NOT,
                    _SURELY if parts["close"] in ("]", "<=") else _NOT,
                )
                return Range(low, high, low_claim, high_claim)
    return None


class Ranges:
    """Those of one variable. A number on the border of 0-5 and 5-10 belongs to the upper one."""

    def __init__(self, values: Sequence[str]) -> None:
        values = _own_names(values)
        each = enumerate(map(named_range, values))
        self.ranges = {value: own for value, own in each if own is not None}
        if any(re.match(r"x_\d", name) for name in values):
            self.ranges = {}  # written as identifiers, these names have lost their minus signs

    def place(self, numbers: NDArray[np.float64]) -> NDArray[np.intp]:
        """The value that each number falls into, or else NOWHERE or SEVERAL."""
        places, firmest = np.full(len(numbers), NOWHERE), np.zeros(len(numbers))
        for value, (low, high, low_claim, high_claim) in self.ranges.items():
            claims = _SURELY * ((low < numbers) & (numbers < high))
            claims[numbers == high] = high_claim
            claims[numbers == low] = low_claim
            places[(claims == firmest) & (claims > 0)] = SEVERAL
            places[claims > firmest] = value
            firmest = np.maximum(firmest, claims)
        # Ages 18-29 and 30-39 count whole years, so 29.5 belongs to the first.
        for (value, own), (_, above) in pairwise(sorted(self.ranges.items(), key=lambda r: r[1])):
            if own.high_claim == _WEAKLY and above.low_claim and above.low - own.high == 1:
                places[(places == NOWHERE) & (own.high < numbers) & (numbers < above.low)] = value
        return places


class ValueMatcher(Matcher):
    """Finds a variable's value by its name or, for a number that names none, by its range."""

    @cached_property
    def ranges(self) -> Ranges:
        return Ranges(self.names)

    def observed(self, variable: str, text: str) -> int | Problem:
        if (value := self.find(text)) is not None:
            return value
        cause = f"{variable} has no value {text[:60]}."
        if (amount := number(text.strip())) is not None and self.ranges.ranges:
            if (value := int(self.ranges.place(np.array([amount]))[0])) >= 0:
                return value
            cause = f"{text[:60]} falls into no single range of {variable}."
        return Problem(cause, suggestion(text, self.names))


@lru_cache(maxsize=1024)
def names_ranges(values: tuple[str, ...]) -> bool:
    """Whether every value is a range, and they stand in rising or falling order."""
    ranges = list(Ranges(values).ranges.values())
    return len(ranges) == len(values) and sorted(ranges) in (ranges, ranges[::-1])


def range_names(cuts: Sequence[float]) -> tuple[str, ...]:
    """The values that these rising cuts part the numbers into. A cut belongs to the one above."""
    words = [f"{cut + 0.0:.15g}" for cut in cuts]
    between = (f"{low} to {high}" for low, high in pairwise(words))
    return (f"below {words[0]}", *between, f"{words[-1]} or more")

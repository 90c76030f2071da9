"""Whether a variable's values run from less to more, as far as their names tell."""

import re
from itertools import pairwise

from engine.names import fold

_STEPS = (
    "no none false absent never zero nil off negative neg non nonsmoker",
    "verylow tiny trace freezing infant",
    "low lo light mild small little few slight weak short slow young cold poor rare rarely early "
    "less lower decreased reduced bad child dry minor down under",
    "cool sometimes some fair adolescent",
    "normal medium med mid middle moderate average avg adult ok usual",
    "warm often",
    "yes true present on positive pos abnormal abn high hi heavy severe large big many strong long "
    "tall fast old hot rich late more higher increased elevated good wet major up over senior",
    "veryhigh huge extreme always excellent critical complete",
)
_RANK = {word: rank for rank, step in enumerate(_STEPS) for word in step.split()}
_NUMBER = re.compile(r"(?<![\w.])-?\d+(?:\.\d+)?|\d+(?:\.\d+)?")
_NUMBERED_LABEL = re.compile(r"(state|s|value|v|x|type|class|option|choice)[ _]?\d+")


def ascending(values: tuple[str, ...]) -> tuple[int, ...] | None:
    """The positions of the values from least to most, or None if their order means nothing.

    That is the listed order or its reverse. Two values always have an order.

    >>> ascending(("no", "light", "heavy")), ascending(("yes", "no")), ascending(("f", "m"))
    ((0, 1, 2), (1, 0), (0, 1))
    >>> ascending(("red", "green", "blue")), ascending(("low", "high", "normal"))
    (None, None)
    """
    listed = tuple(range(len(values)))
    for rank in (_by_word, _by_number):
        ranks = [r for value in values if (r := rank(fold(value))) is not None]
        if 2 * len(ranks) > len(values) and len(set(ranks)) > 1:
            if all(a <= b for a, b in pairwise(ranks)):
                return listed
            if all(a >= b for a, b in pairwise(ranks)):
                return listed[::-1]
    return listed if len(values) == 2 else None


def _by_word(value: str) -> float | None:
    return _RANK.get(re.sub(r"[ _-]", "", value))


def _by_number(value: str) -> float | None:
    found = None if _NUMBERED_LABEL.fullmatch(value) else _NUMBER.search(value)
    return float(found[0]) if found else None

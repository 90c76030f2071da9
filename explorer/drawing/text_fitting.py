"""How wide text is, and how to make a name or a number fit. Units are points."""

import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache

SMALL, NORMAL = 12, 13  # font sizes
_EMS = {  # of Helvetica and Arial
    letter: ems
    for letters, ems in (
        ("'ijl|", 0.23),
        (" !,./:;I[\\]ft", 0.28),
        ('"()-`r{}*', 0.35),
        ("Jcksvxyz^", 0.5),
        ("#$0123456789?L_abdeghnopqu", 0.56),
        ("+<=>~FTZ", 0.6),
        ("&ABEKPSVXY", 0.67),
        ("CDHNRUw", 0.73),
        ("GOQ", 0.78),
        ("%Mm", 0.86),
        ("@W…★", 1.0),
    )
    for letter in letters
}
_BOLD = 1.08
_WORDS = re.compile(r"(?<=[ _,/-])(?=[^ _])|(?<=[a-z])(?=[A-Z])")
_HEAD_SHARES = (0.5, 0.8, 0.2, 1, 0)  # of a shortened name, the part that comes before the gap


@lru_cache(maxsize=8192)
def text_width(text: str, size: float = SMALL, bold: bool = False) -> float:
    ems = sum(
        _EMS.get(letter) or (1 if unicodedata.east_asian_width(letter) in "WF" else 0.68)
        for letter in text
    )
    return ems * size * (_BOLD if bold else 1)


def wrap(text: str, width: float) -> list[str]:
    """Lines that break between words, as `snake_case` and `camelCase` have them too."""
    lines = _filled(text, width)
    if len(lines) == 1:
        return lines
    # As narrow as so many lines can be, which leaves no short word stranded on the last.
    narrower = (_filled(text, width * share) for share in (0.55, 0.65, 0.75, 0.85))
    return next((even for even in narrower if len(even) == len(lines)), lines)


def _filled(text: str, width: float) -> list[str]:
    lines = [""]
    for word in _WORDS.split(text):
        if lines[-1] and text_width(lines[-1] + word.rstrip()) > width:
            lines.append("")
        lines[-1] += word
    return [line.rstrip() for line in lines]


@lru_cache(maxsize=1024)
def shortened(names: tuple[str, ...], width: float) -> Mapping[str, str]:
    """Each name within `width`, or as little wider as keeps them all distinct."""
    while True:
        for share in _HEAD_SHARES:
            short = {name: _with_gap(name, width, share) for name in names}
            if len(set(short.values())) == len(short):
                return short
        width *= 1.25


def _with_gap(name: str, width: float, head_share: float) -> str:
    kept = max(2, int(len(name) * width / max(text_width(name), 1)))
    if kept + 1 >= len(name):
        return name
    head = round(kept * head_share)
    return f"{name[:head]}…{name[len(name) - kept + head :]}"


def decimals_for(numbers: Iterable[float], choices: Sequence[int], otherwise: int) -> int:
    """The fewest of these decimal places that give every number exactly."""
    distinct = set(numbers)
    exact = (d for d in choices if all(abs(round(p, d) - p) < 1e-9 for p in distinct))
    return next(exact, otherwise)


def chance(p: float, decimals: int) -> str:
    """Always as many decimals, but never 0 or 1 for what is neither."""
    # A half goes to the even digit, so that 0.115 and 0.885 still add up to 1.
    text = f"{round(round(p * 10**decimals, 9), 0) / 10**decimals:.{decimals}f}"
    if float(text) == 0 and p > 0:
        return f"<.{'1'.zfill(decimals)}"
    if float(text) == 1 and p < 1 - 1e-12:
        return f">.{'9' * decimals}"
    return text

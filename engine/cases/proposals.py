"""The variable that a column of cases would make, or why it makes none."""

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from math import floor, isfinite, log10

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from engine import limits
from engine.cases.ranges import Ranges, numbers_in, range_names
from engine.cases.sheets import is_missing
from engine.errors import Problem, TsarError
from engine.names import fold, number

MAX_VALUES = 100
_FEW_NUMBERS = 8  # up to this many different ones are values as they stand
_STRAYS = 5  # different words among numbers, which become values of their own
_IDENTIFYING = re.compile(r"(?:^|[\W_])(?:id|no|nr|key|code|serial|index|uuid|#)\.?$|^id[\W_]")
_REMARKING = re.compile(r"\b(?:remark|comment|note|description|message)s?\b")
_DATE = re.compile(r"\d{1,4}[-/.]\d{1,2}[-/.]\d{1,4}\b.*|\d{1,2}:\d\d(?::\d\d)?.{0,6}")


@dataclass(frozen=True, eq=False)
class Proposal:
    name: str
    left_out: str = ""  # why, as in "it is an identifier". With `words` or `cuts` it can be undone
    words: tuple[str, ...] = ()  # the values that are no ranges
    cuts: tuple[float, ...] = ()  # between its ranges
    missing: int = 0  # cells
    word_counts: tuple[int, ...] = field(default=(), repr=False)
    numbers: NDArray[np.float64] = field(default_factory=lambda: np.zeros(0), repr=False)  # sorted

    @property
    def values(self) -> tuple[str, ...]:
        return (*(range_names(self.cuts) if self.cuts else ()), *self.words)

    @property
    def counts(self) -> tuple[int, ...]:
        """The cases of each value."""
        ends = [0, *np.searchsorted(self.numbers, self.cuts), len(self.numbers)]
        return (*(np.diff(ends).tolist() if self.cuts else ()), *self.word_counts)

    def with_cuts(self, cuts: str | Iterable[float]) -> "Proposal":
        """With other ranges. The cuts may be typed, as in "50, 120"."""
        if not self.cuts:
            cause = f"{self.name} is not a column of many numbers, so it has no ranges."
            raise TsarError(Problem(cause, variable=self.name))
        typed = (
            " ".join(map(str, cuts)) if np.iterable(cuts) and not isinstance(cuts, str) else cuts
        )
        parts = re.findall(r"[^\s,;]+", str(typed))
        found = {number(fold(part)) for part in parts}
        usable = sorted(
            {float(f"{cut:.15g}") for cut in found if cut is not None and isfinite(cut)}
        )
        if None in found or not 0 < len(usable) < MAX_VALUES:
            cause = f"The ranges of {self.name} cannot be cut at '{' '.join(parts)[:60]}'."
            remedy = f"Give from 1 to {MAX_VALUES - 1} numbers, such as 2.5, 10."
            raise TsarError(Problem(cause, remedy, variable=self.name))
        return replace(self, cuts=tuple(usable))


def propose(name: str, cells: "pd.Series[str]") -> Proposal:
    texts, codes = cells.cat.categories, cells.cat.codes.to_numpy()
    counts, numbers = np.bincount(codes, minlength=len(texts)), numbers_in(texts)
    is_number = ~np.isnan(numbers) & (counts > 0)
    worded: list[int] = np.flatnonzero(~is_number & (counts > 0)).tolist()
    if len(worded) > 10 * MAX_VALUES:
        return Proposal(name, _many_words(list(texts[worded[:100]]), len(worded), len(cells)))
    # "none" is a value beside mild and severe, and a missing cell beside numbers.
    has_words = not is_number.any()
    worded = [
        c for c in worded if not is_missing(texts[c]) or (has_words and fold(texts[c]) == "none")
    ]
    filled = int(counts[is_number].sum() + counts[worded].sum())
    if len(np.unique(numbers[is_number])) > _FEW_NUMBERS and counts[worded].sum() < filled / 2:
        in_order = numbers[codes][is_number[codes]]
        words = _merged(texts[worded], counts[worded])
        if len(words) > _STRAYS:
            return Proposal(name, "it mixes numbers with many different words")
        ordered = np.sort(in_order)
        why = "it is an identifier" if _is_identifier(name, in_order, ordered) else ""
        counted = tuple(words.values())
        return Proposal(
            name, why, tuple(words), _cuts(ordered), len(cells) - filled, counted, ordered
        )
    shown = [*np.flatnonzero(is_number), *worded]
    words = _merged(texts[shown], counts[shown])
    if len(words) > MAX_VALUES or any(len(word) > limits.MAX_NAME_LENGTH for word in words):
        return Proposal(name, _many_words(list(words), len(words), filled))
    why = _unfit(name, list(words), filled, len(cells))
    return Proposal(name, why, tuple(words), (), len(cells) - filled, tuple(words.values()))


def _merged(texts: Iterable[str], counts: Iterable[int]) -> dict[str, int]:
    """Spellings that mean the same take the commonest. Numbers and ranges stand in their order."""
    spellings: dict[str | float, Counter[str]] = {}
    for text, count in zip(texts, counts, strict=True):
        plain = " ".join(text.split())
        value = number(
            fold(plain).replace(",", ".") if re.fullmatch(r"-?\d+,\d\d?", plain) else fold(plain)
        )
        spellings.setdefault(fold(plain) if value is None else value, Counter())[plain] += int(
            count
        )
    words = [own.most_common(1)[0][0] for own in spellings.values()]
    ranges = Ranges(words).ranges
    ranks = [
        (0, key, "")
        if isinstance(key, float)
        else (0, ranges[i].low, key)
        if i in ranges
        else (1, 0, key)
        for i, key in enumerate(spellings)
    ]
    totals = (own.total() for own in spellings.values())
    return {word: total for _, word, total in sorted(zip(ranks, words, totals, strict=True))}


def _unfit(name: str, words: list[str], filled: int, rows: int) -> str:
    if not words:
        return "it is empty"
    is_sparse, spaces = filled < rows / 2, np.mean([word.count(" ") for word in words])
    is_remark = bool(_REMARKING.search(fold(name).replace("_", " ")))
    if (is_sparse and (is_remark or spaces >= 2)) or (is_remark and spaces >= 1):
        return "it is free text"
    if len(words) == 1:
        return "it has only one value"
    if (len(words) > _FEW_NUMBERS and len(words) > filled / 2) or len(words) == filled > 4:
        return _many_words(words, len(words), filled)
    return _many_words(words, len(words), filled) if words[12:] and _are_dates(words) else ""


def _are_dates(words: list[str]) -> bool:
    return np.mean([bool(_DATE.fullmatch(word.strip())) for word in words]).item() > 0.5


def _many_words(examples: list[str], distinct: int, filled: int) -> str:
    if _are_dates(examples):
        return "it holds dates or times"
    if np.mean([word.strip().count(" ") for word in examples]) > 1.5:
        return "it is free text"
    return (
        "it is an identifier" if distinct > filled / 2 else f"it has {distinct:,} different values"
    )


def _is_identifier(name: str, numbers: NDArray[np.float64], ordered: NDArray[np.float64]) -> bool:
    if (numbers % 1).any():
        return False
    if _IDENTIFYING.search(fold(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name))):
        return True
    steps = np.diff(ordered)
    is_counted = (numbers == ordered).all() or np.median(steps) == 1
    return bool(steps.all() and (is_counted or fold(name).endswith("number")))


def _cuts(ordered: NDArray[np.float64]) -> tuple[float, ...]:
    """Round numbers that part the cases about evenly, into more ranges the more cases there are."""
    count = len(ordered)
    ranges = 2 + sum(count >= least for least in (40, 200, 2000))
    cuts: list[float] = []
    start = 0
    for left in range(ranges, 1, -1):  # a number that many cases share takes a range to itself
        wanted = ordered[start + (count - start) // left]
        end = int(np.searchsorted(ordered, wanted, "right" if wanted == ordered[start] else "left"))
        if end == count:
            break
        cuts.append(_rounded(ordered, end, (min(end - start, count - end) - 1) // 5))
        start = int(np.searchsorted(ordered, cuts[-1]))
    return tuple(cuts)


def _rounded(ordered: NDArray[np.float64], end: int, slack: int) -> float:
    """The roundest number that has about `end` cases below it."""
    low, high, exact = (float(ordered[at]) for at in (end - slack - 1, end + slack, end))
    top = floor(log10(max(abs(low), abs(high)))) + 1
    for step in (size * 10.0**power for power in range(top, top - 14, -1) for size in (1, 0.5)):
        cut = float(f"{round(exact / step) * step:.15g}") if step else exact
        if low < cut <= high:
            return cut
    return exact

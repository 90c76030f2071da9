"""The variable that a column of cases would make, or why it makes none."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from math import floor, isfinite, log10

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from engine import limits
from engine.cases.numbers import GROUPED_BY_COMMAS, numbers_in
from engine.cases.sheets import tidied
from engine.cases.spellings import Assumed, among, capitals_matter, may_mark_missing, missing_marks
from engine.errors import Problem, TsarError
from engine.evidence.ranges import Ranges, range_names
from engine.names import fold, number

MAX_VALUES = 100
EMPTY, CONSTANT = "it is empty", "it has only one value"  # reasons to leave a column out
_FEW_NUMBERS = 8  # up to this many different ones are values as they stand
_STRAYS = 5  # different words among numbers, which become values of their own
_IDENTIFYING = re.compile(r"(?:^|[\W_])(?:id|no|nr|key|code|serial|index|uuid|#)\.?$|^id[\W_]")
_REMARKING = re.compile(r"\b(?:remark|comment|note|description|message)s?\b")
_THOUSANDS = re.compile(rf"{GROUPED_BY_COMMAS}(?:\.\d+)?")
_SENTINELS = (-9999, -999, -99, -9, -1, 99, 999, 9999)  # which surveys write for "no answer"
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
    assumed: Assumed = field(default_factory=Assumed, repr=False)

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
        parts = _typed_numbers(str(typed), *self.numbers[[0, -1]])
        found = {number(fold(part)) for part in parts}
        usable = sorted(
            {float(f"{cut:.15g}") for cut in found if cut is not None and isfinite(cut)}
        )
        if None in found or not 0 < len(usable) < MAX_VALUES:
            cause = f"The ranges of {self.name} cannot be cut at '{' '.join(parts)[:60]}'."
            remedy = f"Give from 1 to {MAX_VALUES - 1} numbers, such as 2.5, 10."
            raise TsarError(Problem(cause, remedy, variable=self.name))
        return replace(self, cuts=tuple(usable))


def _typed_numbers(text: str, low: float, high: float) -> list[str]:
    """A comma parts the cuts in "18,65", marks thousands in "20,000" and decimals in "2,5; 7"."""
    pieces, parts = [piece.strip(",") for piece in re.findall(r"[^\s;]+", text)], []
    for piece in filter(None, pieces):
        whole = piece.replace(",", "")
        if _THOUSANDS.fullmatch(piece) and (len(pieces) > 1 or low <= float(whole) <= high):
            parts.append(whole)
        elif ";" in text and piece.count(",") == 1 and "." not in piece:
            parts.append(piece.replace(",", "."))
        else:  # no cut is written as 000, so that belongs to the number before it
            parts += filter(None, re.sub(r",(?=0\d\d(?!\d))", "", piece).split(","))
    return parts


def propose(
    name: str,
    cells: "pd.Series[str]",
    missing: Sequence[str] | None = None,
    merge: bool | None = None,
    is_tallied: bool = False,
) -> Proposal:
    """`missing` and `merge` are as in `Choices`. In a table of counts each value may stand once."""
    texts, codes = cells.cat.categories, cells.cat.codes.to_numpy()
    counts, numbers = np.bincount(codes, minlength=len(texts)), numbers_in(texts)
    is_number = ~np.isnan(numbers) & (counts > 0)
    worded = np.flatnonzero(~is_number & (counts > 0))
    if len(worded) > 10 * MAX_VALUES:
        return Proposal(name, _many_words(list(texts[worded[:100]]), len(worded), len(cells)))
    if missing is None:
        marks = missing_marks(list(texts[worded]), bool(is_number.any()))
    else:
        codes_given = np.isin(numbers, numbers_in(missing))
        marks = among(texts[worded], missing) | set(texts[codes_given])
    is_mark = texts.isin(marks) & (counts > 0)
    is_number, worded = is_number & ~is_mark, worded[~is_mark[worded]]
    filled = int(counts[~is_mark].sum())
    has_ranges = len(np.unique(numbers[is_number])) > _FEW_NUMBERS
    has_ranges &= bool(counts[worded].sum() < filled / 2)
    shown = worded if has_ranges else np.array([*np.flatnonzero(is_number), *worded], int)
    words, assumed = _merged(texts[shown], counts[shown], merge)
    for text, count in zip(texts[is_mark], counts[is_mark].tolist(), strict=True):
        if mark := text.strip():
            assumed.missing[mark] = assumed.missing.get(mark, 0) + count
    if missing is None:
        assumed.kept.update({word: count for word, count in words.items() if _is_doubtful(word)})
    proposal = Proposal(
        name, "", tuple(words), (), len(cells) - filled, tuple(words.values()), assumed=assumed
    )
    if has_ranges:
        if len(words) > _STRAYS:
            return Proposal(name, "it mixes numbers with many different words")
        in_order = numbers[codes][is_number[codes]]
        ordered = np.sort(in_order)
        assumed.kept.update(_sentinels(ordered) if missing is None else {})
        is_identifier = not is_tallied and _is_identifier(name, in_order, ordered)
        why = "it is an identifier" if is_identifier else ""
        return replace(proposal, left_out=why, cuts=_cuts(ordered), numbers=ordered)
    if len(words) > MAX_VALUES or any(len(word) > limits.MAX_NAME_LENGTH for word in words):
        return Proposal(name, _many_words(list(words), len(words), filled))
    is_fit = is_tallied and len(words) > 1
    return replace(
        proposal, left_out="" if is_fit else _unfit(name, list(words), filled, len(cells))
    )


def _is_doubtful(word: str) -> bool:
    """Whether a value may mean missing. "none", beside mild and severe, plainly does not."""
    return (may_mark_missing(word) and word != "none") or number(word) in _SENTINELS[:3]


def _sentinels(ordered: NDArray[np.float64]) -> dict[str, int]:
    """Numbers such as -999 that lie far from all the others."""
    rest = ordered[~np.isin(ordered, _SENTINELS)]
    low, high = rest[0] - np.ptp(rest) / 2, rest[-1] + np.ptp(rest) / 2
    far = (code for code in _SENTINELS if not low <= code <= high)
    return {str(code): count for code in far if (count := int((ordered == code).sum()))}


def _merged(
    texts: Iterable[str], counts: Iterable[int], merge: bool | None
) -> tuple[dict[str, int], Assumed]:
    """Spellings that mean the same take the commonest. Numbers and ranges stand in their order."""
    spellings: dict[str | float, Counter[str]] = {}
    for text, count in zip(texts, counts, strict=True):
        plain = tidied(text)
        value = number(
            fold(plain).replace(",", ".") if re.fullmatch(r"-?\d+,\d\d?", plain) else fold(plain)
        )
        key = fold(plain) if value is None else value
        spellings.setdefault(key, Counter())[plain] += int(count)
    assumed, ranked = Assumed(), []
    folded = [key for key in spellings if isinstance(key, str)]
    ranges = Ranges([own.most_common(1)[0][0] for own in spellings.values()]).ranges
    for place, (key, own) in enumerate(spellings.items()):
        if isinstance(key, float):
            rank = (0, key, "")
        else:
            rank = (0, ranges[place].low, key) if place in ranges else (1, 0, key)
        is_code = merge is None and isinstance(key, str) and capitals_matter(key, folded)
        if merge is False or is_code:
            ranked += [(rank, word, count) for word, count in own.items()]
            assumed.apart.extend(sorted(own) if is_code and len(own) > 1 else ())
        else:
            (word, _), *others = own.most_common()
            ranked.append((rank, word, own.total()))
            assumed.merged.update({(other, word): count for other, count in others})
    return {word: total for _, word, total in sorted(ranked)}, assumed


def _unfit(name: str, words: list[str], filled: int, rows: int) -> str:
    if not words:
        return EMPTY
    is_sparse, spaces = filled < rows / 2, np.mean([word.count(" ") for word in words])
    is_remark = bool(_REMARKING.search(fold(name).replace("_", " ")))
    if (is_sparse and (is_remark or spaces >= 2)) or (is_remark and spaces >= 1):
        return "it is free text"
    if len(words) == 1:
        return CONSTANT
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

"""The statistics of counts at a leaf.

A p-value decides whether to raise an alarm. That of a count is exact, from a binomial or a
hypergeometric tail, because chi-square approximations fail where a value is expected in less than
a few cases, as many in a CPT are. `surprise` only chooses among explanations of one alarm.
"""

from collections.abc import Sequence
from math import log

import numpy as np
from scipy.special import bdtr, bdtrc, chdtrc, gammaln, xlogy

from engine.inspection.fit.leaf_counts import Counts
from engine.trees import Leaf

# What a zero counts as when explanations are compared, so that one stray case does not outweigh
# any number of others.
NEARLY_ZERO = 1e-9
AS_GOOD = 3  # nats within which two explanations cannot be told apart
_DIGITS = 3
_TAIL = 200_000  # terms: many standard deviations, even of the largest weighted table
_EVEN = 0.002  # so that thirds which were rounded still count


def log_likelihood(counts: Counts, leaf: Sequence[float]) -> float:
    return float(counts @ np.log(np.maximum(leaf, NEARLY_ZERO)))


def best_gain(counts: Counts, leaf: Leaf) -> float:
    """How much likelier the counts are under their own shares: half the G statistic."""
    return float(xlogy(counts, counts / max(1, counts.sum())).sum()) - log_likelihood(counts, leaf)


def surprise(gain: float, numbers_fitted: int) -> float:
    """A gain, less what fitting so many numbers gives by luck: Chernoff's bound on -log p."""
    half = max(1, numbers_fitted) / 2
    return gain - half * (1 + log(gain / half)) if gain > half else 0.0


def log_ratio_p(gain: float, numbers_fitted: int) -> float:
    """The log of a likelihood ratio's p-value, by Wilks's theorem: for want of counts to test."""
    p_value = float(chdtrc(numbers_fitted, 2 * max(0, gain)))
    return log(p_value) if p_value else -surprise(gain, numbers_fitted)


def is_even(leaf: Leaf) -> bool:
    """Whether it gives every value the same probability, as a leaf does before it is filled in."""
    return max(leaf) - min(leaf) < _EVEN


def misfit_p(counts: Counts, leaf: Leaf) -> float:
    """The two-sided binomial test of the oddest value, times the number of such tests."""
    chances, total = np.array(leaf), int(counts.sum())
    if counts[chances == 0].any():
        return 0.0
    uncertain = (chances > 0) & (chances < 1)
    if not total or not uncertain.any():
        return 1.0
    seen, chances = counts[uncertain], chances[uncertain]
    tails = np.minimum(bdtr(seen, total, chances), bdtrc(seen - 1, total, chances))
    return min(1.0, 2 * float(tails.min()) * _tests(len(seen)))


def dependence_p(table: Counts) -> float:
    """Fisher's exact test of the oddest cell against the rest, times the number of such tests.

    Values often stand in a natural order, as ranges do, so the first few rows count as one too.
    """
    table = table[table.any(axis=1)][:, table.any(axis=0)]
    if min(table.shape) < 2:
        return 1.0
    total = int(table.sum())
    columns = table.sum(axis=0, keepdims=True)
    table = np.vstack([table, table.cumsum(axis=0)[1:-2]])
    rows = table.sum(axis=1, keepdims=True)
    oddest = _log_chance(table, rows, columns, total).argmin()
    row, column = np.unravel_index(oddest, table.shape)
    seen, across, down = int(table[row, column]), int(rows[row, 0]), int(columns[0, column])
    if seen * total > across * down:
        tail = np.arange(seen, min(across, down, seen + _TAIL) + 1)
    else:
        tail = np.arange(max(0, across + down - total, seen - _TAIL), seen + 1)
    chance = float(np.exp(_log_chance(tail, across, down, total)).sum())
    return min(1.0, 2 * chance * _tests(table.shape[0]) * _tests(table.shape[1]))


def together(one: float, other: float) -> float:
    """Fisher's combination of two independent p-values."""
    product = one * other
    return product * (1 - log(product)) if product else 0.0


def fitted(counts: Counts, leaf: Leaf) -> Leaf:
    """The cases' shares, with the old leaf as one more case, so that no new zero appears."""
    if not counts.any():
        return leaf
    return rounded(((counts + np.array(leaf)) / (counts.sum() + 1)).tolist())


def rounded(shares: Sequence[float]) -> Leaf:
    """Short numbers that still sum to 1."""
    numbers = [float(f"{share:.{_DIGITS}g}") for share in shares]
    largest = numbers.index(max(numbers))
    numbers[largest] = round(1 - sum(numbers) + numbers[largest], 12)
    return Leaf(numbers)


def _tests(values: int) -> int:
    """With two values, the test of one is the test of the other."""
    return values if values > 2 else 1


def _log_chance(seen: Counts, across: Counts | int, down: Counts | int, total: int) -> Counts:
    """Hypergeometric: of a cell's count, given the totals of its row and its column."""

    def log_choose(n: Counts | int, k: Counts | int) -> Counts:
        return np.asarray(gammaln(n + 1) - gammaln(k + 1) - gammaln(n - k + 1))

    ways = log_choose(across, seen) + log_choose(total - across, down - seen)
    return ways - log_choose(total, down)

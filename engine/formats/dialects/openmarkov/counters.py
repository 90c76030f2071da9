"""Numeric variables that only count, such as an age, read as discrete ones.

A counter starts at a constant, and grows by the cycle's length in each slice. A tree may reset it,
and one may be the sum of others. It gets a value for each number that it can reach. No tree tells
the numbers past its last threshold apart, so they share one value, as in "over 65".
"""

from bisect import bisect_left
from collections.abc import Iterator, Mapping, Sequence
from itertools import product
from math import inf, isfinite, prod
from typing import NamedTuple

from engine.errors import LimitError, Problem
from engine.formats.dialects.openmarkov.elements import (
    bounds_of,
    branches_in,
    first_findings,
    name_of,
    names_in,
    tested_by,
    type_of,
)
from engine.formats.slices.pairing import Place
from engine.formats.xml_tree import Element
from engine.names import number
from engine.policies import certain
from engine.trees import Tree, joined_split

MAX_VALUES = 1500  # a counter's tree has the square of this many cells
_MAX_SUMS = 100_000
_DIGITS = 9  # so that ten steps of 0.1 make 1


class Sum(NamedTuple):
    """What a potential says that a counter is: a constant, plus the other counters in `parts`."""

    constant: float
    parts: tuple[str, ...] = ()


class Counter(NamedTuple):
    amounts: tuple[float, ...]  # rising. An infinite one stands for all that are past `last`
    last: float

    @property
    def values(self) -> list[str]:
        return [f"{a:.12g}" if isfinite(a) else f"over {self.last:.12g}" for a in self.amounts]

    def place_of(self, amount: float) -> int:
        return min(bisect_left(self.amounts, _capped(amount, self.last)), len(self.amounts) - 1)


class Counters:
    def __init__(self, root: Element, net: Element, places: Mapping[str, Place]) -> None:
        lengths = (number(unit.get("value")) for unit in net.all("timeunit"))
        self._step, self._places = next(filter(None, lengths), 1.0), places
        self._findings = {
            finding.get("variable"): amount
            for finding in first_findings(root)
            if (amount := number(finding.get("numericvalue"))) is not None
        }
        numeric = [
            name_of(variable)
            for variable in net.within("variables", "variable")
            if variable.get("type") == "numeric" and variable.get("role") == "chance"
        ]
        potentials = net.within("potentials", "potential")
        rules = self._rules(numeric, potentials)
        lasts = _lasts(rules, self._highest_thresholds(potentials))
        found = _reachable({name: rules[name] for name in lasts}, lasts)
        self.by_name = {
            name: found[base] for name in numeric if (base := self._base(name)) in found
        }

    def tree(self, name: str, potential: Element) -> Tree:
        """For a counter's potential that is no Tree/ADD."""
        own, rule = self.by_name[name], self._sum(name, potential)
        assert rule

        def added(amount: float, parts: Sequence[str]) -> Tree:
            if not parts:
                return certain(own.place_of(amount), len(own.amounts))
            amounts = self.by_name[parts[0]].amounts
            return joined_split(parts[0], (added(amount + each, parts[1:]) for each in amounts))

        return added(*rule)

    def _base(self, name: str) -> str:
        return self._places[name].variable if name in self._places else name

    def _sum(self, name: str, potential: Element) -> Sum | None:
        kind, others = type_of(potential), tuple(n for n in names_in(potential) if n != name)
        if kind == "Delta" and (amount := number(potential.text_of("numericvalue"))) is not None:
            return Sum(amount) if isfinite(amount) else None
        if kind == "Uniform" and name in self._findings:  # the start is given as evidence
            return Sum(self._findings[name]) if isfinite(self._findings[name]) else None
        if kind == "CycleLengthShift" and len(others) == 1 and 0 < self._step < inf:
            return Sum(self._step, others)
        return Sum(0, others) if kind == "Sum" and others else None

    def _rules(self, numeric: list[str], potentials: list[Element]) -> dict[str, list[Sum]]:
        """By variable, for those whose every potential is a `Sum`, or a tree of them."""
        owned = {name: each for each in potentials for name in names_in(each)[:1]}
        rules: dict[str, list[Sum]] = {self._base(name): [] for name in numeric}
        failed = {self._base(name) for name in numeric if name not in owned}
        for name in (name for name in numeric if name in owned):
            for potential in _within(owned[name]):
                if potential is owned[name] and type_of(potential) == "SameAsPrevious":
                    continue
                if (rule := self._sum(name, potential)) and set(rule.parts).issubset(numeric):
                    parts = tuple(map(self._base, rule.parts))
                    rules[self._base(name)].append(rule._replace(parts=parts))
                elif type_of(potential) != "Tree/ADD":
                    failed.add(self._base(name))
        while failed:
            rules = {name: sums for name, sums in rules.items() if name not in failed}
            failed = {n for n in rules if any(p not in rules for s in rules[n] for p in s.parts)}
        return rules

    def _highest_thresholds(self, potentials: list[Element]) -> dict[str, float]:
        highest: dict[str, float] = {}
        for potential in (each for top in potentials for each in _within(top)):
            name = self._base(tested_by(potential))
            for branch in potential.within("branches", "branch"):
                bounds = (bound for bound, _ in bounds_of(branch) if isfinite(bound))
                highest[name] = max((highest.get(name, -inf), *bounds))
        return highest


def nearest_branch(
    amount: float, intervals: Sequence[Sequence[tuple[float, bool]]]
) -> tuple[int, bool]:
    """The interval that holds a number or else is nearest to it, and whether it holds it."""
    for index, (low, high) in enumerate(intervals):
        if low <= (amount, False) < high or amount == high[0] == inf:
            return index, True
    if amount == inf:
        return max(range(len(intervals)), key=lambda index: intervals[index][1]), False
    gaps = [max(low - amount, amount - high) for (low, _), (high, _) in intervals]
    return gaps.index(min(gaps)), False


def _within(potential: Element) -> Iterator[Element]:
    yield potential
    for branch in branches_in(potential):
        yield from branch.all("potential")


def _capped(amount: float, last: float) -> float:
    return rounded if (rounded := round(amount, _DIGITS)) <= last else inf


def _lasts(rules: Mapping[str, list[Sum]], thresholds: Mapping[str, float]) -> dict[str, float]:
    """For each counter, the number past which all are alike. One that never starts has none."""
    lows = dict.fromkeys(rules, inf)
    for _ in rules:
        for name, sums in rules.items():
            lows[name] = min(
                (lows[name], *(s.constant + sum(map(lows.__getitem__, s.parts)) for s in sums))
            )
    if inf in lows.values():
        return {}
    lasts = {
        name: max(
            lows[name], thresholds.get(name, -inf), *(s.constant for s in sums if not s.parts)
        )
        for name, sums in rules.items()
    }
    for _ in rules:  # a part must count on until the sum has passed its own last number
        for name, sums in rules.items():
            for constant, parts in sums:
                room = lasts[name] - constant - sum(lows[part] for part in parts)
                lasts |= {part: max(lasts[part], lows[part] + room) for part in parts}
    return {name: round(last, _DIGITS) for name, last in lasts.items()}


def _reachable(rules: Mapping[str, list[Sum]], lasts: Mapping[str, float]) -> dict[str, Counter]:
    found: dict[str, set[float]] = {name: set() for name in rules}
    fresh = {
        name: {_capped(rule.constant, lasts[name]) for rule in sums if not rule.parts}
        for name, sums in rules.items()
    }
    while any(fresh.values()):
        for name, amounts in fresh.items():
            found[name] |= amounts
        for name, sums in rules.items():
            sizes = (prod(len(found[part]) for part in rule.parts) for rule in sums)
            if len(found[name]) > MAX_VALUES or max(sizes) > _MAX_SUMS:
                cause = f"{name} counts through more than the limit of {MAX_VALUES:,} values."
                remedy = "In OpenMarkov, use a longer cycle, or lower its last threshold."
                raise LimitError(Problem(cause, remedy))
        fresh = {
            name: {
                _capped(constant + sum(amounts), lasts[name])
                for constant, parts in sums
                for grown in range(len(parts))
                for amounts in product(
                    *((fresh if at == grown else found)[part] for at, part in enumerate(parts))
                )
            }
            - found[name]
            for name, sums in rules.items()
        }
    return {name: Counter(tuple(sorted(amounts)), lasts[name]) for name, amounts in found.items()}

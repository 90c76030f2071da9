"""What a network's author expects of it: a range, an impossibility, a comparison or a trend.

>>> print(Expectation("CHD", ("yes",), (Given("Age", ("old",)),), at_least=0.25))
P(CHD = yes | Age = old) is at least 0.25

An expectation holds names, and is kept when they leave the network. `fault` then says so.
`engine.inspection.expectations` checks them.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import KW_ONLY, dataclass, replace
from typing import Literal, NamedTuple, TypeAlias

from engine import limits, words
from engine.errors import Problem, TsarError
from engine.names import PRIME

Variables: TypeAlias = Mapping[str, tuple[str, ...]]


class Given(NamedTuple):
    """One piece of evidence: the variable has one of these values."""

    variable: str  # with a prime, in the slice before the expectation's
    values: tuple[str, ...]
    slice: int | None = None  # by default the expectation's own

    def __str__(self) -> str:
        where = "" if self.slice is None else f" at slice {self.slice}"
        if len(self.values) == 1:
            return f"{self.variable} = {self.values[0]}{where}"
        return f"{self.variable} ∈ {{{', '.join(self.values)}}}{where}"


@dataclass(frozen=True)
class Expectation:
    """A claim about P(`variable` has one of `values` | `given`), named as in format 4."""

    variable: str
    values: tuple[str, ...]
    given: tuple[Given, ...] = ()
    _: KW_ONLY
    at_least: float | None = None
    at_most: float | None = None
    above: tuple[Given, ...] | None = None  # the other evidence
    below: tuple[Given, ...] | None = None
    rises_with: str | None = None
    falls_with: str | None = None
    slice: int | None = None
    note: str = ""

    def __post_init__(self) -> None:
        if problem := next(self._problems(), None):
            raise TsarError(problem)

    @property
    def kind(self) -> Literal["range", "comparison", "trend"]:
        return "trend" if self.along else "range" if self.other is None else "comparison"

    @property
    def other(self) -> tuple[Given, ...] | None:
        """The evidence on the other side of a comparison."""
        return self.below if self.above is None else self.above

    @property
    def along(self) -> str | None:
        """The variable whose values a trend follows."""
        return self.rises_with or self.falls_with

    def slice_in(self, dynamic: bool) -> int:
        return int(dynamic) if self.slice is None else self.slice

    def probability_in_words(self, given: Iterable[Given] | None = None) -> str:
        """Such as "P(Wet = yes | Rain = no)", under its own evidence or under `given`."""
        evidence = words.capped(map(str, self.given if given is None else given), 5)
        event = Given(self.variable, self.values, self.slice)
        return f"P({event}{' | ' if evidence else ''}{', '.join(evidence)})"

    def __str__(self) -> str:
        return f"{self.probability_in_words()} {self._claim()}"

    def _claim(self) -> str:
        if self.along:
            return f"{'rises' if self.rises_with else 'falls'} with {self.along}"
        if self.other is not None:
            side = "below" if self.above is None else "above"
            return f"is {side} {self.probability_in_words(self.other)}"
        least, most = (words.figure(p or 0, 6) for p in (self.at_least, self.at_most))
        if self.at_most is None:
            return f"is at least {least}"
        if least == most:
            return f"is {most}"
        return f"is from {least} to {most}" if self.at_least else f"is at most {most}"

    def _problems(self) -> Iterator[Problem]:
        bounds = [p for p in (self.at_least, self.at_most) if p is not None]
        others = (self.above, self.below, self.rises_with or None, self.falls_with or None)
        claims = bool(bounds) + sum(claim is not None for claim in others)
        if not claims:
            remedy = "Add at_least, at_most, above, below, rises_with or falls_with."
            yield Problem("The expectation claims nothing.", remedy)
        if claims > 1:
            cause = "An expectation is one range, one comparison or one trend, and this is several."
            yield Problem(cause, "State each by itself.")
        for bound in bounds:
            if not 0 <= bound <= 1:
                yield Problem(f"A probability cannot be {bound:g}.", "Give a number from 0 to 1.")
        if bounds != sorted(bounds):
            cause = f"Nothing is at least {bounds[0]:g} and at most {bounds[1]:g}."
            yield Problem(cause, "Exchange the two numbers.")
        if self.other is not None and set(self.other) == set(self.given):
            cause = "Both sides of the comparison have the same evidence."
            yield Problem(cause, "Change one of them.")
        if self.along == self.variable:
            cause = f"A trend of {self.variable} must follow another variable."
            yield Problem(cause, "Name one.")
        for each in self._parts():
            if not each.values:
                yield Problem(f"The expectation names no value of {each.variable}.", "Name one.")
            if not 0 <= (each.slice or 0) < limits.MAX_SLICES:
                remedy = f"Give a number from 0 to {limits.MAX_SLICES - 1:,}."
                yield Problem(f"There is no slice {each.slice}.", remedy)
        if any(
            g.variable == self.along and g.slice is None and not g.values[1:] for g in self.given
        ):
            cause = f"The trend follows {self.along}, which the evidence holds at one value."
            yield Problem(cause, "Take it out of the evidence.")

    def _parts(self) -> tuple[Given, ...]:
        return (Given(self.variable, self.values, self.slice), *self.given, *(self.other or ()))

    def fault(self, variables: Variables, dynamic: bool) -> str:
        """Why it means nothing in a network with these variables, or "" if it makes sense."""
        t = self.slice_in(dynamic)
        trend = [Given(self.along, ())] if self.along else []
        if self.variable not in variables:
            return f"The network has no variable {self.variable}."
        for name, values, at in (*self._parts(), *trend):
            base = name if name in variables else name.removesuffix(PRIME)
            if base not in variables:
                return f"The network has no variable {base}."
            if gone := [value for value in values if value not in variables[base]]:
                return f"{base} has no value {gone[0]}."
            if not dynamic and (at or base != name):
                return f"The network is static, so it has no {f'slice {at}' if at else name}."
            if base != name and not (t if at is None else at):
                return f"{name} means the previous slice, and slice 0 has none."
        return ""

    def rewritten(self, change: Callable[[Given], Given]) -> "Expectation":
        """With `change` made to the event, to each piece of evidence and to a trend's variable."""

        def evidence(given: tuple[Given, ...] | None) -> tuple[Given, ...] | None:
            return None if given is None else tuple(map(change, given))

        def trend(name: str | None) -> str | None:
            return name and change(Given(name, ())).variable

        variable, values, t = change(Given(self.variable, self.values, self.slice))
        try:
            return replace(
                self,
                variable=variable,
                values=values,
                slice=t,
                given=evidence(self.given) or (),
                above=evidence(self.above),
                below=evidence(self.below),
                rises_with=trend(self.rises_with),
                falls_with=trend(self.falls_with),
            )
        except TsarError:  # the new name is one that it held already, for something now gone
            return self

    def renamed(self, names: Mapping[str, str]) -> "Expectation":
        return self.rewritten(lambda g: g._replace(variable=names.get(g.variable, g.variable)))

    def with_value_renamed(self, variable: str, old: str, new: str) -> "Expectation":
        def change(given: Given) -> Given:
            if given.variable not in (variable, variable + PRIME):
                return given
            return given._replace(values=tuple(new if v == old else v for v in given.values))

        return self.rewritten(change)

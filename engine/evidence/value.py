"""The evidence: for each slice, what was observed, what is soft and what was decided."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from engine.network import Network


@dataclass(frozen=True)
class Seen:
    """What is known of one slice. A variable stands in at most one of the three."""

    hard: dict[str, int] = field(default_factory=dict)  # the value that was observed
    soft: dict[str, tuple[float, ...]] = field(default_factory=dict)  # a likelihood per value
    decided: dict[str, int] = field(default_factory=dict)  # set, so it weights nothing


class Observation(NamedTuple):
    t: int
    variable: str


@dataclass(frozen=True)
class Evidence:
    """Slices stand in order of time, and variables as they are declared."""

    network: Network = field(repr=False)
    by_slice: Mapping[int, Seen]
    slices: int  # the horizon
    notes: tuple[str, ...] = ()  # what was left out or moved, and why

    def at(self, t: int) -> Seen:
        return self.by_slice.get(t) or Seen()

    @property
    def observed(self) -> tuple[str, ...]:
        """The variables with hard evidence in some slice."""
        return self._declared(seen.hard for seen in self.by_slice.values())

    @property
    def softly_observed(self) -> tuple[str, ...]:
        return self._declared(seen.soft for seen in self.by_slice.values())

    @property
    def decided(self) -> tuple[str, ...]:
        return self._declared(seen.decided for seen in self.by_slice.values())

    def observations(self) -> list[Observation]:
        """All that weights a trial, hard or soft."""
        slices = self.by_slice.items()
        return [Observation(t, name) for t, seen in slices for name in (*seen.hard, *seen.soft)]

    def only(self, observations: Iterable[Observation]) -> "Evidence":
        """With just these observations, and ending at the last of them. Decisions stay set."""
        kept = set(observations)
        slices = max((t for t, _ in kept), default=0) + 1
        by_slice = {
            t: Seen(
                {name: value for name, value in seen.hard.items() if (t, name) in kept},
                {name: value for name, value in seen.soft.items() if (t, name) in kept},
                seen.decided,
            )
            for t, seen in self.by_slice.items()
            if t < slices
        }
        return Evidence(self.network, by_slice, slices)

    def first(self, slices: int) -> "Evidence":
        """Of the first so many slices, or of all if there are fewer."""
        early = {t: seen for t, seen in self.by_slice.items() if t < slices}
        return Evidence(self.network, early, min(slices, self.slices))

    def draws(self) -> dict[str, int]:
        """In how many slices each variable is neither observed nor set, and so could be drawn."""
        slices = self.by_slice.values()
        given = Counter(name for seen in slices for name in (*seen.hard, *seen.decided))
        return {name: self.slices - given[name] for name in self.network.variables}

    def describe(self, t: int, variable: str) -> str:
        """In words, such as "Rain = yes at slice 3"."""
        seen = self.at(t)
        where = f" at slice {t}" if self.network.dynamic else ""
        if variable in seen.soft:
            return f"the soft evidence on {variable}{where}"
        value = (seen.hard | seen.decided)[variable]
        return f"{variable} = {self.network.variables[variable][value]}{where}"

    def _declared(self, groups: Iterable[Iterable[str]]) -> tuple[str, ...]:
        found = {name for group in groups for name in group}
        return tuple(name for name in self.network.variables if name in found)

"""What a network declares, before anything has checked it."""

from collections.abc import Iterable, Mapping
from dataclasses import KW_ONLY, dataclass, field
from functools import cached_property
from typing import NamedTuple, TypeAlias

from engine.expectations import Expectation
from engine.names import PRIME
from engine.trees import Context, Tree

Arcs: TypeAlias = Mapping[str, tuple[str, ...]]  # the parents, by child
Finding: TypeAlias = str | tuple[float, ...]  # the value that was seen, or a likelihood per value


class Original(NamedTuple):
    """The file that a network was read from, so that saving can keep what only the file holds."""

    format: str
    text: str = ""  # kept for the formats whose files are saved by changing this text
    extras: tuple[str, ...] = ()  # what only the file holds, in words: "2 submodels"


@dataclass(frozen=True)
class Declaration:
    variables: Mapping[str, tuple[str, ...]]
    cpts: Mapping[str, Tree]
    initial: Mapping[str, Tree] | None = None  # slice 0, where it differs; None if static
    sensors: tuple[str, ...] = ()
    interest: tuple[str, ...] = ()
    reversal_order: tuple[str, ...] = ()
    name: str = ""
    description: str = ""
    _: KW_ONLY
    decisions: tuple[str, ...] = ()  # variables whose trees are the policy
    rewards: Mapping[str, Tree] = field(default_factory=dict)  # a leaf holds one number
    discount: float = 1
    horizon: int | None = None  # the slices that an evaluation adds up, unless told otherwise
    observed_from: int = 0  # the first slice in which the sensors report
    once: tuple[str, ...] = ()  # decisions made, and rewards earned, in slice 0 only
    terminal: tuple[str, ...] = ()  # rewards earned in the last slice only
    initial_rewards: Mapping[str, Tree] = field(default_factory=dict)  # slice 0, where it differs
    criteria: Mapping[str, str] = field(default_factory=dict)  # by reward; unlike ones do not add
    rates: Mapping[str, float] = field(default_factory=dict)  # what a unit of a criterion is worth
    # The rest change no probability and no reward, so they play no part in equality.
    # By variable or reward, the parents that its tree does not test. A decision has all of its
    # parents here: they are what is known when it is made.
    declared_arcs: Arcs = field(default_factory=dict, compare=False)
    initial_arcs: Arcs = field(default_factory=dict, compare=False)  # slice 0, where they differ
    saved_evidence: Mapping[str, Mapping[int, Finding]] = field(default_factory=dict, compare=False)
    notes: Mapping[str, str] = field(default_factory=dict, compare=False)
    value_notes: Mapping[str, Mapping[str, str]] = field(default_factory=dict, compare=False)
    labels: Mapping[str, str] = field(default_factory=dict, compare=False)
    positions: Mapping[str, tuple[float, float]] = field(default_factory=dict, compare=False)
    expectations: tuple[Expectation, ...] = field(default=(), compare=False)
    original: Original | None = field(default=None, compare=False, repr=False)

    @property
    def dynamic(self) -> bool:
        return self.initial is not None

    def is_previous(self, name: str) -> bool:
        """Whether a tested name lies in the previous slice."""
        return name not in self.variables

    def base(self, name: str) -> str:
        """The variable behind a tested name."""
        return name if name in self.variables else name.removesuffix(PRIME)

    def values(self, name: str) -> tuple[str, ...]:
        return self.variables[self.base(name)]

    def is_decided_once(self, name: str) -> bool:
        return name in self.once and name in self.decisions

    def describe(self, context: Context) -> str:
        """A context in words: "D = false, Rain' ∈ {light, heavy}"."""

        def phrase(name: str, open_values: frozenset[int]) -> str:
            words = [self.values(name)[value] for value in sorted(open_values)]
            if len(words) == 1:
                return f"{name} = {words[0]}"
            return f"{name} ∈ {{{', '.join(words)}}}"

        return ", ".join(phrase(name, values) for name, values in context.items())

    @cached_property
    def _rank(self) -> dict[str, int]:
        primed = {name + PRIME: i - len(self.variables) for i, name in enumerate(self.variables)}
        return primed | {name: index for index, name in enumerate(self.variables)}


def in_order(declared: Declaration, names: Iterable[str]) -> tuple[str, ...]:
    """Primed names first, and each kind as declared."""
    rank = declared._rank
    return tuple(sorted(names, key=lambda name: rank.get(name, 0)))

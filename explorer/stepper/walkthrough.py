"""What the stepper shows of an algorithm that rewrites a network: an outline, and slides.

To step through an algorithm, write a class with the two methods of `Walkthrough`.
`reversal.py` is the model.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple, Protocol, TypeAlias

from explorer.drawing.picture import Picture

Folds: TypeAlias = Mapping[str, bool]  # the splits that a person has folded or unfolded, by key
Shown: TypeAlias = Picture | str  # a picture, or the name of one in `Outline.pictures`


class ListedLine(NamedTuple):
    """A line of the algorithm, or one of its moves, in the list beside the picture."""

    id: str
    number: str
    text: str
    section: str = ""  # a heading. The lines under it show only while one of them is current


class Grain(NamedTuple):
    """One way to cut the algorithm into slides. Slide 0 is the starting point."""

    label: str
    lines: Sequence[str]  # the id of each slide's line


@dataclass(frozen=True)
class Outline:
    """What is the same on every slide."""

    lines: Sequence[ListedLine]
    grains: Mapping[str, Grain]  # under names from `playhead.GRAINS`, the coarsest first
    pictures: Mapping[str, Picture] = field(default_factory=dict)  # that many slides share
    legend: Sequence[tuple[str, str]] = ()  # of the main picture: a look, and its meaning
    sideways: bool = False  # the small trees are so wide that only one shows at a time
    extra: Any = None  # plain data, for a script that extends the stepper


@dataclass(frozen=True)
class Slide:
    """One frame. A part of `picture` that keeps its key moves smoothly to the next slide."""

    picture: Picture
    line: str
    caption: str
    counters: Sequence[tuple[int, str]] = ()  # such as (30, "computed")
    inset: Shown | None = None  # a small picture under the list of lines
    before: Sequence[Shown] = ()  # small trees, as they were
    after: Sequence[Shown] = ()  # and as they become
    cards: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)  # see leaf_cards.py
    question: Mapping[str, Any] | None = None  # asked before this slide shows; see quiz.py
    extra: Any = None  # plain data, for a script that extends the stepper


class Walkthrough(Protocol):
    def outline(self, folds: Folds) -> Outline: ...

    def slide(self, grain: str, index: int, folds: Folds) -> Slide: ...

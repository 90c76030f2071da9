"""The parts that a live picture is made of. The viewer has a way to draw each class here."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import product
from typing import Any, Literal, TypeAlias

from explorer.drawing.picture import Picture

Marks: TypeAlias = Mapping[str, Sequence[str]]  # a look, and the keys of the parts that have it


@dataclass(frozen=True)
class Graph:
    """Marks change how a picture looks, and need no new layout."""

    picture: Picture
    marks: Marks = field(default_factory=dict)
    remark: str = ""
    look: str = ""  # of the remark: need or bypass
    share: float = 1  # of the row's width, against the other panels
    whole: bool = False  # all of it is shown, even if it must then be zoomed to be read


@dataclass(frozen=True)
class Bar:
    label: str
    length: float
    text: str
    look: str = ""
    further: Sequence[tuple[float, str]] = ()  # the length and the look of parts that follow it


@dataclass(frozen=True)
class Bars:
    title: str
    bars: Sequence[Bar]
    full: float = 1  # the length that fills the panel
    share: float = 1
    key: Sequence[tuple[str, str]] = ()  # looks, and their meanings


@dataclass(frozen=True)
class Group:
    label: str
    count: int
    look: str
    area: float = 1  # of each dot, where 1 is the largest that fits


@dataclass(frozen=True)
class Crowd:
    """A dot for each person or trial."""

    title: str
    groups: Sequence[Group]
    capacity: int  # the number of dots that would fill the panel
    share: float = 1


@dataclass(frozen=True)
class Table:
    title: str
    headings: Sequence[str]
    rows: Sequence[Sequence[str]]
    lit: Sequence[int] = ()
    share: float = 1


Panel: TypeAlias = Graph | Bars | Crowd | Table


@dataclass(frozen=True)
class Statement:
    """A definition or a theorem."""

    name: str
    text: str


@dataclass(frozen=True)
class Formula:
    """Lines of `equation_data`. A term's key is a panel's number, a space, and a leaf's key."""

    name: str
    lines: Sequence[Mapping[str, Any]]


@dataclass(frozen=True)
class View:
    caption: str
    panels: Sequence[Panel]
    columns: int = 0  # of panels; 0 leaves it to the exhibit. An odd one out is the top row
    heights: Sequence[float] = ()  # of the rows of panels, against each other, if they differ
    below: Sequence[Statement | Formula] = ()  # under the panels, across their whole width


@dataclass(frozen=True)
class Dial:
    """With the style "rows", an option is a table's row, and `headings` name its cells."""

    label: str
    options: Sequence[str] | Sequence[Sequence[str]]
    style: Literal["buttons", "slider", "steps", "rows"] = "buttons"
    start: int = 0
    headings: Sequence[str] = ()


@dataclass(frozen=True)
class Explorable:
    """A view for each setting of the dials, with the last dial changing fastest."""

    dials: Sequence[Dial]
    views: Sequence[View]
    columns: int = 0  # of panels; 0 puts them all in one row


def explorable(dials: Sequence[Dial], view: Callable[..., View], columns: int = 0) -> Explorable:
    """`view` is given the position of each dial."""
    settings = product(*(range(len(dial.options)) for dial in dials))
    return Explorable(dials, [view(*setting) for setting in settings], columns)


def steps(views: Iterable[View]) -> Explorable:
    listed = list(views)
    return Explorable([Dial("Step", [str(n + 1) for n in range(len(listed))], "steps")], listed)


def still(*panels: Panel) -> Explorable:
    return Explorable([], [View("", panels)])

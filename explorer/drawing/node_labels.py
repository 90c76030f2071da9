"""What a node shows inside its outline: words, numbers and bars.

Graphviz only makes room for a face, so new numbers need no new layout. Units are points, from
the top left corner.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from explorer.drawing.text_fitting import NORMAL, SMALL, chance, text_width

LINE = 14  # the height of a line of text
PAD = 3
_GAP = 6
_SHADES = 4  # graph.css has each
_UNDERLINE = 2.5  # it fits between one line of digits and the next
_SHORT_REMARK = 32  # room for any percentage, so that a new one moves nothing


class Words(NamedTuple):
    x: float
    y: float  # of the baseline
    text: str
    anchor: str  # start, middle or end
    look: str  # title, value, number, quiet, with perhaps observed or beside
    size: int


class Bar(NamedTuple):
    x: float
    y: float
    width: float
    height: float
    look: str  # bar, track or a shade, with perhaps thin, and observed or beside


class Button(NamedTuple):
    """A line that can be clicked apart from its node."""

    y: float
    key: str
    tip: str


class Entry(NamedTuple):
    """One value of a distribution."""

    name: str
    p: float | None
    beside: float | None = None  # a second opinion, such as the share among cases
    observed: bool = False


@dataclass
class Face:
    width: float
    height: float = PAD
    words: list[Words] = field(default_factory=list)
    bars: list[Bar] = field(default_factory=list)
    buttons: list[Button] = field(default_factory=list)

    def write(self, x: float, top: float, text: str, anchor: str, look: str) -> None:
        size = NORMAL if look == "title" else SMALL
        if text:
            self.words.append(Words(round(x, 1), top + LINE - 3, text, anchor, look, size))

    def add_line(self, text: str, look: str = "quiet") -> None:
        self.write(self.width / 2, self.height, text, "middle", look)
        self.height += LINE + 1 if look == "title" else LINE

    def add_bar(self, x: float, top: float, room: float, p: float | None, look: str = "") -> None:
        for width, kind in ((room, "track"), (room * (p or 0), "bar")):
            box = round(x, 1), top + 0.5, round(width, 1), LINE - 1
            self.bars.append(Bar(*box, f"{kind} {look}".strip()))

    def add_underline(self, x: float, top: float, room: float, p: float | None, look: str) -> None:
        """A bar below a number, where it has no room beside it."""
        for width, kind in ((room, "track"), (room * (p or 0), "bar")):
            box = round(x, 1), top + LINE - 2, round(width, 1), _UNDERLINE
            self.bars.append(Bar(*box, f"{kind} thin {look}".strip()))

    def add_cell(self, middle: float, top: float, p: float, decimals: int, look: str = "") -> None:
        """A number above its bar. The room is the same under every name, so that bars compare."""
        room = cell_width("", decimals)
        self.add_underline(middle - room / 2, top, room, p, look)
        own = "number" if p else "number quiet"
        self.write(middle, top, chance(p, decimals), "middle", f"{own} {look}".strip())

    def add_entry(
        self, entry: Entry, decimals: int, pad: float, underlined: bool, spare: float = 0
    ) -> None:
        """A value's name over a bar that is as long as the value is likely, and then its number.

        With `underlined` the bar runs below the name. `spare` is the room left free on the right.
        """
        top, right = self.height, self.width - pad - spare
        if entry.beside is not None:
            cell = cell_width("", decimals)
            self.add_cell(right - cell / 2, top, entry.beside, decimals, "beside")
            right -= cell + PAD
        look = "observed" if entry.observed else ""
        if entry.name:
            add = self.add_underline if underlined else self.add_bar
            add(pad, top, right - pad - number_width(decimals) - 4, entry.p, look)
        else:  # a bar between two numbers would read as a fraction's, so the line is shaded instead
            shade = f"shade{round(_SHADES * (entry.p or 0))} {look}".strip()
            self.bars.append(Bar(pad, top + 0.5, round(right - pad, 1), LINE - 1, shade))
        self.write(pad + 2, top, entry.name, "start", f"value {look}".strip())
        if entry.p is not None:
            number, inset = chance(entry.p, decimals), 2 if entry.name else 0
            self.write(right - inset, top, number, "end", f"number {look}".strip())
        self.height += LINE

    def plain(self) -> str:
        """The words alone, line by line."""
        lines: dict[float, list[str]] = {}
        for words in sorted(self.words, key=lambda words: (words.y, words.x)):
            lines.setdefault(words.y, []).append(words.text)
        return "\n".join("  ".join(line) for line in lines.values())


def have_digits(names: Iterable[str]) -> bool:
    """The end of a bar behind such a name would cut a number in two."""
    return any(letter.isdigit() for name in names for letter in name)


def number_width(decimals: int) -> float:
    return text_width(f"{0:.{decimals}f}")


def entry_width(entry: Entry, decimals: int) -> float:
    name = text_width(entry.name) + _GAP + 4 if entry.name else 0
    beside = 0 if entry.beside is None else cell_width("", decimals) + PAD
    return name + number_width(decimals) + beside


def column_face(
    entries: Sequence[Entry], decimals: int, remarks: Sequence[str], heading: str
) -> Face:
    """A line for the heading, for each value, and for each remark."""
    widths = [
        *(entry_width(entry, decimals) for entry in entries),
        *map(text_width, [heading, *remarks]),
    ]
    pad = PAD if any(entry.name for entry in entries) else 2
    underlined = have_digits(entry.name for entry in entries)
    face = Face(max(widths) + 2 * pad)
    if heading:
        face.add_line(heading)
    for entry in entries:
        face.add_entry(entry, decimals, pad, underlined)
    for remark in remarks:
        face.add_line(remark)
    face.height += PAD
    return face


def row_face(
    entries: Sequence[Entry], decimals: int, remark: str, headed: bool, heading: str
) -> Face:
    """The values side by side. Without `headed`, the face above it has named them."""
    face = Face(PAD)
    if headed and heading:
        face.write(PAD + 2, PAD, heading, "start", "quiet")
        face.height += LINE
    names_top = face.height - 1
    numbers_top = face.height + LINE if headed else PAD
    for entry in entries:
        cell = cell_width(entry.name, decimals)
        middle = face.width + cell / 2
        if headed:
            face.write(middle, names_top, entry.name, "middle", "value quiet")
        face.add_cell(middle, numbers_top, entry.p or 0, decimals)
        if entry.beside is not None:
            face.add_cell(middle, numbers_top + LINE, entry.beside, decimals, "beside")
        face.width += cell + PAD
    if remark:
        face.write(face.width + 2, numbers_top, remark, "start", "quiet")
        face.width += max(text_width(remark), _SHORT_REMARK) + _GAP
    face.width = max(face.width, text_width(heading) + 2 * PAD + 4)
    lines = 2 if any(entry.beside is not None for entry in entries) else 1
    face.height = numbers_top + lines * LINE + PAD
    return face


def cell_width(name: str, decimals: int) -> float:
    return max(text_width(name) + 2, number_width(decimals) + _GAP + 2)


def likeliest(weights: Sequence[float], most: int) -> list[int]:
    """The positions of the largest weights, in their declared order."""
    return sorted(sorted(range(len(weights)), key=lambda index: -weights[index])[:most])

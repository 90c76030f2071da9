"""The part of a network that a reversal changes: the arc's two ends, and their parents."""

from collections import defaultdict
from collections.abc import Mapping
from itertools import groupby, product
from typing import NamedTuple

from engine import words
from engine.reversal.arcs import Reversal, table_parents
from engine.reversal.inherited_arcs import inherited_arcs, parent_classes
from engine.reversal.steps import Line
from explorer.drawing.picture import Picture, inches
from explorer.drawing.text_fitting import shortened, text_width

_ROWS = 7
_ROW_HEIGHT, _LONGEST_NAME, _MARGIN, _GAP = 22, 120, 10, 60  # points
_LINES = list(Line)
_BRACKET = 18  # points wide
_CLASSES = {"X": "{A} alone", "Y": "both {A} and {O}", "Z": "{O} alone"}


class _Row(NamedTuple):
    label: str
    names: list[str]  # parents whose arcs all change alike


class Inherited(NamedTuple):
    """What a click on an inherited arc means."""

    arc: tuple[str, str]


def family_picture(reversal: Reversal, done: Line | None) -> Picture:
    """The arcs as they stand after the numbered step `done`. Nodes keep their places throughout."""
    a, o = reversal.parent, reversal.child
    short = _short_names(reversal)
    rows = _rows(reversal, short)
    picture = Picture("The arcs: X and Z are inherited, dashed", layout="neato")
    picture.graph.node_attr.update(width="0.4", height="0.25", margin="0.06,0.01")
    picture.graph.attr(inputscale="72", splines="line")
    height = _ROW_HEIGHT * max(len(rows) - 1, 4)
    left = max((text_width(row.label) for row in rows), default=0) / 2 + _MARGIN
    right = max(text_width(short[a]), text_width(short[o])) / 2 + _MARGIN
    x = left + max(_GAP, 220 - 2 * (left + right)) + right
    picture.node("a", short[a], "parent", "test", pos=f"{x},{0.85 * height}!")
    picture.node("o", short[o], "child", "test", pos=f"{x},{0.15 * height}!")
    picture.tips |= {"a": a, "o": o}
    ys = [height * (1 - i / (len(rows) - 1)) if rows[1:] else height / 2 for i in range(len(rows))]
    _add_classes(picture, reversal, rows, ys, -max(left, 24) - _BRACKET / 2)
    for index, (row, y) in enumerate(zip(rows, ys, strict=True)):
        previous = reversal.before.is_previous(row.names[0])
        picture.node(f"p{index}", row.label, "previous" if previous else "", pos=f"0,{y}!")
        picture.tips[f"p{index}"] = words.listing(row.names)
    ends = (("a", a, Line.GRAFT_CHILD), ("o", o, Line.GRAFT_PARENT))
    for (index, row), (key, end, inherits_at) in product(enumerate(rows), ends):
        had = row.names[0] in reversal.before.parents(end)
        has = row.names[0] in reversal.network.parents(end)
        if not (has if _reached(done, inherits_at) else had):
            continue
        looks = [] if had else ["inherited", "arriving" if done == inherits_at else ""]
        picture.edge(f"p{index}{key}", f"p{index}", key, "", *looks, tailport="e")
        picture.tips[f"p{index}{key}"] = f"{row.label} → {end}" + ("" if had else ", inherited")
        if not had:
            picture.targets[f"p{index}{key}"] = Inherited((row.names[0], end))
    _add_arc(picture, reversal, done)
    return picture


def inherited_keys(reversal: Reversal) -> dict[tuple[str, str], str]:
    """Each inherited arc's key in the picture. A row of several parents stands for its first."""
    places = {row.names[0]: i for i, row in enumerate(_rows(reversal, _short_names(reversal)))}
    return {
        (name, heir): f"p{places[name]}{'a' if heir == reversal.parent else 'o'}"
        for name, heir in inherited_arcs(reversal)
        if name in places
    }


def _short_names(reversal: Reversal) -> Mapping[str, str]:
    a, o = reversal.parent, reversal.child
    return shortened((a, o, *table_parents(reversal.before, a, o)), _LONGEST_NAME)


def _add_classes(
    picture: Picture, reversal: Reversal, rows: list[_Row], ys: list[float], x: float
) -> None:
    """A bracket beside the rows of each of the paper's X, Y and Z."""
    a, o = reversal.parent, reversal.child
    classes = parent_classes(reversal.before, a, o)
    placed = zip((classes.letter(row.names[0]) for row in rows), ys, strict=True)
    for letter, own in groupby(placed, key=lambda pair: pair[0]):
        spanned = [y for _, y in own]
        size = inches(_BRACKET, spanned[0] - spanned[-1] + _BRACKET)
        place = f"{x},{(spanned[0] + spanned[-1]) / 2}!"
        picture.node(f"class{letter}", letter, "test", pos=place, fixedsize="true", **size)
        picture.tips[f"class{letter}"] = f"{letter}: parents of " + _CLASSES[letter].format(
            A=a, O=o
        )


def _add_arc(picture: Picture, reversal: Reversal, done: Line | None) -> None:
    a, o = reversal.parent, reversal.child
    if not _reached(done, Line.ADD_CHILD):
        picture.edge("arc", "a", "o", "", "picked", "dim" if done else "")
        picture.tips["arc"] = f"{a} → {o}" + (", cut" if done else "")
    elif o in reversal.network.parents(a):
        picture.edge("arc", "o", "a", "", "picked")
        picture.tips["arc"] = f"{o} → {a}"


def _reached(done: Line | None, line: Line) -> bool:
    return done is not None and _LINES.index(done) >= _LINES.index(line)


def _rows(reversal: Reversal, short: Mapping[str, str]) -> list[_Row]:
    """A's own parents, the shared ones, then O's. Where they are many, some share a row."""
    a, o = reversal.parent, reversal.child
    before, after = reversal.before, reversal.network
    groups: dict[tuple[bool, ...], list[str]] = defaultdict(list)
    for name in table_parents(before, a, o):
        kind = name in before.parents(o), name not in before.parents(a)
        groups[*kind, name in after.parents(a), name in after.parents(o)].append(name)
    most = _ROWS
    while most > 1 and sum(min(most, len(names)) for names in groups.values()) > _ROWS:
        most -= 1
    rows = []
    for _, names in sorted(groups.items()):
        named = names if len(names) <= most else names[: most - 1]
        rows += [_Row(short[name], [name]) for name in named]
        if rest := names[len(named) :]:
            rows.append(_Row(f"{len(rest)} {'more' if named else 'parents'}", rest))
    return rows

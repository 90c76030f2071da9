"""What a leaf shows: its values with their numbers and bars or, in a reversal, its arithmetic."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from engine import words
from explorer.drawing import node_labels
from explorer.drawing.node_labels import LINE, PAD, Entry, Face
from explorer.drawing.short_names import Names
from explorer.drawing.text_fitting import chance, decimals_for, text_width
from explorer.drawing.tree_parts import Piece

_ROW_WIDTH = 270  # points
_LINES, _LINES_ALONE = 6, 64  # in a leaf among others, and in a tree that is one leaf
_MOST_VALUES = 4  # of either variable. A click on the leaf shows more
_MOST_LINES = 9  # of sums, in a leaf of an upright tree
_SHORT_NAME, _GAP = 60, 7  # points


class Annotation(NamedTuple):
    """What a page has to add to a leaf."""

    line: str = ""
    beside: Sequence[float] | None = None  # a second distribution over the same values


@dataclass(frozen=True)
class LeafPainter:
    """Draws all the leaves of one tree alike."""

    names: Names
    variable: str  # whose distribution a leaf holds, unless the leaf says otherwise
    decimals: int
    sideways: bool
    named: bool
    alone: bool

    def face(self, piece: Piece, note: Annotation, above: Piece | None) -> Face | str:
        """`above` is the leaf that is drawn directly over this one, if any."""
        if piece.role == "cut":
            return f"cut at {self.names.short(piece.owner)}"
        if piece.likelihoods:
            return working_face(piece, self.names, self.sideways)
        if not piece.numbers:
            return "★ ?" if piece.marked else "?"
        if self.variable in self.names.network.rewards:
            return self._in_words(words.figure(piece.numbers[0], 6), note)
        if self._is_policy and 1 in piece.numbers and note.beside is None:
            return self._in_words(self.names.values(self.variable)[piece.numbers.index(1)], note)
        entries = self._entries(piece, note)
        hidden = len(piece.numbers) - len(entries)
        rest_is_zero = sum(map(bool, piece.numbers)) <= sum(bool(entry.p) for entry in entries)
        rest = "" if not hidden else "others 0" if rest_is_zero else f"+{hidden:,} more"
        remarks = [text for text in (rest, note.line, "★" if piece.marked else "") if text]
        decimals = _decimals(piece, self.decimals)
        if not self.sideways:
            return node_labels.column_face(entries, decimals, remarks, piece.heading)
        alike = above and above.numbers and above.owner == piece.owner and not self._is_policy
        aligned = above and _decimals(above, self.decimals) == decimals
        headed = bool(hidden) or not (alike and aligned)
        return node_labels.row_face(entries, decimals, " · ".join(remarks), headed, piece.heading)

    @property
    def _is_policy(self) -> bool:
        return self.variable in self.names.network.decisions

    def _in_words(self, text: str, note: Annotation) -> str:
        return (" · " if self.sideways else "\n").join(filter(None, [text, note.line]))

    def _entries(self, piece: Piece, note: Annotation) -> list[Entry]:
        numbers, owner = piece.numbers or (), piece.owner or self.variable
        values = self.names.values(owner) if owner and self.named else [""] * len(numbers)
        beside: Sequence[float | None] = [None] * len(numbers)
        weights: Sequence[float] = numbers
        if note.beside is not None:
            beside, weights = note.beside, list(map(max, numbers, note.beside))
        chosen = self._room_for(weights, values)
        if len(chosen) < len(numbers) and owner:
            values = self.names.values(owner)  # a number's place no longer says which it is
        return [Entry(values[index], numbers[index], beside[index]) for index in chosen]

    def _room_for(self, weights: Sequence[float], values: Sequence[str]) -> list[int]:
        """All the values if they fit, and otherwise the likeliest."""

        def fit(chosen: Sequence[int], spare: float) -> bool:
            if not self.sideways:
                return len(chosen) <= (_LINES_ALONE if self.alone else _LINES) * spare
            width = sum(node_labels.cell_width(values[index], self.decimals) for index in chosen)
            return width <= _ROW_WIDTH * spare

        wanted = [index for index, weight in enumerate(weights) if weight or not self._is_policy]
        if fit(wanted, 1):
            return wanted
        most = min(sum(map(bool, weights)), _LINES_ALONE)
        while most > 1 and not fit(node_labels.likeliest(weights, most), 0.7):
            most -= 1
        return node_labels.likeliest(weights, most)


def _decimals(piece: Piece, usual: int) -> int:
    """In a reversal, an operand is shown exactly, and nothing so small that it reads as "<.01"."""
    numbers = piece.numbers or ()
    if not piece.origin:
        return usual
    least = usual if piece.origin == "new" else max(usual, decimals_for(numbers, (2, 3, 4), usual))
    enough = (d for d in range(least, 7) if all(chance(p, d)[0].isdigit() for p in numbers))
    return next(enough, 6)


def working_face(piece: Piece, names: Names, sideways: bool) -> Face:
    """A merged leaf as a small table, or one that holds both operands as Equation 1's sums."""
    star = " ★" if piece.marked else ""
    if piece.numbers:
        return _left_aligned(_sums(piece, names, sideways, star))
    a, o = piece.arc
    given = f"{names.short(a)} =" if text_width(names.short(a)) <= _SHORT_NAME else "if"
    rows = [
        [f"{given} {value}", *_cut([_number(p) for p in row])]
        for value, row in zip(names.values(a), piece.likelihoods, strict=False)
    ]
    if len(rows) > _MOST_VALUES:
        rows[_MOST_VALUES - 1 :] = [[f"+{len(rows) - _MOST_VALUES + 1} more"]]
    return _table(piece.heading + star, ["", *_cut(names.values(o))], rows)


def _sums(piece: Piece, names: Names, sideways: bool, star: str) -> list[tuple[str, str]]:
    """Lines, each with its look."""
    o, prior = piece.arc[1], piece.numbers or ()
    values = names.values(o)
    lines_each = 1 + min(len(prior), _MOST_VALUES)
    shown = min(len(values), _MOST_VALUES if sideways else max(1, _MOST_LINES // lines_each))
    lines = []
    for seen, value in enumerate(values[:shown]):
        pairs = zip(piece.likelihoods, prior, strict=True)
        first, *rest = _cut([f"{_number(row[seen])} × {_number(p)}" for row, p in pairs])
        short = text_width(names.short(o)) <= _SHORT_NAME
        asked = f"{names.short(o)} = {value}:" if short else f"{value}:"
        if sideways:
            lines.append((f"{asked} {' + '.join([first, *rest])}", "number"))
        else:
            lines += [(asked, "quiet"), (f"   {first}", "number")]
            lines += [(f"+ {term}", "number") for term in rest]
    more = f"+{words.count(len(values) - shown, 'more value')}" if shown < len(values) else ""
    return [*lines, *([((more + star).strip(), "quiet")] if more or star else [])]


def _number(p: float) -> str:
    """Exact if it is short, and otherwise to four places."""
    text = words.probability(p, 4)
    return f"{text}0" if len(text) == len("0.1") else text


def _cut(texts: list[str]) -> list[str]:
    return words.capped(texts, _MOST_VALUES - 1, "…")


def _left_aligned(lines: Sequence[tuple[str, str]]) -> Face:
    face = Face(max(text_width(text) for text, _ in lines) + 2 * PAD)
    for text, look in lines:
        face.write(PAD, face.height, text, "start", look)
        face.height += LINE
    face.height += PAD
    return face


def _table(heading: str, columns: Sequence[str], rows: Sequence[Sequence[str]]) -> Face:
    widths = [
        max(text_width(row[column]) for row in (columns, *rows) if column < len(row)) + _GAP
        for column in range(len(columns))
    ]
    face = Face(max(sum(widths) - _GAP, text_width(heading)) + 2 * PAD)
    if heading:
        face.add_line(heading)
    for row in (columns, *rows):
        for column, text in enumerate(row):
            look = "quiet" if row is columns or not column else "number"
            face.write(PAD + sum(widths[:column]), face.height, text, "start", look)
        face.height += LINE
    face.height += PAD
    return face

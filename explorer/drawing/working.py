"""The faces of leaves that a reversal is still working on. Their numbers can be checked by hand."""

from collections.abc import Sequence

from engine import words
from explorer.drawing.lettering import text_width
from explorer.drawing.naming import Names
from explorer.drawing.node_labels import LINE, PAD, Face
from explorer.drawing.pieces import Piece

_MOST_VALUES = 4  # of either variable. A click on the leaf shows more
_MOST_LINES = 9  # of sums, in a leaf of an upright tree
_SHORT_NAME, _GAP = 60, 7  # points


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
        asked = f"P({names.short(o)} = {value}) =" if short else f"P({value}) ="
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
    return texts if len(texts) <= _MOST_VALUES else [*texts[: _MOST_VALUES - 1], "…"]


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

"""A reversal for slides and paper: a figure of before and after, and a handout of its steps."""

import re
from collections.abc import Iterable, Iterator
from html import escape

from engine import words
from engine.reversal.steps import Line
from explorer.drawing.picture import Picture
from explorer.drawing.reversal_family import family_picture
from explorer.drawing.text_fitting import text_width
from explorer.drawing.tree_parts import pieces_of
from explorer.stepper.equation_data import equation_html, general_equations
from explorer.stepper.frames import CHECK, Frame, Storyboard, piece_picture
from explorer.stepper.reversal import legend

_WHOLE_UP_TO = 80  # leaves. A larger tree could not be read on a slide or a page, and is folded
_GAP, _HEADING, _TITLE = 24, 24, 40  # points
_SLIDE = 16 / 9
_VIEW_BOX = re.compile(r'<svg[^>]*?viewBox="([-\d.]+ [-\d.]+ ([\d.]+) ([\d.]+))"[^>]*>')
_COLOURS = ("Blue is", "orange is", "green is", "purple is")
_STYLE = """
body { font: 11pt/1.4 system-ui, sans-serif; max-width: 18cm; margin: 1.5cm auto; color: #000; }
h1 { font-size: 16pt; } h2 { font-size: 12pt; margin: .6cm 0 .1cm; } p { margin: .15cm 0; }
section { break-inside: avoid; }
div { display: flex; flex-wrap: wrap; gap: .2cm 1cm; justify-content: center; }
figure { margin: .2cm 0; } figcaption { font-size: 9.5pt; text-align: center; }
svg { display: block; zoom: .75; margin: 0 auto; max-width: 100%; max-height: 26cm; height: auto; }
"""


def before_and_after(board: Storyboard) -> str:
    """Returns an SVG shaped like a slide: the arcs and both trees, above what they become."""
    reversal = board.reversal
    rows = [
        list(map(_Panel, pictures)) for pictures in (pictures_before(board), pictures_after(board))
    ]
    widths = [max(panel.width for panel in column) for column in zip(*rows, strict=True)]
    heights = [_HEADING + max(panel.height for panel in row) for row in rows]
    title = (
        f"Reversing {reversal.parent} → {reversal.child}: {words.leaves(reversal.total.leaves)}, "
        f"where tables would have {words.count(reversal.total.rows, 'row')}"
    )
    wide, high = sum(widths) + 4 * _GAP, _TITLE + sum(heights) + 3 * _GAP
    width = max(wide, high * _SLIDE, 1.7 * text_width(title) + 2 * _GAP)
    height = width / _SLIDE
    top = (height - high) / 2 + _GAP
    parts = [_text(title, width / 2, top + _TITLE / 3, 20)]
    top += _TITLE
    for row, row_height in zip(rows, heights, strict=True):
        left = (width - wide) / 2 + _GAP
        for panel, room in zip(row, widths, strict=True):
            parts.append(panel.placed(left + room / 2, top))
            left += room + _GAP
        top += row_height + _GAP
    return (
        '<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" '
        f'width="{width:.0f}" height="{height:.0f}" viewBox="0 0 {width:.0f} {height:.0f}">'
        f'<rect width="100%" height="100%" fill="white"/>{"".join(parts)}</svg>\n'
    )


def handout(board: Storyboard) -> str:
    """Returns HTML to print: the start, each of the paper's numbered steps, and the check."""
    reversal = board.reversal
    title = escape(f"Reversing {reversal.parent} → {reversal.child} in {reversal.before.name}")
    equations, letters = general_equations(reversal)
    meanings = (meaning for _, meaning in legend(reversal))
    colours = words.listing(map(" ".join, zip(_COLOURS, meanings, strict=False)))
    opening = (
        f"<section><h1>{title}</h1>{_side_by_side(pictures_before(board))}"
        f"{''.join(map(equation_html, equations))}<p>Here {escape(letters)}</p>"
        f"<p>{escape(colours)}.</p></section>"
    )
    steps = (_step(board, frame) for frame in board.frames["steps"][1:])
    return (
        '<!doctype html>\n<html lang="en">\n<meta charset="utf-8">\n<link rel="icon" href="data:,">'
        f"\n<title>{title}</title>\n<style>{_STYLE}</style>\n{opening}{''.join(steps)}\n</html>\n"
    )


def _step(board: Storyboard, frame: Frame) -> str:
    number = frame.line.partition(" ")[2]
    heading = f"The new tree of {board.owner(frame)}: {f'step {number}' if number else frame.line}"
    if frame.line == CHECK:
        heading, pictures = "The result", _side_by_side([_arcs(board, Line.EQUATION_2, "The arcs")])
    else:
        pictures = _side_by_side([board.picture(frame, whole_up_to=_WHOLE_UP_TO)])
    worked = board.worked_example(frame)
    return (
        f"<section><h2>{escape(heading)}</h2><p>{escape(board.caption(frame))}</p>{pictures}"
        f"{equation_html(worked) if worked else ''}</section>"
    )


def _side_by_side(pictures: Iterable[Picture]) -> str:
    def figure(picture: Picture) -> str:
        svg, caption = picture.render("svg").decode(), ". ".join([picture.name, *picture.notes])
        drawing = svg[svg.index("<svg") :]
        return f"<figure><figcaption>{escape(caption)}</figcaption>{drawing}</figure>"

    return f"<div>{''.join(map(figure, pictures))}</div>"


def _arcs(board: Storyboard, done: Line | None, name: str) -> Picture:
    picture = family_picture(board.reversal, done)
    picture.name = name
    return picture


def pictures_before(board: Storyboard) -> Iterator[Picture]:
    network, a, o = board.reversal.before, board.reversal.parent, board.reversal.child
    yield _arcs(board, None, "The arcs before")
    for name, origin in ((o, "child"), (a, "parent")):
        tree = pieces_of(network.cpts[name], "t", origin, owner=name)
        yield piece_picture(network, tree, f"Old tree of {name}", None, _WHOLE_UP_TO)


def pictures_after(board: Storyboard) -> Iterator[Picture]:
    last = {board.owner(frame): frame for frame in board.frames["steps"]}
    yield _arcs(board, Line.EQUATION_2, "The arcs after: inherited ones are dashed")
    for name in (board.reversal.child, board.reversal.parent):
        tree = board.states[last[name].state].tree
        yield piece_picture(board.reversal.before, tree, f"New tree of {name}", None, _WHOLE_UP_TO)


class _Panel:
    """A picture under its name, to be nested in a larger SVG."""

    def __init__(self, picture: Picture) -> None:
        svg = picture.render("svg").decode()
        root = _VIEW_BOX.search(svg)
        assert root
        self._name, self._box, self._rest = picture.name, root[1], svg[root.end() :]
        self._own_width, self.height = float(root[2]), float(root[3])
        self.width = max(self._own_width, 1.2 * text_width(picture.name))

    def placed(self, middle: float, top: float) -> str:
        return (
            f'{_text(self._name, middle, top + _HEADING / 2, 14)}<svg viewBox="{self._box}" '
            f'x="{middle - self._own_width / 2:.1f}" y="{top + _HEADING:.1f}" '
            f'width="{self._own_width}" height="{self.height}">{self._rest}'
        )


def _text(text: str, middle: float, baseline: float, size: int) -> str:
    return (
        f'<text x="{middle:.1f}" y="{baseline:.1f}" font-size="{size}" font-weight="bold" '
        f'font-family="Helvetica, Arial, sans-serif" text-anchor="middle">{escape(text)}</text>'
    )

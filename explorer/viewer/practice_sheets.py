"""Reversals to do on paper. The questions and the solutions are separate pages."""

from collections.abc import Iterable
from html import escape

from engine.reversal.arcs import Reversal
from engine.reversal.steps import Line
from explorer.drawing.picture import Picture
from explorer.drawing.tree_parts import pieces_of
from explorer.stepper.frames import Storyboard, piece_picture
from explorer.stepper.problems import MOST_LEAVES_BY_HAND

_SHOWN_IN_SOLUTIONS = (Line.MERGE, Line.EQUATION_1, Line.GRAFT_CHILD, Line.EQUATION_2)
_SHEET_STYLE = """
body { font: 11pt/1.4 system-ui, sans-serif; max-width: 18cm; margin: 1.5cm auto; color: #000; }
section + section { break-before: page; margin-top: 2cm; }
div { display: flex; flex-wrap: wrap; gap: 1.5cm; justify-content: center; }
figure { margin: .3cm 0; break-inside: avoid; }
svg { display: block; margin: .2cm auto; max-width: 100%; max-height: 20cm; height: auto; }
"""


def question_sheet(reversals: Iterable[Reversal]) -> str:
    return sheet("Arc reversal: practice problems", map(_question_section, reversals))


def solution_sheet(reversals: Iterable[Reversal]) -> str:
    return sheet("Arc reversal: solutions", map(_solution_section, reversals))


def sheet(title: str, sections: Iterable[str], style: str = _SHEET_STYLE) -> str:
    return (
        '<!doctype html>\n<html lang="en">\n<meta charset="utf-8">\n'
        f'<link rel="icon" href="data:,">\n<title>{title}</title>\n'
        f"<style>{style}</style>\n{''.join(sections)}\n</html>\n"
    )


def _question_section(reversal: Reversal) -> str:
    network, a, o = reversal.before, reversal.parent, reversal.child
    ask = (
        f"Reverse the arc {a} → {o}. Draw the new tree of {o}, and then that of {a}, with the "
        "probabilities at their leaves. How many leaves needed an equation, and how many rows "
        "would the two new tables have?"
    )
    figures = []
    for name, origin in ((a, "parent"), (o, "child")):
        tree = pieces_of(network.cpts[name], "t", origin, owner=name)
        picture = piece_picture(network, tree, f"Old tree of {name}", None, tree.leaves, named=True)
        figures.append(figure(picture))
    return _section(network.name, [f"<p>{escape(ask)}</p>", f"<div>{''.join(figures)}</div>"])


def _solution_section(reversal: Reversal) -> str:
    board, total = Storyboard.of(reversal), reversal.total
    counts = (
        f"{total.computed} of the {total.leaves} leaves needed an equation. The tables would have "
        f"{total.rows:,} rows."
    )
    figures = [
        figure(board.picture(frame, whole_up_to=MOST_LEAVES_BY_HAND), board.caption(frame))
        for frame in board.frames["steps"]
        if frame.line in _SHOWN_IN_SOLUTIONS
    ]
    return _section(f"{reversal.before.name}: solution", [*figures, f"<p>{counts}</p>"])


def _section(title: str, parts: Iterable[str]) -> str:
    return f"<section><h2>{escape(title)}</h2>{''.join(parts)}</section>"


def figure(picture: Picture, caption: str = "") -> str:
    svg, caption = picture.render("svg").decode(), caption or picture.name
    return f"<figure><figcaption>{escape(caption)}</figcaption>{svg[svg.index('<svg') :]}</figure>"

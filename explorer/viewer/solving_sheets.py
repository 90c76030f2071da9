"""Practice problems in solving, on paper. The questions and the solutions are separate files."""

from collections.abc import Iterable, Mapping
from html import escape

from engine.solving.diagram import Diagram
from engine.trees import Tree
from explorer.drawing.solving import lone_tree
from explorer.stepper import solving_words
from explorer.stepper.solving import Solving
from explorer.viewer.practice_sheets import figure, sheet

_STYLE = """
body { font: 11pt/1.4 system-ui, sans-serif; max-width: 18cm; margin: 1.5cm auto; color: #000; }
section + section { break-before: page; margin-top: 2cm; }
div { display: flex; flex-wrap: wrap; gap: .2cm 1cm; }
figure { margin: .2cm 0; } figure, li { break-inside: avoid; }
svg { display: block; zoom: .75; max-width: 100%; height: auto; }
"""
_INSTRUCTION = (
    "List your moves in order, and draw the trees that each one makes. "
    "For each arc that you reverse, say why it had to be reversed."
)


def question_sheet(seeds: Iterable[int]) -> str:
    """Returns HTML with a page for each problem, and nothing of its answer."""
    sections = [_question(Solving.of_practice(seed)) for seed in seeds]
    return sheet("Solving by reversing arcs: problems", sections, _STYLE)


def solution_sheet(seeds: Iterable[int]) -> str:
    """Returns HTML with each problem's answer, and the automatic order's moves and trees."""
    sections = [_solution(Solving.of_practice(seed)) for seed in seeds]
    return sheet("Solving by reversing arcs: solutions", sections, _STYLE)


def _question(solving: Solving) -> str:
    start = solving.start
    about, rules = solving_words.guide(solving.solution)
    listed = "".join(f"<li><b>{escape(name)}</b> {escape(rule)}</li>" for name, rule in rules)
    knowing = "".join(
        f" {name} is decided knowing {' and '.join(known)}." for name, known in start.knows.items()
    )
    return (
        f"<section><h2>{escape(start.source.name)}</h2>"
        f"<p><b>{escape(solving_words.task(solving.solution) + knowing)}</b> {_INSTRUCTION}</p>"
        f"<div>{figure(solving.drawer.picture(start))}{_trees(start, start.trees)}</div>"
        f"<p>{escape(about)}</p><ul>{listed}</ul></section>"
    )


def _solution(solving: Solving) -> str:
    moves = "".join(
        f"<li><b>{escape(move.title)}.</b> {escape(move.reason)}"
        f"<div>{_trees(move.before, move.new)}</div></li>"
        for move in solving.automatic
    )
    return (
        f"<section><h2>{escape(solving.start.source.name)}: solution</h2>"
        f"<p><b>{escape(solving_words.headline(solving.solution))}</b> "
        f"Any other order of allowed moves gives the same answer.</p><ol>{moves}</ol></section>"
    )


def _trees(diagram: Diagram, trees: Mapping[str, Tree]) -> str:
    titles = {name: f"{'Policy' if name in diagram.knows else 'Tree'} of {name}" for name in trees}
    return "".join(figure(lone_tree(diagram.source, n, trees[n], titles[n], "t")) for n in trees)

"""Views of one leaf of a new tree: its equation among its sources, or why it is enough."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import product

from engine.reversal.arcs import table_parents
from engine.reversal.equations import Term, leaf_equations
from engine.reversal.leaf_reasons import leaf_reason
from engine.trees import Context
from explorer.drawing.tree_parts import Piece, path_key, pieces_of
from explorer.lessons.exhibits import Formula, Graph, Statement, Table, View
from explorer.lessons.panels import chance_of
from explorer.stepper.equation_data import equation_data
from explorer.stepper.frames import Storyboard, piece_picture
from explorer.wording import reason_words


def new_leaves(board: Storyboard, owner: str) -> Iterator[tuple[Piece, Context]]:
    return ((piece, at) for _, piece, at in _new_tree(board, owner).walk() if not piece.test)


def equation_view(board: Storyboard, owner: str, caption: str) -> View:
    """The equation of the first marked leaf of `owner`, under the trees that hold its terms."""
    before, a, o = board.reversal.before, board.reversal.parent, board.reversal.child
    leaf, context = next((piece, at) for piece, at in new_leaves(board, owner) if piece.evaluation)
    equation = next(leaf_equations(before, a, o, context))
    panels = {"new parent" if owner == a else "new child": _new_panel(board, owner, leaf)}
    if owner == a:
        panels["new child"] = _new_panel(board, o)
    for origin, name in (("parent", a), ("child", o)):
        old = pieces_of(before.cpts[name], "t", origin, owner=name)
        picture = piece_picture(before, old, f"Old tree of {name}")
        panels[f"old {origin}"] = Graph(picture, share=old.leaves + 1, whole=True)

    def key_of(term: Term) -> str:
        """The number of the panel that holds the term, and the key of its leaf there."""
        if term.path is not None:
            key = path_key("t", term.path)
        else:
            leaves = new_leaves(board, term.event.name)
            key = next(piece.key for piece, at in leaves if at.items() <= context.items())
        return f"{list(panels).index(term.source)} {key}"

    data, symbols = equation_data(equation, key_of), len(equation.symbol_tokens())
    lines = [
        {"tokens": data["tokens"][:symbols], "latex": None},
        data | {"tokens": data["tokens"][symbols:]},
    ]
    formula = Formula(f"Equation {equation.number}", lines)
    heights = (4, 3) if owner == a else ()  # the parent's new tree is the deepest
    return View(caption, list(panels.values()), columns=2, heights=heights, below=[formula])


def reason_view(board: Storyboard, owner: str, leaf: Piece, context: Context) -> View:
    """The table's rows are worked out from the old network, so they check the theorem."""
    before, a, o = board.reversal.before, board.reversal.parent, board.reversal.child
    reason = leaf_reason(before, a, o, owner, context)
    names = [*table_parents(before, a, o), *([o] if owner == a else [])]
    open_values = [
        [value for n, value in enumerate(before.values(name)) if n in context.get(name, [n])]
        for name in names
    ]
    first = before.values(owner)[0]
    rows = [
        [*row, f"{chance_of(before, owner, first, **dict(zip(names, row, strict=True))):.3f}"]
        for row in product(*open_values)
    ]
    table = Table(
        "The table's rows for this leaf", [*names, f"P({first})"], rows, share=len(names) + 2.5
    )
    said = [reason_words.theorem(reason), *reason_words.observations(reason, a, o)]
    return View(
        f"Call this leaf's context c: {before.describe(context)}.",
        [_new_panel(board, owner, leaf), table],
        below=[Statement(*each) for each in said],
    )


def _new_tree(board: Storyboard, owner: str) -> Piece:
    return board.new_child if owner == board.reversal.child else board.states[-1].tree


def _new_panel(board: Storyboard, owner: str, picked: Piece | None = None) -> Graph:
    tree = replace(_new_tree(board, owner), marked=False)  # a star on the root sets no leaf apart
    picture = piece_picture(board.reversal.before, tree, f"New tree of {owner}")
    marks = {"picked": [picked.key] if picked else []}
    return Graph(picture, marks, share=tree.leaves + 1, whole=True)

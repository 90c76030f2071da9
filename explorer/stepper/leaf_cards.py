"""What a click on a leaf shows: its context, equation, reason, sources and table rows."""

from collections.abc import Sequence
from itertools import islice
from math import prod
from typing import Any

from engine import words
from engine.reversal.arcs import Reversal, table_parents
from engine.reversal.equations import Term, leaf_equations
from engine.reversal.leaf_reasons import leaf_reason
from engine.trees import Context, Leaf, Unreachable, paths_within
from explorer.drawing.tree_parts import Piece, path_key
from explorer.stepper.equation_data import equation_data
from explorer.stepper.tables import span
from explorer.wording import narration, reason_words

PARENT_KEY, CHILD_KEY = "a", "o"  # the roots of the two old trees
_VALUES_SHOWN = 12
# In these, {A} is the old parent and {O} the old child.
_ROLES = {
    "kept": "A leaf of {O}'s old tree.",
    "cut": "The split on {A} stood here. {A}'s tree will be grafted in its place.",
    "prior": "A leaf of {A}'s old tree.",
    "merged": "It holds a leaf of {O}'s old tree for each value of {A}.",
    "operands": "It holds the operands of Equation 1: a leaf of {A}'s old tree, and one of {O}'s "
    "for each value of {A}.",
    "marginal": "Equation 1 gives its numbers.",
    "blank": "This leaf has no label yet.",
    "reused": "Reused from {A}'s old tree, so nothing is computed.",
    "posterior": "Equation 2 gives its numbers.",
    "simplified": "A leaf of the simplified tree. It joins the leaves that had these numbers, and "
    "perhaps some that cannot be reached.",
}
_NOTHING: dict[str, Any] = {"lit": [], "equation": None, "sums": [], "why": [], "rows": None}


def card(
    reversal: Reversal,
    piece: Piece,
    context: Context,
    tree_of: str,
    new_child: Piece | None = None,
) -> dict[str, Any]:
    """`tree_of` is the variable whose new tree is being built. `new_child` holds denominators."""
    network, a, o = reversal.before, reversal.parent, reversal.child
    if not all(context.values()):
        said = {
            "context": "None: this path contradicts itself.",
            "text": "Reduction will remove it.",
        }
        return _NOTHING | said | {"span": None}
    sources = []
    if piece.role not in ("kept", "merged", "cut"):
        sources.append((PARENT_KEY, a))
    if piece.role not in ("prior", "reused"):
        sources.append((CHILD_KEY, o))
    final = piece.role in ("marginal", "reused", "posterior", "simplified") or (
        piece.role == "kept" and a not in context
    )
    at_home = final and piece.owner == tree_of
    explained = (
        at_home and piece.role != "simplified" and not isinstance(piece.numbers, Unreachable)
    )
    return {
        **_NOTHING,
        **(_equations(reversal, piece, context, new_child) if piece.evaluation else {}),
        "context": network.describe(context) or "always",
        "text": _text(reversal, piece, context),
        "lit": [
            path_key(key, path)
            for key, name in sources
            for path in islice(paths_within(network.cpts[name], context), 40)
        ],
        "why": _why(reversal, tree_of, context) if explained else [],
        "rows": _rows(reversal, piece, context) if final else None,
        "span": span(reversal, tree_of, context, at_home),
    }


def in_order(values: Sequence[str]) -> str:
    """Says how to read a list of probabilities in brackets."""
    return f"The numbers are for {words.some(values, _VALUES_SHOWN)}, in that order."


def _text(reversal: Reversal, piece: Piece, context: Context) -> str:
    network, a, o = reversal.before, reversal.parent, reversal.child
    c = ["c"] if context else []

    def stated(name: str, given: list[str], numbers: Leaf) -> str:
        return narration.stated(name, ", ".join(given), numbers) + "."

    if isinstance(piece.numbers, Unreachable):
        return f"Unreachable: this context has probability 0, so the leaf keeps {a}'s old numbers."
    sentences = [_ROLES[piece.role].format(A=a, O=o)]
    if piece.numbers and not piece.evaluation:
        sentences.append(stated(piece.owner, c, piece.numbers))
    for value, row in zip(network.values(a)[:_VALUES_SHOWN], piece.likelihoods, strict=False):
        sentences.append(stated(o, [f"{a} = {value}", *c], row))
    if piece.numbers and not piece.evaluation and not piece.likelihoods:
        sentences.append(in_order(network.values(piece.owner)))
    return " ".join(sentences)


def _equations(
    reversal: Reversal, piece: Piece, context: Context, new_child: Piece | None
) -> dict[str, Any]:
    """The first value's equation in full, for the stage, and each value's sum, for the card."""
    denominator = _leaf_within(new_child, context) if new_child else None

    def key_of(term: Term) -> str | None:
        if term.path is not None:
            return path_key(PARENT_KEY if term.source == "old parent" else CHILD_KEY, term.path)
        return piece.key if term.event.name == piece.owner else denominator

    every = leaf_equations(reversal.before, reversal.parent, reversal.child, context)
    shown = list(islice(every, _VALUES_SHOWN))
    return {
        "equation": equation_data(shown[0], key_of) | {"number": shown[0].number},
        "sums": [equation_data(each.with_context_as("c"), key_of, brief=True) for each in shown],
    }


def _leaf_within(tree: Piece, context: Context) -> str:
    while tree.test:
        tree = tree.branches[tree.test.route[min(context.get(tree.test.variable, {0}))]]
    return tree.key


def _why(reversal: Reversal, owner: str, context: Context) -> list[tuple[str, str]]:
    a, o = reversal.parent, reversal.child
    reason = leaf_reason(reversal.before, a, o, owner, context)
    return [*reason_words.observations(reason, a, o), reason_words.theorem(reason)]


def _rows(reversal: Reversal, piece: Piece, context: Context) -> dict[str, Any]:
    """Each column's open values. The rows are their product."""
    network, owner = reversal.before, piece.owner
    names = table_parents(network, reversal.parent, reversal.child)
    if owner == reversal.parent:
        names += (reversal.child,)
    columns = [
        [
            value
            for index, value in enumerate(network.values(name))
            if index in context.get(name, (index,))
        ]
        for name in names
    ]
    own, rows = prod(map(len, columns)), words.count(network.rows(names), "row")
    text = f"It stands for {own:,} of the {rows} in {owner}'s new table"
    numbers = [words.probability(p, 4) for p in (piece.numbers or ())[: _VALUES_SHOWN + 2]]
    return {
        "text": text + (", which all agree" if own > 1 else ""),
        "names": names,
        "columns": columns,
        "heading": f"P({owner} | row)",
        "numbers": ", ".join(words.capped(numbers, _VALUES_SHOWN, "…")),
    }

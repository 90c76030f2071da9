"""What a click on a leaf shows: its context, its equation, its sources and its table rows."""

from collections.abc import Sequence
from itertools import islice
from math import prod
from typing import Any

from engine import words
from engine.reversal.arcs import Reversal, table_parents
from engine.trees import Context, Unreachable, paths_within
from explorer.drawing.tree_parts import Piece, path_key
from explorer.stepper.tables import span

PARENT_KEY, CHILD_KEY = "a", "o"  # the roots of the two old trees
_VALUES_SHOWN = 12
# In these, {A} is the old parent and {O} the old child.
_ROLES = {
    "kept": "A leaf of {O}'s old tree.",
    "cut": "The split on {A} stood here. {A}'s tree will be grafted in its place.",
    "prior": "P({A}), from {A}'s old tree.",
    "merged": "P({O} | {A}), for each value of {A}, from {O}'s old tree.",
    "operands": "Both operands of Equation 1: P({A}), and P({O} | {A}) for each value of {A}.",
    "marginal": "Equation 1.",
    "blank": "This leaf has no label yet.",
    "reused": "Reused from {A}'s old tree. Here {O} does not depend on {A}, so nothing is "
    "computed.",
    "posterior": "Equation 2.",
    "simplified": "A leaf of the simplified tree.",
}


def card(reversal: Reversal, piece: Piece, context: Context, tree_of: str) -> dict[str, Any]:
    """`tree_of` is the variable whose new tree is being built."""
    network, a, o = reversal.before, reversal.parent, reversal.child
    if not all(context.values()):
        return {
            "context": "None: this path contradicts itself.",
            "text": "Reduction will remove it.",
            "lit": [],
            "equation": None,
            "rows": None,
            "span": None,
        }
    text = _ROLES[piece.role].format(A=a, O=o)
    if isinstance(piece.numbers, Unreachable):
        text = f"Unreachable: this context has probability 0, so the leaf keeps the old P({a})."
    if piece.numbers and not piece.evaluation:
        text += f" P({piece.owner}) = {words.distribution(piece.numbers)}."
    for value, row in zip(network.values(a)[:_VALUES_SHOWN], piece.likelihoods, strict=False):
        text += f" P({o} | {a} = {value}) = {words.distribution(row)}."
    if piece.numbers and not piece.evaluation and not piece.likelihoods:
        text += f" {in_order(network.values(piece.owner))}"
    sources = []
    if piece.role not in ("kept", "merged", "cut"):
        sources.append((PARENT_KEY, a))
    if piece.role not in ("prior", "reused"):
        sources.append((CHILD_KEY, o))
    final = piece.role in ("marginal", "reused", "posterior", "simplified") or (
        piece.role == "kept" and a not in context
    )
    return {
        "context": network.describe(context) or "always",
        "text": text,
        "lit": [
            path_key(key, path)
            for key, name in sources
            for path in islice(paths_within(network.cpts[name], context), 40)
        ],
        "equation": _equation(reversal, piece, context),
        "rows": _rows(reversal, piece.owner, context) if final else None,
        "span": span(reversal, tree_of, context, final and piece.owner == tree_of),
    }


def in_order(values: Sequence[str]) -> str:
    """Says how to read a list of probabilities in brackets."""
    return f"The numbers are for {words.some(values, _VALUES_SHOWN)}, in that order."


def _equation(reversal: Reversal, piece: Piece, context: Context) -> dict[str, Any] | None:
    if piece.evaluation is None:
        return None
    network, a, o = reversal.before, reversal.parent, reversal.child
    prior, likelihoods, marginal, posteriors = piece.evaluation

    def shown(p: float) -> str:
        return words.probability(p, 4)

    if piece.role == "marginal":
        lines = [
            {
                "value": f"{o} = {name}",
                "terms": [
                    [shown(row[value]), shown(p)] for row, p in zip(likelihoods, prior, strict=True)
                ],
                "result": shown(marginal[value]),
            }
            for value, name in enumerate(network.values(o)[:_VALUES_SHOWN])
        ]
        return {"number": 1, "parent": a, "child": o, "lines": lines}
    [seen] = context[o]
    lines = [
        {
            "value": f"{a} = {name}",
            "terms": [[shown(likelihoods[value][seen]), shown(prior[value])]],
            "over": shown(marginal[seen]),
            "result": shown(posteriors[seen][value]) if marginal[seen] else "undefined",
        }
        for value, name in enumerate(network.values(a)[:_VALUES_SHOWN])
    ]
    return {"number": 2, "parent": a, "child": o, "lines": lines}


def _rows(reversal: Reversal, owner: str, context: Context) -> dict[str, Any]:
    """Each column's open values. The rows are their product."""
    network = reversal.before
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
    rows = words.count(network.rows(names), "row")
    text = f"It stands for {prod(map(len, columns)):,} of the {rows} in {owner}'s new table"
    return {"text": text, "names": names, "columns": columns}

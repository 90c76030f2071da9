"""Choices that a link restriction forbids. Each costs more than any other choice can gain."""

from collections.abc import Mapping
from math import floor, isfinite, log10

from engine.errors import Problem
from engine.formats.table_draft import TableDraft
from engine.rewards import scaled
from engine.trees import Tree, leaf_count
from engine.trees.grafting import leaves_of
from engine.words import some


def penalise(draft: TableDraft, forbidden: Mapping[str, Tree]) -> None:
    """`forbidden` has a tree for each restricted decision, which is 1 where its choice is barred.

    The rewards must be in their final units. The note goes first, as it bears on every value.
    """
    if not forbidden:
        return
    amounts = ([leaf[0] for leaf in leaves_of(tree)] for tree in draft.rewards.values() if tree)
    span = 10 * sum(max(each) - min(each) for each in amounts)
    cause = f"The file forbids some choices of {some(forbidden)}. "
    if draft.details.get("criteria") or not isfinite(10 * span):
        cause += "That is left out, so a best policy may make them, and its value be too high."
        remedy = "To have them ruled out, give the criteria their scales in OpenMarkov."
        draft.notes.insert(0, Problem(cause, remedy))
        return
    cost = 10.0 ** floor(log10(max(span, 1)))
    for decision, tree in forbidden.items():
        name = f"Forbidden {decision}"
        while name in draft.variables or name in draft.rewards:
            name += "_"
        draft.declare_node(draft.lines["declaration", decision], name, "utility", ())
        draft.count(name, leaf_count(tree))
        draft.keep(name, scaled(tree, -cost))
        draft.comment(name, f"The cost of a choice of {decision} that the file forbids.")
        if decision in draft.positions:
            x, y = draft.positions[decision]
            draft.positions[name] = x + 90, y - 50
    cause += f"Each costs {cost:,.0f} here, so no best policy makes one, but a random policy does."
    draft.notes.insert(0, Problem(cause))

"""A reversal on tables, as in section 3.1 of the paper.

A table may have billions of rows, so none is sent. The script has the two old trees, and works out
the rows that are in view by Equations 1 and 2.
"""

from typing import Any

from engine.reversal.arcs import Reversal
from engine.reversal.inherited_arcs import parent_classes
from engine.trees import Context, Split, Tree

OLD_PARENT, OLD_CHILD, NEW_CHILD, NEW_PARENT = range(4)  # the tables, in order
MOST_NUMBERS = 50_000  # in the two old trees
_DIGITS = 10


def tables_data(reversal: Reversal) -> dict[str, Any] | None:
    """For reversal/rows.js. None if the old trees hold too many numbers to send."""
    before, a, o = reversal.before, reversal.parent, reversal.child
    if sum(before.leaves([name]) * len(before.values(name)) for name in (a, o)) > MOST_NUMBERS:
        return None
    names = _variables(reversal)
    places = {name: place for place, name in enumerate(names)}
    others, classes = names[:-2], parent_classes(before, a, o)

    def table(owner: str, columns: list[str], tree: Tree, computed: int | None) -> dict[str, Any]:
        """`computed` is None for an old table."""
        return {
            "owner": places[owner],
            "columns": [places[name] for name in columns],
            "nodes": _nodes(tree, places, with_numbers=computed is None),
            "leaves": (before if computed is None else reversal.network).leaves([owner]),
            "computed": computed,
        }

    def old(owner: str) -> dict[str, Any]:
        columns = [name for name in names if name in before.parents(owner)]
        return table(owner, columns, before.cpts[owner], None)

    new = reversal.network.cpts
    return {
        "variables": [
            {"name": name, "values": before.values(name), "group": classes.letter(name)}
            for name in names
        ],
        "tables": [
            old(a),
            old(o),
            table(o, others, new[o], reversal.child_cpt.computed),
            table(a, [*others, o], new[a], reversal.parent_cpt.computed),
        ],
    }


def span(reversal: Reversal, owner: str, context: Context, finished: bool) -> dict[str, Any]:
    """The rows that a leaf stands for, in the tree that is being built for `owner`."""
    if owner == reversal.parent:
        table = NEW_PARENT
    else:
        table = OLD_CHILD if reversal.parent in context else NEW_CHILD
    names = _variables(reversal)
    return {
        "table": table,
        "open": [sorted(context[name]) if name in context else None for name in names],
        "finished": finished or table == OLD_CHILD,
    }


def _variables(reversal: Reversal) -> list[str]:
    """The paper's X, Y and Z, and then the arc's two ends."""
    a, o = reversal.parent, reversal.child
    x, y, z = parent_classes(reversal.before, a, o)
    return [*x, *y, *z, a, o]


def _nodes(tree: Tree, places: dict[str, int], with_numbers: bool) -> list[Any]:
    """Equal subtrees are listed once, and the root last.

    A leaf is (None, its numbers), and a split (its variable, each value's branch, those nodes).
    """
    listed: dict[tuple[Any, ...], int] = {}

    def add(node: Tree) -> int:
        entry: tuple[Any, ...]
        if isinstance(node, Split):
            entry = places[node.variable], node.route, tuple(map(add, node.branches))
        else:
            entry = None, tuple(float(f"{p:.{_DIGITS}g}") for p in node if with_numbers), ()
        return listed.setdefault(entry, len(listed))

    add(tree)
    return list(listed)

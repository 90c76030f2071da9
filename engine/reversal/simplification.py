"""Smaller trees for the same distribution, by means that the paper leaves out.

A subtree that is small enough is laid out as a table and induced afresh, which joins equal
branches, groups values, re-orders tests and fills unreachable leaves to suit. Above such
subtrees, equal branches are joined. Whichever tree has fewer leaves is kept.
"""

import numpy as np

from engine.network import Network
from engine.tables import fill_table
from engine.tree_induction import DONT_CARE, induce
from engine.trees import Leaf, Split, Tree, Unreachable, leaf_count, tested
from engine.trees.algebra import Rounded, joined_where_reached, rounded
from engine.trees.grafting import relabel

MAX_INDUCED_ROWS = 2**13
MAX_SEARCHED_ROWS = 2**7  # up to here every order of tests is tried


def simplify_tree(network: Network, variable: str) -> Tree:
    leaves: list[Leaf] = []
    number_of: dict[Rounded, int] = {}
    spare: list[Leaf] = []

    def numbered(leaf: Leaf) -> Leaf:
        if isinstance(leaf, Unreachable):
            spare[:] = [leaf]
            return Leaf((DONT_CARE,))
        key = rounded(leaf)
        if key not in number_of:
            leaves.append(leaf)
            number_of[key] = len(leaves)
        return Leaf((number_of[key],))

    def original(stand_in: Leaf) -> Leaf:
        [number] = stand_in
        return leaves[int(number)]

    def shrink(tree: Tree) -> Tree:
        if not isinstance(tree, Split):
            return original(tree)
        names = tested(tree)
        rows = network.rows(names)
        if rows > MAX_INDUCED_ROWS or len(names) > 32:
            return joined_where_reached(tree, [shrink(branch) for branch in tree.branches])
        sizes = {name: len(network.values(name)) for name in names}
        cells = fill_table(tree, sizes, 1)[..., 0].astype(np.int32)
        induced = induce(variable, names, cells, leaves, thorough)
        return min(induced, as_it_stands(tree), key=leaf_count)

    def as_it_stands(tree: Tree) -> Tree:
        if not isinstance(tree, Split):
            return original(tree)
        return joined_where_reached(tree, [as_it_stands(branch) for branch in tree.branches])

    outline = relabel(network.cpts[variable], numbered)
    # The search pays on small trees. On a vast one it would take minutes.
    thorough = MAX_SEARCHED_ROWS if network.leaves([variable]) <= 3000 else 0
    leaves[:0] = spare or leaves[:1]
    return shrink(outline)

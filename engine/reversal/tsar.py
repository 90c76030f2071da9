"""TSAR, as in section 3.2 of the paper: the two new trees for reversing an arc A -> O.

Each numbered step is one function. They share one tool:

    bench.graft(step, tree, at_leaf)

puts a copy of `tree` where the work has got to, reduces it by dropping the tests that the path
has already decided, and goes on with `at_leaf` at each of its leaves.

The tests of both trees are laid out first, and all their probabilities are computed last.
"""

import numpy as np

from engine.reversal.steps import Line
from engine.reversal.working_state import Bench, Blank, Cut, Likelihoods, Marked, Merged, Outline
from engine.tables import Table
from engine.trees import Leaf, Split, Tree, TreeOf

# The new tree of the child, O.


def new_tree_of_o(bench: Bench) -> Outline:
    """Only the cuts need work. On any other path O ignores A, and its old leaf stands."""
    stump = cut(bench.old_tree_of_o, bench.a)
    return bench.at_each_cut(stump, lambda site: graft_a(bench, site))


def cut(tree: Tree, a: str) -> TreeOf[Leaf | Cut]:
    """Step 1. Copy O's old tree, cut it at each test of A, and keep the subtree of each value."""
    if not isinstance(tree, Split):
        return tree
    if tree.variable == a:
        return Cut(subtrees=[tree.branches[branch] for branch in tree.route])
    return Split(tree.variable, tuple(cut(branch, a) for branch in tree.branches), tree.route)


def graft_a(bench: Bench, site: Cut) -> Outline:
    """Step 2. Graft A's old tree at a cut, and mark it as altered."""
    merged = merge(bench, site.subtrees)
    grafted: Outline = bench.graft(
        Line.GRAFT_PARENT, bench.old_tree_of_a, lambda prior: graft_merged(bench, prior, merged)
    )
    return bench.mark(grafted)


def merge(bench: Bench, subtrees: list[Tree]) -> Merged:
    """Step 3a. Graft each subtree onto those before it, so a leaf holds P(O | a) for every a."""
    merged: TreeOf[Likelihoods] = ()
    for value_of_a, subtree in enumerate(subtrees):
        merged = bench.graft_at_every_leaf(merged, subtree, value_of_a)
    return Merged(merged)


def graft_merged(bench: Bench, prior: Leaf, merged: Merged) -> Marked:
    """Step 3b. Graft the merged tree at a leaf of A's tree, which brings P(O | A) to P(A)."""
    return bench.marked(prior, bench.reduce_merged(merged))


def equation_1(prior: Table, likelihood: Table) -> Table:
    """Step 3c. P(O) is the sum over a of P(O | a) P(a). The axes are: marked leaf, A, O."""
    return np.asarray((likelihood * prior).sum(axis=1, keepdims=True))


# The new tree of the parent, A.


def new_tree_of_a(bench: Bench, tree_of_o: Outline) -> Outline:
    """Step 1. Copy A's old tree. Step 2 is then done at each of its leaves."""
    return bench.graft(
        Line.COPY_PARENT,
        bench.old_tree_of_a,
        lambda prior: label(bench, collapse(graft_o(bench, tree_of_o)), prior),
    )


def graft_o(bench: Bench, tree_of_o: Outline) -> Outline:
    """Step 2a. Graft O's new tree at a leaf."""
    return bench.reduce(Line.GRAFT_CHILD, tree_of_o)


def collapse(tree: Outline) -> TreeOf[Marked | Blank]:
    """Step 2b. A subtree with nothing marked in it becomes one leaf, with no label yet."""
    if not isinstance(tree, Split):
        return tree if isinstance(tree, Marked) else Blank.LEAF
    branches = tuple(map(collapse, tree.branches))
    if all(isinstance(branch, Blank) for branch in branches):
        return Blank.COLLAPSED
    return Split(tree.variable, branches, tree.route)


def label(bench: Bench, tree: TreeOf[Marked | Blank], prior: Leaf) -> Outline:
    """Step 2c. Where nothing is marked, O says nothing about A, so the old P(A) stands."""
    return bench.label_blanks(tree, prior)


def equation_2(prior: Table, likelihood: Table, marginal: Table) -> Table:
    """Step 2e. P(A | O) is P(O | A) P(A) / P(O). Where P(O) is 0, the old P(A) is kept later."""
    return likelihood * prior / np.where(marginal > 0, marginal, 1)


# The probabilities.


def with_probabilities(bench: Bench, tree_of_a: Outline, tree_of_o: Outline) -> tuple[Tree, Tree]:
    """Step 2d too: in A's tree, a marked leaf gets a test of O with Equation 2 below it."""
    prior, likelihood = bench.operands()
    marginal = equation_1(prior, likelihood)
    posterior = equation_2(prior, likelihood, marginal)
    return bench.fill(tree_of_a, tree_of_o, marginal, posterior)

"""Giving a network's leaves the numbers of a set of cases, and growing its trees from them."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace
from math import inf
from numbers import Real

import numpy as np

from engine.arguments import Progress, silent, wrong_type
from engine.cases.cases import Cases
from engine.declared_arcs import keeping_arcs
from engine.inference.slice_potentials import TreeName, leaf_array, tree_of
from engine.learning.chosen_variables import chance_variables
from engine.learning.em import MAX_PASSES, Estimate, Leaves, best_start, maximise
from engine.learning.families import Family, leaf_numbers, summed_by, tree_names
from engine.learning.fit_result import Fitting, enough_to_reach, fitting_of
from engine.learning.fixed_traits import already_fixed, notes_on_traits
from engine.learning.missing_cells.expected_counts import Expectation
from engine.network import Network
from engine.tables import Table
from engine.trees import Leaf, Path, Split, Tree, walk
from engine.trees.grafting import leaves_of, relabel
from engine.words import some

_ROUNDS, _PASSES_IN_A_ROUND = 3, 30  # of growing, where cells are missing


class _Stages:
    """Turns each stage's own progress into that of the whole."""

    def __init__(self, progress: Progress | None) -> None:
        self._progress, self._done = progress or silent, 0.0

    def held(self, share: float) -> None:
        """For work that moves the whole no further."""
        self._progress(self._done)

    def until(self, end: float) -> Progress:
        start = self._done

        def report(share: float) -> None:
            self._done = max(self._done, start + share * (end - start))
            self._progress(self._done)

        return report


def fit_leaves(
    network: Network,
    cases: Cases,
    only: Iterable[str] | None = None,
    *,
    grow: bool = False,
    smoothing: float = 1,
    seed: int = 0,
    progress: Progress | None = None,
) -> Fitting:
    """Fits the trees of these variables, or of all. Slice 0's own are fitted too.

    `smoothing` is the count that each value of each leaf starts with. With `grow` it scales the
    counts that a leaf takes from the node above it.
    """
    check_smoothing(smoothing)
    names, stages = chance_variables(network, only), _Stages(progress)
    if grow:
        network = _with_own_starts(network, names)
    fixed = [TreeName(name, False) for name in already_fixed(network, cases, names)]
    chosen = [tree for tree in tree_names(network) if tree.variable in names and tree not in fixed]
    parents = {tree: _declared(network, tree) for tree in chosen} if grow else {}
    expectation = Expectation(network, cases, parents, stages.held)
    families = expectation.families
    trees = {family.tree: tree_of(network, family.tree) for family in families}
    leaves = [_leaves(f, trees[f.tree], f.tree in chosen, smoothing) for f in families]
    if grow:
        leaves = [_as_table(own) if own.free.any() else own for own in leaves]
    hidden = [name for name in network.variables if name not in cases.values]
    leaves = best_start(network, expectation, leaves, hidden, seed, stages.until(0.2))
    if grow:
        leaves, grown = _grown(
            network, expectation, leaves, smoothing, enough_to_reach(cases), stages
        )
        trees |= grown
    estimate = maximise(expectation, leaves, MAX_PASSES, stages.until(1))
    fitting = _finished(network, cases, expectation, trees, leaves, estimate)
    stages.until(1)(1)
    idle = [n for n in names if len(network.declared_parents(n)) > len(network.parents(n))]
    notes = [*fitting.notes, *notes_on_traits(fitting.network, cases, names)]
    if idle and not grow:
        notes.append(
            f"Fitting keeps each tree's splits, so arcs into {some(idle)} stay unused. "
            "Grow the trees to let the cases bring them into use."
        )
    return replace(fitting, notes=tuple(notes))


def fit_leaf(
    network: Network,
    cases: Cases,
    tree: TreeName,
    path: Path,
    *,
    smoothing: float = 1,
    progress: Progress | None = None,
) -> Fitting:
    """Fits the leaf at this path, or all those below it. Every other number stays as it is."""
    check_smoothing(smoothing)
    chance_variables(network, [tree.variable])
    tree = TreeName(tree.variable, tree.initial and tree.variable in (network.initial or ()))
    stages, trees = _Stages(progress), {t: tree_of(network, t) for t in tree_names(network)}
    paths = [own for own, node, _ in walk(trees[tree]) if not isinstance(node, Split)]
    free = np.array([own[: len(path)] == tuple(path) for own in paths])
    if not free.any():
        raise wrong_type(path, "path", f"the branches that lead to a leaf of {tree.variable}")
    expectation = Expectation(network, cases, progress=stages.held)
    leaves = [_leaves(f, trees[f.tree], False, smoothing) for f in expectation.families]
    place = list(trees).index(tree)
    leaves[place] = replace(leaves[place], free=free)
    leaves = best_start(network, expectation, leaves, (), 0, stages.until(0))
    estimate = maximise(expectation, leaves, MAX_PASSES, stages.until(1))
    return _finished(network, cases, expectation, trees, leaves, estimate)


def check_smoothing(value: object) -> None:
    if not isinstance(value, Real) or isinstance(value, bool) or not 0 <= float(value) < inf:
        raise wrong_type(value, "smoothing", "a count that is 0 or more, such as 1")


def _declared(network: Network, tree: TreeName) -> tuple[str, ...]:
    return (network.first_slice if tree.initial else network).declared_parents(tree.variable)


def _with_own_starts(network: Network, names: Collection[str]) -> Network:
    """Slice 0 cannot go on sharing a tree that may come to test what slice 0 lacks."""
    if network.initial is None:
        return network
    first = {name: network.first_slice.declared_parents(name) for name in names}
    own = [n for n in names if n not in network.initial and first[n] != network.declared_parents(n)]
    return replace(
        network,
        initial={**network.initial, **{name: network.cpts[name] for name in own}},
        initial_arcs={**network.initial_arcs, **{name: first[name] for name in own}},
    )


def _leaves(family: Family, tree: Tree, is_free: bool, smoothing: float) -> Leaves:
    numbers, owners = leaf_array(tree), leaf_numbers(tree, family.parents, family.rows)
    return Leaves(
        owners, numbers, np.full(numbers.shape, smoothing), np.full(len(numbers), is_free)
    )


def _as_table(leaves: Leaves) -> Leaves:
    """A leaf for each row, with a light prior."""
    numbers = leaves.numbers[leaves.owners]
    prior = np.full(numbers.shape, 1 / numbers.shape[1])
    return Leaves(np.arange(len(numbers)), numbers, prior, np.ones(len(numbers), bool))


def _grown(
    network: Network,
    expectation: Expectation,
    leaves: list[Leaves],
    scale: float,
    enough: float,
    stages: _Stages,
) -> tuple[list[Leaves], dict[TreeName, Tree]]:
    """Where cells are missing, growing and EM take turns (structural EM; Friedman, 1997)."""
    from engine.learning.trees_from_counts import grown_tree  # SciPy is slow to import

    trees: dict[TreeName, Tree] = {}
    rounds = _ROUNDS if expectation.has_gaps else 1
    for done in range(1, rounds + 1):
        report = stages.until(0.2 + 0.6 * done / rounds)
        counts = maximise(expectation, leaves, _PASSES_IN_A_ROUND, report).row_counts
        for place, (family, by_row) in enumerate(zip(expectation.families, counts, strict=True)):
            if by_row.sum() < enough or not leaves[place].free.any():
                trees[family.tree] = tree = tree_of(network, family.tree)
                leaves[place] = _leaves(family, tree, bool(leaves[place].free.any()), scale)
                continue
            priors = grown_tree(network, family, by_row, stages.held)
            owners = leaf_numbers(priors, family.parents, family.rows)
            prior = np.array(leaves_of(priors))
            numbers = summed_by(owners, by_row, len(prior)) + prior
            numbers /= numbers.sum(axis=1, keepdims=True)
            leaves[place] = Leaves(owners, numbers, scale * prior, np.ones(len(prior), bool))
            trees[family.tree] = _with_leaves(priors, map(Leaf, numbers.tolist()))
        report(1)
    return leaves, trees


def _with_leaves(tree: Tree, leaves: Iterable[Leaf]) -> Tree:
    each = iter(leaves)
    return relabel(tree, lambda _: next(each))


def _finished(
    network: Network,
    cases: Cases,
    expectation: Expectation,
    trees: Mapping[TreeName, Tree],
    leaves: list[Leaves],
    estimate: Estimate,
) -> Fitting:
    """A leaf that no case reached keeps its old numbers, as smoothing alone would make it even."""
    fitted: dict[TreeName, Tree] = {}
    reached: dict[TreeName, Table] = {}
    enough = enough_to_reach(cases)
    for name, own, numbers, by_row in zip(
        trees, leaves, estimate.numbers, estimate.row_counts, strict=True
    ):
        if own.free.any():
            totals = summed_by(own.owners, by_row, len(numbers)).sum(axis=1)
            options = zip(numbers.tolist(), leaves_of(trees[name]), totals * own.free, strict=True)
            new = (Leaf(new) if total >= enough else old for new, old, total in options)
            fitted[name] = _with_leaves(trees[name], new)
            reached[name] = np.where(own.free, totals, np.nan)
    later = {name.variable: tree for name, tree in fitted.items() if not name.initial}
    first = {name.variable: tree for name, tree in fitted.items() if name.initial}
    initial = None if network.initial is None else {**network.initial, **first}
    after = keeping_arcs(network, replace(network, cpts={**network.cpts, **later}, initial=initial))
    return fitting_of(after, cases, expectation, reached, estimate.settled)

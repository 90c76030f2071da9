"""The leaves that could each mend broken expectations, without breaking one that holds."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from math import inf
from typing import NamedTuple

import numpy as np

from engine import words
from engine.arguments import Progress, silent
from engine.editing.tree_edits import Place, set_leaf
from engine.errors import LimitError
from engine.inference.slice_potentials import TreeName, tree_of
from engine.inspection.expectations.leaf_programs import Program, Solution
from engine.inspection.expectations.questions import Asker, Question
from engine.inspection.expectations.verdicts import Share, Term, Verdict, is_true, value_of, verdict
from engine.inspection.signs import leaf_paths
from engine.network import Network, with_trees
from engine.tables import Table
from engine.trees import Leaf, Path, context_at, with_subtree

_CLEARLY = 1e-6  # the share by which a repair puts one answer above another
_MOVES = 1e-10  # the share by which a leaf must be able to move an answer, to count
_MAX_SEARCHED = 24  # leaves that serve several slices
_MAX_SLICES = 3000  # those leaves, times the slices that are asked about
_STEPS = 8  # of Newton's method, for each of those


@dataclass(frozen=True)
class Repair:
    place: Place
    before: Leaf
    leaf: Leaf
    change: float  # the probability that moves from some of the leaf's values to others
    mends: tuple[int, ...]  # expectations, by their places

    def repaired(self, network: Network) -> Network:
        return set_leaf(network, self.place, self.leaf)

    def context(self, network: Network) -> str:
        variable, path, initial = self.place
        return network.describe(context_at(tree_of(network, TreeName(variable, initial)), path))

    def leaf_in_words(self, network: Network) -> str:
        """Such as "CHD where Age = old, Sex = m"."""
        where = f" where {context}" if (context := self.context(network)) else ""
        return f"{self.place.variable}{where}{' in slice 0' if self.place.initial else ''}"


class Repairs(NamedTuple):
    found: list[Repair]  # those that mend the most first, and then the smallest
    notes: tuple[str, ...] = ()  # why there may be others, or why these may break something
    searched: bool = True


def repairs(
    network: Network, checked: Sequence[Verdict], max_work: float = inf, progress: Progress = silent
) -> Repairs:
    """At most one for each leaf. `checked` are the network's verdicts."""
    if all(each.holds is not False for each in checked):
        return Repairs([])
    search = _Search(network, checked, max_work)
    try:
        leaves = search.leaves_behind_the_broken(lambda share: progress(share / 4))
    except LimitError:
        return Repairs(
            [], ("Looking for repairs needs more exact inference than fits here.",), False
        )
    solved, repeated = [], []
    for index, (tree, leaf) in enumerate(leaves):
        progress(0.25 + index / len(leaves) / 2)
        program, is_exact = search.program(search.asker, tree, leaf)
        solution = program.solve()
        if not is_exact:
            repeated.append((tree, leaf, program, solution))
        elif solution:
            mends = None if program.loses_evidence(solution.numbers) else solution.mends
            solved.append(search.repair(tree, leaf, solution.numbers, mends))
    repeated.sort(key=lambda each: _promise(*each[2:]))
    most = min(_MAX_SEARCHED, _MAX_SLICES // _slices_asked(checked))
    for index, each in enumerate(repeated[:most]):
        progress(0.75 + index / _MAX_SEARCHED / 4)
        solved.append(search.by_newton(*each))
    found = [repair for repair in solved if repair]
    found.sort(key=lambda repair: (-len(repair.mends), round(repair.change, 9)))
    return Repairs(found, tuple(_notes(checked, len(repeated), most)))


def _promise(program: Program, solution: Solution | None) -> tuple[int, float]:
    """Sorts first the leaves whose tangents mend, and then those whose tangents come nearest."""
    if solution:
        return -len(solution.mends), solution.change
    return 0, -float(_nearness(program).max())


def _nearness(program: Program) -> Table:
    """How near the broken expectations come to holding, if the leaf is certain of each value."""
    slack = np.nan_to_num(program.slack(np.eye(len(program.now))), nan=-1)
    return np.asarray(slack[:, np.isin(program.owner, program.broken)].sum(axis=1))


def _slices_asked(checked: Sequence[Verdict]) -> int:
    """In all the questions together, which is what one step of a search costs."""
    terms = {term for each in checked for claim in each.inequalities for term in claim[:2]}
    asked = (term for term in terms if isinstance(term, Question))
    return sum(max([q.event, *q.given]).t + 1 for q in asked) or 1


def _notes(checked: Sequence[Verdict], repeated: int, most: int) -> Iterator[str]:
    if repeated:
        cut = f" Only {most} of {repeated:,} were tried." * (repeated > most)
        yield f"A leaf that serves several slices takes a search, which can miss a repair.{cut}"
    if unknown := sum(each.status == "too-large" for each in checked):
        count = words.count(unknown, "expectation")
        yield f"No repair was checked against {count} for which exact inference is too large."


class _Search:
    def __init__(self, network: Network, checked: Sequence[Verdict], max_work: float) -> None:
        self.asker, self._network, self._max_work = Asker(network, max_work), network, max_work
        self._checked = {i: each for i, each in enumerate(checked) if each.holds is not None}
        self._broken = [i for i, each in self._checked.items() if not each.holds]
        self._paths: dict[TreeName, list[Path]] = {}
        self._touching: dict[tuple[TreeName, int], set[tuple[int, int]]] = defaultdict(set)
        self._failing: dict[int, set[tuple[int, int]]] = defaultdict(set)

    def leaves_behind_the_broken(self, progress: Progress) -> list[tuple[TreeName, int]]:
        """Those that can move every false inequality of some expectation."""
        for step, (owner, each) in enumerate(self._checked.items()):
            progress(step / len(self._checked))
            for row, inequality in enumerate(each.inequalities):
                if not each.holds and not is_true(self.asker, inequality):
                    self._failing[owner].add((owner, row))
                for leaf in (*self._moving(inequality.greater), *self._moving(inequality.lesser)):
                    self._touching[leaf].add((owner, row))
        once = self._network.once  # such a decision's later trees only repeat its choice
        return [
            (tree, leaf)
            for (tree, leaf), rows in self._touching.items()
            if any(failing <= rows for failing in self._failing.values())
            and (tree.initial or tree.variable not in once)
        ]

    def _moving(self, term: Term) -> Iterator[tuple[TreeName, int]]:
        """The leaves that can change the term, or make its evidence impossible."""
        if isinstance(term, Share):
            yield term.tree, term.leaf
        elif isinstance(term, Question):
            for tree, (top, bottom, _) in self.asker.ratios(term).items():
                moves = np.ptp(top, axis=1) > _MOVES * np.abs(top).max(axis=1)
                moves |= np.ptp(bottom, axis=1) > _MOVES
                yield from ((tree, leaf) for leaf in np.flatnonzero(moves).tolist())

    def program(self, asker: Asker, tree: TreeName, leaf: int) -> tuple[Program, bool]:
        """The leaf's program as `asker`'s network has it, and whether that is exact."""
        touched = self._touching[tree, leaf]
        mendable = tuple(owner for owner in self._broken if self._failing[owner] <= touched)
        rows = sorted(row for row in touched if row[0] in mendable or row[0] not in self._failing)
        now = self.asker.leaves(tree)[leaf]
        ones, repeated = np.ones(len(now)), []

        def ratio(term: Term) -> tuple[Table, Table]:
            if isinstance(term, Question) and tree in asker.ratios(term):
                ratios = asker.ratios(term)[tree]
                repeated.append(ratios.repeated)
                return ratios.top[leaf], ratios.bottom[leaf]
            if isinstance(term, Share) and term[:2] == (tree, leaf):
                return np.array([float(v in term.values) for v in range(len(now))]), ones
            return ones * value_of(asker, term), ones

        claims = [self._checked[owner].inequalities[row] for owner, row in rows]
        a, b, c, d = np.array([[*ratio(g), *ratio(s)] for g, s, _ in claims]).transpose(1, 0, 2)
        greater, lesser = (np.array([value_of(asker, each[i]) for each in claims]) for i in (0, 1))
        clear = _CLEARLY * np.maximum(greater, lesser).clip(_CLEARLY)
        owners = np.array([owner for owner, _ in rows])
        gap = np.where(
            np.isin(owners, mendable), clear, np.minimum(clear, greater - lesser).clip(0)
        )
        gap *= [each.strict for each in claims]
        optional = np.array([bool(self._checked[owner].expectation.along) for owner, _ in rows])
        return Program(now, a, b, c, d, gap, optional, owners, mendable), not any(repeated)

    def repair(
        self, tree: TreeName, leaf: int, numbers: Table, mends: tuple[int, ...] | None
    ) -> Repair | None:
        """Without `mends`, or where a value may have become possible, it is tried out in full."""
        new = Leaf(float(f"{p:.12g}") for p in numbers)
        now = self.asker.leaves(tree)[leaf]
        changes_support = ((now > 0) != (numbers > 0)).any()
        if mends is None or (changes_support and any(v.partial for v in self._checked.values())):
            asker = self._asker_with(tree, leaf, new)
            holding = {i for i, v in self._checked.items() if verdict(asker, v.expectation).holds}
            kept = holding.issuperset(self._checked.keys() - self._broken)
            mends = tuple(i for i in self._broken if i in holding and kept)
        if not mends:
            return None
        place = Place(tree.variable, self._path(tree, leaf), tree.initial)
        change = float(f"{np.abs(np.array(new) - now).sum() / 2:.12g}")
        return Repair(place, Leaf(float(f"{p:.12g}") for p in now), new, change, mends)

    def by_newton(
        self, tree: TreeName, leaf: int, program: Program, solution: Solution | None
    ) -> Repair | None:
        """Solves the tangent's program, takes the tangent there, and so on."""
        now, corners = program.now, np.eye(len(program.now))
        if solution:
            point = solution.numbers
        else:  # the curve may get further than its tangent
            point = 0.95 * corners[_nearness(program).argmax()] + 0.05 * now
        claims = (self._checked[owner].inequalities[r] for owner, r in self._touching[tree, leaf])
        asked = {term for each in claims for term in each[:2] if isinstance(term, Question)}
        for _ in range(_STEPS):
            asker = self._asker_with(tree, leaf, Leaf(point.tolist()))
            if any(asker.probability(each) is None for each in asked):
                break
            if (solution := self.program(asker, tree, leaf)[0].solve()) is None:
                break
            moved, point = np.abs(solution.numbers - point).max(), solution.numbers
            if moved < 1e-11:
                break
        step = point - now
        if not (step < 0).any():
            return None
        furthest = float((now[step < 0] / -step[step < 0]).min())
        for share in (1, min(1 + 1e-6, furthest), furthest):  # a 0 is only ever approached
            numbers = now + share * step
            if found := self.repair(tree, leaf, np.where(numbers < 1e-14, 0, numbers), None):
                return found
        return None

    def _asker_with(self, tree: TreeName, leaf: int, numbers: Leaf) -> Asker:
        network = self._network
        changed = {
            tree.variable: with_subtree(tree_of(network, tree), self._path(tree, leaf), numbers)
        }
        if tree.initial:
            initial = {**(network.initial or {}), **changed}
            return Asker(with_trees(network, {}, initial=initial), self._max_work)
        return Asker(with_trees(network, changed), self._max_work)

    def _path(self, tree: TreeName, leaf: int) -> Path:
        if tree not in self._paths:
            self._paths[tree] = leaf_paths(tree_of(self._network, tree))
        return self._paths[tree][leaf]

"""OpenMarkov's potentials, as trees. In its tables the first variable changes fastest."""

from collections.abc import Mapping

import numpy as np

from engine import limits
from engine.formats.dialects.noisy_or import noisy_table
from engine.formats.dialects.openmarkov.counters import Counters, nearest_branch
from engine.formats.dialects.openmarkov.elements import (
    bounds_of,
    branches_in,
    names_in,
    numbers_in,
    tested_by,
    type_of,
)
from engine.formats.dialects.utility_nodes import Combination
from engine.formats.slices.pairing import Place
from engine.formats.table_draft import TableDraft
from engine.formats.xml_tree import Element
from engine.names import number
from engine.policies import certain
from engine.tables import Table
from engine.tree_induction import from_table
from engine.trees import Leaf, Tree, grouped_split, leaf_count
from engine.validation import too_deep
from engine.words import some

_TABLES = ("Table", "ProbTable", "Exact")
_TAKES_HIGHEST = {
    "OR / MAX": True,
    "GeneralizedMax": True,
    "AND / MIN": False,
    "GeneralizedMin": False,
}
_AS_TABLE = "In OpenMarkov, change its relation to a table or a Tree/ADD."
_AS_UTILITY = "In OpenMarkov, make it an exact table, a Tree/ADD, or a sum or product of utilities."


class Potentials:
    def __init__(self, draft: TableDraft, places: Mapping[str, Place], counters: Counters) -> None:
        self.draft, self.places, self.counters = draft, places, counters
        self.repeated: set[str] = set()  # those that are SameAsPrevious
        self.possible: dict[str, Tree] = {}  # 0 where a variable's table has a row of zeros
        self._tested: list[str] = []  # the counters that the splits above this one test
        self.combinations: dict[str, Combination] = {}
        self._labelled: dict[str, Element] = {}  # the branches that a Reference can name
        self._built: dict[int, Tree] = {}
        self._whole: Element | None = None  # the potential that is being read

    def read(self, potentials: list[Element], policies: list[Element]) -> None:
        draft, repeated = self.draft, []
        for index, potential in enumerate((*potentials, *policies)):
            line, kind = potential.line, potential.get("type")
            child, *parents = names_in(potential) or ["(none)"]
            if kind == "Uniform" and child in draft.decisions and index < len(potentials):
                continue  # what a free decision is saved with
            if not (name := draft.claim(line, child)):
                continue
            if kind in ("Sum", "Product") and name in draft.rewards:
                weights = dict.fromkeys(parents, 1.0)
                self.combinations[name] = Combination(line, weights, kind == "Product")
            elif kind == "SameAsPrevious" and name in self.places:
                repeated.append((self.places[name].slice, line, name))
            else:
                self._define(name, potential)
        self.repeated = {name for _, _, name in repeated}
        self._repeat(sorted(repeated))

    def _define(self, name: str, potential: Element) -> None:
        branches = branches_in(potential)
        self._labelled = {label: b for b in branches if (label := b.text_of("label"))}
        self._built, self._whole = {}, potential
        counted = self.draft.leaves
        tree = self._tree(name, potential, 0)
        self.draft.count(name, leaf_count(tree) - (self.draft.leaves - counted))
        self.draft.keep(name, tree)

    def _repeat(self, repeated: list[tuple[int, int, str]]) -> None:
        follows = {Place(v, slice_ - 1): name for name, (v, slice_) in self.places.items()}
        later = {name: follows[place] for name, place in self.places.items() if place in follows}
        earlier = {name: before for before, name in later.items()}
        for _, line, name in repeated:
            before = earlier.get(name, "")
            if before in self.combinations:
                combination = self.combinations[before]
                weights = {later.get(part, part): 1.0 for part in combination.weights}
                self.combinations[name] = combination._replace(weights=weights)
            elif before in self.draft.cpts or self.draft.rewards.get(before):
                self.draft.copy(before, name, later)
            else:
                cause = f"{name} is the same as in the previous slice, which has no potential."
                self.draft.error(line, cause, _AS_TABLE)

    def _tree(self, name: str, potential: Element, depth: int) -> Tree:
        if id(potential) not in self._built:
            built = self._build(name, potential, depth)
            self._built[id(potential)] = self.draft.blank(name) if built is None else built
        return self._built[id(potential)]

    def _build(self, name: str, potential: Element, depth: int) -> Tree | None:
        """None is the blank leaf: for a Uniform potential, or one that is already reported."""
        draft, line = self.draft, potential.line
        kind = type_of(potential)
        if kind == "Tree/ADD":
            return self._split(name, potential, depth)
        if name in self.counters.by_name:
            return self.counters.tree(name, potential)
        if any(number(word.strip('"')) != 1 for word in potential.text_of("functions").split()):
            kind = "Function"
        if kind == "Delta":
            return self._delta(name, potential)
        if kind == "Uniform":
            return None
        if kind not in _TABLES and (kind != "ICIModel" or name in draft.rewards):
            remedy = _AS_UTILITY if name in draft.rewards else _AS_TABLE
            draft.error(line, f"{name} has a potential of the type {kind}.", remedy)
            return None
        parents = self._parents(name, potential)
        if parents is None:
            return None
        if kind in _TABLES:
            table = self._table(name, parents, potential)
        else:
            table = self._noisy(name, parents, potential)
        return None if table is None else draft.tree(line, name, parents, table)

    def _parents(self, name: str, potential: Element) -> tuple[str, ...] | None:
        # To a table, a numeric variable has one state.
        others = [n for n in names_in(potential) if n != name and n not in self.counters.by_name]
        parents = self.draft.parents(potential.line, name, others)
        fits = parents is not None and self.draft.has_room(potential.line, name, parents)
        return parents if fits else None

    def _table(self, name: str, parents: tuple[str, ...], potential: Element) -> Table | None:
        draft, line = self.draft, potential.line
        table = draft.shaped(line, (name, parents[::-1]), numbers_in(potential))
        if table is None:
            return None
        table = np.moveaxis(table.T, 0, -1)
        filled = table.any(axis=-1, keepdims=True)
        if potential is self._whole and name in draft.variables and 0 < filled.mean() < 1:
            self.possible[name] = from_table(name, parents, filled.astype(float))
        return draft.evened(line, name, table)

    def _noisy(self, name: str, parents: tuple[str, ...], potential: Element) -> Table | None:
        draft, line = self.draft, potential.line
        model = " ".join(potential.text_of("model").split())
        if model not in _TAKES_HIGHEST:
            draft.error(line, f"{name} has a canonical model of the type {model}.", _AS_TABLE)
            return None
        highest, tables = _TAKES_HIGHEST[model], {}
        for part in potential.within("subpotentials", "potential"):
            given = self._parents(name, part)
            if given is None or (table := self._table(name, given, part)) is None:
                return None
            tables[given] = table
        if missing := [parent for parent in parents if (parent,) not in tables]:
            draft.error(line, f"{name} has no parameters for its parent {missing[0]}.", "Add them.")
            return None
        size = len(draft.variables[name])
        no_leak = np.array(certain(0 if highest else size - 1, size))
        causes = [tables[parent,] for parent in parents]
        return noisy_table(draft, line, name, tables.get((), no_leak), causes, highest=highest)

    def _delta(self, name: str, potential: Element) -> Tree | None:
        draft, line = self.draft, potential.line
        if name in draft.rewards:
            numbers = potential.numbers_of("numericvalue")
            return Leaf(numbers) if draft.fits(line, name, len(numbers), 1) else None
        size, index = len(draft.variables[name]), number(potential.text_of("stateindex"))
        if index is None or index not in range(size):
            state = potential.text_of("state") or potential.text_of("stateindex")
            index = draft.value(line, name, state, "in its Delta potential")
        return None if index is None else certain(int(index), size)

    def _split(self, name: str, potential: Element, depth: int) -> Tree | None:
        draft, line = self.draft, potential.line
        if depth >= limits.MAX_TREE_DEPTH:  # references can also lead round in a circle
            raise too_deep(name)
        if not (tested := draft.variable(line, tested_by(potential), f"in the tree of {name}")):
            return None
        if tested in self.counters.by_name:
            return self._split_at_thresholds(name, tested, potential, depth)
        groups, place = [], f"in the tree of {name}"
        for branch in potential.within("branches", "branch"):
            states = branch.within("states", "state")
            found = [draft.value(branch.line, tested, s.get("name"), place) for s in states]
            below = self._below(name, branch)
            if below is None or None in found:
                return None
            if values := [value for value in found if value is not None]:
                groups.append((values, self._tree(name, below, depth + 1)))
        covered = sorted(value for values, _ in groups for value in values)
        if not covered or covered != list(range(len(draft.variables[tested]))):
            cause = f"In the tree of {name}, the split on {tested} does not name each value once."
            draft.error(line, cause, "Give each value one branch.")
            return None
        return draft.place(line, grouped_split(tested, groups))

    def _split_at_thresholds(
        self, name: str, tested: str, potential: Element, depth: int
    ) -> Tree | None:
        draft, counter = self.draft, self.counters.by_name[tested]
        branches = potential.within("branches", "branch")
        intervals = [bounds_of(branch) for branch in branches]
        if {len(bounds) for bounds in intervals} != {2}:
            cause = f"In the tree of {name}, a branch of the split on {tested} lacks a threshold."
            draft.error(potential.line, cause, "Give each branch a lower and an upper one.")
            return None
        chosen = [nearest_branch(amount, intervals) for amount in counter.amounts]
        outside = [v for v, (_, holds) in zip(counter.values, chosen, strict=True) if not holds]
        if outside and tested not in self._tested:
            cause = f"The tree of {name} has no branch where {tested} is {some(outside, 4, 'or')}, "
            draft.note(potential.line, f"{cause}so the nearest is used.")
        self._tested.append(tested)
        below = [self._below(name, branch) for branch in branches]
        trees = [self._tree(name, each, depth + 1) for each in below if each]
        self._tested.pop()
        if len(trees) < len(branches):
            return None
        groups: dict[int, list[int]] = {}
        for value, (branch, _) in enumerate(chosen):
            groups.setdefault(branch, []).append(value)
        if len(groups) == 1:
            return trees[chosen[0][0]]
        test = grouped_split(tested, ((values, trees[at]) for at, values in groups.items()))
        return draft.place(potential.line, test)

    def _below(self, name: str, branch: Element) -> Element | None:
        reference = branch.text_of("reference")
        for potential in self._labelled.get(reference, branch).all("potential"):
            return potential
        cause = f"A branch in the tree of {name} has no potential, and refers to no labelled one."
        self.draft.error(branch.line, cause, "Give it one.")
        return None

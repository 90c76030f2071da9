"""The results of `engine.sensitivity` and `engine.diff`."""

from collections.abc import Iterable, Iterator

import pandas as pd

from engine.arguments import whole_number
from engine.display import Displayed
from engine.errors import Problem, TsarError
from engine.inspection import sensitivity as derivatives
from engine.inspection.changes import Changes, changes
from engine.inspection.comparison import MAX_DIFFERENCES_PER_TREE, compare
from engine.network import Network
from engine.words import count, figure

_SETTINGS = ("sensors", "interest", "decisions", "discount", "horizon", "observed_from")
_PLACE = ["variable", "initial", "context"]
_ROWS_IN_A_REPR, _WIDEST_CELL = 5, 40


def first_rows(table: pd.DataFrame) -> str:
    """For a repr, which stays short however long the table and its cells are."""
    shown = table.head(_ROWS_IN_A_REPR).to_string(max_colwidth=_WIDEST_CELL, float_format=figure)
    more = len(table) - _ROWS_IN_A_REPR
    return f"{shown}\nand {count(more, 'more row')}" if more > 0 else shown


class Sensitivity(Displayed):
    """How one answer depends on the leaves.

    `probability` is the answer, in the slice `slice`. `leaves` has a row for each leaf that moves
    it: the leaf's place, one `value` with its `entry`, the `derivative` of the answer by that
    entry, and the entry `needed` to meet the target. The strongest leaf comes first or, with a
    target, the one that needs the least change. `notes` say what was left out.
    """

    def __init__(
        self,
        network: Network,
        event: str,
        result: derivatives.Sensitivity,
        t: int,
        notes: Iterable[str],
    ) -> None:
        self._event = event
        self._network, self._leaves = network, derivatives.one_per_leaf(result.leaves)
        self.probability, self.slice, self.notes = result.probability, t, (*notes, *result.notes)
        rows = [
            (
                each.place.variable,
                each.place.initial,
                network.describe(derivatives.context_of(network, each.place)),
                network.variables[each.place.variable][each.value],
                each.entry,
                each.derivative,
                float("nan") if each.needed is None else each.needed,
            )
            for each in self._leaves
        ]
        self.leaves = pd.DataFrame(
            rows, columns=[*_PLACE, "value", "entry", "derivative", "needed"]
        )

    def changed(self, leaf: int = 0) -> Network:
        """The network in which this row of `leaves` has the entry that the target needs."""
        row = whole_number(leaf, "leaf")
        if not 0 <= row < len(self._leaves) or (needed := self._leaves[row].needed) is None:
            remedy = "Give a target, and pick a row that has a number under `needed`."
            raise TsarError(Problem(f"No change to leaf {row} is known to meet a target.", remedy))
        chosen = self._leaves[row]
        return derivatives.with_entry(self._network, chosen.place, chosen.value, needed)

    def __repr__(self) -> str:
        return f"Sensitivity(probability {self.probability:.6g})\n{first_rows(self.leaves)}"


class Diff(Displayed):
    """What changed between two networks.

    `same_joint` says whether their joint distributions agree, and is None if that is too large to
    decide. `changes` has a row per edit: its `kind`, its place, and what stood there `before` and
    `after`. `differences` has a row for each context in which a CPT's numbers differ, with the
    `first` and the `second` network's. `notes` say what could not be compared.
    """

    def __init__(self, first: Network, second: Network) -> None:
        result = self._comparison = compare(first, second)
        self._edits = changes(first, second)
        self.same_joint = result.same_joint
        self.changes = pd.DataFrame(
            list(_edits(self._edits)), columns=["kind", *_PLACE, "before", "after"]
        )
        self.differences = pd.DataFrame(
            [
                (each.variable, each.initial, first.describe(each.context), each.first, each.second)
                for each in result.differences
            ],
            columns=[*_PLACE, "first", "second"],
        )
        cut = f"Only the first {MAX_DIFFERENCES_PER_TREE} differences of"
        self.notes = (*result.mismatches, *(f"{cut} {n} are listed." for n in result.cut_short))

    def __repr__(self) -> str:
        head = f"Diff(same_joint={self.same_joint}, changes: {len(self.changes)})"
        return head if self.changes.empty else f"{head}\n{first_rows(self.changes)}"


def _edits(found: Changes) -> Iterator[tuple[str, str | None, bool, str, object, object]]:
    first, second = found.first, found.second
    for old, new in found.renamed.items():
        yield "renamed", new, False, "", old, new
    for name, values in found.renamed_values.items():
        yield from (("renamed", name, False, "", old, new) for old, new in values.items())
    for key in ("variables", "rewards", *_SETTINGS):
        before, after = getattr(first, key), getattr(second, key)
        if isinstance(before, Iterable):
            before, after = tuple(sorted(before)), tuple(sorted(after))
        if before != after:
            yield key, None, False, "", before, after
    for tree in found.trees:
        place = tree.name, tree.initial
        yield from (("arc-gained", *place, "", None, parent) for parent in tree.gained)
        yield from (("arc-lost", *place, "", parent, None) for parent in tree.lost)
        if not tree.edits:
            yield "rearranged" if tree.comparable else "values", *place, "", None, None
        for edit in tree.edits:
            yield edit.kind, *place, first.describe(edit.context), edit.before, edit.after

"""A fault that the cases show, with its repair."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from math import log
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from engine.editing.tree_edits import Place, put
from engine.errors import TsarError
from engine.inspection.fit.branch_exchanges import Values
from engine.inspection.fit.leaf_counts import Counts, Site, Tally
from engine.inspection.fit.significance import NEARLY_ZERO, fitted, log_likelihood
from engine.network import Network, with_trees
from engine.notes import OnCases
from engine.trees import Leaf, Path, Tree, with_subtree
from engine.trees.grafting import leaves_of

FaultKind: TypeAlias = Literal["misfit", "swap", "parent-order", "missing-test", "impossible-case"]
_REPAIRS = {"swap": "swap", "parent-order": "reorder-parents", "missing-test": "add-test"}


class Symptom(NamedTuple):
    """A recorded value that is more or less common than the network expects."""

    variable: str
    value: int
    seen: int
    among: int  # the rows that show the variable
    expected: float


class Indirect(NamedTuple):
    """Of a leaf that the cases contradict only through other variables."""

    reach: float  # the cases that are expected to have come to it
    rivals: tuple[Tally, ...]  # other leaves that would explain the same cases about as well
    symptom: Symptom | None
    after_others: bool  # its numbers and its gain suppose that a worse such leaf is mended
    instead_of: "Fault | None"  # the first of its rivals, unless it is the first itself


@dataclass(frozen=True, eq=False)
class Fault:
    kind: FaultKind
    tally: Tally  # of the leaf that shows it most
    p_value: float
    repair: Mapping[Path, Tree]  # the subtrees to put in, by path
    paths: tuple[Path, ...]  # the places to blame
    gain: float  # in log-likelihood, by the repair, over the cases that were possible
    rescued: int  # impossible cases that the repair makes possible
    test: str = ""  # the test that is missing, or whose branches are swapped
    table: Counts | None = None  # for a missing test: the leaf's counts for each of its values
    either_way: bool = False  # the opposite arc would explain the cases about as well
    swapped: tuple[Values, ...] = ()
    lines: tuple[int, ...] = ()  # of the impossible cases
    zeros: Values = ()  # the values that they take at the leaf, or would have to
    unconfirmed: bool = False  # the cases with missing cells were too much work to count in
    reordered: tuple[str, ...] = ()  # the parents that stand in the wrong order
    indirect: Indirect | None = None

    @property
    def site(self) -> Site:
        return self.tally.site

    @property
    def public_kind(self) -> OnCases:
        """To programs, numbers that stand in the wrong place are a misfit with another repair."""
        return self.kind if self.kind in ("missing-test", "impossible-case") else "misfit"

    @property
    def repair_kind(self) -> str:
        return _REPAIRS.get(self.kind, "set-leaf")

    @property
    def cases(self) -> int:
        """At the leaf: counted, or else expected."""
        return round(self.indirect.reach) if self.indirect else self.tally.cases

    @property
    def observed(self) -> tuple[float, ...]:
        """The values' shares of those cases: counted, or else fitted."""
        return leaves_of(self.repair[self.tally.path])[0] if self.indirect else self.tally.observed

    @property
    def rivals(self) -> tuple[Tally, ...]:
        return self.indirect.rivals if self.indirect else ()

    @property
    def is_alternative(self) -> bool:
        """Whether it explains the same cases as a finding before it."""
        return bool(self.indirect and self.indirect.instead_of)

    @property
    def harm(self) -> float:
        return self.gain - self.rescued * log(NEARLY_ZERO)

    def explains(self, tally: Tally) -> bool:
        return self.site == tally.site and any(lies_below(tally.path, top) for top in self.paths)

    def repaired(self, network: Network) -> Network:
        for path, tree in self.repair.items():
            network = put(network, Place(self.site.variable, path, self.site.initial), tree)
        return network


def together(network: Network, faults: Iterable[Fault]) -> tuple[Network, list[Fault]]:
    """The network with as many repairs as go together, taken in turn, and which those were."""
    taken: list[Fault] = []
    for fault in faults:
        changed = [path for other in taken if other.site == fault.site for path in other.repair]
        clashes = any(lies_below(a, b) or lies_below(b, a) for a in changed for b in fault.repair)
        if not clashes and not fault.is_alternative:
            with suppress(TsarError):  # two new arcs may make a cycle that neither makes alone
                network = fault.repaired(network)
                taken.append(fault)
    return network, taken


def with_leaves(network: Network, leaves: Mapping[Tally, Leaf]) -> Network:
    """A quick, unchecked copy with new numbers at these leaves."""
    trees = {False: dict(network.cpts), True: dict(network.initial or {})}
    for tally, leaf in leaves.items():
        section, name = trees[tally.site.initial], tally.site.variable
        section[name] = with_subtree(section[name], tally.path, leaf)
    return with_trees(network, trees[False], initial=trees[True] if network.dynamic else None)


def refitted(kind: FaultKind, tally: Tally, p_value: float) -> Fault:
    """A leaf, to be given the numbers of its cases."""
    leaf = fitted(tally.counts, tally.leaf)
    gain = gain_at(tally, tally.counts, leaf)
    repair = {tally.path: leaf}
    return Fault(kind, tally, p_value, repair, tuple(repair), gain=gain, rescued=tally.impossible)


def gain_at(tally: Tally, counts: Counts, leaf: Leaf) -> float:
    """By new numbers for some of a leaf's cases, leaving out those that were impossible."""
    possible = counts * np.not_equal(tally.leaf, 0)
    return log_likelihood(possible, leaf) - log_likelihood(possible, tally.leaf)


def lies_below(path: Path, top: Path) -> bool:
    return path[: len(top)] == top

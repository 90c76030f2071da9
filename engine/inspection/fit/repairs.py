"""Every finding's repair at once, and again for what those bring to light."""

from collections.abc import Collection
from dataclasses import dataclass

from engine.arguments import Progress, held_at
from engine.cases.cases import Cases
from engine.declared_arcs import Arc
from engine.inspection.fit.arc_directions import Directions, reversible
from engine.inspection.fit.checking import Fit, fit
from engine.inspection.fit.faults import Fault, together
from engine.inspection.fit.leaf_counts import Counter
from engine.network import Network

_MAX_ROUNDS = 40
_ROUNDS_TO_HALF = 12  # the number of rounds is not known, so progress only nears its end


@dataclass(frozen=True, eq=False)
class Repaired:
    network: Network
    applied: tuple[Fault, ...]  # in turn. Their paths are those of the trees at the time
    arcs: tuple[Arc, ...]  # that were added
    either_way: tuple[Arc, ...]  # those of them whose direction the cases do not settle
    left: Fit  # of the repaired network


def repair_all(network: Network, cases: Cases, progress: Progress | None = None) -> Repaired:
    """The network with no finding left, unless `left` says otherwise.

    If arcs are missing, a first pass only finds which variables belong together. Their directions
    are then chosen together, and the repairs start again from the network as it was given.
    """
    mender, counter = _Mender(cases, progress), Counter(network, cases)
    waiting = held_at(mender.report, 0)
    mended, applied, _ = mender.mend(network, indirect=False)
    if len(found := _added(network, mended)) > 1:
        chosen = Directions(counter, found, network.order, waiting).best()
        mended, applied, _ = mender.mend(network, indirect=False, arcs=chosen)
    mended, later, left = mender.mend(mended, indirect=True)
    applied, arcs = [*applied, *later], _added(network, mended)
    free = [
        (parent, child)
        for parent, child in arcs
        if not network.is_previous(parent)
        if parent not in (*network.declared_parents(child), *network.decisions)
    ]
    open_, directions = reversible(mended, free), Directions(counter, arcs, mended.order, waiting)
    open_.update(arc for arc in free if directions.is_close(*arc))
    if len(arcs) == 1:
        open_.update((fault.test, fault.site.variable) for fault in applied if fault.either_way)
    return Repaired(mended, tuple(applied), arcs, tuple(a for a in arcs if a in open_), left)


class _Mender:
    def __init__(self, cases: Cases, progress: Progress | None) -> None:
        self._cases, self._progress, self._rounds = cases, progress, 0

    def mend(
        self, network: Network, indirect: bool, arcs: Collection[Arc] | None = None
    ) -> tuple[Network, list[Fault], Fit]:
        """Repairs and looks again, until the repairs change nothing."""
        applied: list[Fault] = []
        last = self._rounds + _MAX_ROUNDS
        while True:
            result = fit(network, self._cases, self.report, arcs=arcs, indirect=indirect)
            self._rounds += 1
            mended, taken = together(network, result.faults)
            if mended == network or self._rounds == last:
                return network, applied, result
            network = mended
            applied += taken

    def report(self, share: float) -> None:
        if self._progress:
            self._progress(1 - _ROUNDS_TO_HALF / (_ROUNDS_TO_HALF + self._rounds + share))


def _added(before: Network, after: Network) -> tuple[Arc, ...]:
    old = {*before.arcs(), *before.first_slice.arcs()}
    new = dict.fromkeys([*after.arcs(), *after.first_slice.arcs()])
    return tuple(arc for arc in new if arc not in old)

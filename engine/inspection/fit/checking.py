"""Checking a network against cases.

cases -> counts at each leaf -> alarms -> the faults that explain them -> confirmed and ranked
"""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from engine.arguments import Progress, silent
from engine.cases.cases import MISSING, Cases
from engine.declared_arcs import Arc
from engine.errors import LimitError
from engine.inspection.fit.coverage import ENOUGH, Coverage, coverage
from engine.inspection.fit.faults import Fault, refitted
from engine.inspection.fit.impossible_cases import blame
from engine.inspection.fit.indirect_faults import Search, search
from engine.inspection.fit.leaf_counts import Counter, Site, Tally, sites
from engine.inspection.fit.leaf_tests import verdicts
from engine.inspection.fit.missing_parents import missing_tests
from engine.inspection.fit.parent_order import wrong_orders
from engine.inspection.fit.significance import AS_GOOD
from engine.inspection.fit.swapped_branches import swaps
from engine.learning.missing_cells.likelihood import log_likelihoods
from engine.learning.missing_cells.work_limit import Allowance
from engine.network import Network
from engine.tables import Table
from engine.trees import context_at

_CONFIRMED = 5  # nats. A given repair of a right network gains this less than 1 time in 100
_PER_REPAIR, _PER_CELL = 30_000_000, 40  # of the allowance, to try a repair on the cases


@dataclass(frozen=True, eq=False)
class Fit:
    network: Network
    cases: Cases
    tallies: Mapping[Site, list[Tally]]  # of every leaf
    faults: list[Fault]  # worst first
    set_aside: list[Fault]  # which only the cases without gaps show
    log_likelihood: float | None  # of the possible rows; None if that is too much work
    impossible: int  # rows
    unexplained: tuple[int, ...]  # the lines of impossible rows that no single zero explains
    never_shown: tuple[str, ...]
    indirect: Search  # for the leaves that the cases show only through other variables

    @cached_property
    def coverage(self) -> Coverage:
        return coverage(self.network, self.tallies, self.never_shown, self.indirect.worth)

    @property
    def verdict(self) -> str:
        """`contradicted`, `passed`, or `inconclusive` if nothing was found and not all checked."""
        if self.faults or self.impossible:
            return "contradicted"
        is_whole = self.coverage.complete and self.coverage.leaves
        return "passed" if is_whole and self.log_likelihood is not None else "inconclusive"

    @property
    def reached(self) -> int:
        """The leaves that any case reaches."""
        return sum(tally.cases > 0 for own in self.tallies.values() for tally in own)

    def thin(self, site: Site) -> list[Tally]:
        """The leaves with too few cases to tell."""
        return [tally for tally in self.tallies[site] if tally.cases < ENOUGH]


def fit(
    network: Network,
    cases: Cases,
    progress: Progress | None = None,
    *,
    arcs: Collection[Arc] | None = None,
    indirect: bool = True,
) -> Fit:
    """`arcs` are the only new ones to consider. Without `indirect`, only counts are tested."""
    report = progress or silent
    counter = Counter(network, cases)
    tallies = {
        site: counter.tallies(site, site.tree(network), counter.rows_at(site))
        for site in sites(network)
    }
    report(0.1)
    try:
        terms = log_likelihoods(network, cases, allowance=Allowance())
    except LimitError:
        terms = None
    leaves = [tally for own in tallies.values() for tally in own]
    ruled_out = np.zeros(len(cases), bool) if terms is None else np.isneginf(terms)
    zeros, impossible, unexplained = blame(counter, leaves, ruled_out)
    report(0.3)
    allowance = Allowance()
    faults: list[Fault] = []
    set_aside: list[Fault] = []
    for fault in sorted(_faults(counter, tallies, arcs), key=lambda fault: -fault.harm):
        report(0.4)
        whole = _with_gaps_counted(fault, counter, terms, allowance)
        (faults if whole.harm > min(_CONFIRMED, fault.harm / 2) else set_aside).append(whole)
    reordered = {fault.site for fault in faults if fault.reordered}
    faults = _ranked(faults, [zero for zero in zeros if zero.site not in reordered])
    found = Search()
    if indirect:
        found = search(network, cases, leaves, faults, impossible, lambda s: report(0.5 + s / 2))
    return Fit(
        network,
        cases,
        tallies,
        faults=_merged(faults, found.faults),
        set_aside=set_aside,
        log_likelihood=None if terms is None else _weighted(terms, cases, ~impossible),
        impossible=int(impossible.sum()),
        unexplained=tuple(cases.lines[unexplained].tolist()),
        never_shown=tuple(name for name in network.variables if name not in counter.shown),
        indirect=found,
    )


def _faults(
    counter: Counter, tallies: Mapping[Site, list[Tally]], arcs: Collection[Arc] | None
) -> list[Fault]:
    """One fault can set off many leaves. Repairs that fit no number have first claim on them."""
    judged = verdicts(counter, tallies, arcs)
    found = list(swaps(counter, judged))
    for order in wrong_orders(counter, judged):
        own = [swap for swap in found if swap.site == order.site]
        if order.harm > sum(swap.harm for swap in own) + (AS_GOOD if len(own) == 1 else -AS_GOOD):
            found = [order, *(fault for fault in found if fault not in own)]
    left = [v for v in judged if v.alarmed and not any(f.explains(v.tally) for f in found)]
    tests = list(missing_tests(counter, tallies, left))
    split = {(fault.site, path) for fault in tests for path in fault.paths}
    misfits = [
        refitted("misfit", verdict.tally, verdict.p_value)
        for verdict in left
        if verdict.contradicted and not verdict.tally.impossible
        if (verdict.tally.site, verdict.tally.path) not in split
    ]
    return found + tests + misfits


def _with_gaps_counted(
    fault: Fault, counter: Counter, terms: Table | None, allowance: Allowance
) -> Fault:
    """The fault, with its repair's gain over all the cases and not only those at its leaves.

    Those may be a biased few, as when a test is run only on patients who look ill. The likelihood
    of all that was recorded has no such bias, so a false alarm of that kind gains nothing by it.
    """
    network, cases, site = counter.network, counter.cases, fault.site
    names = [site.variable, *site.part(network).parents(site.variable), *filter(None, [fault.test])]
    if not counter.has_gaps(site, names):
        return fault
    if terms is None or allowance.cells < 0:
        return replace(fault, unconfirmed=True)
    among = np.zeros(len(cases), bool)
    for path in fault.repair:
        may_reach = np.ones(len(cases), bool)
        for name, values in context_at(site.tree(network), path).items():
            may_reach &= np.isin(cases.column(name), [*values, MISSING])
        among |= may_reach
    if np.isneginf(terms[among]).mean() > 0.5:
        return fault  # too few possible cases are left to speak for the rest
    try:
        allowance.spend(_PER_REPAIR + _PER_CELL * int(among.sum()) * len(network.variables))
        after = log_likelihoods(fault.repaired(network), cases, among, allowance)
    except LimitError:
        return replace(fault, unconfirmed=True)
    both = np.isfinite(terms) & np.isfinite(after)
    return replace(fault, gain=_weighted(after, cases, both) - _weighted(terms, cases, both))


def _weighted(terms: Table, cases: Cases, rows: NDArray[np.bool_]) -> float:
    return float((terms[rows] * cases.row_weights[rows]).sum())


def _ranked(faults: list[Fault], zeros: list[Fault]) -> list[Fault]:
    """A zero that another repair would put right comes straight after that repair."""
    harm = {fault: fault.harm for fault in faults}
    for zero in zeros:
        harm[zero] = next((f.harm for f in faults if f.explains(zero.tally)), zero.harm)
    return sorted(harm, key=lambda fault: -harm[fault])  # which keeps ties in order


def _merged(direct: list[Fault], indirect: list[Fault]) -> list[Fault]:
    """Each list keeps its order, and an alternative stays behind the finding that it rivals."""
    merged, waiting = [], list(direct)
    for fault in indirect:
        while waiting and not fault.is_alternative and waiting[0].harm >= fault.harm:
            merged.append(waiting.pop(0))
        merged.append(fault)
    return merged + waiting

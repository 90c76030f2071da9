"""Leaves that the cases contradict only through other variables.

Where a leaf's variable, or one above it in its tree, is mostly unrecorded, no count tests it. The
test is then the likelihood ratio of its best numbers, with the rest of the network held still.
One wrong leaf makes many others look wrong, so the best explanation is mended before the next is
looked for, and leaves that explained the same cases as well are its rivals. Only numbers are
tried, so a missing arc or a swap among unrecorded variables shows as wrong numbers.
"""

from collections import Counter as Bag
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from math import log

import numpy as np
from scipy.special import xlogy

from engine.arguments import Progress, held_at
from engine.cases.cases import MISSING, Cases
from engine.errors import LimitError
from engine.evidence import read_evidence
from engine.inference.posteriors import posteriors
from engine.inspection.fit.coverage import ENOUGH
from engine.inspection.fit.faults import Fault, Indirect, Symptom, lies_below, together, with_leaves
from engine.inspection.fit.leaf_counts import Tally
from engine.inspection.fit.leaf_estimates import Proposal, proposals
from engine.inspection.fit.leaf_tests import INDIRECT
from engine.inspection.fit.significance import AS_GOOD, NEARLY_ZERO
from engine.learning.families import Chosen
from engine.learning.missing_cells.expected_counts import Expectation
from engine.learning.missing_cells.work_limit import Allowance
from engine.network import Network
from engine.relevance.variables import relevant_variables
from engine.trees import context_at

_MOSTLY = 0.5  # of the rows, which must lack a variable for its leaves to be tested this way
_MAX_ROWS, _PROBES = 50_000, (8, 40)
_WORK_PER_PASS = 1e8  # cells: a few seconds
_MAX_ROUNDS = 6
_PRIOR_WEIGHT = 4  # a prior is the simplest explanation, and the number most often guessed
_RIVALS_LISTED = 2  # as findings of their own
_MAX_WORK = 1e8
_MAX_SLICES = 1000


@dataclass
class Search:
    faults: list[Fault] = field(default_factory=list)  # each followed by its alternatives
    worth: dict[Tally, float] = field(default_factory=dict)  # as so many cases that show the leaf
    rows: int = 0  # that were searched
    too_large: bool = False


def search(
    network: Network,
    cases: Cases,
    tallies: Sequence[Tally],
    direct: Sequence[Fault],
    impossible: Chosen,
    progress: Progress,
) -> Search:
    """`direct` are the faults that counts show. They are mended first, and not found again."""
    suspects = _suspects(network, cases, tallies)
    if not suspects:
        return Search()
    # Counts at a suspect may be a biased few, so the search fits such a leaf for itself.
    own = set(suspects)
    mended, done = together(
        network, [f for f in direct if f.kind != "misfit" or f.tally not in own]
    )
    suspects = [
        tally
        for tally in suspects
        if not any(
            f.site == tally.site and lies_below(tally.path, p) for f in done for p in f.repair
        )
    ]
    counted = {fault.tally for fault in direct if fault.kind == "misfit"}
    found = Search()
    try:
        sample = _sample(cases, impossible, _affordable(mended, cases, impossible, suspects))
        found.rows = len(sample)
        for fault in _faults(mended, sample, suspects, found.worth, progress):
            first = fault.indirect.instead_of if fault.indirect else None
            if counted.isdisjoint([fault.tally, (first or fault).tally]):
                found.faults.append(fault)
    except LimitError:
        return Search(too_large=True)
    return found


def _affordable(network: Network, cases: Cases, impossible: Chosen, suspects: list[Tally]) -> int:
    """How many rows one pass of inference can take, going by the work of two small samples."""
    few, more = (_sample(cases, impossible, rows) for rows in _PROBES)
    extra = Expectation(network, more).work - Expectation(network, few).work
    per_row = max(0, extra) / max(1, len(more) - len(few)) + sum(len(t.leaf) for t in suspects)
    rows = min(_MAX_ROWS, int(_WORK_PER_PASS / max(1, per_row)))
    if rows < min(ENOUGH, len(cases)):
        raise LimitError("Too few of the cases could be searched.")
    return rows


def _suspects(network: Network, cases: Cases, tallies: Sequence[Tally]) -> list[Tally]:
    relevant = set(relevant_variables(network, cases.values))
    scarce = {name for name in relevant if _share_missing(cases, name) > _MOSTLY}
    if not scarce:
        return []

    def needs_scarce(tally: Tally) -> bool:
        names = (tally.site.variable, *context_at(tally.site.tree(network), tally.path))
        return not scarce.isdisjoint(map(network.base, names))

    return [t for t in tallies if t.site.variable in relevant and t.leaf[1:] and needs_scarce(t)]


def _share_missing(cases: Cases, name: str) -> float:
    return float(np.average(cases.column(name) == MISSING, weights=cases.weights))


def _sample(cases: Cases, impossible: Chosen, most: int) -> Cases:
    """Whole cases from all through the file, in which an impossible row shows nothing."""
    share = min(1, most / len(cases))
    rows = np.flatnonzero((np.cumsum(cases.starts) - 1) * share % 1 < share)[:most]
    sample = cases.taken(rows)
    values = {
        name: np.where(impossible[rows], MISSING, column).astype(column.dtype)
        for name, column in sample.values.items()
    }
    return replace(sample, values=values)


def _faults(
    network: Network,
    cases: Cases,
    suspects: list[Tally],
    worth: dict[Tally, float],
    progress: Progress,
) -> Iterator[Fault]:
    levels, allowance = _levels(suspects), Allowance()
    now, own_worth = proposals(network, cases, levels, allowance, held_at(progress, 0))
    worth.update(own_worth)
    reported: set[Tally] = set()
    for done in range(_MAX_ROUNDS):
        alarms = [each for each in now if each.log_p < log(levels[each.tally])]
        if not alarms:
            return
        alarms.sort(key=lambda each: each.log_p - log(levels[each.tally]))
        best, before = alarms[0], network
        network = with_leaves(network, {best.tally: best.leaf})
        close = [each for each in now if each.support > best.support - AS_GOOD]
        close.sort(key=lambda each: each.log_p - log(levels[each.tally]))
        try:
            waiting = held_at(progress, (done + 1) / (_MAX_ROUNDS + 1))
            now, _ = proposals(network, cases, levels, allowance, waiting)
        except LimitError:
            now = []
        # A leaf that is as wrong after this repair as before is a fault of its own.
        gains = {each.tally: each.gain for each in now}
        rivals = [e for e in close if e is not best and gains.get(e.tally, 0) < e.gain / 2]
        if best.tally not in reported:
            group = [best, *(each for each in rivals if each.tally not in reported)]
            yield from _explanations(before, cases, group, after_others=bool(done))
            reported.update(each.tally for each in group[: 1 + _RIVALS_LISTED])


def _levels(suspects: list[Tally]) -> dict[Tally, float]:
    """Bonferroni's rule: each tree has a share of the level, and divides it among its leaves."""
    leaves = Bag(tally.site for tally in suspects)
    weights = {t: 1 / leaves[t.site] if t.path else _PRIOR_WEIGHT for t in suspects}
    total = sum(weights.values())
    return {tally: INDIRECT * weight / total for tally, weight in weights.items()}


def _explanations(
    network: Network, cases: Cases, group: list[Proposal], after_others: bool
) -> Iterator[Fault]:
    best = group[0]
    shown = symptom(network, with_leaves(network, {best.tally: best.leaf}), cases)
    first = None
    for each in group[: 1 + _RIVALS_LISTED]:
        rivals = tuple(other.tally for other in group if other is not each)
        fault = Fault(
            "misfit",
            each.tally,
            float(np.exp(each.log_p)),
            {each.tally.path: each.leaf},
            (each.tally.path,),
            gain=each.gain,
            rescued=0,
            indirect=Indirect(each.reach, rivals, shown, after_others, first),
        )
        first = first or fault
        yield fault


def symptom(network: Network, mended: Network, cases: Cases) -> Symptom | None:
    """The recorded value whose count the repair explains best, if any one count stands out."""
    rows = np.arange(len(cases))
    slices = rows - np.maximum.accumulate(np.where(cases.starts, rows, 0))
    if network.decisions or slices.max() >= _MAX_SLICES:
        return None  # what is expected depends on the decisions that were taken
    names, horizon = list(cases.values), int(slices.max()) + 1 if network.dynamic else None
    try:
        before, after = (
            posteriors(read_evidence(each, None, horizon), names, max_work=_MAX_WORK).values
            for each in (network, mended)
        )
    except LimitError:
        return None
    best, most = None, float(AS_GOOD)
    for name, column in cases.values.items():
        shown = column != MISSING
        weights = cases.row_weights[shown]
        seen = np.rint(np.bincount(column[shown], weights, len(network.variables[name])))
        total = int(seen.sum())
        if not total:
            continue
        old, new = (
            np.clip(
                weights @ table[name][slices[shown]] / weights.sum(), NEARLY_ZERO, 1 - NEARLY_ZERO
            )
            for table in (before, after)
        )
        gains = (xlogy(seen, new / old) + xlogy(total - seen, (1 - new) / (1 - old))).round(6)
        if gains[value := int(gains.argmax())] > most:
            most = gains[value]
            best = Symptom(name, value, int(seen[value]), total, float(old[value] * total))
    return best

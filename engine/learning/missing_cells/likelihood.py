"""The exact log-likelihood of each row of cases, with its missing cells summed out.

Small gaps are filled first, and a complete row is looked up in the trees. The other rows go
through variable elimination, many at a time, as one more axis of every table.
In a dynamic network a row passes a belief to the next only while a variable that the next one
reads is missing, so long sequences fall into short stretches.
"""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from math import inf
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from engine.cases.cases import MISSING, Cases, Column
from engine.cases.sequences import Index
from engine.errors import LimitError
from engine.inference.factors import Factor, cpt_factor
from engine.inference.ordering import too_large
from engine.inference.plans import plan_for
from engine.inference.potentials import Message, Potential, bearing_on, eliminate, joint, logarithm
from engine.learning.families import distinct, hashed
from engine.learning.missing_data import Chosen, filled_in
from engine.names import PRIME
from engine.network import Network
from engine.relevance.variables import relevant_variables
from engine.tables import route_rows
from engine.trees.grafting import leaves_of

Numbers: TypeAlias = NDArray[np.float64]
_CASE = ""  # the axis of the cases; no variable can have this name
_ROWS_AT_ONCE = 4096
_WORTH_MERGING = 20_000  # rows, among which equal ones are worked out once
_CELLS_AT_ONCE = 2**21
_CELLS_PER_TABLE = 15_000  # what it costs to cut a table out and to plan for it
MAX_CELLS = 2_000_000_000  # handled in one piece of work


@dataclass
class Allowance:
    """The work that may still be done, counted in cells so that no result depends on a clock."""

    cells: int = MAX_CELLS

    def spend(self, cells: int) -> None:
        self.cells -= cells
        if self.cells < 0:
            raise LimitError("Summing out the missing cells would take too long.")

    def foresee(self, cells: float) -> None:
        """Gives up now, if the work that lies ahead cannot fit."""
        if cells > self.cells:
            self.spend(self.cells + 1)


def log_likelihoods(
    network: Network,
    cases: Cases,
    among: Chosen | None = None,
    allowance: Allowance | None = None,
    in_turn: bool = False,
) -> Numbers:
    """A term for each row, -inf if it is impossible. Those of a sequence add up to its own.

    With `among`, only those rows are worked out, and the rest of their stretches. Others are NaN.
    With `in_turn`, a slice's term is given the slices before it, which may take longer.
    """
    if len(cases) > _WORTH_MERGING and not network.dynamic:
        examples, kinds = distinct(hashed(list(cases.values.values())))
        if 2 * len(examples) < len(cases):
            chosen = None if among is None else np.bincount(kinds, among) > 0
            terms = log_likelihoods(network, cases.taken(examples), chosen, allowance)[kinds]
            return terms if among is None else np.where(among, terms, np.nan)
    names = relevant_variables(network, cases.values)
    carried = {network.base(p) for v in names for p in network.parents(v) if network.is_previous(p)}
    primed = [name + PRIME for name in carried]
    wanted = np.ones(len(cases), bool)
    if among is not None:
        firsts, lengths = _stretches(cases, primed)
        wanted = np.repeat(np.logical_or.reduceat(among, firsts), lengths)
    correction = np.zeros(len(cases))
    if not (in_turn and network.dynamic):  # filling moves terms between the slices of a sequence
        cases, correction = filled_in(network, names, cases, wanted)
    columns = {name: cases.column(name) for name in (*names, *primed)}
    firsts, lengths = _stretches(cases, primed)
    has_gaps = _lacking(cases, names)[firsts]
    result = np.full(len(cases), np.nan)
    summing = _Summing(network, names, columns, carried, allowance or Allowance(), result)
    for part, at_start in ((network.first_slice, True), (network, False)):
        own = wanted[firsts] & (cases.starts[firsts] == at_start)
        complete = firsts[own & ~has_gaps]
        result[complete] = _looked_up(part, names, columns, complete)
        summing.add(firsts[own & has_gaps], lengths[own & has_gaps], at_start)
    return np.asarray(result + correction)


def _stretches(cases: Cases, primed: Sequence[str]) -> tuple[Index, Index]:
    """The first row and the length of each."""
    firsts = np.flatnonzero(cases.starts | ~_lacking(cases, primed))
    return firsts, np.diff(firsts, append=len(cases))


def _lacking(cases: Cases, names: Sequence[str]) -> Chosen:
    lacking = np.zeros(len(cases), bool)
    for name in names:
        lacking |= cases.column(name) == MISSING
    return lacking


def _looked_up(
    network: Network, names: Sequence[str], columns: Mapping[str, Column], rows: Index
) -> Numbers:
    total = np.zeros(len(rows))
    for name in (name for name in names if name not in network.decisions):
        tree = network.cpts[name]
        leaves = route_rows(tree, len(rows), lambda parent, some: columns[parent][rows[some]])
        total += logarithm(np.array(leaves_of(tree), float))[leaves, columns[name][rows]]
    return total


class _Summing:
    """Filters stretches of rows side by side, and writes each row's term into `result`."""

    def __init__(
        self,
        network: Network,
        names: Sequence[str],
        columns: Mapping[str, Column],
        carried: Collection[str],
        allowance: Allowance,
        result: Numbers,
    ) -> None:
        self._network, self._names, self._columns = network, names, columns
        self._carried, self._allowance, self._result = carried, allowance, result
        self._cpts = cache(self._log_tables)

    def add(self, firsts: Index, lengths: Index, at_start: bool) -> None:
        longest_first = np.argsort(-lengths, kind="stable")
        done, together, before = 0, _ROWS_AT_ONCE, self._allowance.cells
        while done < len(firsts):
            batch = longest_first[done : done + together]
            try:
                self._filter(firsts[batch], lengths[batch], at_start)
            except LimitError:
                if len(batch) == 1 or self._allowance.cells < 0:
                    raise
                together = max(1, len(batch) // 4)  # fewer rows also lack fewer variables
                continue
            done += len(batch)
            share = lengths[longest_first[:done]].sum() / lengths.sum()
            self._allowance.foresee((before - self._allowance.cells) * (1 / share - 1) / 2)

    def _log_tables(self, at_start: bool) -> list[Factor]:
        part = self._network.first_slice if at_start else self._network
        tables = (cpt_factor(part, name) for name in self._names)
        return [Factor(names, logarithm(table)) for names, table in tables]

    def _filter(self, firsts: Index, lengths: Index, at_start: bool) -> None:
        belief: list[Potential] = []
        for step in range(lengths[0]):
            rows, before = firsts[lengths > step] + step, self._allowance.cells
            belief = [Potential(p.names, p.logs[..., : len(rows)]) for p in belief]
            own = self._potentials(rows, at_start and not step, belief)
            message = self._eliminate([*belief, *own], len(rows))
            every = [_case_last(potential, len(rows)) for potential in message.potentials]
            belief, log_total = _passed_on([p for p in every if p.names != (_CASE,)], len(rows))
            settled = sum(p.logs for p in every if p.names == (_CASE,))
            self._result[rows] = message.log_scale + settled + log_total
            if step:  # the later steps will cost about as much for each row
                ahead = np.maximum(lengths - step - 1, 0).sum() / len(rows)
                self._allowance.foresee((before - self._allowance.cells) * ahead / 2)

    def _potentials(self, rows: Index, at_start: bool, belief: list[Potential]) -> list[Potential]:
        """A name that all of these rows show is looked up, and any other becomes an axis."""
        seen = {name: column.take(rows) for name, column in self._columns.items()}
        unknown = {name for potential in belief for name in potential.names}
        unknown |= {name for name in self._names if seen[name].min() == MISSING}
        potentials = []
        for name, cpt in zip(self._names, self._cpts(at_start), strict=True):
            known = {n: seen[n] for n in cpt.names if n not in unknown}
            names = tuple(n for n in cpt.names if n in unknown)
            each_case: tuple[Any, ...] = (..., *known.values())
            logs = cpt.over((*names, *known))[each_case]
            own = Potential((*names, _CASE) if known else names, logs)
            shown = seen[name] != MISSING
            if name in self._network.decisions:  # the policy counts only where none is shown
                own = _case_last(own, len(rows))
                own = own._replace(logs=np.where(shown, 0, own.logs))
            potentials.append(own._replace(head=name if name in unknown else None))
            if name in unknown and shown.any():
                values = np.arange(len(self._network.values(name)))[:, None]
                ruled_out = shown & (seen[name] != values)
                potentials.append(Potential((name, _CASE), np.where(ruled_out, -np.inf, 0)))
        return potentials

    def _eliminate(self, potentials: list[Potential], cases: int) -> Message:
        keep = frozenset([*self._carried, _CASE])
        needed = bearing_on(potentials, keep)
        self._allowance.spend(_CELLS_PER_TABLE * len(potentials))
        plan = plan_for(tuple((p.names, p.logs.shape) for p in needed), keep)
        if cases > 1 and plan.largest > _CELLS_AT_ONCE:
            raise too_large()
        self._allowance.spend(plan.work)
        return eliminate(needed, keep, inf)


def _case_last(potential: Potential, cases: int) -> Potential:
    names = (*(name for name in potential.names if name != _CASE), _CASE)
    logs = Factor(potential.names, potential.logs).over(names)
    return Potential(names, np.broadcast_to(logs, (*logs.shape[:-1], cases)))


def _passed_on(present: list[Potential], cases: int) -> tuple[list[Potential], Numbers]:
    """The next slice's belief, which sums to 1 in each case, and the log of what it summed to."""
    if not present:
        return [], np.zeros(cases)
    log_total = scale = joint(present, [_CASE], inf)
    if (impossible := np.isneginf(log_total)).any():  # such a sequence starts afresh
        present = [Potential(p.names, np.where(impossible, 0, p.logs)) for p in present]
        scale = joint(present, [_CASE], inf)
    primed = [Potential((*(n + PRIME for n in p.names[:-1]), _CASE), p.logs) for p in present]
    return [*primed, Potential((_CASE,), -scale)], log_total

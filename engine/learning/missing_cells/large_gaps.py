"""A gap that is too large for a batch, summed out by the passes that `exact` makes.

Those multiply large tables as matrices, hold only the beliefs between slices, and leave out the
branches of a tree that a shown value rules out. So cases fit wherever exact inference does.
"""

from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from math import inf

import numpy as np

from engine import limits
from engine.cases.cases import MISSING
from engine.errors import LimitError, Problem
from engine.evidence import Evidence, Seen
from engine.inference.forward_backward import (
    advance,
    forward_work,
    in_turn_or_at_once,
    log_likelihood,
    surroundings,
)
from engine.inference.potentials import Message, derivatives, joint
from engine.inference.slice_potentials import Model, Slice, unrolled
from engine.learning.missing_cells.batches import Batcher
from engine.learning.missing_cells.gaps import Lookup
from engine.tables import Table
from engine.words import some


class LargeGap:
    """A batch of one gap, with the same passes. Each CPT of each slice is one lookup."""

    def __init__(self, batcher: Batcher, gap: int, at_start: bool, asked: Collection[str]) -> None:
        self._batcher, self.gaps = batcher, slice(gap, gap + 1)
        self._uses = batcher.gaps.uses_of(self.gaps)
        before = 0 if at_start else 1  # a slice that only holds the values before the gap
        with self._explained():
            layouts = {family.tree: family.layout for family in batcher.families if family.is_table}
            model = Model(self._evidence(before, asked), layouts=layouts)
            self._slices = model.slices()[before:]
            self.work = in_turn_or_at_once(self._slices, inf, forward_work)

    def lookups(self) -> list[Lookup]:
        families, lookups = self._batcher.families, []
        numbers = {family.tree: number for number, family in enumerate(families)}
        for offset, part in enumerate(self._slices):
            for cpt in part.cpts:
                family = families[numbers[cpt.tree]]
                cells = family.leaf_cells[
                    cpt.leaves, slice(None) if cpt.value is None else cpt.value
                ]
                lookups.append(
                    Lookup(numbers[cpt.tree], np.array([offset]), cells[None, ..., None])
                )
        return lookups

    def log_totals(self, variants: Sequence[Sequence[Table]]) -> Table:
        with self._explained():
            return np.array([[log_likelihood(self._with_numbers(logs), inf)] for logs in variants])

    def smoothed(self, logs: Sequence[Table], weights: Table) -> tuple[list[Table], Table]:
        def run(slices: Sequence[Slice], work: float) -> tuple[list[Table], Table]:
            posteriors = []
            for part, rest in surroundings(slices, work):
                found, log_total = self._posteriors(part, rest, work)
                posteriors += [own * weights for own in found]
            return posteriors, np.array([log_total])

        with self._explained():
            return in_turn_or_at_once(self._with_numbers(logs), inf, run)

    def filtered(self, logs: Sequence[Table], asked: bool) -> tuple[list[Table], Table]:
        def in_turn(slices: Sequence[Slice], work: float) -> tuple[list[Table], list[float]]:
            posteriors, terms, past = [], [], Message()
            for part in slices:
                posteriors += self._posteriors(part, past, work)[0] if asked else []
                present = advance(past, part, work)
                terms.append(present.log_scale + float(joint(present.potentials, (), work)))
                belief = present.potentials
                if terms[-1] == -inf:  # it starts afresh
                    belief = tuple(own._replace(logs=np.zeros_like(own.logs)) for own in belief)
                    past = Message(belief, -float(joint(belief, (), work)))
                else:
                    past = Message(belief, present.log_scale - terms[-1])
                self._batcher.progress(0)
            return posteriors, terms

        def at_once(slices: Sequence[Slice], work: float) -> tuple[list[Table], list[float]]:
            posteriors, terms, before = [], [], 0.0
            for end, part in enumerate(slices, 1):
                found, so_far = in_turn([unrolled(slices[:end])], work)
                posteriors += found[len(found) - len(part.cpts) :] if asked else []
                terms.append(so_far[0] - before if before > -inf else 0.0)
                before = so_far[0]
            return posteriors, terms

        with self._explained():
            posteriors, terms = in_turn_or_at_once(self._with_numbers(logs), inf, in_turn, at_once)
        return posteriors, np.array(terms)[:, None]

    def _posteriors(self, part: Slice, rest: Message, work: float) -> tuple[list[Table], float]:
        own = [cpt.potential for cpt in part.cpts]
        slopes, log_total = derivatives(own, [*part.others, *rest.potentials], work)
        scale = log_total if log_total > -inf else inf
        found = [np.exp(slope + p.logs - scale) for slope, p in zip(slopes, own, strict=True)]
        self._batcher.progress(0)
        return [table[None, ..., None] for table in found], rest.log_scale + log_total

    def _with_numbers(self, logs: Sequence[Table]) -> list[Slice]:
        each = (own[0, ..., 0] for own in logs)
        return [
            replace(
                part,
                cpts=tuple(
                    cpt._replace(potential=cpt.potential._replace(logs=next(each)))
                    for cpt in part.cpts
                ),
            )
            for part in self._slices
        ]

    def _evidence(self, before: int, asked: Collection[str]) -> Evidence:
        """A shown value whose family is not in this gap is set, so that it weights nothing."""
        batcher, gaps, network = self._batcher, self._batcher.gaps, self._batcher.network
        first, length = (int(own[self.gaps.start]) for own in (gaps.first_rows, gaps.lengths))
        seen = [Seen() for _ in range(before + length)]
        for name in network.variables:
            values = batcher.columns[name][first - before : first + length].tolist()
            for own, value in zip(seen, values, strict=True):
                if value != MISSING:
                    own.decided[name] = value
        uses = zip(gaps.use_offsets[self._uses], gaps.use_families[self._uses], strict=True)
        for offset, family in uses:
            own, name = seen[before + offset], batcher.families[family].tree.variable
            if name in own.decided:
                own.hard[name] = own.decided.pop(name)
            elif name in asked:  # evidence that says nothing keeps its CPT in the slice
                own.soft[name] = (1.0,) * len(network.variables[name])
        return Evidence(network, dict(enumerate(seen)), len(seen))

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except LimitError:
            gaps, families = self._batcher.gaps, self._batcher.families
            lacking = gaps.use_families[self._uses][gaps.use_lacks[self._uses]]
            names = list(dict.fromkeys(families[n].tree.variable for n in np.unique(lacking)))
            cause = (
                f"Summing out the missing cells of {some(names, 6)} together "
                f"needs tables past the limit of {limits.MAX_WORKING_BYTES // 2**20} MiB."
            )
            remedy = "Use cases that show more variables, or shorter sequences."
            raise LimitError(Problem(cause, remedy)) from None

"""What a batch adds up, slice by slice, and sends back."""

from collections.abc import Container
from itertools import accumulate
from typing import Self

import numpy as np

from engine.simulation.resampling import Population
from engine.simulation.returns import Ledger
from engine.simulation.samplers.interface import Batch, Sampler
from engine.simulation.samplers.tree_arrays import Floats, Index, Values
from engine.simulation.trust.resampling_error import Drift

_FEW_VALUES = 6


class Tally:
    """Each table has a row per slice, and a column per value of each variable of interest.

    With no variable of interest, one column holds every trial.
    """

    draws_by_slice: Index
    draws_by_trial: Values  # by variable and trial, if the run keeps a row per trial
    draw_counts: Index  # otherwise the trials, by variable and by how often they drew it
    history: Values | None  # by slice, variable and trial

    def __init__(self, batch: Batch) -> None:
        program, slices = batch.program, batch.slices
        sizes = [program.sizes[variable] for variable in program.interest]
        self._columns = {
            variable: slice(end - size, end)
            for variable, size, end in zip(program.interest, sizes, accumulate(sizes), strict=True)
        }
        self.trials = batch.trials
        self.scale = np.full(slices, -np.inf)  # of the weights; -inf once all of them are 0
        self.sums = np.zeros((2, slices, sum(sizes) or 1))  # of the weights, and of their squares
        self.died: tuple[int, int] | None = None  # the slice and the variable that ended them

        kept = slices if batch.settings.resample else 0
        self.spread = np.zeros((kept, self.sums.shape[2]))  # each estimate's sum of squares
        self.drift = np.zeros_like(self.spread)  # what dropped families add to each variance
        self.lineage_drift = Drift(self.sums.shape[2])
        self.families = np.full(kept, float(len(batch.trials)))  # how many of them count
        self.parents = np.full(
            kept, float(len(batch.trials))
        )  # how many trials a resampling drew on
        self._keeps_history, self._per_trial = batch.settings.trajectories, batch.settings.per_trial
        self.ancestors: dict[int, Index] = {}  # by slice, if the history is kept
        self.ledger = None if batch.settings.rewards_from is None else Ledger(batch)

    def add(
        self, t: int, sampler: Sampler, population: Population, unweighted: Container[int]
    ) -> None:
        """`unweighted` holds the variables whose draws no weight of this slice depends on."""
        self.scale[t] = population.scale
        if not self._columns:
            self.sums[:, t, 0] = population.powers.sum(axis=1)
        elif population.related:
            self._add_by_family(t, sampler, population, unweighted)
        else:
            for variable, columns in self._columns.items():
                values, size = sampler.values(t, variable), columns.stop - columns.start
                self.sums[:, t, columns] = sums = _by_value(population.powers, values, size)
                if self.spread.size:
                    self.spread[t, columns] = _spread_alone(*sums)
        if self.ledger:
            self.ledger.add(t, sampler, population)

    def resampled(self, t: int, ancestors: Index, effective_size: float) -> None:
        self.parents[t] = effective_size
        if self._keeps_history:
            self.ancestors[t] = ancestors
        if self.ledger:
            self.ledger.inherit(t, ancestors)

    def closed(self, sampler: Sampler, population: Population) -> Self:
        self.draws_by_slice, by_trial = sampler.draws()
        if self._per_trial:
            self.draws_by_trial = by_trial
        else:
            self.draw_counts = _draw_counts(self.draws_by_slice, by_trial)
        self.history = sampler.history() if self._keeps_history else None
        if self.ledger:
            self.ledger.close(population)
        return self

    def trajectories(self) -> Values:
        """The history that each of the last slice's trials descends from."""
        assert self.history is not None
        if not self.ancestors:
            return self.history
        lines, owners = np.empty_like(self.history), np.arange(len(self.trials))
        for t in reversed(range(len(lines))):
            lines[t] = self.history[t][:, owners]
            if t in self.ancestors:
                owners = self.ancestors[t][owners]
        return lines

    def _add_by_family(
        self, t: int, sampler: Sampler, population: Population, unweighted: Container[int]
    ) -> None:
        shares = population.family_shares()
        self.families[t] = families = 1 / np.einsum("i,i", shares, shares)
        every_gap = []
        for variable, columns in self._columns.items():
            size = columns.stop - columns.start
            if variable in unweighted and size <= _FEW_VALUES:
                kernel, rows = sampler.look_up(t, sampler.program.stage(t).trees[variable])
                table, alone = _by_chance(population, kernel.numbers.T.take(rows, axis=1))
            else:
                table, alone = _by_draw(population, sampler.values(t, variable), size)
            self.sums[0, t, columns] = weights = table.sum(axis=1)
            gaps = table - weights[:, None] * shares
            every_gap.append(gaps)
            # The mean is the families' own, which leaves them one degree of freedom fewer.
            between = np.einsum("ij,ij->i", gaps, gaps) * (families / max(families - 1, 0.5))
            self.spread[t, columns] = np.maximum(between, alone)
        self.sums[1, t, 0] = population.squares.sum()  # only their total is wanted
        if population.elders is not None and len(population.elders) < len(shares):
            gaps = np.concatenate(every_gap) / weights.sum()
            self.lineage_drift.drop(gaps, shares, population.elders)
        self.drift[t] = self.lineage_drift.variances


def _draw_counts(by_slice: Index, by_trial: Values) -> Index:
    (slices, width), trials = by_slice.shape, by_trial.shape[1]
    counts = np.zeros((width, slices + 1), np.intp)
    always = by_slice == trials
    alike = (always | (by_slice == 0)).all(axis=0)  # in every trial, so there is no need to count
    counts[alike, always.sum(axis=0)[alike]] = trials
    for variable in np.flatnonzero(~alike):
        counts[variable] = np.bincount(by_trial[variable], minlength=slices + 1)
    return counts


def _by_draw(population: Population, values: Values, size: int) -> tuple[Floats, Floats]:
    """The weight by value and family, and the sums of squares if no trials were related."""
    codes, count = values.astype(np.intp), population.families[-1] + 1
    table = np.bincount(codes * count + population.families, population.weights, size * count)
    by_family = np.asarray(table, float).reshape(size, count)
    squares = np.asarray(np.bincount(codes, population.squares, size), float)
    return by_family, _spread_alone(by_family.sum(axis=1), squares)


def _spread_alone(weights: Floats, squares: Floats) -> Floats:
    share = weights / weights.sum()
    return np.asarray(squares * (1 - share) ** 2 + (squares.sum() - squares) * share**2)


def _by_chance(population: Population, chances: Floats) -> tuple[Floats, Floats]:
    """The same, with each trial counted by its leaf, so that the draw's own noise is left out."""
    weights = population.weights
    parts = np.ascontiguousarray(chances * weights)
    table = np.array([np.bincount(population.families, part) for part in parts], float)
    parts -= table.sum(axis=1, keepdims=True) * (weights / table.sum())
    return table, np.einsum("ij,ij->i", parts, parts)


def _by_value(powers: Floats, values: Values, size: int) -> Floats:
    """Each row of `powers`, summed over the trials that took each value."""
    if size > _FEW_VALUES:
        return np.array([np.bincount(values, row, size) for row in powers])
    # Not a matrix product, whose rounding would depend on the machine's threads.
    return np.array([np.einsum("ij,j", powers, (values == v).astype(float)) for v in range(size)]).T

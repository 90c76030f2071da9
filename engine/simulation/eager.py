"""Fills a slice in a planned order, skipping what the schedule allows."""

from collections.abc import Collection, Iterator, Mapping
from functools import reduce
from itertools import groupby
from operator import iand, ior
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.simulation.kernels import FlatKernel, Index, Values
from engine.simulation.plan import Program, Task, Test
from engine.simulation.randomness import Words, uniform_words
from engine.simulation.samplers import UNDRAWN, Sampler

_WORDS_AT_ONCE = 16_384


class _Run(NamedTuple):
    """Variables that stand together in the order, and share a condition."""

    skip: Test
    tasks: tuple[Task, ...]
    variables: Index


class _Group(dict[int, Values]):
    """The trials in which a condition lets its variables be drawn, with their values by slot.

    Each slot is gathered once, for all the variables that share the condition.
    """

    def __init__(self, window: Values, keys: Words, drawn: NDArray[np.bool_] | None) -> None:
        self.drawn, self._window = drawn, window
        self.trials = None if drawn is None else drawn.nonzero()[0]
        self.trial_keys = keys if self.trials is None else keys.take(self.trials)

    def __missing__(self, slot: int) -> Values:
        row: Values = self._window[slot]
        self[slot] = row = row if self.trials is None else row.take(self.trials)
        return row

    def words(self, draw_keys: Words) -> Iterator[Words]:
        """For each key in turn. A small group makes several at once, to save calls."""
        together = max(1, _WORDS_AT_ONCE // max(1, len(self.trial_keys)))
        for start in range(0, len(draw_keys), together):
            yield from uniform_words(self.trial_keys, draw_keys[start : start + together, None])

    def store(self, slot: int, values: Values) -> None:
        if self.trials is None:
            self._window[slot] = values
        else:
            self._window[slot][self.trials] = self[slot] = values


class EagerSampler(Sampler):
    """Holds two slices. A skipped cell keeps an old value, on which nothing then depends."""

    def __init__(
        self, program: Program, seed: int, start: int, trials: int, slices: int, keep: bool
    ) -> None:
        super().__init__(program, seed, start, trials, slices)
        self._window = np.zeros((2 * self.width, trials), np.min_scalar_type(max(program.sizes)))
        self._runs_for: tuple[object, list[_Run]] = None, []
        self._unconditional = np.zeros(self.width, self._draws_by_trial.dtype)
        # Variables that share a condition are drawn in the same trials, so they share a count.
        self._counts: dict[tuple[int, ...], Values] = {}
        shape = (slices, self.width, trials) if keep else (0, 0, 0)
        self.history = np.full(shape, UNDRAWN, program.value_type)

    def advance(self, t: int, observed: Mapping[int, int]) -> None:
        window, width, keys = self._window, self.width, self._draw_keys(t)
        window[:width] = window[width:]
        for variable, value in observed.items():
            window[width + variable] = value
        groups: dict[Test, _Group] = {}
        for run in self._runs(t, observed):
            if run.skip not in groups:
                groups[run.skip] = _Group(window, self._keys, self._drawn(run.skip))
            group = groups[run.skip]
            if len(group.trial_keys):
                for task, words in zip(run.tasks, group.words(keys[run.variables]), strict=True):
                    group.store(
                        width + task.variable, task.kernel.draw(self._rows(task, group), words)
                    )
                self._count(t, run, group)
        if self.history.size:
            self.history[t, list(observed)] = window[width:][list(observed)]

    def values(self, t: int, variable: int) -> Values:
        return np.asarray(self._window[self.width + variable])

    def rows(self, t: int, task: Task) -> Index:
        return self._rows(task, _Group(self._window, self._keys, None))

    def resample(self, survivors: Index) -> None:
        self._window[self.width :] = self._window[self.width :].take(survivors, axis=1)

    def draws_by_trial(self) -> Values:
        total: Values = self._draws_by_trial + self._unconditional[:, None]
        for members, counts in self._counts.items():
            total[list(members)] += counts
        return total

    def _runs(self, t: int, observed: Collection[int]) -> list[_Run]:
        key = t > 0, frozenset(observed)
        if key != self._runs_for[0]:
            tasks = (task for task in self.program.tasks(t) if task.variable not in observed)
            runs = [(skip, tuple(own)) for skip, own in groupby(tasks, lambda task: task.skip)]
            self._runs_for = (
                key,
                [_Run(skip, own, np.array([task.variable for task in own])) for skip, own in runs],
            )
        return self._runs_for[1]

    def _count(self, t: int, run: _Run, group: _Group) -> None:
        self.draws_by_slice[t][run.variables] = len(group.trial_keys)
        members = tuple(run.variables.tolist())
        if group.drawn is None:
            self._unconditional[run.variables] += 1
        elif members in self._counts:
            self._counts[members] += group.drawn.view(np.uint8)
        else:
            self._counts[members] = group.drawn.astype(self._draws_by_trial.dtype)
        if self.history.size:
            chosen = np.ix_(run.variables, self._everyone if group.trials is None else group.trials)
            self.history[t][chosen] = self._window[self.width :][chosen]

    def _drawn(self, skip: Test) -> NDArray[np.bool_] | None:
        """A trial is drawn unless every part of some term holds."""
        if not skip:
            return None
        if not all(skip):
            return np.zeros(len(self._keys), bool)
        escapes = (
            reduce(ior, (reduce(iand, (self._window[slot] != v for v in vs)) for slot, vs in term))
            for term in skip
        )
        return np.asarray(reduce(iand, escapes))

    def _rows(self, task: Task, group: _Group) -> Index:
        if isinstance(task.kernel, FlatKernel):
            return task.kernel.rows(group)
        trials = self._everyone if group.trials is None else group.trials
        return task.kernel.walk(self._window, trials)[0]

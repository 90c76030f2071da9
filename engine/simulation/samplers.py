"""Two ways to fill a slice for many trials: in a planned order, or only on demand."""

import heapq
from collections.abc import Iterable, Mapping

import numpy as np
from numpy.typing import NDArray

from engine.simulation import randomness
from engine.simulation.kernels import FlatKernel, Index, TreeKernel, Values
from engine.simulation.plan import Program, Task, Test
from engine.simulation.randomness import Words, uniform_words

UNDRAWN = -1


class Sampler:
    """The trials `start` onwards, and the count of their draws."""

    def __init__(self, program: Program, seed: int, start: int, trials: int, slices: int) -> None:
        self.program, self.width = program, len(program.sizes)
        self._seed = seed
        self._keys = randomness.keys(seed, randomness.TRIALS, start, trials)
        self._everyone = np.arange(trials)
        self._block: tuple[int, Words] = (-1, self._keys)
        self.draws_by_slice = np.zeros((slices, self.width), np.int64)
        self._draws_by_trial = np.zeros((self.width, trials), np.min_scalar_type(slices))

    def draws_by_trial(self) -> Values:
        return self._draws_by_trial

    def _draw_keys(self, t: int) -> Words:
        block, offset = divmod(t, 128)
        if self._block[0] != block:
            count = 128 * self.width
            words = randomness.keys(self._seed, randomness.DRAWS, block * count, count)
            self._block = block, words.reshape(128, self.width)
        return np.asarray(self._block[1][offset])


class _Group:
    """The trials in which a condition lets its variables be drawn, gathered once for them all."""

    def __init__(self, window: Values, keys: Words, drawn: NDArray[np.bool_] | None) -> None:
        self.drawn, self._window = drawn, window
        self.trials = None if drawn is None else drawn.nonzero()[0]
        self.keys = keys if self.trials is None else keys.take(self.trials)
        self._gathered: dict[int, Values] = {}

    def values_in(self, slot: int) -> Values:
        if self.trials is None:
            return np.asarray(self._window[slot])
        if slot not in self._gathered:
            self._gathered[slot] = self._window[slot].take(self.trials)
        return self._gathered[slot]

    def store(self, slot: int, values: Values) -> None:
        if self.trials is None:
            self._window[slot] = values
        else:
            self._window[slot][self.trials] = self._gathered[slot] = values


class EagerSampler(Sampler):
    """Holds two slices. A skipped cell keeps an old value, on which nothing then depends."""

    def __init__(
        self, program: Program, seed: int, start: int, trials: int, slices: int, keep: bool
    ) -> None:
        super().__init__(program, seed, start, trials, slices)
        self._window = np.zeros((2 * self.width, trials), np.min_scalar_type(max(program.sizes)))
        self._count_type = self._draws_by_trial.dtype
        # Variables that share a condition are drawn in the same trials, so they share a count.
        self._counts: dict[tuple[int, ...], Values] = {}
        shape = (slices, self.width, trials) if keep else (0, 0, 0)
        self.history = np.full(shape, UNDRAWN, program.value_type)

    def advance(self, t: int, observed: Mapping[int, int]) -> None:
        window, width, keys = self._window, self.width, self._draw_keys(t)
        window[:width] = window[width:]
        groups: dict[Test, tuple[_Group, list[int]]] = {}
        for task in self.program.tasks(t):
            if task.variable in observed:
                window[width + task.variable] = observed[task.variable]
                continue
            if task.skip not in groups:
                groups[task.skip] = _Group(window, self._keys, self._drawn(task.skip)), []
            group, members = groups[task.skip]
            members.append(task.variable)
            if len(group.keys):
                words = uniform_words(group.keys, keys[task.variable])
                group.store(width + task.variable, task.kernel.draw(self._rows(task, group), words))
        self._count(t, groups.values())
        if self.history.size:
            self.history[t, list(observed)] = window[width:][list(observed)]
            for group, members in groups.values():
                chosen = np.ix_(
                    np.array(members), self._everyone if group.trials is None else group.trials
                )
                self.history[t][chosen] = window[width:][chosen]

    def values(self, t: int, variable: int) -> Values:
        return np.asarray(self._window[self.width + variable])

    def rows(self, t: int, task: Task) -> Index:
        return self._rows(task, _Group(self._window, self._keys, None))

    def resample(self, survivors: Index) -> None:
        self._window[self.width :] = self._window[self.width :].take(survivors, axis=1)

    def draws_by_trial(self) -> Values:
        total = self._draws_by_trial.copy()
        for members, counts in self._counts.items():
            total[list(members)] += counts
        return total

    def _count(self, t: int, groups: Iterable[tuple[_Group, list[int]]]) -> None:
        for group, members in groups:
            self.draws_by_slice[t, members] = len(group.keys)
            if tuple(members) not in self._counts:
                size = 1 if group.drawn is None else len(self._keys)
                self._counts[tuple(members)] = np.zeros(size, self._count_type)
            self._counts[tuple(members)] += 1 if group.drawn is None else group.drawn.view(np.uint8)

    def _drawn(self, skip: Test) -> NDArray[np.bool_] | None:
        if not skip:
            return None
        drawn = np.ones(len(self._keys), bool)
        for term in skip:
            escapes = np.zeros(len(self._keys), bool)
            for slot, values in term:
                outside = self._window[slot] != values[0]
                for value in values[1:]:
                    outside &= self._window[slot] != value
                escapes |= outside
            drawn &= escapes
        return drawn

    def _rows(self, task: Task, group: _Group) -> Index:
        if isinstance(task.kernel, FlatKernel):
            return task.kernel.rows(group.values_in)
        trials = self._everyone if group.trials is None else group.trials
        return task.kernel.walk(self._window, trials)[0]


class LazySampler(Sampler):
    """Holds every slice, and draws a value only when a tree walk asks for it."""

    def __init__(self, program: Program, seed: int, start: int, trials: int, slices: int) -> None:
        super().__init__(program, seed, start, trials, slices)
        # One blank slice comes first, so that slice 0 has a window like any other.
        self._all = np.full((slices + 1, self.width, trials), UNDRAWN, program.value_type)
        self.history = self._all[1:]
        self._slice_keys: list[Words] = []
        self._positions = [
            {task.variable: index for index, task in enumerate(program.tasks(t))} for t in (0, 1)
        ]

    def advance(self, t: int, observed: Mapping[int, int]) -> None:
        self._slice_keys.append(self._draw_keys(t))
        for variable, value in observed.items():
            self.history[t, variable] = value
        wanted = {*self.program.interest, *observed}
        pending = {self._cell(t, variable): [self._everyone] for variable in wanted}
        # Requests travel back in time and answers forward, so sweeps go each way in turn. That
        # serves all the trials that want one value together.
        direction = -1
        while pending:
            queue = [(direction * s, direction * position) for s, position in pending]
            heapq.heapify(queue)
            while queue:
                s, position = (direction * part for part in heapq.heappop(queue))
                asked = self._attempt((s, position), pending)
                for cell in asked if direction < 0 else ():
                    heapq.heappush(queue, (-cell[0], -cell[1]))
            direction = -direction

    def values(self, t: int, variable: int) -> Values:
        return np.asarray(self.history[t, variable])

    def rows(self, t: int, task: Task) -> Index:
        return self._walk(t, task, self._everyone)[0]

    def _cell(self, t: int, variable: int) -> tuple[int, int]:
        return t, self._positions[t > 0][variable]

    def _walk(self, t: int, task: Task, trials: Index) -> tuple[Index, Index]:
        assert isinstance(task.kernel, TreeKernel)
        return task.kernel.walk(self._all[t : t + 2].reshape(2 * self.width, -1), trials)

    def _attempt(
        self, cell: tuple[int, int], pending: dict[tuple[int, int], list[Index]]
    ) -> list[tuple[int, int]]:
        """Draws one variable where its walk can finish. Returns the cells newly asked for."""
        t, task = cell[0], self.program.tasks(cell[0])[cell[1]]
        trials, *more = pending.pop(cell)
        if more:
            asking = np.zeros(len(self._keys), bool)
            asking[np.concatenate([trials, *more])] = True
            trials = asking.nonzero()[0]
        rows, wanted = self._walk(t, task, trials)
        ready = (rows >= 0) & (self.history[t, task.variable, trials] == UNDRAWN)
        chosen = trials[ready]
        words = uniform_words(self._keys[chosen], self._slice_keys[t][task.variable])
        self.history[t, task.variable, chosen] = task.kernel.draw(rows[ready], words)
        self.draws_by_slice[t, task.variable] += len(chosen)
        self._draws_by_trial[task.variable, chosen] += 1
        blocked = wanted >= 0
        trials, wanted, fresh = trials[blocked], wanted[blocked], []
        if len(trials):
            pending[cell] = [trials]
        for slot in np.bincount(wanted).nonzero()[0].tolist():
            asked = self._cell(t - (slot < self.width), slot % self.width)
            if asked not in pending:
                fresh.append(asked)
            pending.setdefault(asked, []).append(trials[wanted == slot])
        return fresh

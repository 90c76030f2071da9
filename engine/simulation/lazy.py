"""Fills a slice on demand: the floor that the schedule is measured against."""

import heapq
from collections.abc import Mapping

import numpy as np

from engine.simulation.kernels import Index, TreeKernel, Values
from engine.simulation.plan import Program, Task
from engine.simulation.randomness import Words, uniform_words
from engine.simulation.samplers import UNDRAWN, Sampler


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

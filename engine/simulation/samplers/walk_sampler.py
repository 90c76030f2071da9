"""Draws one trial at a time, with the compiled walk."""

from collections.abc import Mapping

import numpy as np

from engine.simulation.compiled_network import Given, Lookup
from engine.simulation.randomness import uniform_words
from engine.simulation.samplers import jit
from engine.simulation.samplers.flat_trees import forest_of
from engine.simulation.samplers.interface import UNDRAWN, Batch, Sampler
from engine.simulation.samplers.tree_arrays import Index, Kernel, Values
from engine.simulation.samplers.tree_walk import Trials


class WalkSampler(Sampler):
    """Holds every slice if it is lazy or keeps trajectories, and otherwise two."""

    def __init__(self, batch: Batch) -> None:
        super().__init__(batch)
        self._walk = jit.walk_for(self.program.value_type)
        self._forest = forest_of(self.program)
        self._slices = batch.slices
        self._count_type = np.min_scalar_type(batch.slices)
        keeps_past = self.program.lazy or batch.settings.trajectories
        held = batch.slices if keeps_past else 2
        self._values = np.empty((held, self.trials, self.width), self.program.value_type)
        self._ancestors = np.empty((held if batch.settings.resample else 0, self.trials), np.intp)
        self._draws_by_slice = np.zeros((batch.slices, self.width), np.intp)
        self._draws_by_trial = np.zeros((self.trials, self.width), np.int32)
        self._state = Trials(
            values=self._values.reshape(-1),
            slice_mask=-1 if keeps_past else 1,
            ancestors=self._ancestors.reshape(-1),
            trial_keys=self.trial_keys,
            draw_keys=self.draw_keys.reshape(-1),
            draws_by_slice=self._draws_by_slice.reshape(-1),
            draws_by_trial=self._draws_by_trial.reshape(-1),
            stack=np.empty(4 * held * self.width, np.intp),
            rows=np.zeros(self.trials, np.intp),
            nodes=np.zeros(self.trials, np.intp),
            walking=np.zeros(self.trials, np.intp),
        )

    def begin(self, t: int, fixed: Mapping[int, int]) -> None:
        now = self._slice(t)
        now.fill(UNDRAWN)
        for variable, value in fixed.items():
            now[:, variable] = value
        if len(self._ancestors):
            self.inherit(t, np.arange(self.trials))

    def inherit(self, t: int, ancestors: Index) -> None:
        self._ancestors[t & self._state.slice_mask] = ancestors

    def draw(self, t: int, given: Given) -> None:
        if given.soft:
            for variable, tree, _ in self.program.stage(t).tasks:
                if variable in given.soft:
                    self._draw_softly(t, variable, tree, given.soft[variable])
        self._walk(self._forest.trees, self._state, t, self._forest.errand(t, self._slices))

    def look_up(self, t: int, tree: Lookup) -> tuple[Kernel, Index]:
        self._walk(self._forest.trees, self._state, t, self._forest.errand_through[tree.walked])
        return tree.walked, self._state.rows

    def values(self, t: int, variable: int) -> Values:
        return np.ascontiguousarray(self._slice(t)[:, variable])

    def draws(self) -> tuple[Index, Values]:
        return self._draws_by_slice, self._draws_by_trial.T.astype(self._count_type)

    def history(self) -> Values:
        return self._values.transpose(0, 2, 1)

    def _slice(self, t: int) -> Values:
        return np.asarray(self._values[t & self._state.slice_mask])

    def _draw_softly(
        self, t: int, variable: int, tree: Lookup, likelihoods: tuple[float, ...]
    ) -> None:
        """Before anything else can ask for it, since the walk knows only the plain leaves."""
        kernel, rows = self.look_up(t, tree)
        words = uniform_words(self.trial_keys, self.draw_keys[t, variable])
        self._slice(t)[:, variable] = kernel.given(likelihoods).draw(rows, words)
        self._draws_by_slice[t, variable] += self.trials
        self._draws_by_trial[:, variable] += 1

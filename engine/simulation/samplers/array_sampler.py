"""Draws one variable at a time, for all the trials at once."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from engine.simulation.program import Given, Lookup, Task
from engine.simulation.randomness import Words, uniform_words
from engine.simulation.samplers.interface import UNDRAWN, Batch, Sampler
from engine.simulation.samplers.skip_masks import Mask, Masks
from engine.simulation.samplers.tree_arrays import FlatKernel, Index, Kernel, Values

_WORDS_AT_ONCE = 16_384
# Past this share, picking out the trials that need a value costs more than filling the whole row.
_WORTH_PICKING = 0.5
# Past this share, finding every trial's row costs less than picking out each tested value.
_WORTH_GATHERING = 0.15


@dataclass(eq=False)
class _Team:
    """The variables that share a rule. They are drawn in the same trials, and counted as one."""

    rule: int
    variables: Index  # in the order of drawing
    slices: list[int]  # in which the team was drawn
    trials: list[int]  # how many drew it in each of those
    counts: Values | None = None  # for each trial, unless the rule skips nothing


class _Group(dict[int, Values]):
    """The trials that draw a team in one slice, with their values by slot, each gathered once."""

    def __init__(self, window: Sequence[Values], keys: Words, drawn: Mask | None = None) -> None:
        self.drawn, self._window = drawn, window
        self.count = len(keys) if drawn is None else int(np.count_nonzero(drawn))
        self.picked: Index | None = None
        if drawn is not None and self.count <= _WORTH_PICKING * len(keys):
            self.picked = drawn.nonzero()[0]
        self._keys = keys if self.picked is None else keys.take(self.picked)

    def __missing__(self, slot: int) -> Values:
        assert self.picked is not None
        self[slot] = values = self._window[slot].take(self.picked)
        return values

    def words(self, draw_keys: Words) -> Iterator[Words]:
        """For each key in turn. A small group makes several at once, to save calls."""
        together = min(len(draw_keys), _WORDS_AT_ONCE // len(self._keys))
        if together <= 1:
            for index in range(len(draw_keys)):
                yield uniform_words(self._keys, draw_keys[index, ...])
            return
        for start in range(0, len(draw_keys), together):
            yield from uniform_words(self._keys, draw_keys[start : start + together, None])

    def store(self, slot: int, values: Values) -> None:
        if self.picked is None:
            self._window[slot][...] = values
        else:
            self._window[slot][self.picked] = self[slot] = values


class ArraySampler(Sampler):
    """Holds two slices. A skipped cell holds some value, on which nothing then depends."""

    def __init__(self, batch: Batch) -> None:
        super().__init__(batch)
        value_type = np.min_scalar_type(max(self.program.sizes))
        self._window = np.zeros((2 * self.width, self.trials), value_type)
        self._slots = list(self._window)  # its rows, since indexing a list is quicker
        self._now = self._window[self.width :]
        self._everyone = np.arange(self.trials)
        self._masks = Masks(self.program.slots, self._window)
        self._slices, self._count_type = batch.slices, np.min_scalar_type(batch.slices)
        self._teams: dict[tuple[int, ...], _Team] = {}
        self._latest_order: tuple[object, list[tuple[Task, _Team]]] = None, []
        kept = batch.slices if batch.settings.trajectories else 0
        self._history = np.full((kept, self.width, self.trials), UNDRAWN, self.program.value_type)

    def begin(self, t: int, fixed: Mapping[int, int]) -> None:
        self._window[: self.width] = self._now
        for variable, value in fixed.items():
            self._now[variable] = value
            if self._history.size:
                self._history[t, variable] = value

    def inherit(self, t: int, ancestors: Index) -> None:
        self._window[: self.width] = self._window[: self.width].take(ancestors, axis=1)

    def draw(self, t: int, given: Given) -> None:
        self._masks.begin_slice()
        groups: dict[_Team, tuple[_Group, Iterator[Words]]] = {}
        for (variable, tree, _), team in self._order(t, given.fixed):
            if team not in groups:
                group = _Group(self._slots, self.trial_keys, self._masks.drawn(team.rule))
                groups[team] = group, group.words(self.draw_keys[t].take(team.variables))
            group, words = groups[team]
            if group.count:
                kernel: Kernel = tree.indexed
                if variable in given.soft:
                    kernel = kernel.given(given.soft[variable])
                values = kernel.draw(self._rows(tree, group), next(words))
                group.store(self.width + variable, values)
        for team, (group, _) in groups.items():
            self._count(t, team, group)

    def look_up(self, t: int, tree: Lookup) -> tuple[Kernel, Index]:
        return tree.indexed, self._rows(tree, _Group(self._slots, self.trial_keys))

    def values(self, t: int, variable: int) -> Values:
        return np.asarray(self._now[variable])

    def draws(self) -> tuple[Index, Values]:
        by_slice = np.zeros((self._slices, self.width), np.intp)
        by_trial = np.zeros((self.width, self.trials), self._count_type)
        for team in self._teams.values():
            by_slice[np.array(team.slices)[:, None], team.variables] = np.array(team.trials)[
                :, None
            ]
            by_trial[team.variables] += len(team.slices) if team.counts is None else team.counts
        return by_slice, by_trial

    def history(self) -> Values:
        return self._history

    def _order(self, t: int, fixed: Collection[int]) -> list[tuple[Task, _Team]]:
        key = t > 0, frozenset(fixed)
        if key != self._latest_order[0]:
            tasks = [task for task in self.program.stage(t).tasks if task.variable not in fixed]
            rules = [self._masks.add(task.rule) for task in tasks]
            members = defaultdict(list)
            for task, rule in zip(tasks, rules, strict=True):
                members[rule].append(task.variable)
            teams = {
                rule: self._teams.setdefault((rule, *own), _Team(rule, np.array(own), [], []))
                for rule, own in members.items()
            }
            self._latest_order = key, list(zip(tasks, map(teams.__getitem__, rules), strict=True))
        return self._latest_order[1]

    def _count(self, t: int, team: _Team, group: _Group) -> None:
        team.slices.append(t)
        team.trials.append(group.count)
        if group.drawn is not None:
            if team.counts is None:
                team.counts = np.zeros(self.trials, self._count_type)
            team.counts += group.drawn.view(np.uint8)
        if self._history.size:
            values = self._now[team.variables].astype(self._history.dtype)
            if group.drawn is not None:
                values[:, ~group.drawn] = UNDRAWN
            self._history[t][team.variables] = values

    def _rows(self, tree: Lookup, group: _Group) -> Index:
        if not isinstance(tree.indexed, FlatKernel):
            trials = self._everyone if group.picked is None else group.picked
            return tree.indexed.rows(self._window, trials)
        if group.count <= _WORTH_GATHERING * self.trials:
            return tree.indexed.rows(group)
        return tree.indexed.rows(self._slots, group.picked)

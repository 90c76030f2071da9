"""Draws one variable at a time, for all the trials at once."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from engine.relevance.skip_conditions import KEEP, SKIP
from engine.simulation.compiled_network import Given, Lookup, Task
from engine.simulation.randomness import Words, uniform_words
from engine.simulation.samplers.interface import UNDRAWN, Batch, Sampler
from engine.simulation.samplers.tree_arrays import FlatKernel, Index, Kernel, Values
from engine.trees import Split, Tree

Mask: TypeAlias = NDArray[np.bool_]
_KEEP, _SKIP = -1, -2  # in place of a step
_WORDS_AT_ONCE = 16_384
# Past this share, picking out the trials that need a value costs more than filling the whole row.
_WORTH_PICKING = 0.5
# Past this share, finding every trial's row costs less than picking out each tested value.
_WORTH_GATHERING = 0.15


class _Step(NamedTuple):
    operation: np.ufunc
    one: int  # a slot for a comparison, or else an earlier step
    other: int  # a value, or an earlier step


class Masks:
    """A rule becomes numbered steps, so that whatever rules share is worked out once a slice."""

    def __init__(self, slots: Mapping[str, int], window: Values) -> None:
        self._slots, self._window = slots, window
        self._numbers: dict[Tree, int] = {KEEP: _KEEP, SKIP: _SKIP}
        self._steps: dict[_Step, int] = {}
        self._listed: list[tuple[np.ufunc, Any, Any]] = []  # with a comparison's operands ready
        self._known: dict[int, Mask] = {}

    def add(self, rule: Tree) -> int:
        """The number of the step that finds the trials which the rule does not skip."""
        if rule not in self._numbers:
            assert isinstance(rule, Split)
            ways = [self._way(rule, b) for b, below in enumerate(rule.branches) if below != SKIP]
            self._numbers[rule] = self._either(ways)
        return self._numbers[rule]

    def begin_slice(self) -> None:
        self._known = {}

    def drawn(self, rule: int) -> Mask | None:
        """None stands for every trial."""
        if rule == _KEEP:
            return None
        return np.zeros(self._window.shape[1], bool) if rule == _SKIP else self._result(rule)

    def _result(self, step: int) -> Mask:
        if step not in self._known:
            operation, one, other = self._listed[step]
            if isinstance(one, int):
                one, other = self._result(one), self._result(other)
            self._known[step] = operation(one, other)
        return self._known[step]

    def _way(self, rule: Split, branch: int) -> int:
        """The trials that take this branch, and are not skipped below it."""
        slot, values = self._slots[rule.variable], rule.values_of(branch)
        below = self.add(rule.branches[branch])
        others = [value for value in range(len(rule.route)) if value not in values]
        if all(rule.branches[rule.route[value]] == KEEP for value in others):
            return below  # any other trial is kept anyway
        if len(others) == 1:
            taken = self._step(np.not_equal, slot, others[0])
        else:
            taken = self._either([self._step(np.equal, slot, value) for value in values])
        return taken if below == _KEEP else self._step(np.bitwise_and, taken, below)

    def _either(self, steps: list[int]) -> int:
        """In halves, so that hundreds of values make no deep recursion."""
        if len(steps) == 1:
            return steps[0]
        half = len(steps) // 2
        return self._step(np.bitwise_or, self._either(steps[:half]), self._either(steps[half:]))

    def _step(self, operation: np.ufunc, one: int, other: int) -> int:
        step = _Step(operation, one, other)
        if step not in self._steps:
            self._steps[step] = len(self._listed)
            if operation is np.equal or operation is np.not_equal:
                value = np.array(other, self._window.dtype)  # or NumPy converts it at every call
                self._listed.append((operation, self._window[one], value))
            else:
                self._listed.append(step)
        return self._steps[step]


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
        self.now = self._window[self.width :]
        self._everyone = np.arange(self.trials)
        self._masks = Masks(self.program.slots, self._window)
        self._slices, self._count_type = batch.slices, np.min_scalar_type(batch.slices)
        self._teams: dict[tuple[int, ...], _Team] = {}
        self._latest_order: tuple[object, list[tuple[Task, _Team]]] = None, []
        kept = batch.slices if batch.settings.trajectories else 0
        self._history = np.full((kept, self.width, self.trials), UNDRAWN, self.program.value_type)

    def begin(self, t: int, fixed: Mapping[int, int]) -> None:
        self._window[: self.width] = self.now
        for variable, value in fixed.items():
            self.now[variable] = value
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
        return np.asarray(self.now[variable])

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
            values = self.now[team.variables].astype(self._history.dtype)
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

"""The schedule's rules as operations on whole rows of trials."""

from collections.abc import Mapping
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from engine.relevance.conditions import KEEP, SKIP
from engine.simulation.samplers.tree_arrays import Values
from engine.trees import Split, Tree

Mask: TypeAlias = NDArray[np.bool_]
_KEEP, _SKIP = -1, -2  # in place of a step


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

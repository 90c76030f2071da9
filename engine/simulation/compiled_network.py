"""A network and its evidence in numbers, which is all that a worker needs.

Variables are numbered as they are declared.
"""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from engine.declaration import in_order
from engine.evidence import Evidence
from engine.names import PRIME
from engine.network import Network
from engine.relevance.schedule import SliceSchedule
from engine.relevance.skip_conditions import KEEP
from engine.simulation.samplers.tree_arrays import FlatKernel, TreeKernel
from engine.trees import Tree, tested


class Lookup(NamedTuple):
    """One tree, compiled for each of the two samplers."""

    walked: TreeKernel
    indexed: FlatKernel | TreeKernel  # a table, where that is small
    in_slice: frozenset[int]  # the variables of its own slice that it tests


class Task(NamedTuple):
    variable: int
    tree: Lookup
    rule: Tree  # of SKIP and KEEP


@dataclass(frozen=True)
class Stage:
    """What is done in slice 0, or in each later slice."""

    tasks: tuple[Task, ...]  # parents first
    rewards: Mapping[int, Lookup]

    @cached_property
    def trees(self) -> dict[int, Lookup]:
        return {task.variable: task.tree for task in self.tasks}


@dataclass(frozen=True, eq=False)
class Program:
    sizes: tuple[int, ...]
    slots: Mapping[str, int]
    interest: tuple[int, ...]
    first: Stage
    later: Stage
    lazy: bool
    rewards: tuple[str, ...]  # those that are added up
    terminal: frozenset[int]  # those among them that only the last slice earns
    # For slice 0 and the later ones, each reward's least and greatest amount under the policy.
    reward_ends: tuple[Mapping[int, tuple[float, float]], ...]
    discount: float
    decisions: frozenset[int]

    def stage(self, t: int) -> Stage:
        return self.later if t else self.first

    @property
    def value_type(self) -> np.dtype[np.signedinteger]:
        """Signed, since a value that was not drawn is -1."""
        return np.min_scalar_type(-max(self.sizes))


class Given(NamedTuple):
    """The evidence of one slice."""

    fixed: Mapping[int, int] = {}  # observed or decided, so not drawn
    hard: Mapping[int, int] = {}  # the observed ones among those
    soft: Mapping[int, tuple[float, ...]] = {}

    @property
    def weighting(self) -> list[int]:
        """In declared order, whatever the schedule, so that the sums agree to the last bit."""
        return sorted([*self.hard, *self.soft])


def numbered(evidence: Evidence) -> dict[int, Given]:
    number = {name: index for index, name in enumerate(evidence.network.variables)}
    return {
        t: Given(
            fixed={number[name]: value for name, value in (seen.hard | seen.decided).items()},
            hard={number[name]: value for name, value in seen.hard.items()},
            soft={number[name]: likelihoods for name, likelihoods in seen.soft.items()},
        )
        for t, seen in evidence.by_slice.items()
    }


def slots_of(network: Network) -> dict[str, int]:
    previous = {name + PRIME: index for index, name in enumerate(network.variables)}
    return previous | {name: len(previous) + index for index, name in enumerate(network.variables)}


def compile_stage(
    part: Network,
    drawn: Collection[str],
    timetable: SliceSchedule | None,
    rewards: Mapping[int, Tree],
) -> Stage:
    slots, width = slots_of(part), len(part.variables)

    def lookup(tree: Tree, tests: tuple[str, ...], size: int) -> Lookup:
        walked = TreeKernel(tree, slots)
        parents = {name: len(part.values(name)) for name in tests}
        small = FlatKernel.fits(parents, size)
        return Lookup(
            walked,
            FlatKernel(tree, slots, parents, size) if small else walked,
            frozenset(slots[name] - width for name in tests if not part.is_previous(name)),
        )

    tasks = tuple(
        Task(
            slots[name] - width,
            lookup(part.cpts[name], part.parents(name), len(part.values(name))),
            timetable.rules[name] if timetable else KEEP,
        )
        for name in (timetable.order if timetable else part.order)
        if name in drawn
    )
    earned = {
        number: lookup(tree, in_order(part, tested(tree)), 1) for number, tree in rewards.items()
    }
    return Stage(tasks, earned)

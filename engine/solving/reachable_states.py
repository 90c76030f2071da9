"""The states that a dynamic model can reach, and how each leads to the next.

A slice is a chain of stages, one for each variable. So the transitions of independent variables
add up in size, where one matrix from slice to slice would multiply them.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from engine.arguments import Progress
from engine.errors import LimitError, Problem
from engine.evidence import Evidence, Seen
from engine.network import Network
from engine.policies import certain
from engine.solving.backup_order import Plans, Step, combinations
from engine.solving.packed_states import Codes, Numbers, Packing, distinct
from engine.tables import Table

MAX_TRANSITIONS = 10_000_000  # in all the stages that are held
_MAX_AT_ONCE = 3_000_000
_MAX_WORK = 1_500_000_000  # transitions, over all the slices
_PER_STAGE = 5000  # NumPy's cost per stage, as the transitions that it could handle in that time


class Chance(NamedTuple):
    """A variable is drawn, or rewards are paid."""

    onward: csr_array  # from each state to the next; an observation weights it
    amounts: Mapping[str, Table]  # of each reward, in each state


@dataclass(frozen=True, eq=False)
class Decision:
    name: str
    sees: tuple[str, ...]
    states: Codes
    onward: Numbers  # the next state, by state and action


class Slice(NamedTuple):
    stages: list[Chance | Decision]
    states: int  # that it starts from
    onward: Numbers  # where each last state stands among the next slice's first
    transitions: int


class Reachable:
    """The slices up to the last with evidence are each their own. All later ones are one."""

    def __init__(self, evidence: Evidence, plans: Plans, progress: Progress) -> None:
        network = self._network = evidence.network
        self.packing, self._plans, self._progress = Packing(network), plans, progress
        self._held = 0
        self.slices: list[Slice] = []
        codes = self.packing.blank()
        for t in range(max(evidence.by_slice, default=0) + 1):
            part, steps = (network, plans.later) if t else (network.first_slice, plans.first)
            built, codes = self._through(part, steps, evidence.at(t), codes)
            self.slices.append(built)
        if left := evidence.slices - len(self.slices):
            self.slices += [self._repeated(codes, left)] * left
        if sum(s.transitions + _PER_STAGE * len(s.stages) for s in self.slices) > _MAX_WORK:
            cause = f"Backward induction over {evidence.slices:,} slices, each of up to "
            cause += f"{self.slices[-1].transitions:,} transitions, would take too long."
            raise LimitError(Problem(cause, "Ask for fewer slices."))

    def _repeated(self, start: Codes, slices: int) -> Slice:
        """One slice for all the states that any of so many can start from."""
        network, steps, held = self._network, self._plans.later, self._held
        known = fresh = start
        for _ in range(slices - 1):
            _, found = self._through(network, steps, Seen(), fresh)
            every, _ = distinct(np.hstack([known, found]))
            known, fresh = every, every[:, known.shape[1] :]
            if not fresh.size:
                break
        self._held = held
        built, found = self._through(network, steps, Seen(), known)
        size = known.shape[1]
        _, places = distinct(np.hstack([known, found]))
        # A state that is not among them is reached only after the last slice, so any will do.
        return built._replace(onward=np.minimum(places[size:], size - 1))

    def _through(
        self, part: Network, steps: list[Step], seen: Seen, codes: Codes
    ) -> tuple[Slice, Codes]:
        stages: list[Chance | Decision] = []
        states, held = codes.shape[1], self._held
        for step in steps:
            self._progress(0)
            stage, codes = self._stage(part, step, seen, codes)
            stages.append(stage)
        built = Slice(stages, states, np.arange(codes.shape[1]), self._held - held)
        return built, self.packing.as_previous(codes)

    def _stage(
        self, part: Network, step: Step, seen: Seen, codes: Codes
    ) -> tuple[Chance | Decision, Codes]:
        packing, name, size = self.packing, step.variable, codes.shape[1]
        if name is None:
            self._spend(size)
            paid = {n: packing.leaves_reached(codes, tree) for n, tree in step.rewards.items()}
            after, targets = distinct(packing.only(codes, step.live))
            onward = csr_array(
                (np.ones(size), targets, np.arange(size + 1)), (size, after.shape[1])
            )
            return Chance(onward, {n: leaves[at, 0] for n, (leaves, at) in paid.items()}), after
        is_open = step.sees is not None and name not in seen.decided
        if is_open:
            leaves, at = np.ones((1, len(part.values(name)))), np.zeros(size, np.intp)
        else:
            leaves, at = self._chances(part, name, seen, codes)
        self._spend(int(np.count_nonzero(leaves, axis=1)[at].sum()))
        ways = csr_array(leaves)[at]
        rows = np.repeat(np.arange(size), np.diff(ways.indptr))
        longer = packing.extended(codes, rows, name, ways.indices)
        after, targets = distinct(packing.only(longer, step.live))
        if is_open:
            return Decision(name, step.sees or (), codes, targets.reshape(size, -1)), after
        return Chance(
            csr_array((ways.data, targets, ways.indptr), (size, after.shape[1])), {}
        ), after

    def _chances(self, part: Network, name: str, seen: Seen, codes: Codes) -> tuple[Table, Numbers]:
        size = len(part.values(name))
        tree = certain(seen.decided[name], size) if name in seen.decided else part.cpts[name]
        leaves, at = self.packing.leaves_reached(codes, tree)
        likelihoods = (
            certain(seen.hard[name], size) if name in seen.hard else seen.soft.get(name, 1)
        )
        return leaves / leaves.sum(axis=1, keepdims=True) * likelihoods, at

    def _spend(self, transitions: int) -> None:
        self._held += transitions
        if transitions > _MAX_AT_ONCE or self._held > MAX_TRANSITIONS:
            states = combinations(self._network, self._plans)
            limit = _MAX_AT_ONCE if transitions > _MAX_AT_ONCE else MAX_TRANSITIONS
            size = f"{states:,}" if states < 10**15 else f"about 10^{len(str(states)) - 1}"
            cause = f"The model is too large to solve. It has {size} states, and those that can "
            cause += f"be reached have more than {limit:,} transitions between them."
            raise LimitError(Problem(cause, "Ask for fewer slices, or evaluate a policy instead."))

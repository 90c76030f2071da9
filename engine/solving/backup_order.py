"""Plans the order in which backward induction handles a slice's variables, and which it keeps.

A value is live from when it is drawn until the last tree that tests it. The state is in full view
if each decision knows every value that is live when it is made.
"""

from collections.abc import Mapping
from enum import Enum
from math import log, prod
from typing import NamedTuple

from engine.declaration import in_order
from engine.evidence import Evidence
from engine.graphs import reached
from engine.names import PRIME
from engine.network import Network
from engine.rewards import rewards_in
from engine.solving.no_forgetting import Knowledge, memory_in
from engine.trees import Tree, tested


class Sight(Enum):
    """What a decision is taken to see."""

    KNOWN = "what it knows, of the values that matter later"
    ALL = "everything that does not depend on it, which gives a bound"
    SENSED = "all that it knows, since that may hint at a hidden state"


class Step(NamedTuple):
    variable: str | None  # the one that is drawn or decided, or None where rewards are paid
    rewards: Mapping[str, Tree]
    live: frozenset[str]  # after it
    sees: tuple[str, ...] | None = None  # for a decision: what its tree may test


class Plans(NamedTuple):
    first: list[Step]
    later: list[Step]
    carried: tuple[str, ...]  # from one slice to the next
    hidden: tuple[str, ...]  # live when a decision is made, which does not know them


def plans_for(evidence: Evidence, sight: Sight) -> Plans:
    network = evidence.network
    slices = [_Slice(network, t, sight) for t in (0, 1)]
    reads = {v: [network.base(n) for part in slices for n in part.reads[v]] for v in network.cpts}
    wanted = (*network.read_by_rewards, *network.decisions, *evidence.observed)
    needed = reached(reads, (*wanted, *evidence.softly_observed))
    tests = [*(slices[1].reads[name] for name in needed), *map(tested, slices[1].rewards.values())]
    looked_back = {network.base(n) for names in tests for n in names if network.is_previous(n)}
    carried = in_order(network, looked_back)
    first, later = (part.steps(needed, carried) for part in slices)
    hidden = slices[0].hidden | (slices[1].hidden if evidence.slices > 1 else set())
    return Plans(first, later, carried, in_order(network, set(map(network.base, hidden))))


def combinations(network: Network, plans: Plans) -> int:
    """The states that there would be, if all could be reached."""
    return prod(len(network.values(n)) for n in plans.carried if n not in network.decisions)


class _Slice:
    def __init__(self, network: Network, t: int, sight: Sight) -> None:
        self._network, self._sight, self._t = network, sight, t
        part = network if t else network.first_slice
        self._knows: Knowledge = memory_in(network, t).knows
        self._parents = {name: self._knows.get(name, part.parents(name)) for name in part.variables}
        self.reads = dict(self._parents)
        if sight is not Sight.SENSED:
            self.reads |= dict.fromkeys(self._knows, ())
        self.rewards = rewards_in(network, t, last=t)
        self.hidden: set[str] = set()
        # Slice 1 cannot remember what sensors did not report in slice 0.
        self._silent = [name + PRIME for name in network.sensors if network.observed_from]

    def steps(self, needed: set[str], carried: tuple[str, ...]) -> list[Step]:
        tests = {name: set(self.reads[name]) for name in self.reads if name in needed}
        tests |= {name: set(tested(tree)) for name, tree in self.rewards.items()}
        live = {name + PRIME for name in carried} if self._t else set()
        steps: list[Step] = []

        def take(*names: str) -> frozenset[str]:
            """Done with these, so whatever only they tested is dead."""
            for name in names:
                del tests[name]
            live.update(names)
            live.intersection_update(set(carried).union(*tests.values()))
            return frozenset(live)

        def pay() -> None:
            if due := {n: t for n, t in self.rewards.items() if n in tests and tests[n] <= live}:
                steps.append(Step(None, due, take(*due)))

        pay()
        for decision, block in self._blocks():
            while ready := [n for n in tests if n in block and tests[n] <= live]:
                name = max(ready, key=lambda name: self._freed(name, tests))
                steps.append(Step(name, {}, take(name)))
                pay()
            if decision is not None:
                known = live.intersection(self._knows[decision])
                self.hidden |= live - known.difference(self._silent)
                sees = in_order(self._network, known)
                steps.append(Step(decision, {}, take(decision), sees))
                pay()
        return steps

    def _blocks(self) -> list[tuple[str | None, set[str]]]:
        """Each decision with the chance variables that come before it, and then all of them."""
        chance = set(self._parents).difference(self._knows)
        above = {name: reached(self._parents, [name]) for name in self._parents}
        blocks: list[tuple[str | None, set[str]]] = []
        for index, decision in enumerate(self._knows):
            if self._sight is Sight.ALL:
                undecided = list(self._knows)[index:]
                blocks.append((decision, {n for n in chance if above[n].isdisjoint(undecided)}))
            else:
                blocks.append((decision, chance & above[decision]))
        return [*blocks, (None, chance)]

    def _freed(self, name: str, tests: Mapping[str, set[str]]) -> float:
        """How near drawing this brings the live values to being done with."""
        readers = {read: sum(read in others for others in tests.values()) for read in tests[name]}
        return sum(log(len(self._network.values(n))) / readers[n] ** 2 for n in sorted(readers))

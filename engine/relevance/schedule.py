"""Phase 4: the order in which to draw a slice, and when each variable can be skipped.

Variables are settled children first. A variable's condition is then one more reader of the
variables that it tests, so no condition can meet a value that was skipped.
"""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from engine import words
from engine.arguments import instance, switch
from engine.display import Displayed
from engine.names import PRIME
from engine.network import Network
from engine.relevance import skip_conditions
from engine.relevance.later_uses import Reads, reads_by_next_slice, reads_by_rewards, under_policy
from engine.relevance.sample_graphs import sample_graph
from engine.relevance.skip_conditions import KEEP, SKIP, Condition, NamedContext, Read
from engine.relevance.variables import relevant_variables, variables_of_interest
from engine.trees import Split, Tree, walk

_MAX_COMBINED_READS = 2000
_MAX_RIVALS = 20
_MIXING_SLICES, _MIXING_LEAVES = 10, 30_000


@dataclass(frozen=True)
class SliceSchedule(Displayed):
    order: tuple[str, ...]
    skip: Mapping[str, Condition]  # only the variables that can be skipped
    reads: Mapping[str, tuple[Read, ...]] = field(repr=False)  # why each value may be needed
    rules: Mapping[str, Tree] = field(repr=False)  # `skip` as trees of SKIP and KEEP, for all
    network: Network = field(compare=False)

    def __repr__(self) -> str:
        skipped = f"can skip {words.some(self.skip, 4)}" if self.skip else "skips none"
        return f"<Schedule of {words.count(len(self.order), 'variable')}: {skipped}>"


@dataclass(frozen=True, repr=False)
class Schedule(SliceSchedule):
    """The schedule of every slice but the first, whose own is `initial`."""

    interest: tuple[str, ...]
    sensors: tuple[str, ...]
    irrelevant: tuple[str, ...]  # never drawn
    initial: SliceSchedule = field(repr=False)
    rewards: tuple[str, ...] = field(default=(), repr=False)  # those that count as readers

    def open_reads(self, variable: str, values: Mapping[str, int]) -> list[Read]:
        """The reads of a variable that can still happen, once these values are known."""
        reads = self.reads.get(variable, ())
        return [read for read in reads if skip_conditions.may_hold(read.context, values)]


def schedule(
    network: Network,
    interest: Iterable[str] | None = None,
    sensors: Iterable[str] | None = None,
    *,
    rewards: bool | None = None,
) -> Schedule:
    """Works out the order in which to draw a slice, and when each variable can be skipped.

    The variables of `interest` and the `sensors`, by default the network's own, are always drawn.
    With `rewards`, every reward tree can be read in every slice, and `interest` may be empty; by
    default they count unless `interest` is given. The network is taken as it stands, so integrate
    first to schedule the result.

    Returns a `Schedule`: the `order`, a condition under `skip` for each variable that has one, and
    the `irrelevant` variables, which are never drawn.

    >>> import engine, sample_networks
    >>> paper = engine.load(sample_networks.path("paper"))
    >>> "F" in schedule(engine.integrate(paper).network).skip
    True
    """
    instance(network, Network, "network")
    if rewards is None:
        rewards = interest is None
    observed = network.require(network.sensors if sensors is None else sensors, "sensor")
    counted = tuple(network.rewards) if switch(rewards, "rewards option") else ()
    if counted:
        named = network.interest if interest is None else interest
        wanted = network.require(named, "variable of interest")
    else:
        wanted = variables_of_interest(network, interest, observed)
    network = under_policy(network, observed)
    rewarded = network.read_by_rewards if counted else ()
    relevant = relevant_variables(network, (*wanted, *observed, *rewarded))
    recurring = [name for name in counted if name not in network.once]
    from_next_slice = reads_by_next_slice(network, (*relevant, *recurring))

    def outside_reads(part: Network, earned: Iterable[str]) -> Reads:
        from_rewards = reads_by_rewards(part, earned)
        return {v: [*from_next_slice.get(v, ()), *from_rewards.get(v, ())] for v in relevant}

    reads = outside_reads(network, recurring)
    always = {*wanted, *observed}
    always |= {name for name in relevant if any(not read.context for read in reads[name])}
    later = first = _Planner(network, relevant, always, reads).plan()
    if network.dynamic:
        reads = outside_reads(network.first_slice, counted)
        first = _Planner(network.first_slice, relevant, always, reads).plan()
    return Schedule(
        order=later.order,
        skip=later.skip,
        reads=later.reads,
        rules=later.rules,
        network=network,
        interest=wanted,
        sensors=observed,
        irrelevant=tuple(name for name in network.variables if name not in relevant),
        initial=first,
        rewards=counted,
    )


class _Planner:
    def __init__(
        self,
        network: Network,
        relevant: tuple[str, ...],
        always: set[str],
        outside_reads: Reads,
    ) -> None:
        self._network, self._relevant, self._always = network, relevant, always
        self._reads = {name: list(outside_reads[name]) for name in relevant}
        self._before: nx.DiGraph[str] = nx.DiGraph()  # the arcs, and one more per condition test
        self._before.add_nodes_from(relevant)
        self._before.add_edges_from((p, v) for v in relevant for p in network.in_slice_parents(v))
        self._skip: dict[str, Condition] = {}
        self._rules: dict[str, Tree] = {}

    def plan(self) -> SliceSchedule:
        readers_left = {name: len(self._before[name]) for name in self._relevant}
        ready = [name for name in self._relevant if not readers_left[name]]
        while ready:
            name = self._most_deserving(ready)
            ready.remove(name)
            self._settle(name)
            for parent in self._network.in_slice_parents(name):
                readers_left[parent] -= 1
                if not readers_left[parent]:
                    ready.append(parent)
        rank = {name: index for index, name in enumerate(self._network.order)}
        order = tuple(nx.lexicographical_topological_sort(self._before, key=rank.__getitem__))
        skip = {
            name: tuple(NamedContext.of(term, self._network) for term in self._skip[name])
            for name in order
            if self._skip[name]
        }
        reads = {name: tuple(self._reads[name]) for name in order}
        return SliceSchedule(order, skip, reads, self._rules, self._network)

    def _most_deserving(self, ready: list[str]) -> str:
        """When two variables each want the other first, the one settled later gives way."""
        rivals = set(ready) - self._always
        for name in ready:
            if name not in rivals or not any(
                rivals & read.context.keys() for read in self._reads[name]
            ):
                return name  # it wants nothing that could be settled in its place
        hopes = {
            name: skip_conditions.unread(self._network, self._reads[name], self._usable_by(name))
            for name in ready[:_MAX_RIVALS]
        }
        hopeless = next((name for name, hope in hopes.items() if not hope.table.any()), None)
        return hopeless or max(
            hopes, key=lambda name: skip_conditions.chance(hopes[name], self._marginals)
        )

    def _usable_by(self, name: str) -> Callable[[str], bool]:
        """A condition can read what may be drawn earlier, and what the last slice surely drew."""
        network, later = self._network, {name, *nx.descendants(self._before, name)}
        return lambda other: (
            network.base(other) in self._always
            if network.is_previous(other)
            else other not in later
        )

    def _rule(self, name: str) -> Tree:
        reads = self._reads[name]
        if name in self._always or not all(read.context for read in reads):
            return KEEP
        usable = self._usable_by(name)
        return skip_conditions.decide(
            self._network, skip_conditions.unread(self._network, reads, usable), self._skip, usable
        )

    def _settle(self, name: str) -> None:
        network, rule = self._network, self._rule(name)
        self._rules[name] = rule
        self._skip[name] = skip_conditions.paths_to(rule, SKIP)
        for _, node, context in walk(rule):
            if isinstance(node, Split) and not network.is_previous(node.variable):
                self._before.add_edge(node.variable, name)
                self._reads[node.variable].append(Read(name, "condition", context))
        if set(network.in_slice_parents(name)) <= self._always:
            return
        reads = list(skip_conditions.reads_in(sample_graph(network, name)))
        drawn_when = skip_conditions.paths_to(rule, KEEP)
        if len(drawn_when) > 1 and len(drawn_when) * len(reads) > _MAX_COMBINED_READS:
            drawn_when = ({},)
        for parent, context in reads:
            if network.is_previous(parent):
                continue
            for guard in drawn_when:
                if (joined := skip_conditions.both(guard, context)) is not None:
                    self._reads[parent].append(Read(name, "same slice", joined))

    @cached_property
    def _marginals(self) -> dict[str, NDArray[np.float64]]:
        """A rough long-run distribution of each variable, taking its parents as independent."""
        known: dict[str, NDArray[np.float64]] = {}

        def mix(tree: Tree) -> NDArray[np.float64]:
            if not isinstance(tree, Split):
                return np.array(tree)
            shares = np.bincount(tree.route, known[tree.variable])
            return np.asarray(shares @ [mix(branch) for branch in tree.branches])

        relevant = set(self._relevant)
        slices = min(_MIXING_SLICES, 1 + _MIXING_LEAVES // self._network.leaves(relevant))
        later = [self._network] * slices if self._network.dynamic else []
        for network in [self._network.first_slice, *later]:
            for name in network.order:
                if name in relevant:
                    known[name] = mix(network.cpts[name])
            if self._network.dynamic:
                known |= {name + PRIME: known[name] for name in relevant}
        return known

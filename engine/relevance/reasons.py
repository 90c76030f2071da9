"""Why a schedule skips a variable, or what keeps it from doing so."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from typing import Literal, NamedTuple, TypeAlias

from engine import words
from engine.names import PRIME
from engine.network import Network
from engine.relevance import skip_conditions
from engine.relevance.sample_graphs import sample_graph
from engine.relevance.schedule import Schedule, SliceSchedule
from engine.relevance.skip_conditions import SKIP, Condition, Read
from engine.trees import Split, Tree

Kind: TypeAlias = Literal[
    "irrelevant",  # no path of arcs leads from it to anything that is wanted
    "policy",  # only the trees of actions that the policy never takes lead from it
    "condition",  # it is skipped when `condition` holds
    "of interest",
    "observed",  # or set. It is drawn in a slice that does not give its value
    "own past",  # its own tree always reads its last value
    "always read",  # by the tree of the one reader
    "may be read",  # by the one reader's tree in the next slice, for all that this slice knows
    "read by several",  # in every context one of the readers needs it
    "known too late",  # what would rule its readers out is not drawn before it
]
Outcome: TypeAlias = Literal["skipped", "drawn", "too early"]
_READERS_NAMED = 3


class Reason(NamedTuple):
    """`str` gives it in a few words, to stand beside the variable's name."""

    kind: Kind
    condition: Condition = ()
    readers: tuple[str, ...] = ()  # the variables or rewards whose trees keep it

    def __str__(self) -> str:
        readers = words.some(self.readers, _READERS_NAMED)
        return {
            "policy": "never read under this policy",
            "condition": "skipped by context",
            "observed": "drawn where it is not observed",
            "own past": "always reads its past",
            "always read": f"always read by {readers}",
            "may be read": f"the next {readers} may read it",
            "read by several": f"read by {readers} between them",
            "known too late": f"too early to tell if {readers} will read it",
        }.get(self.kind, self.kind)


def reasons(
    network: Network, plan: Schedule, relevant: Collection[str], sensors: Collection[str] = ()
) -> dict[str, Reason]:
    """For each variable, in every slice but the first. `relevant` is what the arcs alone need.

    `sensors` are those that count as observed, even where the schedule lists them as of interest.
    """

    def reason(name: str) -> Reason:
        if name in plan.irrelevant:
            return Reason("policy" if name in relevant else "irrelevant")
        if name in plan.skip:
            return Reason("condition", plan.skip[name])
        if name in sensors:
            return Reason("observed")
        return Reason("of interest") if name in plan.interest else _kept(network, plan, name)

    return {name: reason(name) for name in network.variables}


def outcome(plan: SliceSchedule, name: str, values: Mapping[str, int]) -> Outcome:
    """What the schedule does with a variable, as far as these values decide it."""

    def ends(rule: Tree) -> set[bool]:
        if not isinstance(rule, Split):
            return {rule == SKIP}
        if rule.variable in values:
            return ends(rule.branches[rule.route[values[rule.variable]]])
        return {end for branch in rule.branches for end in ends(branch)}

    skipped = ends(plan.rules.get(name, SKIP))
    return "too early" if len(skipped) > 1 else "skipped" if True in skipped else "drawn"


def surely_drawn(network: Network, relevant: Collection[str], needed: Collection[str]) -> set[str]:
    """Variables that no schedule can skip, found from the tops of the trees and so at no cost.

    They are the `needed` ones, what the next slice may test before any other value of this one, and
    what the root of such a variable's tree tests.
    """
    found = set(needed)
    pending = [network.cpts[name] for name in relevant] if network.dynamic else []
    while pending:
        if isinstance(node := pending.pop(), Split):
            if network.is_previous(node.variable):
                found.add(network.base(node.variable))
            else:
                pending += node.branches
    for name in reversed(network.order):
        if name in found and isinstance(root := network.cpts[name], Split):
            found.add(network.base(root.variable))
    return found


def _kept(network: Network, plan: Schedule, name: str) -> Reason:
    by_reader: dict[str, list[Read]] = defaultdict(list)
    for read in plan.reads[name]:
        by_reader[read.reader].append(read)

    def covers(reads: list[Read]) -> bool:
        if not all(read.context for read in reads):
            return True
        return not skip_conditions.unread(network, reads, lambda _: True).table.any()

    def always_reads(reader: str) -> bool:
        graph = sample_graph(network, reader)
        spared = (next(graph.routes(each, needing=False), None) for each in (name, name + PRIME))
        return any(route is None for route in spared)

    keepers = sorted((r for r in by_reader if covers(by_reader[r])), key=lambda r: r != name)
    if sure := next(filter(always_reads, keepers), None):
        return Reason("own past" if sure == name else "always read", readers=(sure,))
    for reader in keepers:
        if all(read.role == "next slice" for read in by_reader[reader]):
            return Reason("may be read", readers=(reader,))
    if keepers:  # by its tree and its skip condition between them
        return Reason("always read", readers=(keepers[0],))
    kind: Kind = "read by several" if covers(list(plan.reads[name])) else "known too late"
    return Reason(kind, readers=tuple(by_reader))

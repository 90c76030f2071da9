"""All that a simulation prepares once: the integration, the schedule and the compiled trees."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

from engine import limits
from engine.arguments import Progress
from engine.evidence import Evidence
from engine.network import Network
from engine.relevance.later_uses import under_policy
from engine.relevance.schedule import Schedule, schedule
from engine.relevance.variables import relevant_variables
from engine.reversal.arcs import can_reverse
from engine.reversal.integration import integrate as integrate_evidence
from engine.rewards import rewards_in
from engine.simulation.compiled_network import Program, Stage, compile_stage, slots_of
from engine.simulation.reward_terms import amount_range
from engine.simulation.settings import Settings
from engine.trees import Tree
from engine.words import some

DEFAULT_BUDGET = 20_000  # leaves that integration may add, unless a budget is given
_ARCS_NAMED = 3


@dataclass(frozen=True)
class Plan:
    network: Network  # as it is sampled, so after integration
    interest: tuple[str, ...]
    schedule: Schedule | None
    program: Program
    notes: tuple[str, ...]
    relevant: frozenset[str]  # all that the skip mode does not drop for lack of a path of arcs


@dataclass(frozen=True, eq=False)
class Same:
    """A network as a cache's key. It is immutable, so the same object needs the same plan."""

    network: Network

    def __hash__(self) -> int:
        return id(self.network)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Same) and other.network is self.network


def prepare(evidence: Evidence, interest: Sequence[str], settings: Settings) -> Plan:
    """The latest plans are kept, since another seed or other observed values need no new one."""
    network, notes = evidence.network, tuple[str, ...]()
    sensors = sensors_in(evidence)
    if settings.integrate and sensors:
        network, notes = integrated(evidence, settings.budget)
    rewards = () if settings.rewards_from is None else tuple(network.rewards)
    timetable, program, relevant = _compiled(
        Same(network), tuple(interest), (*sensors, *evidence.decided), settings.skip, rewards
    )
    return Plan(network, tuple(interest), timetable, program, notes, relevant)


def integrated(evidence: Evidence, budget: int | None) -> tuple[Network, tuple[str, ...]]:
    """As `integrate_what_fits`, for the variables that the evidence observes, and remembered."""
    return _integrated(Same(evidence.network), sensors_in(evidence), budget)


def sensors_in(evidence: Evidence) -> tuple[str, ...]:
    """The variables whose evidence, hard or soft, weights a trial in some slice."""
    weighting = {*evidence.observed, *evidence.softly_observed}
    return tuple(name for name in evidence.network.variables if name in weighting)


def default_budget(network: Network) -> int:
    return min(network.leaves() + DEFAULT_BUDGET, limits.MAX_LEAVES)


def integrate_what_fits(
    network: Network,
    observed: Sequence[str],
    budget: int | None = None,
    progress: Progress | None = None,
) -> tuple[Network, tuple[str, ...]]:
    """The integrated network, and a note of the arcs that the budget left to be weighted."""
    budget = default_budget(network) if budget is None else budget
    integration = integrate_evidence(network, observed, budget=budget, progress=progress)
    result = integration.network
    left = integration.weighted
    if result.decisions:  # an arc that a decision holds in place is not the budget's doing
        left = tuple(arc for arc in left if can_reverse(result, *arc))
    arcs = some((f"{parent} -> {sensor}" for parent, sensor in left), _ARCS_NAMED)
    note = (
        f"Evidence integration stopped at {budget:,} leaves, without reversing {arcs}. Estimates "
        "are still valid, since trials are weighted for those arcs. Nothing need be done unless "
        "the weights collapse."
    )
    return result, (note,) if left else ()


@lru_cache(maxsize=4)
def _integrated(
    key: Same, sensors: tuple[str, ...], budget: int | None
) -> tuple[Network, tuple[str, ...]]:
    return integrate_what_fits(key.network, sensors, budget)


@lru_cache(maxsize=8)
def _compiled(
    key: Same,
    interest: tuple[str, ...],
    given: tuple[str, ...],
    skip: str,
    rewards: tuple[str, ...],
) -> tuple[Schedule | None, Program, frozenset[str]]:
    network = key.network
    needed = [*interest, *given, *(network.read_by_rewards if rewards else ())]
    drawn = set(network.variables if skip == "none" else relevant_variables(network, needed))
    timetable = None
    if skip == "schedule" and needed:
        timetable = schedule(network, interest if rewards else needed, given, rewards=bool(rewards))

    followed = under_policy(network, given) if rewards else network

    def earned(t: int, source: Network = network) -> dict[int, Tree]:
        trees = rewards_in(source, t, last=t) if rewards else {}
        return {number: trees[name] for number, name in enumerate(rewards) if name in trees}

    later = Stage((), {})
    if network.dynamic:
        later = compile_stage(network, drawn, timetable, earned(1))
    names = list(network.variables)
    program = Program(
        sizes=tuple(map(len, network.variables.values())),
        slots=slots_of(network),
        interest=tuple(map(names.index, interest)),
        first=compile_stage(network.first_slice, drawn, timetable and timetable.initial, earned(0)),
        later=later,
        lazy=skip == "lazy",
        rewards=rewards,
        terminal=frozenset(i for i, name in enumerate(rewards) if name in network.terminal),
        reward_ends=tuple(
            {number: amount_range(tree) for number, tree in earned(t, followed).items()}
            for t in (0, 1)
        ),
        discount=network.discount,
        decisions=frozenset(map(names.index, network.decisions)),
    )
    return timetable, program, frozenset(drawn)

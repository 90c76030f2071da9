"""Where a trial's draws go, and why: the one source for every page and command."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from engine.arguments import Progress, silent
from engine.evidence import Evidence
from engine.network import Network
from engine.relevance.later_uses import under_policy
from engine.relevance.reasons import Reason, reasons, surely_drawn
from engine.relevance.schedule import Schedule
from engine.relevance.variables import relevant_variables
from engine.simulation.draw_parts import DrawParts, parts_by_variable, total
from engine.simulation.plan import Plan, prepare, sensors_in
from engine.simulation.samplers.costs import scheduling_seconds
from engine.simulation.savings.choice import choose
from engine.simulation.savings.pilot import pilot
from engine.simulation.settings import Settings
from engine.simulation.simulate import Simulation, run

LITTLE = 0.1  # of the relevant draws. Where fewer are skipped, another question is looked for
_SEARCH_SECONDS = 3  # as reckoned from the trees' sizes
_PILOT_SLICES, _PILOT_SECONDS = 40, 15e-6  # the second is for each variable in each slice


@dataclass(frozen=True, eq=False)
class Scheduled:
    """The schedule that a run follows, with the network that it is for."""

    network: Network = field(repr=False)  # as it is sampled, so after any integration
    schedule: Schedule = field(repr=False)
    reasons: dict[str, Reason]
    settings: Settings  # with what `auto` chose
    notes: tuple[str, ...]  # of the integration


@dataclass(frozen=True, eq=False)
class Draws:
    total: DrawParts
    by_variable: dict[str, DrawParts]
    scheduled: Scheduled
    run: Simulation  # which made these draws

    def __repr__(self) -> str:
        return f"Draws({self.total.sentence()})"


class Suggestion(NamedTuple):
    """`variable` is None if none of those that were tried would skip clearly more."""

    variable: str | None
    parts: DrawParts | None  # with it as the only variable of interest
    tried: int
    candidates: int  # more than were tried, where the search would have taken too long


def schedule_for(evidence: Evidence, interest: Sequence[str], settings: Settings) -> Scheduled:
    """What a run with these settings and the schedule would follow. Nothing is sampled."""
    chosen = choose(evidence, interest, _with_schedule(settings)).settings
    return _scheduled(prepare(evidence, interest, chosen), evidence, chosen)


def count_draws(
    evidence: Evidence,
    interest: Sequence[str],
    settings: Settings,
    progress: Progress | None = None,
) -> Draws:
    """From one run with the schedule, whatever the skip mode of the settings."""
    result = run(evidence, interest, _with_schedule(settings), progress=progress)
    scheduled = _scheduled(result._plan, evidence, result._settings)
    return Draws(total(result._parts.values()), dict(result._parts), scheduled, result)


def better_interest(
    evidence: Evidence, draws: Draws, progress: Progress | None = None
) -> Suggestion | None:
    """The one variable of interest with which the schedule would skip most.

    None unless little is skipped as it is. A candidate must skip more than a little, and twice
    that share.
    """
    if draws.total.skipped_share >= LITTLE:
        return None
    network, settings = draws.scheduled.network, draws.scheduled.settings
    given, report = (*sensors_in(evidence), *evidence.decided), progress or silent
    candidates = [
        n for n in network.variables if n not in given and (n,) != draws.run._plan.interest
    ]
    followed, every = under_policy(network, given), evidence.draws()
    hopes: dict[
        str, tuple[int, float]
    ] = {}  # the most that could be skipped, and the search's cost
    for name in candidates:
        report(0)
        relevant, read = (relevant_variables(each, (name, *given)) for each in (network, followed))
        kept = surely_drawn(followed, read, (name, *given))
        piloting = _PILOT_SECONDS * min(evidence.slices, _PILOT_SLICES) * len(read)
        most = sum(every[other] for other in relevant if other not in kept)
        if most >= LITTLE * sum(every[other] for other in relevant):
            hopes[name] = most, scheduling_seconds(followed, read) + piloting
    clearly_more = max(LITTLE, 2 * draws.total.skipped_share)
    best, best_parts, spent, untried = None, None, 0.0, 0
    for name, (most, seconds) in sorted(hopes.items(), key=lambda hope: -hope[1][0]):
        if most <= (to_beat := (best_parts or draws.total).skipped):
            break
        if spent > _SEARCH_SECONDS:
            untried += 1
            continue
        report(spent / _SEARCH_SECONDS)
        spent += seconds
        parts = _piloted(prepare(evidence, (name,), settings), evidence, settings.seed)
        if parts.skipped_share >= clearly_more and parts.skipped > to_beat:
            best, best_parts = name, parts
    return Suggestion(best, best_parts, len(candidates) - untried, len(candidates))


def _piloted(plan: Plan, evidence: Evidence, seed: int) -> DrawParts:
    """The share that a pilot skips in the first slices, taken to hold for them all."""
    measured = pilot(plan, evidence, seed, _PILOT_SLICES)
    early = total(parts_by_variable(plan, evidence.first(measured.slices), measured.drawn).values())
    whole = total(parts_by_variable(plan, evidence, [0] * len(plan.network.variables)).values())
    skipped = early.skipped_share * whole.skipped
    return DrawParts(whole.irrelevant, skipped, whole.skipped - skipped)


def _with_schedule(settings: Settings) -> Settings:
    return replace(settings, skip="schedule", auto_skip=False)


def _scheduled(plan: Plan, evidence: Evidence, settings: Settings) -> Scheduled:
    assert plan.schedule
    given = {*sensors_in(evidence), *evidence.decided} - set(plan.interest)
    why = reasons(plan.network, plan.schedule, plan.relevant, given)
    return Scheduled(plan.network, plan.schedule, why, settings, plan.notes)

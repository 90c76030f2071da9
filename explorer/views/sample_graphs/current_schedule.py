"""Computes the schedule that the sampler would use, for all the page's tabs."""

from collections.abc import Hashable, Sequence
from dataclasses import replace
from typing import NamedTuple

from engine.evidence import Evidence, Seen, read_evidence
from engine.network import Network
from engine.relevance.later_uses import under_policy
from engine.relevance.schedule import Schedule
from engine.simulation.generate import generate
from engine.simulation.plan import prepare
from engine.simulation.settings import Settings
from explorer.controls.evidence import evidence_of
from explorer.workspace import Workspace

_MADE_UP_SLICES = 3


class Study(NamedTuple):
    key: Hashable  # changes with the settings and the evidence
    evidence: Evidence
    interest: tuple[str, ...]
    settings: Settings
    network: Network  # as the schedule saw it: integrated, and under its policy
    plan: Schedule
    notes: tuple[str, ...]
    integrated: tuple[str, ...]  # the sensors whose arcs evidence integration has reversed


def study_of(
    work: Workspace, interest: tuple[str, ...], sensors: Sequence[str], integrate: bool
) -> Study:
    key = work.observations_id, interest, tuple(sensors), integrate

    def make() -> Study:
        known = evidence_of(work)
        have = {*known.observed, *known.softly_observed, *known.decided}
        made_up = tuple(name for name in sensors if name not in have)
        evidence = _observing(known, sensors, made_up)
        settings = Settings(integrate=integrate, rewards_from=0 if work.network.rewards else None)
        plan = prepare(evidence, interest, settings)
        assert plan.schedule
        return Study(
            key=key,
            evidence=evidence,
            interest=interest,
            settings=settings,
            network=under_policy(plan.network, plan.schedule.sensors),
            plan=plan.schedule,
            notes=plan.notes,
            integrated=tuple(
                name
                for name in evidence.network.variables
                if integrate
                and name in plan.schedule.sensors
                and name not in evidence.network.decisions
                and {*evidence.network.parents(name)} - {*plan.network.parents(name)}
            ),
        )

    return work.share(("study", key), make)


def _observing(evidence: Evidence, sensors: Sequence[str], made_up: Sequence[str]) -> Evidence:
    """The evidence as it would be with just these sensors. Soft evidence and set decisions stay."""
    network = evidence.network
    extra = replace(evidence, by_slice={})
    if made_up:
        table, _ = generate(network, min(evidence.slices, _MADE_UP_SLICES), sensors=made_up)
        extra = read_evidence(network, table, evidence.slices)
    by_slice = {}
    for t in sorted({*evidence.by_slice, *extra.by_slice}):
        own, more = evidence.at(t), extra.at(t)
        hard = {name: value for name, value in own.hard.items() if name in sensors}
        by_slice[t] = Seen(hard | more.hard, own.soft, own.decided | more.decided)
    return replace(evidence, by_slice=by_slice)

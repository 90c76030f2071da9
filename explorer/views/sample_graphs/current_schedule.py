"""The schedule that Simulate follows, for both tabs. Settings can suppose another run."""

from collections.abc import Hashable, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import streamlit as st

from engine import words
from engine.evidence import Evidence, Seen, read_evidence
from engine.network import Network
from engine.relevance.later_uses import under_policy
from engine.relevance.reasons import Reason
from engine.relevance.schedule import Schedule
from engine.simulation.generate import generate
from engine.simulation.savings.draws import schedule_for
from engine.simulation.settings import Settings
from explorer.controls import sampling
from explorer.controls.frame import Frame
from explorer.controls.interest import chosen_interest
from explorer.controls.settings_menu import SettingsMenu
from explorer.controls.widgets import bound
from explorer.wording.options import for_app
from explorer.workspace import Workspace, shared
from explorer.workspace.slots import Slot

_SUPPOSED, _REWARDS_COUNT = Slot[shared.TriedSensors](), Slot[bool]()
_MADE_UP_SLICES = 3
_SENSORS_HELP = "Simulate follows the observations. Here you can suppose that others are made."
_REWARDS_HELP = "Gives the schedule for valuing a policy, where every reward's tree is read too."


class Study(NamedTuple):
    key: Hashable  # changes with the settings and the evidence
    evidence: Evidence
    settings: Settings  # with what auto chose
    network: Network  # as the schedule saw it: integrated, and under its policy
    plan: Schedule
    reasons: dict[str, Reason]
    notes: tuple[str, ...]
    integrated: tuple[str, ...]  # the sensors whose arcs evidence integration has reversed


def current_study(work: Workspace, frame: Frame, interest: tuple[str, ...]) -> Study:
    known = sampling.evidence_to_sample(work)
    with frame.settings() as menu:
        settings = sampling.method_setting(work, menu)
        sensors = _sensors_setting(work, menu, known.observed)
        if work.network.rewards and menu.switch(
            _REWARDS_COUNT, "Rewards count", False, help=_REWARDS_HELP
        ):
            settings, interest = replace(settings, rewards_from=0), tuple(chosen_interest(work))
    key = sampling.run_key(work, known, interest, settings), sensors

    def make() -> Study:
        evidence = known if sensors == known.observed else _observing(known, sensors)
        return study_of(key, evidence, interest, settings)

    study = work.share(("study", key), make)
    notes = [sampling.method_sentence(work, study.evidence, interest, settings, study.settings)]
    if study.integrated:
        notes.append(
            "These trees differ from the Network page's: evidence integration has reversed the "
            f"arcs into {words.some(study.integrated, 3)}. Method, under Settings, can turn it off."
        )
    if unseen := [name for name in work.network.sensors if name not in study.plan.sensors]:
        notes.append(
            f"Nothing observes {words.some(unseen, 4)}, so no trial is weighted for that. To "
            "suppose otherwise, see Sensors under Settings."
        )
    frame.notes([*notes, *map(for_app, study.notes)])
    return study


def study_of(
    key: Hashable, evidence: Evidence, interest: Sequence[str], settings: Settings
) -> Study:
    found = schedule_for(evidence, interest, settings)
    original, plan = evidence.network, found.schedule
    return Study(
        key=key,
        evidence=evidence,
        settings=found.settings,
        network=under_policy(found.network, plan.sensors),
        plan=plan,
        reasons=found.reasons,
        notes=found.notes,
        integrated=tuple(
            name
            for name in original.variables
            if name in plan.sensors
            and name not in original.decisions
            and {*original.parents(name)} - {*found.network.parents(name)}
        ),
    )


def _sensors_setting(
    work: Workspace, menu: SettingsMenu, observed: tuple[str, ...]
) -> tuple[str, ...]:
    """The observed variables, or others to suppose. A change in what is observed wins again."""
    tried = _SUPPOSED.get(work)
    names = tried.names if tried and tried.instead_of == observed else observed
    sensors = tuple(name for name in work.network.variables if name in names)

    def suppose(picked: list[str]) -> None:
        _SUPPOSED.set(work, shared.TriedSensors(picked, observed))

    options = {"options": list(work.network.variables), "help": _SENSORS_HELP}
    box = partial(bound, st.multiselect, "Sensors", list(sensors), suppose, **options)
    same = set(sensors) == set(observed)
    menu.other(box, "" if same else "Sensors supposed")
    return observed if same else sensors


def _observing(evidence: Evidence, sensors: Sequence[str]) -> Evidence:
    """The evidence as it would be with just these sensors. Soft evidence and set decisions stay."""
    network, given = evidence.network, {*evidence.observed, *evidence.softly_observed}
    made_up = [name for name in sensors if name not in given and name not in evidence.decided]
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

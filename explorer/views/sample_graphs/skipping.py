"""Skipping: the order of drawing, and why one variable is skipped when it is."""

import streamlit as st

from engine import words
from engine.relevance.conditions import holds
from explorer.controls.sampling_stepper import show_exhibit
from explorer.controls.widgets import literal, row, say, say_briefly, setting, table
from explorer.lessons import skip_conditions
from explorer.views.sample_graphs.current_schedule import Study
from explorer.wording import schedule_words as wording
from explorer.workspace import Workspace
from explorer.workspace.slots import Slot

_KNOWN, _VALUE = Slot[list[str]](), Slot[str]()  # the variables supposed, and each one's value
_ROWS_SHOWN, _SUPPOSED_AT_FIRST = 400, 4


def render(work: Workspace, study: Study) -> None:
    network, plan, name = study.network, study.plan, work.variable
    key = "conditions", study.key, name
    verdict = work.share((*key, "verdict"), lambda: skip_conditions.verdict(network, plan, name))
    if name not in plan.skip and plan.skip:
        verdict += f" To see a skip condition, pick {words.some(list(plan.skip), 8, 'or')}."
    say(verdict, "good" if name in plan.skip else "note")
    say_briefly(study.notes)
    left, right = st.columns([73, 27])
    with right:
        values = _supposed(work, study)
        _show_order(study, name, values)
    with left:
        if values:
            supposed = *key, *values.items()
            show_exhibit(
                work, supposed, lambda: skip_conditions.supposing(network, plan, name, values)
            )
        else:
            show_exhibit(work, key, lambda: skip_conditions.explain(network, plan, name))


def suppose_what_decides(work: Workspace, study: Study) -> None:
    _KNOWN.set(work, _deciding(work, study)[:_SUPPOSED_AT_FIRST])


def _deciding(work: Workspace, study: Study) -> list[str]:
    """The variables that skip conditions ask about, the picked variable's first."""
    skip = study.plan.skip
    terms = [*skip.get(work.variable, ()), *(term for own in skip.values() for term in own)]
    return list(dict.fromkeys(name for term in terms for name in term))


def _supposed(work: Workspace, study: Study) -> dict[str, int]:
    names = list(dict.fromkeys([*_deciding(work, study), *study.network.variables]))
    none: list[str] = []
    chosen = setting(
        work,
        _KNOWN,
        st.multiselect,
        "What if? Suppose that we know",
        none,
        options=names,
        placeholder="Pick some variables",
    )
    values = {}
    with row():
        for name in chosen:
            options = study.network.values(name)
            value = setting(
                work,
                _VALUE.of(name),
                st.selectbox,
                literal(name),
                options[0],
                key=f"if {name}",
                options=options,
                width=100,
            )
            values[name] = options.index(value)
    return values


def _show_order(study: Study, picked: str, values: dict[str, int]) -> None:
    names = (*study.plan.order, *study.plan.irrelevant)
    shown = names[:_ROWS_SHOWN]
    say("The order of drawing", "heading")
    say("Each is drawn after its parents, and after the variables in its skip condition.", "quiet")
    rows = [[name, _need(study, name, values) if values else _rule(study, name)] for name in shown]
    lit = [index for index, name in enumerate(shown) if name == picked]
    height = f"max(200px, 100vh - {490 if values else 400}px)"
    table(["variable", "is"], rows, height, lit=lit, prose=True)
    if len(names) > len(shown):
        say(f"The first {len(shown)} of {len(names):,} variables are listed.", "quiet")


def _rule(study: Study, name: str) -> str:
    plan = study.plan
    if name in plan.skip:
        return f"skipped {wording.when(study.network, plan.skip[name], 3)}"
    if name in plan.irrelevant:
        return "never drawn: not relevant"
    return "observed" if name in plan.sensors else "always drawn"


def _need(study: Study, name: str, values: dict[str, int]) -> str:
    network, plan = study.network, study.plan
    if name in plan.sensors or name in plan.interest:
        return f"needed: it is {'observed' if name in plan.sensors else 'of interest'}"
    if name in plan.irrelevant:
        return "not needed: it cannot affect what is of interest or observed"
    if reads := plan.open_reads(name, values):
        return f"needed: {wording.reading(network, min(reads, key=lambda r: len(r.context)))}"
    met = next((term for term in plan.skip.get(name, ()) if holds(term, values)), None)
    given = f" when {wording.all_of(network, met)}" if met else ""
    return f"not needed: no tree reads it{given}"

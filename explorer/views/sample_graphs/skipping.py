"""Skipping: the order of drawing, and why one variable is skipped when it is."""

import streamlit as st

from engine import words
from engine.relevance.reasons import outcome
from engine.relevance.skip_conditions import holds
from engine.trees import tested
from explorer.controls.frame import Frame
from explorer.controls.interest import chosen_interest
from explorer.controls.sampling_stepper import show_exhibit
from explorer.controls.widgets import literal, row, say, setting, table
from explorer.lessons import skip_conditions
from explorer.views.sample_graphs.current_schedule import Study
from explorer.wording import schedule_words as wording
from explorer.workspace import Workspace
from explorer.workspace.slots import Slot

_KNOWN, _VALUE = Slot[list[str]](), Slot[str]()  # the variables supposed, and each one's value
_ROWS_SHOWN, _SUPPOSED_AT_FIRST = 400, 4
_MOST_WORDS = 50  # of a verdict that fits the page's answer


def telling_variable(study: Study, picked: str) -> str:
    """One with a skip condition, if the picked one is always needed."""
    plan = study.plan
    always_needed = picked in (*plan.interest, *plan.sensors)
    return next(iter(plan.skip), picked) if always_needed else picked


def render(work: Workspace, frame: Frame, study: Study) -> None:
    network, plan, name = study.network, study.plan, work.variable
    key = "conditions", study.key, name
    verdict = work.share((*key, "verdict"), lambda: skip_conditions.verdict(network, plan, name))
    if name not in plan.skip and plan.skip:
        verdict += f" To see a skip condition, pick {words.some(list(plan.skip), 3, 'or')}."
    elif not plan.skip and not chosen_interest(work) and not network.rewards:
        verdict += " To see skipping, choose just a few variables of interest in the box above."
    if len(verdict.split()) > _MOST_WORDS:
        frame.notes([verdict])
        verdict = _in_brief(study, name)
    frame.answer(verdict, "good" if name in plan.skip else "note")
    frame.explain(
        "Skip condition",
        "The values, drawn earlier in the slice, under which no tree will read a variable.",
    )
    frame.explain(
        "The order of drawing",
        "Each variable is drawn after its parents, and after those in its skip condition. Slice 0 "
        "has a schedule of its own, which Simulate shows under One trial.",
    )
    with frame.side(350):
        values = _supposed(work, study)
        _show_order(study, name, values)
    if values:
        supposed = *key, *values.items()
        show_exhibit(work, supposed, lambda: skip_conditions.supposing(network, plan, name, values))
    else:
        show_exhibit(work, key, lambda: skip_conditions.explain(network, plan, name))


def _in_brief(study: Study, name: str) -> str:
    if name not in study.plan.skip:
        return f"{name} is never skipped: {study.reasons[name]}. The notes say more."
    asked = words.some(list(tested(study.plan.rules[name])), 6)
    cases = words.count(len(study.plan.skip[name]), "case")
    return f"Skip {name} in {cases}, which depend on {asked}. Then no tree needs {name}."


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
    rows = [[name, need(study, name, values) if values else _rule(study, name)] for name in shown]
    lit = [index for index, name in enumerate(shown) if name == picked]
    table(["variable", "is"], rows, lit=lit, prose=True)
    if len(names) > len(shown):
        say(f"The first {len(shown)} of {len(names):,} variables are listed.", "quiet")


def _rule(study: Study, name: str) -> str:
    plan = study.plan
    if name in plan.skip:
        return f"skipped {wording.when(study.network, plan.skip[name], 3)}"
    if name in plan.irrelevant:
        return "never drawn: not relevant"
    return "observed" if name in plan.sensors else f"never skipped: {study.reasons[name]}"


def need(study: Study, name: str, values: dict[str, int]) -> str:
    """What the schedule does with a variable, as far as the supposed values decide it."""
    network, plan = study.network, study.plan
    if name in plan.sensors or name in plan.interest:
        return f"needed: it is {'observed' if name in plan.sensors else 'of interest'}"
    if name in plan.irrelevant:
        return "not needed: it cannot affect what is of interest or observed"
    verdict = outcome(plan, name, values)
    if verdict == "too early":
        unknown = [other for other in tested(plan.rules[name]) if other not in values]
        return f"too early to say: it depends on {words.some(unknown, 4)}"
    if verdict == "skipped":
        met = next((term for term in plan.skip.get(name, ()) if holds(term, values)), None)
        return "not needed: no tree reads it" + (
            f" when {wording.all_of(network, met)}" if met else ""
        )
    if reads := plan.open_reads(name, values):
        return f"needed: {wording.reading(network, min(reads, key=lambda r: len(r.context)))}"
    return "drawn, since the schedule cannot know these values by its turn"

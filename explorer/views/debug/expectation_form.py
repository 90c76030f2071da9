"""The short form that states an expectation, and the upload of a file of them."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any

import streamlit as st

from engine import limits
from engine.errors import TsarError
from engine.expectations import Expectation, Given
from engine.formats.native.expectation_files import parse_expectations
from engine.inspection.expectations.questions import Asker
from engine.inspection.expectations.verdicts import verdict
from engine.names import PRIME
from engine.network import Network
from explorer.controls import session
from explorer.controls.widgets import bound, row, say, uploader
from explorer.wording.options import for_app
from explorer.workspace import Workspace, expecting
from explorer.workspace.expecting import CLAIMS, DRAFT, Draft

_FILE = "expectation-file"
QUICK_WORK = 2e7  # cells, for a query that someone's next click may have to wait for


def blank_draft(work: Workspace) -> Draft:
    network, name = work.network, work.variable
    return Draft(name, expecting.top_value(network, name), slice=1 if network.dynamic else None)


def render(work: Workspace) -> None:
    network, draft = work.network, _fitting(work, DRAFT.get(work) or blank_draft(work))

    def field(widget: Callable[..., Any], label: str, name: str, **options: Any) -> None:
        def changed(value: Any) -> None:
            held: Any = _joined(value) if isinstance(value, list) else value
            DRAFT.set(work, _fitting(work, replace(DRAFT.get(work) or draft, **{name: held})))

        value = getattr(draft, name)
        shown = _apart(value) if isinstance(value, tuple) else value
        bound(widget, label, shown, changed, key=f"expected {name}", **options)

    names = [*network.variables, *(f"{n}{PRIME}" for n in network.variables if draft.slice)]
    facts = [Given(name, (value,)) for name in names for value in network.values(name)]

    def evidence(label: str, name: str) -> None:
        options = list(dict.fromkeys([*_apart(getattr(draft, name)), *facts]))
        field(st.multiselect, label, name, options=options, format_func=str, placeholder="Nothing")

    number = {"min_value": 0.0, "max_value": 1.0, "value": None, "step": 0.05, "format": "%g"}
    with row(vertical_alignment="bottom"):
        field(st.selectbox, "The probability that", "variable", options=list(network.variables))
        field(st.selectbox, "has the value", "value", options=network.values(draft.variable))
        if network.dynamic:
            last = limits.MAX_SLICES - 1
            field(st.number_input, "in slice", "slice", min_value=0, max_value=last, width=120)
    evidence("given", "given")
    with row(vertical_alignment="bottom"):
        field(st.selectbox, "I expect that it", "claim", options=CLAIMS, format_func=CLAIMS.get)
        if draft.claim in ("at_least", "between"):
            field(st.number_input, "Least probability", "at_least", placeholder="0 to 1", **number)
        if draft.claim in ("at_most", "between"):
            field(st.number_input, "Most probability", "at_most", placeholder="0 to 1", **number)
        if draft.claim in ("rises_with", "falls_with"):
            others = [name for name in names if name != draft.variable]
            field(st.selectbox, "the values, as listed, of", "along", options=others, index=None)
        if draft.claim in ("above", "below"):
            evidence("this other evidence", "other")
    field(st.text_input, "because (optional)", "note", max_chars=500)
    if draft.left_out:
        say(f"The soft evidence on {draft.left_out} is left out of this expectation.", "note")
    _buttons(work, draft)
    with st.expander("Add a file of expectations"):
        uploader("A YAML file in format 4", _FILE, session.guarded(lambda: _upload(work)))


def _buttons(work: Workspace, draft: Draft) -> None:
    def add() -> None:
        expecting.add(work, [_checked(work.network, _fitting(work, DRAFT.get(work) or draft))])

    with row():
        st.button("Add", type="primary", on_click=session.guarded(add))
        if work.network.expectations:
            st.button("Cancel", on_click=DRAFT.clear, args=(work,))
        say(work.remember(("draft", draft), lambda: _at_present(work.network, draft)), "quiet")


def _checked(network: Network, draft: Draft) -> Expectation:
    expectation = draft.expectation()
    if fault := expectation.fault(network.variables, network.dynamic):
        raise TsarError(fault)
    return expectation


def _at_present(network: Network, draft: Draft) -> str:
    """What the network says now, as far as the form is filled in."""
    try:
        expectation = draft.expectation()
    except TsarError as error:
        if draft.claim not in ("at_least", "at_most", "between"):
            return for_app(error)
        expectation = replace(draft, claim="at_least", at_least=0).expectation()
    return f"The network now: {verdict(Asker(network, QUICK_WORK), expectation).found}"


def _upload(work: Workspace) -> None:
    if file := st.session_state.get(_FILE):
        expecting.add(work, parse_expectations(file.getvalue(), work.network, file.name))


def _fitting(work: Workspace, draft: Draft) -> Draft:
    """Without what the network no longer has, or what another field rules out."""
    network = work.network
    if draft.variable not in network.variables:
        return blank_draft(work)
    t = (1 if draft.slice is None else draft.slice) if network.dynamic else None

    def exists(name: str) -> bool:
        return name in network.variables or bool(t and network.base(name) in network.variables)

    def known(given: Iterable[Given]) -> tuple[Given, ...]:
        return tuple(
            each
            for each in given
            if exists(each.variable)
            and set(each.values) <= set(network.values(each.variable))
            and (network.dynamic or not each.slice)
        )

    is_value = draft.value in network.variables[draft.variable]
    follows = draft.along and exists(draft.along) and draft.along != draft.variable
    return replace(
        draft,
        value=draft.value if is_value else expecting.top_value(network, draft.variable),
        given=known(draft.given),
        other=known(draft.other),
        along=draft.along if follows else None,
        slice=t,
    )


def _apart(given: Iterable[Given]) -> list[Given]:
    return [each._replace(values=(value,)) for each in given for value in each.values]


def _joined(chosen: Iterable[Given]) -> tuple[Given, ...]:
    """Two values of one variable mean either of them."""
    values: dict[tuple[str, int | None], tuple[str, ...]] = {}
    for name, own, at in chosen:
        values[name, at] = (*values.get((name, at), ()), *own)
    return tuple(Given(name, own, at) for (name, at), own in values.items())

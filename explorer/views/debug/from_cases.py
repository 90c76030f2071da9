"""New network from cases: which columns become variables, and where numbers are cut."""

from collections.abc import Hashable
from functools import partial

import streamlit as st

from engine import words
from engine.cases.proposals import Proposal
from engine.cases.survey import Survey
from engine.errors import TsarError
from explorer.controls.widgets import literal, row, say, setting, show_error
from explorer.views.debug import case_actions, case_upload
from explorer.workspace import Workspace
from explorer.workspace.case_file import CaseFile
from explorer.workspace.slots import Slot

_PER_PAGE, _IN_SIGHT, _VALUES_LISTED = 20, 7, 7
_WIDTHS = (3, 7, 3)
_USED, _CUTS = Slot[bool](), Slot[str]()  # for each column of each file
_PAGE = Slot[int]()


def render(work: Workspace, file: CaseFile) -> None:
    assert file.data is not None
    proposed = file.survey(work)
    survey, errors = _as_edited(work, file, proposed)
    used = [column for column in survey.columns if not column.left_out]
    with row():
        case_upload.menu(work, file)
        if used and not errors:
            make = partial(case_actions.make_network, survey, file.data)
            tip = "Finds the arcs and grows the trees. Undo brings you back to these columns."
            case_actions.button(work, "Make the network", make, tip, main=True)
        rows = words.count(survey.rows, "row")
        columns = words.count(len(survey.columns), "column")
        become = "becomes a variable" if len(used) == 1 else "become variables"
        say(f"{file.name} has {rows}. Of its {columns}, {len(used):,} {become}.", "heading")
    with st.container(key="survey-notes"):
        case_actions.carry_out(work)
        for error in errors:
            show_error(error)
        if not used:
            say("Tick a column to use, or give a file with a column per variable.", "error")
        left_out = [own.name for own in survey.columns if own.left_out]
        if left_out and len(survey.columns) > _IN_SIGHT:
            say(f"Left out, for the reasons given below: {words.some(left_out, 11)}.")
        if survey.dynamic:
            say("The columns case and t put the rows in sequences, so the network is dynamic.")
    pairs = list(zip(proposed.columns, survey.columns, strict=True))
    start = _first_listed(work, len(pairs))
    for first, edited in pairs[start : start + _PER_PAGE]:
        _column(work, (file, first.name), first, edited)


def _as_edited(work: Workspace, file: CaseFile, proposed: Survey) -> tuple[Survey, list[TsarError]]:
    survey, names, errors = proposed, [], []
    for column in proposed.columns:
        which = file, column.name
        if _USED.of(which).get(work, not column.left_out):
            names.append(column.name)
            try:
                if (typed := _CUTS.of(which).get(work)) is not None:
                    survey = survey.with_cuts({column.name: typed})
            except TsarError as error:
                errors.append(error)
    return survey.using(names), errors


def _first_listed(work: Workspace, count: int) -> int:
    if count <= _PER_PAGE:
        return 0
    return setting(
        work,
        _PAGE,
        st.selectbox,
        "Columns in view",
        0,
        options=range(0, count, _PER_PAGE),
        format_func=lambda at: f"Columns {at + 1:,} to {min(count, at + _PER_PAGE):,}",
        label_visibility="collapsed",
        width=240,
    )


def _column(work: Workspace, which: Hashable, proposed: Proposal, edited: Proposal) -> None:
    name = proposed.name
    box, values, cuts = st.container(border=True).columns(_WIDTHS, vertical_alignment="center")
    with box:
        setting(
            work,
            _USED.of(which),
            st.checkbox,
            literal(name),
            not proposed.left_out,
            key=f"use column {name}",
            disabled=not proposed.values,
        )
    with values:
        if edited.left_out:
            say(f"Left out, since {edited.left_out}.", "quiet")
        else:
            say(_values(edited))
    if edited.cuts and not edited.left_out:
        low, high = edited.numbers[[0, -1]]
        with cuts:
            setting(
                work,
                _CUTS.of(which),
                st.text_input,
                f"Cut {literal(name)} ({low:g} to {high:g}) at",
                ", ".join(f"{cut:.15g}" for cut in proposed.cuts),
                key=f"cuts of {name}",
            )


def _values(column: Proposal) -> str:
    pairs = zip(column.values, column.counts, strict=True)
    listed = [f"{value} ({words.count(count, 'row')})" for value, count in pairs]
    gaps = f" It is missing in {words.count(column.missing, 'row')}." if column.missing else ""
    kind = "Ranges" if column.cuts else "Values"
    return f"{kind}: {words.some(listed, _VALUES_LISTED)}.{gaps}"

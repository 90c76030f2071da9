"""New network from cases: which columns become variables, and where numbers are cut."""

from functools import partial

import streamlit as st

from engine import words
from engine.arguments import Progress
from engine.cases.proposals import Proposal
from engine.cases.survey import Survey
from engine.errors import TsarError
from explorer.controls.widgets import bound, literal, row, say, say_briefly, setting, show_error
from explorer.views.debug import case_actions, case_upload
from explorer.wording.options import for_app
from explorer.workspace import Workspace, case_file
from explorer.workspace.case_file import COLUMN_EDITS, CaseFile, ColumnEdits
from explorer.workspace.slots import Slot

_PER_PAGE, _IN_SIGHT, _VALUES_LISTED = 20, 7, 7
_WIDTHS = (3, 7, 3)
_PAGE = Slot[int]()


def render(work: Workspace, file: CaseFile) -> None:
    try:
        proposed = file.survey(work)
    except TsarError as refusal:  # a choice of how to read it has made the file unreadable
        case_upload.menu(work, file)
        show_error(refusal)
        return
    survey, errors = _as_edited(work, proposed)
    used = [column for column in survey.columns if not column.left_out]
    if errors or not used:
        case_actions.forget(work)
    with row():
        case_upload.menu(work, file)
        if used:
            tip = "Finds the arcs and grows the trees. Undo brings you back to these columns."
            case_actions.button(work, "Make the network", partial(_make, work, file), tip, True)
        rows = words.count(survey.rows, "row")
        say(f"{file.name} has {rows}. {_use_of_columns(survey, len(used))}", "heading")
    with st.container(key="survey-notes"):
        case_actions.carry_out(work)
        for error in errors:
            show_error(error)
        if not used:
            say("Tick a column to use, or give a file with a column per variable.", "error")
        left_out = [own.name for own in survey.columns if own.left_out]
        if left_out and len(survey.columns) > _IN_SIGHT:
            say(f"Left out, for the reasons given below: {words.some(left_out, 11)}.")
        say_briefly([for_app(note) for note in survey.assumptions()])
    pairs = list(zip(proposed.columns, survey.columns, strict=True))
    start = _first_listed(work, len(pairs))
    for first, edited in pairs[start : start + _PER_PAGE]:
        _column(work, first, edited)


def _use_of_columns(survey: Survey, used: int) -> str:
    columns = words.count(survey.width, "column")
    if survey.is_wide:
        return f"Its {columns} give {words.count(used, 'variable')}, with a column per slice."
    become = "becomes a variable" if used == 1 else "become variables"
    time = (
        f", and {survey.choices.time} is the time" if survey.dynamic and survey.choices.time else ""
    )
    return f"Of its {columns}, {used:,} {become}{time}."


def _make(work: Workspace, file: CaseFile, progress: Progress) -> case_actions.Outcome:
    """The edits are read only now, since a cut typed with no Enter arrives with the click."""
    assert file.data is not None
    survey = _as_edited(work, file.survey(work))[0]
    outcome = case_actions.make_network(survey, file.data, progress)
    case_file.choose(work, lambda _: survey.choices)  # so that the network reads the same cases
    return outcome


def _edits(work: Workspace) -> ColumnEdits:
    return COLUMN_EDITS.get(work, ColumnEdits({}, {}))


def _as_edited(work: Workspace, proposed: Survey) -> tuple[Survey, list[TsarError]]:
    survey, names, errors, edits = proposed, [], [], _edits(work)
    for column in proposed.columns:
        if edits.used.get(column.name, not column.left_out):
            names.append(column.name)
            try:
                if column.cuts and column.name in edits.cuts:
                    survey = survey.with_cuts({column.name: edits.cuts[column.name]})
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


def _column(work: Workspace, proposed: Proposal, edited: Proposal) -> None:
    name, edits = proposed.name, _edits(work)

    def keep(field: str, value: bool | str) -> None:
        now = _edits(work)
        getattr(now, field)[name] = value
        COLUMN_EDITS.set(work, now)

    box, values, cuts = st.container(border=True).columns(_WIDTHS, vertical_alignment="center")
    with box:
        bound(
            st.checkbox,
            literal(name),
            edits.used.get(name, not proposed.left_out),
            partial(keep, "used"),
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
            bound(
                st.text_input,
                f"Cut {literal(name)} ({words.figure(low, 6)} to {words.figure(high, 6)}) at",
                edits.cuts.get(name, ", ".join(f"{cut:.15g}" for cut in proposed.cuts)),
                partial(keep, "cuts"),
                key=f"cuts of {name}",
            )


def _values(column: Proposal) -> str:
    pairs = zip(column.values, column.counts, strict=True)
    listed = [f"{value} ({words.count(count, 'row')})" for value, count in pairs]
    gaps = f" It is missing in {words.count(column.missing, 'row')}." if column.missing else ""
    kind = "Ranges" if column.cuts else "Values"
    return f"{kind}: {words.some(listed, _VALUES_LISTED)}.{gaps}"

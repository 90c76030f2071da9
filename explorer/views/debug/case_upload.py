"""The ways in for a file of cases: to check this network, or to make a new one."""

from collections.abc import Callable

import streamlit as st

from engine.cases.choices import GUESSED, Choices
from engine.cases.survey import headings_of
from engine.errors import TsarError
from engine.simulation.generate import SLICES_PER_CASE, generate_cases
from explorer.controls import session
from explorer.controls.widgets import row, say
from explorer.csv_export import to_csv
from explorer.views.debug import case_actions, case_reading
from explorer.workspace import Workspace, case_file, sample_source
from explorer.workspace.case_file import CaseFile
from explorer.workspace.slots import Slot

_EXERCISE = "greenhouse"
_DRAWN_ROWS = 5000
_REFUSED = Slot[CaseFile]()  # for each box, a file that other choices may make readable


def invitation(work: Workspace, lost: CaseFile | None) -> None:
    if lost:
        say(f"{lost.name} was too large to keep in this browser. Load it again.", "note")
    if work.blank:
        _for_a_new_network(work)
        return
    this, new = st.columns(2, border=True)
    with this:
        _for_this_network(work)
    with new:
        _for_a_new_network(work)


def menu(work: Workspace, file: CaseFile) -> None:
    def remove() -> None:
        case_actions.forget(work)
        case_file.remove(work)

    def choose(change: Callable[[Choices], Choices]) -> None:
        case_actions.forget(work)
        case_file.choose(work, change)

    with st.popover("Change the cases", icon=":material/table_rows:"):
        if not _REFUSED.of(work.blank).get(work):
            _reading(work, file, work.blank, choose)
        _file_box(work, is_new=work.blank)
        with row():
            st.button("Remove the cases", on_click=remove)
            if not work.blank:
                start = session.guarded(case_file.start_network)
                label = "New network from these cases"
                st.button(label, on_click=start, args=(work, file.name, file.data, file.choices))


def _for_this_network(work: Workspace) -> None:
    def draw() -> None:
        count = _DRAWN_ROWS // SLICES_PER_CASE if work.network.dynamic else _DRAWN_ROWS
        table = generate_cases(work.network, count)[0]
        numbered = table.reset_index(drop=not work.network.dynamic, allow_duplicates=True)
        case_file.load(work, "Drawn from the network", to_csv(numbered))

    say("Does this network fit your data?", "heading")
    say(
        "Give cases: records of what really happened. Each leaf is compared with the cases that "
        "reach it. You can then repair what they contradict, or fit every leaf to them."
    )
    _file_box(work, is_new=False)
    with row():
        if work.sample != _EXERCISE:
            st.button(
                "Try a sample with planted bugs",
                on_click=session.guarded(lambda: work.open(sample_source(_EXERCISE))),
            )
        st.button(
            "Draw cases from this network",
            help="Then change a leaf in Edit, and see whether the cases notice.",
            on_click=session.guarded(draw),
        )


def _for_a_new_network(work: Workspace) -> None:
    say("New network from cases", "heading")
    say(
        "Start from a table alone. Its columns become the variables, with numbers cut into ranges "
        "that you can change. The cases then choose the arcs, the splits and the probabilities."
    )
    _file_box(work, is_new=True)


def _file_box(work: Workspace, is_new: bool) -> None:
    # A new key empties the box, so that the same file can be loaded again once it is mended.
    name = "new-from-cases" if is_new else "cases-file"
    key = f"{name}-{st.session_state.setdefault('cases loaded', 0)}"

    refused = _REFUSED.of(is_new)

    def take(name: str, data: bytes, choices: Choices) -> None:
        refused.clear(work)
        try:
            (case_file.start_network if is_new else case_file.load)(work, name, data, choices)
        except TsarError:
            refused.set(work, CaseFile(name, data, choices=choices))
            raise
        case_actions.forget(work)

    def upload() -> None:
        if file := st.session_state[key]:
            st.session_state["cases loaded"] += 1
            take(file.name, file.getvalue(), GUESSED)

    def try_again(change: Callable[[Choices], Choices]) -> None:
        if (file := refused.get(work)) and file.data:
            take(file.name, file.data, change(file.choices))

    rows = "case"
    if not is_new and work.network.dynamic:
        rows = "slice, with each sequence named in a column “case”"
    st.file_uploader(
        f"A CSV file with a column per variable and a row per {rows}. Cells may be missing.",
        key=key,
        on_change=session.guarded(upload),
    )
    if file := refused.get(work):
        _reading(work, file, is_new, try_again)
        st.button("Give up on this file", key=f"{name}-drop", on_click=refused.clear, args=(work,))


def _reading(work: Workspace, file: CaseFile, is_new: bool, choose: case_reading.Choose) -> None:
    headings = work.remember(("headings", file), lambda: headings_of(file.data or b""))
    dynamic = None if is_new else work.network.dynamic
    case_reading.controls(file.name, headings, file.choices, dynamic, choose)

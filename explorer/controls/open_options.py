"""The ways to read one file: with one of its actions or all, and with its variables as slices."""

import streamlit as st

from engine.network import Network
from explorer.controls import session
from explorer.controls.widgets import bound, row, say, say_briefly
from explorer.workspace import Workspace, static_to_dynamic
from explorer.workspace.downloads import as_opened
from explorer.workspace.slots import DocumentSlot, Slot

_PAIRS = Slot[dict[str, str]]()  # so far, while the person is pairing variables
_EARLIER = Slot[str]()  # the first half of the next pair
_STAY_STATIC = DocumentSlot("stay static", bool)
_ALL_ACTIONS = "All actions, as one decision"
_DIFFERENCES_SHOWN = 4


def action_picker(work: Workspace) -> None:
    source = work.version.source
    if not source.data or not source.opened.actions:
        return
    actions, action = source.opened.actions, source.opened.action

    def choose(index: int) -> None:
        if index < 0:
            work.read_as(all_actions=True)
        else:
            work.read_as(action=actions[index])

    bound(
        st.selectbox,
        "Action",
        -1 if action is None else actions.index(action),
        choose,
        options=range(-1, len(actions)),
        format_func=lambda index: _ALL_ACTIONS if index < 0 else f"Action: {actions[index]}",
        label_visibility="collapsed",
        width=200,
    )


def start_pairing(work: Workspace) -> None:
    offered = as_opened(work).pairs
    known = work.network.variables
    _PAIRS.set(work, {a: b for a, b in offered.items() if a in known and b in known})


def slices_offer(work: Workspace) -> None:
    """Names can mislead, so a pairing is only ever offered."""
    if work.blank or work.network.dynamic:
        return
    if (pairs := _PAIRS.get(work)) is not None:
        with st.container(border=True):
            _pairing_panel(work, pairs)
        return
    reading = as_opened(work)
    if not reading.two_slice or reading.network.dynamic or _STAY_STATIC.get(work):
        return
    count = reading.slice_count
    differences = [problem.cause for problem in reading.differences]
    lines = [
        f"The names ({reading.two_slice}) look like {'two' if count == 2 else count} slices "
        "of a dynamic network.",
        *differences[:_DIFFERENCES_SHOWN],
    ]
    if (more := len(differences) - _DIFFERENCES_SHOWN) > 0:
        lines.append(f"And {more:,} more, which File lists once it is dynamic.")
    with row(key="offer"):
        with st.container(key="slices-offer"):
            say_briefly(lines)
        st.button(
            "Open it as dynamic",
            on_click=session.guarded(static_to_dynamic.pair),
            args=(work, None),
        )
        st.button("Pair them myself…", type="tertiary", on_click=start_pairing, args=(work,))
        st.button(
            "Keep it static",
            type="tertiary",
            on_click=_STAY_STATIC.set,
            args=(work, True),
        )


def _pairing_panel(work: Workspace, pairs: dict[str, str]) -> None:
    network, earlier = work.network, _EARLIER.get(work)
    earlier = earlier if earlier in network.variables else None

    def add(later: str) -> None:
        if first := _EARLIER.get(work):
            pairs[first] = later
        _EARLIER.clear(work)

    def keep(names: list[str]) -> None:
        _PAIRS.set(work, {name: pairs[name] for name in names})

    def finish() -> None:
        static_to_dynamic.pair(work, dict(pairs))
        _PAIRS.clear(work)

    say("Pair each variable of the earlier slice with the same variable one slice later.")
    with row(vertical_alignment="bottom"):
        bound(
            st.selectbox,
            "In the earlier slice",
            earlier,
            lambda name: _EARLIER.set(work, name),
            options=[name for name in network.variables if name not in pairs],
            index=None,
            width=220,
        )
        bound(
            st.selectbox,
            "One slice later",
            None,
            add,
            options=_partners(network, earlier, pairs) if earlier else [],
            index=None,
            placeholder="One with the same values",
            disabled=not earlier,
            width=220,
        )
        bound(
            st.multiselect,
            "Pairs",
            list(pairs),
            keep,
            options=list(pairs),
            format_func=lambda name: f"{name} → {pairs.get(name)}",
            placeholder="None yet",
            wrap=True,
        )
        st.button(
            "Open it as dynamic",
            type="primary",
            disabled=not pairs,
            on_click=session.guarded(finish),
        )
        st.button("Cancel", on_click=_PAIRS.clear, args=(work,))


def _partners(network: Network, earlier: str, pairs: dict[str, str]) -> list[str]:
    taken, values = {earlier, *pairs.values()}, network.variables[earlier]
    return [name for name, own in network.variables.items() if own == values and name not in taken]

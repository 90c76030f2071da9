"""The front door: what this is, a reversal that plays, and three ways in."""

from functools import cache
from importlib import import_module
from importlib.resources import files as resources
from typing import Any

import streamlit as st

from explorer.controls import files, session
from explorer.controls.lesson_progress import Progress
from explorer.controls.widgets import literal, row, say
from explorer.viewer.bridge import component
from explorer.viewer.bridge.assets import Bundle
from explorer.viewer.picture_data import SHARED, exhibit_data
from explorer.workspace import Workspace, links

_STYLE = (resources("explorer.views") / "home.css").read_text("utf-8")
_SHOWN = {
    "Open the paper's example": {"page": "reverse", "sample": "paper", "parent": "A", "child": "O"},
    "Find the best decision": {"page": "reverse", "sample": "orchard", "view": "solve"},
    "Race two simulations": {"page": "simulate", "sample": "plant", "view": "race"},
    "Set homework": {"page": "reverse", "sample": "paper", "view": "practice-set"},
}
_BESIDE = {"page": links.LESSON, "view": "beside-the-paper"}
_DOOR = Bundle("door/door.js")
_DOCUMENTS_OFFERED = 4
_OPENING = """
<div class="door">
  <h1>TSAR Explorer</h1>
  <p>Watch the arcs of a Bayesian network turn round, step by step, to answer a question, to find
  the best decision, or to make a simulation faster.</p>
  <small>TSAR is the tree-structured arc reversal of Cheuk and Boutilier (1997): it reverses an
  arc and keeps each conditional probability table as a small tree. A simulation gains in two ways:
  <b>evidence integration</b> turns arcs so that values are drawn knowing what was observed, and the
  <b>schedule</b> skips the draws that no tree will read.</small>
</div>
"""


def render(work: Workspace) -> None:
    st.html(f"<style>{_STYLE}</style>")
    st.html(_OPENING)
    if work.library.other_ports and not work.library.listing():
        say(work.library.other_ports, "note")
    playing, ways = st.columns([66, 34], gap="medium")
    lesson, shown, own = (ways.container(border=True) for _ in range(3))
    with lesson:
        say("Learn it from the start", "heading")
        say(
            "Pictures to play with take you from Bayes' rule to a whole reversal, and on to "
            "sampling and policies. You need not have read the paper."
        )
        label = "Continue the lesson" if Progress.of(work).seen else "Start the lesson"
        with row(gap="xsmall"):
            st.button(label, type="primary", on_click=work.turn_to, args=(links.LESSON,))
            st.button("Beside the paper", on_click=links.follow, args=(work, _BESIDE))
    with shown:
        say("See it work", "heading")
        with row(gap="xsmall"):
            for label, link in _SHOWN.items():
                st.button(label, on_click=session.guarded(links.follow), args=(work, link))
    with own:
        say("Bring your own network or data", "heading")
        files.uploader(work, "door")
        files.new_button(work)
    if entries := work.library.listing():
        with ways, row():
            say("Or go back to your work:", "quiet")
            for entry in entries[:_DOCUMENTS_OFFERED]:
                back = session.guarded(_go_back)
                st.button(literal(entry.label), entry.id, on_click=back, args=(work, entry.id))
    with playing:  # last, so that the ways in do not wait for its layouts
        component.mount(_DOOR, "door-reversal", _reversal(), lambda event: None)


@cache
def _reversal() -> dict[str, Any]:
    exhibit = import_module("explorer.lessons.opening").opening_reversal()
    return exhibit_data(exhibit, SHARED) | {"height": "fill"}


def _go_back(work: Workspace, document: str) -> None:
    work.switch_to(document)
    work.turn_to("network")

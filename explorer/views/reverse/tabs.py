"""The page's tabs, and the frame that they stand in."""

from collections.abc import Iterator
from contextlib import contextmanager
from importlib.resources import files as package_files
from typing import Final

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from explorer.controls.frame import Frame, framed
from explorer.controls.widgets import bound
from explorer.workspace import Workspace

# What `view` starts with in a link. The rest says where in the tab: "practice-7".
ONE_ARC: Final = "one-arc"
INTEGRATE: Final = "integrate-evidence"
SOLVE: Final = "solve"
PRACTISE: Final = "practice"
_NAMES = {ONE_ARC: "One arc", INTEGRATE: "Integrate evidence", SOLVE: "Solve", PRACTISE: "Practise"}
_STYLE = (package_files("explorer.views.reverse") / "page.css").read_text("utf-8")


def current(work: Workspace) -> str:
    return next((tab for tab in _NAMES if work.view.startswith(tab)), ONE_ARC)


@contextmanager
def framed_tab(work: Workspace) -> Iterator[Frame]:
    """The frame, with the tabs first among its controls."""
    st.html(f"<style>{_STYLE}</style>")
    with framed(work) as frame:
        with frame.controls:
            _tabs(work)
        yield frame


def with_own_answer_row() -> DeltaGenerator:
    """A place for a view whose first row is the answer, as a stepper's transport is.

    The frame's notes and (?) then stand at the end of that row, which leaves them `--corner`.
    """
    return st.container(key="own-answer-row")


def _tabs(work: Workspace) -> None:
    bound(
        st.segmented_control,
        "View",
        current(work),
        lambda tab: setattr(work, "view", "" if tab == ONE_ARC else tab),
        key="view-reverse",
        options=list(_NAMES),
        format_func=_NAMES.__getitem__,
        required=True,
        label_visibility="collapsed",
    )

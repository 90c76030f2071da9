"""Practise: `problems` for a student, and `setting` and `marking` homework for a lecturer.

`typed_answers` is the view of a problem whose answers are typed, and not made by clicks.
"""

import streamlit as st

from explorer.controls.frame import Frame
from explorer.controls.widgets import bound
from explorer.views.reverse.practice import marking, problems, setting
from explorer.views.reverse.tabs import PRACTISE
from explorer.workspace import Workspace

_SET, _MARK = f"{PRACTISE}-set", f"{PRACTISE}-mark"
_JOBS = {PRACTISE: "Problems", _SET: "Set homework", _MARK: "Mark homework"}


def render(work: Workspace, frame: Frame) -> None:
    job = work.view if work.view in _JOBS else PRACTISE
    with frame.controls:
        bound(
            st.segmented_control,
            "Problems or homework",
            job,
            lambda view: setattr(work, "view", view),
            options=list(_JOBS),
            format_func=_JOBS.__getitem__,
            required=True,
            label_visibility="collapsed",
        )
    {_SET: setting, _MARK: marking}.get(job, problems).render(work, frame)

"""Keeps the work in the browser, and says so at once when that fails."""

from typing import Any

import streamlit as st

from explorer.controls import session
from explorer.controls.widgets import say
from explorer.viewer import storage
from explorer.workspace import Workspace
from explorer.workspace.storage_sync import Courier

_RISK = "Changes last only while this tab stays open, so download what you want to keep."


def before_page(work: Workspace) -> None:
    """Stores a change before the page, which may be slow, is made. The first page does not wait."""
    st.session_state["error-shown"] = work.error
    courier = _courier(work)
    courier.runs += 1
    with st.container(key="storage-before"):
        if courier.runs > 1:
            _mount(work, "before")
    with st.container(key="storage-warning"):
        if work.library.failure == "QuotaExceededError":
            remedy = "Deleting a network that you no longer need makes room."
            say(f"This browser's storage is full. {_RISK} {remedy}", "error")
        elif work.library.failure:
            say(
                f"This browser refuses to store your work ({work.library.failure}). {_RISK}",
                "error",
            )
        elif courier.too_large():
            say(f"With its history, {work.name} is too large to store. {_RISK}", "error")


def after_page(work: Workspace, key: str = "after") -> None:
    """Stores what the page itself has changed. A fragment that changes anything calls it too."""
    with st.container(key=f"storage-{key}"):
        _mount(work, key)


def _courier(work: Workspace) -> Courier:
    if "courier" not in st.session_state:
        st.session_state["courier"] = Courier(work)
    courier: Courier = st.session_state["courier"]
    return courier


def _mount(work: Workspace, key: str) -> None:
    courier = _courier(work)

    def hear(event: Any) -> None:
        # This run is not the person's doing, so it must not take away what they are reading.
        work.error = work.error or st.session_state.get("error-shown")
        courier.hear(event)

    storage.mount(f"keeper-{key}", courier.message(), session.guarded(hear))

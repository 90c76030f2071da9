"""Gives a visitor's memory back once they have left."""

import asyncio
from dataclasses import dataclass
from threading import Timer

import streamlit as st

from explorer.cache import give_back_memory
from explorer.controls import streamlit_internals
from explorer.workspace import Workspace

GRACE_SECONDS = 45  # in which a dropped connection may come back to all that it had
_SECONDS_TO_WIND_UP = 2  # for the closed session's last thread to end


@dataclass
class Visit:
    work: Workspace
    session: str | None
    connections: int = 0  # so far


def watch(work: Workspace) -> None:
    """To be called in every run."""
    _connection(st.session_state.setdefault("visit", Visit(work, streamlit_internals.session_id())))


def left(visit: Visit, connections: int) -> None:
    """Forgets the visitor, unless they have connected again since."""
    if visit.connections != connections:
        return
    visit.work.cache.forget()
    if visit.session and not visit.work.library.failure:  # or the session has the only copy
        streamlit_internals.close_session(visit.session)
    timer = Timer(_SECONDS_TO_WIND_UP, give_back_memory)
    timer.daemon = True
    timer.start()


def _disconnected(visit: Visit) -> None:
    try:
        asyncio.get_running_loop().call_later(GRACE_SECONDS, left, visit, visit.connections)
    except RuntimeError:  # not on the event loop, so the session is being shut down already
        visit.work.cache.forget()


@st.cache_resource(scope="session", on_release=_disconnected, show_spinner=False)
def _connection(_visit: Visit) -> Visit:
    """Streamlit releases it when the tab disconnects."""
    _visit.connections += 1
    return _visit

"""What holds for every click: it acts once, in its turn, and an error in it spoils nothing.

viewer/clicks/clicks.js is the browser's half.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import streamlit as st

from engine.errors import TsarError
from explorer.controls import session, streamlit_internals
from explorer.controls.widgets import literal, show_error
from explorer.viewer import storage

_TURN, _MISSED = "click-turn", "click-missed"  # in the session

streamlit_internals.shield_callbacks(session.guarded)
streamlit_internals.spare_fresh_downloads()


def before_page() -> None:
    """Tells the browser that all that it sent before its latest turn has been acted on."""

    def hear(event: Any) -> None:
        match event:
            case {"turn": str(turn)}:
                st.session_state[_TURN] = turn
            case {"missed": str(name)}:
                st.session_state[_MISSED] = name

    with st.container(key="storage-clicks"):
        storage.mount("clicks", {"turn": st.session_state.get(_TURN)}, hear, script="clicks")
        if missed := st.session_state.pop(_MISSED, None):
            st.toast(f"{literal(missed)} did nothing: the page changed before its turn came.")


def show_fault() -> None:
    """Says so if the click that led here met an error that nobody foresaw."""
    if fault := st.session_state.pop(session.FAULT, None):
        st.exception(fault)


@contextmanager
def errors_shown() -> Iterator[None]:
    """Shows an error in place of the rest of the block, so that what follows is still drawn."""
    try:
        yield
    except TsarError as error:
        show_error(error)
    except MemoryError:
        show_error(session.out_of_memory())
    except Exception as error:
        st.exception(session.fault(error))

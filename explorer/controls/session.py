"""Ties one workspace to each browser tab, and keeps the tab's address true."""

import logging
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any

import streamlit as st

from engine.errors import LimitError, Problem, TsarError
from explorer.cache import POOL, Cache, give_back_memory
from explorer.controls import streamlit_internals
from explorer.workspace import Workspace, links, ports, sample_source
from explorer.workspace.document import Version
from explorer.workspace.library import LATEST

FAULT = "fault"  # in the session: the `UnexpectedError` of the last action, until it is shown
_start: Version | None = None


class UnexpectedError(Exception):
    """Stands in for a fault of the app's own, whose details are not for a visitor's screen."""


def start_with(first: Version | None) -> None:
    """The only way that a file on the server is opened: by whoever starts it."""
    global _start
    _start = first


def workspace() -> Workspace:
    if "workspace" not in st.session_state:
        cache = st.session_state.setdefault("cache", Cache())  # the layouts go there too
        st.session_state["workspace"] = Workspace(_start or sample_source("paper"), cache)
    work: Workspace = st.session_state["workspace"]
    return work


def guarded(action: Callable[..., Any]) -> Callable[..., None]:
    """A callback whose refusal is shown on the page that follows."""

    def run(*arguments: Any) -> None:
        try:
            action(*arguments)
        except TsarError as error:
            workspace().error = error
        except MemoryError:
            workspace().error = out_of_memory()
        except Exception as error:
            st.session_state[FAULT] = fault(error)

    return run


def fault(error: Exception) -> UnexpectedError:
    """Logs an error that nobody foresaw, and returns what to tell the person."""
    logging.getLogger(__name__).error("An unexpected error", exc_info=error)
    return UnexpectedError(
        f"TSAR Explorer met a fault of its own ({type(error).__name__}), so this was not finished. "
        "Your work is kept: you can undo, download it, or go to another page. The details are in "
        "the terminal that runs the app."
    )


@contextmanager
def following_link(work: Workspace) -> Iterator[None]:
    """A link's refusal stays in view, since a page that has just opened often runs again."""
    try:
        yield
    except TsarError as error:
        work.link_error = error
        raise


def out_of_memory() -> TsarError:
    """Makes room, and returns what to tell the person."""
    POOL.clear()
    give_back_memory()
    cause = "The computer that runs TSAR Explorer ran out of memory, so this was not finished."
    remedy = "Your networks are unharmed. Ask for fewer trials or slices, or close other programs."
    return LimitError(Problem(cause, remedy))


def follow_address() -> None:
    """Follows a link when the tab opens, and later the browser's Back and Forward buttons."""
    work, query = workspace(), st.query_params.to_dict()
    arriving = "documents-shown" not in st.session_state
    st.session_state.setdefault("documents-shown", {})
    if arriving:
        work.library.other_ports = ports.advice(st.context.url, st.context.cookies)
    if arriving and not query and _start is None:
        _welcome(work)
    # A changed address alone does not tell: a quick click still carries the one before.
    elif arriving or (streamlit_internals.went_back_or_forward() and query != links.to_query(work)):
        work.awaited = None
        guarded(_follow)(work, query)
    guarded(work.resume)()


def update_address() -> None:
    work = workspace()
    if work.waiting:
        return
    query = links.to_query(work)
    _documents_shown()[frozenset(query.items())] = work.document.id
    # After Back, an answer to an earlier click may still have changed the browser's address.
    if query != st.query_params.to_dict() or streamlit_internals.went_back_or_forward():
        st.query_params.from_dict(query)


def _follow(work: Workspace, query: dict[str, str]) -> None:
    """Back and Forward change the view. They return to a document as it stands, edits and all."""
    shown = _documents_shown().get(frozenset(query.items()))
    if shown in work.library.open or shown in work.library.stored:
        query = query | {"document": shown}
    elif shown and "sample" not in query:
        query = {key: value for key, value in query.items() if key != "document"}
        work.open_untouched(work.start)
    elif not query and _start is None:
        query = {"page": links.HOME}

    def follow(_: str = "") -> None:
        with following_link(work):
            links.follow(work, query)

    if "document" in query:
        work.await_document(query["document"], follow)
    else:
        follow()


def _welcome(work: Workspace) -> None:
    """The front door, or for someone who has work in this browser, their latest document."""
    work.turn_to(links.HOME)
    work.await_document(LATEST, partial(_come_back, work), "tsar-work" in st.context.cookies)


def _come_back(work: Workspace, id: str) -> None:
    if work.page == links.HOME and work.take_up(id):
        work.turn_to(links.BUILD if work.blank else "network")


def _documents_shown() -> dict[frozenset[tuple[str, str]], str]:
    """Which document each address of this tab's stood for."""
    return st.session_state["documents-shown"]  # type: ignore[no-any-return]

"""An error that nobody foresaw leaves the header and the person's work in reach.

A run that the next action cuts short leaves the view as it was, and no run takes a download away.
"""

from importlib.util import find_spec

import pytest
import streamlit as st
from streamlit.runtime.media_file_manager import MediaFileManager
from streamlit.runtime.memory_media_file_storage import MemoryMediaFileStorage
from streamlit.testing.v1 import AppTest

from explorer.controls import streamlit_internals, widgets
from explorer.views import network
from explorer.workspace import Move, Workspace


@pytest.fixture
def app():
    app = AppTest.from_file(find_spec("explorer.app").origin, default_timeout=120)
    app.query_params.update(page="network", sample="paper")
    app.run().session_state["workspace"].apply(Move("A", "O"))
    return app.run()


def fail(*_):
    raise TypeError("a detail for the log")


def test_a_page_that_fails_can_be_undone(app, monkeypatch, caplog):
    monkeypatch.setattr(network, "render", fail)
    [shown] = app.run().exception
    assert "Your work is kept" in shown.message and not shown.stack_trace
    assert "a detail for the log" in caplog.text and "a detail" not in shown.message
    app.button(key="undo").click().run()
    assert app.session_state["workspace"].document.cursor == 0


def test_a_click_that_fails_leaves_the_page(app, monkeypatch):
    monkeypatch.setattr(Workspace, "travel", fail)
    [shown] = app.button(key="undo").click().run().exception
    assert "TypeError" in shown.message and app.button(key="redo")
    assert not app.run().exception


@pytest.mark.parametrize(
    ("page", "view"),
    [
        ("debug", "sensitivity"),
        ("debug", "edit-the-text"),
        ("debug", "prune"),
        ("simulate", "weights"),
        ("simulate", "race-schedule-both"),
        ("sample-graphs", "all-graphs"),
    ],
)
def test_a_run_that_is_cut_short_at_the_tabs_keeps_the_view(app, monkeypatch, page, view):
    work, stopped = app.session_state["workspace"], []

    def stop(_, label, *others, **options):
        stopped.append(label)
        st.stop()

    monkeypatch.setattr(widgets, "bound", stop)
    work.turn_to(page, view)
    app.run()
    assert stopped == ["View"] and work.view == view


def test_a_fresh_download_outlives_other_runs_but_not_for_ever(app, monkeypatch):
    manager = MediaFileManager(storage := MemoryMediaFileStorage("/media"))
    manager.execute_deferred(manager.add_deferred(lambda: b"a,b", "text/csv", "here", "a.csv"))
    for now, files in (streamlit_internals.monotonic(), 1), (float("inf"), 0):
        monkeypatch.setattr(streamlit_internals, "monotonic", lambda now=now: now)
        for _ in range(3):
            manager.remove_orphaned_files()
        assert len(vars(storage)["_files_by_id"]) == files


def test_a_run_does_not_begin_in_the_container_that_a_fragment_left_open():
    app = AppTest.from_string(
        "import runpy, streamlit\nstreamlit.sidebar.__enter__()\n"
        f"runpy.run_path({find_spec('explorer.app').origin!r}, run_name='__main__')",
        default_timeout=120,
    )
    app.query_params.update(page="network", sample="paper")
    assert app.run().main.button and not app.sidebar.button and not app.exception

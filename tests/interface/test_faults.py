"""An error that nobody foresaw leaves the header and the person's work in reach."""

from importlib.util import find_spec

import pytest
from streamlit.testing.v1 import AppTest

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

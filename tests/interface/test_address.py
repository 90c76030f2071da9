"""Telling the browser's Back button from an address that is merely late."""

import sys
from types import SimpleNamespace

import pytest

from explorer.controls import session, streamlit_internals

LINK = {"page": "reverse", "sample": "paper", "variable": "A", "parent": "A", "child": "O"}


class Address(dict):
    def to_dict(self):
        return dict(self)

    def from_dict(self, query):
        self.clear()
        self.update(query)


def arrive(monkeypatch, address, cookies=()):
    context = SimpleNamespace(url="http://localhost:8502/", cookies=dict.fromkeys(cookies, "1"))
    fake = SimpleNamespace(session_state={}, query_params=address, context=context)
    monkeypatch.setattr(session, "st", fake)


@pytest.mark.parametrize(("went_back", "shown"), [(False, ("reverse", 12)), (True, ("network", 3))])
def test_an_earlier_address_is_followed_only_after_back_or_forward(monkeypatch, went_back, shown):
    address, run = Address(LINK, step="3"), SimpleNamespace(is_history_navigation=False)
    arrive(monkeypatch, address)
    monkeypatch.setattr(streamlit_internals, "_run_context", lambda: run)
    session.follow_address()
    work = session.workspace()
    work.playhead.index = 12
    session.update_address()
    assert address["step"] == "12"

    run.is_history_navigation = went_back
    address.from_dict(LINK | {"step": "3", "page": "network"})
    session.follow_address()
    assert (work.page, work.playhead.index) == shown


@pytest.mark.parametrize(
    "gone", [None, SimpleNamespace(), SimpleNamespace(get_script_run_ctx=object)]
)
def test_links_work_without_streamlits_internals(monkeypatch, gone):
    for module in ("streamlit.runtime", "streamlit.runtime.scriptrunner"):
        monkeypatch.setitem(sys.modules, module, gone)
    arrive(monkeypatch, Address(LINK))
    session.follow_address()
    session.follow_address()
    streamlit_internals.close_session("any")
    assert session.workspace().arc == ("A", "O") and streamlit_internals.session_id() is None


def test_a_bad_link_is_explained_until_the_person_moves_on(monkeypatch):
    arrive(monkeypatch, Address(sample="nothing"))
    session.follow_address()
    session.follow_address()
    work = session.workspace()
    assert "does not exist" in str(work.link_error)
    work.turn_to("simulate")
    assert work.link_error is None


@pytest.mark.parametrize("query", [{"document": "1"}, {"document": "1", "sample": "bayes"}])
@pytest.mark.parametrize("port", [8501, 8502])
def test_documents_on_another_port_are_pointed_out(monkeypatch, query, port):
    arrive(monkeypatch, Address(query), [f"tsar-work-{port}"])
    session.follow_address()
    work = session.workspace()
    work.library.listed = True
    session.follow_address()
    assert ("--port 8501" in f"{work.error} {work.notice}") == (port == 8501)

"""What the server keeps is bounded in bytes, and long work can be stopped."""

import time
import tracemalloc

import numpy as np
import pytest
from streamlit.testing.v1 import AppTest

import engine
import sample_networks
from explorer import cache
from explorer.cache import Cache, Pool, size_of
from explorer.controls import session_cleanup, stopping, streamlit_internals
from explorer.workspace import Workspace, sample_source
from explorer.workspace.slots import DocumentSlot, Slot

MB = 2**20


def fill(own, *keys):
    for key in keys:
        own.get(key, lambda: np.zeros(MB, np.uint8))


def test_a_visitor_loses_what_they_used_longest_ago():
    own = Cache(3.5 * MB, Pool(100 * MB))
    fill(own, "a", "b", "c", "a", "d")
    assert [key in own for key in "abcd"] == [True, False, True, True]


def test_when_the_pool_is_full_the_greediest_visitor_gives_way():
    pool = Pool(6.5 * MB)
    modest, greedy = Cache(6 * MB, pool), Cache(6 * MB, pool)
    fill(modest, "a", "b")
    fill(greedy, *range(20))
    assert (modest.held // MB, greedy.held // MB) == (2, 4)
    del greedy
    assert pool.held == modest.held


def test_sizes_are_near_what_was_allocated():
    plant = sample_networks.path("plant")
    engine.load(plant)
    for make in (lambda: engine.load(plant), lambda: {"view": np.zeros(MB)[:1]}):
        cache.give_back_memory()
        tracemalloc.start()
        value = make()
        cache.give_back_memory()
        allocated = tracemalloc.get_traced_memory()[0]
        tracemalloc.stop()
        assert 0.5 < size_of(value) / allocated < 2
    assert size_of([value], beside=[value]) < 100


@pytest.mark.parametrize("came_back", [False, True])
def test_a_visitor_who_has_left_is_forgotten(monkeypatch, came_back):
    closed, work = [], Workspace(sample_source("paper"))
    monkeypatch.setattr(streamlit_internals, "close_session", closed.append)
    work.remember("result", object)
    session_cleanup.left(session_cleanup.Visit(work, "theirs", 1 + came_back), 1)
    assert (work.remembers("result"), closed) == (came_back, [] if came_back else ["theirs"])


def test_slots_do_not_meet_and_a_stored_one_of_another_form_is_not_set():
    work, one, other = Workspace(sample_source("paper")), Slot[int](), Slot[int]()
    one.of("A").set(work, 1)
    found = [slot.get(work) for slot in (one, one.of("A"), one.of("B"), other.of("A"))]
    assert found == [None, 1, None, None]
    DocumentSlot("names", list[int]).set(work, [1])
    assert DocumentSlot("names", list[str]).get(work, ["none"]) == ["none"]


def counting_page():
    import streamlit as st

    from explorer.controls import session
    from explorer.controls.stopping import stoppable

    def job(progress):
        st.session_state["runs"] = st.session_state.get("runs", 0) + 1
        progress(0.5)
        return "done"

    st.text(stoppable(session.workspace(), "key", job, large=True))


def test_large_work_waits_to_be_asked_and_for_its_turn_and_runs_once():
    app = AppTest.from_function(counting_page, default_timeout=60).run()
    assert app.text[0].value == "None"
    with stopping._turn(time.time):  # one other visitor leaves room
        assert app.button[0].click().run().text[0].value == "done"
    assert app.run().text[0].value == "done" and app.session_state["runs"] == 1

    def give_up():
        raise TimeoutError

    turn = stopping._turn
    with turn(give_up), turn(give_up), pytest.raises(TimeoutError), turn(give_up):
        pass


def test_running_out_of_memory_is_explained_and_makes_room(monkeypatch):
    def render(work, frame):
        raise MemoryError

    own = Cache()
    fill(own, "a")
    monkeypatch.setattr("explorer.views.reverse.integrate.render", render)
    app = AppTest.from_file(cache.__file__.replace("cache.py", "app.py"), default_timeout=60)
    app.query_params["page"] = "integrate"
    said = [each.proto.body for each in app.run().get("html")]
    assert not app.exception and "a" not in own
    assert any("ran out of memory" in text for text in said)

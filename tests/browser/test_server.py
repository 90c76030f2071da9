"""What a person is told when the server stops or changes its port, and stopping its work."""

import os
import sys
import time

from playwright.sync_api import expect

from scripts.driving import Tab, running_app
from tests.support.accessibility import serious_faults

ENDLESS_INTEGRATION = """
import runpy, time
from engine.reversal import integration

def integrate(*arguments, progress, **options):
    while True:
        progress(0.5)
        time.sleep(0.05)

integration.integrate = integrate
runpy.run_module("explorer", run_name="__main__")
"""
QUICK_TO_FORGET = """
import os, pathlib, runpy, weakref
from explorer.controls import session_cleanup

def watch(work, watch=session_cleanup.watch):
    weakref.finalize(work, pathlib.Path(os.environ["FORGOTTEN"]).touch)
    watch(work)

session_cleanup.GRACE_SECONDS, session_cleanup.watch = 0.5, watch
runpy.run_module("explorer", run_name="__main__")
"""


def test_a_stopped_server_and_a_changed_port_are_named(browser):
    context = browser.new_context(color_scheme="dark")
    with running_app() as second:
        with running_app() as first:
            tab = Tab(context, first).visit("page=network&sample=bayes").new_network()
            tab.page.wait_for_function("document.cookie.includes('tsar-work-')")
            query = tab.page.url.partition("?")[2]
        dialog = tab.page.get_by_role("dialog")
        expect(dialog).to_contain_text("Connection error", timeout=90_000)
        assert "internet" not in dialog.inner_text()
        said = dialog.evaluate("(box) => getComputedStyle(box, '::after').content")
        assert "server has stopped" in said
        assert serious_faults(tab) == []
        moved = Tab(context, second).visit(query)
        port = first.rstrip("/").rpartition(":")[2]
        expect(moved.settle().page.get_by_role("alert")).to_contain_text(f"--port {port}")
        assert serious_faults(moved) == []
    context.close()


def test_a_long_integration_stops(new_tab):
    with running_app((sys.executable, "-c", ENDLESS_INTEGRATION, "explore")) as address:
        tab = new_tab(address)
        tab.page.goto(f"{address}?page=integrate&sample=paper")
        tab.page.locator(".st-key-stop-Integrate button").click()
        expect(tab.settle().page.get_by_text("Stopped.")).to_be_visible()
        expect(tab.page.get_by_role("button", name="Integrate", exact=True)).to_be_visible()
        tab.page.close()


def test_the_work_of_a_visitor_who_has_left_is_freed(new_tab, tmp_path):
    forgotten = tmp_path / "forgotten"
    command = sys.executable, "-c", QUICK_TO_FORGET, "explore"
    with running_app(command, os.environ | {"FORGOTTEN": str(forgotten)}) as address:
        tab = new_tab(address).visit("page=network&sample=bayes")
        assert not forgotten.exists()
        tab.page.close()
        deadline = time.monotonic() + 20
        while not forgotten.exists() and time.monotonic() < deadline:
            time.sleep(0.1)
        assert forgotten.exists()

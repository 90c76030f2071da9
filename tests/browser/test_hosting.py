"""The app as hosting services start it, and under a base URL path."""

import os
import shutil
import sys
from pathlib import Path

import pytest

from scripts.driving import running_app

ROOT = Path(__file__).parents[2]
# `running_app` adds `--port N --no-browser`, which Streamlit spells otherwise.
STREAMLIT_RUN = """
import sys
from streamlit.web.cli import main

main(["run", "explorer/app.py", "--server.address", "127.0.0.1", "--server.port", sys.argv[2]])
"""
UNDER_A_PATH = os.environ | {"STREAMLIT_SERVER_BASE_URL_PATH": "/class/tsar/"}


def assert_is_our_app(tab):
    asked = []
    tab.page.on("request", lambda request: asked.append(request.url))
    tab.visit("page=reverse&sample=bayes&parent=Disease&child=Test")
    assert tab.page.locator(".stepper").is_visible()
    assert any(url.startswith(f"{tab.address}viewer/") for url in asked)  # by our middleware
    assert tab.page.evaluate("getComputedStyle(document.documentElement).fontSize") == "15px"


def test_streamlit_run_in_a_clone_gives_the_same_app(new_tab, tmp_path):
    for package in ("engine", "explorer", "sample_networks"):
        shutil.copytree(ROOT / package, tmp_path / package)
    script = tmp_path / "explorer/controls/header.py"
    script.write_text(script.read_text("utf-8").replace("TSAR Explorer", "The clone"), "utf-8")
    command = sys.executable, "-P", "-c", STREAMLIT_RUN
    with running_app(command, UNDER_A_PATH | {"PYTHONPATH": ""}, tmp_path) as address:
        tab = new_tab(f"{address}class/tsar/")
        assert_is_our_app(tab)
        assert tab.page.get_by_role("button", name="The clone").is_visible()
        tab.page.close()


def test_the_command_honours_streamlits_variable(new_tab):
    with running_app(environment=UNDER_A_PATH) as address:
        tab = new_tab(f"{address}class/tsar/")
        assert_is_our_app(tab)
        tab.page.close()


@pytest.mark.parametrize("path", ["https://example.org/tsar", "a b", "../up", "{name}"])
def test_a_base_path_that_is_no_path_is_refused(tsar, path):
    code, _, error = tsar("explore", "--base-url-path", path)
    assert code == 2 and f"{path} is not a plain path" in error

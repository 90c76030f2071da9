import os

import pytest

from scripts.driving import Tab, chromium, find_browser, running_app
from tests.support.payloads import watch_payloads

# Just after a wipe, Chromium may never answer, and `evaluate` has no time limit of its own.
DATABASES = """Promise.race([
  indexedDB.databases(), new Promise((done) => setTimeout(done, 3000, null))])"""


@pytest.fixture(scope="session")
def browser():
    if not find_browser():
        reason = "no Chromium on the PATH; install it, or name a browser in TSAR_BROWSER"
        (pytest.fail if os.environ.get("TSAR_REQUIRE_BROWSER") else pytest.skip)(reason)
    # A test's page is gone before optimising its scripts could pay. See also `regular`.
    flags = "--js-flags=--no-opt --no-maglev --no-flush-bytecode", "--process-per-site"
    with chromium(*flags) as instance:
        yield instance


@pytest.fixture(scope="session")
def address(browser):
    with running_app() as url:
        yield url


@pytest.fixture(scope="module")
def regular(browser, address):
    """A blank page of the app's site, which keeps one process alive. Tabs beside it find the
    app's scripts already compiled, and so open in two thirds of the time."""
    context = browser.new_context()
    page = context.new_page()
    page.goto(f"{address}_stcore/health")
    yield page
    context.close()


def forget_everything(page, address):
    """Returns False if the browser will not say whether an earlier test's work is gone."""
    wipe = {"origin": address.rstrip("/"), "storageTypes": "all"}
    session = page.context.new_cdp_session(page)
    for _ in range(20):  # the last writes of a page that has just closed may still be on their way
        session.send("Storage.clearDataForOrigin", wipe)
        if (databases := page.evaluate(DATABASES)) is None:
            return False
        if not databases and not page.context.cookies():
            return True
        page.wait_for_timeout(100)
    pytest.fail("the browser still holds an earlier test's work")


@pytest.fixture
def new_tab(browser, address, regular):
    """Every test also shows that its tabs saw no console error, asked for no other address, and
    read no field that Python did not send."""
    tabs = []

    def make(at=address, visitor=None, **options):
        options = {"reduced_motion": "reduce"} | options
        is_plain = at == address and options.keys() <= {"reduced_motion", "color_scheme"}
        if visitor:
            tabs.append(Tab(visitor, at))
        elif not tabs and is_plain and forget_everything(regular, address):
            tabs.append(Tab(regular.context, at))
            tabs[-1].page.emulate_media(**options)
        else:
            tabs.append(Tab(browser, at, **options))
        return watch_payloads(tabs[-1])

    yield make
    for each in tabs:
        each.page.close()
    assert [complaint for each in tabs for complaint in each.complaints] == []


@pytest.fixture
def visitor(browser):
    """One person's browser. The tabs that are made for them share its storage."""
    context = browser.new_context(reduced_motion="reduce")
    yield context
    context.close()


@pytest.fixture
def tab(new_tab):
    return new_tab()

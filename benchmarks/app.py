"""The app in Chromium. A person waits in seconds, so these are times and not ratios."""

import time
from collections.abc import Iterator

from playwright.sync_api import expect

from benchmarks.clicks import step_times
from benchmarks.measuring import Figure, corpus
from scripts.driving import Tab, chromium, running_app


def measure() -> Iterator[Figure]:
    with chromium() as browser, running_app() as address:
        tab = Tab(browser, address)
        for grain in ("steps", "operations"):
            name = f"paper, A → O: the slowest of all {grain} starts drawing in"
            yield Figure(name, max(step_times(tab, grain)), "ms", 100)

        tab.visit("page=tour&view=beside-the-paper")
        began = time.perf_counter()
        tab.page.get_by_label("Experiment in the app").click()
        tab.page.get_by_text("Draws of F, by set of observations").wait_for()
        tab.page.wait_for_function("document.querySelectorAll('.barlayer .point').length > 20")
        yield Figure(
            "the paper's experiment, from click to charts", time.perf_counter() - began, "s", 2
        )

        tab.visit("page=reverse").upload(corpus() / "win95pts.bif")
        began = time.perf_counter()
        tab.choose("Arc", "PC2PRT → PrtData", settle=False)
        expect(tab.page.locator(".work .layer .node").first).to_be_visible()
        name = "win95pts, PC2PRT → PrtData: from the pick to the first step"
        yield Figure(name, time.perf_counter() - began, "s", 2)

"""The server's memory while ten visitors make the largest run that the page allows. Linux only.

That run has the most trials, since memory grows with those, and as many slices as they leave room
for. `python -m benchmarks.server VISITORS TRIALS SLICES` measures less.
"""

import sys
import time
from collections.abc import Iterator
from pathlib import Path

from playwright.sync_api import expect

from benchmarks.measuring import Figure
from explorer.controls.number_inputs import MOST_TRIAL_SLICES, MOST_TRIALS
from scripts.driving import Tab, chromium, running_app

VISITORS, RUNS = 10, 3
SLICES = MOST_TRIAL_SLICES // MOST_TRIALS
_SECONDS_AFTER = 60
_MS_PER_ROUND = 3600 * 1000


def _server_status(address: str) -> Path:
    port = address.rstrip("/").rpartition(":")[2]
    children = (Path("/proc/thread-self") / "children").read_text().split()
    processes = (Path("/proc") / child for child in children)
    return next(p for p in processes if port in (p / "cmdline").read_text().split("\0")) / "status"


def _megabytes(status: Path, line: str) -> float:
    return int(status.read_text().partition(f"{line}:")[2].split()[0]) / 1000


def measure(
    visitors: int = VISITORS, trials: int = MOST_TRIALS, slices: int = SLICES
) -> Iterator[Figure]:
    with chromium() as browser, running_app() as address:
        status, tabs = _server_status(address), [Tab(browser, address) for _ in range(visitors)]
        tabs[0].visit("page=simulate&sample=plant")
        before = _megabytes(status, "VmRSS")
        yield Figure("the server, with one visitor who has just arrived", before, "MB")
        for tab in tabs:
            tab.visit("page=simulate&sample=plant").set("Slices", slices).set("Trials", trials)
        for run in range(RUNS):
            for number, tab in enumerate(tabs, 1):
                tab.set("Seed", run * visitors + number)  # so that no result can be shared
            for tab in tabs:
                tab.page.get_by_role("button", name="Run", exact=True).click()
            for tab in tabs:
                answer = tab.page.locator(".said", has_text="In the last slice")
                expect(answer).to_be_visible(timeout=_MS_PER_ROUND)
        name = f"{visitors} visitors, {RUNS} runs each of {trials:,} trials on the plant"
        name += f", {slices} slices"
        yield Figure(f"{name}: at most", _megabytes(status, "VmHWM"), "MB", 2000)
        for tab in tabs:
            tab.page.close()
        time.sleep(_SECONDS_AFTER)
        more = max(0, _megabytes(status, "VmRSS") - before)
        yield Figure("a minute after they have left: more than at first", more, "MB", 300)


if __name__ == "__main__":
    for figure in measure(*map(int, sys.argv[1:])):
        print(figure, flush=True)

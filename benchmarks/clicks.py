"""Clicks and steps in Chromium, timed beside the latest release. The two sides take turns."""

import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack
from functools import partial
from statistics import median

from benchmarks.measuring import Figure, corpus
from benchmarks.released import ROOT, released
from scripts.driving import Tab, chromium, running_app

_COMMIT = "f933d56"
_ROUNDS = 7
_VALUES = ("PRESS = HIGH", "SAO2 = LOW", "MINVOL = ZERO", "PAP = HIGH")
_TURNS = {  # a page, and what shows that it is drawn
    "Reverse": ".layer .node",
    "Sample graphs": ".layer .node",
    "Simulate": ".js-plotly-plot .main-svg",
    "Build and debug": ".layer .node",
    "Network": ".layer .node",
}

# Each runs from the click to the first painted frame that answers it.
_OBSERVE = """async (value) => {
  const canvas = value.closest(".canvas");
  const numbers = () => [...canvas.querySelectorAll(".number")].map((n) => n.textContent).join();
  const [before, began] = [numbers(), performance.now()];
  value.dispatchEvent(new MouseEvent("click", { bubbles: true }));
  do await new Promise(requestAnimationFrame);
  while (numbers() === before && performance.now() - began < 30000);
  await new Promise((painted) => setTimeout(painted));
  return performance.now() - began;
}"""
_STEP = """async (stepper) => {
  const [before, began] = [stepper.dataset.frame, performance.now()];
  stepper.querySelector('[aria-label="Next step"]').click();
  do await new Promise(requestAnimationFrame); while (stepper.dataset.frame === before);
  await new Promise((painted) => setTimeout(painted));
  return performance.now() - began;
}"""
_TURN = """async (button, drawn) => {
  const roots = () => [document, ...[...document.querySelectorAll(
    '[data-testid="stBidiComponentIsolated"]')].map((host) => host.shadowRoot).filter(Boolean)];
  const parts = () => roots().flatMap((root) => [...root.querySelectorAll(drawn)]);
  const [before, began] = [new Set(parts()), performance.now()];
  button.click();
  do await new Promise(requestAnimationFrame);
  while (parts().every((part) => before.has(part)) && performance.now() - began < 30000);
  await new Promise((painted) => setTimeout(painted));
  return performance.now() - began;
}"""


def observation_times(tab: Tab) -> list[float]:
    """Of five clicks on alarm, which must be open on Network. All times are in milliseconds."""
    times = []
    for tip in (*(f"Observe {each}" for each in _VALUES), f"Clear {_VALUES[0]}"):
        times.append(float(tab.part("Network", tip).evaluate(_OBSERVE)))
        tab.settle()
    return times


def step_times(tab: Tab, grain: str, most: int | None = None) -> list[float]:
    tab.visit(f"page=reverse&sample=paper&parent=A&child=O&grain={grain}")
    times = []
    steps = int(tab.page.get_by_label("Step", exact=True).get_attribute("max") or 0)
    for _ in range(steps)[:most]:
        times.append(float(tab.page.locator(".stepper").evaluate(_STEP)))
        tab.page.wait_for_timeout(300)
    return times


def _observing(tab: Tab) -> list[float]:
    """As a new visitor, since the browser keeps the evidence."""
    browser = tab.page.context.browser
    assert browser
    fresh = Tab(browser, tab.address).visit("page=network")
    times = observation_times(fresh)
    fresh.page.close()
    return times


def _turning(page: str, tab: Tab) -> list[float]:
    """From Policies, which draws little for the paper's example."""
    if "page=policies" not in tab.page.url:
        tab.visit("page=policies&sample=paper")
    button = tab.page.get_by_role("radiogroup", name="Page").get_by_role("radio", name=page)
    taken = float(button.evaluate(_TURN, _TURNS[page]))
    tab.settle().click("Policies")
    return [taken]


def _slowest(rounds: Sequence[list[float]]) -> float:
    """By each click's median, since the machine stalls during some click of nearly every round."""
    return float(max(map(median, zip(*rounds, strict=True))))


def measure() -> Iterator[Figure]:
    tasks: dict[str, Callable[[Tab], list[float]]] = {
        "alarm: the slowest of five observations": _observing,
        "paper, A → O: the slowest step": partial(step_times, grain="steps"),
        "the same, of its first 20 operations": partial(step_times, grain="operations", most=20),
        **{f"paper: turning to {page}": partial(_turning, page) for page in _TURNS},
    }
    command = sys.executable, "-m", "explorer", "explore", str((corpus() / "alarm.bif").resolve())
    with ExitStack() as stack:
        browser = stack.enter_context(chromium())
        tabs = [
            Tab(browser, stack.enter_context(running_app(command, folder=folder)))
            for folder in (ROOT, stack.enter_context(released(_COMMIT)))
        ]
        for name, task in tasks.items():
            rounds = [[task(tab) for tab in tabs] for _ in range(_ROUNDS)]
            ours, theirs = map(_slowest, zip(*rounds, strict=True))
            yield Figure(f"{name} ({ours:.0f} ms): over {_COMMIT}'s", ours / theirs, most=1.2)

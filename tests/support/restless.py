"""A person who wanders through every page at random, and waits for no answer."""

import random
from contextlib import suppress
from pathlib import Path

from playwright.sync_api import Error

from explorer.workspace.links import PAGES
from tests.support.hasty import add_lag

_FINDER = Path(__file__).with_name("restless.js").read_text("utf-8")
_TURN = """(label) => {
  const inLesson = [...document.querySelectorAll("[data-testid=stBidiComponentIsolated]")]
    .map((host) => host.shadowRoot?.querySelector(".lesson .ways")?.lastElementChild).find(Boolean);
  const pages = [...document.querySelectorAll(".st-key-header [role=radio]")];
  if (inLesson && label !== "Lesson") inLesson.click();
  else pages.find((each) => each.textContent === label)?.click();
}"""


class Wanderer:
    """`faults` gathers the exceptions that were shown, and the errors of the app's own scripts."""

    def __init__(self, tab, seed, lag):
        self.tab, self.page, self.rng = add_lag(tab, lag), tab.page, random.Random(seed)
        self.log, self.faults, self.earliest = [], {}, 0
        self.page.add_init_script(f"{{\n{_FINDER}}}")
        self.page.on("dialog", lambda asking: asking.accept())
        self.page.on("console", lambda m: m.text.startswith("exception ") and self.note(m.text))
        self.page.on("pageerror", lambda e: "/viewer/" in (e.stack or "") and self.note(e.stack))

    def note(self, fault):
        self.faults.setdefault(fault, self.log[-8:])

    def wander(self, actions, may_edit):
        """An equal share of the actions goes to each page. Back stops where this began."""
        self.earliest = self.page.evaluate("navigation.currentEntry.index")
        pages = self.rng.sample(list(PAGES), len(PAGES))
        for place, page in enumerate(pages):
            self.turn_to(page)
            for _ in range(place, actions, len(pages)):
                self.act(may_edit)
                self.page.wait_for_timeout(self.rng.choice([0, 0, 30, 100, 250]))
        self.turn_to("network")

    def turn_to(self, page):
        """A late answer to Back may undo a click on the header, so it goes on until it holds."""
        self.page.evaluate("allowEveryClick()")
        for _ in range(6):
            self.page.keyboard.press("Escape")
            self.page.evaluate(_TURN, PAGES[page])
            is_there = f"page={page}" in self.tab.settle().page.url
            if is_there and not self.page.locator("#root[inert]").count():  # no dialog came late
                return
        raise AssertionError(f"The header does not lead to {page}, after {self.log[-8:]}.")

    def act(self, may_edit):
        way, *dice, number = (self.rng.random() for _ in range(4))
        if way < 0.025:
            self.log.append("reload")
            with suppress(Error):  # a Back that is still under way cancels it
                self.page.reload()
            self.page.locator(".st-key-header [role=radio], .lesson").first.wait_for(timeout=90_000)
            return
        if way < 0.1 and self.page.evaluate("navigation.currentEntry.index") > self.earliest:
            self.log.append("Back")
            self.page.go_back()
            return
        if 0.1 <= way < 0.13:
            self.log.append(label := list(PAGES.values())[int(number * len(PAGES))])
            self.page.evaluate(_TURN, label)
            return
        found = self.page.evaluate("([dice, may]) => pickControl(dice, may)", [dice, may_edit])
        if not found or way > 0.95:  # nothing is drawn yet, or a menu is in the way
            self.log.append("Escape")
            self.page.keyboard.press("Escape")
            return
        self.log.append(f"{found['kind']} {found['name']}{' twice' * (way > 0.75)}")
        self.page.mouse.click(found["x"], found["y"], click_count=1 + (way > 0.75), delay=20)
        if found["kind"] == "box":  # with no Enter
            self.page.keyboard.press("Control+a")
            self.page.keyboard.type(str(2 + int(number * 7)))
        elif found["kind"] == "combobox":
            if not self.page.evaluate("document.activeElement.matches('[role=combobox]')"):
                return  # the page has moved, and Enter could press anything
            self.page.keyboard.press("ArrowDown")
            self.page.keyboard.press("Enter")

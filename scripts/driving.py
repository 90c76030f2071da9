"""Starts the app and drives it in Chromium, for the tests, the benchmarks and the pictures."""

import os
import shutil
import socket
import subprocess
import sys
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from playwright.sync_api import (
    Browser,
    BrowserContext,
    Locator,
    Page,
    Request,
    expect,
    sync_playwright,
)

# The headless shell comes first, since it opens a page in about half the time.
_BROWSERS = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome", "chrome")
_QUIET = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost",
    "--disable-gpu",
    "--disable-software-rasterizer",
]
# On a busy machine, the page can take long to learn that the server has begun to run.
_NOTE_UNANSWERED = """{
  const send = WebSocket.prototype.send;
  const answered = () => { window.unansweredSince = undefined; };
  WebSocket.prototype.send = function (message) {
    window.unansweredSince = performance.now();
    this.addEventListener("message", answered, { once: true });
    return send.call(this, message);
  };
}"""
_SETTLED = """() => new Promise((done) => {
  const began = performance.now();
  let calm = began, looks = 0;
  const look = () => {
    const running = !document.querySelector('[data-test-script-state="notRunning"]');
    const loading = document.querySelector(
      '[data-testid="stSkeleton"], .st-key-waiting, [data-storing], [data-clicks-waiting]')
      || [...document.querySelectorAll('[data-testid="stBidiComponentIsolated"]')]
        .some((host) => !host.shadowRoot?.querySelector(".layer .node, [data-ready]"));
    const waiting = performance.now() - window.unansweredSince < 5000;
    if (running || loading || waiting) [calm, looks] = [performance.now(), 0];
    // Time in which the page could not even look is no sign of calm.
    const settled = ++looks > 14 && performance.now() - calm > 350;
    if (settled || calm - began > 60000) done(); else setTimeout(look, 20);
  };
  look();
})"""


def find_browser() -> str | None:
    return os.environ.get("TSAR_BROWSER") or next(filter(None, map(shutil.which, _BROWSERS)), None)


@contextmanager
def chromium(*flags: str) -> Iterator[Browser]:
    with sync_playwright() as playwright:
        expect.set_options(timeout=30_000)
        yield playwright.chromium.launch(executable_path=find_browser(), args=[*_QUIET, *flags])


@contextmanager
def running_app(
    command: Sequence[str] = (sys.executable, "-m", "explorer", "explore"),
    environment: Mapping[str, str] | None = None,
    folder: Path | None = None,
    port: int = 0,
) -> Iterator[str]:
    """Yields the app's address as soon as it listens. Port 0 is any that is free."""
    with socket.create_server(("127.0.0.1", port)) as probe:
        port = probe.getsockname()[1]
    words = [*command, "--port", str(port), "--no-browser"]
    server = subprocess.Popen(words, stdout=subprocess.DEVNULL, env=environment, cwd=folder)
    try:
        deadline = time.monotonic() + 60
        while not _listens(port):
            if server.poll() is not None or time.monotonic() > deadline:
                raise RuntimeError("The app did not start.")
            time.sleep(0.02)
        yield f"http://127.0.0.1:{port}/"
    finally:
        server.kill()
        server.wait()


def _listens(port: int) -> bool:
    with socket.socket() as client:
        return client.connect_ex(("127.0.0.1", port)) == 0


class Tab:
    """A projector-sized tab. It notes console errors, and requests to any other address."""

    def __init__(self, browser: Browser | BrowserContext, address: str, **options: Any) -> None:
        """In a browser, it is a new visitor's. Tabs of one context share their storage."""
        self.address = address
        self.complaints: list[str] = []
        self.page: Page = browser.new_page(**options)
        self.page.set_viewport_size(options.get("viewport", {"width": 1366, "height": 768}))
        self.page.on(
            "console", lambda m: self.complaints.append(m.text) if m.type == "error" else None
        )
        self.page.on("pageerror", lambda error: self.complaints.append(str(error)))
        self.page.add_init_script(_NOTE_UNANSWERED)
        self.page.on("request", self._note_stray)

    def _note_stray(self, request: Request) -> None:
        if not request.url.startswith((self.address, "blob:", "data:")):
            self.complaints.append(f"a request for {request.url}")

    def visit(self, query: str = "page=network") -> "Tab":
        """An empty query leads to the front door."""
        self.page.goto(f"{self.address}?{query}")
        return self._loaded()

    def reload(self) -> "Tab":
        self.page.reload()
        return self._loaded()

    def _loaded(self) -> "Tab":
        self.page.locator(".said, .stSelectbox, [data-ready]").first.wait_for()
        return self.settle()

    def settle(self) -> "Tab":
        self.page.evaluate(_SETTLED)
        expect(self.page.locator("[data-moving]")).to_have_count(0)
        if self.page.get_by_test_id("stException").count():
            raise AssertionError(self.page.get_by_test_id("stException").first.inner_text())
        return self

    def click(self, label: str) -> "Tab":
        """A button, a tab or a switch, by its text."""
        self.page.get_by_text(label, exact=True).filter(visible=True).first.click()
        return self.settle()

    def choose(self, label: str, option: str, settle: bool = True) -> "Tab":
        box = self.page.get_by_role("combobox", name=label).first
        box.click()
        box.fill(option)
        self.page.get_by_role("option", name=option, exact=True).first.click()
        return self.settle() if settle else self

    def file_menu(self) -> "Tab":
        """Opens the menu that has Open, New network, the name, Download, Share and Delete."""
        self.page.locator(".st-key-file-menu button").click()
        return self.settle()

    def new_network(self) -> "Tab":
        return self.file_menu().click("New network")

    def notes(self) -> "Tab":
        """Opens the notes beside the answer."""
        self.page.locator(".st-key-frame-answer").get_by_role("button", name="note").click()
        return self.settle()

    def explanations(self) -> "Tab":
        """Opens what is behind (?)."""
        self.page.locator(".st-key-frame-help button").click()
        return self.settle()

    @contextmanager
    def settings(self) -> Iterator[Locator]:
        """Opens the page's Settings, and closes them afterwards."""
        button = self.page.locator(".st-key-settings button")
        button.click()
        menu = self.page.get_by_test_id("stPopoverBody")
        yield menu
        self.settle()
        button.click()
        expect(menu).to_be_hidden()

    def set(self, label: str, value: int | bool) -> "Tab":
        """A number or a switch under Settings."""
        with self.settings() as menu:
            field = menu.get_by_label(label, exact=True)
            if not isinstance(value, bool):
                field.fill(str(value))
                field.press("Enter")
            elif field.is_checked() != value:
                menu.get_by_text(label, exact=True).click()
        return self

    def upload(self, path: Path) -> "Tab":
        self.settle().file_menu()
        menu = self.page.get_by_test_id("stPopoverBody")
        box = menu.locator("input[type=file]").element_handle()
        box.set_input_files(path)
        self.page.wait_for_function("(box) => !box.isConnected", arg=box)  # an empty one follows
        expect(menu).to_be_hidden()
        return self.settle()

    def stage(self, name: str) -> Locator:
        return self.page.locator(
            ".stage", has=self.page.get_by_role("group", name=name, exact=True)
        )

    def part(self, stage: str, tip: str) -> Locator:
        """The node or arc whose tooltip starts with `tip`."""
        titles = self.stage(stage).locator("g[data-key] > title")
        index = next(i for i, text in enumerate(titles.all_text_contents()) if text.startswith(tip))
        return titles.nth(index).locator("..")

    def click_arc(self, stage: str, tip: str) -> "Tab":
        """With the mouse, at the middle of its curve."""
        x, y = self.part(stage, tip).evaluate(
            """(arc) => {
              const line = arc.querySelector("path");
              const middle = line.getPointAtLength(line.getTotalLength() / 2);
              const at = middle.matrixTransform(line.getScreenCTM());
              return [at.x, at.y];
            }"""
        )
        self.page.mouse.click(x, y)
        return self.settle()

    def at_frame(self, frame: str) -> "Tab":
        expect(self.page.locator(".stepper")).to_have_attribute("data-frame", frame)
        expect(self.page.locator("[data-moving]")).to_have_count(0)
        return self

"""Starts Streamlit on the app, with no telemetry and no prompts."""

import asyncio
import threading
import webbrowser
from collections.abc import AsyncIterator, Mapping
from contextlib import asynccontextmanager
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

import streamlit as st
from starlette.middleware import Middleware
from starlette.types import ASGIApp, Receive, Scope, Send
from streamlit import config

from engine import limits
from explorer.static_cache import KeptInMemory
from explorer.viewer.bridge.serving import SCRIPTS

if TYPE_CHECKING:
    from explorer.workspace.document import Version

_SETTINGS = {
    "browser.gatherUsageStats": False,
    "client.showErrorDetails": "type",
    "client.showErrorLinks": "false",
    "client.toolbarMode": "viewer",
    "client.disableDataExport": True,  # a grid's own CSV export does not guard against formulas
    "global.developmentMode": False,
    "global.disableWidgetStateDuplicationWarning": True,
    "runner.fastReruns": False,  # one run at a time for a visitor, so that actions keep their order
    "runner.magicEnabled": False,
    "runner.postScriptGC": False,  # a full collection after each run costs more than the run
    "server.fileWatcherType": "none",
    "server.headless": True,
    "server.showEmailPrompt": False,
    "server.maxUploadSize": limits.MAX_CASES_BYTES // 2**20,
    "server.maxWidgetStateSize": 200,  # MB. A stored document comes back in one message
    "theme.baseFontSize": 15,
    "theme.light.primaryColor": "#0072B2",
    "theme.dark.primaryColor": "#2E90D1",
}
_loaded = threading.Event()


def serve(start: "Version | None", host: str, port: int, browser: bool) -> None:
    if start:
        import_module("explorer.controls.session").start_with(start)
    # With no address to print, Streamlit would ask the internet for this machine's own.
    shown = "localhost" if host in ("0.0.0.0", "::") else host
    url = f"http://[{shown}]:{port}" if ":" in shown else f"http://{shown}:{port}"

    @asynccontextmanager
    async def once_listening(_: st.App) -> AsyncIterator[None]:
        threading.Thread(target=_warm_up).start()
        if browser:
            threading.Thread(target=webbrowser.open, args=(url,), daemon=True).start()
        yield

    script = Path(__file__).with_name("app.py")
    middleware = [
        Middleware(_once_loaded),
        Middleware(SCRIPTS.middleware),
        Middleware(KeptInMemory),
    ]
    app = st.App(script, lifespan=once_listening, middleware=middleware)
    place = {"server.address": host, "server.port": port, "browser.serverAddress": shown}
    app.run(config=_known(_SETTINGS) | place)


def _known(settings: Mapping[str, object]) -> dict[str, object]:
    """Some settings are undocumented, and Streamlit will not start with one that it has dropped."""
    options = getattr(config, "_config_options_template", settings)
    return {name: value for name, value in settings.items() if name in options}


def _warm_up() -> None:
    """Loads the first pages' code and Graphviz's fonts while the browser is still starting."""
    try:
        import_module("explorer.views.home")
        import_module("explorer.views.network")
    finally:
        _loaded.set()
    import_module("explorer.drawing.layout").render("digraph { fonts }", "svg")


def _once_loaded(app: ASGIApp) -> ASGIApp:
    """No page runs before that, since two threads that import the same packages can deadlock."""

    async def gated(scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "websocket" and not _loaded.is_set():
            await asyncio.to_thread(_loaded.wait)
        await app(scope, receive, send)

    return gated

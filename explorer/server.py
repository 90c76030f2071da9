"""Starts Streamlit on the app, with no telemetry and no prompts."""

import asyncio
import threading
import tomllib
import webbrowser
from collections.abc import AsyncIterator, Iterator, Mapping
from contextlib import asynccontextmanager
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

import streamlit as st
from starlette.middleware import Middleware
from starlette.types import ASGIApp, Receive, Scope, Send
from streamlit import config

from explorer.static_cache import KeptInMemory
from explorer.viewer.bridge.serving import SCRIPTS

if TYPE_CHECKING:
    from explorer.workspace.document import Version

_SETTINGS = Path(__file__).parent / ".streamlit" / "config.toml"
_loaded = threading.Event()


def serve(
    start: "Version | None", host: str, port: int, browser: bool, base_path: str = ""
) -> None:
    if start:
        import_module("explorer.controls.session").start_with(start)
    # With no address to print, Streamlit would ask the internet for this machine's own.
    shown = "localhost" if host in ("0.0.0.0", "::") else host
    url = f"http://[{shown}]:{port}" if ":" in shown else f"http://{shown}:{port}"

    @asynccontextmanager
    async def once_listening(app: st.App) -> AsyncIterator[None]:
        async with warming_up(app):
            if browser:
                address = f"{url}/{base_path}"
                threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()
            yield

    script = Path(__file__).with_name("app.py")
    app = st.App(script, lifespan=once_listening, middleware=middleware())
    place = {"server.address": host, "server.port": port, "browser.serverAddress": shown}
    app.run(config=_known(settings()) | place | {"server.baseUrlPath": base_path})


def middleware() -> list[Middleware]:
    return [Middleware(_once_loaded), Middleware(SCRIPTS.middleware), Middleware(KeptInMemory)]


@asynccontextmanager
async def warming_up(_: st.App) -> AsyncIterator[None]:
    threading.Thread(target=_warm_up).start()
    yield


def settings() -> dict[str, object]:
    """Ours, under Streamlit's dotted names."""
    return dict(_flattened(tomllib.loads(_SETTINGS.read_text("utf-8"))))


def _flattened(table: Mapping[str, object], prefix: str = "") -> Iterator[tuple[str, object]]:
    for name, value in table.items():
        if isinstance(value, dict):
            yield from _flattened(value, f"{prefix}{name}.")
        else:
            yield prefix + name, value


def _known(wanted: Mapping[str, object]) -> dict[str, object]:
    """Some settings are undocumented, and Streamlit will not start with one that it has dropped."""
    options = getattr(config, "_config_options_template", wanted)
    return {name: value for name, value in wanted.items() if name in options}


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

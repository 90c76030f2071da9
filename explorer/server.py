"""Starts Streamlit on the app, with no telemetry and no prompts."""

from pathlib import Path

from streamlit.web import cli

from engine import limits
from explorer import session

_SETTINGS = {
    "browser.gatherUsageStats": False,
    "client.showErrorDetails": "type",
    "client.showErrorLinks": "false",
    "client.toolbarMode": "viewer",
    "client.disableDataExport": True,  # a grid's own CSV export does not guard against formulas
    "global.developmentMode": False,
    "global.disableWidgetStateDuplicationWarning": True,
    "runner.magicEnabled": False,
    "server.fileWatcherType": "none",
    "server.showEmailPrompt": False,
    "server.maxUploadSize": limits.MAX_FILE_BYTES // 2**20 + 1,
    "theme.baseFontSize": 15,
    "theme.light.primaryColor": "#0072B2",
    "theme.dark.primaryColor": "#2E90D1",
}


def serve(
    start: Path, action: str | None, dynamic: bool, host: str, port: int, browser: bool
) -> None:
    session.start_with(start, action, dynamic)
    settings = _SETTINGS | {
        "server.address": host,
        "server.port": port,
        "server.headless": not browser,
        # With no address to print, Streamlit would ask the internet for this machine's own.
        "browser.serverAddress": "localhost" if host in ("0.0.0.0", "::") else host,
    }
    flags = [f"--{name}={value}" for name, value in settings.items()]
    cli.main(["run", str(Path(__file__).with_name("app.py")), *flags], prog_name="tsar")

"""tsar explore"""

import re
import socket
from dataclasses import replace
from typing import TYPE_CHECKING, Annotated

import typer

import sample_networks
from engine.errors import Problem, TsarError
from engine.formats.native.policy import under_policy
from engine.formats.text import read_bytes
from explorer.cli import common
from explorer.cli.common import Action, Dynamic, Policy

if TYPE_CHECKING:
    from explorer.workspace.document import Version

_USUAL_PORTS = range(8501, 8521)


def explore(
    net: Annotated[
        str | None, typer.Argument(metavar="[NET]", help="The network to open on.")
    ] = None,
    port: Annotated[
        int | None, typer.Option(min=1, max=65535, help="By default the first free from 8501.")
    ] = None,
    host: Annotated[str, typer.Option(help="The address to listen on.")] = "127.0.0.1",
    browser: Annotated[bool, typer.Option(help="Open a browser.")] = True,
    action: Action = None,
    dynamic: Dynamic = False,
    policy: Policy = None,
    base_url_path: Annotated[
        str,
        typer.Option(
            envvar="STREAMLIT_SERVER_BASE_URL_PATH",
            help="The path to serve it under, behind a proxy.",
        ),
    ] = "",
) -> None:
    """Open the app."""
    start, base_path = None, _plain_path(base_url_path)
    if net is not None or action or dynamic or policy:  # a bad file stops here
        start = _first_version("paper" if net is None else net, action, dynamic, policy)
    port = _free_port(host, [port] if port else list(_USUAL_PORTS))
    from explorer.server import serve  # Streamlit is slow to import

    serve(start, host, port, browser, base_path)


def _plain_path(path: str) -> str:
    parts = [part for part in path.split("/") if part]
    if not all(re.fullmatch(r"[\w~@-][\w.~@-]*", part, re.ASCII) for part in parts):
        cause = f"The base URL path {path[:60]} is not a plain path."
        raise TsarError(Problem(cause, "Give only the part after the host, such as class/tsar."))
    return "/".join(parts)


def _first_version(net: str, action: str | None, dynamic: bool, policy: str | None) -> "Version":
    # Imported late, so that with no file the server listens before pandas is loaded.
    from explorer.workspace.document import Version
    from explorer.workspace.sources import read_source, sample_source

    path = common.locate(net)
    is_sample = path.stem in sample_networks.NAMES and path == sample_networks.path(path.stem)
    if is_sample and action is None and not dynamic:
        source = sample_source(path.stem)
    else:
        data = read_bytes(path)
        all_actions = policy is not None and action is None
        try:
            source = read_source(path.name, data, action, dynamic, all_actions=all_actions)
        except TsarError as error:
            raise TsarError(*(replace(p, file=str(path)) for p in error.problems)) from None
    if policy is None:
        return Version(source)
    reading = under_policy(source.opened, policy, common.sample_policies(net))
    return Version(source, edited=lambda: reading, moves=None)


def _free_port(host: str, ports: list[int]) -> int:
    family, reason = socket.AF_INET6 if ":" in host else socket.AF_INET, ""
    for port in ports:
        try:
            socket.create_server((host, port), family=family).close()
            return port
        except OSError as error:
            reason = (error.strerror or str(error)).partition(" (")[0]
    cause = f"The app cannot listen on {host}, port {ports[-1]}: {reason}."
    raise TsarError(Problem(cause, "Choose another with --port or --host."))

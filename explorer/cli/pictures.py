"""Commands that show a network: explore and draw."""

import socket
from pathlib import Path
from typing import Annotated

import typer

import engine
from engine.errors import Problem, TsarError
from engine.formats.text import write_atomically
from explorer.cli import common
from explorer.cli.common import Action, Dynamic, Json, Net

_USUAL_PORTS = range(8501, 8521)


def explore(
    net: Annotated[str, typer.Argument(metavar="[NET]", help="The network to open on.")] = "paper",
    port: Annotated[
        int | None, typer.Option(min=1, max=65535, help="By default the first free from 8501.")
    ] = None,
    host: Annotated[str, typer.Option(help="The address to listen on.")] = "127.0.0.1",
    browser: Annotated[bool, typer.Option(help="Open a browser.")] = True,
    action: Action = None,
    dynamic: Dynamic = False,
) -> None:
    """Open the app."""
    common.read(net, action, dynamic)  # a bad file is reported here, before any server starts
    port = _free_port(host, [port] if port else list(_USUAL_PORTS))
    from explorer.server import serve  # Streamlit is slow to import

    serve(common.locate(net), action, dynamic, host, port, browser)


def draw(
    net: Net,
    output: Annotated[
        Path, typer.Option("--output", "-o", help="A .svg, .png, .pdf or .dot file.")
    ],
    variable: Annotated[str | None, typer.Argument(help="Draw this variable's tree.")] = None,
    sample_graph: Annotated[
        bool, typer.Option("--sample-graph", help="Draw the variable's sample graph instead.")
    ] = False,
    action: Action = None,
    dynamic: Dynamic = False,
    json: Json = False,
) -> None:
    """Draw the network, or one variable's tree."""
    from explorer.drawing import layout  # Graphviz is slow to import
    from explorer.notebook import draw as picture_of

    kind = output.suffix.lower().removeprefix(".")
    if kind not in layout.FORMATS:
        cause = "The extension names no kind of picture."
        raise TsarError(Problem(cause, "Use .svg, .png, .pdf or .dot.", file=str(output)))
    if sample_graph and variable is None:
        raise TsarError(Problem("A sample graph belongs to one variable.", "Name it."))
    network = common.open_network(net, action, dynamic)
    shown = engine.sample_graph(network, variable) if sample_graph and variable else variable
    picture = picture_of(network, shown)
    common.print_notes(picture.notes)
    write_atomically(output, picture.render(kind))
    if json:
        common.print_json({"output": str(output)})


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

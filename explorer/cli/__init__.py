"""The `tsar` command."""

import io
import sys
from collections.abc import Sequence

import typer

from engine.errors import TsarError
from explorer.cli import networks, pictures, reversal, simulation, study

__all__ = ["main"]

_app = typer.Typer(
    help="Tree-structured arc reversal in Bayesian networks. With no command, opens the app.",
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
for _command in (
    pictures.explore,
    networks.info,
    reversal.reverse,
    reversal.integrate,
    simulation.schedule,
    simulation.simulate,
    simulation.exact,
    simulation.generate,
    networks.convert,
    networks.check,
    networks.diff,
    pictures.draw,
    study.study,
):
    _app.command()(_command)


def main(arguments: Sequence[str] | None = None) -> None:
    """Runs one command and exits. Bad input exits with 2 and one message on standard error."""
    words = list(sys.argv[1:] if arguments is None else arguments)
    if not words or (words[0].startswith("--") and words[0] != "--help"):
        words.insert(0, "explore")
    if isinstance(sys.stdout, io.TextIOWrapper):  # a legacy console cannot show every name
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        _app(words, prog_name="tsar")
    except TsarError as error:
        print(f"error: {error}", file=sys.stderr)
        sys.exit(2)

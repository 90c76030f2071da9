"""The commands as one Typer application, whose failures are each one message."""

import errno
import io
import sys
from collections.abc import Mapping
from importlib import import_module
from typing import Annotated

import typer

from engine.errors import TsarError
from explorer import __version__
from explorer.wording.options import for_command

_NO_MEMORY = (
    "The computer ran out of memory. Close other programs, or ask for fewer trials, slices or "
    "workers."
)
# How the lack of it shows when a library is loaded or a thread is started.
_SIGNS_OF_NO_MEMORY = ("failed to map segment", "cannot allocate memory", "can't start new thread")


def run(words: list[str], commands: Mapping[str, str]) -> None:
    """`commands` gives the module of each one that is to be loaded."""
    if isinstance(sys.stdout, io.TextIOWrapper):  # a legacy console cannot show every name
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        _application(commands)(words, prog_name="tsar")
        return
    except TsarError as error:
        message = for_command(error)
    except Exception as error:
        if not _is_lack_of_memory(error):
            raise
        message = _NO_MEMORY
    print(f"error: {message}", file=sys.stderr)
    sys.exit(2)


def _is_lack_of_memory(error: BaseException | None) -> bool:
    return error is not None and (
        isinstance(error, MemoryError)
        or (isinstance(error, OSError) and error.errno == errno.ENOMEM)
        or any(sign in str(error).lower() for sign in _SIGNS_OF_NO_MEMORY)
        or _is_lack_of_memory(error.__cause__ or error.__context__)
    )


def _application(commands: Mapping[str, str]) -> typer.Typer:
    app = typer.Typer(add_completion=False, pretty_exceptions_enable=False, rich_markup_mode=None)
    app.callback()(_tsar)
    for name, module in commands.items():
        app.command()(getattr(import_module(f"explorer.cli.{module}"), name))
    return app


def _print_version(asked: bool) -> None:
    if asked:
        print(f"tsar {__version__}")
        raise typer.Exit


def _tsar(
    version: Annotated[
        bool,
        typer.Option(
            "--version", callback=_print_version, is_eager=True, help="Print the version."
        ),
    ] = False,
) -> None:
    """Tree-structured arc reversal in Bayesian networks. With no command, opens the app."""

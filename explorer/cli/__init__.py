"""The `tsar` command. Each module here adds its commands to `common.app`."""

import importlib
import pkgutil
import sys
from collections.abc import Sequence

from engine.errors import TsarError
from explorer.cli.common import app

__all__ = ["main"]

for _module in pkgutil.iter_modules(__path__):
    importlib.import_module(f"{__name__}.{_module.name}")


def main(arguments: Sequence[str] | None = None) -> None:
    """Runs one command and exits. Bad input exits with 2 and one message on standard error."""
    words = list(sys.argv[1:] if arguments is None else arguments)
    try:
        app(words or ["explore"], prog_name="tsar")
    except TsarError as error:
        print(f"error: {error}", file=sys.stderr)
        sys.exit(2)

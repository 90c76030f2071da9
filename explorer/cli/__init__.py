"""The `tsar` command. `application` joins the modules listed below, which share `common`."""

import sys
from collections.abc import Sequence

from explorer.cli.interrupts import end_on_interrupt

__all__ = ["main"]

# Each command, and the module of this package that holds it.
_COMMANDS = {
    "explore": "explore",
    "info": "info",
    "reverse": "reversal",
    "integrate": "reversal",
    "schedule": "schedule",
    "simulate": "simulate",
    "compare": "compare",
    "exact": "exact",
    "evaluate": "evaluate",
    "solve": "solve",
    "generate": "generate",
    "convert": "convert",
    "check": "check",
    "sensitivity": "sensitivity",
    "diff": "diff",
    "prune": "prune",
    "fit": "fit",
    "draw": "draw",
    "lesson": "lesson",
    "homework": "homework",
    "mark": "mark",
    "study": "study",
}


def main(arguments: Sequence[str] | None = None) -> None:
    """Runs one command and exits. Bad input exits with 2 and one message on standard error."""
    if arguments is None:  # a program that passes its own also keeps Ctrl-C to itself
        end_on_interrupt()
    from explorer.cli.application import run  # only now, so that Ctrl-C can stop the imports

    words = list(sys.argv[1:] if arguments is None else arguments)
    if not words or (words[0].startswith("--") and words[0] not in ("--help", "--version")):
        words.insert(0, "explore")
    # Importing is most of a short command's time, so only the one that is run is loaded.
    needed = {words[0]: _COMMANDS[words[0]]} if words[0] in _COMMANDS else _COMMANDS
    run(words, {} if words[0] == "--version" else needed)

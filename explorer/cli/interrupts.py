"""Ctrl-C ends the command and its workers at once, with one line and the exit code 130.

Python handles a signal only between two of its own steps, so not inside compiled code or a long
NumPy call, and libraries put handlers of their own in its place. Here a thread waits for the signal
instead, and ends the process without unwinding it.
"""

import os
import signal
import sys
import threading
from contextlib import suppress

EXIT_CODE = 130
_CLEAR_PROGRESS_BAR = b"\r\x1b[2K\x1b[?25h"


def end_on_interrupt() -> None:
    if signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
        return  # it is ignored, as in a background job, or a program of someone else's handles it
    if threading.current_thread() is not threading.main_thread():
        return
    signal.signal(signal.SIGINT, _end)
    if hasattr(signal, "sigwait"):  # not on Windows
        keep_interrupts_away()
        threading.Thread(target=_watch, name="Ctrl-C", daemon=True).start()


def keep_interrupts_away() -> None:
    """From this thread, and so from the threads and processes that it goes on to start."""
    if hasattr(signal, "sigwait") and signal.getsignal(signal.SIGINT) is _end:
        signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})


def _watch() -> None:
    signal.sigwait({signal.SIGINT})
    _end()


def _end(*_: object) -> None:
    """It imports nothing, since the main thread may be in the middle of an import."""
    carry_on = suppress(OSError, AttributeError)  # a module may be only half imported
    try:
        terminal = os.dup(2)
        os.dup2(os.open(os.devnull, os.O_WRONLY), 2)  # what fails from here on is no news
        with carry_on:
            processes = sys.modules.get("multiprocessing.process")
            for worker in processes.active_children() if processes else ():
                worker.kill()
        os.write(terminal, _CLEAR_PROGRESS_BAR * os.isatty(terminal) + b"Stopped by Ctrl-C.\n")
    finally:
        for scratch in list(getattr(sys.modules.get("engine.formats.text"), "UNFINISHED", ())):
            with carry_on:
                scratch.unlink()
        os._exit(EXIT_CODE)

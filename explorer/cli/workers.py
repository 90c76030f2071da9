"""Where a run's trials go: to local processes, or to a Dask cluster."""

import logging
import os
import signal
import threading
from collections.abc import Iterator
from concurrent.futures import BrokenExecutor, CancelledError, Executor, ProcessPoolExecutor
from contextlib import contextmanager, suppress
from multiprocessing import active_children, get_context, parent_process
from typing import Any

from engine.errors import Problem, TsarError
from explorer.cli import common
from explorer.cli.interrupts import keep_interrupts_away

_SECONDS_FOR_WORKERS = 10
# After Ctrl-C that process removes the pool's semaphores, as it is there to do.
_QUIET_TRACKER = "ignore::UserWarning:multiprocessing.resource_tracker"


@contextmanager
def executor_for(workers: int, scheduler: str | None) -> Iterator[Executor | None]:
    if scheduler:
        with _cluster(scheduler) as executor:
            yield executor
    elif workers > 1:
        with _processes(workers) as executor:
            yield executor
    else:
        yield None


@contextmanager
def _processes(count: int) -> Iterator[Executor]:
    filters = os.environ.get("PYTHONWARNINGS", "").split(",")
    os.environ["PYTHONWARNINGS"] = ",".join(filter(None, dict.fromkeys([*filters, _QUIET_TRACKER])))
    others = set(active_children())
    # Forking would copy the progress bar's thread mid-stride.
    with ProcessPoolExecutor(count, get_context("spawn"), _follow_parent) as pool:
        keep_interrupts_away()  # again, since starting the tracker let them back in
        try:
            yield pool
        except BaseException as error:
            for worker in set(active_children()) - others:  # or the pool would wait for them
                worker.kill()
            if not isinstance(error, BrokenExecutor):
                raise
            cause = "A worker process was killed, perhaps for lack of memory."
            raise TsarError(Problem(cause, "Try again with fewer --workers.")) from None


def _follow_parent() -> None:
    """A worker leaves Ctrl-C to the command, and ends when the command does, however it ends."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def wait() -> None:
        if parent := parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=wait, daemon=True).start()


@contextmanager
def _cluster(address: str) -> Iterator[Executor]:
    client, done = _dask_client(address), threading.Event()
    from distributed import KilledWorker

    logging.getLogger("distributed").setLevel(logging.CRITICAL)  # its failures are worded below
    try:
        with client:
            _wait_for_a_worker(client, address)
            threading.Thread(target=_close_if_deserted, args=(client, done), daemon=True).start()
            try:
                yield client.get_executor(pure=False)
            finally:
                done.set()
    except (KilledWorker, CancelledError):
        cause = f"The Dask cluster at {address} lost its workers or its scheduler during the run."
        remedy = "Check that it is running and has enough memory, or leave out --scheduler."
        raise TsarError(Problem(cause, remedy)) from None


def _close_if_deserted(client: Any, done: threading.Event) -> None:
    """Dask would wait for ever for another worker. Closing the client cancels the run."""
    alone = 0
    with suppress(Exception):  # the scheduler is gone, which cancels the run too
        while alone < _SECONDS_FOR_WORKERS:
            if done.wait(1):
                return
            alone = 0 if client.nthreads() else alone + 1
        client.close()


def _dask_client(address: str) -> Any:
    try:
        from distributed import Client

        return Client(address, timeout=5)
    except ImportError:
        remedy = "Install TSAR Explorer with its `dask` extra."
        raise TsarError(Problem("Dask is not installed.", remedy)) from None
    except (OSError, ValueError) as error:
        cause = f"The Dask scheduler {address} cannot be used: {error}."
        raise TsarError(Problem(cause, "Check the address.")) from None


def _wait_for_a_worker(client: Any, address: str) -> None:
    """A cluster that scales on demand may need a moment. One with no workers would never answer."""
    if client.nthreads():
        return
    common.print_notes([f"The Dask cluster at {address} has no workers. Waiting for one."])
    try:
        client.wait_for_workers(1, timeout=_SECONDS_FOR_WORKERS)
    except TimeoutError:
        cause = f"No worker joined the Dask cluster at {address} in {_SECONDS_FOR_WORKERS} s."
        remedy = f"Start one with `dask worker {address}`, or leave out --scheduler."
        raise TsarError(Problem(cause, remedy)) from None

"""Ctrl-C, a killed worker, a damaged cache and a lack of memory each end without a traceback."""

import asyncio
import os
import signal
import subprocess
import sys
import threading

import pytest

from benchmarks.stopping import (
    LONG_RUN,
    free_port,
    has_worked,
    interrupted,
    started,
    wait_until,
    workers_of,
)
from explorer.cli import main

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="It uses process groups.")
STOPPED = "Stopped by Ctrl-C.\n"


def python(code, *words, **environment):
    prelude = "import signal; signal.signal(signal.SIGINT, signal.default_int_handler)\n"
    command = [sys.executable, "-c", prelude + code, *map(str, words)]
    return subprocess.run(command, capture_output=True, text=True, env=os.environ | environment)


@pytest.mark.parametrize("seconds", [0.2, 1.5], ids=["starting up", "sampling"])
def test_ctrl_c_ends_a_run(seconds):
    with started(*LONG_RUN) as command:
        wait_until(lambda: has_worked(command.pid, seconds))
        assert (interrupted(command), command.returncode) == (STOPPED, 130)


def test_ctrl_c_ends_workers_that_are_still_starting():
    with started(*LONG_RUN, "--workers", "2") as command:
        wait_until(lambda: any(has_worked(worker, 0.05) for worker in workers_of(command)))
        assert (interrupted(command), command.returncode) == (STOPPED, 130)


def test_ctrl_c_ends_the_app():
    with started("explore", "--no-browser", "--port", str(free_port())) as command:
        assert any("127.0.0.1" in line for line in command.stdout)
        assert interrupted(command).endswith(STOPPED) and command.returncode == 130


def test_ctrl_c_in_the_middle_of_writing_leaves_the_old_file_and_no_other(tmp_path):
    (tmp_path / "out.yaml").write_text("old")
    code = """import os, time, explorer.cli
os.fsync = lambda _: (os.kill(os.getpid(), signal.SIGINT), time.sleep(60))
explorer.cli.main()"""
    done = python(code, "convert", "paper", tmp_path / "out.yaml")
    assert (done.stderr, done.returncode) == (STOPPED, 130)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_a_killed_worker_is_named():
    with started(*LONG_RUN, "--workers", "2") as command:
        wait_until(lambda: any(has_worked(worker, 0.5) for worker in workers_of(command)))
        os.kill(workers_of(command)[0], signal.SIGKILL)
        [line] = command.communicate(timeout=60)[1].splitlines()
        assert line.startswith("error: A worker process was killed") and command.returncode == 2


def test_a_dask_cluster_stops_work_at_ctrl_c_and_its_loss_is_named(monkeypatch, capsys):
    from distributed import Client, LocalCluster

    monkeypatch.setattr("explorer.cli.workers._SECONDS_FOR_WORKERS", 1)
    settings = {"threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": None}
    with LocalCluster(n_workers=1, **settings) as cluster, Client(cluster) as client:
        [nanny], words = cluster.workers.values(), ("--scheduler", cluster.scheduler_address)

        def is_busy():
            return any(client.run(lambda dask_worker: bool(dask_worker.active_threads)).values())

        with started(*LONG_RUN, *words) as command:
            wait_until(is_busy)
            assert (interrupted(command), command.returncode) == (STOPPED, 130)
        wait_until(lambda: not is_busy())
        assert not any(client.has_what().values())

        def kill_for_good():
            wait_until(is_busy)
            nanny.instantiate = lambda: asyncio.sleep(0)  # or it would start another worker
            os.kill(nanny.pid, signal.SIGKILL)

        threading.Thread(target=kill_for_good, daemon=True).start()
        with pytest.raises(SystemExit, match="2"):
            main([*LONG_RUN, *words])
        assert "lost its workers or its scheduler" in capsys.readouterr().err


@pytest.mark.parametrize(
    "failure", [MemoryError(), ImportError("libx.so: failed to map segment from shared object")]
)
def test_a_lack_of_memory_is_named(failure, monkeypatch, capsys):
    def fail(*_):
        raise failure

    monkeypatch.setattr("engine.simulation.parallel.run_batch", fail)
    with pytest.raises(SystemExit, match="2"):
        main(["simulate", "paper"])
    assert capsys.readouterr().err.startswith("error: The computer ran out of memory.")


def test_a_damaged_numba_cache_heals(tmp_path, monkeypatch):
    import numba

    from engine.simulation.samplers.jit import compile_cached

    (tmp_path / "doubling.py").write_text("def double(x):\n    return 2 * x\n")
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path))
    from doubling import double

    def was_cached():
        made = compile_cached(double, (numba.int64,))
        assert made(21) == 42
        return bool(made.stats.cache_hits)

    assert [was_cached(), was_cached()] == [False, True]
    for kind, keeps_seal in (("nbi", False), ("nbc", False), ("nbc", True)):
        [path] = tmp_path.rglob(f"*.{kind}")
        data = path.read_bytes()
        path.write_bytes(data[:400] + bytes(400) + data[800:] if keeps_seal else data[:40])
        if not keeps_seal:
            path.with_name(f"{path.name}.crc").unlink()
        assert [was_cached(), was_cached()] == [False, True]

"""The work behind the other suites' ratios, timed beside the latest release.

Each side is a process that runs this file in its own checkout, and times the task that it is sent.
"""

import gc
import subprocess
import sys
import time
import warnings
from collections.abc import Callable, Iterator
from contextlib import ExitStack, suppress
from functools import partial
from pathlib import Path
from statistics import median
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from benchmarks.measuring import Figure

_COMMIT = "f933d56"
_ROUNDS = 5
_READ = (
    *("alarm.bif", "andes.bif", "water.bif", "alarm.net", "sysadmin_inst_mdp__1.spudd"),
    *("../wild/two_ships.xdsl", "../wild/catarnet.pgmx", "../wild/chest_clinic.dne"),
)


def _tasks(corpus: Path) -> dict[str, Callable[[], object]]:
    """Through the public calls alone, which both sides have."""
    import numpy as np
    import pandas as pd

    import engine
    import sample_networks

    def reverse_all(network: engine.Network) -> None:
        for parent, child in network.arcs():
            with suppress(engine.TsarError):
                engine.reverse(network, parent, child)

    tasks: dict[str, Callable[[], object]] = {
        f"reading {Path(name).name}": partial(engine.load, corpus / name) for name in _READ
    }
    for name in ("alarm", "andes", "hepar2"):
        network = engine.load(corpus / f"{name}.bif")
        tasks[f"reversing every arc of {name}"] = partial(reverse_all, network)
        tasks[f"all posteriors of {name}"] = partial(engine.exact, network)
    for name in ("paper", "plant"):
        network, seen = (
            engine.load(sample_networks.path(name)),
            sample_networks.observations_path(name),
        )
        run = partial(engine.simulate, network, seen, slices=100)
        tasks[f"{name}, 1,000 trials"] = partial(run, trials=1000)
        tasks[f"{name}, 20,000 trials"] = partial(run, trials=20_000)
        tasks[f"{name}, 20,000 trials with resampling"] = partial(run, trials=20_000, resample=True)
        tasks[f"{name}, 20,000 lazy trials"] = partial(run, trials=20_000, skip="lazy")
    sysadmin = engine.load(corpus / "sysadmin_inst_mdp__1.spudd", policy="noop")
    tasks["evaluating sysadmin"] = partial(engine.evaluate, sysadmin, trials=100_000)
    orchard, turbine, greenhouse = (
        engine.load(sample_networks.path(name)) for name in ("orchard", "turbine", "greenhouse")
    )
    alarm = engine.load(corpus / "alarm.bif")
    cases = pd.read_csv(str(sample_networks.cases_path("greenhouse")), dtype=str)
    with_gaps = cases.mask(np.random.default_rng(0).random(cases.shape) < 0.1)
    return tasks | {
        "solving orchard 20 times": lambda: [engine.solve(orchard) for _ in range(20)],
        "solving turbine over 2 slices": partial(engine.solve, turbine, slices=2),
        "solving a query on alarm": partial(engine.solve, alarm, {"BP": "LOW"}, query="LVFAILURE"),
        "pruning alarm": partial(engine.prune, alarm, 0.05),
        "growing greenhouse's trees": partial(engine.fit, greenhouse, cases, grow=True),
        "fitting greenhouse by EM": partial(engine.fit, greenhouse, with_gaps),
        "a new network from greenhouse's cases": partial(engine.fit, None, cases),
    }


def _serve(corpus: Path) -> None:
    warnings.simplefilter("ignore")
    tasks = _tasks(corpus)
    print("|".join(tasks), flush=True)
    for line in sys.stdin:
        gc.collect()
        began = time.process_time()
        tasks[line.strip()]()
        print(time.process_time() - began, flush=True)


def measure() -> Iterator["Figure"]:
    from benchmarks.measuring import Figure, corpus, in_turns
    from benchmarks.released import ROOT, released

    def ask(side: "subprocess.Popen[str]", task: str | None) -> str:
        assert side.stdin and side.stdout
        if task:
            print(task, file=side.stdin, flush=True)
        return str(side.stdout.readline().strip())

    def seconds(side: "subprocess.Popen[str]", task: str) -> float:
        return float(ask(side, task))

    # With -c, the checkout in which it runs comes first on the path.
    run = f"import runpy; runpy.run_path({__file__!r}, run_name='__main__')"
    command = [sys.executable, "-c", run, str(corpus().resolve())]
    with ExitStack() as stack:
        sides = [
            stack.enter_context(
                subprocess.Popen(
                    command, cwd=cwd, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
                )
            )
            for cwd in (ROOT, stack.enter_context(released(_COMMIT)))
        ]
        tasks, _ = (ask(side, None) for side in sides)
        for task in tasks.split("|"):
            rounds = in_turns(_ROUNDS, *(partial(seconds, side, task) for side in sides))
            # Not the least times: a shared machine has quick moments, which one side may miss.
            ratio = median(now / then for now, then in rounds)
            yield Figure(f"{task}: our time over {_COMMIT}'s", ratio, most=1.2)


if __name__ == "__main__":
    _serve(Path(sys.argv[1]))

"""Long sequences with hidden variables: checking them, and one round of EM. In processor time."""

import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import engine
from benchmarks.measuring import Figure, best
from benchmarks.released import ROOT, released
from engine.cases.cases import Cases
from engine.cases.sources import read_cases
from engine.learning.missing_cells.expected_counts import Expectation

_COMMIT = "f4c9d04"
_CASES = ROOT / "tests" / "cases"
# Through calls that both sides have. The first check, of a few rows, pays for the imports.
_CHECK = """
import contextlib, io, sys, time
from explorer.cli import main
for path in sys.argv[2:]:
    began = time.process_time()
    with contextlib.redirect_stdout(io.StringIO()):
        main(["check", sys.argv[1], "--cases", path])
print(time.process_time() - began)
"""


def _seconds(work: Callable[..., object], *arguments: object, **options: object) -> float:
    began = time.process_time()
    work(*arguments, **options)
    return time.process_time() - began


def _checking() -> Iterator[Figure]:
    def seconds(checkout: Path, *files: Path) -> float:
        command = [sys.executable, "-c", _CHECK, str(_CASES / "rare_fault.yaml"), *map(str, files)]
        return float(subprocess.check_output(command, cwd=checkout))

    with TemporaryDirectory() as folder, released(_COMMIT) as old:
        few, quarter, long = files = [Path(folder, f"{n}.csv") for n in (50, 275, 1100)]
        for path in files:
            path.write_text("Alarm\n" + "on\n" * int(path.stem) + "off\n" * 2 * int(path.stem))
        then, now, short = best(
            2,
            partial(seconds, old, few, long),
            partial(seconds, ROOT, few, long),
            partial(seconds, ROOT, few, quarter),
        )
    yield Figure(f"checking 3,300 slices: our time over {_COMMIT}'s", now / then, most=3)
    yield Figure("checking 3,300 slices over 825: time", now / short, most=5)


def _em() -> Iterator[Figure]:
    station = engine.load(_CASES / "station.yaml")
    rows = engine.load_observations(_CASES / "station.csv", station)

    def one_round(cases: Cases) -> None:
        Expectation(station, cases).at_leaves(station)  # with all that EM prepares only once

    short, long = (read_cases(own, station) for own in (rows, engine.generate(station, 80)[0]))
    smoothing, ours, fourfold = best(
        2,
        partial(_seconds, engine.exact, station, rows, smooth=True),
        partial(_seconds, one_round, short),
        partial(_seconds, one_round, long),
    )
    yield Figure("a round of EM on the station: time over smoothing", ours / smoothing, most=5)
    yield Figure("a round of EM on 80 slices over 20: time", fourfold / ours, most=5)


def measure() -> Iterator[Figure]:
    yield from _checking()
    yield from _em()

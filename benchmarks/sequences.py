"""Sequences and tables: checking, a round of EM, a stream and predictions. In processor time."""

import pickle
import subprocess
import sys
import time
import tracemalloc
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pyagrum

import engine
import sample_networks
from benchmarks.measuring import Figure, best, corpus
from benchmarks.released import ROOT, released
from engine.cases.cases import Cases
from engine.cases.sources import read_cases
from engine.learning.missing_cells.expected_counts import Expectation
from engine.simulation.generate import generate_cases

_COMMIT = "f4c9d04"
_WARM_UP, _TIMED = 20, 200  # updates
_CASES = ROOT / "tests" / "cases"
# Through calls that both sides have. The first check, of a few rows, pays for the imports.
_CHECK = """
import contextlib, io, sys, time
from explorer.cli import main
for path in sys.argv[2:]:
    began = time.process_time()
    with contextlib.redirect_stdout(io.StringIO()), contextlib.suppress(SystemExit):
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
            path.write_text(
                "case,Alarm\n" + "1,on\n" * int(path.stem) + "1,off\n" * 2 * int(path.stem)
            )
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

    # A short run fits in the memory that a long one left, so growth is timed on two long ones.
    drawn = (engine.generate(station, slices)[0] for slices in (80, 160))
    smoothing, ours, long, longer = best(
        2,
        partial(_seconds, engine.exact, station, rows, smooth=True),
        *(partial(_seconds, one_round, read_cases(own, station)) for own in (rows, *drawn)),
    )
    yield Figure("a round of EM on the station: time over smoothing", ours / smoothing, most=5)
    yield Figure("a round of EM on 160 slices over 80: time", longer / long, most=2.5)


def _feed(tracker: engine.OnlineFilter, rows: list[dict[str, str]]) -> None:
    for row in rows:
        tracker.update(row)


def _updates(saved: bytes, rows: list[dict[str, str]]) -> float:
    """From a copy of a filter, once it has built the slices that it keeps."""
    tracker = pickle.loads(saved)
    _feed(tracker, rows[:_WARM_UP])
    return _seconds(_feed, tracker, rows[_WARM_UP:])


def _peak(saved: bytes, rows: list[dict[str, str]]) -> int:
    tracemalloc.start()
    _feed(pickle.loads(saved), rows)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def _stream(trials: int | None) -> Iterator[Figure]:
    paper = engine.load(sample_networks.path("paper"))
    table = engine.generate(paper, 10_000)[0]
    rows = [{str(name): cell for name, cell in row.items()} for row in table.to_dict("records")]
    tracker, timed = engine.OnlineFilter(paper, trials=trials), rows[: _WARM_UP + _TIMED]
    _feed(tracker, rows[:100])
    early = pickle.dumps(tracker)
    _feed(tracker, rows[100:])
    late = pickle.dumps(tracker)
    batch: Callable[..., object] = engine.exact
    if trials:
        batch = partial(engine.simulate, trials=trials, resample=True)
    at_100, at_10000, whole = best(
        3,
        partial(_updates, early, timed),
        partial(_updates, late, timed),
        partial(_seconds, batch, paper, table[:_TIMED]),
    )
    title = f"an update of the paper's example, {f'{trials:,} trials' if trials else 'exact'}"
    yield Figure(f"{title}: time at slice 10,000 over 100", at_10000 / at_100, most=1.2)
    growth = _peak(late, timed[:50]) / _peak(early, timed[:50])
    yield Figure(f"{title}: memory at slice 10,000 over 100", growth, most=1.2)
    yield Figure(f"{title}: time over a slice of the batch run", at_10000 / whole, most=3)


def _predicting() -> Iterator[Figure]:
    alarm = engine.load(corpus() / "alarm.bif")
    causes = ["HYPOVOLEMIA", "LVFAILURE", "INTUBATION"]
    read = {parent for name in alarm.variables for parent in alarm.parents(name)}
    drawn = generate_cases(alarm, 1000)[1][[name for name in alarm.variables if name not in read]]
    model = engine.to_pyagrum(alarm)

    def theirs(rows: list[dict[str, str]]) -> None:
        inference = pyagrum.LazyPropagation(model)
        inference.setTargets(set(causes))
        for row in rows:
            inference.setEvidence(row)
            inference.makeInference()
            for name in causes:
                inference.posterior(name)

    for title, missing in (("", 0.0), (", a third of the cells missing", 1 / 3)):
        table = drawn.mask(np.random.default_rng(0).random(drawn.shape) < missing)
        rows = [row.dropna().to_dict() for _, row in table.iterrows()]
        ours, loop = best(
            2,
            partial(_seconds, engine.predict, alarm, table, causes),
            partial(_seconds, theirs, rows),
        )
        yield Figure(
            f"predicting 1,000 cases of alarm{title}: over pyAgrum's loop", ours / loop, most=1
        )


def measure() -> Iterator[Figure]:
    yield from _checking()
    yield from _em()
    yield from _stream(None)
    yield from _stream(1000)
    yield from _predicting()

"""How soon, and within how much memory, work past a limit is refused."""

import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import engine
from benchmarks.measuring import Figure, corpus, in_new_process, peak_megabytes
from benchmarks.oversized import OVERSIZED
from engine.errors import LimitError
from engine.formats import read_network


def _refusal(path: Path, integrate: bool) -> tuple[float, float]:
    began = time.perf_counter()
    try:
        network = read_network(path).network
        if integrate:
            engine.integrate(network)
    except LimitError:
        return time.perf_counter() - began, peak_megabytes()
    raise AssertionError(f"{path} was not refused")


def measure() -> Iterator[Figure]:
    results = {}
    with tempfile.TemporaryDirectory() as folder:
        for name, make in OVERSIZED.items():
            data, path = make(), Path(folder, "file")
            path.write_bytes(data.encode() if isinstance(data, str) else data)
            results[name] = in_new_process(_refusal, path, False)
    life = in_new_process(_refusal, corpus() / "game_of_life_inst_pomdp__1.sperseus", True)
    for column, (what, unit, most) in enumerate([("slowest", "s", 5), ("largest", "MB", 1000)]):
        worst = max(results, key=lambda name: results[name][column])
        title = f"the {what} refusal of {len(results)} oversized files ({worst})"
        yield Figure(title, results[worst][column], unit, most)
        yield Figure("refusing to integrate all of game_of_life", life[column], unit, most)

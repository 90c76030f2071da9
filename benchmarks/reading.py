"""Reading BIF, trees included, against pgmpy; and how reading grows with the file."""

import re
import tracemalloc
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from pgmpy.readwrite import BIFReader

from benchmarks.measuring import Figure, best, corpus, seconds
from engine.formats import parse_network, read_network


def _pgmpy(path: Path) -> object:
    return BIFReader(str(path)).get_model()


def _peak(text: str) -> int:
    tracemalloc.start()
    parse_network(text)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def measure() -> Iterator[Figure]:
    for path in sorted(corpus().glob("*.bif")):
        ours, theirs = best(3, *(partial(seconds, read, path) for read in (read_network, _pgmpy)))
        yield Figure(f"{path.name}: our time over pgmpy's", ours / theirs, most=1)
    one = (corpus() / "water.bif").read_text()
    ten = "".join(re.sub(r"\b(C[A-Z_]+_12_\d+)", rf"\1_{copy}", one) for copy in range(10))
    assert len(parse_network(ten).network.variables) == 10 * len(
        parse_network(one).network.variables
    )
    small, large = best(5, *(partial(seconds, parse_network, text) for text in (one, ten)))
    yield Figure("ten copies of water.bif over one: time", large / small, most=12)
    yield Figure("ten copies of water.bif over one: peak memory", _peak(ten) / _peak(one), most=12)

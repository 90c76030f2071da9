"""Checking against cases: planted bugs found, false alarms raised, and time and memory."""

import io
import random
import tracemalloc
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from functools import partial

import numpy as np
import pandas as pd

import engine
import sample_networks
from benchmarks import planting, unrecorded
from benchmarks.measuring import Figure, best, corpus, seconds
from engine import limits
from engine.cases.cases import parse_cases
from engine.errors import LimitError
from engine.inspection.fit import fit
from engine.network import Network

ROWS, SEEDS = 5000, 24
KINDS = ("misfit", "swap", "missing-test", "impossible-case")
FALSE_ALARM = "false alarm"


def outcomes(network: Network, seeds: range) -> Counter[str]:
    """With one set of cases per seed: the false alarms, and by kind the bugs ranked first."""
    model, tally = planting.unrolled(network), Counter[str]()
    for seed in seeds:
        table = planting.drawn(model, network, ROWS, seed)
        cases = parse_cases(table.to_csv(index=False), network)
        tally[FALSE_ALARM] += bool(fit(network, cases).faults)
        bugs, rng = planting.bugs(network, cases), random.Random(seed)
        for kind in KINDS:
            bug = rng.choice(bugs[kind])
            tally[kind] += any(map(bug.is_named_by, fit(bug.planted(network), cases).faults[:1]))
    return tally


def _check(data: bytes, network: Network) -> None:
    fit(network, parse_cases(data, network))


def _refuse(data: bytes, network: Network) -> None:
    with suppress(LimitError):
        parse_cases(data, network)
        raise AssertionError("The file is within the limit.")


def _peak(data: bytes, network: Network) -> int:
    tracemalloc.start()
    _check(data, network)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def _speed(alarm: Network) -> Iterator[Figure]:
    table = planting.drawn(planting.unrolled(alarm), alarm, 100_000, 0)[list(alarm.variables)]
    data = table.to_csv(index=False).encode()
    gappy = table.mask(np.random.default_rng(0).random(table.shape) < 0.1).to_csv(index=False)
    header, _, body = data.partition(b"\n")
    fourfold = b"%s\n%s" % (header, body * 4)
    too_many = b"HR\n" + b"LOW\n" * (limits.MAX_CASES_CELLS // len(alarm.variables) + 1)
    reading, whole, with_gaps, large, refusal = best(
        2,
        lambda: seconds(pd.read_csv, io.BytesIO(data)),
        *(partial(seconds, _check, each, alarm) for each in (data, gappy.encode(), fourfold)),
        partial(seconds, _refuse, too_many, alarm),
    )
    allowed = "over 3 × pandas' reading + 1 s"
    yield Figure(f"100,000 cases of alarm: time {allowed}", whole / (3 * reading + 1), most=1)
    yield Figure("the same, with a tenth of the cells missing", with_gaps / (3 * reading + 1))
    yield Figure("400,000 cases over 100,000: time", large / whole, most=5)
    growth = _peak(fourfold, alarm) / _peak(data, alarm)
    yield Figure("400,000 cases over 100,000: peak memory", growth, most=5)
    yield Figure("refusing too many cases, over checking 100,000", refusal / whole, most=0.5)


def _from_sinks(alarm: Network) -> Iterator[Figure]:
    """The method was tuned on seeds below 100."""
    roots = unrecorded.roots(alarm)
    tally = unrecorded.outcomes(alarm, range(100, 104), roots)
    share = 100 * sum(tally[root] for root in roots) / (4 * len(roots))
    yield Figure("alarm's sinks: a prior wrong by 0.1 is in the first three", share, "%", least=90)
    share = 100 * unrecorded.outcomes(alarm, range(100, 140), [])[unrecorded.FALSE_ALARM] / 40
    yield Figure("alarm's sinks: the right network raises an alarm", share, "%", most=5)


def measure() -> Iterator[Figure]:
    networks = {n: engine.load(corpus() / f"{n}.bif") for n in ("alarm", "insurance", "win95pts")}
    yield from _speed(networks["alarm"])
    yield from _from_sinks(networks["alarm"])
    networks["plant"] = engine.load(sample_networks.path("plant"))
    for name, network in networks.items():
        tally = outcomes(network, range(SEEDS))
        for kind in KINDS:
            share = 100 * tally[kind] / SEEDS
            yield Figure(f"{name}: a planted {kind} is ranked first", share, "%", least=90)
        share = 100 * tally[FALSE_ALARM] / SEEDS
        yield Figure(f"{name}: the right network raises an alarm", share, "%", most=5)

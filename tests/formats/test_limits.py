"""Hostile and damaged files. How soon the refusals come is measured in benchmarks/."""

import random
import re
from contextlib import suppress

import pytest

from benchmarks.oversized import OVERSIZED
from engine import TsarError
from engine.cases.observations import parse_observations
from engine.errors import LimitError
from engine.formats import dump_network, parse_network
from tests.formats.test_native import TEXT as YAML
from tests.formats.test_observations import NETWORK, VARIANTS
from tests.formats.test_spudd import TEXT as SPUDD
from tests.formats.test_table_formats import BIF
from tests.support.dialects import SAMPLES
from tests.support.networks import sample

SCRAPS = ["", "\n", "0", "-1", "1e999", "nan", "'", '"', "*a", "&a", "else", "<", ">", "é", "\x00"]
SCRAPS += [*"()[]{},;:|=/%\t", "[]", "{}", '""', "? ", "- ", "!!x ", "&#0;", "default", "1"]


@pytest.mark.parametrize("name", OVERSIZED)
def test_a_file_past_a_limit_is_refused(name):
    with pytest.raises(LimitError, match="limit"):
        parse_network(OVERSIZED[name]())


def mutated(text, rng):
    tokens = re.findall(r"[\w.]+|\s+|.", text)
    for _ in range(rng.choice([1, 1, 2, 4])):
        at, length = rng.randrange(len(tokens) + 1), rng.choice([0, 1, 1, 1, 3, 12])
        start = rng.randrange(len(tokens) + 1)
        tokens[at : at + length] = rng.choice(
            [[rng.choice(SCRAPS)], tokens[start : start + length], []]
        )
    data = bytearray("".join(tokens).encode())
    if data and rng.random() < 0.1:
        data[rng.randrange(len(data))] = rng.randrange(256)
    return bytes(data)


def seeds():
    written = {
        kind: dump_network(sample("umbrella"), kind)[0] for kind in ("xmlbif", "hugin", "xdsl")
    }
    return (
        {"yaml": YAML, "bif": BIF, "spudd": SPUDD, "csv": VARIANTS["index and slices"]}
        | written
        | SAMPLES
    )


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("kind", seeds())
def test_mutated_files_raise_only_our_own_error(kind):
    rng, text, accepted = random.Random(kind), seeds()[kind], 0
    for _ in range(count := 500 if kind in SAMPLES else 1500):
        with suppress(TsarError):
            data = mutated(text, rng)
            parse_observations(data, NETWORK) if kind == "csv" else parse_network(data, f"f.{kind}")
            accepted += 1
    assert 0 < accepted < count

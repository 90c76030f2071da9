"""Files that each pass one stated limit."""

import gzip
import random
from collections.abc import Callable

_COIN = "[0.5, 0.5]"


def _yaml(count: int, tree: str) -> str:
    variables = ", ".join(f"V{i}: [a, b]" for i in range(count))
    roots = "".join(f"  V{i}: {_COIN}\n" for i in range(count))
    return f"format: 1\nvariables: {{{variables}, X: [a, b]}}\ncpts:\n{roots}  X: {tree}\n"


def _aliases() -> str:
    tree = _COIN
    for i in range(60):
        tree = f"{{V{i}: {{a: &n{i} {tree}, b: {{V{i}: {{a: *n{i}, b: {_COIN}}}}}}}}}"
    return _yaml(60, tree)


def _bif(count: int, body: str) -> str:
    names = [f"V{i}" for i in range(count)]
    text = "".join(f"variable {name} {{ type discrete [2] {{a, b}}; }}\n" for name in [*names, "X"])
    return f"{text}probability (X | {', '.join(names)}) {{ {body} }}"


def _dense_xml() -> str:
    rng, names = random.Random(0), [f"V{i}" for i in range(20)]
    text = "".join(
        f"<VARIABLE><NAME>{name}</NAME><OUTCOME>a</OUTCOME><OUTCOME>b</OUTCOME></VARIABLE>"
        for name in [*names, "X"]
    )
    given = "".join(f"<GIVEN>{name}</GIVEN>" for name in names)
    rows = " ".join(f"{p / 1000} {(1000 - p) / 1000}" for p in rng.choices(range(1000), k=2**20))
    table = f"<DEFINITION><FOR>X</FOR>{given}<TABLE>{rows}</TABLE></DEFINITION>"
    return f"<BIF><NETWORK>{text}{table}</NETWORK></BIF>"


def _entities() -> str:
    entities = "".join(f'<!ENTITY e{i + 1} "{f"&e{i};" * 10}">' for i in range(10))
    return f'<!DOCTYPE BIF [<!ENTITY e0 "x">{entities}]><BIF>&e10;</BIF>'


def _spudd_product() -> str:
    variables = " ".join(f"(v{i} a b)" for i in range(40))
    factors = " ".join(f"(v{i} (a (1)) (b (2)))" for i in range(40))
    return f"(variables {variables}) action go v0 [* {factors}] endaction"


OVERSIZED: dict[str, Callable[[], bytes | str]] = {
    "gzip of 1 GiB": lambda: gzip.compress(b" " * 2**24) * 64,
    "YAML nesting": lambda: _yaml(1, "[" * 100_000),
    "YAML aliases": _aliases,
    "YAML items": lambda: _yaml(1, "[" + "0," * 5_000_000 + "0]"),
    "BIF cells": lambda: _bif(40, "default 0.5, 0.5;"),
    "BIF items": lambda: _bif(1, "table " + "0 " * 5_000_000),
    "Hugin nesting": lambda: "net { a = " + "(" * 100_000,
    "XML entities": _entities,
    "XML nesting": lambda: "<BIF>" * 100_000,
    "XML items": lambda: "<BIF>" + "<a/>" * 5_000_000,
    "XML leaves": _dense_xml,
    "SPUDD nesting": lambda: "(variables (x a b)) init " + "[* " * 100_000,
    "SPUDD leaves": _spudd_product,
}

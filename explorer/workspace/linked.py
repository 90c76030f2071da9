"""The settings that a view's address carries, so that a reload returns to the same view.

They are only ways of looking: none is stored with a document, or makes one somebody's work.
"""

import json
from collections.abc import Container, Mapping
from contextlib import suppress
from typing import Any, NamedTuple

from engine import limits
from explorer.workspace import shared
from explorer.workspace.codec import Codec, DamageError
from explorer.workspace.slots import Slot
from explorer.workspace.work import Workspace

MOST_TRIALS, MOST_SECONDS, MAX_BUDGET = 10_000_000, 60, 100_000
ORDERS = ("Default", "Given", "Auto")

METHOD, SLICES, TRIALS, SECONDS = Slot[str](), Slot[int](), Slot[int](), Slot[int]()
# Of evidence integration.
ORDER, BUDGET, SIMPLIFY = Slot[str](), Slot[int | None](), Slot[bool]()
FIRST = Slot[list[str]]()  # the parents to reverse first
TURNED = Slot[int]()  # how many of its reversals have been played


class _Parameter(NamedTuple):
    slot: Slot[Any]
    kind: Any
    allowed: Container[Any] | None = None  # None where the page checks the value


_SENSORS = {"sensors": _Parameter(shared.SENSORS, shared.TriedSensors)}
_OF_SAMPLING = _SENSORS | {
    "method": _Parameter(METHOD, str),
    "slices": _Parameter(SLICES, int, range(1, limits.MAX_SLICES + 1)),
    "trials": _Parameter(TRIALS, int, range(1, MOST_TRIALS + 1)),
    "seconds": _Parameter(SECONDS, int, range(1, MOST_SECONDS + 1)),
    "seed": _Parameter(shared.SEED, int, range(2**31 + 1)),
}
_OF_INTEGRATION = _SENSORS | {
    "order": _Parameter(ORDER, str, ORDERS),
    "first": _Parameter(FIRST, list[str]),
    "budget": _Parameter(BUDGET, int, range(1, MAX_BUDGET + 1)),
    "simplified": _Parameter(SIMPLIFY, bool),
    "turned": _Parameter(TURNED, int, range(10**9)),
}


def to_query(work: Workspace) -> dict[str, str]:
    """Those that have been set: a word as it is, and anything else as JSON."""
    values = {name: each.slot.get(work) for name, each in _parameters(work).items()}
    return {
        name: value
        if isinstance(value, str)
        else json.dumps(Codec().encode(value), separators=(",", ":"), ensure_ascii=False)
        for name, value in values.items()
        if value is not None
    }


def follow(work: Workspace, query: Mapping[str, str]) -> None:
    """A value that no control would allow is passed over."""
    for name, (slot, kind, allowed) in _parameters(work).items():
        if name not in query:
            continue
        with suppress(ValueError, RecursionError, DamageError):
            text = query[name]
            value = text if kind is str else Codec().decode(json.loads(text), kind, name)
            if allowed is None or (type(value) is kind and value in allowed):
                slot.set(work, value)


def _parameters(work: Workspace) -> dict[str, _Parameter]:
    if work.page in ("simulate", "sample-graphs"):
        return _OF_SAMPLING
    return _OF_INTEGRATION if (work.page, work.view) == ("reverse", "integrate-evidence") else {}

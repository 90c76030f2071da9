"""The address of a view. A link can name a bundled sample, but never a file."""

import json
from collections.abc import Mapping
from typing import Any

import sample_networks
from engine.errors import Problem, TsarError, suggestion
from explorer.stepper.frames import GRAINS
from explorer.workspace import Move, Workspace, sample_source

_MAX_MOVES = 40


def to_query(work: Workspace) -> dict[str, str]:
    version, query = work.version, {}
    if version.source.sample and version.moves is not None:
        query["sample"] = version.source.sample
        if moves := version.moves + work.detour:
            query["after"] = json.dumps(moves, separators=(",", ":"), ensure_ascii=False)
    query["variable"] = work.variable
    if work.arc:
        query |= {"parent": work.arc[0], "child": work.arc[1], "step": str(work.playhead.index)}
        query |= {"grain": work.playhead.grain} if work.playhead.grain != GRAINS[0] else {}
        query |= {"simplify": "1"} if work.simplify else {}
    return query | ({"view": work.view} if work.view else {})


def follow(work: Workspace, query: Mapping[str, str]) -> None:
    """Sets the workspace as the link says, as far as it can."""
    if "sample" in query:
        name = query["sample"]
        if name not in sample_networks.NAMES:
            cause = f"The link names the sample {name[:60]}, which does not exist."
            raise TsarError(Problem(cause, suggestion(name, sample_networks.NAMES)))
        if work.version.source.sample != name or work.version.moves != ():
            work.open(sample_source(name))
        if moves := _moves(query.get("after", "[]")):
            work.apply(*moves)
    work.view = query.get("view", "")[:40]
    names = [query[key] for key in ("variable", "parent", "child") if key in query]
    if unknown := [name for name in names if work.network.base(name) not in work.network.variables]:
        cause = f"The link names {unknown[0][:60]}, which is not in this network."
        raise TsarError(Problem(cause, "If it was made on a file of your own, open that file."))
    work.variable = work.network.base(query.get("variable", work.variable))
    work.pick_arc(
        (query["parent"], query["child"]) if {"parent", "child"} <= {*query} else None, ()
    )
    work.simplify = query.get("simplify") == "1"
    step = query.get("step", "")
    work.playhead.index = int(step) if step.isdecimal() and len(step) < 10 else 0
    work.playhead.grain = query["grain"] if query.get("grain") in GRAINS else GRAINS[0]


def _moves(text: str) -> list[Move]:
    try:
        listed: Any = json.loads(text)
        return [Move(str(a), str(b), bool(simplify)) for a, b, simplify in listed[:_MAX_MOVES]]
    except (ValueError, TypeError, KeyError, RecursionError):
        raise TsarError(
            Problem("The link's list of reversals is damaged.", "Copy it again.")
        ) from None

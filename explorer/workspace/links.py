"""The address of a view. It can name a sample or a stored document, but never a file."""

import json
from collections.abc import Collection, Mapping
from contextlib import suppress
from typing import Any

import sample_networks
from engine.errors import Problem, TsarError, suggestion
from explorer.stepper.playhead import GRAINS
from explorer.workspace import linked
from explorer.workspace.document import Move
from explorer.workspace.sources import sample_source
from explorer.workspace.work import Workspace

HOME, LESSON, BUILD, CARRIED = "home", "tour", "debug", "carried"
PAGES = {  # those in the header
    "network": "Network",
    "reverse": "Reverse",
    "sample-graphs": "Sample graphs",
    "simulate": "Simulate",
    "policies": "Policies",
    BUILD: "Build and debug",
    LESSON: "Lesson",
}
_MOVED = {"integrate": {"page": "reverse", "view": "integrate-evidence"}}  # released pages
_MOVED_VIEWS = {("simulate", "the-papers-experiment"): LESSON}  # to the page that has them now
WITHOUT_DOCUMENT = (HOME, LESSON, CARRIED)
_OF_DOCUMENT = ("document", "sample", "after")
_WHY_MISSING = (
    "A browser keeps networks apart for each address, so if the app's port or host name has "
    "changed, go back to the old one. If the network was made in another browser, download it "
    "there and open it here. Otherwise it was deleted."
)


def to_query(work: Workspace) -> dict[str, str]:
    query = {"page": work.page}
    if work.page not in WITHOUT_DOCUMENT:
        query |= _document_query(work) | ({} if work.blank else _picks_query(work))
    elif work.page != CARRIED and work.document.is_work:
        query["document"] = work.document.id  # so that a reload keeps it open
    elif work.page != CARRIED and work.sample and work.sample != work.start.source.sample:
        query["sample"] = work.sample
    return query | ({"view": work.view} if work.view else {})


def view_query(work: Workspace) -> dict[str, str]:
    """The view alone, for a link that brings its own network."""
    query = {key: v for key, v in to_query(work).items() if key not in _OF_DOCUMENT}
    return query | ({"detour": _listed(work.detour)} if work.detour else {})


def _document_query(work: Workspace) -> dict[str, str]:
    """The sample stays beside a document's id, so that the link works in other browsers too.

    `after` is applied to the sample, except in the stepper. `detour` is only ever looked at.
    """
    query = {"document": work.document.id} if work.document.is_work else {}
    detour = work.detour
    if work.sample and work.version.moves is not None:
        query["sample"] = work.sample
        moves = work.version.moves
        if _shows_stepper(work) and work.arc:
            moves, detour = moves + detour, ()
        query |= {"after": _listed(moves)} if moves else {}
    return query | ({"detour": _listed(detour)} if detour else {})


def _listed(moves: tuple[Move, ...]) -> str:
    return json.dumps(moves, separators=(",", ":"), ensure_ascii=False)


def _picks_query(work: Workspace) -> dict[str, str]:
    query = {"variable": work.variable}
    if work.arc:
        query |= {"parent": work.arc[0], "child": work.arc[1], "step": str(work.playhead.index)}
        query |= {"grain": work.playhead.grain} if work.playhead.grain != GRAINS[0] else {}
        query |= {"simplify": "1"} if work.simplify else {}
        query |= {"tables": "1"} if work.playhead.tables else {}
    return query | linked.to_query(work)


def follow(work: Workspace, query: Mapping[str, str]) -> None:
    """Sets the workspace as the link says, as far as it can. It never changes anyone's work."""
    query = {**query, **_MOVED.get(query.get("page", ""), {})}
    if page := _MOVED_VIEWS.get((query.get("page", ""), query.get("view", ""))):
        query["page"] = page
    work.turn_to(query["page"] if query.get("page") in (*PAGES, HOME, CARRIED) else "network")
    work.view = query.get("view", "")[:40]
    found = "document" in query and work.take_up(query["document"])
    if found and work.document.is_work:
        _return_to_view(work, query)
        return
    if "document" in query and not found and "sample" not in query:
        if work.page in (HOME, LESSON):  # which read the same without it
            return
        cause = "The link names a network that this browser does not hold."
        raise TsarError(Problem(cause, work.library.other_ports or _WHY_MISSING))
    moves = _open_sample(work, query) if "sample" in query else ()
    if moves and not _is_stepping(work, query):
        work.apply(*moves)
        work.document.untouched = work.document.state
        moves = ()
    if moves := moves + _moves(query.get("detour", "[]")):
        work.reversal_after(moves)  # so that a bad one is refused here, and not on every page
    if "document" in query and not found and (advice := work.library.other_ports):
        work.notice = f"This is the sample as it is bundled, and not your copy. {advice}"
    if work.blank:
        return
    names = [query[key] for key in ("variable", "parent", "child") if key in query]
    if unknown := [name for name in names if work.network.base(name) not in work.network.variables]:
        cause = f"The link names {unknown[0][:60]}, which is not in this network."
        raise TsarError(Problem(cause, "If it was made on a file of your own, open that file."))
    _pick(work, query, moves)


def _return_to_view(work: Workspace, query: Mapping[str, str]) -> None:
    """The document may have changed since, so whatever it no longer has is passed over."""
    if work.blank:
        return
    detour = _moves(query.get("detour", "[]"))
    if not detour and _is_stepping(work, query):
        detour = _still_to_make(work, query) or ()
    arcs: Collection[tuple[str, str]] = ()
    with suppress(TsarError):
        arcs = work.network_after(detour).arcs()
    if (query.get("parent"), query.get("child")) not in arcs:
        query, detour = {key: query[key] for key in query if key != "parent"}, ()
    _pick(work, query, detour)


def _pick(work: Workspace, query: Mapping[str, str], detour: tuple[Move, ...]) -> None:
    linked.follow(work, query)
    work.variable = work.network.base(query.get("variable", work.variable))
    arc = (query["parent"], query["child"]) if {"parent", "child"} <= {*query} else None
    work.pick_arc(arc, detour)
    work.simplify = query.get("simplify") == "1"
    work.playhead.tables = query.get("tables") == "1"
    step = query.get("step", "")
    work.playhead.index = int(step) if step.isdecimal() and len(step) < 10 else 0
    work.playhead.grain = query["grain"] if query.get("grain") in GRAINS else GRAINS[0]


def _is_stepping(work: Workspace, query: Mapping[str, str]) -> bool:
    return _shows_stepper(work) and "parent" in query


def _shows_stepper(work: Workspace) -> bool:
    return work.page == "reverse" and work.view in ("", "one-arc")


def _open_sample(work: Workspace, query: Mapping[str, str]) -> tuple[Move, ...]:
    """Opens the sample as it is bundled. Returns the reversals still to be made."""
    name = query["sample"]
    if name not in sample_networks.NAMES:
        cause = f"The link names the sample {name[:60]}, which does not exist."
        raise TsarError(Problem(cause, suggestion(name, sample_networks.NAMES)))
    moves = _still_to_make(work, query)
    if work.sample == name and not work.document.is_work and moves is not None:
        return moves
    work.open(sample_source(name))
    return _moves(query.get("after", "[]"))


def _still_to_make(work: Workspace, query: Mapping[str, str]) -> tuple[Move, ...] | None:
    """The link's reversals beyond the document's own, if those are the first of them."""
    moves, made = _moves(query.get("after", "[]")), work.version.moves
    return moves[len(made) :] if made is not None and moves[: len(made)] == made else None


def _moves(text: str) -> tuple[Move, ...]:
    try:
        listed: Any = json.loads(text)
        return tuple(Move(str(a), str(b), bool(simplify)) for a, b, simplify in listed)
    except (ValueError, TypeError, KeyError, RecursionError):
        raise TsarError(
            Problem("The link's list of reversals is damaged.", "Copy it again.")
        ) from None

"""One change to a leaf that gives an answer its target, and what else it would move."""

from dataclasses import replace

import numpy as np
import streamlit as st

from engine import words
from engine.errors import LimitError
from engine.evidence import Evidence
from engine.formats import Reading
from engine.inference.posteriors import posteriors
from engine.inspection.beliefs import MAX_WORK
from engine.inspection.sensitivity import (
    Influence,
    Query,
    in_words,
    with_entry,
)
from engine.network import Network
from explorer.controls.widgets import row, say, table
from explorer.workspace import Workspace

_SHOWN = 30
_NOTICEABLE = 0.001


def offer(
    work: Workspace,
    evidence: Evidence,
    query: Query,
    target: float,
    leaf: Influence,
    best: Influence,
) -> None:
    if leaf.needed is None:
        which = "No single leaf can" if best.needed is None else "This leaf alone cannot"
        say(f"{which} bring the answer to {target:g}.", "note")
        return
    mended = with_entry(work.network, leaf.place, leaf.value, leaf.needed)
    change = f"changing a leaf of {leaf.place.variable}"
    now, needed = (words.probability(p, 4) for p in (leaf.entry, leaf.needed))
    with row():
        st.button("Apply", type="primary", on_click=work.edit, args=(Reading(mended), change))
        least = " No other leaf needs less change." if leaf is best else ""
        name = in_words(work.network, leaf)
        say(f"Changing {name} from {now} to {needed} makes the answer {target:g}.{least}")
    key = "what else moves", work.observations_id, evidence.slices, query, leaf
    try:
        moves = work.remember(key, lambda: _moves(evidence, mended, query))
    except LimitError:
        say("What else would move is too large to work out exactly.", "quiet")
        return
    if not moves:
        say("No other variable's answer would move noticeably.", "quiet")
        return
    cut = f" (the first {_SHOWN} of {len(moves)})" if len(moves) > _SHOWN else ""
    rows = [[event, f"{old:.3f} → {new:.3f}"] for event, old, new in moves[:_SHOWN]]
    table([f"What else would move{cut}", "From → to"], rows, "124px")


def _moves(evidence: Evidence, mended: Network, query: Query) -> list[tuple[str, float, float]]:
    """For each other variable, the value whose probability moves most."""
    names = [name for name in mended.variables if name != query.variable]
    before, after = (
        posteriors(given, names, smooth=True, max_work=MAX_WORK).values
        for given in (evidence, replace(evidence, network=mended))
    )
    moves = []
    for name in names:
        old, new = before[name][query.t], after[name][query.t]
        value = int(np.abs(new - old).round(12).argmax())
        if abs(new[value] - old[value]) >= _NOTICEABLE:
            event = f"P({name} = {mended.variables[name][value]})"
            moves.append((event, float(old[value]), float(new[value])))
    return sorted(moves, key=lambda move: -abs(move[2] - move[1]))

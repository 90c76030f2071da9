"""Sensitivity: finds the leaves that move an answer most, and offers the change that mends it."""

from collections.abc import Callable, Hashable
from dataclasses import replace
from html import escape
from typing import Any

import numpy as np
import streamlit as st

from engine import words
from engine.editing.tree_edits import Place
from engine.errors import LimitError, TsarError
from engine.evidence import Evidence
from engine.formats import Reading
from engine.inference.posteriors import posteriors
from engine.inspection.beliefs import MAX_WORK
from engine.inspection.sensitivity import (
    Influence,
    Query,
    in_words,
    one_per_leaf,
    sensitivity,
    with_entry,
)
from engine.network import Network
from explorer.controls.evidence_bar import evidence_strip, notes_on
from explorer.controls.frame import Frame
from explorer.controls.posteriors import Answers, at_random
from explorer.controls.stopping import stoppable
from explorer.controls.trees import show_tree
from explorer.controls.widgets import row, say, setting, show_error, table
from explorer.drawing.leaves import Annotation
from explorer.drawing.trees import Spot
from explorer.viewer.bridge import component
from explorer.viewer.bridge.assets import RANKING
from explorer.wording.options import for_app
from explorer.workspace import Workspace, expecting
from explorer.workspace.slots import Slot

_LISTED, _LIT = 60, 10
_PICKED = Slot[tuple[Hashable, Place]]()  # the question, and the leaf picked under it
_VALUE, _TARGET = Slot[str](), Slot[float | None]()  # for each variable, and each answer
_VISITED = Slot[bool]()
_EFFECT = (
    "A leaf's effect is the sensitivity of the answer to it: +0.5 means that adding 0.02 to its "
    "number adds about 0.01 to the answer. The leaf's other values give way in proportion."
)
_SHOWN = 30
_NOTICEABLE = 0.001


def render(work: Workspace, frame: Frame) -> None:
    network = work.network
    frame.observations()
    with frame.answer_row:
        answers = evidence_strip(work, hint="To observe a value, click it on the Network page.")
    frame.notes(notes_on(answers))
    if answers.refusal:
        show_error(answers.refusal)
    if not answers.found:
        return
    _open_on_a_question(work, answers)
    query, target = _question(work, answers)
    if undecided := [n for n in at_random(network) if n not in answers.observed]:
        say(
            f"This answer supposes that {words.some(undecided, 3)} "
            f"{'are' if undecided[1:] else 'is'} decided at random. To change that, set an action "
            "on the Network page, or choose a policy under Policies.",
            "note",
        )
    evidence = answers.evidence_used
    key = answers.key, query, target
    try:
        result = stoppable(
            work,
            ("sensitivity", key),
            lambda progress: sensitivity(evidence, query, target, MAX_WORK, progress=progress),
            label="Rank the leaves",
        )
    except LimitError:
        say(
            "Ranking the leaves needs exact inference, which is too large here."
            + (" An earlier slice, without smoothing, may fit." if work.network.dynamic else ""),
            "note",
        )
        return
    except TsarError as error:
        say(for_app(error), "note")
        return
    if result is None:
        return
    frame.notes(result.notes)
    leaves = one_per_leaf(result.leaves)
    if not leaves:
        say("No small change to one leaf moves this answer.", "note")
        return
    owner, place = _PICKED.get(work, (None, None))
    picked = next((each for each in leaves if (owner, place) == (key, each.place)), leaves[0])

    def pick(place: Place) -> None:
        _PICKED.set(work, (key, place))

    left, right = st.columns([48, 52])
    with left:
        _ranking(work.network, leaves, picked, target, pick)
    with right:
        if target is not None and abs(target - result.probability) < 1e-9:
            say("The answer is what it should be.", "good")
        elif target is not None:
            offer(work, evidence, query, target, leaf=picked, best=leaves[0])
        _tree(work, leaves, picked, pick)


def _open_on_a_question(work: Workspace, answers: Answers) -> None:
    """No leaf moves an observed variable, so a first visit turns to one of interest."""
    is_first = not _VISITED.get(work)
    _VISITED.set(work, True)
    unobserved = [name for name in work.network.interest if name not in answers.observed]
    if is_first and work.variable in answers.observed and unobserved:
        work.variable = unobserved[0]
        st.rerun()  # the box of variables is drawn already


def _question(work: Workspace, answers: Answers) -> tuple[Query, float | None]:
    """The variable is the picked one, as on every page."""
    name, values = work.variable, work.network.variables[work.variable]
    chances = dict(zip(values, answers.beliefs[name], strict=True))
    hidden = {"label_visibility": "collapsed"}
    with row():
        st.html(f'<p class="said heading">{escape(f"The answer: {name} =")}</p>', width="content")
        value = setting(
            work,
            _VALUE.of(name),
            st.selectbox,
            "Value",
            values[0],
            key=f"value of {name}",
            options=values,
            width=170,
            **hidden,
        )
        where = f" at slice {answers.t}" if work.network.dynamic else ""
        about = "about " if answers.estimated else ""
        told = f"has probability {about}{words.probability(chances[value], 4)}{where}. It should be"
        st.html(f'<p class="said heading">{told}</p>', width="content")
        target: float | None = setting(
            work,
            _TARGET.of(name, value, answers.t),
            st.number_input,
            "It should be",
            None,
            key=f"target of {name} {value} {answers.t}",
            min_value=0.0,
            max_value=1.0,
            value=None,
            step=0.05,
            format="%g",
            placeholder="0 to 1",
            width=150,
            **hidden,
        )
        draft = expecting.draft_under(answers.evidence_used, answers.t, name, value)
        if target is not None and target < chances[value]:
            draft = replace(draft, claim="at_most", at_most=target)
        elif target is not None:
            draft = replace(draft, at_least=target)
        st.button("Keep as an expectation…", on_click=expecting.open_form, args=(work, draft))
    return Query(name, values.index(value), answers.t), target


def _ranking(
    network: Network,
    leaves: list[Influence],
    picked: Influence,
    target: float | None,
    pick: Callable[[Place], None],
) -> None:
    listed = leaves[:_LISTED]
    strongest = max(abs(each.derivative) for each in listed)

    def handle(event: dict[str, Any]) -> None:
        if event.get("pick") in range(len(listed)):
            pick(listed[event["pick"]].place)

    rows = [
        {
            "name": in_words(network, each),
            "now": words.probability(each.entry, 3),
            "effect": _signed(each.derivative),
            "share": each.derivative / strongest,
            "needed": "–" if each.needed is None else words.probability(each.needed, 3),
            "picked": each is picked,
        }
        for each in listed
    ]
    order = "strongest first" if target is None else "least change first"
    count = f"The first {_LISTED} of " if len(leaves) > _LISTED else ""
    data = {
        "title": f"{count}{words.leaves(len(leaves))} behind this answer, {order}",
        "rows": rows,
        "hasTarget": target is not None,
        "remark": _EFFECT,
    }
    component.mount(RANKING, "ranking", data, handle)


def _tree(
    work: Workspace, leaves: list[Influence], picked: Influence, pick: Callable[[Place], None]
) -> None:
    """The picked leaf's tree, with the first of the ranking lit."""
    variable, path, initial = picked.place
    ranks = {
        each.place.path: rank
        for rank, each in enumerate(leaves, 1)
        if (each.place.variable, each.place.initial) == (variable, initial)
    }

    def on_pick(spot: Spot) -> None:
        if spot.path in ranks:
            pick(Place(variable, spot.path, initial))

    show_tree(
        work,
        work.network.first_slice if initial else work.network,
        variable,
        "sensitivity-tree",
        title=f"Slice 0's tree of {variable}" if initial else None,
        lit=[own for own, rank in ranks.items() if rank <= _LIT or own == path],
        picked=path,
        on_pick=on_pick,
        legend=[("node lit", f"among the first {_LIT}"), ("node picked", "picked in the list")],
        annotations={own: Annotation(f"rank {rank}") for own, rank in ranks.items()},
    )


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
        say(f"{which} bring the answer to {words.figure(target, 6)}.", "note")
        return
    mended = with_entry(work.network, leaf.place, leaf.value, leaf.needed)
    change = f"changing a leaf of {leaf.place.variable}"
    now, needed = (words.probability(p, 4) for p in (leaf.entry, leaf.needed))
    with row():
        st.button("Apply", type="primary", on_click=work.edit, args=(Reading(mended), change))
        least = " No other leaf needs less change." if leaf is best else ""
        name, answer = in_words(work.network, leaf), words.figure(target, 6)
        say(f"Changing {name} from {now} to {needed} makes the answer {answer}.{least}")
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


def _signed(effect: float) -> str:
    if abs(effect) < words.ROUNDING:
        return "0"
    return f"{'+' if effect > 0 else '−'}{words.figure(abs(effect))}"

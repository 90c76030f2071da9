"""Network: the graph with its beliefs, and the picked node's tree and `table`.

`decisions` values the actions, `decision_advice` words that, and `side_panel` keeps it in view.
`arc_meanings` puts signs on the arcs, and fades the vacuous ones.
"""

from dataclasses import dataclass
from typing import Any

import streamlit as st

from engine import words
from engine.editing.tree_edits import Place
from engine.formats.native.policy import NO_POLICY
from engine.network import Network
from engine.reversal.ordering import Arc
from engine.trees import Path
from explorer.controls import reversal_costs, session
from explorer.controls.evidence import observe
from explorer.controls.evidence_bar import evidence_strip, notes_on
from explorer.controls.frame import Frame, framed
from explorer.controls.graph import clickable_network
from explorer.controls.posteriors import Answers
from explorer.controls.trees import clickable_tree
from explorer.controls.widgets import say_briefly, setting, show_error, variable_picker
from explorer.drawing.neighbourhoods import WHOLE_UP_TO, node_names
from explorer.drawing.nodes import Stakes
from explorer.viewer.bridge import component
from explorer.viewer.bridge.assets import DESK
from explorer.views.network import side_panel
from explorer.views.network.arc_meanings import EXPLAINED, ArcMeanings
from explorer.views.network.decisions import Decisions, bar_and_advice, best_policy_setting
from explorer.views.network.table import Table
from explorer.workspace import Workspace, building, expecting, links, shared
from explorer.workspace.slots import Slot, VisitorSlot

_WHOLE_ON_REQUEST = 450  # nodes
_NOTES_SHOWN = 20


@dataclass
class _Place:
    """Where a person is in one tree and its table."""

    owner: tuple[object, ...]
    leaf: Path | None = None
    row: int = 0


_PLACE = Slot[_Place]()
_BARS, _WHOLE, _LISTS_ARCS = Slot[bool](), Slot[bool](), Slot[bool]()
_SIGNS, _LISTS_EFFECTS = Slot[bool](), Slot[bool]()
_PANELS = VisitorSlot("panels", dict[str, float | list[str]])


def render(work: Workspace) -> None:
    network = work.network
    with framed(work) as frame:
        with frame.controls:
            variable_picker(work, rewards=True)
        frame.observations()
        large = WHOLE_UP_TO < len(node_names(network)) <= _WHOLE_ON_REQUEST
        with frame.settings() as settings:
            with_bars = settings.switch(_BARS, "Bars", True)
            with_signs = settings.switch(_SIGNS, "Signs on arcs", True)
            # With bars, the timeline leads to slice 0.
            offers_start = network.dynamic and not with_bars
            at_start = offers_start and settings.switch(shared.AT_START, "Slice 0's tree", False)
        deciding = with_bars and bool(network.decisions)
        with frame.controls:
            follow_best = deciding and bool(network.rewards) and best_policy_setting(work)
            whole = large and setting(work, _WHOLE, st.toggle, "Whole network", False)
        answers, decisions = None, None
        if deciding:
            answers, decisions = bar_and_advice(work, frame, follow_best)
        elif with_bars:
            with frame.answer_row:
                answers = evidence_strip(work)
        else:
            frame.answer(_sizes(network))
        with st.container(key="evidence-notes"):  # so that the pictures keep their place
            if answers and answers.refusal:
                show_error(answers.refusal)
            say_briefly(notes_on(answers) if answers else [])
        frame.notes(_notes_on_file(work, deciding))
        _explain(frame, network)
        at_start = at_start or bool(answers and network.dynamic and answers.t == 0)
        _desk(work, answers, decisions, ArcMeanings(work, answers, with_signs), whole, at_start)


def _sizes(network: Network) -> str:
    rows = sum(Table(network, name).rows for name in network.variables)
    leaves = words.leaves(network.leaves(network.variables))
    return f"The trees have {leaves} in all, where tables would have {words.count(rows, 'row')}."


def _explain(frame: Frame, network: Network) -> None:
    frame.explain(
        "Bars",
        "Each shows the probability of a value, given what is observed. Click a value to observe "
        "it, a variable's name to see its tree, or an arc to reverse it.",
    )
    frame.explain(
        "Tree",
        "It gives a variable's probabilities for all values of its parents. Follow the branches "
        "to a leaf. One leaf stands for every row of the table that leads to it.",
    )
    for term, meaning in EXPLAINED.items():
        frame.explain(term, meaning)
    if network.dynamic:
        frame.explain(
            "Slice",
            "One step of time. A name with a prime (') is that variable one slice earlier. "
            "Filtered bars use the observations up to the slice, and smoothed bars use them all.",
        )


def _desk(
    work: Workspace,
    answers: Answers | None,
    decisions: Decisions | None,
    meanings: ArcMeanings,
    whole: bool,
    at_start: bool,
) -> None:
    network = work.network
    arc = None if work.detour else work.arc  # one picked within an integration is not here
    name = building.picked(work)
    reward = name if name in network.rewards else None
    best = decisions.best if decisions and name in network.decisions else None
    at_start = at_start and not reward
    part = (best or network).first_slice if at_start else best or network
    kept = side_panel.kept_in_view(work)
    table = Table(part, name)
    place = _place_in(work, table, answers.key if best and answers else None)
    lists_arcs = _LISTS_ARCS.get(work, False)

    def pick_reward(name: str | None) -> None:
        building.pick(work, name or work.variable)
        work.pick_arc(None, ())

    def pick_leaf(path: Path) -> None:
        place.leaf, place.row = path, table.first_row_of(path)
        _LISTS_ARCS.set(work, False)

    def pick_arc(picked: Arc) -> None:
        work.pick_arc(picked, ())
        if meanings.exceptions(picked):
            building.pick(work, picked[1])

    graph = clickable_network(
        work,
        network,
        arc=arc,
        whole=whole,
        reward=reward,
        on_arc=pick_arc,
        on_reward=pick_reward,
        costs=reversal_costs.costs_of(work) if lists_arcs else None,
        stakes=_stakes(network, decisions, answers),
        **answers.looks if answers else {},
    )
    meanings.mark(graph.picture)
    against = meanings.tree_looks(arc, name) if part is network else {}
    tree = clickable_tree(
        work,
        part,
        table.name,
        "tree",
        title=f"Best policy of {name}" if best else None,
        picked=place.leaf,
        on_pick=lambda spot: pick_leaf(spot.path),
        **against or {"reach": answers.reach(table.name, at_start) if answers else None},
    )
    if at_start:
        tree.picture.name += " in slice 0"
    pictures = {"graph": graph, "tree": tree}

    def handle(event: dict[str, Any]) -> None:
        match event:
            case {"keep": str(variable)} if variable in network.variables:
                side_panel.toggle(work, variable)
            case {"pick": str(variable)} if variable in network.variables:
                building.pick(work, variable)
            case {"sets": [int(t), str(decision), str(action)]}:
                observe(work, t, decision, action)
            case {"click": key, "source": "graph" | "tree" as source}:
                pictures[source].click(key)
            case {"sheet": "table" | "arcs" as sheet}:
                _LISTS_ARCS.set(work, sheet == "arcs")
            case {"turnTo": str(row)} if row.isdecimal():
                place.row = min(int(row), table.rows - 1)
            case {"pickRow": str(row)} if row.isdecimal():
                place.leaf = table.path_of(int(row))
            case {"pickArc": [parent, child]} if network.graph.has_edge(parent, child):
                pick_arc((parent, child))
            case {"dropArc": True}:
                work.pick_arc(None, ())
            case {"stepThrough": True}:
                work.turn_to("reverse")
            case {"open": "edit"}:
                _edit(work, table.name, at_start, None if best else place.leaf)
            case {"open": "why"}:
                work.turn_to(links.BUILD, "sensitivity")
            case {"open": "expect"} if answers and not reward:
                value = expecting.top_value(network, name)
                draft = expecting.draft_under(answers.evidence_used, answers.t, name, value)
                expecting.open_form(work, draft)
            case {"expectSign": True}:
                meanings.expect(arc)
            case {"effects": bool(wanted)}:
                _LISTS_EFFECTS.set(work, wanted)
        if isinstance(panels := event.get("panels"), dict):
            _PANELS.set(work, panels)

    lists = side_panel.decision_lists(decisions, network) if decisions else []
    is_asked = bool(answers and answers.found and not reward and not best)
    is_moved = bool(is_asked and answers and answers.evidence_used.observations())
    lists_effects = is_moved and _LISTS_EFFECTS.get(work, False)
    if answers and lists_effects:
        lists.append(side_panel.observation_list(work, answers, name))
    data = {
        "graph": graph.scene(),
        "tree": tree.scene(),
        "about": network.description.strip(),
        "note": _note_on(network, name),
        "inView": lists + (side_panel.ranked_values(kept, answers) if answers else []),
        "keepable": name if answers and not reward and name not in kept else None,
        "hasSensitivity": not (table.is_reward or best),
        "expectable": name if is_asked else None,
        "listsEffects": lists_effects if is_moved else None,
        "meaning": meanings.about(arc),
        "arc": arc and reversal_costs.about(work, arc),
        "table": table.page(place.row, place.leaf),
        "arcs": reversal_costs.listing(work, arc) if lists_arcs else None,
        "panels": _PANELS.get(work),
    }
    component.mount(
        DESK, "desk", data, session.guarded(handle), lambda source: pictures[source].picture
    )


def _stakes(
    network: Network, decisions: Decisions | None, answers: Answers | None
) -> dict[str, Stakes]:
    """A static network's decisions keep the room for their rewards, so that no click moves them."""
    if not decisions or not answers or not network.rewards:
        return {}
    advice = decisions.advice
    if network.dynamic:
        return advice.stakes if answers.t == advice.slice else {}
    return dict.fromkeys(network.decisions, Stakes({}, None)) | advice.stakes


def _note_on(network: Network, name: str) -> str:
    on_values = (f"{value}: {text}" for value, text in network.value_notes.get(name, {}).items())
    return "\n".join([network.notes.get(name, ""), *on_values]).strip()


def _edit(work: Workspace, name: str, at_start: bool, leaf: Path | None) -> None:
    """Opens the editor on the same tree, and the same leaf."""
    work.turn_to(links.BUILD, "edit")
    shared.AT_START.set(work, at_start)
    shared.EDITED_PLACE.set(work, None if leaf is None else Place(name, leaf, at_start))


def _notes_on_file(work: Workspace, deciding: bool) -> list[str]:
    """With `deciding`, the headline says which policy is followed, in place of the file's note."""
    said = ("two-slice", NO_POLICY) if deciding else ("two-slice",)
    notes = [note.cause for note in work.version.reading.notes if note.kind not in said]
    if len(notes) > _NOTES_SHOWN:
        notes[_NOTES_SHOWN - 1 :] = [f"And {len(notes) - _NOTES_SHOWN + 1:,} more, under File."]
    return notes


def _place_in(work: Workspace, table: Table, policy: object) -> _Place:
    owner = work.version.id, table.name, table.network.dynamic, policy
    place = _PLACE.get(work)
    if place is None or place.owner != owner:
        _PLACE.set(work, place := _Place(owner))
    return place

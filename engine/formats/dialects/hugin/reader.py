"""Hugin's .net language. In its `data`, the first parent is slowest and the variable fastest.

A temporal clone is its master in the previous slice, and the clones' tables are slice 0.
"""

import numpy as np

from engine.formats.dialects.hugin.syntax import Attributes, Node, Potential, parse
from engine.formats.draft import RESCALE_TOLERANCE, Reading
from engine.formats.knowledge import note_forgetting
from engine.formats.names import interval_names
from engine.formats.properties import DISCOUNT, SLICES, read_setting, unescaped
from engine.formats.slices.open_as_dynamic import as_stated
from engine.formats.slices.pairing import Pairing, Place
from engine.formats.table_draft import TableDraft
from engine.names import number
from engine.tables import Table

ONCE, TERMINAL = "tsar_once", "tsar_terminal"  # attributes of a node
_REMEDIES = {
    "function": "In Hugin, delete it, or replace it by a chance node that has a table.",
    "continuous decision": "In Hugin, make it a decision among a few states.",
}


def read(text: str) -> Reading:
    draft = TableDraft()
    settings, nodes, potentials = parse(text, draft)
    draft.details["name"] = unescaped(draft.details.get("name", ""))
    draft.comment(None, _text(settings, "hr_desc"))
    for key in (key for key in (DISCOUNT, SLICES) if key in settings):
        read_setting(draft, 1, key, _text(settings, key))
    masters = {node.name: node for node in nodes if not node.master}
    for node in nodes:
        if node.master and node.master not in masters:
            cause = f"The temporal clone {node.name} has no master {node.master}."
            draft.error(node.line, cause, "Name a regular node.")
        else:
            _declare(draft, node, masters[node.master] if node.master else node)
    for potential in potentials:
        _table(draft, potential)
    for node in nodes:
        is_chance = node.name in draft.variables and node.name not in draft.decisions
        if (is_chance and node.name not in draft.cpts) or draft.rewards.get(node.name, ()) is None:
            _table(draft, Potential(node.line, [node.name], {}))
    top = max((y for _, y in draft.positions.values()), default=0)  # in Hugin, y grows upwards
    draft.positions = {name: (x, top - y) for name, (x, y) in draft.positions.items()}
    draft.keep_original("hugin", text)
    if not any(node.master for node in nodes):
        return note_forgetting(draft.finish(), "Hugin")
    draft.note(
        None, "The temporal clones are slice 0, so Hugin's first time slice is slice 1 here."
    )
    places = {n.name: Place(n.master, 0) if n.master else Place(n.name, 1) for n in nodes}
    once = tuple(n.name for n in nodes if ONCE in n.attributes and n.name in draft.decisions)
    last = tuple(n.name for n in nodes if TERMINAL in n.attributes and n.name in draft.rewards)
    pairing = Pairing("temporal clones", places, once=once, terminal=last)
    return note_forgetting(as_stated(draft.finish(), pairing), "Hugin")


def _text(attributes: Attributes, key: str) -> str:
    return unescaped(" ".join(words)) if (words := attributes.get(key)) else ""


def _declare(draft: TableDraft, node: Node, master: Node) -> None:
    if master.kind in ("", "decision", "utility"):
        draft.declare_node(node.line, node.name, master.kind, _values(master.attributes))
    else:
        draft.refuse(
            node.line, node.name, master.kind.strip() or "nameless", _REMEDIES.get(master.kind, "")
        )
    attributes = node.attributes
    draft.show(node.name, _text(attributes, "label"), attributes.get("position", []))
    if any(attributes.get("hr_desc", ())):
        draft.comment(node.name, _text(attributes, "hr_desc"))
    for index, value in enumerate(draft.variables.get(node.name, ())):
        if any(attributes.get(f"hr_state_{index}", ())):
            draft.comment(node.name, _text(attributes, f"hr_state_{index}"), value)


def _values(attributes: Attributes) -> list[str]:
    """The labels of the states, where each has its own. Otherwise, what the states stand for."""
    labels, numbers = attributes.get("states", []), attributes.get("state_values", [])
    subtype = " ".join(attributes.get("subtype", [])).lower()
    meanings = {"interval": interval_names(numbers), "boolean": ["false", "true"]}
    meant = meanings.get(subtype, numbers)
    has_labels = all(label.strip() for label in labels) and len(set(labels)) == len(labels) > 0
    if meant and not has_labels and len(labels) in (0, len(meant)):
        return meant
    return [label if label.strip() else f"state {index}" for index, label in enumerate(labels)]


def _table(draft: TableDraft, potential: Potential) -> None:
    line, (child, *parents), attributes = potential
    words = attributes.get("data")
    numbers = [value for word in words or () if (value := number(word)) is not None]
    has_formula = "model_data" in attributes if words is None else len(numbers) < len(words)
    if child in draft.decisions and not has_formula and len(set(numbers)) <= 1:
        draft.inform(line, child, parents)
    elif not (head := draft.family(line, child, parents)):
        return
    elif has_formula:
        cause = f"The potential of {child} has no `data` made of plain numbers."
        draft.error(line, cause, "Expressions are not supported: generate the table in Hugin.")
    elif words is None:
        taken = "0" if child in draft.rewards else "uniform"
        draft.note(line, f"{child} has no table, so it is {taken}, as in Hugin.")
    elif (table := draft.shaped(line, head, numbers)) is not None:
        is_reward = child in draft.rewards
        draft.table(line, *head, table if is_reward else _normalised(draft, line, child, table))


def _normalised(draft: TableDraft, line: int, name: str, table: Table) -> Table:
    with np.errstate(all="ignore"):
        totals = table.sum(axis=-1, keepdims=True)
        are_counts = (np.abs(totals - 1) > RESCALE_TOLERANCE) & (totals > 0) & np.isfinite(totals)
        if are_counts.any():
            cause = f"The table of {name} holds counts, or rows that do not sum to 1. "
            draft.note(line, f"{cause}They were normalised, as in Hugin.")
        return draft.evened(line, name, table / np.where(are_counts, totals, 1))

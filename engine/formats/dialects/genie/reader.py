"""Reads GeNIe's .xdsl. In its probabilities, the first parent is slowest and the variable fastest.

pyAgrum (seen in 1.17 to 3.3) reads and writes the parents in the opposite order to GeNIe's own.
We follow GeNIe, except in a file that says that aGrUM wrote it.
"""

from typing import NamedTuple

from engine.formats import xml_tree
from engine.formats.dialects.genie.annotations_reader import read_views
from engine.formats.dialects.genie.combined_utilities import COMBINING, combination
from engine.formats.dialects.genie.node_reader import declare, define, parents_of
from engine.formats.dialects.genie.temporal_plate import LATER, Plate
from engine.formats.dialects.utility_nodes import combine
from engine.formats.properties import SLICES, read_setting
from engine.formats.reading import Reading
from engine.formats.slices.open_as_dynamic import as_stated
from engine.formats.table_draft import TableDraft


class Parsed(NamedTuple):
    reading: Reading
    weights: dict[str, float]  # what each reward was multiplied by
    by_agrum: bool


def read(text: str) -> Reading:
    return parse(text).reading


def parse(text: str) -> Parsed:
    draft = TableDraft()
    root = xml_tree.parse(text, "smile", draft.notes)
    views = [view for extensions in root.all("extensions") for view in extensions.children]
    draft.details["name"] = next(filter(None, (view.get("name") for view in views)), root.get("id"))
    by_agrum = any("agrum" in view.get("app").lower() for view in views)
    if by_agrum:
        draft.note(None, "aGrUM wrote this file, so its order of parents is used.")
    listed = (node for nodes in root.all("nodes") for node in nodes.children)
    nodes = {node.get("id"): node for node in listed if declare(draft, node, node.get("id"))}
    plate, sums = Plate(draft, nodes), {}
    for name, node in nodes.items():
        names = plate.names_for(name)
        if node.tag in COMBINING:
            sums[name] = combination(draft, node, names)
        else:
            parents = [names.get(parent, parent) for parent in parents_of(node)]
            define(draft, node, name, parents[:: -1 if by_agrum else 1])
    plate.add_later_slice([table for part in root.all("dynamic") for table in part.children], sums)
    weights = combine(draft, sums)
    draft.notes = [note for note in draft.notes if f"{LATER} is multiplied" not in note.cause]
    pairing = plate.pairing()
    read_views(draft, root, pairing.places)
    for part in root.all("dynamic") if plate.later and draft.rewards else ():
        if part.get("numslices"):
            read_setting(draft, part.line, SLICES, part.get("numslices"))
    draft.keep_original("xdsl", text)
    reading = draft.finish()
    return Parsed(as_stated(reading, pairing) if plate.later else reading, weights, by_agrum)

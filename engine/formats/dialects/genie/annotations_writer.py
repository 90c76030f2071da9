"""Writes how GeNIe draws and describes the nodes, changing only what has changed."""

from collections.abc import Iterable, Mapping
from xml.etree.ElementTree import Element

from engine.formats import xml_tree
from engine.formats.dialects.genie.annotations_reader import OUR_APP, PLAIN_LOOK, grid_position
from engine.formats.dialects.genie.from_network import Plan
from engine.formats.properties import plain
from engine.formats.rewriting import matched_values
from engine.formats.table_writer import Family
from engine.formats.xml_editing import Document
from engine.names import number

_HALF_WIDTH, _HALF_HEIGHT = 60, 25
# The order of the children, in GeNIe's schema.
_IN_VIEW = ("comment", "diagautoformat", "plate", "node", "submodel", "textbox", "arccomment")
_IN_NODE = ("name", "interior", "outline", "font", "position", "comment", "state", "barchart")
_AT_END = ("question", "link", "defcomment", "costcomment")


def _after(tag: str, order: tuple[str, ...] = (*_IN_NODE, *_AT_END)) -> tuple[str, ...]:
    return order[order.index(tag) + 1 :]


def draw(document: Document, before: Plan, after: Plan, old: Mapping[str, Family]) -> None:
    """`old` has the nodes that the file had, by their names of today."""
    root = document.root
    views = root.findall("extensions/*")
    drawn = {node.get("id"): node for view in views for node in view.iter("node")}
    changed = [
        name
        for name, family in after.nodes.items()
        if name not in old or _look(old[name]) != _look(family) or old[name].name != name
    ]
    if not changed and (before.title, before.description) == (after.title, after.description):
        return
    if not views:
        views = [document.add(document.child(root, "extensions"), "genie")]
        views[0].attrib = {"version": "1.0", "app": OUR_APP, "name": xml_tree.title(after.title)}
    elif before.title != after.title:
        views[0].set("name", xml_tree.title(after.title))
    if before.description != after.description:
        document.put(views[0], "comment", plain(after.description), _after("comment", _IN_VIEW))
    undrawn = [name for name in after.nodes if name not in drawn and (name in changed or not drawn)]
    for name, centre in _free_places(views[0], after, undrawn).items():
        drawn[name] = _new_node(document, views[0], after.nodes[name], centre)
    for name in dict.fromkeys((*changed, *undrawn)):
        _describe(
            document, drawn[name], None if name in undrawn else old.get(name), after.nodes[name]
        )
    _fit_plate(document, views, after, drawn, undrawn)


def _look(family: Family) -> tuple[object, ...]:
    return family.label, family.position, family.note, family.value_notes


def _free_places(view: Element, after: Plan, names: list[str]) -> dict[str, tuple[float, float]]:
    """Their own positions, or else a grid below all that is drawn."""
    own = {name: at for name in names if (at := after.nodes[name].position)}
    bottoms = [_corners(position)[3] for position in view.findall("*/position")]
    bottom = max((*bottoms, *(y + _HALF_HEIGHT for _, y in own.values())), default=0)
    rest = (name for name in names if name not in own)
    grid = {name: grid_position(index) for index, name in enumerate(rest)}
    return {name: own.get(name) or (grid[name][0], bottom + grid[name][1]) for name in names}


def _new_node(
    document: Document, view: Element, family: Family, centre: tuple[float, float]
) -> Element:
    node = document.add(view, "node", before=("arccomment",))
    node.set("id", family.name)
    document.add(node, "name", family.name)
    for tag, attributes in PLAIN_LOOK.items():
        document.add(node, tag).attrib.update(attributes)
    x, y = centre
    corners = x - _HALF_WIDTH, y - _HALF_HEIGHT, x + _HALF_WIDTH, y + _HALF_HEIGHT
    document.add(node, "position", _whole(corners))
    return node


def _describe(document: Document, node: Element, old: Family | None, new: Family) -> None:
    if not old or old.label != new.label or (old.name != new.name and not new.label):
        document.put(node, "name", xml_tree.title(new.label or new.name), _after("name"))
    if old and new.position and new.position != old.position:
        position = document.child(node, "position", _after("position"))
        left, top, right, bottom = _corners(position)
        x, y = new.position
        across, down = (right - left) / 2 or _HALF_WIDTH, (bottom - top) / 2 or _HALF_HEIGHT
        position.text = _whole((x - across, y - down, x + across, y + down))
    if new.note != (old.note if old else ""):
        document.put(node, "comment", plain(new.note), _after("comment"))
    today = matched_values(old, new) if old else {}
    notes = (
        {today[value]: text for value, text in old.value_notes.items() if value in today}
        if old
        else {}
    )
    for value in (v for v in new.values if new.value_notes.get(v) != notes.get(v)):
        state = next((each for each in node.findall("state") if each.get("id") == value), None)
        if state is None:
            state = document.add(node, "state", before=_after("state"))
            state.set("id", value)
        text = new.value_notes.get(value, "").removeprefix(_state_label(document, new.name, value))
        document.put(state, "comment", plain(text).strip(), before=("link",))


def _state_label(document: Document, name: str, value: str) -> str:
    """Reading puts a state's label at the head of its note."""
    nodes = (node for node in document.root.findall("nodes/*") if node.get("id") == name)
    states = (state for node in nodes for state in node.findall("state"))
    return next((state.get("label", "") for state in states if state.get("id") == value), "")


def _fit_plate(
    document: Document,
    views: list[Element],
    after: Plan,
    drawn: Mapping[str | None, Element],
    added: Iterable[str],
) -> None:
    """Draws the plate, or widens it, around the nodes that were added to it."""
    on_plate = (drawn[name] for name in added if after.roles.get(name) == "plate")
    boxes = [_corners(document.child(node, "position")) for node in on_plate]
    if not boxes:
        return
    plate = document.child(views[0], "plate", _after("plate", _IN_VIEW))
    lefts, tops, rights, bottoms = zip(*boxes, strict=True)
    box = min(lefts) - 140, min(tops) - 30, max(rights) + 140, max(bottoms) + 30
    if plate.text:
        left, top, right, bottom = _corners(plate)
        box = min(box[0], left), min(box[1], top), max(box[2], right), max(box[3], bottom)
    else:
        plate.attrib = {"leftwidth": "120", "rightwidth": "120"}
    plate.text = _whole(box)


def _corners(element: Element) -> list[float]:
    numbers = [number(word) or 0 for word in (element.text or "").split()]
    return numbers if len(numbers) == 4 and max(map(abs, numbers)) < 1e8 else [0, 0, 0, 0]


def _whole(numbers: Iterable[float]) -> str:
    return " ".join(str(round(each)) for each in numbers)

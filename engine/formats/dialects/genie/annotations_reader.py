"""Reads a GeNIe file's labels, positions and comments, and lists what only the file keeps."""

import re
from collections.abc import Iterator, Mapping

from engine.formats import xml_tree
from engine.formats.names import with_owners
from engine.formats.properties import DISCOUNT, SLICES, read_setting
from engine.formats.slices.pairing import Place
from engine.formats.table_draft import TableDraft
from engine.formats.xml_tree import Element
from engine.names import number

OUR_APP = "TSAR Explorer"
PLAIN_LOOK = {
    "interior": {"color": "e5f6f7"},
    "outline": {"color": "000080"},
    "font": {"color": "000000", "name": "Arial", "size": "8"},
}
_NODES = ("cpt", "deterministic", "noisymax", "decision", "utility", "mau", "maux")
_DEFINITION: tuple[str, ...] = ("state", "parents", "probabilities", "utilities", "resultingstates")
_DEFINITION += ("strengths", "parameters", "weights", "expression")
# By element, the children that are read, and the attributes.
_CHILDREN: dict[str, tuple[str, ...]] = {
    "smile": ("nodes", "dynamic", "extensions", "properties", "cases"),
    "nodes": _NODES,
    "dynamic": _NODES,
    **dict.fromkeys(_NODES, _DEFINITION),
    "extensions": ("genie",),
    "genie": ("node", "comment", "submodel"),
    "submodel": ("node", "submodel", "name", "position"),
    "node": ("name", "position", "comment", "state"),
    "state": ("comment",),
    "cases": ("case",),
    "case": ("evidence",),
}
_ATTRIBUTES: dict[str, tuple[str, ...]] = {
    "smile": ("version",),
    "dynamic": ("numslices",),
    **dict.fromkeys(_NODES, ("dynamic", "order")),
    "state": ("label",),
    "genie": ("version", "app", "name"),
    "case": ("name",),
    "evidence": ("node", "state", "slice"),
}
_WORDS = {
    "submodel": "submodels, with the positions of the nodes",
    "textbox": "text boxes",
    "property": "properties",
    "deterministic": "the type of deterministic nodes",
    "noisymax": "the parameters of noisy nodes",
    **dict.fromkeys(("mau", "maux"), "the form of utility nodes that combine others"),
    **dict.fromkeys(PLAIN_LOOK, "colours and fonts"),
    **dict.fromkeys(("barchart", "window", "plate", "position"), "sizes and bar charts"),
    "arccomment": "comments on arcs",
    "defcomment": "comments on the cells of tables",
    "comment": "comments on submodels or cases",
    "observationcost": "the costs of observations",
}


def grid_position(index: int) -> tuple[float, float]:
    """Where we put a node that has no position, since GeNIe needs one."""
    return 90 + 160 * (index % 8), 55 + 90 * (index // 8)


def read_views(draft: TableDraft, root: Element, places: Mapping[str, Place]) -> None:
    """Takes the labels, positions, comments, settings and saved findings."""
    views = [view for extensions in root.all("extensions") for view in extensions.children]
    for view in views:
        draft.comment(None, view.text_of("comment"))
        for node in _drawn_nodes(view):
            _show(draft, node)
    is_our_grid = any(view.get("app") == OUR_APP for view in views) and all(
        position == grid_position(index) for index, position in enumerate(draft.positions.values())
    )
    if is_our_grid or any(view.all("submodel") for view in views):
        draft.positions = {}  # each submodel is drawn on a sheet of its own
    for copy, (name, _) in places.items():
        if name in draft.labels:
            draft.labels[copy] = draft.labels[name]
        if name in draft.positions:
            draft.positions[copy] = draft.positions[name]
    for each in root.within("properties", "property"):
        if each.get("id") in (DISCOUNT, SLICES):
            read_setting(draft, each.line, each.get("id"), each.text)
    if len(cases := root.within("cases", "case")) == 1:
        for seen in cases[0].all("evidence"):
            t = seen.get("slice") if seen.get("node") in places else ""
            slice_ = int(t) if re.fullmatch("[0-9]{1,5}", t) else 0
            draft.finding(seen.line, seen.get("node"), seen.get("state"), slice_)


def _show(draft: TableDraft, node: Element) -> None:
    name = node.get("id")
    draft.show(name, node.text_of("name"), node.text_of("position").split())
    for child in node.children:
        if child.tag == "comment":
            draft.comment(name, child.text)
        elif child.tag == "state":
            draft.comment(name, child.text_of("comment"), child.get("id"))


def _drawn_nodes(view: Element) -> Iterator[Element]:
    yield from view.all("node")
    for submodel in view.all("submodel"):
        yield from _drawn_nodes(submodel)


def extras(text: str) -> list[str]:
    """What only the file holds, in words. Whatever is not known to be read is named."""
    root = xml_tree.parse(text, "smile", [])
    is_ours = any(view.get("app") == OUR_APP for view in root.within("extensions", "genie"))
    found: dict[str, list[str]] = {}

    def leave(what: str, owner: str = "") -> None:
        found.setdefault(what, []).extend([owner] if owner else [])

    def visit(element: Element) -> None:
        for attribute in element.attributes:
            if attribute not in ("id", *_ATTRIBUTES.get(element.tag, ())):
                leave("attributes", attribute)
        for child in element.children:
            is_read = child.tag in _CHILDREN.get(element.tag, ())
            if child.get("id") in (DISCOUNT, SLICES) or _is_plain(child, is_ours):
                continue
            if child.tag in _WORDS and not (is_read and child.tag == "comment"):
                leave(_WORDS[child.tag], child.get("id"))
            elif not is_read:
                leave("elements", f"<{child.tag}>")
            if is_read:
                visit(child)

    visit(root)
    if len(cases := root.within("cases", "case")) > 1:
        found["saved cases"] = [case.get("name") for case in cases]
    if not root.within("nodes", "utility") and not is_ours:
        for part in (part for part in root.all("dynamic") if part.get("numslices")):
            leave("the number of slices", part.get("numslices"))
    if "<!--" in text:
        leave("comments in the text")
    return with_owners(found)


def _is_plain(element: Element, is_ours: bool) -> bool:
    """Whether it is only what we would write again."""
    if element.tag == "position" and not element.children and not element.attributes:
        corners = [number(word) or 0 for word in element.text.split()]
        return len(corners) != 4 or (corners[2] - corners[0], corners[3] - corners[1]) == (120, 50)
    is_default = element.attributes == PLAIN_LOOK.get(element.tag)
    return not element.children and (is_default or (is_ours and element.tag == "plate"))

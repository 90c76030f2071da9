"""Writes GeNIe's .xdsl: afresh, or by changing the file that the network was read from."""

import re
from xml.etree.ElementTree import ParseError

from engine.errors import Problem, TsarError
from engine.formats import xml_tree
from engine.formats.dialects.genie.annotations_reader import extras
from engine.formats.dialects.genie.from_network import TARGET, Plan, fit, plate_plan, static_plan
from engine.formats.dialects.genie.in_place_rewrite import Editor
from engine.formats.dialects.genie.reader import parse, read
from engine.formats.knowledge import Drawn, keeps_order
from engine.formats.omissions import is_diagram
from engine.formats.rewriting import holds, keeping, matched
from engine.formats.xml_editing import Document
from engine.network import Network

__all__ = ["extras", "rewrite", "write", "write_temporal"]

_EMPTY = Plan("", "", {}, {}, {}, {})


def write(network: Network, notes: list[Problem]) -> str:
    plan = static_plan(network, notes)
    if any(len(family.parents) > 1 and family.table.size for family in plan.nodes.values()):
        cause = (
            "Tables are in GeNIe's order, which pyAgrum misreads where there are several parents."
        )
        notes.append(Problem(cause, "For pyAgrum, write BIF, XMLBIF or Hugin."))
    return _afresh(plan, notes)


def write_temporal(network: Network, notes: list[Problem]) -> str:
    target = TARGET._replace(influence=is_diagram(network, temporal=True))
    plan = plate_plan(network, notes, target)
    if plan.horizon is None and any(family.kind == "utility" for family in plan.nodes.values()):
        notes.append(Problem(f"A plate needs a number of slices, so it has {plan.usual_slices}."))
    return _afresh(plan, notes)


def _afresh(plan: Plan, notes: list[Problem]) -> str:
    root = f'<smile version="1.0" id="{fit(xml_tree.title(plan.title))}">\n  <nodes />\n</smile>'
    document = Document(f"{xml_tree.DECLARATION}\n{root}")
    Editor(document, _EMPTY, plan, {}).apply(notes)
    return document.text()


def rewrite(network: Network, original: str, notes: list[Problem]) -> str | None:
    """The original with the network's changes, or None if it cannot take them."""
    opened, weights, by_agrum = parse(original)
    was = opened.network
    try:
        document = Document(original)
    except ParseError:
        return None
    placed = was.positions.keys() & network.variables.keys()
    if by_agrum or was.dynamic != network.dynamic or (placed and not network.positions):
        return None
    held = [*was.variables, *was.rewards]
    roles = {n.get("id", ""): n.get("dynamic", "") for n in document.root.findall("nodes/*")}
    hidden = roles.keys() - set(held)  # utility nodes that are no rewards
    values = [value for values in was.variables.values() for value in values]
    if any(
        network.variables.get(n) not in (None, was.variables.get(n)) for n in _numeric(document)
    ):
        values = [value for value in values if not re.fullmatch(r"state \d+", value)]  # no ids
    fit_variable = keeping(held, lambda name: fit(name) + "_" * (fit(name) in hidden))
    target = TARGET._replace(
        fit_variable=fit_variable, fit_value=keeping(values, fit), drawn=Drawn.NO_MORE
    )

    def planned(each: Network, notes: list[Problem], roles: dict[str, str]) -> Plan:
        if each.dynamic:
            return plate_plan(each, notes, target, roles)
        return static_plan(each, notes, target)

    before = planned(was, [], roles)
    if was.dynamic:  # a renamed node keeps its role too
        names = matched(before.nodes, planned(network, [], roles).nodes)
        roles = {new: roles.get(old, "") for old, new in names.items()}
    after = planned(network, notes, roles)
    Editor(document, before, after, weights).apply(notes)
    text = document.text()
    try:
        again = read(text).network
    except TsarError:
        return None
    if not keeps_order(network, again, fit_variable):
        return None
    written = planned(again, [], {name: after.roles.get(name, "") for name in after.nodes})
    return text if holds(written.nodes, after.nodes) and holds(written.later, after.later) else None


def _numeric(document: Document) -> list[str]:
    """The nodes whose states have no ids. Once those states change, they need some."""
    nodes = document.root.findall("nodes/*")
    return [n.get("id", "") for n in nodes if any(not s.get("id") for s in n.findall("state"))]

"""XMLBIF. In a TABLE the first GIVEN is slowest. The variable itself is fastest in version 0.3,
and slowest of all in JavaBayes's version 0.2, whose tables stand in PROBABILITY elements.
"""

from collections.abc import Iterable
from xml.sax.saxutils import escape

from engine.errors import Problem
from engine.formats import xml_tree
from engine.formats.dialects.table_rows import NUMERIC_KINDS, Entry, fill_rows, own_value_slowest
from engine.formats.draft import Reading
from engine.formats.properties import (
    in_octal,
    node_properties,
    read_properties,
    settings,
    split_property,
    unescaped,
)
from engine.formats.table_draft import TableDraft, is_sound
from engine.formats.table_writer import Target, families, spell
from engine.formats.xml_tree import Element
from engine.network import Network

_TABLE_PARTS = ("for", "given", "table", "entry", "default")
_READ = {
    "bif": ("network",),
    "network": ("name", "property", "variable", "definition", "probability"),
    "variable": ("name", "type", "outcome", "value", "property", "obs"),
    "definition": _TABLE_PARTS,
    "probability": _TABLE_PARTS,
    "entry": ("value", "table"),
    "default": ("table",),
}


def read(text: str) -> Reading:
    draft = TableDraft()
    root = xml_tree.parse(text, "bif", draft.notes)
    networks = root.all("network")
    for extra in networks[1:]:
        draft.error(extra.line, "The file holds a second network.", "Keep one per file.")
    for network in networks[:1]:
        draft.details["name"] = network.text_of("name")
        read_properties(draft, network.line, None, _properties(network))
        for variable in network.all("variable"):
            _declare(draft, variable)
        version = root.get("version") or ("0.2" if network.all("probability") else "0.3")
        _tables(draft, network.all("definition", "probability"), version in ("0.1", "0.15", "0.2"))
    _leave_the_rest(draft, root)
    if "<!--" in text:
        draft.leave_in_file("comments in the text")
    draft.keep_original("xmlbif")
    return draft.finish()


def _properties(element: Element) -> list[tuple[str, str]]:
    found = (split_property(each.text) for each in element.all("property"))
    return [(key, unescaped(text)) for key, text in found]


def _leave_the_rest(draft: TableDraft, element: Element) -> None:
    for attribute in element.attributes.keys() - {"version", "type"}:
        if not attribute.startswith("{"):  # where to find the schema
            draft.leave_in_file("attributes", attribute)
    for child in element.children:
        if child.tag not in _READ.get(element.tag, ()):
            draft.leave_in_file("elements", child.tag.upper())
        elif child.children or child.attributes:
            _leave_the_rest(draft, child)


def _declare(draft: TableDraft, variable: Element) -> None:
    line, name = variable.line, variable.text_of("name")
    kind = (variable.get("type") or variable.text_of("type") or "nature").lower()
    values = [value.text for value in variable.all("outcome", "value")]
    if kind in ("nature", "chance", "discrete", "decision", "utility"):
        draft.declare_node(line, name, kind, values)
    else:
        remedy = "" if kind in NUMERIC_KINDS else "Give it the type nature, decision or utility."
        draft.refuse(line, name, kind, remedy)
    seen = [("observed", each.text) for each in variable.all("obs") if each.text]
    read_properties(draft, line, name, [*_properties(variable), *seen])


def _tables(draft: TableDraft, definitions: list[Element], is_old: bool) -> None:
    tables = []
    for definition in definitions:
        line, child = definition.line, definition.text_of("for")
        parents = [given.text for given in definition.all("given")]
        numbers = definition.numbers_of("table")
        if child in draft.decisions and not any(numbers):
            draft.inform(line, child, parents)
        elif not (head := draft.family(line, child, parents)):
            continue
        elif definition.all("entry", "default"):
            fill_rows(draft, line, *head, _entries(definition))
        elif (table := draft.shaped(line, head, numbers)) is not None:
            tables.append((line, head, table))
    chance = [table for _, (name, _), table in tables if name not in draft.rewards]
    if any(definition.tag == "probability" for definition in definitions) or is_old:
        # Some programs mix one version's tags with the other's order. The sums then tell.
        sound_as_new = all(map(is_sound, chance))
        if sound_as_new != all(is_sound(own_value_slowest(table)) for table in chance):
            is_old = not sound_as_new
    if is_old:
        draft.note(
            None, "This is XMLBIF 0.2, so a variable's own value changes slowest in a table."
        )
    for line, head, table in tables:
        draft.table(line, *head, own_value_slowest(table) if is_old else table)


def _entries(definition: Element) -> list[Entry]:
    entries = [
        Entry(
            part.line,
            "row" if part.tag == "entry" else "default",
            [value.text for value in part.all("value")],
            part.numbers_of("table"),
        )
        for part in definition.all("entry", "default")
    ]
    if definition.all("table"):
        entries.append(Entry(definition.line, "table", [], definition.numbers_of("table")))
    return entries


def _fit(name: str) -> str:
    """Readers trim and join spaces."""
    return " ".join(name.split())


def write(network: Network, notes: list[Problem]) -> str:
    every = families(network, notes, Target(_fit, _fit, influence=True))
    lines = [xml_tree.DECLARATION, '<BIF VERSION="0.3">', "<NETWORK>"]
    lines.append(f"<NAME>{escape(xml_tree.title(network.name))}</NAME>")
    about = {"description": network.description, **settings(network, every, notes)}
    lines += _property_lines(about.items())
    for family in every.values():
        kind = "nature" if family.kind == "chance" else family.kind
        lines += [f'<VARIABLE TYPE="{kind}">', f"  <NAME>{escape(family.name)}</NAME>"]
        # pyAgrum wants one outcome of a utility too.
        lines += [f"  <OUTCOME>{escape(value)}</OUTCOME>" for value in family.values or ["0"]]
        lines += _property_lines(node_properties(family))
        if family.position:
            x, y = map(round, family.position)
            lines.append(f"  <PROPERTY>position = ({x}, {y})</PROPERTY>")
        lines.append("</VARIABLE>")
    for family in every.values():
        lines += ["<DEFINITION>", f"  <FOR>{escape(family.name)}</FOR>"]
        lines += [f"  <GIVEN>{escape(parent)}</GIVEN>" for parent in family.parents]
        if family.kind != "decision":
            lines.append(f"  <TABLE>{spell(family.table.flat)}</TABLE>")
        lines.append("</DEFINITION>")
    return "\n".join([*lines, "</NETWORK>", "</BIF>", ""])


def _property_lines(texts: Iterable[tuple[str, str]]) -> list[str]:
    """pgmpy allows a property only one equals sign."""
    spelt = ((key, escape(in_octal(text, "="))) for key, text in texts if text)
    return [f"  <PROPERTY>{key} = {text}</PROPERTY>" for key, text in spelt]

"""BIF, the Bayesian Interchange Format. In its `table`, the variable's own value is slowest."""

import itertools
import re
from collections.abc import Iterable

from engine.errors import Problem
from engine.formats.dialects.table_rows import NUMERIC_KINDS, Entry, fill_rows
from engine.formats.draft import Reading
from engine.formats.properties import (
    backslashes_in_octal,
    escaped,
    node_properties,
    read_properties,
    split_property,
    unescaped,
)
from engine.formats.scanner import C_COMMENTS, STRING, Scanner, lexicon, unquote
from engine.formats.table_draft import TableDraft
from engine.formats.table_writer import Target, families, spell
from engine.names import identifier
from engine.network import Network

_PUNCTUATION = "{}();,|"
_BOUND = r"\s*+[-+]?(?:[\d.]++(?:[eE][-+]?\d++)?|[Ii]nf)"
_RANGE = rf"{_BOUND}[,_-]{_BOUND}"
# The names that R, pandas, pyAgrum and Weka give to bins.
_INTERVAL = rf"\({_RANGE}\]|\[{_RANGE}\)|\[{_BOUND}[,;]{_BOUND}[\[\]]|'\({_RANGE}[\])]'"
_LEXICON = lexicon(C_COMMENTS, rf'{STRING}|{_INTERVAL}|(?:[^\s{{}}();,|/"]++|/(?![/*]))++')
_PROPERTY = re.compile(rf"(?:{STRING}|[^;])*+;?")
_SPACE = re.compile(r"\s*+")
_TYPE = re.compile(r"([^\[ ]*+) ?(?:\[ ?([^\] ]++) ?\])?")
_COMMENT = re.compile(r"^[^\"\n/]*+/[/*]", re.MULTILINE)
_KEYWORDS = {"network", "variable", "probability", "property", "type", "discrete"}
_KEYWORDS |= {"table", "default"}


def read(text: str) -> Reading:
    scanner, draft = Scanner(text, _LEXICON, _PUNCTUATION), TableDraft()
    blocks = []
    while scanner.next:
        line = scanner.line
        if scanner.accept("network"):
            _network(scanner, draft)
        elif scanner.accept("variable"):
            _variable(scanner, draft, line)
        elif scanner.accept("probability"):
            blocks.append((line, *_probability(scanner, draft)))
        elif not scanner.accept(";"):
            scanner.fail("'network', 'variable' or 'probability'")
    for line, names, entries in blocks:
        if family := draft.family(line, names[0], names[1:]):
            fill_rows(draft, line, *family, entries)
    if "/" in text and _COMMENT.search(text):
        draft.leave_in_file("comments in the text")
    draft.keep_original("bif")
    return draft.finish()


def _properties(scanner: Scanner) -> list[tuple[str, str]]:
    found = []
    while scanner.next.lower() == "property":
        whole = scanner.take_raw(_PROPERTY).removesuffix(";").strip()
        key, text = split_property(unquote(backslashes_in_octal(whole)))
        found.append((key, unescaped(unquote(text))))
    return found


def _words(scanner: Scanner, are_values: bool = False) -> list[str]:
    """A value may have a part in round brackets, as in `low(1)`."""
    words: list[str] = []
    touches = False
    while (named := scanner.at_name()) or (are_values and scanner.next == "("):
        part = unquote(scanner.next) if named else _bracketed(scanner)
        words.append(words.pop() + part if touches else part)
        touches = not scanner.take_raw(_SPACE) and (not named or scanner.next == "(")
    return words


def _bracketed(scanner: Scanner) -> str:
    """As it is spelt. The closing bracket is left as the next token."""
    parts: list[str] = []
    while not parts or scanner.at_name() or scanner.next == ",":
        parts += [scanner.next, " " * bool(scanner.take_raw(_SPACE))]
    if scanner.next != ")":
        scanner.fail("')'")
    return "".join(parts) + ")"


def _names(scanner: Scanner, are_values: bool = False) -> list[str]:
    """Commas separate names if there are any, and a name may then hold spaces."""
    groups = [_words(scanner, are_values)]
    while scanner.accept(","):
        groups.append(_words(scanner, are_values))
    return groups[0] if len(groups) == 1 else [" ".join(words) for words in groups if words]


def _network(scanner: Scanner, draft: TableDraft) -> None:
    name = " ".join(_words(scanner))
    draft.details["name"] = "" if name == "unknown" else name
    scanner.expect("{")
    read_properties(draft, scanner.line, None, _properties(scanner))
    scanner.expect("}")


def _variable(scanner: Scanner, draft: TableDraft, line: int) -> None:
    name = " ".join([scanner.name("the variable's name"), *_words(scanner)])
    scanner.expect("{")
    properties = _properties(scanner)
    scanner.expect("type")
    spelt = " ".join([scanner.name("'discrete'"), *_words(scanner)])
    found = _TYPE.match(spelt)
    kind, size = (found[1].lower(), found[2]) if found else ("", None)
    if kind == "discrete":
        if size is None:
            scanner.fail("the number of values, in square brackets")
        scanner.expect("{")
        values = _names(scanner, are_values=True)
        scanner.expect("}")
        draft.declare_counted(line, name, size, values)
    else:
        remedy = "" if kind in NUMERIC_KINDS else "BIF has only discrete chance nodes: use XMLBIF."
        draft.refuse(line, name, kind or "nameless", remedy)
        while scanner.next and scanner.next not in ";}":
            scanner.take()
    scanner.accept(";")
    read_properties(draft, line, name, [*properties, *_properties(scanner)])
    scanner.expect("}")


def _probability(scanner: Scanner, draft: TableDraft) -> tuple[list[str], list[Entry]]:
    scanner.expect("(")
    names = _names(scanner)
    if not names:
        scanner.fail("a variable")
    if scanner.accept("|"):
        names = [" ".join(names), *_names(scanner)]
    scanner.expect(")")
    scanner.expect("{")
    entries, properties = [], _properties(scanner)
    while not scanner.accept("}"):
        line, kind, values = scanner.line, scanner.next.lower(), []
        if scanner.accept("("):
            kind, values = "row", _names(scanner, are_values=True)
            scanner.expect(")")
        elif not (scanner.accept("table") or scanner.accept("default")):
            scanner.fail("a row, 'table', 'default' or '}'")
        entries.append(Entry(line, kind, values, scanner.numbers()))
        if not scanner.accept(";"):
            scanner.fail("a number or ';'")
        properties += _properties(scanner)
    if properties:
        draft.leave_in_file("the properties of tables", names[0])
    return names, entries


def _fit(name: str) -> str:
    """The format allows quoted names, but its common readers do not."""
    if re.fullmatch(r"[A-Za-z_][\w.-]*", name, re.ASCII) and name.lower() not in _KEYWORDS:
        return name
    return f"{name}_" if name.lower() in _KEYWORDS else identifier(name)


def _fit_value(name: str) -> str:
    return name if re.fullmatch(r"(0|[1-9]\d{0,8})|\d+_\w*", name, re.ASCII) else _fit(name)


def write(network: Network, notes: list[Problem]) -> str:
    every = families(network, notes, Target(_fit, _fit_value))
    title = _fit(network.name or "unknown")
    about = {"label": "" if title == network.name else network.name}
    about["description"] = network.description
    # pgmpy takes these words for declarations, even in a property of the network.
    own = [
        re.sub("(?<=varia)b|(?<=pro)b(?=ability)", r"\\142", line)
        for line in _property_lines(about.items())
    ]
    lines = [f"network {title} {{", *own, "}"]
    for name, family in every.items():
        lines.append(f"variable {name} {{")
        lines.append(f"  type discrete [ {len(family.values)} ] {{ {', '.join(family.values)} }};")
        if family.position:
            x, y = map(round, family.position)
            lines.append(f"  property position = ({x}, {y});")
        lines += [*_property_lines(node_properties(family)), "}"]
    for name, values, parents, table, *_ in every.values():
        given = f" | {', '.join(parents)}" if parents else ""
        lines.append(f"probability ( {name}{given} ) {{")
        contexts = itertools.product(*(every[parent].values for parent in parents))
        for context, row in zip(contexts, table.reshape(-1, len(values)).tolist(), strict=True):
            head = f"({', '.join(context)})" if parents else "table"
            lines.append(f"  {head} {spell(row, ', ')};")
        lines.append("}")
    return "\n".join(lines) + "\n"


def _property_lines(texts: Iterable[tuple[str, str]]) -> list[str]:
    return [f"  property {key} = {escaped(text, ';{}')};" for key, text in texts if text]

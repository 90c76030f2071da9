"""The syntax of Hugin's .net language: nodes and potentials, each with attributes."""

from typing import NamedTuple

from engine.formats.properties import backslashes_in_octal
from engine.formats.scanner import Scanner, lexicon, unquote
from engine.formats.table_draft import TableDraft
from engine.formats.text import check_nesting

_INTERVAL = r"\[[-+\w.]++[;,][-+\w.]++[\[\]]"  # pyAgrum writes [0;1[ without quotes
LEXICON = lexicon(r"%[^\n]*+", rf'"(?:[^"\\]|\\(?s:.))*+"|{_INTERVAL}|[^\s{{}}();,|=%"]++')
NODE_WORDS = {"node", "discrete", "continuous", "decision", "utility", "function", "temporal"}
_FLATTEN = "In Hugin, save the runtime domain of the class as a .net file."

Attributes = dict[str, list[str]]


class Node(NamedTuple):
    line: int
    kind: str
    name: str
    master: str  # of a temporal clone
    attributes: Attributes


class Potential(NamedTuple):
    line: int
    names: list[str]  # the child, and then its parents
    attributes: Attributes


def parse(text: str, draft: TableDraft) -> tuple[Attributes, list[Node], list[Potential]]:
    """The attributes of the net or class itself, and its nodes and potentials."""
    scanner = Scanner(text, LEXICON, "{}();,|=")
    settings: Attributes = {}
    nodes, potentials = [], []
    in_class = scanner.accept("class")
    if in_class:
        draft.details["name"] = scanner.name()
        scanner.expect("{")
    while scanner.next and not (in_class and scanner.accept("}")):
        line = scanner.line
        if scanner.accept("net"):
            settings |= _attributes(scanner)
            draft.details["name"] = " ".join(settings.get("name") or settings.get("label", []))
        elif scanner.accept("potential"):
            potentials.append(Potential(line, _heading(scanner), _attributes(scanner)))
        elif scanner.next.lower() in NODE_WORDS:
            nodes.append(_node(scanner))
        elif scanner.accept("instance"):
            draft.refuse(line, scanner.name(), "instance", _FLATTEN)
            while scanner.next not in ("{", ""):
                scanner.take()
            _attributes(scanner)
        elif in_class:
            settings.update([_attribute(scanner)])
        else:
            scanner.fail("'net', 'node' or 'potential'")
    if scanner.next.lower() == "class":
        draft.error(scanner.line, "The file holds several classes.", _FLATTEN)
    elif scanner.next:
        scanner.fail("the end of the file")
    return settings, nodes, potentials


def _node(scanner: Scanner) -> Node:
    line, words = scanner.line, [scanner.name(), _name(scanner)]
    while scanner.at_name():
        words.append(_name(scanner))
    if words[0].lower() == "temporal":
        name, _, master = "".join(words[1:]).partition(":")
        return Node(line, "", name, master or "(none is named)", _attributes(scanner))
    kinds = [word.lower() for word in words[:-1] if word.lower() not in ("discrete", "node")]
    return Node(line, " ".join(kinds), words[-1], "", _attributes(scanner))


def _name(scanner: Scanner) -> str:
    """Programs other than Hugin write names such as Alarm(a,b)."""
    parts, depth = [scanner.name("a variable")], 0
    while depth or scanner.next == "(":
        if scanner.next in ("", "{", "}", ";", "|"):
            scanner.fail("')'")
        parts.append(scanner.take())
        depth += {"(": 1, ")": -1}.get(parts[-1], 0)
    return "".join(parts)


def _heading(scanner: Scanner) -> list[str]:
    scanner.expect("(")
    names = [_name(scanner)]
    if scanner.accept("|"):
        while scanner.at_name():
            names.append(_name(scanner))
            scanner.accept(",")
    scanner.expect(")")
    return names


def _attributes(scanner: Scanner) -> Attributes:
    scanner.expect("{")
    attributes = {}
    while not scanner.accept("}"):
        name, words = _attribute(scanner)
        attributes[name] = words
    return attributes


def _attribute(scanner: Scanner) -> tuple[str, list[str]]:
    """One `name = value;`, with the value's brackets flattened away."""
    name = scanner.name("an attribute or '}'").lower()
    scanner.expect("=")
    words, depth = [], 0
    while scanner.next != ";" or depth:
        if scanner.next in ("", "{", "}", ";") or (scanner.next == ")" and not depth):
            scanner.fail("')'" if depth else "';'")
        token = scanner.take()
        if token in ("(", ")"):
            depth += 1 if token == "(" else -1
            check_nesting(depth, scanner.line)
        elif token != ",":
            words.append(unquote(token if name == "states" else backslashes_in_octal(token)))
    scanner.take()
    return name, words

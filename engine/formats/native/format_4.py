"""Reads and writes the section that format 4 adds: expectations."""

from collections.abc import Iterator, Mapping
from typing import Any

from engine.errors import TsarError, suggestion
from engine.expectations import Expectation, Given
from engine.formats.native.trees import TreeReader
from engine.formats.native.yaml_nodes import Node
from engine.names import PRIME, fold, number
from engine.network import Network

SECTION = "expectations"
MAX_EXPECTATIONS = 1000
_BOUNDS, _SIDES = ("at_least", "at_most"), ("above", "below")
_TRENDS = ("rises_with", "falls_with")
# `obsolete` marks one that an edit has made meaningless, so that its names are no error.
_KEYS = ("probability", "given", *_BOUNDS, *_SIDES, *_TRENDS, "slice", "note", "obsolete")
_EXAMPLE = "Write it as `- {probability: {Rain: yes}, at_most: 0.2}`."


def read(reader: TreeReader, section: Node) -> tuple[Expectation, ...]:
    """Faults go to the draft, whose variables are read already."""
    if not section.is_list:
        if section.text not in ("", "~", "null"):
            reader.draft.error(section.line, "Expected a list of expectations.", _EXAMPLE)
        return ()
    items = section.items or []
    if len(items) > MAX_EXPECTATIONS:
        cause = f"There are {len(items):,} expectations, past the limit of {MAX_EXPECTATIONS:,}."
        reader.draft.error(section.line, cause, "Remove some.")
        return ()
    return tuple(filter(None, (_Entry(reader).read(item) for item in items)))


def as_entry(network: Network, expectation: Expectation) -> dict[str, object]:
    """The keys and values that a file has for it."""
    entry: dict[str, object] = {"probability": {expectation.variable: _values(expectation.values)}}
    if expectation.given:
        entry["given"] = _evidence(expectation.given, expectation.slice_in(network.dynamic))
    for key in (*_BOUNDS, *_SIDES, *_TRENDS, "slice"):
        if (held := getattr(expectation, key)) is not None:
            t = expectation.slice_in(network.dynamic)
            entry[key] = {"given": _evidence(held, t)} if key in _SIDES else held
    if expectation.note:
        entry["note"] = expectation.note
    if expectation.fault(network.variables, network.dynamic):
        entry["obsolete"] = "true"
    return entry


def _values(values: tuple[str, ...]) -> object:
    """A comma outside a list would read as a slip."""
    return values if values[1:] or "," in values[0] else values[0]


def _evidence(given: tuple[Given, ...], t: int) -> dict[str, object]:
    by_slice = {each.variable for each in given if each.slice is not None}
    evidence: dict[str, Any] = {}
    for name, values, at in given:
        if name in by_slice:
            evidence.setdefault(name, {})[t if at is None else at] = _values(values)
        else:
            evidence[name] = _values(values)
    return evidence


class _Entry:
    def __init__(self, reader: TreeReader) -> None:
        self._reader, self._draft = reader, reader.draft
        self._obsolete = False

    def read(self, item: Node) -> Expectation | None:
        errors = self._draft.error_count
        if not item.is_mapping:
            self._draft.error(item.line, "This is not an expectation.", _EXAMPLE)
            return None
        parts = self._parts(item, _KEYS)
        self._obsolete = "obsolete" in parts and fold(parts["obsolete"].text or "") == "true"
        event, claims = self._event(item, parts), self._claims(parts)
        given = tuple(self._given(parts["given"])) if "given" in parts else ()
        if event is None or self._draft.error_count > errors:
            return None
        try:
            expectation = Expectation(event.variable, event.values, given, **claims)
        except TsarError as error:
            self._draft.error(item.line, error.problems[0].cause, error.problems[0].remedy)
            return None
        fault = expectation.fault(self._draft.variables, self._draft.initial is not None)
        if fault and not self._obsolete:
            self._draft.error(item.line, fault, "Correct the expectation.")
        return expectation

    def _parts(self, node: Node, known: tuple[str, ...]) -> dict[str, Node]:
        parts: dict[str, Node] = {}
        for text, line, part in self._reader.entries(node, "an expectation"):
            key = fold(text).replace(" ", "_").replace("-", "_")
            if key not in known:
                cause = f"Unknown key {text[:40]} in an expectation."
                self._draft.error(line, cause, suggestion(text, known))
            elif key in parts:
                self._draft.error(line, f"{key} stands twice in an expectation.", "Keep one.")
            else:
                parts[key] = part
        return parts

    def _event(self, item: Node, parts: Mapping[str, Node]) -> Given | None:
        node = parts.get("probability")
        if node is None or len(node.pairs()) != 1 or node.pairs()[0][1].is_mapping:
            cause = "An expectation needs a `probability` that names one variable and its value."
            self._draft.error((node or item).line, cause, _EXAMPLE)
            return None
        return next(self._given(node), None)

    def _claims(self, parts: Mapping[str, Node]) -> dict[str, Any]:
        claims: dict[str, Any] = {}
        for key, node in parts.items():
            if key in _BOUNDS:
                claims[key] = self._number(node, key)
            elif key == "slice":
                claims[key] = self._slice(node.line, node.text)
            elif key in _SIDES:
                other = self._parts(node, ("given",)).get("given")
                claims[key] = tuple(self._given(other)) if other else ()
            elif key in _TRENDS:
                claims[key] = self._name(node.line, self._reader.text(node, f"`{key}`"))
            elif key == "note":
                claims[key] = self._reader.text(node, "the note of an expectation")
        return claims

    def _given(self, node: Node) -> Iterator[Given]:
        seen = set()
        for text, line, entry in self._reader.entries(node, "the evidence of an expectation"):
            if (name := self._name(line, text)) is None:
                continue
            slices = self._reader.entries(entry, f"the evidence on {name}") if entry.pairs() else []
            by_slice = [(self._slice(at, t), part) for t, at, part in slices]
            for t, part in by_slice if slices else ((None, entry),):
                if (name, t) in seen:
                    self._draft.error(line, f"{name} stands twice in an expectation.", "Keep one.")
                seen.add((name, t))
                yield Given(name, self._values(name, part), t)

    def _name(self, line: int, text: str) -> str | None:
        if self._obsolete:
            return text
        primed = self._draft.lookup(text) is None and fold(text).endswith(PRIME)
        base = text.rstrip()[:-1] if primed else text
        name = self._draft.variable(line, base, "in an expectation")
        return name and name + PRIME * primed

    def _values(self, name: str, node: Node) -> tuple[str, ...]:
        texts = [node.text] if node.text else self._reader.texts(node, f"the values of {name}")
        if self._obsolete:
            return tuple(texts)
        base = name if name in self._draft.variables else name.removesuffix(PRIME)
        found = (self._draft.value(node.line, base, text, "in an expectation") for text in texts)
        return tuple(dict.fromkeys(self._draft.variables[base][v] for v in found if v is not None))

    def _number(self, node: Node, key: str) -> float | None:
        if (value := number(node.text or "")) is None:
            cause = f"`{key}` is '{(node.text or '…')[:40]}', which is not a number."
            self._draft.error(node.line, cause, "Give a number from 0 to 1, such as 0.25.")
        return value

    def _slice(self, line: int, text: str | None) -> int:
        value = number(text or "")
        if value is None or not value.is_integer():
            cause = f"'{(text or '…')[:40]}' is not a slice."
            self._draft.error(line, cause, "Give a whole number, counted from 0.")
            return 0
        return int(value)

"""Reads expectations that come apart from their network: a file of them, or Python's mappings."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any, TypeAlias

from engine.arguments import wrong_type
from engine.errors import Problem, TsarError
from engine.expectations import Expectation
from engine.formats.draft import Draft
from engine.formats.native import format_4
from engine.formats.native.reader import sections_of
from engine.formats.native.trees import TreeReader
from engine.formats.native.yaml_nodes import Node, compose
from engine.formats.text import as_saved, check_nesting, checked, read_bytes
from engine.network import Network

Expected: TypeAlias = (
    str | PathLike[str] | Mapping[str, Any] | Iterable[Mapping[str, Any] | Expectation]
)


def with_expectations(network: Network, more: Expected | None) -> Network:
    """The network with these expectations after its own."""
    if more is None:
        return network
    if isinstance(more, str | PathLike):
        added = parse_expectations(read_bytes(Path(more)), network, str(more))
    elif isinstance(more, Iterable):
        entries = more.get(format_4.SECTION, [more]) if isinstance(more, Mapping) else more
        added = _from_python(entries, network)
    else:
        raise wrong_type(more, "expectations", "the path of a file, or a list of mappings")
    return replace(network, expectations=(*network.expectations, *added))


def parse_expectations(data: bytes | str, network: Network, name: str) -> tuple[Expectation, ...]:
    """Those of a file in format 4, which may be a whole network."""
    try:
        reader = _reader(network)
        root = compose(checked(as_saved(data)[0]))
        sections = sections_of(reader, root, required=("format", format_4.SECTION))
        found = format_4.read(reader, sections[format_4.SECTION])
        reader.draft.raise_errors()
    except TsarError as error:
        raise error.in_file(name) from None
    return found


def _from_python(entries: Iterable[Any], network: Network) -> tuple[Expectation, ...]:
    reader = _reader(network)
    plain = (format_4.as_entry(network, e) if isinstance(e, Expectation) else e for e in entries)
    items = [_node(entry, place) for place, entry in enumerate(plain, 1)]
    found = format_4.read(reader, Node(0, None, items))
    try:
        reader.draft.raise_errors()
    except TsarError as error:
        placed = (
            Problem(f"Expectation {p.line}: {p.cause}", p.remedy) if p.line else p
            for p in error.problems
        )
        raise TsarError(*placed) from None
    return found


def _node(value: object, place: int, depth: int = 0) -> Node:
    """The place in the list stands in for the line."""
    check_nesting(depth, place)
    if isinstance(value, Mapping):
        parts = [part for pair in value.items() if pair[1] is not None for part in pair]
        return Node(place, None, [_node(part, place, depth + 1) for part in parts], True)
    if isinstance(value, list | tuple | set):
        return Node(place, None, [_node(item, place, depth + 1) for item in value])
    return Node(place, str(value))


def _reader(network: Network) -> TreeReader:
    draft = Draft()
    draft.variables = dict(network.variables)
    draft.initial = {} if network.dynamic else None
    return TreeReader(draft)

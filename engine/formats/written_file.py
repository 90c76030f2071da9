"""The text of a network's file, and what that file will leave out."""

import re
from collections.abc import Iterator
from types import ModuleType

from engine.declaration import Original
from engine.errors import Problem, TsarError, suggestion
from engine.formats.catalogue import WRITABLE, module
from engine.formats.knowledge import Drawn, with_knowledge
from engine.formats.omissions import ROLES, lose, note_expectations
from engine.formats.reading import LEFT_OUT
from engine.formats.text import line_end, with_newlines
from engine.network import Network

LOSSES = (LEFT_OUT, ROLES, "renamed")  # the kinds of the notes on what a file does not hold


def written(
    network: Network, kind: str, temporal: bool, original: Original | None
) -> tuple[str, list[Problem]]:
    text, notes = _written(network, kind, temporal, original)
    if kind != "yaml":
        note_expectations(network, notes)
    return text, notes


def _written(
    network: Network, kind: str, temporal: bool, original: Original | None
) -> tuple[str, list[Problem]]:
    """By changing the original where that is of this format, and otherwise afresh."""
    writer = _writer(kind)
    notes: list[Problem] = []
    if original and original.text and original.format == kind:
        for each in _as_it_is_and_ordered(network):
            if (changed := writer.rewrite(each, with_newlines(original.text), notes)) is not None:
                return changed.replace("\n", line_end(original.text)), notes
            notes.clear()
    temporal = temporal or came_temporal(original, kind)
    if temporal and network.dynamic and kind != "yaml":
        if not WRITABLE[kind].temporal:
            cause = f"{WRITABLE[kind].title} has no form of its own for dynamic networks."
            raise TsarError(Problem(cause, "Write GeNIe's .xdsl or Hugin's .oobn."))
        text: str = writer.write_temporal(network, notes)
    else:
        text = writer.write(network, notes)
    if original:
        _note_extras(original, kind, notes)
    return text, notes


def _as_it_is_and_ordered(network: Network) -> Iterator[Network]:
    """An edited file gets arcs between its decisions only if it would reorder them otherwise."""
    yield network
    if len(network.decisions) > 1:
        yield with_knowledge(network, Drawn.ORDER, [])


def came_temporal(original: Original | None, kind: str) -> bool:
    """Whether the file was in this format's own form for dynamic networks, which saving keeps."""
    if not original or original.format != kind or not WRITABLE[kind].temporal_mark:
        return False
    return re.search(WRITABLE[kind].temporal_mark, with_newlines(original.text)) is not None


def _note_extras(original: Original, kind: str, notes: list[Problem]) -> None:
    text = with_newlines(original.text)
    extras = _writer(original.format).extras(text) if text else original.extras
    if extras:
        source = WRITABLE[original.format]
        can_keep = original.text and kind != original.format
        cause = f"These parts of the {source.title} file are left out: {'; '.join(extras)}."
        lose(notes, cause, f"Save as {source.extensions[0]} to keep them." if can_keep else "")


def _writer(kind: str) -> ModuleType:
    if kind not in WRITABLE:
        cause = f"{kind} is not a format that can be written."
        raise TsarError(Problem(cause, suggestion(str(kind), WRITABLE)))
    return module(str(WRITABLE[kind].writer))

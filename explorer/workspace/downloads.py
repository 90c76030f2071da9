"""The file that a download of a network makes: its text, its name, and what it leaves out."""

import gzip
import re
from dataclasses import replace
from typing import NamedTuple

from engine.cases.saved import saved_observations
from engine.declaration import Original
from engine.errors import Problem
from engine.formats import Reading, dump_network
from engine.formats.catalogue import WRITABLE, format_by_extension
from engine.formats.reading import LEFT_OUT
from engine.formats.text import decode
from engine.formats.written_file import LOSSES, came_temporal
from engine.network import Network
from explorer.workspace.document import Version
from explorer.workspace.serialisation import pack_table
from explorer.workspace.shared import policy_left_out
from explorer.workspace.slots import DocumentSlot
from explorer.workspace.work import Workspace

LOST_BY_LINK = DocumentSlot("lost by link", list[str])  # of the file that its sender had
_YAML_COMMENT = re.compile(r"(?:^|\s)#(.*)", re.MULTILINE)


class Saved(NamedTuple):
    contents: str | bytes
    stem: str
    extension: str
    lost: list[str]  # of the network, or of the file that it came from
    notes: list[str]  # on how it was written


def saved(
    work: Workspace, network: Network, kind: str, temporal: bool = False, as_typed: bool = True
) -> Saved:
    """A file that has lost something never has the original's name, so it cannot replace it.

    Without `as_typed`, YAML is written afresh even if the person's own text would do.
    """
    original = original_of(work, network)
    temporal = network.dynamic and (temporal or came_temporal(original, kind))
    extension = ".oobn" if temporal and kind == "hugin" else WRITABLE[kind].extensions[0]
    if kind in ("bif", "xmlbif") and (file := _untouched_file(work, network, kind)):
        return Saved(file, stem(work), extension.removeprefix("."), [], [])
    notes: list[Problem]
    if kind == "yaml" and as_typed and network is work.network and (typed := typed_yaml(work)):
        text, notes = typed, []
    else:
        named = network if kind == "yaml" else _named(work, network)
        text, notes = dump_network(named, kind, temporal, original=original)
    lost = [str(note) for note in notes if note.kind in LOSSES]
    if original is None:  # otherwise the writer has named them
        lost += [note.cause for note in as_opened(work).notes if note.kind == LEFT_OUT]
    lost += [f"Lost in the link that brought it: {note}" for note in LOST_BY_LINK.get(work, [])]
    if _loses_comments(work, text):
        lost.append("The YAML text's comments (after #) are left out.")
    name, source = stem(work), work.version.source
    if lost and not source.sample and name.casefold() == _stem_of(source.name).casefold():
        name = f"{name[:70]}-partial"  # a longer name would be cut short
    others = [str(note) for note in notes if note.kind not in LOSSES]
    return Saved(text, name, extension.removeprefix("."), lost, others)


def only_on_screen(work: Workspace) -> list[str]:
    """What the person might expect in the network's file, though it is no part of the network."""
    said = [note] if (note := policy_left_out(work)) else []
    seen = work.observations.dropna(axis=1, how="all")
    in_file = saved_observations(work.network)
    if not seen.empty and (seen.shape != in_file.shape or pack_table(seen) != pack_table(in_file)):
        said.append("Your observations are not in this file. “Observations…” downloads them.")
    return said


def as_opened(work: Workspace) -> Reading:
    """The file as it was read, whatever has been edited since."""
    source = work.version.source
    return source.opened if source.data else work.version.reading


def own_format(work: Workspace) -> str:
    """That of the file that was opened, if it can be written."""
    kind = as_opened(work).format
    return kind if kind in WRITABLE and not work.sample else "yaml"


def original_of(work: Workspace, network: Network) -> Original | None:
    """A stored edit does not hold the file's submodels and colours, but its source does."""
    return network.original or as_opened(work).network.original


def typed_yaml(work: Workspace) -> str | None:
    """The network's own text, with its comments, if it has one."""
    return _yaml_of(work.version)


def stem(work: Workspace) -> str:
    """The document's name without a file's extension."""
    if work.sample and work.name == work.version.source.title:
        return work.sample
    return _stem_of(work.name)


def _stem_of(name: str) -> str:
    name = name.removesuffix(".gz")
    return name.rpartition(".")[0] if format_by_extension(name) else name


def _untouched_file(work: Workspace, network: Network, kind: str) -> bytes | None:
    """For a format that is written afresh, which would lose the file's comments for nothing."""
    source = work.version.source
    if source.options or work.name != source.title or not source.data:
        return None
    if source.opened.format != kind or network is not source.opened.network:
        return None
    return gzip.decompress(source.data) if source.data.startswith(b"\x1f\x8b") else source.data


def _yaml_of(version: Version) -> str | None:
    if version.blank or (version.edited and version.text is None):
        return None
    if version.reading.format != "yaml":
        return None
    if version.edited or version.source.options:
        return version.text
    return decode(version.source.data)[0]


def _loses_comments(work: Workspace, written: str) -> bool:
    """A # within a name or a note is no comment, and is told by still being in the file."""
    history = reversed(work.document.history[: work.document.cursor + 1])
    own = (version for version in history if version.text or not version.source.sample)
    text = next(filter(None, map(_yaml_of, own)), "")
    if text == written:
        return False
    return any(said.strip(" \r'\"]},") not in written for said in _YAML_COMMENT.findall(text))


def _named(work: Workspace, network: Network) -> Network:
    """The document's name goes into the file, if it is the person's choice or the only one."""
    renamed = work.name != work.version.source.title
    nameless = network.name in ("", "unknown")  # as many BIF files have it
    keeps_its_file = (original := original_of(work, network)) and original.text
    if renamed or (nameless and not keeps_its_file):
        return replace(network, name=stem(work))
    return network

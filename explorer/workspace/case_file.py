"""A document's file of cases: kept with it, and read against its network as that is edited."""

import base64
import gzip
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import PurePath
from typing import NamedTuple

import sample_networks
from engine.cases.cases import Cases, parse_cases
from engine.cases.choices import GUESSED, Choices
from engine.cases.survey import Survey, survey_cases
from engine.network import Network
from engine.policies import even
from explorer.workspace import links
from explorer.workspace.document_switching import UNTITLED
from explorer.workspace.observation_updates import Rename
from explorer.workspace.slots import DocumentSlot, Slot
from explorer.workspace.sources import Source
from explorer.workspace.work import Workspace

MAX_STORED_BYTES = 400_000  # gzipped. The browser's storage is small, and holds every document
_MAX_PACKED_BYTES = 100 * MAX_STORED_BYTES  # a larger file would not shrink to that


@dataclass(eq=False)
class CaseFile:
    name: str
    data: bytes | None  # None if it was too large to store, and the page was reloaded
    renames: tuple[Rename, ...] = ()  # that the document had had when the file was loaded
    stored: bool = True
    choices: Choices = GUESSED
    impossible: dict[str, int] = field(default_factory=dict)  # rows, by each version checked
    _read: tuple[Network, Cases] | None = field(default=None, repr=False)

    def cases(self, work: Workspace) -> Cases:
        """The file still uses the names of its time, so renames since then are undone for it."""
        assert self.data is not None
        then = _names_after(work.network, [*reversed(work.version.renames), *self.renames])
        now = dict(zip(then.variables, work.network.variables, strict=True))
        if self._read is None or self._read[0] != then:
            time = self.choices.time if then.dynamic else None  # an edit may have changed that
            choices = self.choices._replace(series=None, time=time)
            self._read = then, parse_cases(self.data, then, self.name, choices)
        cases = self._read[1]
        return replace(cases, values={now[name]: column for name, column in cases.values.items()})

    def survey(self, work: Workspace) -> Survey:
        """The variables that its columns would make."""
        assert self.data is not None
        read = partial(survey_cases, self.data, self.name, self.choices)
        return work.remember(("survey", self), read)


class _Stored(NamedTuple):
    """With no name, the person has removed the cases, and a sample's own must not come back."""

    name: str | None = None
    gzip: str | None = None  # in base 64. None if the file was too large
    renames: tuple[tuple[str, str, str | None], ...] = ()  # old, new and owner
    choices: Choices = GUESSED


class ColumnEdits(NamedTuple):
    """Where a new network departs from the proposed variables, by column."""

    used: dict[str, bool]
    cuts: dict[str, str]  # as typed


_STORED = DocumentSlot("cases", _Stored)
COLUMN_EDITS = DocumentSlot("case columns", ColumnEdits)
_HELD = Slot[tuple[_Stored | None, CaseFile | None]]()  # what is stored, and the file made of it


def current(work: Workspace) -> CaseFile | None:
    stored = _STORED.get(work, _Stored()) if _STORED.is_stored(work) else None
    held = _HELD.get(work)
    if held is None or held[0] != stored:  # another tab may have changed what is stored
        held = stored, _bundled(work) if stored is None else _restored(stored)
        _HELD.set(work, held)
    return held[1]


def load(work: Workspace, name: str, data: bytes, choices: Choices = GUESSED) -> None:
    """A file that cannot be read is refused, and leaves the cases as they were."""
    file = CaseFile(name, data, work.version.renames, choices=choices)
    file.cases(work)
    _keep(work, file, data)


def choose(work: Workspace, change: Callable[[Choices], Choices]) -> None:
    """Reads the file another way. If it then cannot be read, the page says why."""
    file = current(work)
    if file and file.data is not None and (choices := change(file.choices)) != file.choices:
        _store(work, CaseFile(file.name, file.data, file.renames, choices=choices), file.data)


def _keep(work: Workspace, file: CaseFile, data: bytes) -> None:
    COLUMN_EDITS.clear(work)
    _store(work, file, data)


def _store(work: Workspace, file: CaseFile, data: bytes) -> None:
    packed = data
    if not data.startswith(b"\x1f\x8b") and len(data) <= _MAX_PACKED_BYTES:
        packed = gzip.compress(data, 6, mtime=0)
    file.stored = len(packed) <= MAX_STORED_BYTES
    text = base64.b64encode(packed).decode() if file.stored else None
    renames = tuple((each.old, each.new, each.owner) for each in file.renames)
    stored = _Stored(file.name, text, renames, file.choices)
    _STORED.set(work, stored)
    _HELD.set(work, (stored, file))


def is_table(name: str) -> bool:
    """Whether a file's name says that it holds cases, and not a network."""
    return name.lower().removesuffix(".gz").endswith((".csv", ".tsv"))


def start_network(work: Workspace, name: str, data: bytes, choices: Choices = GUESSED) -> None:
    """Opens a blank network with these cases, on the view that makes variables of their columns.

    A file that is no table is refused, and the open network stays open.
    """
    survey = survey_cases(data, name, choices)
    title = PurePath(name).name.partition(".")[0] or UNTITLED
    notice = _other_uses(work, survey, data)
    held = current(work)
    if not work.blank or work.draft or (held and held.name != name):
        work.open(Source(title))
    elif work.name == UNTITLED:
        work.document.name = title
    file = CaseFile(name, data, work.version.renames, choices=choices)
    work.remember(("survey", file), lambda: survey)
    _keep(work, file, data)
    work.turn_to(links.BUILD, "cases")
    work.notice = notice


def _other_uses(work: Workspace, survey: Survey, data: bytes) -> str | None:
    """A table of the open network's own variables may well have been meant for that network."""
    if work.blank or ((file := current(work)) and file.data == data):
        return None
    shared = sum(column.name in work.network.variables for column in survey.columns)
    if 2 * shared < len(survey.columns):
        return None
    return (
        f"This starts a new network, though its columns are variables of {work.name}. To use the "
        "file there, go back and load it under Cases, or as observations in the evidence bar."
    )


def remove(work: Workspace) -> None:
    _STORED.set(work, _Stored())


def _bundled(work: Workspace) -> CaseFile | None:
    path = sample_networks.cases_path(work.sample) if work.sample else None
    return CaseFile(path.name, path.read_bytes()) if path else None


def _restored(stored: _Stored) -> CaseFile | None:
    if stored.name is not None:
        with suppress(ValueError):  # what comes back from the browser may not be base 64
            data = None if stored.gzip is None else base64.b64decode(stored.gzip)
            renames = tuple(Rename(*each) for each in stored.renames)
            return CaseFile(stored.name, data, renames, data is not None, stored.choices)
    return None


def _names_after(network: Network, renames: Iterable[Rename]) -> Network:
    """All that a reader needs of a network, and nothing that an edit of a tree would change."""
    variables, sensors = dict(network.variables), network.sensors
    for rename in renames:
        if rename.owner is None:
            variables = {rename.swap(name): values for name, values in variables.items()}
            sensors = tuple(map(rename.swap, sensors))
        elif rename.owner in variables:
            variables[rename.owner] = tuple(map(rename.swap, variables[rename.owner]))
    return Network(
        variables,
        {name: even(len(values)) for name, values in variables.items()},
        {} if network.dynamic else None,
        sensors,
        observed_from=network.observed_from,
    )

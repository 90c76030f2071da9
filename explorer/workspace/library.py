"""A visitor's documents: those that are open in this tab, and those that the browser holds."""

import json
from collections import Counter
from dataclasses import dataclass
from typing import Any, NamedTuple

from engine.errors import Problem, TsarError
from explorer.workspace.codec import DamageError
from explorer.workspace.document import Document
from explorer.workspace.stored_documents import VERSION, Binder

LATEST = "latest"  # stands for the document that was changed last


class Entry(NamedTuple):
    id: str
    label: str
    sample: str | None  # that it is a copy of


@dataclass
class Stored:
    """What the browser holds under one id, unchecked. It is never written to until it opens."""

    record: Any
    texts: dict[str, str] | None  # its parts, once they have been fetched
    fault: TsarError | None = None

    def field(self, name: str, kind: type) -> Any:
        value = self.record.get(name) if isinstance(self.record, dict) else None
        return value if isinstance(value, kind) else kind()

    @property
    def name(self) -> str:
        return str(self.field("name", str))[:200] or "A document without a name"

    @property
    def newer(self) -> bool:
        return bool(self.field("version", int) > VERSION)

    def as_json(self) -> str:
        return json.dumps({"record": self.record, "parts": self.texts})


@dataclass
class Saving:
    """How far the browser's copy of an open document has got."""

    binder: Binder
    base: str = ""  # the revision that it was opened from
    state: Any = None  # of the document, as last packed
    record: dict[str, Any] | None = None  # None while nothing has changed since it was opened
    sent: frozenset[str] = frozenset()  # the parts that the browser should have

    @property
    def revision(self) -> str:
        return str(self.record["revision"]) if self.record else self.base


class Library:
    def __init__(self) -> None:
        self.open: dict[str, Document] = {}
        self.saving: dict[str, Saving] = {}
        self.stored: dict[str, Stored] = {}  # and not open
        self.deleted: list[str] = []
        self.listed = False  # whether the browser has said what it holds
        self.failure: str | None = None  # why the browser keeps nothing
        self.other_ports: str | None = None  # `ports.advice`

    def listing(self) -> list[Entry]:
        """The visitor's own documents, by name. No two have the same label."""
        entries = [
            Entry(id, each.name, each.history[0].source.sample)
            for id, each in self.open.items()
            if each.is_work
        ]
        for id, each in self.stored.items():
            if each.fault or each.newer:
                entries.append(Entry(id, f"{each.name} (cannot be opened)", None))
            else:
                entries.append(Entry(id, each.name, each.field("sample", str) or None))
        seen: Counter[str] = Counter()
        distinct = []
        for entry in sorted(entries, key=lambda entry: (entry.label.casefold(), entry.id)):
            seen[entry.label] += 1
            number = f" ({seen[entry.label]})" if seen[entry.label] > 1 else ""
            distinct.append(entry._replace(label=entry.label + number))
        return distinct

    def resolve(self, id: str) -> str:
        if id != LATEST:
            return id
        sound = {id: each for id, each in self.stored.items() if not (each.fault or each.newer)}
        return max(sound, key=lambda id: sound[id].field("changed", int), default="")

    def can_answer(self, id: str) -> bool:
        """Whether `fetch` can tell without asking the browser."""
        id = self.resolve(id)
        if id in self.stored:
            return self.stored[id].texts is not None
        return id in self.open or self.listed

    def fetch(self, id: str) -> Document | None:
        id = self.resolve(id)
        stored = self.stored.get(id)
        if stored is None or stored.texts is None:
            return self.open.get(id)
        binder = Binder(stored.texts)
        try:
            document = binder.unpack(stored.record, id)
        except TsarError as error:
            stored.fault = _refusal(stored, error)
            raise stored.fault from None
        del self.stored[id]
        self.open[id] = document
        base, parts = stored.field("revision", str), frozenset(stored.texts)
        self.saving[id] = Saving(binder, base, document.state, sent=parts)
        return document

    def close(self, id: str) -> None:
        """Forgets it in this tab only."""
        self.open.pop(id, None)
        self.saving.pop(id, None)
        self.stored.pop(id, None)

    def delete(self, id: str) -> None:
        self.close(id)
        self.deleted.append(id)


def _refusal(stored: Stored, error: TsarError) -> TsarError:
    if stored.newer:
        cause = f"{stored.name} was stored by a later release of TSAR Explorer."
        return TsarError(Problem(cause, "It is kept as it is. Upgrade to open it."))
    reason = f"{error}." if isinstance(error, DamageError) else error.problems[0].cause
    cause = f"{stored.name} cannot be opened from this browser's storage: {reason}"
    return TsarError(Problem(cause, "It is kept as it is."))

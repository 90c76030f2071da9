"""Exchanges documents with the browser's storage. viewer/storage/ is the browser's half.

A save is not acknowledged, since every reply would run the page again. Each run repeats the small
records, and the browser speaks only to list what it holds, or when something is wrong.
"""

import json
import time
from itertools import count
from typing import Any

from explorer.workspace.document import Document, new_document_id, new_id
from explorer.workspace.library import Saving, Stored
from explorer.workspace.serialisation import fits
from explorer.workspace.stored_documents import VERSION, Binder
from explorer.workspace.work import Workspace

MAX_DOCUMENT_BYTES = 150 * 2**20  # it must fit into one message, each way
_PARTS = {str: str}


class Courier:
    def __init__(self, work: Workspace) -> None:
        self.work, self.library = work, work.library
        self.session = new_id()
        self.runs = 0  # of the page. The browser answers a question once in each
        self._serials = count(1)
        self._visitor_heard = False
        self._visitor_newer: set[str] = set()  # keys that a later release has written

    def message(self) -> dict[str, Any]:
        work, library, serial = self.work, self.library, next(self._serials)
        saves = (self._save(each, serial) for each in list(library.open.values()) if each.is_work)
        return {
            "session": self.session,
            "serial": serial,
            "run": self.runs,
            "listed": library.listed,
            "failure": library.failure,
            "want": (library.resolve(work.awaited.id) or work.awaited.id) if work.awaited else None,
            "waiting": work.waiting,
            "saves": [save for save in saves if save],
            "deleted": library.deleted,
            "visitor": {
                key: json.dumps({"version": VERSION, "value": value})
                for key, value in work.visitor.items()
                if key not in self._visitor_newer
            },
        }

    def too_large(self) -> bool:
        saving = self.library.saving.get(self.work.document.id)
        return bool(saving and saving.record and saving.record["size"] > MAX_DOCUMENT_BYTES)

    def hear(self, event: Any) -> None:
        if not isinstance(event, dict) or event.get("session") != self.session:
            return
        library = self.library
        if "failure" in event:
            library.failure = str(event["failure"])[:200] if event["failure"] else None
        for id in _ids(event, "conflicts"):
            if id in library.open:
                self._keep_both(library.open[id])
        if fits(event.get("documents"), {str: dict}):
            self._hear_documents(event["documents"], event.get("written"))
        if fits(event.get("visitor"), dict) and not self._visitor_heard:
            self._hear_visitor(event["visitor"])
        if fits(event.get("merged"), dict):  # with what another tab has stored
            self._hear_visitor(event["merged"])
        if event.get("unreadable"):
            library.listed = True
            self.work.resume(anyway=True)
        for id in _ids(event, "missing"):
            if id in library.saving:
                library.saving[id].sent = frozenset()

    def _save(self, document: Document, serial: int) -> dict[str, Any] | None:
        saving = self.library.saving.setdefault(document.id, Saving(Binder()))
        if saving.state != (state := document.state):
            stamp = {"revision": f"{self.session}:{serial}", "changed": int(time.time() * 1000)}
            saving.record, saving.state = saving.binder.pack(document) | stamp, state
        if saving.record is None or saving.record["size"] > MAX_DOCUMENT_BYTES:
            return None
        texts = saving.binder.parts.texts
        fresh = {key: text for key, text in texts.items() if key not in saving.sent}
        saving.sent = frozenset(texts)
        return {"id": document.id, "base": saving.base, "record": saving.record, "parts": fresh}

    def _hear_documents(self, held: dict[str, dict[str, Any]], written: Any) -> None:
        """Takes up what other tabs have changed, wherever this one has nothing unsaved."""
        library, work = self.library, self.work
        library.listed = True
        written = written if fits(written, {str: str}) else {}
        found = {
            id: Stored(
                each.get("record"), each["parts"] if fits(each.get("parts"), _PARTS) else None
            )
            for id, each in held.items()
            if id not in library.deleted
        }
        for id, saving in list(library.saving.items()):
            unsaved = saving.record and written.get(id) != saving.revision
            if unsaved or saving.state != library.open[id].state:
                continue
            if id not in found and id != work.document.id:
                library.close(id)
            elif id in found and found[id].field("revision", str) != saving.revision:
                library.close(id)
                if id == work.document.id:
                    work.await_document(id, work.take_up)
        known, library.stored = library.stored, {}
        for id, stored in found.items():
            if id not in library.open:
                same = id in known and known[id].record == stored.record
                library.stored[id] = known[id] if same and stored.texts is None else stored

    def _hear_visitor(self, texts: dict[str, Any]) -> None:
        self._visitor_heard = True
        for key, text in texts.items():
            try:
                stored = json.loads(text)
            except (TypeError, ValueError, RecursionError):
                continue
            if fits(stored, {"version": int}) and stored["version"] > VERSION:
                self._visitor_newer.add(key)
            elif isinstance(stored, dict) and "value" in stored:
                self.work.visitor[key] = stored["value"]

    def _keep_both(self, document: Document) -> None:
        """Another tab stored its changes first, so this tab's become a document of their own."""
        library, name = self.library, document.name
        binder = library.saving[document.id].binder
        library.close(document.id)
        document.id, document.name = new_document_id(), f"{name} (second copy)"
        library.open[document.id], library.saving[document.id] = document, Saving(binder)
        self.work.notice = (
            f"{name} was changed in another tab too. Both are kept: "
            f"the changes made here are in {document.name}."
        )


def _ids(event: dict[str, Any], key: str) -> list[str]:
    return event[key] if fits(event.get(key), [str]) else []

"""Which document is in front of the person: opening, switching and deleting."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable
from functools import partial
from typing import NamedTuple

from engine.errors import TsarError
from engine.network import Network
from explorer.workspace.document import Document, Draft, Version
from explorer.workspace.library import Library
from explorer.workspace.sources import Source

UNTITLED = "Untitled"


class Awaited(NamedTuple):
    """A document that the browser has yet to send, and what to do once it has."""

    id: str
    then: Callable[[str], object]
    holds_page: bool  # otherwise the page is drawn meanwhile


class Refused(NamedTuple):
    """A file that did not open, and could be mended as text."""

    name: str
    draft: Draft


class Desk(ABC):
    document: Document

    def __init__(self, start: Source | Version) -> None:
        self.library = Library()
        self.start = start if isinstance(start, Version) else Version(start)  # of the server
        self.awaited: Awaited | None = None
        self.refused: Refused | None = None
        self.notice: str | None = None  # shown until the person moves on
        self.link_error: TsarError | None = None  # likewise: why a link could not be followed
        self._slots_left: dict[Source, dict[Hashable, object]] = {}  # on what was only looked at
        self.open_untouched(self.start)

    @property
    def waiting(self) -> bool:
        return bool(self.awaited and self.awaited.holds_page)

    def open(self, source: Source) -> None:
        """As a document of its own, so that no edited copy is ever replaced."""
        if source.sample:
            self.open_untouched(Version(source))
            return
        for document in self.library.open.values():
            first = document.version.source
            fresh = len(document.history) == 1 and not document.draft and document.is_work
            has_cases = not source.data and document.kept  # blank, but no longer empty
            if fresh and not has_cases and (first.name, first.data) == (source.name, source.data):
                self._show(document)
                return
        self._show(Document.of(Version(source)))

    def open_untouched(self, first: Version) -> None:
        """What the server can make again is stored only once the person changes it."""
        document = Document.of(first)
        document.untouched = document.state
        self._show(document)

    def open_document(self, document: Document) -> None:
        self._show(document)

    def open_blank(self) -> None:
        self.open(Source(UNTITLED))

    def open_to_mend(self, refused: Refused) -> None:
        self._show(Document(refused.name, [Version(Source(refused.name))], draft=refused.draft))

    def switch_to(self, id: str) -> None:
        self.await_document(id, self.take_up)
        self.resume()

    def take_up(self, id: str) -> bool:
        """Shows a document that needs no more from the browser, if there is such a one."""
        document = self.library.fetch(id)
        if document and document is not self.document:
            if document.id == self.document.id:  # as another tab has changed it
                document.slots, document.variable = self.document.slots, self.document.variable
            self._show(document)
        return document is not None

    def await_document(
        self, id: str, then: Callable[[str], object], holds_page: bool = True
    ) -> None:
        self.awaited = Awaited(id, then, holds_page)

    def resume(self, anyway: bool = False) -> None:
        awaited = self.awaited
        if awaited and (anyway or self.library.can_answer(awaited.id)):
            self.awaited = None
            try:
                awaited.then(awaited.id)
            finally:
                if self.document.id not in self.library.open:  # what replaced it did not open
                    self.open_untouched(self.start)

    def delete(self, id: str) -> None:
        self.library.delete(id)
        self.link_error = None
        if id == self.document.id:
            self.open_untouched(self.start)

    def other_networks(self) -> dict[str, Callable[[], Network]]:
        """The other documents that are at hand, by label."""
        library = self.library
        return {
            entry.label: partial(self._network_of, entry.id)
            for entry in library.listing()
            if entry.id != self.document.id and library.can_answer(entry.id)
        }

    def _network_of(self, id: str) -> Network:
        document = self.library.fetch(id)
        if document is None:
            raise TsarError("That document has been deleted.")
        return document.version.reading.network

    def _show(self, document: Document) -> None:
        library = self.library
        for id in [id for id, other in library.open.items() if not other.is_work]:
            left = library.open[id]
            self._slots_left[left.history[0].source] = left.slots
            library.close(id)
        if not document.is_work:
            document.slots = self._slots_left.pop(document.history[0].source, document.slots)
        self.document = library.open[document.id] = document
        self._arrive(elsewhere=True)

    @abstractmethod
    def _arrive(self, elsewhere: bool = False) -> None:
        """Forgets what was picked in the network that has been left."""

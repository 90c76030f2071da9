"""A document: one network with its own history, draft text and name."""

import json
import time
from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple
from uuid import uuid4

import pandas as pd

from engine.cases.saved import saved_observations
from engine.errors import Problem, TsarError
from engine.formats import Reading
from engine.network import Network
from engine.trees import Tree
from explorer.workspace.observation_updates import Rename, after_rename
from explorer.workspace.sources import Source, sample_observations

Policies = Mapping[str, Mapping[str, Tree]]  # by name: each decision's tree, primed for slice 0
OPENING = "opening"
AS_BUNDLED = "as bundled"  # the id of a sample's own observations
UNDO_DEPTH = 200
UNDO_CELLS = 5_000_000  # of all the tables of observations in a history


def new_id() -> str:
    return uuid4().hex[:12]


def new_document_id() -> str:
    """A later one sorts later, so that a new namesake never takes an older one's number."""
    return f"{time.time_ns() // 1000:013x}{uuid4().hex[:6]}"


class Move(NamedTuple):
    """A reversal, as a link or an undo history names it."""

    parent: str
    child: str
    simplify: bool = False


class Draft(NamedTuple):
    """Text that is typed but not applied, and why it cannot be, if it cannot."""

    text: str
    error: TsarError | None
    outdated: bool = False  # the network has been changed in another way since


@dataclass(frozen=True, eq=False)
class Observed:
    table: pd.DataFrame = field(default_factory=pd.DataFrame)
    truth: pd.DataFrame | None = None  # behind generated observations
    id: str = field(default_factory=new_id)

    def renamed(self, rename: Rename) -> "Observed":
        truth = None if self.truth is None else after_rename(self.truth, rename)
        return Observed(after_rename(self.table, rename), truth)


@dataclass(frozen=True, eq=False)
class Version:
    source: Source
    change: str = OPENING  # what made it, for the Undo button
    # None while the network is the file's own. It is a call, so that a long history that comes
    # back from the browser is read only as far as it is used.
    edited: Callable[[], Reading] | None = None
    moves: tuple[Move, ...] | None = ()  # from the file to here; None after any other edit
    text: str | None = None  # as it was typed, comments and all
    policies: Policies = field(default_factory=dict)
    # For each policy that an edit has left behind, the network that it last fitted.
    left_behind: Mapping[str, Network] = field(default_factory=dict)
    renames: tuple[Rename, ...] = ()  # from the file to here
    observed: Observed = field(default_factory=Observed)
    reversal: bool = False  # whether reversing arcs made it
    id: str = field(default_factory=new_id)  # stays while only the observations change

    @property
    def blank(self) -> bool:
        """The engine has no network without variables, so a blank version has no reading."""
        return self.edited is None and not self.source.data

    @property
    def reading(self) -> Reading:
        if self.blank:
            raise TsarError(Problem("This network has no variables yet.", "Add one first."))
        return self.edited() if self.edited else self.source.opened

    def renames_to(self, goal: "Version") -> list[Rename]:
        undone, made = list(self.renames), list(goal.renames)
        while undone and made and undone[0] == made[0]:
            del undone[0], made[0]
        return [*reversed(undone), *made]

    def then(self, change: str, reversal: bool = False, **changes: Any) -> "Version":
        return replace(self, change=change, reversal=reversal, id=new_id(), **changes)


@dataclass(eq=False)
class Document:
    name: str
    history: list[Version]
    cursor: int = 0
    draft: Draft | None = None
    kept: dict[str, object] = field(default_factory=dict)  # each `DocumentSlot`, as a JSON value
    id: str = field(default_factory=new_document_id)
    # The rest is not stored.
    slots: dict[Hashable, object] = field(default_factory=dict)  # see slots.py
    variable: str = ""  # the picked one
    untouched: Hashable = None  # the `state` in which the server could make it again

    @staticmethod
    def of(first: Version) -> "Document":
        source = first.source
        if source.sample:
            bundled = Observed(sample_observations(source.sample).copy(), id=AS_BUNDLED)
            first = replace(first, observed=bundled)
        elif not first.blank and first.reading.network.saved_evidence:
            first = replace(first, observed=Observed(saved_observations(first.reading.network)))
        return Document(source.title, [first])

    @property
    def version(self) -> Version:
        return self.history[self.cursor]

    @property
    def original(self) -> Network:
        """As its file gives it or, if it has none, as it first was."""
        if self.version.source.data:
            return self.version.source.opened.network
        return next((v for v in self.history if not v.blank), self.version).reading.network

    @property
    def state(self) -> Hashable:
        """Differs whenever there is something new to store."""
        return (
            self.name,
            self.history[-1],
            self.cursor,
            self.draft and self.draft.text,
            json.dumps(self.kept),
        )

    @property
    def is_work(self) -> bool:
        """A sample that has only been looked at is not worth storing."""
        if self.untouched is not None and self.state != self.untouched:
            self.untouched = None
        return self.untouched is None

    def observe(self, observed: Observed, change: str | None) -> None:
        """With no `change`, it is part of the step that has just been made."""
        if change is None:
            self.history[self.cursor] = replace(self.version, observed=observed)
        else:
            self._append(replace(self.version, change=change, reversal=False, observed=observed))

    def push(self, version: Version) -> None:
        """The observations go along, under their new names."""
        observed = self.version.observed
        for rename in self.version.renames_to(version):
            observed = observed.renamed(rename)
        self._move_to(version)
        self._append(replace(version, observed=observed))

    def travel(self, steps: int) -> None:
        goal = max(0, min(self.cursor + steps, len(self.history) - 1))
        if not self.history[goal].blank:
            _ = self.history[goal].reading  # so that a damaged one is refused before it is shown
        self._move_to(self.history[goal])
        self.cursor = goal

    def _append(self, version: Version) -> None:
        history = [*self.history[: self.cursor + 1][-UNDO_DEPTH:], version]
        while len(history) > 2 and _cells(history) > UNDO_CELLS:
            del history[0]
        self.history, self.cursor = history, len(history) - 1

    def _move_to(self, goal: Version) -> None:
        """Brings what is outside the history along on each move within it."""
        if self.draft and (goal.source, goal.edited) != (self.version.source, self.version.edited):
            self.draft = self.draft._replace(outdated=True)
        for rename in self.version.renames_to(goal):
            if rename.owner is None:
                self.variable = rename.swap(self.variable)
                for key, value in self.kept.items():
                    if isinstance(value, list):
                        self.kept[key] = [rename.swap(name) for name in value]


def _cells(history: list[Version]) -> int:
    """Without the largest table, so that one long file alone never shortens the history."""
    sizes = [observed.table.size for observed in {version.observed for version in history}]
    return sum(sizes) - max(sizes)

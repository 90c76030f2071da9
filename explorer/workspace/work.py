"""One person's work in one tab: the open document, and what is picked in it. No Streamlit."""

from collections.abc import Callable, Hashable, Iterator, Mapping
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple, TypeVar

import pandas as pd

from engine.errors import TsarError
from engine.formats import Reading
from engine.network import Network
from engine.policies import Policy
from engine.policy_matching import matched_by_name
from engine.reversal.arcs import Reversal, reverse
from explorer.cache import SHARED, Cache
from explorer.stepper.playhead import Playhead
from explorer.workspace import observation_updates
from explorer.workspace.document import AS_BUNDLED, Move, Observed, Policies, Version, new_id
from explorer.workspace.document_switching import Desk
from explorer.workspace.sources import Source, read_source, sample_source

T = TypeVar("T")


class _OfNetwork(NamedTuple):
    """The key of a result that holds only until the network changes."""

    arrival: str  # so that a run that was cut short cannot answer for the next network
    as_held: bool  # see `Workspace.version`
    key: Hashable


def _telling_variable(network: Network) -> str:
    """The first of interest whose tree has a split, or else the one with the largest tree.

    Where those of interest have no parents, a sensor's tree shows how they make themselves known.
    """
    leaves = {name: network.leaves([name]) for name in network.variables}
    if split := [name for name in network.interest if leaves[name] > 1]:
        return split[0]
    sensors = [name for name in network.sensors if network.interest and leaves[name] > 1]
    return max(sensors or [*network.interest, *leaves], key=leaves.__getitem__)


class Workspace(Desk):
    arc: tuple[str, str] | None
    detour: tuple[Move, ...]  # reversals shown as made, but not applied
    folds: dict[str, dict[str, bool]]  # by picture

    def __init__(self, start: Source | Version, cache: Cache | None = None) -> None:
        self.cache = cache or Cache()
        self.error: TsarError | None = None  # of the last action, shown once
        self.page = "network"
        self.view = ""  # the tab within the page
        self.editing_observations = False  # their dialog is open, until this view is left
        self.visitor: dict[str, object] = {}  # each `VisitorSlot`, as a JSON value
        self.playhead = Playhead()
        self._as_decision: tuple[Version, Version] | None = None  # as held, and as shown
        super().__init__(start)

    @property
    def version(self) -> Version:
        """The one in view. A view that decides shows a file's actions as one decision.

        That is only a way of looking, so other pages keep their action until something is edited.
        """
        held = self.document.version
        deciding = self.page == "policies" or (self.page, self.view[:5]) == ("reverse", "solve")
        if not deciding or held.edited or not (source := held.source.with_all_actions):
            return held
        if self._as_decision is None or self._as_decision[0] is not held:
            self._as_decision = held, replace(held, source=source, id=f"{held.id} as a decision")
        return self._as_decision[1]

    @property
    def blank(self) -> bool:
        return self.version.blank

    @property
    def network(self) -> Network:
        return self.version.reading.network

    @property
    def name(self) -> str:
        return self.document.name

    @property
    def sample(self) -> str | None:
        return self.version.source.sample

    @property
    def original(self) -> Network:
        return self.document.original

    @property
    def previous(self) -> Version | None:
        """The version before the last change to the network, unless that was blank."""
        earlier = reversed(self.document.history[: self.document.cursor])
        before = next((each for each in earlier if each.id != self.document.version.id), None)
        return None if before is None or before.blank else before

    @property
    def policies(self) -> Policies:
        return self.version.policies

    @property
    def kept(self) -> dict[str, object]:
        return self.document.kept

    @property
    def draft(self) -> tuple[str, TsarError] | None:
        """Text in the editor that does not parse, and why."""
        draft = self.document.draft
        return (draft.text, draft.error) if draft and draft.error else None

    @property
    def variable(self) -> str:
        """The picked one, or else one that is worth a look."""
        network, document = self.network, self.document
        if document.variable not in network.variables:
            document.variable = _telling_variable(network)
        return document.variable

    @variable.setter
    def variable(self, name: str) -> None:
        self.document.variable = name

    @property
    def observations(self) -> pd.DataFrame:
        """Those that no longer fit the network are left out."""
        fit = partial(observation_updates.fitting, self.version.observed.table, self.network)
        return self.remember(("observations", self.observations_id), fit).copy(deep=False)

    @property
    def observations_id(self) -> str:
        return self.version.observed.id

    @property
    def truth(self) -> pd.DataFrame | None:
        truth = self.version.observed.truth
        return None if truth is None else observation_updates.fitting(truth, self.network)

    def observe(
        self,
        table: pd.DataFrame,
        truth: pd.DataFrame | None = None,
        change: str | None = "changing the observations",
    ) -> None:
        """A step of the history or, with no `change`, part of the one that has just been made."""
        whole = observation_updates.with_hidden(table, self.version.observed.table, self.network)
        self.document.observe(Observed(whole, truth), change)

    def turn_to(self, page: str, view: str = "") -> None:
        self.page, self.view, self.refused, self.notice = page, view, None, None
        self.link_error, self.editing_observations = None, False
        if not self.waiting:
            self.awaited = None  # the person has found their own way on

    def edit(self, reading: Reading, change: str, text: str | None = None, **more: Any) -> None:
        """`more` is any other field of the new `Version`. The policies go along, by name."""
        old = None if self.blank or "policies" in more else self.network
        more["policies"], more["left_behind"] = carried_over(
            more.get("policies", self.policies), self.version.left_behind, old, reading.network
        )
        self.push(self.version.then(change, edited=lambda: reading, moves=None, text=text, **more))

    def set_policies(self, policies: Policies, change: str) -> None:
        behind = {
            name: network
            for former, network in self.version.left_behind.items()
            for name, policy in policies.items()
            if policy is self.policies.get(former)
        }
        self.push(self.version.then(change, policies=policies, left_behind=behind))

    def apply(self, *moves: Move) -> None:
        reading = Reading(self.reversal_after(moves).network)
        so_far = self.version.moves
        change = "reversing " + ", ".join(f"{move.parent} → {move.child}" for move in moves[:4])
        made = None if so_far is None else so_far + moves
        self.push(
            self.version.then(change, reversal=True, edited=lambda: reading, moves=made, text=None)
        )

    def read_as(self, **options: Any) -> None:
        """Reads the file in another way: another action, or its variables paired as slices.

        Each way keeps its own edits, which come back with it. The observations stay.
        """
        file = self.version.source
        source = read_source(file.name, file.data, **options)
        so_far = self.document.history[: self.document.cursor + 1]
        alike = [v for v in so_far if v.source.data and v.source.options == source.options]
        left_edits = self.version.edited is not None
        base = alike[-1] if alike else Version(source)
        self.push(base.then(f"switching to {source.way}"))
        if left_edits:
            self.notice = (
                "Your edits belong to the file as it was read before. "
                "They are kept, and come back when you switch back or press Undo."
            )

    def push(self, version: Version) -> None:
        only_looking = self.version is not self.document.version
        widened = only_looking and version.source is self.version.source
        self.document.push(version)
        self._arrive()
        if widened:
            self.notice = "Since this edit, every page has the file's actions as one decision."

    def travel(self, steps: int) -> None:
        """Undoes with -1, and redoes with 1."""
        left = self.version
        self.document.travel(steps)
        if self.version.id != left.id:
            self._arrive()

    def pick_arc(self, arc: tuple[str, str] | None, detour: tuple[Move, ...] | None = None) -> None:
        self.arc, self.playhead = arc, self.playhead.rewound()
        self.detour = self.detour if detour is None else detour

    def network_after(self, moves: tuple[Move, ...]) -> Network:
        return self.reversal_after(moves).network if moves else self.network

    def reversal_after(self, moves: tuple[Move, ...]) -> Reversal:
        """The last of these reversals, made after all the others."""

        def make() -> Reversal:
            network = self.network
            for parent, child, simplify in moves:
                reversal = reverse(network, parent, child, simplify=simplify)
                network = reversal.network
            return reversal

        return self.remember(("reversal", moves), make)

    def remember(self, key: Hashable, make: Callable[[], T]) -> T:
        """A result or a refusal, kept until the network changes, so that none is ever stale."""
        return self._cached(self.cache, self._own_key(key), make)

    def share(
        self, key: Hashable, make: Callable[[], T], waiting: Callable[[], object] = lambda: None
    ) -> T:
        """Like `remember`, but on a sample as it is bundled, one result serves every visitor.

        So `key` must hold every setting that the result depends on, and nobody may change it.
        `waiting` is called for as long as another visitor is working it out.
        """
        if (common := self._common_key(key)) is None:
            return self.remember(key, make)
        return self._cached(SHARED, common, make, waiting)

    def remembers(self, key: Hashable) -> bool:
        return self._own_key(key) in self.cache or self._common_key(key) in SHARED

    def _own_key(self, key: Hashable) -> _OfNetwork:
        return _OfNetwork(self._arrival, self.version is self.document.version, key)

    def _cached(
        self,
        cache: Cache,
        key: Hashable,
        make: Callable[[], T],
        waiting: Callable[[], object] = lambda: None,
    ) -> T:
        def outcome() -> T | TsarError:
            try:
                return make()
            except TsarError as error:
                return type(error)(*error.problems)  # without its frames

        result = cache.get(key, outcome, self._held_anyway(), waiting)
        if isinstance(result, TsarError):
            raise type(result)(*result.problems)
        return result

    def _held_anyway(self) -> Iterator[object]:
        if not self.blank:
            network = self.network
            yield from (network, *network.cpts.values(), *(network.initial or {}).values())

    def _common_key(self, key: Hashable) -> Hashable | None:
        """Only what the server itself has opened counts: a stored copy could claim anything."""
        version = self.version
        bundled = self.sample and version.source is sample_source(self.sample)
        if not bundled or version.moves is None or version.policies:
            return None
        return (self.sample, version.moves, key) if self.observations_id == AS_BUNDLED else None

    def _arrive(self, elsewhere: bool = False) -> None:
        self._arrival = new_id()
        self.cache.forget(lambda key: isinstance(key, _OfNetwork))
        self.refused, self.notice, self.link_error = None, None, None
        if elsewhere:
            self.playhead, self.simplify, self.folds = Playhead(), False, {}
        self.pick_arc(None, ())


def carried_over(
    policies: Mapping[str, Policy],
    left_behind: Mapping[str, Network],
    old: Network | None,
    new: Network,
) -> tuple[dict[str, Policy], dict[str, Network]]:
    """The policies for `new`, and for each that does not fit it, the network that it last fitted.

    Such a policy stays as it is, so that a later edit can make it fit again. The others were
    written for `old`, or for `new` if that is None.
    """
    carried, behind = dict(policies), {}
    for name, policy in policies.items():
        written_for = left_behind.get(name, old)
        if written_for is not None and written_for.variables != new.variables:
            try:
                carried[name] = matched_by_name(policy, written_for, new)
            except TsarError:
                behind[name] = written_for
    return carried, behind

"""Why the schedule skipped a variable of one trial, or could not."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from engine import words
from engine.network import Network
from engine.relevance.conditions import may_hold
from engine.relevance.readers import under_policy
from engine.relevance.schedule import Schedule, SliceSchedule
from engine.trees import Context
from explorer.lessons.exhibits import Graph
from explorer.lessons.readers import Reader, live_reads, readers_of, why_unread
from explorer.lessons.walks import walk_down
from explorer.wording import schedule_words as wording

_MOST_EXPLAINED = 80  # variables, in slice 0 and in the others together: a graph costs a layout
_GRAPHS_SHOWN = 2


class Skip(NamedTuple):
    why: str
    decided_by: Sequence[str] = ()
    readers: Sequence[Graph] = ()


class Skips:
    def __init__(self, network: Network, plan: Schedule) -> None:
        self._network, self._plan = under_policy(network, plan.sensors), plan
        self._readers: dict[tuple[str, bool], list[Reader]] = {}

    def rule(self, name: str, t: int) -> str:
        if name in self._plan.irrelevant:
            return "dropped: it cannot matter"
        terms = self.of_slice(t).skip.get(name)
        return f"skip {wording.when(self._network, terms, 2)}" if terms else ""

    def of_slice(self, t: int) -> SliceSchedule:
        return self._plan if t else self._plan.initial

    def skipped(self, name: str, t: int, known: Mapping[str, int]) -> Skip:
        if name in self._plan.irrelevant:
            return Skip(f"{name} stays blank: it cannot affect what is of interest or observed.")
        found = self._found(name, t, known)
        since = f"since {wording.all_of(self._network, found)}, " if found else ""
        why = f"Skip {name}: {since}no tree will need it"
        if len(self._readers) < _MOST_EXPLAINED and (name, t == 0) not in self._readers:
            self._readers[name, t == 0] = readers_of(self._network, self._plan, name, t == 0)
        readers = self._readers.get((name, t == 0))
        if not readers:
            return Skip(f"{why}. It stays blank.", list(found))
        live = live_reads(self.of_slice(t).reads[name], found)
        conducts = [reader.conduct(found, live) for reader in readers]
        shown = zip(readers[:_GRAPHS_SHOWN], conducts, strict=False)
        graphs = [reader.panel(found, conduct) for reader, conduct in shown]
        why += f". That is because {why_unread(readers, conducts)}."
        if any(reader.next_slice for reader in readers[:_GRAPHS_SHOWN]):
            why += " To the next slice, this slice's names have a prime."
        return Skip(why, list(found), graphs)

    def kept(self, name: str, t: int, known: Mapping[str, int]) -> str:
        """Nothing, unless it has a skip condition."""
        own = self.of_slice(t)
        if name not in own.skip:
            return ""
        found = self._found(name, t, known)
        # The rule stops at the first reader that it cannot rule out. Other values may clear others.
        live = live_reads(own.reads[name], found)
        live = [read for read in live if may_hold(read.context, known)] or live
        who = list(dict.fromkeys(map(wording.reader, live)))
        return (
            f"It cannot be skipped here: since {wording.all_of(self._network, found)}, "
            f"{words.some(who, 3)} may read it."
        )

    def _found(self, name: str, t: int, known: Mapping[str, int]) -> Context:
        """The values that its skip condition looks at."""
        met = walk_down(self.of_slice(t).rules[name], known).met
        return {other: frozenset({value}) for other, value in met.items()}

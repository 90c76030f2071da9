"""Lists the trees that test a variable, and whether each still needs it given some values."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from engine import words
from engine.names import PRIME
from engine.network import Network
from engine.relevance import skip_conditions
from engine.relevance.later_uses import reads_by_next_slice
from engine.relevance.sample_graphs import sample_graph
from engine.relevance.schedule import Schedule
from engine.relevance.skip_conditions import SKIP, Condition, Read
from engine.trees import Context, Tree
from explorer.drawing.picture import Picture
from explorer.drawing.sample_graphs import Reading
from explorer.lessons.exhibits import Graph
from explorer.wording import schedule_words as wording

READS, PASSES, SKIPPED = "may read", "does not need it", "is skipped itself"
_TERMS_TOLD = 4


@dataclass(frozen=True)
class Reader:
    """A variable or a reward whose graph tests `variable`, in the same slice or from the next."""

    network: Network
    name: str
    variable: str
    next_slice: bool
    skip: Condition  # its own. None counts in the next slice, which is not drawn yet

    @property
    def title(self) -> str:
        return f"next slice's {self.name}" if self.next_slice else self.name

    @cached_property
    def reading(self) -> Reading:
        needed = self.variable + PRIME if self.next_slice else self.variable
        return Reading(sample_graph(self.network, self.name), needed)

    @property
    def tests_own_slice(self) -> bool:
        """Whether a test of the reader's own slice lies on the way to the variable."""
        graph = self.reading.graph
        names = (graph.tests[number].variable for number in graph.leading_to(self.reading.needed))
        return not all(map(self.network.is_previous, names))

    def as_it_sees(self, context: Context) -> Context:
        """To the next slice, this slice's names are primed, and the one before is out of sight."""
        if not self.next_slice:
            return context
        return {n + PRIME: v for n, v in context.items() if not self.network.is_previous(n)}

    def possible(self, context: Context) -> bool:
        return self.reading.possible(self.as_it_sees(context))

    def conduct(self, context: Context, live: Sequence[Read]) -> str:
        """`live` holds the schedule's reads that the context does not rule out."""
        if not self.possible(context):
            return PASSES
        role = "next slice" if self.next_slice else "same slice"
        reading = any((read.reader, read.role) == (self.name, role) for read in live)
        return READS if reading else SKIPPED

    def panel(self, context: Context, conduct: str = "") -> Graph:
        if conduct == SKIPPED:
            own = wording.when(self.network, self.skip, _TERMS_TOLD)
            remark = f"{self.name} is itself skipped {own}, and then it reads nothing."
            return Graph(self._picture, {"dim": self.reading.parts()}, remark, "bypass")
        look = {READS: "need", PASSES: "bypass"}.get(conduct, "")
        return Graph(
            self._picture, self.reading.marks(self.as_it_sees(context)), self._remark, look
        )

    @cached_property
    def passing(self) -> Condition:
        """When no walk of this graph alone can meet the variable."""
        if self.next_slice:
            reads = reads_by_next_slice(self.network, [self.name])[self.variable]
        else:
            found = skip_conditions.reads_in(self.reading.graph)
            reads = [Read(self.name, "same slice", at) for n, at in found if n == self.variable]
        return skip_conditions.paths_to(best_rule(self.network, self.variable, reads), SKIP)

    @cached_property
    def _picture(self) -> Picture:
        whose = "this slice's " if self.network.dynamic and not self.next_slice else ""
        return self.reading.picture(self.network, f"Graph of {whose}{self.title}")

    @cached_property
    def _remark(self) -> str:
        network, needed = self.network, self.reading.needed
        if not self.passing:
            return f"It may read {needed} in every case."
        if self.passing == wording.ALWAYS:
            return f"This tree never needs {needed}."
        terms = wording.plainest(network, self.passing)
        seen = wording.condition(network, tuple(map(self.as_it_sees, terms)), _TERMS_TOLD)
        remark = f"If {seen}, this tree does not need {needed}."
        earlier = next((n for term in terms for n in term if network.is_previous(n)), None)
        if earlier and not self.next_slice:
            remark += f" Here {earlier} is the previous slice's {network.base(earlier)}."
        return remark


def readers_of(
    network: Network, plan: Schedule, variable: str, first_slice: bool = False
) -> list[Reader]:
    """Among the variables and rewards that matter."""
    part, own = (network.first_slice, plan.initial) if first_slice else (network, plan)
    found = []
    for name in (*plan.order, *plan.rewards):
        if variable + PRIME in _parents(network, name):
            found.append(Reader(network, name, variable, next_slice=True, skip=()))
        if variable in _parents(part, name):
            skip = own.skip.get(name, ())
            found.append(Reader(part, name, variable, next_slice=False, skip=skip))
    return [reader for reader in found if reader.possible({})]


def live_reads(reads: Sequence[Read], context: Context) -> list[Read]:
    return [read for read in reads if skip_conditions.both(read.context, context) is not None]


def named(readers: Sequence[Reader]) -> str:
    """Such as "Gauge and the next slice's Room and Charge"."""
    here = [reader.name for reader in readers if not reader.next_slice]
    later = [reader.name for reader in readers if reader.next_slice]
    groups = [words.some(here, 4)] if here else []
    groups += [f"the next slice's {words.some(later, 4)}"] if later else []
    return words.listing(groups)


def why_unread(readers: Sequence[Reader], conducts: Sequence[str]) -> str:
    """Such as "Room and Charge do not need it, and Gust is skipped itself"."""
    verbs = {
        PASSES: ("does not need it", "do not need it"),
        SKIPPED: ("is skipped itself", "are skipped themselves"),
    }
    clauses = []
    for conduct, (one, many) in verbs.items():
        who = [r for r, own in zip(readers, conducts, strict=True) if own == conduct]
        if who:
            clauses.append(f"{named(who)} {one if len(who) == 1 else many}")
    return ", and ".join(clauses)


def best_rule(network: Network, variable: str, reads: Sequence[Read]) -> Tree:
    """The rule that we could have if every other variable were drawn first."""

    def usable(name: str) -> bool:
        return name != variable

    return skip_conditions.decide(
        network, skip_conditions.unread(network, reads, usable), {}, usable
    )


def _parents(network: Network, name: str) -> Sequence[str]:
    """Slice 0 lacks the rewards that look back."""
    if name in network.variables:
        return network.parents(name)
    return network.reward_parents(name) if name in network.rewards else ()

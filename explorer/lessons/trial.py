"""One trial, a variable at a time, from what the sampler recorded.

The values, the random numbers and each slice's weight are the sampler's. The walks are retraced
here, from those values, to show where they came from.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from math import exp
from typing import NamedTuple

from engine import words
from engine.evidence import Evidence
from engine.names import PRIME
from engine.network import Network
from engine.relevance.later_uses import under_policy
from engine.relevance.schedule import Schedule, SliceSchedule
from engine.relevance.skip_conditions import may_hold
from engine.simulation.draw_parts import DrawParts
from engine.simulation.recording import Recording, record
from engine.simulation.settings import Settings
from engine.trees import Context
from explorer.lessons.exhibits import Bar, Graph
from explorer.lessons.tree_walks import Walk, WalkPictures, walk_down
from explorer.lessons.variable_uses import Reader, live_reads, readers_of, why_unread
from explorer.wording import schedule_words as wording

WITH, WITHOUT = "scheduled", "unscheduled"
BOTH = f"{WITHOUT} {WITH}"
_MOST_PICTURES = 80  # of slice 0, and as many of the others: each costs a layout
_CELLS = 200  # a wider network is played through fewer slices
Cell = tuple[int, int]  # slice and row
_MOST_EXPLAINED = 80  # variables, in slice 0 and in the others together: a graph costs a layout
_GRAPHS_SHOWN = 2


@dataclass(frozen=True)
class Row:
    name: str
    role: str  # interest, or nothing
    rules: Sequence[str]  # in slice 0, and in the others


@dataclass(frozen=True)
class Step:
    t: int
    row: int
    values: Mapping[str, str | None]  # in each run; None where it was not drawn
    given: bool  # observed or set, and so not drawn
    graph: Graph | None  # None once too many trees have been drawn
    reads: Sequence[Cell]
    passed: Sequence[Cell]  # blank cells that the tree tests, though not on this walk
    chances: Sequence[Bar]
    picked: int
    weight: str  # after this step
    says: str = ""
    passes: str = ""
    dice_title: str = ""
    number: float | None = None
    sum: str = ""
    skip: str = ""  # why the schedule left it blank, if it did
    decided_by: Sequence[Cell] = ()
    readers: Sequence[Graph] = ()  # which show why
    kept: str = ""  # why its skip condition did not hold


@dataclass(frozen=True)
class Trial:
    rows: Sequence[Row]
    slices: int
    steps: Sequence[Step]
    weights: Mapping[str, Sequence[str]] | None  # by run and slice; None if nothing is observed
    endings: Mapping[str, str]  # for each choice of runs
    runs: Sequence[str] = (WITH,)
    can_compare: bool = False
    start: int = 0
    out_of: int = 0  # the slices of the whole run, if these are only its first


def play(evidence: Evidence, interest: Sequence[str], settings: Settings, number: int = 0) -> Trial:
    """Trial `number` of any run with these settings that does not resample, played both ways."""
    settings = replace(settings, trials=number + 1, resample=False)
    runs = {
        WITH: record(evidence, interest, replace(settings, skip="schedule")),
        WITHOUT: record(evidence, interest, replace(settings, skip="none")),
    }
    return _Replay(evidence, runs, number).trial(interest)


def opening(evidence: Evidence, most: int) -> Evidence:
    """Later observations stay in it, so that the schedule is that of the whole run."""
    fitting = max(2, _CELLS // len(evidence.network.variables))
    return replace(evidence, slices=min(evidence.slices, most, fitting))


def weight_text(weight: float) -> str:
    return words.figure(weight)


class _Replay:
    def __init__(self, evidence: Evidence, runs: Mapping[str, Recording], number: int) -> None:
        plan = runs[WITH].schedule
        assert plan
        self._evidence, self._runs, self._number, self._plan = evidence, runs, number, plan
        self._network = network = runs[WITH].network
        self._column = {name: index for index, name in enumerate(network.variables)}
        self._row = {name: index for index, name in enumerate(self._order(network, plan))}
        self._pictures = WalkPictures(network.first_slice), WalkPictures(network)
        self._skips = Skips(network, plan)
        self._weight = 1.0

    def trial(self, interest: Sequence[str]) -> Trial:
        slices, rule = self._evidence.slices, self._skips.rule
        steps = [step for t in range(slices) for step in self._slice(t)]
        rows = [
            Row(name, "interest" if name in interest else "", [rule(name, 0), rule(name, 1)])
            for name in self._row
        ]
        weights = {
            name: [weight_text(exp(log)) for log in run.log_weights[:, self._number]]
            for name, run in self._runs.items()
        }
        weighted = bool(self._evidence.observations())
        return Trial(rows, slices, steps, weights if weighted else None, self._endings(steps))

    def _order(self, part: Network, own: SliceSchedule) -> list[str]:
        return [*own.order, *(name for name in part.order if name in self._plan.irrelevant)]

    def _known(self, run: str, t: int) -> dict[str, int]:
        """What a tree can find in slice t, under the names that it tests."""
        values = self._runs[run].values[:, :, self._number]
        known = {name: int(values[t, column]) for name, column in self._column.items()}
        if t:
            known |= {n + PRIME: int(values[t - 1, column]) for n, column in self._column.items()}
        return {name: value for name, value in known.items() if value >= 0}

    def _cells(self, t: int, names: Sequence[str]) -> list[Cell]:
        network = self._network
        return [(t - 1 if network.is_previous(n) else t, self._row[network.base(n)]) for n in names]

    def _slice(self, t: int) -> Iterator[Step]:
        part = self._network if t else self._network.first_slice
        known = {run: self._known(run, t) for run in self._runs}
        seen, pictures = self._evidence.at(t), self._pictures[1 if t else 0]
        for name in self._order(part, self._skips.of_slice(t)):
            drawn = name in known[WITH]
            # Where the schedule drew it, the walk uses only what the schedule drew.
            walk = walk_down(part.cpts[name], known[WITH if drawn else WITHOUT])
            blank = [p for p in part.parents(name) if p not in known[WITH]] if drawn else []
            labels = part.values(name)
            pictured = pictures.count < _MOST_PICTURES or pictures.has(name, walk.path)
            step = Step(
                t=t,
                row=self._row[name],
                values={r: labels[k[name]] if name in k else None for r, k in known.items()},
                given=name in seen.hard or name in seen.decided,
                graph=pictures.panel(name, walk.path, blank) if pictured else None,
                reads=self._cells(t, list(walk.met)),
                passed=self._cells(t, blank),
                chances=[Bar(labels[v], p, words.probability(p)) for v, p in enumerate(walk.leaf)],
                picked=known[WITHOUT][name],
                weight=weight_text(self._weight),
                passes=_passing(blank),
                kept=self._skips.kept(name, t, known[WITH]) if drawn else "",
            )
            step = self._told(step, name, walk)
            yield step if drawn else self._skipped(step, name, known[WITH])

    def _told(self, step: Step, name: str, walk: Walk) -> Step:
        seen, value = self._evidence.at(step.t), step.chances[step.picked].label
        met = words.listing(walk.told(self._network))
        way = f"The walk down its tree reads {met}." if walk.met else "Its tree is a single leaf."
        if name in seen.decided:
            says = (
                f"{name} is set to {value}. A decision that is set is no news: it weights nothing."
            )
            return replace(step, says=says, dice_title=f"{name} is set", reads=())
        if name in seen.hard:
            chance = walk.leaf[step.picked]
            says = (
                f"{name} was observed to be {value}, so it is not drawn. {way} The leaf gives "
                f"{value} a probability of {weight_text(chance)}, which multiplies the weight."
            )
            title = f"{name} was observed to be {value}"
            return self._weighed(replace(step, says=says, dice_title=title), chance)
        number = float(self._runs[WITHOUT].numbers[step.t, self._column[name], self._number])
        step = replace(
            step,
            says=f"Draw {name}. {way} The random number {number:.3f} lands on {value}.",
            dice_title=f"A random number picks {name}",
            number=number,
            sum=f"{number:.3f}",
        )
        if name not in seen.soft:
            return step
        likelihood = seen.soft[name][step.picked]
        says = f"{step.says} Its soft evidence multiplies the weight by {weight_text(likelihood)}."
        return replace(self._weighed(step, likelihood), says=says, sum=step.sum)

    def _weighed(self, step: Step, factor: float) -> Step:
        before, self._weight = self._weight, self._weight * factor
        numbers = map(weight_text, (before, factor, self._weight))
        sum_ = "weight {} × {} = {}".format(*numbers)
        return replace(step, sum=sum_, weight=weight_text(self._weight))

    def _skipped(self, step: Step, name: str, known: Mapping[str, int]) -> Step:
        skip = self._skips.skipped(name, step.t, known)
        decided_by = self._cells(step.t, skip.decided_by)
        return replace(step, skip=skip.why, decided_by=decided_by, readers=skip.readers)

    def _endings(self, steps: Sequence[Step]) -> dict[str, str]:
        cells = [step for step in steps if not step.given]
        relevant = {self._row[name] for name in self._runs[WITH].relevant}
        irrelevant = sum(step.row not in relevant for step in cells)
        made = sum(step.values[WITH] is not None for step in cells)
        alone = f"The trial is complete, after {words.count(len(cells), 'draw')}."
        weight = ""
        if self._evidence.observations():
            weight = f" Its weight is {weight_text(self._weight)}."
        saved = DrawParts(irrelevant, len(cells) - irrelevant - made, made).sentence()
        same = (
            " No tree needed a skipped value, so both runs reached the same leaves, and the same "
            "random numbers gave the same values and the same weight. The trial adds just the "
            "same to the estimate."
        )
        return {
            WITHOUT: alone + weight,
            WITH: f"The trial is complete.{weight} {saved}",
            BOTH: saved + same,
        }


def _passing(blank: Sequence[str]) -> str:
    if not blank:
        return ""
    were, them = ("was", "it") if len(blank) == 1 else ("were", "them")
    return f"{words.some(blank, 4)} {were} skipped, and this walk does not need {them}."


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

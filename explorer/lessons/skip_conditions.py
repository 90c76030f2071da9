"""Why a variable is skipped when it is: every graph that reads it, and how they combine."""

from collections.abc import Mapping, Sequence

from engine import words
from engine.names import PRIME
from engine.network import Network
from engine.relevance.schedule import Schedule
from engine.relevance.skip_conditions import SKIP, Read, holds
from engine.trees import Split, tested, walk
from engine.words import count
from explorer.lessons.exhibits import Dial, Explorable, View
from explorer.lessons.variable_uses import (
    PASSES,
    READS,
    SKIPPED,
    Reader,
    best_rule,
    live_reads,
    readers_of,
    why_unread,
)
from explorer.wording import schedule_words as wording

MAX_READERS, MAX_CASES = 24, 16


def explain(network: Network, plan: Schedule, variable: str) -> Explorable:
    """A row for each case of the variable's rule, which lights the graphs when it is picked."""
    readers = readers_of(network, plan, variable)
    shown = readers[:MAX_READERS]
    views = [View(_opening(variable, readers), [reader.panel({}) for reader in shown])]
    if variable not in plan.skip or not isinstance(plan.rules[variable], Split):
        return Explorable([], views, _columns(shown))

    reads = plan.reads[variable]
    askers = list(dict.fromkeys(read.reader for read in reads if read.role == "condition"))
    at_first = [reader.conduct({}, reads) for reader in shown]
    rows = [["nothing yet", *at_first, *[READS] * len(askers), "too early to say"]]
    cases = [
        (at, node) for _, node, at in walk(plan.rules[variable]) if not isinstance(node, Split)
    ]
    for context, outcome in cases[:MAX_CASES]:
        live = live_reads(reads, context)
        conducts = [reader.conduct(context, live) for reader in readers]
        cells = conducts[:MAX_READERS]
        asking = {read.reader for read in live if read.role == "condition"}
        asks = [READS if name in asking else PASSES for name in askers]
        known = wording.all_of(network, context)
        rows.append([known, *cells, *asks, "skip" if outcome == SKIP else "draw"])
        panels = [reader.panel(context, cell) for reader, cell in zip(shown, cells, strict=True)]
        caption = _still_read(variable, known, live)
        if outcome == SKIP:
            reason = f": {why_unread(readers, conducts)}" if readers else ""
            caption = (
                f"Once {known}, no tree needs {variable}{reason}. So leaving it blank changes "
                "no other draw and no weight."
            )
        views.append(View(caption, panels))
    cut = f" ({MAX_CASES} of {len(cases):,} cases)" if len(cases) > MAX_CASES else ""
    where = " in this slice" if network.dynamic else ""
    headings = [f"drawn so far{where}{cut}", *(reader.title for reader in shown)]
    headings += [*(f"condition of {name}" for name in askers), f"so, for {variable}"]
    return Explorable([Dial("Cases", rows, "rows", headings=headings)], views, _columns(shown))


def supposing(
    network: Network, plan: Schedule, variable: str, values: Mapping[str, int]
) -> Explorable:
    """The same graphs, with the branches that these values still allow."""
    context = {name: frozenset({value}) for name, value in values.items()}
    readers = readers_of(network, plan, variable)

    def conduct(reader: Reader) -> str:
        if not reader.possible(context):
            return PASSES
        return SKIPPED if any(holds(term, values) for term in reader.skip) else READS

    panels = [reader.panel(context, conduct(reader)) for reader in readers[:MAX_READERS]]
    return Explorable([], [View(_opening(variable, readers), panels)], _columns(panels, most=2))


def _columns(panels: Sequence[object], most: int = 3) -> int:
    return 2 if len(panels) <= 4 else most


def verdict(network: Network, plan: Schedule, variable: str) -> str:
    if variable in plan.irrelevant:
        return f"{variable} is never drawn: it cannot affect what is of interest or observed."
    if variable in plan.interest or variable in plan.sensors:
        role = "observed" if variable in plan.sensors else "of interest"
        return f"{variable} is {role}, so it is never skipped, whatever reads it."
    reads = plan.reads[variable]
    best = best_rule(network, variable, reads)
    unasked = [name for name in tested(best) if name not in tested(plan.rules[variable])]
    limit = ""
    if unasked:
        limit = (
            f" Knowing {words.some(unasked, 4)} would let it be skipped more often, but a "
            f"condition can only ask about what is sure to be drawn before {variable}."
        )
    if variable in plan.skip:
        return (
            f"Skip {variable} {wording.when(network, plan.skip[variable])}. "
            f"Then no tree needs {variable}.{limit}"
        )
    if certain := next((read for read in reads if not read.context), None):
        return f"{variable} is never skipped: {wording.reading(network, certain)}."
    reason = "." if limit else ": whenever one tree can do without it, another may need it."
    return f"{variable} is never skipped{reason}{limit}"


def _still_read(variable: str, known: str, live: Sequence[Read]) -> str:
    who = words.some(list(dict.fromkeys(map(wording.reader, live))), 4)
    return f"Once {known}, {who} may still read {variable}. One reader is enough, so it is drawn."


def _opening(variable: str, readers: Sequence[Reader]) -> str:
    if not readers:
        return f"No tree that matters splits on {variable}."
    key = (
        f"The readers of {variable} are the trees that split on it. In their sample graphs below, "
        f"a solid branch can lead to {variable}, and a dashed green one does not need it."
    )
    if len(readers) > MAX_READERS:
        key += f" The first {MAX_READERS} of {count(len(readers), 'graph')} are shown."
    if not any(reader.next_slice for reader in readers):
        return key
    key += (
        f" To the next slice, this slice's {variable} is {variable}{PRIME}, so the skip condition "
        "drops the primes."
    )
    if not all(reader.next_slice for reader in readers):
        key += " In a graph of this slice a prime means the slice before, and it stays."
    if any(reader.tests_own_slice for reader in readers if reader.next_slice):
        key += (
            " An unprimed split in a graph of the next slice cannot be part of the condition, "
            "since its value is not drawn until that slice."
        )
    return key

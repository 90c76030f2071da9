"""The schedule and its reasons, in words. Everything here is plain text."""

from itertools import groupby

from engine.network import Network
from engine.relevance.schedule import SliceSchedule
from engine.relevance.skip_conditions import Condition, Read
from engine.trees import Context
from engine.words import count, listing

ALWAYS: Condition = ({},)


def all_of(network: Network, context: Context) -> str:
    """Such as "D = false and Rain = (light or heavy)"."""

    def phrase(name: str) -> str:
        values = [network.values(name)[value] for value in sorted(context[name])]
        return f"{name} = {values[0]}" if len(values) == 1 else f"{name} = ({' or '.join(values)})"

    return " and ".join(map(phrase, context))


def condition(network: Network, terms: Condition, most: int = 6) -> str:
    if terms == ALWAYS:
        return "always"
    parts = [all_of(network, term) for term in terms[:most]]
    text = parts[0] if len(terms) == 1 else " or ".join(f"({part})" for part in parts)
    return text + (f" or in {count(len(terms) - most, 'more case')}" if len(terms) > most else "")


def plainest(network: Network, terms: Condition) -> Condition:
    """The same condition in fewer words: "A, or not A and B" becomes "A, or B"."""
    found = [dict(term) for term in sorted(terms, key=len)]
    for term in found:
        for name in list(term):
            alike = [
                other[name]
                for other in found
                if name in other
                and all(n == name or (n in term and term[n] <= other[n]) for n in other)
            ]
            if len(frozenset().union(*alike)) == len(network.values(name)):
                del term[name]
    return tuple(found)


def when(network: Network, terms: Condition, most: int = 6) -> str:
    return "always" if terms == ALWAYS else f"when {condition(network, terms, most)}"


def instructions(network: Network, plan: SliceSchedule) -> list[str]:
    """Variables that stand together and share a condition share a line."""
    lines = []
    for terms, names in groupby(plan.order, lambda name: plan.skip.get(name, ())):
        if terms == ALWAYS:
            lines.append(f"Skip {listing(names)}.")
        else:
            unless = f", unless {condition(network, terms)}" if terms else ""
            lines.append(f"Draw {listing(names)}{unless}.")
    return lines


def reader(read: Read) -> str:
    return {
        "next slice": f"the next slice's {read.reader}",
        "same slice": read.reader,
        "condition": f"the skip condition of {read.reader}",
    }[read.role]


def reading(network: Network, read: Read) -> str:
    if not read.context:
        return f"{reader(read)} may read it in every case"
    return f"{reader(read)} reads it when {all_of(network, read.context)}"

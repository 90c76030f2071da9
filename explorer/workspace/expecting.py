"""Stating, removing and mending expectations, each as one step of the history."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any

from engine import words
from engine.errors import Problem, TsarError
from engine.evidence import Evidence
from engine.expectations import Expectation, Given
from engine.formats import Reading
from engine.formats.native.format_4 import MAX_EXPECTATIONS
from engine.inspection.expectations.repairs import Repair
from engine.inspection.value_order import ascending
from engine.network import Network
from explorer.workspace import links
from explorer.workspace.slots import Slot
from explorer.workspace.work import Workspace

VIEW = "expectations"
CLAIMS = {  # by the key of format 4, where there is one
    "at_least": "is at least",
    "at_most": "is at most",
    "between": "is between",
    "impossible": "is 0: it is impossible",
    "rises_with": "rises with",
    "falls_with": "falls with",
    "above": "is higher than it is given",
    "below": "is lower than it is given",
}


@dataclass(frozen=True)
class Draft:
    """What the form holds. It keeps the fields of every claim, and uses those of the chosen one."""

    variable: str
    value: str
    given: tuple[Given, ...] = ()
    slice: int | None = None
    claim: str = "at_least"
    at_least: float | None = None
    at_most: float | None = None
    along: str | None = None
    other: tuple[Given, ...] = ()
    note: str = ""
    left_out: str = ""  # evidence that an expectation cannot hold

    def expectation(self) -> Expectation:
        claims: dict[str, dict[str, Any]] = {
            "between": {"at_least": self.at_least, "at_most": self.at_most},
            "impossible": {"at_most": 0.0},
            **{key: {key: getattr(self, key)} for key in ("at_least", "at_most")},
            **{key: {key: self.along} for key in ("rises_with", "falls_with")},
            **{key: {key: self.other} for key in ("above", "below")},
        }
        if None in claims[self.claim].values():
            wanted = "a variable" if self.claim.endswith("_with") else "a number from 0 to 1"
            raise TsarError(f"The expectation needs {wanted}.")
        return Expectation(
            self.variable,
            (self.value,),
            self.given,
            slice=self.slice,
            note=self.note.strip(),
            **claims[self.claim],
        )


DRAFT = Slot[Draft]()  # while it is set, the form is open
PICKED = Slot[int]()  # the place of the expectation that is picked


def top_value(network: Network, name: str) -> str:
    """The value that a question is usually about: yes, or the greatest, or else the first."""
    values = network.values(name)
    return values[(ascending(values) or (0,))[-1]]


def draft_under(evidence: Evidence, t: int, variable: str, value: str) -> Draft:
    """About one bar, under the evidence that the bar was worked out with."""
    network = evidence.network
    given = [
        Given(name, (network.variables[name][seen],), None if at == t else at)
        for at, here in evidence.by_slice.items()
        for name, seen in (here.decided | here.hard).items()
        if (at, name) != (t, variable)
    ]
    elsewhen = {each.variable for each in given if each.slice is not None}
    given = [g._replace(slice=t) if g.slice is None and g[0] in elsewhen else g for g in given]
    soft = words.some(evidence.softly_observed) if evidence.softly_observed else ""
    return Draft(variable, value, tuple(given), t if network.dynamic else None, left_out=soft)


def open_form(work: Workspace, draft: Draft) -> None:
    DRAFT.set(work, draft)
    work.turn_to(links.BUILD, VIEW)


def add(work: Workspace, more: Iterable[Expectation]) -> None:
    """Those that the network has already are not added again."""
    network, wanted = work.network, list(more)
    fresh = [each for each in dict.fromkeys(wanted) if each not in network.expectations]
    every = (*network.expectations, *fresh)
    if len(every) > MAX_EXPECTATIONS:
        cause = f"A network holds at most {MAX_EXPECTATIONS:,} expectations."
        raise TsarError(Problem(cause, "Remove some."))
    if fresh:
        change = f"adding {words.count(len(fresh), 'expectation')}"
        work.edit(Reading(replace(network, expectations=every)), change)
    DRAFT.clear(work)
    PICKED.clear(work)
    if len(wanted) == 1:
        PICKED.set(work, every.index(wanted[0]))


def remove(work: Workspace, expectation: Expectation) -> None:
    rest = tuple(each for each in work.network.expectations if each != expectation)
    work.edit(Reading(replace(work.network, expectations=rest)), "removing an expectation")
    PICKED.clear(work)


def mend(work: Workspace, repair: Repair) -> None:
    work.edit(Reading(repair.repaired(work.network)), f"changing a leaf of {repair.place.variable}")
    work.variable = repair.place.variable
    PICKED.clear(work)

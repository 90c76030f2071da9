"""What several parts of the reader need from an element: names, branches and thresholds."""

from collections.abc import Iterator

from engine.formats.xml_tree import Element
from engine.names import number


def name_of(variable: Element) -> str:
    """As OpenMarkov shows it, with its slice: X [1]."""
    name, time = variable.get("name"), variable.get("timeslice")
    return f"{name.removesuffix(f' [{time}]')} [{time}]" if time else name


def names_in(potential: Element) -> list[str]:
    """Its own variable comes first. Some files list the variables twice."""
    listed = [v for part in potential.all("variables")[:1] for v in part.all("variable")]
    return [name_of(variable) for variable in (*potential.all("utilityvariable"), *listed)]


def type_of(potential: Element) -> str:
    return potential.get("distribution") or potential.get("type")


def tested_by(potential: Element) -> str:
    return " ".join(map(name_of, potential.all("topvariable"))) or "(none)"


def numbers_in(potential: Element) -> list[float]:
    """Version 1.0 calls the numbers of an exact utility its parameters."""
    return potential.numbers_of("values") or potential.numbers_of("parameters")


def branches_in(potential: Element) -> Iterator[Element]:
    """At every depth."""
    for branch in potential.within("branches", "branch"):
        yield branch
        for below in branch.all("potential"):
            yield from branches_in(below)


def bounds_of(element: Element) -> list[tuple[float, bool]]:
    """Its thresholds, each with whether a number that equals it lies below it."""
    return [
        (bound, threshold.get("belongsto") == "left")
        for threshold in element.within("thresholds", "threshold")
        if (bound := number(threshold.get("value").replace("Infinity", "1e999"))) is not None
    ]


def first_findings(root: Element) -> list[Element]:
    cases = (case for case in root.within("evidence", "evidencecase") if case.children)
    return next((case.all("finding") for case in cases), [])

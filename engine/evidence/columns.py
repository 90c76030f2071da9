"""The columns of a table of observations.

A column `B` holds the value that B was seen to take. Columns `B=yes` and `B=no` hold soft evidence:
how likely what was seen would be under each value of B.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import pandas as pd

from engine import limits, words
from engine.errors import Problem, suggestion
from engine.names import Matcher
from engine.network import Network

SLICE = "t"  # the heading of the column that numbers the slices
STARTS_LATER = (
    "This model observes only after an action, so the first row of observations is slice 1. "
    "A column t would say otherwise."
)


class Column(NamedTuple):
    variable: str
    value: int | None = None  # whose likelihood the column holds, if it is soft


def soft_headings(network: Network, variable: str) -> list[str]:
    return [f"{variable}={value}" for value in network.variables[variable]]


def column_for(network: Network, heading: str) -> Column | None:
    """What a heading stands for. One that is exactly a variable's name is that variable."""
    if heading in network.variables:
        return Column(heading)
    for name, value in halves(heading):
        if name in network.variables:
            found = Matcher(network.variables[name]).find(value)
            if found is not None:
                return Column(name, found)
    return None


def halves(heading: str) -> Iterator[tuple[str, str]]:
    """Each way to read `variable=value`, since either name may hold an equals sign too."""
    opening = heading[: limits.MAX_NAME_LENGTH + 2]
    for at, character in enumerate(opening):
        if character == "=":
            yield heading[:at].strip(), heading[at + 1 :]


def unknown_heading(network: Network, heading: str, role: str = "variable") -> Problem:
    for name, value in halves(heading):
        if name in network.variables:
            cause = f"The column {heading[:60]} names no value of {name}."
            return Problem(cause, suggestion(value.strip(), network.variables[name]))
    return Problem(f"Unknown {role} {heading[:60]}.", suggestion(heading, network.variables))


def soft_fault(
    network: Network, name: str, likelihoods: Sequence[float | None], observed: bool
) -> Problem | None:
    """What is wrong with a row's soft evidence on one variable, given a cell for each value."""
    if name in network.decisions:
        cause = f"{name} is a decision, which is set and cannot have soft evidence."
        return Problem(cause, f"Give its value in a column {name}.")
    if observed:
        return Problem(f"{name} has both a value and soft evidence.", "Keep one.")
    if None in likelihoods:
        missing = soft_headings(network, name)[likelihoods.index(None)]
        cause = f"The soft evidence on {name} lacks {missing}."
        return Problem(cause, f"Give a likelihood for every value of {name}, or for none.")
    if not any(likelihoods):
        cause = f"The soft evidence on {name} gives every value a likelihood of 0."
        return Problem(cause, "Make at least one positive.")
    return None


def not_a_likelihood(heading: str, cell: object) -> Problem:
    cause = f"{heading} is {str(cell).strip()[:60]}, which is not a likelihood."
    return Problem(cause, "Write a number from 0 up, such as 0.7.")


def result_columns(network: Network, interest: tuple[str, ...]) -> pd.MultiIndex:
    pairs = [(name, value) for name in interest for value in network.variables[name]]
    return pd.MultiIndex.from_tuples(pairs, names=["variable", "value"])


def extent_of(estimates: pd.DataFrame) -> str:
    variables = words.some(estimates.columns.unique("variable"), 3)
    return f"{variables} in {len(estimates):,} slices" if len(estimates) > 1 else variables


def last_slice(estimates: pd.DataFrame) -> str:
    """For a repr: a line for each of the first few variables, with its likeliest values."""
    last, lines = estimates.iloc[-1], []
    where = f" at slice {last.name:,}" if len(estimates) > 1 else ""
    for name in estimates.columns.unique("variable"):
        own = last[name] if len(last[name]) <= 4 else last[name].sort_values(ascending=False)
        numbers = (f"{value} {words.probability(p, 3)}" for value, p in own.items())
        lines.append(f"{name}{where}: {', '.join(words.capped(numbers, 3))}")
    return "\n".join(words.capped(lines, 4, "and {:,} more variables"))

"""Keeps a document's observations valid as its network is edited.

What no longer fits the network is hidden and not dropped, so that Undo brings it back.
"""

from typing import Any, NamedTuple

import pandas as pd

from engine.evidence import column_for, soft_headings
from engine.names import Matcher
from engine.network import Network


class Rename(NamedTuple):
    """Two names that trade places, so that doing it again undoes it."""

    old: str
    new: str
    owner: str | None = None  # the variable whose values they are; None if they are variables
    values: tuple[str, ...] = ()  # of a renamed variable, for its columns of soft evidence

    def swap(self, name: Any) -> Any:
        return self.new if name == self.old else self.old if name == self.new else name


def after_rename(table: pd.DataFrame, rename: Rename) -> pd.DataFrame:
    old, new, owner, values = rename
    if owner is None:
        pairs = [(old, new), *((f"{old}={value}", f"{new}={value}") for value in values)]
    else:
        pairs = [(f"{owner}={old}", f"{owner}={new}")]
    table = table.rename(columns=dict(pairs) | {b: a for a, b in pairs})
    if owner is not None and owner in table:
        table[owner] = table[owner].astype(object).map(rename.swap, na_action="ignore")
    return table


def fitting(held: pd.DataFrame, network: Network) -> pd.DataFrame:
    """The observations that mean something in this network."""
    table = held[[heading for heading in held if _column_fits(held, heading, network)]]
    if not network.dynamic:
        table = table[table.index == 0]
    for name in [name for name in network.variables if name in table]:
        matcher, cells = Matcher(network.variables[name]), table[name]
        if gone := [cell for cell in cells.dropna().unique() if matcher.find(str(cell)) is None]:
            table = table.copy()
            table[name] = cells.astype(object).where(~cells.isin(gone), None)
    return table


def with_hidden(table: pd.DataFrame, held: pd.DataFrame, network: Network) -> pd.DataFrame:
    """New observations, and beside them the held columns that this network cannot show."""
    hidden = [name for name in held if name not in table and not _column_fits(held, name, network)]
    if not hidden:
        return table
    return pd.concat([table, held[hidden].dropna(how="all")], axis=1).sort_index().rename_axis("t")


def _column_fits(held: pd.DataFrame, heading: Any, network: Network) -> bool:
    """Soft evidence needs a column for every value."""
    column = column_for(network, heading)
    if column is None or column.value is None:
        return column is not None
    return all(other in held for other in soft_headings(network, column.variable))

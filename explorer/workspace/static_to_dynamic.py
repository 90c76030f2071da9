"""Taking a static network's variables as the slices of a dynamic one, with edits and evidence."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from engine.evidence import column_for, soft_headings
from engine.formats import dump_network, parse_network
from engine.network import Network
from explorer.workspace.work import Workspace


def pair(work: Workspace, pairs: Mapping[str, str] | None) -> None:
    """With no pairs, in the way that the names suggest."""
    options: dict[str, Any] = {"pairs": pairs} if pairs else {"dynamic": True}
    static, seen = work.network, work.observations
    if work.version.edited:
        reading = parse_network(dump_network(static)[0], **options)
        work.edit(reading, "pairing the variables as slices")
    else:
        work.read_as(**options)
    moved = _by_slice(seen, static, work.network, work.version.reading.origins)
    if not moved.empty:
        work.observe(moved.combine_first(work.observations).rename_axis("t"), change=None)


def _by_slice(
    seen: pd.DataFrame, static: Network, dynamic: Network, origins: Mapping[str, tuple[str, int]]
) -> pd.DataFrame:
    """An observation of Xt becomes one of X at slice 1."""
    cells: dict[str, dict[int, Any]] = {}
    for heading in seen.dropna(axis=1, how="all"):
        column = column_for(static, str(heading))
        if column and column.variable in origins:
            name, t = origins[column.variable]
            moved = name if column.value is None else soft_headings(dynamic, name)[column.value]
            cells.setdefault(moved, {})[t] = seen[heading].iloc[0]
    return pd.DataFrame(cells, dtype=object)

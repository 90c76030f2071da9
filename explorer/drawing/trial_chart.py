"""One trial at a glance: each value as a cell, with what decided it."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

import pandas as pd

from engine.evidence import Evidence, Seen
from engine.names import PRIME
from engine.network import Network
from engine.relevance.skip_conditions import Condition, holds
from engine.simulation.draw_parts import DrawParts
from engine.simulation.recording import Recording
from explorer.drawing.charts import Chart, blank_figure, plain
from explorer.drawing.draw_charts import MADE, SKIPPED
from explorer.drawing.picture import ORANGE, PURPLE

_COLOURS = {
    "skipped": SKIPPED,
    "drawn": MADE,
    "irrelevant": "rgba(138,143,152,0.22)",
    "observed": ORANGE,
    "set": PURPLE,
}
_MANY_ROWS = 20


class _Cell(NamedTuple):
    variable: str
    slice: int
    state: str
    value: str
    why: str


def trial_chart(recording: Recording, evidence: Evidence, number: int) -> Chart:
    """The recording must be of a scheduled run."""
    table = pd.DataFrame(_cells(recording, evidence, number))
    counts = [int(sum(table["state"] == state)) for state in DrawParts._fields]
    title = DrawParts(*counts).sentence()
    if evidence.slices == 1:
        return Chart(title, _strip(table), table.drop(columns="slice"))
    return Chart(title, _grid(table), table)


def _cells(recording: Recording, evidence: Evidence, number: int) -> Iterator[_Cell]:
    network, schedule = recording.network, recording.schedule
    assert schedule
    now: dict[str, int] = {}
    for t, values in enumerate(recording.values[:, :, number].tolist()):
        before = {name + PRIME: value for name, value in now.items()}
        now = {n: value for n, value in zip(network.variables, values, strict=True) if value >= 0}
        skip = (schedule if t else schedule.initial).skip
        for name in (*schedule.order, *schedule.irrelevant):
            if name in schedule.irrelevant:
                state = "skipped" if name in recording.relevant else "irrelevant"
                why = "It cannot affect what is of interest."
            else:
                state, why = _reason(
                    network, name, evidence.at(t), skip.get(name, ()), before | now
                )
            yield _Cell(name, t, state, network.values(name)[now[name]] if name in now else "", why)


def _reason(
    network: Network, name: str, seen: Seen, skip: Condition, known: Mapping[str, int]
) -> tuple[str, str]:
    if name in seen.hard:
        return "observed", "It weights the trial."
    if name in seen.decided:
        return "set", "A decision is set, so it weights nothing."
    if name in seen.soft:
        return "drawn", "It is drawn knowing its soft evidence, which weights the trial."
    if not skip:
        return "drawn", "It is never skipped."
    met = next((term for term in skip if holds(term, known)), None)
    if met:
        return "skipped", f"Nothing reads it when {network.describe(met)}."
    if met is not None:
        return "skipped", "Nothing reads it in this slice, whatever the other values are."
    deciding = {n: frozenset({known[n]}) for term in skip for n in term if n in known}
    return "drawn", f"It may be read when {network.describe(deciding)}."


def _grid(table: pd.DataFrame) -> Any:
    """Variables by slices."""
    figure = blank_figure("slice", "")
    for state, rows in _by_state(table):
        figure.add_bar(
            base=rows["slice"] - 0.46,
            x=[0.92] * len(rows),
            **_look(state, rows, with_slice=True),
        )
    return _with_rows(figure, table)


def _strip(table: pd.DataFrame) -> Any:
    """With no slices to lay out, there is room to write each reason."""
    figure = blank_figure("", "")
    for state, rows in _by_state(table):
        figure.add_bar(
            x=[1] * len(rows),
            text=[
                plain(f"  {value or state}. {why}") for value, why in rows[["value", "why"]].values
            ],
            textposition="outside",
            constraintext="none",
            **_look(state, rows, with_slice=False),
        )
    figure.update_xaxes(visible=False, range=[0, 20])
    return _with_rows(figure, table, least=16)


def _by_state(table: pd.DataFrame) -> list[tuple[str, pd.DataFrame]]:
    groups = ((state, table[table["state"] == state]) for state in _COLOURS)
    return [(state, rows) for state, rows in groups if len(rows)]


def _look(state: str, rows: pd.DataFrame, with_slice: bool) -> dict[str, Any]:
    def tip(cell: _Cell) -> str:
        place = f"{cell.variable} at slice {cell.slice}" if with_slice else cell.variable
        outcome = f"{cell.state}, {cell.value}" if cell.value else cell.state
        return f"{plain(f'{place}: {outcome}')}<br>{plain(cell.why)}"

    pattern = {"shape": "/" if state == "observed" else "", "fillmode": "overlay"}
    return {
        "orientation": "h",
        "y": [plain(name) for name in rows["variable"]],
        "name": state,
        "marker": {"color": _COLOURS[state], "line_width": 0, "pattern": pattern},
        "hovertext": [tip(_Cell(*row)) for row in rows.to_numpy()],
        "hoverinfo": "text",
    }


def _with_rows(figure: Any, table: pd.DataFrame, least: int = 11) -> Any:
    names = [plain(name) for name in reversed(table["variable"].unique())]
    many = len(names) > _MANY_ROWS
    figure.update_yaxes(type="category", categoryorder="array", categoryarray=names, dtick=1)
    figure.update_yaxes(tickfont_size=10 if many else 13)
    height = 80 + (least if many else 26 + 180 // (len(names) + 5)) * len(names)
    return figure.update_layout(barmode="overlay", bargap=0.12, height=height, showlegend=True)

"""The observations as a table: picked or typed, uploaded or generated."""

from dataclasses import dataclass, field
from functools import partial
from typing import Any
from uuid import uuid4

import pandas as pd
import streamlit as st

from engine import words
from engine.cases.observations import parse_observations
from engine.errors import TsarError
from engine.evidence import Column, column_for, soft_headings
from engine.evidence.columns import soft_fault
from engine.evidence.editing import tidied, with_observation
from engine.network import Network
from engine.simulation.generate import generate
from explorer.controls import session
from explorer.controls.evidence import observe
from explorer.controls.widgets import bound, literal, row, say, setting, table, uploader
from explorer.csv_export import to_csv
from explorer.workspace import Workspace, shared
from explorer.workspace.document import Version
from explorer.workspace.slots import Slot

_HARD, _SOFT = "Observed variables", "Soft evidence on"
_COLUMNS = Slot[list[str]]()  # the variables picked in each of those two boxes
_GENERATED = Slot[int]()  # slices
_REPLACED = Slot[Version | None]()  # the version whose observations replaced others
_HARD_HELP = "The sensors: the variables that you type values for, or generate them for."
_SOFT_HELP = (
    "For a report that is itself unsure. Give each value a likelihood: how likely the report "
    "would be if that value were true. 0.7 and 0.3 favour the first value by 7 to 3."
)
_MOST_ROWS = 1000


def render(work: Workspace, slices: int) -> None:
    network, held = work.network, work.observations
    left, right = st.columns([45, 55])
    with left:
        hard = _choose(work, _HARD, list(network.variables), network.sensors)
        chance = [name for name in network.variables if name not in network.decisions]
        soft = _choose(work, _SOFT, chance, ())
        _sources(work, hard)
        for note in held.attrs.get("notes", ()):
            say(note, "note")
        if work.truth is not None:
            say("The hidden truth behind the generated observations", "heading")
            truth = work.truth.iloc[:100, :40]
            table(["t", *truth.columns], truth.itertuples(), "200px")
            if truth.shape != work.truth.shape:
                shown = f"{len(truth)} slices of {words.count(truth.shape[1], 'variable')}"
                say(f"Only the first {shown} are shown.", "quiet")
    with right:
        if (hard or soft) and network.dynamic:
            say(extent(held), "heading")
            show_grid(work, hard, soft, slices)
        elif hard or soft:
            show_form(work, hard, soft)
        else:
            say("Pick the variables that are observed, or upload a file.", "note")


def extent(held: pd.DataFrame) -> str:
    slices = held.dropna(how="all").index
    if len(slices) < 2:
        return f"Slice {slices[0]} is observed" if len(slices) else "No slice is observed yet"
    return f"{len(slices):,} slices are observed, from {slices.min():,} to {slices.max():,}"


def _choose(work: Workspace, label: str, options: list[str], default: tuple[str, ...]) -> list[str]:
    """The variables with columns of one kind: all that have some evidence, and any picked too."""
    network, held = work.network, work.observations
    columns = {heading: column_for(network, heading) or Column("") for heading in held.columns}
    own = {h: c.variable for h, c in columns.items() if (c.value is None) == (label == _HARD)}
    picked = _COLUMNS.of(label).get(work, () if own else default)
    names = [name for name in dict.fromkeys([*picked, *own.values()]) if name in options]
    if names:  # so that a column stays when its last cell is emptied
        _COLUMNS.of(label).set(work, names)

    def choose(chosen: list[str]) -> None:
        _COLUMNS.of(label).set(work, chosen)
        if dropped := [heading for heading, name in own.items() if name not in chosen]:
            gone, *more = {own[heading] for heading in dropped}
            gone = words.count(len(more) + 1, "variable") if more else gone
            rest = tidied(held.drop(columns=dropped))
            _replace(work, f"clearing the observations of {gone}", rest, work.truth)

    tip = _SOFT_HELP if label == _SOFT else _HARD_HELP
    bound(st.multiselect, label, names, choose, options=options, help=tip, placeholder="None")
    return names


def _replace(
    work: Workspace, change: str, table: pd.DataFrame, truth: pd.DataFrame | None = None
) -> None:
    """A dialog covers the header's Undo, so what is replaced can be put back from here."""
    had_some = not work.observations.empty
    work.observe(table, truth, change)
    _REPLACED.set(work, work.version if had_some else None)


def _sources(work: Workspace, sensors: list[str]) -> None:
    network, held = work.network, work.observations

    # A new key empties the box. Emptying it by hand would redraw the page under the next upload.
    box = f"observation-file-{st.session_state.setdefault('observation files', 0)}"

    def upload() -> None:
        if file := st.session_state[box]:
            st.session_state["observation files"] += 1
            try:
                loaded = parse_observations(file.getvalue(), network, file.name)
            except TsarError as error:
                outcome = "Nothing was loaded, so the observations are as they were."
                raise TsarError(outcome, *error.problems) from None
            _replace(work, f"loading the observations of {file.name}", loaded)
            _COLUMNS.of(_HARD).clear(work)
            _COLUMNS.of(_SOFT).clear(work)

    def draw() -> None:
        drawn = generate(network, count, sensors=sensors, seed=seed)
        _replace(work, "generating observations", *drawn)

    def as_csv() -> bytes:
        return to_csv(held.rename_axis("t").reset_index(allow_duplicates=True))

    with row(vertical_alignment="bottom"):
        count = 1
        if network.dynamic:
            limits = {"min_value": 1, "max_value": 10_000, "width": 130}
            count = setting(work, _GENERATED, st.number_input, "Slices to generate", 20, **limits)
        seeds = {"min_value": 0, "max_value": 2**31, "width": 110, "key": "seed to generate"}
        seed = setting(work, shared.SEED, st.number_input, "Seed", 0, **seeds)
        st.button("Generate from the model", on_click=session.guarded(draw), disabled=not sensors)
        cleared = work, "clearing the observations", pd.DataFrame()
        st.button("Clear", on_click=_replace, args=cleared, disabled=held.empty)
        icon = ":material/download:"
        st.download_button(
            "CSV", as_csv, "observations.csv", "text/csv", on_click="ignore", icon=icon
        )
        if _REPLACED.get(work) is work.version:
            label = "Put back the observations from before"
            st.button(label, icon=":material/undo:", on_click=work.travel, args=(-1,))
    label = "Or upload a CSV file: one column per variable, and one row per slice"
    with st.container(key="observation-file"):
        uploader(label, box, session.guarded(upload))


def show_form(work: Workspace, hard: list[str], soft: list[str]) -> None:
    seen = _seen(work)
    with row(vertical_alignment="bottom"):
        for name in hard:
            bound(
                st.selectbox,
                literal(name),
                seen.get(name),
                partial(observe, work, 0, name),
                key=f"observed {name}",
                options=work.network.values(name),
                index=None,
                placeholder="Not observed",
                width=180,
            )
    for name in soft:
        say(f"How likely the report would be under each value of {name}", "quiet")
        with row(vertical_alignment="bottom"):
            for heading in soft_headings(work.network, name):
                bound(
                    st.number_input,
                    literal(heading),
                    float(seen.get(heading, 1)),
                    partial(_weigh, work, name, heading),
                    key=f"likelihood {heading}",
                    min_value=0.0,
                    step=0.1,
                    format="%g",
                    width=180,
                )


def _seen(work: Workspace) -> pd.Series:
    return work.observations.reindex([0]).iloc[0].dropna()


def _weigh(work: Workspace, name: str, heading: str, likelihood: float) -> None:
    """The other values start at 1. Soft evidence takes the place of an observed value."""
    network, seen = work.network, _seen(work)
    likelihoods = {each: float(seen.get(each, 1)) for each in soft_headings(network, name)}
    likelihoods[heading] = likelihood
    if fault := soft_fault(network, name, list(likelihoods.values()), observed=False):
        raise TsarError(fault)
    table = with_observation(work.observations, network, 0, name, None).reindex([0])
    table[list(likelihoods)] = [list(likelihoods.values())]
    work.observe(tidied(table), change=f"changing the soft evidence on {name}")


@dataclass
class _Grid:
    """Streamlit reports the edits against the table that it began with, which must stay put."""

    shape: tuple[object, ...]
    start: pd.DataFrame
    shows: str  # the id of the observations. If they change elsewhere, the grid begins again
    key: str = field(default_factory=lambda: f"grid-{uuid4().hex}")
    unused: list[str] = field(default_factory=list)  # why a row's soft evidence is not in use


_GRID = Slot[_Grid]()


def show_grid(work: Workspace, hard: list[str], soft: list[str], slices: int) -> None:
    network, held = work.network, work.observations
    headings = [*hard, *(heading for name in soft for heading in soft_headings(network, name))]
    rows = min(max(slices, int(held.index.max()) + 1 if len(held) else 0), _MOST_ROWS)
    grid = _GRID.get(work)
    shape = work.version.id, *headings
    if (
        grid is None
        or grid.key not in st.session_state
        or (grid.shape, grid.shows) != (shape, work.observations_id)
        or len(grid.start) < rows
    ):
        start = held.reindex(index=range(rows), columns=headings).astype(object)
        start = start.where(start.notna(), None).astype(dict.fromkeys(headings[len(hard) :], float))
        # Columns go by number, since a variable may have any name.
        start.columns = pd.Index([f"c{index}" for index in range(len(headings))])
        grid = _Grid(shape, start, work.observations_id)
        _GRID.set(work, grid)

    def store(grid: _Grid) -> None:
        edited = grid.start.copy()
        for t, cells in st.session_state[grid.key]["edited_rows"].items():
            for column, value in cells.items():
                edited.loc[int(t), column] = value
        edited.columns = pd.Index(headings)
        grid.unused = _complete_soft(network, edited, soft)
        work.observe(tidied(pd.concat([edited, held[held.index >= len(edited)]])))
        grid.shows = work.observations_id

    columns: list[Any] = [
        st.column_config.SelectboxColumn(name, options=network.values(name)) for name in hard
    ]
    columns += [st.column_config.NumberColumn(h, min_value=0.0) for h in headings[len(hard) :]]
    st.data_editor(
        grid.start.rename_axis("slice"),
        key=grid.key,
        on_change=store,
        args=(grid,),
        column_config=dict(zip(grid.start.columns, columns, strict=True)),
        placeholder="–",
        height=min(500, 36 * (len(grid.start) + 1) + 3),
    )
    if soft:
        say("Once a slice has one likelihood of a variable, its empty ones count as 1.", "quiet")
    if grid.unused:
        say("\n".join(grid.unused), "note")
    if later := int((held.index >= len(grid.start)).sum()):
        say(f"The grid ends here. The {later:,} later slices are used all the same.", "quiet")


def _complete_soft(network: Network, table: pd.DataFrame, soft: list[str]) -> list[str]:
    """Fills the gaps in soft evidence with 1. Returns why any is left out all the same."""
    reasons = []
    for name in soft:
        headings = soft_headings(network, name)
        begun = table[headings].dropna(how="all").fillna(1.0)
        table.loc[begun.index, headings] = begun
        for t, cells in zip(begun.index, begun.to_numpy(), strict=True):
            likelihoods = [float(cell) for cell in cells]
            observed = name in table and bool(pd.notna(table.at[t, name]))
            if fault := soft_fault(network, name, likelihoods, observed):
                table.loc[t, headings] = None
                reasons.append(f"Not used at slice {t}. {fault}")
    return reasons

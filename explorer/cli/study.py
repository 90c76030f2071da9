"""The study: what trees, integration and the schedule gain on each network in a folder."""

import os
from contextlib import suppress
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Annotated
from urllib.parse import quote

import typer

from engine.errors import Problem, TsarError
from engine.formats import read_network
from engine.formats.catalogue import format_by_extension
from engine.formats.text import decode, read_bytes, write_atomically
from engine.study import (
    DynamicStudy,
    PolicyStudy,
    PrunedStudy,
    SpeedupStudy,
    StaticStudy,
    study_dynamic,
    study_policies,
    study_pruned,
    study_speedups,
    study_static,
)
from explorer.cli import common
from explorer.cli.common import Json
from explorer.drawing.study_report import (
    dynamic_tables,
    policy_tables,
    pruned_tables,
    speedup_tables,
    static_tables,
    study_chart,
)

_START, _END = "<!-- study: start -->", "<!-- study: end -->"


@dataclass
class _Results:
    static: dict[str, StaticStudy] = field(default_factory=dict)
    dynamic: dict[str, DynamicStudy] = field(default_factory=dict)
    policies: dict[str, PolicyStudy] = field(default_factory=dict)
    pruned: dict[str, PrunedStudy] = field(default_factory=dict)
    speedups: dict[str, SpeedupStudy] = field(default_factory=dict)


def study(
    folder: Annotated[Path, typer.Argument(help="A folder of network files.")],
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", help="A Markdown page to fill. Its chart goes beside it."),
    ] = None,
    dynamic_from: Annotated[
        Path | None,
        typer.Option(
            metavar="FOLDER", help="A second folder, of whose networks the dynamic count."
        ),
    ] = None,
    json: Json = False,
) -> None:
    """Measure trees against tables, and what sampling saves, on every network in a folder."""
    common.check_destinations(output)
    files, further = _files(folder), _files(dynamic_from) if dynamic_from else []
    found = _Results()
    for path in (*files, *further):
        try:
            _measure(path, found, only_dynamic=path not in files)
        except TsarError as error:
            common.print_notes([f"Left out {error.in_file(path.name).problems[0]}"])
    if not found.static and not found.dynamic:
        raise _nothing_in(folder)
    tables = "\n\n".join(
        speedup_tables(found.speedups)
        + static_tables(found.static)
        + pruned_tables(found.static, found.pruned)
        + dynamic_tables(found.dynamic)
        + policy_tables(found.policies)
    )
    if output:
        chart = output.with_name(f"{output.stem}-chart.svg")
        write_atomically(chart, study_chart(found.static).encode())
        picture = f"![Leaves as a share of table rows]({quote(chart.name)})"
        _fill(output, f"{picture}\n\n{tables}" if found.static else tables)
    if json:
        common.print_json(asdict(found))
    elif not output:
        print(tables)


def _files(folder: Path) -> list[Path]:
    paths = sorted(folder.iterdir()) if os.path.isdir(folder) else []
    if files := [path for path in paths if format_by_extension(path.name)]:
        return files
    raise _nothing_in(folder)


def _nothing_in(folder: Path) -> TsarError:
    return TsarError(Problem("No network was found here.", "Name a folder of them.", str(folder)))


def _measure(path: Path, found: _Results, only_dynamic: bool) -> None:
    reading = read_network(path)
    if only_dynamic and reading.two_slice:
        with suppress(TsarError):
            reading = read_network(path, dynamic=True)
    network = reading.network
    if not network.dynamic:
        if not only_dynamic:
            found.static[path.name] = study_static(network)
            found.pruned[path.name] = study_pruned(network)
        return
    found.dynamic[path.name] = study_dynamic(network)
    if reading.actions:
        network = read_network(path, all_actions=True).network
    if network.decisions and network.rewards:
        found.policies[path.name] = study_policies(network)
    if network.sensors:
        found.speedups[path.name] = study_speedups(network)


def _fill(page: Path, body: str) -> None:
    """Prose outside the two markers is kept, so that a page can be measured again."""
    old = decode(read_bytes(page))[0] if page.is_file() and page.stat().st_size else ""
    before, _, rest = old.partition(_START)
    after = rest.partition(_END)[2] or "\n"
    write_atomically(page, f"{before}{_START}\n{body}\n{_END}{after}".encode())

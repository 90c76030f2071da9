"""What the commands share: their options, opening NET, and printing."""

import json
import os
import re
import sys
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Annotated

import typer

import sample_networks
from engine.errors import Problem, TsarError, suggestion
from engine.formats import Reading, read_network
from engine.formats.native.policy import under_policy
from engine.formats.text import write_atomically
from engine.names import number
from engine.network import Network
from engine.rewards import with_rates
from engine.trees import Context
from engine.words import capped
from explorer.wording.options import for_command

_NOTES_SHOWN = 20

Net = Annotated[str, typer.Argument(metavar="NET", help="A network file, or a bundled sample.")]
Json = Annotated[bool, typer.Option("--json", help="Print one JSON object and nothing else.")]
Action = Annotated[str | None, typer.Option(help="The action to read from a SPUDD file.")]
Policy = Annotated[
    str | None,
    typer.Option(help="`random`, one value of the only decision, or a YAML file of policy trees."),
]
Rates = Annotated[
    str | None,
    typer.Option(help="What a unit of each criterion is worth, as in cost=-1,years=30000."),
]
Dynamic = Annotated[
    bool, typer.Option("--dynamic", help="Open a two-slice static file as a dynamic network.")
]
Sensors = Annotated[str | None, typer.Option(help="The sensors, comma-separated.")]
Interest = Annotated[str | None, typer.Option(help="The variables of interest, comma-separated.")]
Evidence = Annotated[
    Path | None,
    typer.Option(
        metavar="CSV", help="A file of observations, or NET for the findings saved in it."
    ),
]
Slices = Annotated[int | None, typer.Option(help="By default as many as are observed, or 100.")]
Seed = Annotated[int, typer.Option(help="The same seed gives the same result.")]
Integrate = Annotated[bool, typer.Option(help="Integrate the evidence first.")]
Budget = Annotated[
    int | None, typer.Option(help="The most leaves in a slice. Arcs that do not fit are weighted.")
]
Skip = Annotated[str, typer.Option(help="none, structure, schedule or lazy.")]
Resample = Annotated[
    bool, typer.Option("--resample", help="Resample when the effective sample size falls.")
]
Auto = Annotated[
    bool, typer.Option("--auto", help="Choose the integration, budget, resampling and skipping.")
]
Workers = Annotated[int, typer.Option(min=1, max=61, help="Local processes to use.")]
Scheduler = Annotated[str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask cluster.")]
Output = Annotated[
    Path | None,
    typer.Option("--output", "-o", help="Write the result, in the format of the extension."),
]


def locate(net: str) -> Path:
    """The file behind NET. A file of that name wins over a bundled sample."""
    path = Path(net)
    if net in sample_networks.NAMES and not os.path.isfile(net):
        return sample_networks.path(net)
    if path.name == net and not path.suffix and not os.path.exists(net):
        cause = "There is no such file or bundled sample."
        raise TsarError(Problem(cause, suggestion(net, sample_networks.NAMES), file=net))
    return path


def read(
    net: str, action: str | None = None, dynamic: bool = False, policy: str | None = None
) -> Reading:
    reading = read_network(
        locate(net), action=action, dynamic=dynamic, all_actions=policy is not None
    )
    return reading if policy is None else under_policy(reading, policy, sample_policies(net))


def sample_policies(net: str) -> dict[str, Path]:
    is_sample = net in sample_networks.NAMES and not os.path.isfile(net)
    return sample_networks.policy_paths(net) if is_sample else {}


def open_network(
    net: str,
    action: str | None = None,
    dynamic: bool = False,
    policy: str | None = None,
    evidence: Path | None = None,
) -> Network:
    """`evidence` is the command's `--evidence`. Saved findings are named, unless it takes them."""
    reading = read(net, action, dynamic, policy)
    in_use = evidence and os.path.realpath(evidence) == os.path.realpath(net)
    print_notes(note for note in reading.notes if not (in_use and note.kind == "findings"))
    return reading.network


def read_beside(net: str, action: str | None, dynamic: bool, policy: str | None = None) -> Network:
    """One of two files, where `--action` or `--policy` is meant for whichever can take it."""
    reading = read(net, None, dynamic)
    if reading.actions and (action or policy):
        reading = read(net, action, dynamic, policy)
    elif reading.network.decisions and policy:
        reading = under_policy(reading, policy, sample_policies(net))
    print_notes(reading.notes)
    return reading.network


def under_rates(network: Network, text: str | None) -> Network:
    """The network at the rates that `--rates` gives, or at its own."""
    if text is None:
        return network
    rates = {}
    for entry in re.findall(r"[^=]+=[^,]*,?|.+", text) or [text]:  # a name may hold a comma
        criterion, _, amount = entry.removesuffix(",").rpartition("=")
        if not criterion or (rate := number(amount.strip())) is None:
            cause = f"--rates holds '{entry[:60]}', which is not a criterion and a number."
            raise TsarError(Problem(cause, "Write it as cost=-1,years=30000."))
        rates[criterion.strip()] = rate
    return with_rates(network, rates)


def check_destinations(*paths: Path | None) -> None:
    """Before a command with two outputs writes either, so that bad input writes nothing."""
    for path in filter(None, paths):
        if not os.path.isdir(path.parent) or os.path.isdir(path):
            cause = "The file cannot be written: it is a folder, or its folder does not exist."
            raise TsarError(Problem(cause, "Check the path.", file=str(path)))


def write_folder(folder: Path, files: Mapping[str, bytes]) -> None:
    """`files` has each one's contents, by its path within the folder."""
    for name, contents in files.items():
        try:
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            cause = f"The folder cannot be made: {error.strerror}."
            raise TsarError(Problem(cause, "Check the path.", file=error.filename)) from None
        write_atomically(folder / name, contents)


def named(network: Network, context: Context) -> dict[str, list[str]]:
    return {name: [network.values(name)[v] for v in sorted(vs)] for name, vs in context.items()}


def name_list(text: str | None, network: Network) -> tuple[str, ...] | None:
    """A comma-separated option. A variable whose own name holds a comma can be given alone."""
    if text is None:
        return None
    if text in network.variables:
        return (text,)
    return tuple(name.strip() for name in text.split(",") if name.strip())


def print_notes(notes: Iterable[Problem | str]) -> None:
    for note in capped(map(for_command, notes), _NOTES_SHOWN, "and {:,} more like these."):
        print(f"note: {note}", file=sys.stderr)


def print_json(result: object) -> None:
    print(json.dumps(result, allow_nan=False))


def print_table(headings: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Cells are `Text`, so that no name is read as markup."""
    from rich import box  # slow to import, and JSON does without it
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for heading in headings:
        table.add_column(Text(heading), overflow="fold")
    for row in rows:
        table.add_row(*(Text(f"{c:,}" if isinstance(c, int) else str(c)) for c in row))
    Console().print(table)

"""tsar convert"""

from pathlib import Path
from typing import Annotated

import typer

from engine.errors import Problem, TsarError
from engine.formats import read_network, write_network
from engine.formats.native.policy import under_policy
from engine.formats.written_file import LOSSES
from explorer.cli import common
from explorer.cli.common import Action, Dynamic, Json, Net, Policy, Rates
from explorer.wording.options import for_command

Pair = Annotated[
    list[str] | None,
    typer.Option(metavar="EARLIER=LATER", help="One variable in two slices. Repeat it for each."),
]
Temporal = Annotated[
    bool, typer.Option("--temporal", help="Write GeNIe's or Hugin's own dynamic form, not X0/Xt.")
]


def convert(
    net: Net,
    output: Annotated[Path, typer.Argument(metavar="OUT", help="Its extension names the format.")],
    action: Action = None,
    dynamic: Dynamic = False,
    json: Json = False,
    policy: Policy = None,
    pair: Pair = None,
    temporal: Temporal = False,
    rates: Rates = None,
) -> None:
    """Write a network as YAML, BIF, XMLBIF, Hugin or GeNIe, and list what is left out."""
    if pair:
        reading = read_network(common.locate(net), action=action, pairs=_pairs(pair))
        reading = reading if policy is None else under_policy(reading, policy)
    else:
        reading = common.read(net, action, dynamic, policy)
    written = write_network(common.under_rates(reading.network, rates), output, temporal)
    notes = [*reading.notes, *written]
    common.print_notes(notes)
    if json:
        lost = [note.cause for note in written if note.kind in LOSSES]
        common.print_json(
            {"output": str(output), "notes": [*map(for_command, notes)], "left_out": lost}
        )


def _pairs(options: list[str]) -> dict[str, str]:
    pairs = {}
    for option in options:
        earlier, _, later = (part.strip() for part in option.partition("="))
        if not earlier or not later:
            raise TsarError(
                Problem(f"--pair {option} is not a pair.", "Write it as EARLIER=LATER.")
            )
        if earlier in pairs:
            raise TsarError(Problem(f"{earlier} is paired twice.", "Give it one partner."))
        pairs[earlier] = later
    return pairs

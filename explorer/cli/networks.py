"""Commands about a network as it stands: info, convert, check and diff."""

from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import typer

from engine.formats import write_network
from engine.inspection.comparison import MAX_DIFFERENCES_PER_TREE, compare
from engine.inspection.findings import findings
from explorer import narration
from explorer.cli import common
from explorer.cli.common import Action, Dynamic, Json, Net


def info(net: Net, action: Action = None, dynamic: Dynamic = False, json: Json = False) -> None:
    """List the variables, with each tree's leaves beside its table's rows."""
    reading = common.read(net, action, dynamic)
    network = reading.network
    common.print_notes(reading.notes)
    variables = {
        name: {
            "values": values,
            "parents": network.parents(name),
            "leaves": network.leaves([name]),
            "rows": network.rows(network.parents(name)),
        }
        for name, values in network.variables.items()
    }
    if json:
        facts = {"name": network.name, "dynamic": network.dynamic, "variables": variables}
        roles = {"sensors": network.sensors, "interest": network.interest}
        common.print_json(facts | roles | {"actions": reading.actions})
        return
    kind = "dynamic" if network.dynamic else "static"
    size = narration.count(len(variables), "variable")
    print(f"{network.name or net}: a {kind} network of {size}.")
    common.print_table(
        ["variable", "values", "parents", "leaves", "rows"],
        (
            [name, *(", ".join(cell) if isinstance(cell, tuple) else cell for cell in row.values())]
            for name, row in variables.items()
        ),
    )
    for title, names in (("Sensors", network.sensors), ("Actions", reading.actions)):
        if names:
            print(f"{title}: {', '.join(names)}")


def convert(
    net: Net,
    output: Annotated[Path, typer.Argument(metavar="OUT", help="Its extension names the format.")],
    action: Action = None,
    dynamic: Dynamic = False,
    json: Json = False,
) -> None:
    """Write a network as YAML, BIF, XMLBIF, Hugin .net or GeNIe .xdsl."""
    reading = common.read(net, action, dynamic)
    notes = [*reading.notes, *write_network(reading.network, output)]
    common.print_notes(notes)
    if json:
        common.print_json({"output": str(output), "notes": [str(note) for note in notes]})


def check(net: Net, action: Action = None, dynamic: Dynamic = False, json: Json = False) -> None:
    """List all of a file's errors or, if it has none, what looks unintended in its trees."""
    reading = common.read(net, action, dynamic)
    found = findings(reading)
    common.print_notes(note for note in reading.notes if note not in found)
    if json:
        common.print_json({"findings": [asdict(finding) for finding in found]})
    else:
        print(*found, f"No errors, and {narration.count(len(found), 'finding')}.", sep="\n")


def diff(
    first: Net, second: Net, action: Action = None, dynamic: Dynamic = False, json: Json = False
) -> None:
    """Show where two networks' CPTs differ, and whether the joint distribution does."""
    one, other = (common.read_beside(net, action, dynamic) for net in (first, second))
    result = compare(one, other)
    if json:
        differences = [
            difference._asdict() | {"context": common.named(one, difference.context)}
            for difference in result.differences
        ]
        common.print_json(asdict(result) | {"differences": differences})
        return
    for mismatch in result.mismatches:
        print(mismatch)
    if result.differences:
        common.print_table(narration.DIFFERENCE_HEADINGS, narration.differences(one, result))
    for name in result.cut_short:
        print(f"Only the first {MAX_DIFFERENCES_PER_TREE} differences of {name} are listed.")
    print(result.verdict)

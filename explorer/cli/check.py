"""tsar check"""

from dataclasses import asdict
from pathlib import Path
from typing import Annotated, Any

import typer

from engine import words
from engine.cases.choices import choices_from, require_none
from engine.formats.native.expectation_files import with_expectations
from engine.inspection.findings import CHECKED, findings, other_notes
from explorer.cli import common
from explorer.cli.case_options import Merge, Missing, Time, Weight
from explorer.cli.common import Action, Dynamic, Json, Net, Policy

_CASES = "Also rank where these cases contradict the network. A sample's name gives its cases."
_EXPECT = "Also check the expectations in this file, after the network's own."
_STRICT = "Exit with 1 if an expectation is broken, or the cases contradict the network."


def check(
    net: Net,
    cases: Annotated[Path | None, typer.Option(metavar="CSV", help=_CASES)] = None,
    expect: Annotated[Path | None, typer.Option(metavar="FILE", help=_EXPECT)] = None,
    strict: Annotated[bool, typer.Option("--strict", help=_STRICT)] = False,
    weight: Weight = None,
    missing: Missing = None,
    merge: Merge = None,
    time: Time = None,
    action: Action = None,
    dynamic: Dynamic = False,
    policy: Policy = None,
    json: Json = False,
) -> None:
    """List a file's errors, what looks unintended, and what cases or expectations contradict."""
    choices = choices_from(missing, merge, weight, time=time)
    if not cases:
        require_none(choices)
    reading = common.read(net, action, dynamic, policy)
    found = findings(reading)
    common.print_notes(other_notes(reading))
    network = with_expectations(reading.network, expect)
    more: dict[str, Any] = {"expectations": [], "repairs": []}
    failed = False
    if network.expectations:
        from explorer.cli.check_expectations import Report  # pandas takes a second to import

        expected = Report(network)
        more, failed = expected.as_json(), expected.broken
        if not json:
            expected.print()
    if cases:
        from explorer.cli.check_cases import report  # pandas and SciPy take a second to import

        failed |= report(network, found, cases, choices, more if json else None)
    elif json:
        common.print_json({"findings": [asdict(finding) for finding in found], **more})
    else:
        start = "The trees alone give" if network.expectations else "No errors, and"
        print(*found, f"{start} {words.count(len(found), 'finding')}.", sep="\n")
        print(CHECKED, "To check the numbers, give --cases or --expect.")
    if strict and failed:
        raise typer.Exit(1)

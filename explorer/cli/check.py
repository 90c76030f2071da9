"""tsar check"""

from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import typer

from engine import words
from engine.cases.choices import choices_from, require_none
from engine.inspection.findings import CHECKED, findings, other_notes
from explorer.cli import common
from explorer.cli.case_options import Merge, Missing, Time, Weight
from explorer.cli.common import Action, Dynamic, Json, Net, Policy

_CASES = "Also rank where these cases contradict the network. A sample's name gives its cases."


def check(
    net: Net,
    cases: Annotated[Path | None, typer.Option(metavar="CSV", help=_CASES)] = None,
    weight: Weight = None,
    missing: Missing = None,
    merge: Merge = None,
    time: Time = None,
    action: Action = None,
    dynamic: Dynamic = False,
    policy: Policy = None,
    json: Json = False,
) -> None:
    """List a file's errors, what looks unintended in its trees, and what cases contradict."""
    choices = choices_from(missing, merge, weight, time=time)
    if not cases:
        require_none(choices)
    reading = common.read(net, action, dynamic, policy)
    found = findings(reading)
    common.print_notes(other_notes(reading))
    if cases:
        from explorer.cli.check_cases import report  # pandas and SciPy take a second to import

        report(reading.network, found, cases, choices, json)
    elif json:
        common.print_json({"findings": [asdict(finding) for finding in found]})
    else:
        print(*found, f"No errors, and {words.count(len(found), 'finding')}.", sep="\n")
        print(CHECKED, "To check the numbers, give --cases.")

"""tsar fit"""

import os
from math import isfinite
from pathlib import Path
from typing import Annotated, Any

import typer

import sample_networks
from engine import words
from engine.entry import learning
from engine.errors import Problem, TsarError
from engine.formats import write_network
from engine.formats.files import writable_format
from engine.learning.fit_result import Fitting
from explorer.cli import common
from explorer.cli.case_options import Merge, Missing, Series, Time, Weight
from explorer.cli.common import Action, Dynamic, Json, Output, Policy, Seed
from explorer.cli.progress_bar import progress_bar

_LISTED = 40

Net = Annotated[
    str | None,
    typer.Argument(
        metavar="[NET]", help="A network file, or a bundled sample. Without it, one is made."
    ),
]
Cases = Annotated[Path, typer.Option(metavar="CSV", help="A column per variable, a row per case.")]
Grow = Annotated[bool, typer.Option("--grow", help="Grow each tree afresh over its parents.")]
Only = Annotated[str | None, typer.Option(help="The variables to fit, comma-separated.")]
Smoothing = Annotated[float, typer.Option(help="The count that each value starts with.")]
Cuts = Annotated[
    list[str] | None,
    typer.Option(
        metavar="COLUMN=CUTS", help="Without NET: its ranges, as in Age=18,65. Repeat it."
    ),
]


def fit(
    cases: Cases,
    net: Net = None,
    grow: Grow = False,
    only: Only = None,
    output: Output = None,
    smoothing: Smoothing = 1,
    cuts: Cuts = None,
    weight: Weight = None,
    missing: Missing = None,
    merge: Merge = None,
    series: Series = None,
    time: Time = None,
    seed: Seed = 0,
    action: Action = None,
    dynamic: Dynamic = False,
    policy: Policy = None,
    json: Json = False,
) -> None:
    """Fit a network's leaves to cases, or make a network from them."""
    common.check_destinations(output)
    if output:
        writable_format(output)
    if net is None and (action or dynamic or policy):
        cause = "--action, --dynamic and --policy say how to read NET, and there is none."
        raise TsarError(Problem(cause, "For a dynamic network, give a column t, or --series."))
    network = None if net is None else common.open_network(net, action, dynamic, policy)
    names = only and [name.strip() for name in only.split(",") if name.strip()]
    is_sample = str(cases) in sample_networks.NAMES and not os.path.isfile(cases)
    own = sample_networks.cases_path(str(cases)) if is_sample else None
    with progress_bar() as progress:
        result = learning.fit(
            network,
            own or cases,
            grow=grow,
            only=common.name_list(only, network) if network else names,
            smoothing=smoothing,
            cuts=dict(map(_cut, cuts or ())),
            weight=weight,
            missing=missing,
            merge=merge,
            series=series,
            time=time,
            seed=seed,
            progress=progress,
        )
    common.print_notes([*result.notes, *(write_network(result.network, output) if output else ())])
    if json:
        common.print_json(_as_json(result))
    else:
        _print(result, is_new=network is None)


def _cut(option: str) -> tuple[str, str]:
    name, _, cuts = option.rpartition("=")
    if not name.strip():
        raise TsarError(Problem(f"--cuts {option} names no column.", "Write it as Age=18,65."))
    return name.strip(), cuts


def _as_json(result: Fitting) -> dict[str, Any]:
    return {
        "leaves": result.leaves,
        "log_likelihood": result.log_likelihood if isfinite(result.log_likelihood) else None,
        "cases": result.cases,
        "variables": result.network.variables,
        "arcs": result.network.arcs(),
        "unreached": result.unreached[["variable", "initial", "path"]].to_dict("records"),
        "notes": result.notes,
    }


def _print(result: Fitting, is_new: bool) -> None:
    network, counts = result.network, result.counts
    cases = words.count(result.cases, "sequence" if network.dynamic else "case")
    if is_new:
        variables = words.count(len(network.variables), "variable")
        arcs = words.count(len(network.arcs()), "arc")
        leaves = words.leaves(result.leaves)
        print(f"Made a network of {variables}, {arcs} and {leaves} from {cases}.")
    else:
        print(f"Fitted {words.leaves(len(counts) - len(result.unreached))} to {cases}.")
    print(f"Log-likelihood {result.log_likelihood:.6g}.\n")
    unreached = result.unreached.groupby(["variable", "initial"]).size()
    rows = [
        (
            f"{name} (slice 0)" if initial else name,
            ", ".join((network.first_slice if initial else network).parents(str(name))),
            len(own),
            int(unreached.get((name, initial), 0)),
        )
        for (name, initial), own in counts.groupby(["variable", "initial"], sort=False)
    ]
    common.print_table(["Tree", "Splits on", "Leaves", "With no case"], rows[:_LISTED])
    if rows[_LISTED:]:
        print(f"and {len(rows) - _LISTED:,} more.")

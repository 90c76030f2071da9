"""tsar exact"""

from typing import Annotated

import typer

import engine
from explorer.cli import common
from explorer.cli.common import Action, Dynamic, Evidence, Interest, Json, Net, Policy, Slices
from explorer.cli.estimates import by_variable, print_estimates
from explorer.cli.progress_bar import progress_bar

Smooth = Annotated[
    bool, typer.Option("--smooth", help="Use all the observations in every slice, later ones too.")
]


def exact(
    net: Net,
    interest: Interest = None,
    evidence: Evidence = None,
    slices: Slices = None,
    smooth: Smooth = False,
    action: Action = None,
    dynamic: Dynamic = False,
    policy: Policy = None,
    json: Json = False,
) -> None:
    """Filter, smooth and forecast exactly."""
    network = common.open_network(net, action, dynamic, policy, evidence=evidence)
    wanted = common.name_list(interest, network)
    with progress_bar() as progress:
        result = engine.exact(
            network, evidence, interest=wanted, slices=slices, smooth=smooth, progress=progress
        )
    common.print_notes(result.notes)
    if json:
        estimates = by_variable(result.estimates)
        common.print_json({"estimates": estimates, "log_likelihood": result.log_likelihood})
        return
    print_estimates(result.estimates)
    print(f"Log-likelihood {result.log_likelihood:.6g}.")

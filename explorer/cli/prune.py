"""tsar prune"""

from pathlib import Path
from statistics import median
from typing import Annotated, Any

import typer

from engine import words
from engine.cases.observations import load_observations
from engine.entry import learning
from engine.evidence import read_evidence
from engine.formats import write_network
from engine.formats.files import writable_format
from engine.inspection.pruning_effects import answers_moved, typical_moves
from engine.learning.pruning import Pruning
from explorer.cli import common
from explorer.cli.common import Action, Dynamic, Json, Net, Output, Policy, Seed
from explorer.cli.progress_bar import progress_bar

_LISTED = 15

Loss = Annotated[
    float,
    typer.Option(
        metavar="NATS", help="The most Kullback-Leibler divergence to accept, such as 0.01."
    ),
]
Only = Annotated[str | None, typer.Option(help="The variables to prune, comma-separated.")]
Evidence = Annotated[
    Path | None,
    typer.Option(metavar="CSV", help="Also say how far answers move under these observations."),
]
Slices = Annotated[
    int | None, typer.Option(help="The loss is their mean. By default the horizon, or 100.")
]


def prune(
    net: Net,
    loss: Loss,
    only: Only = None,
    output: Output = None,
    evidence: Evidence = None,
    slices: Slices = None,
    seed: Seed = 0,
    action: Action = None,
    dynamic: Dynamic = False,
    policy: Policy = None,
    json: Json = False,
) -> None:
    """Give up a stated amount of accuracy for smaller trees."""
    common.check_destinations(output)
    if output:
        writable_format(output)
    network = common.open_network(net, action, dynamic, policy)
    seen = evidence and read_evidence(network, load_observations(evidence, network))
    names = common.name_list(only, network)
    with progress_bar() as progress:
        result = learning.prune(
            network, loss, only=names, slices=slices, seed=seed, progress=progress
        )
    moved = answers_moved(seen, result.network).to_dict("records") if seen else []
    common.print_notes([*result.notes, *(write_network(result.network, output) if output else ())])
    if json:
        common.print_json(_as_json(result) | ({"moved": moved} if seen else {}))
        return
    _print(result)
    if moved:
        print(_largest_move(moved[0], network.dynamic))
    elif len(result.trees) and any(moves := typical_moves(network, result.network, seed)):
        shown = "sensors" if network.sensors else "variables with no children"
        print(
            f"In {len(moves)} drawn cases that show the {shown}, the largest move of a posterior "
            f"is typically {median(moves):.2g}, and at most {max(moves):.2g}."
        )


def _as_json(result: Pruning) -> dict[str, Any]:
    return {
        "leaves_before": result.leaves_before,
        "leaves": result.leaves,
        "loss": result.loss,
        "standard_error": result.standard_error,
        "slices": result.slices,
        "unused_arcs": result.unused_arcs,
        "trees": result.trees.to_dict("index"),
        "notes": result.notes,
    }


def _print(result: Pruning) -> None:
    if result.trees.empty:
        print(f"No tree can be made smaller within that loss: {words.leaves(result.leaves)} stay.")
        return
    error = f" ± {result.standard_error:.2g}" if result.standard_error else ""
    per = (
        f" per slice, over {words.count(result.slices, 'slice')}" if result.network.dynamic else ""
    )
    print(
        f"Pruned from {result.leaves_before:,} to {words.leaves(result.leaves)}, "
        f"at a loss of {result.loss:.3g}{error} nats{per}.\n"
    )
    rows = result.trees.head(_LISTED).itertuples()
    common.print_table(
        ["Tree", "Leaves before", "Leaves", "Loss"], [(*row[:3], f"{row[3]:.2g}") for row in rows]
    )
    if (others := len(result.trees) - _LISTED) > 0:
        print(f"and {others:,} more, with less loss.")
    print()
    if arcs := [f"{parent} → {child}" for parent, child in result.unused_arcs]:
        print(f"No longer used, but still declared: {words.some(arcs, 10)}.")


def _largest_move(row: dict[Any, Any], dynamic: bool) -> str:
    when = f" in slice {row['t']}" if dynamic else ""
    error = (
        f" It is estimated, with a standard error of {row['error']:.2g}." if row["error"] else ""
    )
    return (
        f"Under the evidence, P({row['variable']} = {row['value']}){when} moves most: "
        f"from {row['before']:.4g} to {row['after']:.4g}.{error}"
    )
